"""The tables of the reduction programme."""

from collections.abc import Iterable

from basics.quantities.numbers import plain
from basics.quantities.text import NOTHING, Text
from basics.quantities.years import ROC_OFFSET, year_label
from inventory.core.engine.figures import add
from inventory.core.methods.groups import SIX_SECTORS
from inventory.core.projection.six_sectors import sector_label
from inventory.models import Measure
from inventory.records.plan_fields import MEASURE_FIELDS, TARGET_FIELDS
from plans.documents.parts import AGENCIES, MEASURE, SECTOR, SUM, name_of, sector_heading, short_year
from plans.documents.source_data import SourceData
from plans.services.yearly_results import row_of, runs_in
from reports.tables.table import Cell, Column, Style, Table
from reports.tables.targets import agencies
from reports.tables.totals import in_tonnes

_BUDGET, _COUNT = Text("經費（千元）", "Budget (NT$1,000)"), Text("措施數", "Measures")
_PROJECTED = Text(
    "標示 * 者依排放源計算，其預期年減量為結束年的情境推估值，非盤查結果；推估的假設見「預期效益」。",
    "A measure marked * is tied to sources. Its expected reduction is projected for its last year, on the assumptions under “Expected benefits”. It is not an inventory.",
)


def targets(basis: SourceData) -> Table:
    pathway = basis.pathway
    columns = [
        Column(str(Text("較基準年減量", "Reduction"))),
        in_tonnes(Text("目標排放量", "Target level")),
        Column(str(TARGET_FIELDS["basis"]), numeric=False),
    ]
    table = Table(str(Text("減量目標", "Targets")), str(TARGET_FIELDS["year"]), columns)
    for target in basis.county.targets.filter(year__gte=basis.years[0]):
        level = pathway.targets.get(target.year) if pathway else None
        cells = Cell(target.reduction / 100, Style.SHARE), Cell(level, Style.WHOLE), Cell(target.basis)
        table.add(year_label(target.year), *cells)
    if pathway and pathway.no_base:
        table.notes.append(str(pathway.no_base))
    return table


def schedule(basis: SourceData) -> Table:
    heads = (Text("執行的措施", "Measures under way"), Text("當年開始", "Starting"), Text("當年完成", "Ending"))
    title, measures = Text("各年度的措施數", "Measures in each year"), basis.measures
    table = Table(str(title), str(Text("年度", "Year")), [Column(str(head)) for head in heads])
    for year in basis.years if measures else ():
        counts = (
            sum(runs_in(each, year, year) for each in measures),
            sum(each.first_year == year for each in measures),
            sum(each.last_year == year for each in measures),
        )
        table.add(year_label(year), *(Cell(count, Style.WHOLE) for count in counts))
    if any(each.first_year is None or each.last_year is None for each in measures):
        open_ended = Text(
            "未訂起始年的措施視為已在辦理；未訂結束年者視為持續辦理。",
            "A measure without a first or a last year is taken to run on.",
        )
        table.notes.append(str(open_ended))
    return table


def _sum(figures: Iterable[float | None]) -> Cell:
    return Cell(add(figures), Style.WHOLE)


def overview(basis: SourceData) -> Table:
    heads = (_COUNT, MEASURE_FIELDS["central_budget"], MEASURE_FIELDS["county_budget"], _BUDGET)
    title = Text("各部門的措施與經費", "Measures and budgets by sector")
    table = Table(str(title), str(SECTOR), [Column(str(head)) for head in heads])

    def row(label: Text, measures: list[Measure], weight: str = "") -> None:
        funds = (
            _sum(getattr(each, name) for each in measures) for name in ("central_budget", "county_budget", "budget")
        )
        table.add(label, Cell(len(measures), Style.WHOLE), *funds, weight=weight)

    for code in dict.fromkeys([*SIX_SECTORS, *basis.by_sector]):
        row(sector_label(code), basis.by_sector.get(code, []))
    row(SUM, basis.measures, "total")
    whole = Text(
        "經費為各措施全程的經費，包含其在本方案期程以外的年度。未區分中央與地方預算者，以各年度預算數的合計列入經費。",
        "A budget is that of all of a measure's years, even those outside this programme. Where central and county funds are not given, it is the sum of the yearly budgets.",
    )
    table.notes.append(str(whole))
    return table


