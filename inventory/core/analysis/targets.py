"""The path from a base year through its targets."""

from collections.abc import Mapping
from itertools import pairwise

NATIONAL_BASE_YEAR = 2005
NATIONAL = {2030: 28.0, 2035: 38.0, 2050: 100.0}
"""Per cent below 2005."""
NATIONAL_MARGINS = {2030: 2, 2035: 2}


def level(base: float, reduction: float) -> float:
    return base * (1 - reduction / 100)


def path(base_year: int, base: float, targets: Mapping[int, float]) -> dict[int, float]:
    """The target path, straight from each target to the next.

    A target that is not after the base year has no place on it.
    """
    points = [(base_year, base), *((year, level(base, targets[year])) for year in sorted(targets) if year > base_year)]
    return {
        year: start + (end - start) * (year - first) / (last - first)
        for (first, start), (last, end) in pairwise(points)
        for year in range(first, last + 1)
    }
