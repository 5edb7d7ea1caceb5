"""The year's population is far from the library's, so its tonnes a person are in doubt."""

from collections.abc import Iterator

from basics.quantities.numbers import fixed
from basics.quantities.text import Text
from basics.quantities.years import year_label
from factors.library.observations import nearest_first
from factors.library.store import current_library
from inventory.compilation.checks.findings import WARNING, Finding, Subject
from inventory.core.engine.entries import EntryKey
from inventory.core.methods.other import STATISTIC

RULE = "population"
LARGEST_QUIET_GAP = 0.2
MOST_YEARS_APART = 5

_CAUSE = Text(
    "填報的人口為 {given} 人，統計資料中 {year} 的人口為 {known} 人。請檢查單位，以及是否把總計與男女人數相加。",
    "It is given as {given}, and the statistics library has {known} for {year}. Check the unit, and whether a total was added to its parts.",
)


def check(subject: Subject) -> Iterator[Finding]:
    if (given := subject.figures.statistics.get("population")) is None:
        return
    library, county = current_library(), subject.gauge.county
    near = {year for year in library.years("population", "", county) if abs(year - subject.year) <= MOST_YEARS_APART}
    if not near:
        return
    year = nearest_first(near, subject.year)[0]
    figure = library.figure("population", "", county, year)
    known = float(figure.number) if figure else 0
    if known and abs(given - known) > LARGEST_QUIET_GAP * known:
        cause = _CAUSE.format(given=fixed(given, 0), known=fixed(known, 0), year=year_label(year))
        yield Finding(RULE, WARNING, cause, EntryKey(STATISTIC, "population"))
