"""A pathway's tables. Each says that it is a projection."""

from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import replace
from math import fsum

from basics.quantities.numbers import plain
from basics.quantities.text import COMMA, Text
from basics.quantities.units import parse_unit
from basics.quantities.years import span_label, year_label
from inventory.compilation.plan.stored_measures import DOLLARS_A_THOUSAND
from inventory.compilation.plan.stored_scenarios import Candidate
from inventory.core.analysis.targets import GAP, GAP_AT_PRESENT_GRID, GRID, verdict_of
from inventory.core.engine.catalogue import TODAY
from inventory.core.methods.groups import SIX_SECTORS
from inventory.core.projection.measures import PER_CENT, Measure
from inventory.core.projection.results import Projection, Wedge
from inventory.core.projection.six_sectors import sector_label
from plans.pathway import PROJECTION, Pathway
from reports.tables.table import Cell, Column, Style, Table
from reports.tables.targets import bridge_table
from reports.tables.totals import in_tonnes

BASELINE = Text("基線", "Baseline")
TOTAL = Text("推估排放量", "Projected emissions")
TARGET_PATH = Text("目標路徑", "Target path")
TARGET = Text("目標", "Target")
PER_TONNE = Text("元/公噸 CO₂e", "NT$ a tonne CO₂e")
YEARS_BETWEEN_COLUMNS = 5

Explain = Callable[[str, int], str]
"""The address at which a figure is explained, from the figure's code and its year."""


def unexplained(figure: str, year: int) -> str:
    return ""


def caption(pathway: Pathway) -> str:
    since = Text("由 {year} 起算", "from {year}").format(year=year_label(pathway.start.year))
    return " · ".join(
        map(str, [pathway.county, pathway.lineup.label, PROJECTION, since, f"GWP {pathway.start.start.gwp}"])
    )


def problem_notes(pathway: Pathway) -> list[str]:
    return [f"{each.measure}{Text('：', ': ')}{each.message}" for each in pathway.projection.problems]


def size_label(measure: Measure, size: float | None = None) -> str:
    number = plain(float(f"{measure.effect.size if size is None else size:.6g}"))
    return f"{number}%" if measure.unit == PER_CENT else f"{number} {parse_unit(measure.unit).label}"


def wedges_by_sector(projection: Projection) -> dict[str, list[Wedge]]:
    """In the Act's order, and last those without a sector."""
    found: dict[str, list[Wedge]] = {code: [] for code in (*SIX_SECTORS, "")}
    for wedge in projection.wedges.values():
        found[wedge.measure.sector if wedge.measure.sector in found else ""].append(wedge)
    return {code: wedges for code, wedges in found.items() if wedges}


def main_years(pathway: Pathway) -> list[int]:
    """The start, each target's year, and every fifth."""
    years = pathway.projection.years
    return [year for year in years if year in (years[0], *pathway.reductions) or year % YEARS_BETWEEN_COLUMNS == 0]


def year_table(pathway: Pathway, years: Sequence[int] = (), explain: Explain = unexplained) -> Table:
    """The chart's figures, for its main years unless others are given."""
    projection, shown = pathway.projection, years or main_years(pathway)
    title = Text("各年推估排放量與減量（公噸 CO₂e）", "Projected emissions and reductions (t CO₂e)")
    table = Table(str(title), str(Text("項目", "Item")), [Column(str(year_label(y))) for y in shown], slug="projection")

    def cells(figure: str, value: Callable[[int], float | None]) -> Iterable[Cell]:
        values = ((year, value(year)) for year in shown)
        return (Cell(each, Style.WHOLE, url="" if each is None else explain(figure, year)) for year, each in values)

    def sum_of(wedges: list[Wedge]) -> Callable[[int], float]:
        return lambda year: fsum(each.tonnes[year] for each in wedges)

    less = Text("減：{what}", "Less: {what}")
    table.add(BASELINE, *cells("baseline", projection.baseline.get), weight="subtotal")
    table.add(less.format(what=GRID), *cells("grid", projection.grid.get))
    for sector, wedges in wedges_by_sector(projection).items():
        table.add(less.format(what=sector_label(sector)), *cells(f"sector-{sector}", sum_of(wedges)))
        for wedge in wedges:
            table.add(wedge.measure.name, *cells(f"measure-{wedge.measure.id}", wedge.tonnes.get), depth=1)
    table.add(TOTAL, *cells("total", projection.total), weight="total")
    if pathway.path:
        table.add(TARGET_PATH, *cells("target", pathway.path.get))
    note = Text(
        "推估排放量為基線減去電力係數下降與各措施的減量；減量為負值表示排放增加。不含林業移除。",
        "Projected emissions are the baseline less the cleaner grid and each measure. A negative reduction adds emissions. The forest is left out.",
    )
    table.notes.append(str(note))
    return table


def gap_table(pathway: Pathway, explain: Explain = unexplained) -> Table:
    table = bridge_table(pathway.bridges, pathway.start.year, pathway.start.base_year, explain)
    table.notes += map(str, filter(None, [pathway.reductions and pathway.no_base]))
    return replace(table, slug="gaps")


def cumulative_table(pathway: Pathway) -> Table:
    """The tonnes of all years up to each target, against those that the straight path to it allows."""
    heads = (
        Text("累計推估排放", "Cumulative, projected"),
        Text("目標路徑累計", "Cumulative, on the path"),
        Text("累計超出", "Cumulative excess"),
    )
    title = Text("自 {year}起的累計排放", "Cumulative emissions from {year}").format(
        year=year_label(pathway.start.year + 1)
    )
    table = Table(str(title), str(Text("目標年", "Target year")), list(map(in_tonnes, heads)), slug="cumulative")
    for bridge in (each for each in pathway.bridges if each.gap is not None):
        years = range(pathway.start.year + 1, bridge.year + 1)
        emitted = fsum(map(pathway.projection.total, years))
        allowed = fsum(pathway.path[each] for each in years) if all(each in pathway.path for each in years) else None
        figures = (emitted, allowed, None if allowed is None else emitted - allowed)
        table.add(year_label(bridge.year), *(Cell(each, Style.WHOLE) for each in figures))
    return table


