"""What an upload's observations would change in the library."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from basics.editing.permissions import Actor
from basics.quantities.numbers import plain
from basics.quantities.text import Text
from basics.quantities.units import parse_unit
from basics.sheets.cells import Fault
from factors.drafts import Draft
from factors.library.keys import key_of
from factors.library.models import SHARED, StatisticRevision
from factors.library.observations import Library, Observation, Subject, nearest_first, period_of
from factors.library.series import OF_SITES
from factors.library.services import is_steward, says, states, successor
from factors.library.store import current_library, last_revisions
from factors.national_figures import as_draft
from inventory.uploads.reading.months import months_of_observations, odd_months
from inventory.uploads.reading.rows import Reading
from inventory.uploads.sheets.statistics import Statistics

STARTLING = 5
"""A figure this many times its neighbour, or that fraction of it, is more likely a wrong unit than a change."""
_STEADY = ("electricity", "electricity_sales", "station_sales", "facilities", "population")
_ROUNDING = Decimal("0.001")
_ROUNDED_BRANCHES = 3
"""In toe. Light industry is a difference of seven cells, each rounded to a whole toe."""
_NOT_STEWARD = Text(
    "此檔案屬於統計資料庫，須由係數管理員載入。",
    "This file belongs in the statistics library, which only a factor steward can change.",
)
_DIFFERS = Text(
    "{subject}與 {file} 的數值不同，採用此值。", "{subject} differs from the figure in {file}, and is the one used."
)
_KEPT = Text(
    "因此保留資料庫的全年數值 {old}（{publisher}），不改為檔案的各月之和 {new}。若此月無誤，請到該數值的頁面修訂。",
    "So the library keeps its {old} for the year ({publisher}), and does not take the file's sum, {new}. If the month is right, revise the figure on its page.",
)


class StatisticPlan(NamedTuple):
    observation: Observation
    last: StatisticRevision | None
    changes: bool

    @property
    def outcome(self) -> str:
        if not self.changes:
            return "unchanged"
        return "changed" if self.last and not self.last.withdrawn else "new"

    @property
    def revision(self) -> StatisticRevision:
        return successor(self.last, self.observation)


@dataclass(slots=True)
class LibraryPlan:
    statistics: list[StatisticPlan] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)

    @property
    def changed(self) -> list[StatisticPlan]:
        return [each for each in self.statistics if each.changes]

    @property
    def drafts(self) -> list[Draft]:
        """The changes that `share` entries would read."""
        read = (each for each in self.changed if key_of(each.observation.subject) and not each.observation.month)
        return [as_draft(each.revision) for each in read]


def plan_library(actor: Actor, readings: list[Reading]) -> LibraryPlan:
    plan = LibraryPlan()
    readings = [reading for reading in readings if reading.observations]
    if not readings:
        return plan
    if not is_steward(actor):
        plan.faults += (Fault("", "", _NOT_STEWARD, reading.name) for reading in readings)
        return plan
    stored = last_revisions(holder=SHARED)
    planned: dict[Subject, StatisticPlan] = {}
    for reading in readings:
        names_publishers = reading.layout == Statistics.label
        for each in reading.observations:
            last = stored.get((each.subject, SHARED))
            if each.series == "energy_use" and not (names_publishers or last or each.number):
                continue  # most of a balance's cells are 0, and matter only if they correct a figure
            # The two lists round each site differently, and a difference that matters shows in its county's total.
            earlier = None if each.series in OF_SITES else planned.get(each.subject)
            if earlier and earlier.observation.number != each.number:
                cause = _DIFFERS.format(subject=each.subject.label, file=earlier.observation.file)
                plan.warnings.append(Fault(each.sheet, each.cells, cause, each.file).message)
            same = last and (states(last, each) if names_publishers else _confirms(last, each))
            planned[each.subject] = StatisticPlan(each, last, not same)
    plan.warnings += _hold_back_odd_months(planned, readings)
    plan.statistics = list(planned.values())
    plan.warnings += warnings_of([each.observation for each in plan.changed if each.observation.series not in OF_SITES])
    return plan


def warnings_of(changed: list[Observation]) -> list[Text]:
    """What to check before these figures, from a file or typed, are put in the library."""
    before = current_library()
    return [*_startling(changed, before), *_overruled_months(changed, before.changed(changed))]


def _hold_back_odd_months(planned: dict[Subject, StatisticPlan], readings: list[Reading]) -> list[Text]:
    """Warns of each odd month. A year's sum that includes one does not replace the library's figure.

    That figure may be the same sum with the month mended, which every later copy of the file would undo.
    """
    loaded = [each for reading in readings for each in reading.months]
    beside = [each for reading in readings for each in reading.months_beside]
    warnings = []
    for found in odd_months(loaded, beside, months_of_observations(current_library())):
        line, warning = found.odd.line, found.warning
        year = planned.get(subject := Subject(line.family, str(line.item), line.county, str(found.odd.year)))
        is_sum = subject._replace(period=period_of(found.odd.year, found.odd.month)) not in planned
        if year and year.last and year.outcome == "changed" and is_sum:
            planned[subject] = year._replace(changes=False)
            figures = {"old": plain(float(year.last.observation.number)), "new": plain(float(year.observation.number))}
            warning = Text("", " ").join([warning, _KEPT.format(publisher=year.last.publisher, **figures)])
        warnings.append(warning)
    return warnings


def _confirms(last: StatisticRevision, observation: Observation) -> bool:
    """Whether the library has this figure already.

    An agency's file that agrees with a figure leaves it alone, whoever is named as its publisher.
    """
    if observation.item.startswith("light_industry.") and not last.withdrawn:
        return abs(last.observation.number - observation.number) <= _ROUNDED_BRANCHES
    return says(last, observation) and last.kind == observation.kind


def _startling(changed: list[Observation], library: Library) -> Iterator[Text]:
    """Whole years' figures that are far from the library's of the same year, or else of the nearest."""
    warning = Text(
        "{subject}為 {new} {unit}，與資料庫中 {year} 年的 {old} 相差甚遠，請確認單位，以及數值是否完整。",
        "{subject} is {new} {unit}, far from the library's {old} for {year}. Check its unit, and that it is whole.",
    )
    for each in changed:
        line = (each.series, each.item, each.county)
        years = nearest_first(library.years(*line), each.year)
        known = next(filter(None, (library.figure(*line, year) for year in years)), None)
        if each.month or not (known and known.number and (each.number or known.year == each.year)):
            continue
        # Small quantities, such as what a county still landfills, do swing this much from year to year.
        limit = STARTLING if known.year == each.year or each.series in _STEADY else 100 * STARTLING
        if not known.number / limit <= each.number <= known.number * limit:
            figures = {"new": plain(float(each.number)), "old": plain(float(known.number))}
            unit = parse_unit(known.unit).label
            cause = warning.format(subject=each.subject.label, unit=unit, year=known.year, **figures)
            yield Fault(each.sheet, each.cells, cause, each.file).message


def _overruled_months(changed: list[Observation], library: Library) -> Iterator[Text]:
    """Warns of months that will not count.

    A year's own figure holds over its months, which may surprise whoever loads the months.
    """
    warning = Text(
        "{subject}已有全年數值 {year}，因此不採用各月之和 {months}。",
        "{subject} has a figure for the whole year, {year}, which is used in place of the months' {months}.",
    )
    for line in dict.fromkeys((each.series, each.item, each.county, each.year) for each in changed if each.month):
        held = library.behind(*line)
        whole = next((each for each in held if not each.month), None)
        summed = Library(each for each in held if each.month).figure(*line)
        if whole and summed and abs(whole.number - summed.number) > whole.number * _ROUNDING:
            figures = {"year": plain(float(whole.number)), "months": plain(float(summed.number))}
            yield warning.format(subject=whole.subject.label, **figures)
