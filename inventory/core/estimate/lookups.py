"""Reading the library for one county's year.

A quantity is that year's, or is carried from another. A share may be the nearest year's.
"""

from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from basics.quantities.counties import COUNTIES, NATION, place_label
from basics.quantities.text import COMMA, DOT, NOTHING, Text
from basics.quantities.years import month_label, year_label
from factors.library.observations import Library, LibraryFigure, carried_years, nearest_first
from factors.library.series import SERIES
from inventory.core.estimate.derivation import SAME, SCALE, Derivation, derive

ALL_COUNTIES = Text("22縣市合計", "All 22 counties")
_FILES_NAMED = 2
_ANOTHER_YEAR = Text(
    "因缺少 {year} 全年的「{series}」統計，假設各縣市的占比與 {other} 相同。",
    "“{series}” is not available for the whole of {year}. Each county's share is assumed to be that of {other}.",
)
_NOT_YET = Text(
    "{year} 的統計尚未取得，暫時沿用 {other} 的數值。",
    "The figure for {year} is not yet available, so that of {other} is carried over.",
)
_NOT_THEN = Text(
    "{year} 沒有這項統計，沿用最早的 {other} 數值。",
    "No such figure was published for {year}, so the earliest, of {other}, is carried back.",
)
_BEGAN_LATE = {("facilities", "industry"), ("facilities", "power"), ("national_inventory", "removals")}
"""Their first year stands in for all the years before it."""


class Lack(NamedTuple):
    """A figure that the library does not have."""

    series: str
    item: str
    year: int | None
    """None for a share, which any year could give if it had all 22 counties."""

    @property
    def label(self) -> Text:
        when = year_label(self.year) if self.year else Text("任一年度的22縣市", "all 22 counties in any year")
        return DOT.join([SERIES[self.series].label_of(self.item), when])

    @property
    def publisher(self) -> Text:
        series = SERIES[self.series]
        return Text("{agency}「{name}」", "{agency}, {name}").format(agency=series.agency, name=series.publication)


class Shares(NamedTuple):
    """What a national amount is shared out by."""

    parts: dict[str, Derivation]
    """By county."""
    whole: Derivation
    assumption: Text = NOTHING


def published(figure: LibraryFigure, period: Text = NOTHING) -> Derivation:
    cells: dict[str, list[str]] = {}
    for each in figure.observations:
        if each.file:
            cells.setdefault(each.file, []).append(each.cells)
    files = [f"{file} {places[0]}{'…' * (len(places) > 1)}" for file, places in cells.items()]
    return Derivation(
        figure.observations[0].figure_label,
        figure.number,
        figure.unit,
        period or year_label(figure.year),
        "、".join(figure.publishers),
        "、".join(files[:_FILES_NAMED]) + "…" * (len(files) > _FILES_NAMED),
    )


@lru_cache(maxsize=4096)
def _in_library(library: Library, series: str, item: str, place: str, year: int) -> Derivation | None:
    """A figure of the library, as a derivation.

    Remembered, because every county reads the same national figures, and every year the same deposits.
    """
    figure = library.figure(series, item, place, year)
    return published(figure) if figure else None


def of_all_counties(label: Text, parts: Iterable[Derivation], counties: Text = ALL_COUNTIES) -> Derivation:
    """Their sum as one figure, so that a county's derivation does not list the other 21."""
    every = list(parts)
    publishers = dict.fromkeys(source.publisher for each in every for source in each.published)
    number = sum((each.number for each in every), Decimal(0))
    return Derivation(DOT.join([counties, label]), number, every[0].unit, every[0].period, "、".join(publishers))


def _figures_of_all(library: Library, series: str, item: str, year: int) -> tuple[dict[str, LibraryFigure], Text]:
    """Every county's figure for the whole year or, for a flow, for the months that all of them have."""
    whole = library.by_county(series, item, year)
    if len(whole) == len(COUNTIES) or not SERIES[series].is_flow(item):
        return whole, year_label(year)
    months = sorted(set.intersection(*(set(library.months(series, item, county, year)) for county in COUNTIES)))
    found = {county: library.over_months(series, item, county, year, months) for county in COUNTIES}
    period = Text.of(" ").join([year_label(year), COMMA.join(map(month_label, months))])
    return {county: figure for county, figure in found.items() if figure}, period