def cost_table(pathway: Pathway, explain: Explain = unexplained, only: Container[int] | None = None) -> Table:
    """Of all its measures, or of those whose ids are in `only`."""
    shown = {
        name: each.measure
        for name, each in pathway.projection.wedges.items()
        if only is None or each.measure.id in only
    }
    columns = [
        Column(str(Text("部門", "Sector")), numeric=False),
        Column(str(Text("計算期間", "Years counted")), numeric=False),
        Column(str(Text("經費（千元）", "Budget (NT$1,000)"))),
        in_tonnes(Text("期間推估減量", "Projected reduction")),
        Column(str(PER_TONNE)),
    ]
    title = Text("每公噸推估減量的經費", "Budget for each projected tonne")
    table = Table(str(title), str(Text("措施", "Measure")), columns, slug="costs")
    for cost in (each for each in pathway.costs if each.measure.name in shown):
        years = cost.years
        table.add(
            cost.measure.name,
            Cell(str(sector_label(cost.measure.sector))),
            Cell(str(span_label(years[0], years[-1])) if years else None),
            Cell(cost.dollars / DOLLARS_A_THOUSAND, Style.WHOLE),
            Cell(cost.tonnes, Style.WHOLE, url=explain(f"cost-{cost.measure.id}", years[-1]) if years else ""),
            Cell(cost.per_tonne, Style.WHOLE),
        )
    note = Text(
        "經費除以措施期程內各年減量的合計，未折現，也不含民間支出、節省的費用與期程結束後的減量。",
        "The budget over the tonnes of the measure's own years, undiscounted. Private spending, savings and later tonnes are left out.",
    )
    in_part = Text(
        "期程有一部分不在推估期間內者，假設經費各年平均，只計推估期間。",
        "Where only some of a measure's years are projected, each year is assumed to take the same part of the budget.",
    )
    table.notes += [str(note), str(in_part)]
    if unpriced := [name for name, measure in shown.items() if measure.cost is None]:
        table.notes.append(
            str(Text("未填經費：{names}。", "Without a budget: {names}.").format(names=COMMA.join(unpriced)))
        )
    return table


def compared_as(pathway: Pathway) -> str:
    """A scenario's name, with a mark if it is the plan and its name does not say so."""
    scenario = pathway.lineup.scenario
    mark = Text("（本縣市計畫）", " (the county's plan)") if scenario.is_plan and scenario.name else ""
    return f"{pathway.lineup.label}{mark}"


def _size_in_words(candidate: Candidate) -> str | None:
    if not candidate.choice.included:
        return None
    if not (candidate.choice.size or candidate.stored.calculated) and candidate.stored.expected is None:
        return str(Text("未量化", "Not quantified"))
    return size_label(candidate.measure)


def comparison_table(pathways: list[Pathway]) -> Table:
    """Scenarios of one county, side by side."""
    first, verdict = pathways[0], verdict_of(pathways[0].bridges)
    columns = [Column(compared_as(each)) for each in pathways]
    table = Table(
        str(Text("各情境的推估", "The scenarios' projections")), str(Text("項目", "Item")), columns, slug="scenarios"
    )

    def heading(label: Text) -> None:
        table.add(in_tonnes(label).head, weight="subtotal")

    def row(label: object, values: Iterable[float]) -> None:
        table.add(label, *(Cell(each, Style.WHOLE) for each in values), depth=1)

    heading(TOTAL)
    for year in main_years(first)[1:]:
        row(year_label(year), (each.projection.total(year) for each in pathways))
    if projected := first.projection.years[1:]:
        cumulative = Text("{years} 累計", "Cumulative, {years}").format(years=span_label(projected[0], projected[-1]))
        row(cumulative, (fsum(map(each.projection.total, projected)) for each in pathways))
    for label, figure in ((GAP, "gap"), (GAP_AT_PRESENT_GRID, "gap_at_present_grid")) if verdict else ():
        heading(label)
        for bridges in zip(*(each.bridges for each in pathways), strict=True):
            if bridges[0].gap is not None:
                row(year_label(bridges[0].year), (getattr(each, figure) for each in bridges))
    if verdict:
        table.notes.append(f"{compared_as(first)}{Text('：', ': ')}{verdict.in_full}")
    _add_settings(table, pathways)
    return table


def _add_settings(table: Table, pathways: list[Pathway]) -> None:
    """The growth rates and the measures in which the scenarios may differ."""
    if grown := [group for group in TODAY.groups if any(group in each.lineup.growth for each in pathways)]:
        table.add(Text("年成長率", "Growth a year"), weight="subtotal")
    for group in grown:
        rates = (Cell(each.lineup.growth.get(group, 0) / 100, Style.CHANGE) for each in pathways)
        table.add(TODAY.groups[group], *rates, depth=1)
    by_measure = zip(*(each.lineup.candidates for each in pathways), strict=False)
    if used := [each for each in by_measure if any(candidate.choice.included for candidate in each)]:
        table.add(Text("措施的規模", "The measures' sizes"), weight="subtotal")
    for candidates in used:
        sizes = (Cell(_size_in_words(each)) for each in candidates)
        table.add(candidates[0].own.name, *sizes, depth=1)
