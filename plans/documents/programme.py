"""溫室氣體減量執行方案, in the six chapters that the Act's rules require."""

from dataclasses import replace

from basics.quantities.rounding import readable
from basics.quantities.text import NOTHING, Text
from inventory.compilation.plan.stored_scenarios import Choice
from inventory.core.engine.figures import add
from inventory.core.estimate.caveats import notes_on_years
from inventory.models import Measure
from inventory.records.plan_fields import what_it_does
from plans.documents import parts
from plans.documents import programme_tables as tables
from plans.documents.source_data import SourceData
from plans.pathway import Pathway
from plans.tables import cost_table, year_table
from reports.charts.results import CHARTS
from reports.document.blocks import Document
from reports.document.narrative import year_in_prose

_WITHOUT_TONNES = Text(
    "另有 {n} 項措施未量化減量，或其成效已反映於盤查，未列入表中。",
    "Measures left out, because they have no tonnes or their effect is in the inventory already: {n}.",
)
_OF_OTHER_YEARS = Text(
    "推估也包含期程在本方案以外的措施。", "The projection also holds measures whose years lie outside this programme."
)


def _situation(document: Document, basis: SourceData) -> None:
    parts.chapter(document, basis, "situation")
    parts.officers_text(document, basis, "situation")
    document.section(Text("溫室氣體排放現況", "Emissions"))
    parts.emissions(document, basis)
    trend = CHARTS["trend"](basis.compilation) if basis.compilation else None
    if trend and len(trend.labels) > 2:  # the table gives the base year already
        document.say(
            Text("歷年的排放量如{figure}。", "{figure} shows the years before.").format(figure=document.next_figure)
        )
        document.figure(trend)


def _goals(document: Document, basis: SourceData) -> None:
    parts.chapter(document, basis, "goals")
    parts.officers_text(document, basis, "goals")
    table, pathway = tables.targets(basis), basis.pathway
    if not table.rows:
        document.say(Text("本方案未訂定排放總量的量化目標。", "This programme sets no target for total emissions."))
    elif pathway and pathway.base is not None:
        said = Text(
            "{county}以 {year}為基準年，該年排放量{is_}為 {tonnes}。各目標年的減量目標如{table}。",
            "{county}'s base year is {year}, whose total is {is_}{tonnes}. {table} gives its targets.",
        )
        base = {"year": year_in_prose(pathway.start.base_year), "tonnes": parts.in_round(pathway.base)}
        reliance = pathway.start.summaries[pathway.start.base_year].reliance
        document.say(
            said.format(
                county=basis.county.label, table=document.next_table, is_=parts.mostly_estimated(reliance), **base
            ),
            *notes_on_years({pathway.start.base_year: reliance} if reliance else {}),
        )
    else:
        document.say(Text("減量目標如{table}。", "{table} gives the targets.").format(table=document.next_table))
    document.table(table)


def _schedule(document: Document, basis: SourceData) -> None:
    parts.chapter(document, basis, "schedule")
    period = Text("本方案的推動期程自 {first}起至 {last}止。", "This programme runs from {first} to {last}.")
    counted = Text("各年度的措施數如{table}。", "{table} counts each year's measures.")
    document.say(
        period.format(first=year_in_prose(basis.years[0]), last=year_in_prose(basis.years[-1])),
        basis.measures and counted.format(table=document.next_table),
    )
    document.table(tables.schedule(basis))
    parts.officers_text(document, basis, "schedule")


def _describe(document: Document, measure: Measure) -> None:
    does = what_it_does(measure)
    if measure.description or does:
        document.subheading(parts.name_of(measure))
        document.passage(measure.description)
        document.say(does and Text("減量的計算方式：{does}。", "How it is calculated: {does}.").format(does=does))