@lru_cache(maxsize=256)
def shares_of(library: Library, series: str, item: str, year: int) -> Shares | None:
    """Each county's share of a series.

    From the nearest year that has all 22 counties, so that their parts add up to the national amount.
    """
    for other in nearest_first(library.years(series, item, next(iter(COUNTIES)), partial=True), year):
        figures, period = _figures_of_all(library, series, item, other)
        if len(figures) == len(COUNTIES) and any(figure.number for figure in figures.values()):
            label = SERIES[series].label_of(item)
            parts = {county: published(figure, period) for county, figure in figures.items()}
            whole = of_all_counties(label, parts.values())
            if period == year_label(year):
                return Shares(parts, whole)
            return Shares(parts, whole, _ANOTHER_YEAR.format(year=year_label(year), series=label, other=period))
    return None


class Lookup:
    """The library as one rule sees it.

    A figure that is not there, and for which no other year's may stand in, is noted in `lacks` and read as zero.
    The rule therefore runs to its end and names all that it lacks, and its result is then thrown away.
    """

    def __init__(self, library: Library, county: str, year: int, *, carrying: bool = True) -> None:
        self.library, self.county, self.year, self.carrying = library, county, year, carrying
        self.lacks: list[Lack] = []
        self.stood_in: list[Lack] = []
        """What the library lacks too, but has been carried from another year."""
        self.notes: list[Text] = []

    def has(self, series: str, item: str = "", year: int | None = None) -> bool:
        """Whether the library has that year's own figure."""
        return self.library.figure(series, item, self._place(series), year or self.year) is not None

    def year_of(self, series: str, item: str = "", year: int | None = None) -> int | None:
        """The year whose figure serves: its own, or else the one from which it is carried."""
        year = year or self.year
        if self.has(series, item, year):
            return year
        if not self.carrying:
            return None
        held = self.library.years(series, item, self._place(series))
        if held and year < held[0] and (series, item) in _BEGAN_LATE:
            return held[0]
        return next((other for other in carried_years(year) if other in held), None)

    def figure(self, series: str, item: str = "", year: int | None = None) -> Derivation:
        """The county's figure or, in a series that is not kept by county, the nation's."""
        year = year or self.year
        other = self.year_of(series, item, year)
        found = other and _in_library(self.library, series, item, self._place(series), other)
        if not (other and found):
            return self.lack(Lack(series, item, year))
        if other == year:
            return found
        self.stood_in.append(Lack(series, item, year))
        return self.carried(found, other, year)

    def carried(self, figure: Derivation, other: int, year: int | None = None) -> Derivation:
        """A figure of the `other` year, standing in for this year's."""
        year = year or self.year
        why = (_NOT_YET if other < year else _NOT_THEN).format(year=year_label(year), other=year_label(other))
        return derive(SAME, figure.label, figure, period=year_label(year), assumption=why)._replace(carried_from=other)

    def share_of(self, national: Derivation, series: str, item: str = "") -> Derivation:
        """The county's part of a national amount, by its share of a series."""
        shares = shares_of(self.library, series, item, self.year)
        return self.part_of(national, shares) if shares else self.lack(Lack(series, item, None))

    def part_of(self, national: Derivation, shares: Shares) -> Derivation:
        label = DOT.join([place_label(self.county), Text("分配量", "its share of the national amount")])
        part = shares.parts[self.county]
        return derive(
            SCALE, label, national, part, shares.whole, period=year_label(self.year), assumption=shares.assumption
        )

    def lack(self, lack: Lack) -> Derivation:
        self.lacks.append(lack)
        return Derivation(lack.label, Decimal(0), SERIES[lack.series].unit_of(lack.item))

    def _place(self, series: str) -> str:
        return self.county if SERIES[series].by_county else NATION
