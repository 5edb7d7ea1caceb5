"""Observations as plain data, and a library of them in memory."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from basics.quantities.counties import COUNTIES, place_label
from basics.quantities.text import DOT, Text
from basics.quantities.years import month_label, year_label
from factors.library.series import SERIES

WHOLE_YEAR = 0
"""Stands for the year itself where a month is expected."""
YEARS_CARRIED = 5
_MONTHS = range(1, 13)
SITE_FIELDS = ("name", "kind", "industry")
"""What an observation of a registered site says besides its figure."""


class Subject(NamedTuple):
    """What an observation is of. The library holds one current value for each."""

    series: str
    item: str
    county: str
    period: str

    @property
    def label(self) -> Text:
        year, _, month = self.period.partition("-")
        when = Text("", " ").join([year_label(int(year)), month_label(int(month)) if month else ""])
        return DOT.join([SERIES[self.series].label_of(self.item), place_label(self.county), when])


class Observation(NamedTuple):
    series: str
    item: str
    county: str
    """A county's code, or blank for the nation."""
    period: str
    """`2023` or `2023-04`."""
    value: str
    """Decimal text, in `unit`."""
    unit: str
    publisher: str
    revision: int = 1
    file: str = ""
    cells: str = ""
    sheet: str = ""
    file_id: int | None = None
    """Of the upload that is kept, if it came from one."""
    name: str = ""
    """Of a registered site, as are the next two."""
    kind: str = ""
    """The item of `facilities` that includes it."""
    industry: str = ""

    @property
    def subject(self) -> Subject:
        return Subject(self.series, self.item, self.county, self.period)

    @property
    def site(self) -> dict[str, str]:
        return {field: getattr(self, field) for field in SITE_FIELDS}

    @property
    def label(self) -> Text:
        return DOT.join([self.name, self.subject.label])

    @property
    def figure_label(self) -> Text:
        """What it measures and where, as an estimate cites it."""
        series = SERIES[self.series]
        if self.name:
            return Text("{name}（{number}）", "{name} ({number})").format(
                name=self.name, number=series.item(self.item).label
            )
        return DOT.join([place_label(self.county) if series.by_county else "", series.label_of(self.item)])

    @property
    def year(self) -> int:
        return int(self.period[:4])

    @property
    def month(self) -> int:
        return int(self.period[5:] or WHOLE_YEAR)

    @property
    def number(self) -> Decimal:
        """The value in the series' unit."""
        return SERIES[self.series].convert(self.item, Decimal(self.value), self.unit)


class LibraryFigure(NamedTuple):
    """A number in its series' unit, with the observations that it was made from."""

    number: Decimal
    unit: str
    year: int
    observations: tuple[Observation, ...]

    @property
    def publishers(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(each.publisher for each in self.observations))


def period_of(year: int, month: int | None = None) -> str:
    return f"{year}-{month:02d}" if month else str(year)


def nearest_first(years: Iterable[int], year: int) -> list[int]:
    """Orders years by their distance from one year. Of two that are as near, the earlier comes first."""
    return sorted(set(years), key=lambda each: (abs(each - year), each))


def carried_years(year: int) -> range:
    """The years whose figure may stand in for this one's, the latest first."""
    return range(year - 1, year - 1 - YEARS_CARRIED, -1)


def _summed(observations: list[Observation]) -> LibraryFigure:
    first = observations[0]
    number = sum((each.number for each in observations), Decimal(0))
    return LibraryFigure(number, SERIES[first.series].unit_of(first.item), first.year, tuple(observations))


def _whole_year(months: Mapping[int, Observation]) -> LibraryFigure | None:
    """The year's own observation, else a flow's twelve months or a stock's December."""
    if WHOLE_YEAR in months:
        return _summed([months[WHOLE_YEAR]])
    sample = next(iter(months.values()))
    needed = _MONTHS if SERIES[sample.series].is_flow(sample.item) else (12,)
    return _summed([months[month] for month in needed]) if all(month in months for month in needed) else None


class Library:
    """Observations, indexed once for quick look-ups. It never changes, so threads can share it.

    Of two observations of one subject, the later in `observations` is kept. Every look-up takes a county's
    code, or blank for the nation. The nation's figure is one that was published as such, never a sum of counties.
    """

    def __init__(self, observations: Iterable[Observation] = (), stamp: str = "") -> None:
        self.stamp = stamp
        """Differs between any two states of the stored library, so it can key a cache. Blank if not from the store."""
        self._observations = {each.subject: each for each in observations}
        self._periods: dict[tuple[str, str, str], dict[int, dict[int, Observation]]] = {}
        self._of_county: dict[tuple[str, str], list[Observation]] = {}
        for each in self._observations.values():
            self._of_county.setdefault((each.series, each.county), []).append(each)
            years = self._periods.setdefault((each.series, each.item, each.county), {})
            years.setdefault(each.year, {})[each.month] = each
        self._figures: dict[tuple[str, str, str, int], LibraryFigure | None] = {}
        """Those that have been asked for. A command needs few of the thousands."""

    def __iter__(self) -> Iterator[Observation]:
        return iter(self._observations.values())

    def __len__(self) -> int:
        return len(self._observations)

    def get(self, subject: Subject) -> Observation | None:
        return self._observations.get(subject)

    def figure(self, series: str, item: str, county: str, year: int) -> LibraryFigure | None:
        """A whole year's figure: the year's own observation, else a flow's twelve months or a stock's December."""
        if (key := (series, item, county, year)) not in self._figures:
            months = self._periods.get((series, item, county), {}).get(year)
            self._figures[key] = _whole_year(months) if months else None
        return self._figures[key]

    def by_county(self, series: str, item: str, year: int) -> dict[str, LibraryFigure]:
        """The whole year's figure of each county that has one."""
        return {county: figure for county in COUNTIES if (figure := self.figure(series, item, county, year))}

    def of_county(self, series: str, county: str) -> Sequence[Observation]:
        """The county's observations in a series, of every item and period."""
        return self._of_county.get((series, county), ())

    def months(self, series: str, item: str, county: str, year: int) -> tuple[int, ...]:
        """The months of that year that have an observation of their own."""
        return tuple(each.month for each in self.behind(series, item, county, year) if each.month)

    def behind(self, series: str, item: str, county: str, year: int) -> tuple[Observation, ...]:
        """Every observation of that year: its own, then its months."""
        held = self._periods.get((series, item, county), {}).get(year, {})
        return tuple(held[month] for month in sorted(held))

    def over_months(
        self, series: str, item: str, county: str, year: int, months: Iterable[int]
    ) -> LibraryFigure | None:
        """The sum of these months, if every one of them is there."""
        held = self._periods.get((series, item, county), {}).get(year, {})
        wanted = list(months)
        if not wanted or any(month not in held for month in wanted):
            return None
        return _summed([held[month] for month in wanted])

    def years(self, series: str, item: str, county: str, *, partial: bool = False) -> tuple[int, ...]:
        """The years that have a whole figure, in order. With `partial`, also those with only some months."""
        held = sorted(self._periods.get((series, item, county), ()))
        return tuple(year for year in held if partial or self.figure(series, item, county, year))

    def changed(self, put: Iterable[Observation] = (), without: Iterable[Subject] = ()) -> "Library":
        """Another library, with these observations put in and those subjects taken out."""
        dropped = set(without)
        return Library([*(each for each in self if each.subject not in dropped), *put])
