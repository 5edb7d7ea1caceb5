"""One year's estimates of every county, and their sum.

A figure of the country is None unless all 22 counties have theirs, so a partial sum never passes for it.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from operator import attrgetter

from basics.quantities.counties import NATION
from basics.quantities.gwp import DEFAULT_SET
from basics.quantities.text import Text
from basics.quantities.years import FIRST_REPORTING_YEAR
from factors.library.observations import Library, LibraryFigure
from inventory.core.engine.figures import ratio
from inventory.core.engine.selection import Selection
from inventory.core.estimate.caveats import notes_on_years
from inventory.core.estimate.reliance import Reliance
from inventory.core.methods.groups import FOREST, GROUPS, POWER
from inventory.records.estimates import CalculatedEstimate, EstimateBasis, Need, estimates_of

TOTAL, PER_PERSON, POPULATION = "total", "per_person", "population"
ESTIMATED_GROUPS = {group: label for group, label in GROUPS.items() if group != "process"}
"""Industrial processes have no figure of their own: facilities report them together with their fuel."""
MEASURES = {
    TOTAL: Text("總排放量", "Total emissions"),
    PER_PERSON: Text("人均排放量", "Emissions per person"),
    **ESTIMATED_GROUPS,
}
"""What the map and the table of years can show."""
NATIONAL_TOTAL = ("national_inventory", "total")
YEARLY = ("electricity", "electricity_sales", "energy_use", "facilities", "waste_burnt")
"""A year with none of these has at most shares or a landfill's history, and is not listed."""

Measures = dict[str, float | None]
"""By the keys of `MEASURES`, and `POPULATION`, `FOREST` and `POWER`."""


@dataclass(frozen=True)
class Country:
    """The estimates of all counties in one year. Shared between requests, so never to be changed."""

    year: int
    counties: dict[str, Measures]
    """By code, in the order of official tables."""
    sources: dict[str, dict[str, float]]
    """Each county's tonnes by source."""
    needs: dict[str, list[Need]]
    """Of the counties that have no total."""
    omissions: tuple[Text, ...]
    national: LibraryFigure | None
    """The national inventory's total."""
    reliance: Reliance | None
    """That of a county with a total, and a provisional one if there is any."""

    @cached_property
    def sums(self) -> Measures:
        added = (TOTAL, POPULATION, *ESTIMATED_GROUPS, FOREST, POWER)
        sums = {key: _sum_of_all(each[key] for each in self.counties.values()) for key in added}
        return sums | {PER_PERSON: ratio(sums[TOTAL], sums[POPULATION])}

    @property
    def total(self) -> float | None:
        return self.sums[TOTAL]

    @property
    def with_total(self) -> int:
        return len(self.counties) - len(self.needs)

    @property
    def national_total(self) -> float | None:
        return float(self.national.number) if self.national else None

    @property
    def covered(self) -> float | None:
        """The counties' sum as a share of the national inventory."""
        return ratio(self.total, self.national_total)

    @property
    def remainder(self) -> float | None:
        if self.total is None or self.national_total is None:
            return None
        return self.national_total - self.total

    @cached_property
    def lacking(self) -> dict[tuple[Text, Text], list[str]]:
        """Each missing figure and its publisher, with the counties that wait for it."""
        counties: dict[tuple[Text, Text], list[str]] = {}
        for county, needs in self.needs.items():
            for need in needs:
                counties.setdefault((need.what, need.publisher), []).append(county)
        return counties

    def values(self, measure: str) -> dict[str, float | None]:
        return {county: each[measure] for county, each in self.counties.items()}


def measure_name(measure: str) -> Text:
    """The name of what is shown, as a title says it. In Chinese a group's name alone does not read as a quantity."""
    label = MEASURES[measure]
    return Text("{group}排放量", "{group}").format(group=label) if measure in ESTIMATED_GROUPS else label


def _sum_of_all(values: Iterable[float | None]) -> float | None:
    every = list(values)
    known = [value for value in every if value is not None]
    return math.fsum(known) if len(known) == len(every) else None


def _measures(estimate: CalculatedEstimate) -> Measures:
    measures = {place: estimate.sum(Selection(place)) for place in (*ESTIMATED_GROUPS, FOREST, POWER)}
    if "waste.incineration" in estimate.unknown:  # the part whose power is sold belongs to power generation
        measures[POWER] = None
    population = estimate.figures.statistics.get(POPULATION)
    return measures | {TOTAL: estimate.total, PER_PERSON: estimate.per_person, POPULATION: population}


@lru_cache(maxsize=128)
def country_of(basis: EstimateBasis, year: int) -> Country:
    """All counties' estimates of a year, in the default GWP set.

    `basis` is `inventory.records.estimates.current_basis()`.
    """
    estimates = estimates_of(year, DEFAULT_SET)
    return Country(
        year,
        {county: _measures(each) for county, each in estimates.items()},
        {county: each.by_source for county, each in estimates.items()},
        {county: each.needs for county, each in estimates.items() if not each.complete},
        tuple(dict.fromkeys(note for each in estimates.values() for note in each.estimate.omissions)),
        basis.library.figure(*NATIONAL_TOTAL, NATION, year),
        max(
            (each.reliance for each in estimates.values() if each.complete), key=attrgetter("provisional"), default=None
        ),
    )


def notes_on_countries(countries: Iterable[Country]) -> list[Text]:
    return notes_on_years({each.year: each.reliance for each in countries if each.reliance})


@lru_cache(maxsize=2)
def listed_years(library: Library) -> tuple[int, ...]:
    """The years for which the library has begun to hold what an estimate needs, in order."""
    years = {each.year for each in library if each.series in YEARLY}
    return tuple(sorted(year for year in years if year >= FIRST_REPORTING_YEAR))


def latest_country(basis: EstimateBasis) -> Country | None:
    """All counties' estimates of the last year that has a total, or else the last that is listed."""
    years = listed_years(basis.library)
    for year in reversed(years):
        if (country := country_of(basis, year)).total is not None:
            return country
    return country_of(basis, years[-1]) if years else None
