"""A projection against the targets, and what its measures cost a tonne."""

from collections.abc import Mapping
from math import fsum
from typing import NamedTuple

from inventory.core.projection.measures import Measure
from inventory.core.projection.results import Projection


class Gap(NamedTuple):
    year: int
    level: float
    """The tonnes that the target allows."""
    total: float
    emitted: float
    """From the year after the start to the target's."""
    allowed: float | None
    """What the path to the targets allows over the same years. None where it does not reach back that far."""

    @property
    def above(self) -> float:
        """Not above zero where the target is met."""
        return self.total - self.level

    @property
    def met(self) -> bool:
        """To the tonne, so that rounding does not miss net zero."""
        return self.above < 0.5

    @property
    def cumulative_above(self) -> float | None:
        return None if self.allowed is None else self.emitted - self.allowed


def gaps(projection: Projection, levels: Mapping[int, float], path: Mapping[int, float]) -> list[Gap]:
    """One for each target in a year that is projected. `path` is the straight way through the `levels`."""
    found = []
    for year in sorted(levels.keys() & projection.years[1:]):
        years = range(projection.start + 1, year + 1)
        allowed = fsum(path[each] for each in years) if all(each in path for each in years) else None
        found.append(Gap(year, levels[year], projection.total(year), fsum(map(projection.total, years)), allowed))
    return found


class Cost(NamedTuple):
    measure: Measure
    years: range
    """Those of the measure's own years that are projected."""
    dollars: float
    """Their part of its budget, each year taking the same."""
    tonnes: float

    @property
    def per_tonne(self) -> float | None:
        return self.dollars / self.tonnes if self.tonnes > 0 else None


def costs(projection: Projection) -> list[Cost]:
    """Of the measures that have a budget: the cheapest tonne first, and last those that reduce nothing."""
    found = []
    for wedge in projection.wedges.values():
        measure = wedge.measure
        first, last = measure.span(projection.start)
        if measure.cost is None or last < first:
            continue
        years = range(max(first, projection.start + 1), min(last, projection.years[-1]) + 1)
        dollars = measure.cost * len(years) / (last - first + 1)
        found.append(Cost(measure, years, dollars, fsum(wedge.tonnes[year] for year in years)))
    return sorted(found, key=lambda each: (each.per_tonne is None, each.per_tonne or 0, each.measure.name))
