"""What the library holds of each series and year, and what a year's estimate still lacks."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from basics.quantities.counties import COUNTIES, NATION
from basics.quantities.text import COMMA, Text
from factors.library.observations import Library
from factors.library.series import OF_SITES, SERIES, Series
from inventory.records.estimates import entries_of


class Held(NamedTuple):
    """What the library holds of one series in one year."""

    whole: int
    """How many counties have a whole year of every item that any has or, in a national series, how many items do."""
    months: int
    """The most months that any line has, among those without a whole year."""
    nation: bool


@dataclass(slots=True)
class Want:
    """A series that some counties' estimates need and the library lacks."""

    series: Series
    year: int | None
    """None where any year would do."""
    carried: bool
    """Another year's figure stands in for it."""
    items: dict[str, None] = field(default_factory=dict)
    counties: dict[str, None] = field(default_factory=dict)

    @property
    def item_labels(self) -> Text:
        return COMMA.join(self.series.item(code).label for code in self.items)

    @property
    def county_labels(self) -> Text:
        if len(self.counties) == len(COUNTIES):
            return Text("全部縣市", "All counties")
        return COMMA.join(COUNTIES[code] for code in self.counties)


@lru_cache(maxsize=2)
def holdings(library: Library) -> dict[str, dict[int, Held]]:
    """What the library holds, by series, then by year."""
    lines: dict[tuple[str, int], set[tuple[str, str]]] = {}
    for each in library:
        lines.setdefault((each.series, each.year), set()).add((each.item, each.county))
    found: dict[str, dict[int, Held]] = {code: {} for code in SERIES}
    for (series, year), held in lines.items():
        whole = {line for line in held if library.figure(series, *line, year)}
        months = max((len(library.months(series, *line, year)) for line in held - whole), default=0)
        items = {item for item, county in whole if county != NATION}
        counties = [county for county in COUNTIES if items and all((item, county) in whole for item in items)]
        if series in OF_SITES:
            counties = list({county for _item, county in whole})
        count = len(counties) if SERIES[series].by_county else len(whole)
        found[series][year] = Held(count, months, any(county == NATION for _item, county in whole))
    return found


def wants(year: int) -> list[Want]:
    """What must be loaded before every county's estimate of that year has a total, and carries nothing."""
    found: dict[tuple[str, int | None, bool], Want] = {}
    for county in COUNTIES:
        estimate = entries_of(county, year)
        for lacks, carried in ((estimate.lacks, False), (estimate.carried, True)):
            for lack in lacks:
                want = Want(SERIES[lack.series], lack.year, carried)
                want = found.setdefault((lack.series, lack.year, carried), want)
                want.items[lack.item], want.counties[county] = None, None
    order = list(SERIES)
    return sorted(found.values(), key=lambda want: (want.carried, order.index(want.series.code), want.year or 0))