def _strategy(document: Document, basis: SourceData) -> None:
    parts.chapter(document, basis, "strategy")
    parts.officers_text(document, basis, "strategy")
    if not basis.measures:
        document.say(Text("本方案的期程內尚無措施。", "No measure falls in this programme's years yet."))
        return
    budget = add(each.budget for each in basis.measures)
    cost = (
        NOTHING
        if budget is None
        else Text("，各措施全程的經費合計{money}", ", with budgets of {money} over all their years").format(
            money=parts.money(budget)
        )
    )
    said = Text(
        "本方案共 {n} 項措施{cost}，各部門的分布如{table}。", "The programme's measures number {n}{cost} ({table})."
    )
    document.say(said.format(n=len(basis.measures), cost=cost, table=document.next_table))
    document.table(tables.overview(basis))
    parts.illustrations(document, basis)
    for code, measures in basis.by_sector.items():
        document.section(parts.sector_heading(code))
        listed = Text(
            "本部門共 {n} 項措施，主、協辦機關及經費如{table}。", "This sector's measures number {n} ({table})."
        )
        document.say(listed.format(n=len(measures), table=document.next_table))
        document.table(tables.of_sector(basis, code))
        for measure in measures:
            _describe(document, measure)
    if (budgets := tables.yearly_budgets(basis)).rows:
        document.section(Text("經費編列", "Budgets"))
        said = Text("本方案期程內各年度的預算數如{table}。", "{table} gives the budgets for this programme's years.")
        document.say(said.format(table=document.next_table))
        document.table(budgets)


def _quantified(pathway: Pathway) -> Pathway:
    """The same pathway without the measures that have no tonnes, which its tables would show as zero."""
    idle = (each.measure.id for each in pathway.projection.wedges.values() if not any(each.tonnes.values()))
    lineup = pathway.lineup.changed(dict.fromkeys(idle, Choice(False, 0)), pathway.lineup.growth)
    return replace(pathway, lineup=lineup)


def _reductions(document: Document, basis: SourceData, pathway: Pathway) -> None:
    projection = pathway.projection
    last = min(basis.years[-1], projection.years[-1])
    shown = sorted({projection.start, *basis.years, *pathway.targets} & set(projection.years))
    said = Text(
        "至 {year}，各措施合計推估每年減少 {measures}，電力係數下降另減少 {grid}（{table}）。",
        "By {year} the measures are projected to take off {measures} a year, and the cleaner grid {grid} more ({table}).",
    )
    figures = {"measures": parts.in_round(projection.of_measures(last)), "grid": readable(projection.grid[last])}
    listed, counted = {each.pk for each in basis.measures}, {each.measure.id for each in projection.wedges.values()}
    document.say(
        said.format(year=year_in_prose(last), table=document.next_table, **figures),
        _WITHOUT_TONNES.format(n=len(listed - counted)) if listed - counted else NOTHING,
        _OF_OTHER_YEARS if counted - listed else NOTHING,
    )
    document.table(year_table(pathway, shown[1:] or shown))
    document.table(cost_table(pathway, only=listed))


def _benefits(document: Document, basis: SourceData) -> None:
    parts.chapter(document, basis, "benefits")
    parts.officers_text(document, basis, "benefits")
    if not (pathway := basis.outlook):
        document.say(
            Text(
                "因沒有可供起算的盤查年度，本方案未推估減量。",
                "No reduction is projected, since there is no inventory to project this programme's years from.",
            )
        )
        return
    document.section(Text("排放量的推估", "Projected emissions"))
    parts.projection(document, pathway)
    if (quantified := _quantified(pathway)).projection.wedges:
        document.section(Text("各措施的推估減量", "Each measure's projected reduction"))
        _reductions(document, basis, quantified)


def _oversight(document: Document, basis: SourceData) -> None:
    parts.chapter(document, basis, "oversight")
    parts.officers_text(document, basis, "oversight")
    table = tables.indicators(basis)
    document.say(
        Text(
            "依氣候變遷因應法第 15 條及其施行細則，本方案應舉辦座談會廣詢意見，送氣候變遷因應推動會，報請環境部核定後實施並對外公開，且至少每五年檢討一次。"
            "每年的成果報告經送氣候變遷因應推動會後，於 9 月 30 日前對外公開。",
            "Under Article 15 of the Act and its rules, the programme goes through a public meeting and the county's Climate Change Response Council, "
            "and is carried out and published once the Ministry of Environment has approved it. It is reviewed at least every five years. "
            "Each year's progress report goes to the Council, and is then published by 30 September.",
        ),
        table.rows
        and Text("各措施依{table} 的績效指標追蹤。", "The measures are followed by the indicators of {table}.").format(
            table=document.next_table
        ),
    )
    document.table(table)


def write_programme(document: Document, basis: SourceData) -> None:
    for write in (_situation, _goals, _schedule, _strategy, _benefits, _oversight):
        write(document, basis)
