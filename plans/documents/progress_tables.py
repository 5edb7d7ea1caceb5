"""The tables of the yearly progress report."""

from typing import NamedTuple

from basics.quantities.numbers import fixed, percent, plain
from basics.quantities.text import COMMA, Text
from inventory.core.engine.figures import add, ratio
from inventory.core.methods.groups import SIX_SECTORS
from inventory.core.projection.six_sectors import sector_label
from inventory.models import MeasureYear
from inventory.records.plan_fields import MEASURE_FIELDS, YEAR_FIELDS
from plans.documents.parts import AGENCIES, MEASURE, SECTOR, SUM, name_of, sector_heading
from reports.tables.table import Cell, Column, Style, Table
from reports.tables.targets import agencies

MET, MISSED = Text("已達成", "Met"), Text("未達成", "Not met")
UNJUDGED = Text("無法評量", "Not judged")
_MONEY = (YEAR_FIELDS["budget"], YEAR_FIELDS["spending"], Text("執行率", "Share spent"))


class Tally(NamedTuple):
    """The sums of some measures' rows for one year."""

    measures: int
    """Those that had begun."""
    waiting: int
    met: int
    missed: int
    budget: float | None
    spending: float | None
    paired_budget: float | None
    paired_spending: float | None
    """Like `paired_budget`, of the measures that have both figures."""
    uneven: bool
    """Some measure has only one of the two."""

    @property
    def unjudged(self) -> int:
        return self.measures - self.met - self.missed

    @property
    def paired_rate(self) -> float | None:
        return ratio(self.paired_spending, self.paired_budget)

    @property
    def rate(self) -> float | None:
        """Spending over budget, unless the two sums are of different measures."""
        return None if self.uneven else self.paired_rate

    @property
    def money(self) -> list[Cell]:
        return [Cell(self.budget, Style.WHOLE), Cell(self.spending, Style.WHOLE), Cell(self.rate, Style.SHARE)]


def tally(rows: list[MeasureYear]) -> Tally:
    both = [row for row in rows if row.budget is not None and row.spending is not None]
    return Tally(
        measures=sum(row.begun for row in rows),
        waiting=sum(not row.begun for row in rows),
        met=sum(row.met is True for row in rows if row.begun),
        missed=sum(row.met is False for row in rows if row.begun),
        budget=add(row.budget for row in rows),
        spending=add(row.spending for row in rows),
        paired_budget=add(row.budget for row in both),
        paired_spending=add(row.spending for row in both),
        uneven=any((row.budget is None) != (row.spending is None) for row in rows),
    )


def by_sector(rows: list[MeasureYear]) -> dict[str, list[MeasureYear]]:
    found: dict[str, list[MeasureYear]] = {}
    for row in rows:
        found.setdefault(row.measure.sector, []).append(row)
    return found


def _rate_note(table: Table, rows: list[MeasureYear]) -> None:
    sums = tally(rows)
    if not sums.uneven:
        return
    names = COMMA.join(name_of(row.measure) for row in rows if (row.budget is None) != (row.spending is None))
    blank = Text(
        "{names}只填報預算數或執行數其中一項，因此含有這些措施的列不計算執行率。",
        "No share spent is given for a row that holds a measure with only one of the two figures: {names}.",
    )
    table.notes.append(str(blank.format(names=names)))
    if sums.paired_rate is not None:
        paired = Text(
            "兩者皆已填報的措施，執行率為 {spending} ÷ {budget} = {rate}。",
            "The measures that have both spent {spending} ÷ {budget} = {rate}.",
        )
        figures = {"spending": fixed(sums.paired_spending or 0, 0), "budget": fixed(sums.paired_budget or 0, 0)}
        table.notes.append(str(paired.format(rate=percent(sums.paired_rate, 2), **figures)))


