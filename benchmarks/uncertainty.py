"""Monte Carlo on the Miaoli inventory, against NumPy drawing as many random numbers and doing nothing else."""

import resource
import statistics
import tracemalloc

import numpy as np

from benchmarks.measuring import at_most, timed
from inventory.compilation import compilation_of
from inventory.core.analysis.monte_carlo import DRAWS, Simulation
from inventory.core.analysis.quantities import uncertain_lines
from inventory.core.analysis.uncertainty import analyse
from tests.support import MIAOLI_FILE, inventory_of, load_file


def run():
    load_file(MIAOLI_FILE)
    compilation = compilation_of(inventory_of())

    def lines():
        return list(uncertain_lines(compilation.inputs, compilation.figures, {}))

    def whole():
        analyse(lines(), [], compilation.figures.grade())

    count = len({quantity for each in lines() for quantity in (each.activity, *each.factors.values())})
    works = (
        lambda: np.random.default_rng(1).standard_normal((count, DRAWS)),
        lambda: sum(map(Simulation().line, lines())),
        whole,
    )
    rounds = [[timed(work) for work in works] for _ in range(21)]  # in turns, so that all meet the same noise
    bare, drawing, analysing = map(statistics.median, zip(*rounds, strict=True))
    print(f"  {DRAWS:,} draws of {count} quantities: NumPy alone {bare * 1000:.0f} ms")
    at_most(f"the draws through the formulas, {drawing * 1000:.0f} ms", drawing / bare, 3)
    at_most(f"with every interval, propagation and ranking, {analysing * 1000:.0f} ms", analysing / bare, 3)
    tracemalloc.start()
    whole()
    at_most("allocated at the peak", tracemalloc.get_traced_memory()[1] / 2**20, 300, "MB")
    tracemalloc.stop()
    at_most("the whole process at its peak", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, 300, "MB")
