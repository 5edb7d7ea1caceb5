"""Each group's past trend, which is offered as its growth rate."""

from collections.abc import Mapping
from typing import NamedTuple

from inventory.core.engine.figures import Figures
from inventory.core.methods.other import PUBLISHED
from inventory.core.projection.start import is_electricity

YEARS_BACK = 10


class Parts(NamedTuple):
    tonnes: float
    electricity: float | None
    """The part of `tonnes` that follows the grid factor. None in a published total, where it is not known."""


GroupTonnes = dict[str, Parts]


class Trend(NamedTuple):
    rate: float
    """Per cent a year, compounded."""
    since: int
    includes_grid: bool
    """The grid factor's change could not be taken out, so using it as growth would count that twice."""


def group_tonnes(figures: Figures) -> GroupTonnes:
    found: GroupTonnes = {}
    for line, emission, co2e in figures.emissions():
        tonnes, electricity = found.get(emission.place, Parts(0.0, 0.0))
        if line.key.source == PUBLISHED and figures.catalogue.sector_of(emission.place) == "energy":
            electricity = None
        elif electricity is not None and is_electricity(line.key.source):
            electricity += co2e
        found[emission.place] = Parts(tonnes + co2e, electricity)
    return found


def trends(years: Mapping[int, GroupTonnes], start: int, grid: Mapping[int, float]) -> dict[str, Trend]:
    """From the earliest of the last ten years, or else the latest before them, at the start year's grid factor."""
    found = {}
    for group, now in years[start].items():
        earlier = [year for year, each in years.items() if year < start and group in each and each[group].tonnes > 0]
        if not earlier or now.tonnes <= 0:
            continue
        since = min((year for year in earlier if year >= start - YEARS_BACK), default=max(earlier))
        tonnes, electricity = years[since][group]
        restatable = electricity is not None and bool(grid.get(since) and grid.get(start))
        if electricity and restatable:
            tonnes += electricity * (grid[start] / grid[since] - 1)
        rate = ((now.tonnes / tonnes) ** (1 / (start - since)) - 1) * 100
        found[group] = Trend(rate, since, includes_grid=electricity != 0 and not restatable)
    return found
