"""How much of its size a measure has reached in each year."""

import numpy as np

from inventory.core.projection.landfills import Array
from inventory.core.projection.measures import PER_CENT, Measure, Stated


def _line(first: int, last: int, years: range) -> Array:
    """One step in the first year, and the whole in the last."""
    steps: Array = (np.array(years) - first + 1) / (last - first + 1)
    return np.clip(steps, 0.0, 1.0)


def _reached(effect: Stated, first: int, last: int, years: range) -> Array:
    """Its tonnes in each year: what was achieved, and straight lines from there to its size in its last year.

    So a result that is as planned moves nothing. One of its last year or later is final.
    """
    points = dict(sorted(effect.achieved))
    before = [tonnes for year, tonnes in points.items() if year < first]
    if not any(year >= last for year in points):
        points[last] = max([effect.size, *list(points.values())[-1:]])
    elif last not in points:
        points[last] = next(tonnes for year, tonnes in points.items() if year > last)
    points.setdefault(first - 1, before[-1] if before else 0)
    known = sorted(points)
    reached: Array = np.interp(years, known, [points[year] for year in known])
    return reached


def size_by_year(measure: Measure, years: range) -> Array:
    """What it adds to the start year, in its own unit. What it had done by then is in the inventory already."""
    start, effect = years[0], measure.effect
    first, last = measure.span(start)
    if isinstance(effect, Stated):
        reached = _reached(effect, first, last, years)
        return np.maximum(reached - reached[0], 0)
    size = effect.size * _line(first, last, years)
    done = float(size[0])
    if measure.unit != PER_CENT:
        return size - done
    # A share is one of what the start year still has, so that 100% ends at nothing.
    return (size - done) * 100 / (100 - done) if done < 100 else size * 0
