"""Handling a whole sheet's rows at once."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pauses the garbage collector while rows are read.

    Rows hold no cycles, yet the collector would search them again and again as they pile up. Without the
    pause, loading a .csv is not five times as fast as a stock import (`python -m benchmarks loading`).
    """
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()
