"""The chapters of results and of their quality. Every number is read from the figures that the tables show."""

from dataclasses import replace

from basics.quantities.numbers import fixed
from basics.quantities.rounding import readable
from basics.quantities.text import COMMA, Text
from inventory.compilation import Compilation
from inventory.core.engine.figures import Figures
from inventory.core.engine.grade import level
from inventory.core.engine.selection import Selection
from inventory.core.methods.groups import UNKNOWN_SCOPE
from reports.charts import report
from reports.charts.results import CHARTS
from reports.document import change, sectors
from reports.document.appendices import LINES, QUALITY
from reports.document.blocks import Document
from reports.document.narrative import Narrative, in_prose
from reports.document.summary import NO_TOTAL, headline, population_of, whose_population
from reports.document.trend import trend
from reports.phrases import share_of
from reports.tables import build, cautions
from reports.tables.activity import ActivityData
from reports.tables.quality import grades_by_group
from reports.tables.totals import scopes_in_total

_PART = Text("{part} {tonnes}（{share}）", "{part} ({tonnes}, {share})")
_RANKED = 3


def _parts(figures: Figures, parts: list[tuple[Text, float | None]]) -> Text:
    return COMMA.join(
        _PART.format(part=label, tonnes=readable(tonnes), share=share_of(tonnes, figures.total))
        for label, tonnes in parts
        if tonnes
    )


def _total(document: Document, compilation: Compilation) -> None:
    figures, catalogue = compilation.figures, compilation.catalogue
    document.section(Text("不完整總量", "Partial sum") if compilation.partial else Text("總排放量", "Total emissions"))
    amount = Text("{tonnes} 公噸 CO₂e", "{tonnes} t CO₂e").format(tonnes=in_prose(figures.total))
    sentences: list[object] = [headline(compilation, amount)]
    if figures.total and (people := population_of(compilation)) and not compilation.partial:
        sentence = Text(
            "以人口 {people} 人計，平均每人 {tonnes} 公噸。", "Over {people} inhabitants, that is {tonnes} t a person."
        )
        sentences.append(sentence.format(people=fixed(people, 0), tonnes=fixed(figures.total / people, 2)))
    document.say(*sentences, whose_population(compilation), *cautions(compilation))
    groups = [(label, figures.sum(Selection(group))) for group, label in catalogue.groups.items()]
    largest = _parts(figures, sorted(groups, key=lambda each: -(each[1] or 0))[:_RANKED])
    document.say(
        largest and Text("排放較多的類別為{parts}。", "The largest groups: {parts}.").format(parts=largest),
        Text(
            "各部門的排放量如{table}，各排放源的明細見{lines}。",
            "{table} gives each sector's emissions, and {lines} each source's.",
        ).format(table=document.next_table, lines=LINES),
    )
    document.table(build("sectors", compilation))
    document.figure(report.sources(compilation))


def _scopes_and_gases(document: Document, compilation: Compilation) -> None:
    figures, catalogue = compilation.figures, compilation.catalogue
    document.section(Text("各範疇與各氣體排放量", "By scope and by gas"))
    scopes = [(catalogue.scopes[scope], figures.sum(Selection(scope=scope))) for scope in scopes_in_total(figures)]
    if figures.sum(Selection(scope=UNKNOWN_SCOPE)) == figures.total:
        document.say(
            Text("本年度僅有各類別的合計數，無法區分範疇。", "Only each group's total is known, which gives no scopes.")
        )
    elif parts := _parts(figures, scopes):
        sentence = Text("依範疇區分，{parts}，如{table}。", "By scope: {parts}. See {table}.")
        document.say(sentence.format(parts=parts, table=document.next_table))
    document.table(build("scopes", compilation))
    document.figure(report.groups_by_scope(compilation))
    document.say(Text("各種溫室氣體的排放量如{table}。", "{table} gives each gas.").format(table=document.next_table))
    document.table(build("gases", compilation))
    if (gases := CHARTS["gases"](compilation)) and len(gases.labels) > 1:
        document.figure(replace(gases, title=str(Text("各種溫室氣體的排放量", "Emissions by gas"))))


def results(document: Document, compilation: Compilation, narrative: Narrative, data: ActivityData) -> None:
    document.chapter(Text("盤查結果", "Results"))
    if compilation.figures.total is None:
        document.say(NO_TOTAL)
    else:
        _total(document, compilation)
        _scopes_and_gases(document, compilation)
    for sector in filter(compilation.catalogue.groups_of, compilation.catalogue.sectors):
        sectors.sector(document, data, sector)
    sectors.forest(document, data)
    sectors.apart(document, data)
    if compilation.figures.total is not None:
        change.since_base_year(document, compilation, narrative)
        trend(document, compilation)


def quality(document: Document, compilation: Compilation) -> None:
    document.chapter(Text("數據品質", "Data quality"))
    document.section(Text("清冊等級", "Grade"))
    if (grade := compilation.figures.grade()) is None:
        document.say(Text("本年度沒有可評分的項目。", "No entry of this year can be graded."))
        return
    sentence = Text(
        "各排放源的活動數據與排放係數依{table} 分級評分。",
        "Each source's activity data and factors are scored by the tiers of {table}.",
    )
    document.say(sentence.format(table=document.next_table))
    document.table(build("tiers", compilation))
    sentence = Text(
        "以排放量加權後，本清冊的平均分數為 {grade}，清冊等級屬第 {level} 級（共 9 級，第 1 級最佳）。各類別的分數如{table}，各排放源的評分見{appendix}。",
        "Weighted by emissions, the inventory's grade is {grade}, which is level {level} on a scale from 1, the best, to 9. {table} gives each group's grade, and {appendix} each source's score.",
    )
    document.say(
        sentence.format(table=document.next_table, grade=fixed(grade, 2), level=level(grade), appendix=QUALITY)
    )
    document.table(grades_by_group(compilation))
