"""Work that `benchmarks.released` runs on today's code and on the first release's."""
