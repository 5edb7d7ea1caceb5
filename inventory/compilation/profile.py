"""What a report says of the county from the statistics library, as plain data that a submission can freeze."""

from typing import Any, NamedTuple

from basics.quantities.counties import COUNTIES
from factors.library.observations import Library
from factors.library.series import SERIES

POPULATION, ALL_SALES, SECTOR_SALES = "population", "electricity_sales", "electricity"
WASTE = ("waste_generated", "waste_burnt", "waste_landfilled")
YEARS_SHOWN = 10


class Indicator(NamedTuple):
    """One series of the library, in that series' unit."""

    years: dict[int, float]
    """The county's figures, oldest first. Never empty."""
    counties: dict[str, float]
    """Every county's figure for the latest of those years. Empty unless all 22 are known."""
    publishers: list[str]

    @property
    def year(self) -> int:
        return max(self.years)

    @property
    def latest(self) -> float:
        return self.years[self.year]

    @property
    def rank(self) -> int | None:
        """From the largest. Counties that are level share a rank, and one that has nothing has none."""
        return rank_among(self.counties, self.latest)

    def to_json(self) -> dict[str, Any]:
        return {"years": sorted(self.years.items()), "counties": self.counties, "publishers": self.publishers}

    @staticmethod
    def from_json(stored: dict[str, Any]) -> "Indicator":
        return Indicator(dict(stored["years"]), stored["counties"], stored["publishers"])


Profile = dict[str, Indicator]
"""By the code of the series. One of which the library has nothing for the county is left out."""


def rank_among(counties: dict[str, float], own: float) -> int | None:
    return 1 + sum(figure > own for figure in counties.values()) if counties and own else None


def _indicator(library: Library, series: str, county: str, last_year: int) -> Indicator | None:
    items = [item.code for item in SERIES[series].items]
    publishers: dict[str, None] = {}

    def whole(place: str, year: int) -> float | None:
        figures = [figure for item in items if (figure := library.figure(series, item, place, year))]
        if len(figures) < len(items):
            return None
        publishers.update(dict.fromkeys(name for figure in figures for name in figure.publishers if place == county))
        return float(sum(figure.number for figure in figures))

    span = range(last_year - YEARS_SHOWN + 1, last_year + 1)
    years = {year: figure for year in span if (figure := whole(county, year)) is not None}
    if not years:
        return None
    counties = {code: figure for code in COUNTIES if (figure := whole(code, max(years))) is not None}
    return Indicator(years, counties if len(counties) == len(COUNTIES) else {}, list(publishers))


def profile_of(library: Library, county: str, year: int) -> Profile:
    """The ten years up to the inventory's. Of the two series of electricity it keeps the one that runs later."""
    codes = (POPULATION, ALL_SALES, SECTOR_SALES, *WASTE)
    profile = {code: indicator for code in codes if (indicator := _indicator(library, code, county, year))}
    if ALL_SALES in profile and SECTOR_SALES in profile:
        del profile[ALL_SALES if profile[SECTOR_SALES].year > profile[ALL_SALES].year else SECTOR_SALES]
    return profile
