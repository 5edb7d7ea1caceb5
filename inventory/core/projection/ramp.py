"""How much of its size a measure has reached in each year."""

import numpy as np

from inventory.core.projection.landfills import Array
from inventory.core.projection.measures import PER_CENT, Measure, Stated


def _line(first: int, last: int, years: range) -> Array:
    """One step in the first year, and the whole in the last."""
    steps: Array = (np.array(years) - first + 1) / (last - first + 1)
    return np.clip(steps, 0.0, 1.0)


def size_by_year(measure: Measure, years: range) -> Array:
    """What it adds to the start year, in its own unit. What it had done by then is in the inventory already."""
    start, effect = years[0], measure.effect
    first, last = measure.span(start)
    if isinstance(effect, Stated):
        left = effect.size if first > start else max(0.0, effect.size - effect.achieved)
        return left * _line(max(first, start + 1), max(last, start + 1), years)
    size = effect.size * _line(first, last, years)
    done = float(size[0])
    if measure.unit != PER_CENT:
        return size - done
    # A share is one of what the start year still has, so that 100% ends at nothing.
    return (size - done) * 100 / (100 - done) if done < 100 else size * 0
