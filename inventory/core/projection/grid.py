"""The grid factor of each year: the registry's while there are any, then the nation's targets."""

from collections.abc import Mapping

import numpy as np

from inventory.core.engine.decay import HORIZON


def years_from(start: int) -> range:
    """The years of a projection, its start among them."""
    return range(start, max(start, HORIZON) + 1)


def grid_path(start: int, published: Mapping[int, float], targets: Mapping[int, float]) -> dict[int, float]:
    """Straight from the last published factor to each later target, and flat after the last.

    Empty where nothing is published, since a target alone does not say how far there is to go.
    """
    if not published:
        return {}
    points = dict(published) | {year: factor for year, factor in targets.items() if year > max(published)}
    known = sorted(points)
    years = years_from(start)
    return dict(zip(years, np.interp(years, known, [points[year] for year in known]).tolist(), strict=True))
