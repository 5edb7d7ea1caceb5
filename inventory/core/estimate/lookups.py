"""Reading the library for one county's year. A quantity must be that year's; a share may be the nearest year's."""

from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from basics.quantities.counties import COUNTIES, NATION, place_label
from basics.quantities.text import COMMA, DOT, NOTHING, Text
from basics.quantities.years import month_label, year_label
from factors.library.observations import Library, LibraryFigure
from factors.library.series import SERIES
from inventory.core.estimate.derivation import SCALE, Derivation, derive

ALL_COUNTIES = Text("22縣市合計", "All 22 counties")
_FILES_NAMED = 2
_ANOTHER_YEAR = Text(
    "因缺少 {year} 全年的「{series}」統計，假設各縣市的占比與 {other} 相同。",
    "“{series}” is not available for the whole of {year}. Each county's share is assumed to be that of {other}.",
)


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


def nearest_first(years: Iterable[int], year: int) -> list[int]:
    """Orders years by their distance from one year. Of two that are as near, the earlier comes first."""
    return sorted(set(years), key=lambda each: (abs(each - year), each))


def published(series: str, item: str, place: str, figure: LibraryFigure, period: Text = NOTHING) -> Derivation:
    cells: dict[str, list[str]] = {}
    for each in figure.observations:
        if each.file:
            cells.setdefault(each.file, []).append(each.cells)
    files = [f"{file} {places[0]}{'…' * (len(places) > 1)}" for file, places in cells.items()]
    return Derivation(
        DOT.join([place_label(place) if SERIES[series].by_county else "", SERIES[series].label_of(item)]),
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
    return published(series, item, place, figure) if figure else None


def of_all_counties(label: Text, parts: Iterable[Derivation]) -> Derivation:
    """Their sum as one figure, so that a county's derivation does not list the other 21."""
    every = list(parts)
    publishers = dict.fromkeys(source.publisher for each in every for source in each.published)
    number = sum((each.number for each in every), Decimal(0))
    return Derivation(DOT.join([ALL_COUNTIES, label]), number, every[0].unit, every[0].period, "、".join(publishers))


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
            parts = {county: published(series, item, county, figure, period) for county, figure in figures.items()}
            whole = of_all_counties(label, parts.values())
            if period == year_label(year):
                return Shares(parts, whole)
            return Shares(parts, whole, _ANOTHER_YEAR.format(year=year_label(year), series=label, other=period))
    return None


class Lookup:
    """The library as one rule sees it.

    A figure that is not there is noted in `lacks` and read as zero. The rule therefore runs to its end and
    names all that it lacks, and its result is then thrown away.
    """

    def __init__(self, library: Library, county: str, year: int) -> None:
        self.library, self.county, self.year = library, county, year
        self.lacks: list[Lack] = []
        self.notes: list[Text] = []

    def has(self, series: str, item: str = "") -> bool:
        return self.library.figure(series, item, self._place(series), self.year) is not None

    def figure(self, series: str, item: str = "", year: int | None = None) -> Derivation:
        """The county's figure or, in a series that is not kept by county, the nation's."""
        place, year = self._place(series), year or self.year
        return _in_library(self.library, series, item, place, year) or self.lack(Lack(series, item, year))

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
