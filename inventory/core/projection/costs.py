"""What a projection's measures cost a tonne."""

from math import fsum
from typing import NamedTuple

from inventory.core.projection.measures import Measure
from inventory.core.projection.results import Projection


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