def overview(rows: list[MeasureYear]) -> Table:
    heads = (Text("措施數", "Measures"), MET, MISSED, UNJUDGED, *_MONEY)
    title = Text("各部門的執行成果", "Results by sector")
    table, sectors = Table(str(title), str(SECTOR), [Column(str(head)) for head in heads]), by_sector(rows)

    def add_row(label: Text, sums: Tally, weight: str = "") -> None:
        counts = (Cell(count, Style.WHOLE) for count in (sums.measures, sums.met, sums.missed, sums.unjudged))
        table.add(label, *counts, *sums.money, weight=weight)

    for code in dict.fromkeys([*SIX_SECTORS, *sectors]):
        add_row(sector_label(code), tally(sectors.get(code, [])))
    add_row(SUM, tally(rows), "total")
    if tally(rows).unjudged:
        unjudged = Text(
            "無法評量者為未訂目標值，或尚未填報實際值。", "A measure is not judged where it lacks a target or a result."
        )
        table.notes.append(str(unjudged))
    _rate_note(table, rows)
    return table


def _verdict(row: MeasureYear) -> Text:
    if not row.begun:
        return Text("尚未開始", "Not begun")
    if row.met is not None:
        return MET if row.met else MISSED
    return Text("未訂目標", "No target") if row.target is None else Text("未填報", "Not reported")


def _indicator_cells(row: MeasureYear) -> list[Cell]:
    at_most = "≤ " if row.measure.lower_is_better else ""
    return [
        Cell(row.measure.indicator_label or None),
        Cell(None if row.target is None else at_most + plain(row.target)),
        Cell(None if row.result is None else plain(row.result)),
    ]


def _indicator_columns() -> list[Column]:
    return [
        Column(str(AGENCIES), numeric=False),
        Column(str(MEASURE_FIELDS["indicator"]), numeric=False),
        Column(str(YEAR_FIELDS["target"])),
        Column(str(YEAR_FIELDS["result"])),
    ]


def _who(row: MeasureYear) -> Cell:
    return Cell(agencies(row.measure.agency, row.measure.co_agencies) or None)


def of_sector(code: str, rows: list[MeasureYear]) -> Table:
    title = Text("{sector}的執行成果", "Results: {sector}").format(sector=sector_heading(code))
    outcome = Column(str(Text("達成情形", "Outcome")), numeric=False)
    table = Table(str(title), str(MEASURE), [*_indicator_columns(), outcome])
    for row in rows:
        table.add(name_of(row.measure), _who(row), *_indicator_cells(row), Cell(str(_verdict(row))))
    return table


def spending(rows: list[MeasureYear]) -> Table:
    table = Table(str(Text("經費執行情形", "Budgets and spending")), str(MEASURE), [Column(str(h)) for h in _MONEY])
    funded = [row for row in rows if row.budget is not None or row.spending is not None]
    for code, own in by_sector(funded).items():
        table.add(sector_heading(code), *tally(own).money, weight="subtotal")
        for row in own:
            table.add(name_of(row.measure), *tally([row]).money, depth=1)
    if funded:
        table.add(SUM, *tally(funded).money, weight="total")
    if others := len(rows) - len(funded):
        table.notes.append(
            str(Text("另有 {n} 項措施未填報經費。", "Measures that report no money: {n}.").format(n=others))
        )
    _rate_note(table, rows)
    return table


def shortfalls(rows: list[MeasureYear]) -> Table:
    title = Text("未達目標的措施", "Measures that missed their targets")
    table = Table(str(title), str(MEASURE), [*_indicator_columns(), Column(str(Text("差距", "Short by")))])
    for row in rows:
        if row.met is False and row.begun:
            gap = Cell(plain(round(abs((row.target or 0) - (row.result or 0)), 9)))
            table.add(name_of(row.measure), _who(row), *_indicator_cells(row), gap)
    return table


def achieved(rows: list[MeasureYear]) -> Table:
    title = Text("主辦機關填報的減量", "Reductions that the lead agencies report")
    table = Table(str(title), str(MEASURE), [Column(str(MEASURE_FIELDS["achieved"]))])
    for row in (each for each in rows if each.achieved is not None):
        table.add(name_of(row.measure), Cell(row.achieved, Style.WHOLE))
    note = Text(
        "為各主辦機關自行估算的本年度數值，未經盤查驗證，彼此可能重疊，因此不予加總。",
        "These are the agencies' own figures for this year. No inventory has confirmed them and they may overlap, so they are not added up.",
    )
    table.notes.append(str(note))
    return table
