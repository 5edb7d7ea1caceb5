"""Speed and memory, measured on generated data. `python -m benchmarks` runs them all."""
