"""What a scenario gives, in tonnes CO2e. A wedge is positive where it reduces."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import fsum
from typing import NamedTuple

from basics.quantities.text import Text
from inventory.core.engine.entries import EntryKey
from inventory.core.projection.measures import Measure, Scenario

Yearly = dict[int, float]


@dataclass(frozen=True, slots=True)
class Wedge:
    """What one measure takes off each year, and how that comes about."""

    measure: Measure
    tonnes: Yearly
    marginal: Yearly
    """The result without it less the result with it, before it is scaled."""
    size: Yearly
    """What it adds to the start year, in the measure's own unit."""
    overlaps: tuple[str, ...] = ()
    """The names of the measures with which it shares its sources, its own among them."""


class Problem(NamedTuple):
    """Why a measure does less than it says."""

    measure: str
    message: Text
    impossible: bool = True
    """False for what is only worth knowing."""


class Flow(NamedTuple):
    """One entry's way from the baseline to the scenario. Activity is in `unit`, or else relative to the start year."""

    key: EntryKey
    unit: str | None
    baseline_activity: Yearly
    activity: Yearly
    baseline: Yearly
    at_grid: Yearly
    """The baseline at the grid's path."""
    total: Yearly


@dataclass(frozen=True, slots=True)
class Projection:
    """Every series runs from the start year, where it is the inventory, to 2050."""

    start: int
    scenario: Scenario
    baseline: Yearly
    grid: Yearly
    wedges: Mapping[str, Wedge]
    """By the measure's name, in the scenario's order."""
    flows: tuple[Flow, ...]
    problems: tuple[Problem, ...] = ()

    @property
    def years(self) -> list[int]:
        return list(self.baseline)

    def of_measures(self, year: int) -> float:
        return fsum(wedge.tonnes[year] for wedge in self.wedges.values())

    def total(self, year: int) -> float:
        return self.baseline[year] - self.grid[year] - self.of_measures(year)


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