def _period(measure: Measure) -> str | None:
    offset = 0 if Text.english() else ROC_OFFSET
    first, last = (str(year - offset) if year else "" for year in (measure.first_year, measure.last_year))
    if first and last:
        return "–".join(dict.fromkeys((first, last)))
    if first:
        return str(Text(f"{first} 起", f"from {first}"))
    return str(Text(f"至 {last}", f"to {last}")) if last else None


def _expected(basis: SourceData, measures: list[Measure]) -> dict[int, float | None]:
    """By the measure's id: the tonnes that it states, or else its projected tonnes in its last year."""
    wedges = basis.outlook.projection.wedges.values() if basis.outlook else ()
    projected = {each.measure.id: each.tonnes.get(each.measure.last_year or 0) or None for each in wedges}
    return {each.pk: projected.get(each.pk) if each.calculated else each.expected for each in measures}


def of_sector(basis: SourceData, code: str) -> Table:
    measures = basis.by_sector[code]
    expected = _expected(basis, measures)
    columns = [
        Column(str(AGENCIES), numeric=False),
        Column(str(Text("期程（年）", "Years")), numeric=False),
        Column(str(_BUDGET)),
    ]
    if quantified := any(tonnes is not None for tonnes in expected.values()):
        columns.append(Column(str(MEASURE_FIELDS["expected"])))
    title = Text("{sector}的措施", "Measures: {sector}").format(sector=sector_heading(code))
    table = Table(str(title), str(MEASURE), columns)
    for each in measures:
        cells = [Cell(agencies(each.agency, each.co_agencies) or None), Cell(_period(each)), _sum([each.budget])]
        if quantified:
            cells.append(Cell(expected[each.pk], Style.WHOLE))
        table.add(NOTHING.join([name_of(each), " *" if quantified and each.calculated else ""]), *cells)
    if quantified and any(each.calculated for each in measures):
        table.notes.append(str(_PROJECTED))
    if len(measures) > 1:
        table.add(SUM, Cell(), Cell(), _sum(each.budget for each in measures), weight="total")
    return table


def yearly_budgets(basis: SourceData) -> Table:
    title = Text("分年經費（千元）", "Budgets by year (NT$1,000)")
    table = Table(str(title), str(MEASURE), [Column(str(head)) for head in (*map(short_year, basis.years), SUM)])
    budgets = {each: [row_of(each, year).budget for year in basis.years] for each in basis.measures}
    given = {measure: figures for measure, figures in budgets.items() if add(figures) is not None}
    for measure, figures in given.items():
        table.add(name_of(measure), *(Cell(each, Style.WHOLE) for each in figures), _sum(figures))
    if given:
        sums = [add(column) for column in zip(*given.values(), strict=True)]
        table.add(SUM, *(Cell(each, Style.WHOLE) for each in sums), _sum(sums), weight="total")
    if any(None in figures for figures in given.values()):
        table.notes.append(str(Text("「—」表示該年度未編列。", "A dash means that nothing is budgeted for that year.")))
    if others := len(budgets) - len(given):
        table.notes.append(
            str(Text("另有 {n} 項措施未分年編列。", "Measures without yearly budgets: {n}.").format(n=others))
        )
    return table


def indicators(basis: SourceData) -> Table:
    columns = [Column(str(MEASURE_FIELDS["indicator"]), numeric=False)]
    columns += (Column(str(short_year(year))) for year in basis.years)
    table = Table(
        str(Text("各措施的績效指標與分年目標", "Each measure's indicator and its targets")), str(MEASURE), columns
    )
    for measure in basis.measures:
        aims = [row_of(measure, year).target for year in basis.years]
        if measure.indicator or any(each is not None for each in aims):
            cells = (Cell(None if each is None else plain(each)) for each in aims)
            table.add(name_of(measure), Cell(measure.indicator_label or None), *cells)
    return table
