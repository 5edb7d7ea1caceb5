"""The chapters of results and of their quality. Every number is read from the figures that the tables show."""

from factors.numbers import fixed
from factors.text import COMMA, Text
from inventory.compilation import Compilation
from inventory.engine.figures import Figures, ratio
from inventory.engine.grade import level
from inventory.engine.selection import Selection
from inventory.methods.groups import FOREST
from reports.charts import CHARTS
from reports.document import outlook
from reports.document.blocks import Document
from reports.document.estimated import estimated_share
from reports.document.narrative import Narrative, in_prose, share_in_prose, year_in_prose
from reports.tables import build, cautions
from reports.tables.totals import scopes_in_total

_PART = Text("{part} {tonnes} 公噸 CO₂e（{share}）", "{part} ({tonnes} t CO₂e, {share})")
_RANKED = 3


def _parts(figures: Figures, parts: list[tuple[Text, float | None]]) -> Text:
    return COMMA.join(
        _PART.format(part=label, tonnes=in_prose(tonnes), share=share_in_prose(ratio(tonnes, figures.total)))
        for label, tonnes in parts
        if tonnes is not None
    )


def _total(document: Document, compilation: Compilation) -> None:
    figures, catalogue = compilation.figures, compilation.catalogue
    document.section(Text("總排放量", "Total emissions"))
    groups = [(label, figures.sum(Selection(group))) for group, label in catalogue.groups.items()]
    document.say(
        Text(
            "{county} {year}的總排放量為 {total} 公噸 CO₂e（{table}）。",
            "{county} emitted {total} t CO₂e in {year} ({table}).",
        ).format(
            county=compilation.inventory.county.label,
            year=year_in_prose(compilation.year),
            total=in_prose(figures.total),
            table=document.next_table,
        ),
        figures.per_person
        and Text("平均每人 {tonnes} 公噸。", "That is {tonnes} t a person.").format(
            tonnes=fixed(figures.per_person, 2)
        ),
        estimated_share(compilation),
        Text("排放最多的類別依序為{parts}。", "The largest groups are {parts}.").format(
            parts=_parts(figures, sorted(groups, key=lambda each: -(each[1] or 0))[:_RANKED])
        ),
        *cautions(compilation),
    )
    document.table(build("sectors", compilation))
    document.figure(CHARTS["groups"](compilation))
    document.section(Text("各範疇與各氣體排放量", "By scope and by gas"))
    scopes = [(catalogue.scopes[scope], figures.sum(Selection(scope=scope))) for scope in scopes_in_total(figures)]
    document.say(Text("總量由{parts}構成。", "By scope: {parts}.").format(parts=_parts(figures, scopes)))
    document.table(build("scopes", compilation))
    document.table(build("gases", compilation))


def _sector(document: Document, compilation: Compilation, sector: str) -> None:
    figures, selection = compilation.figures, Selection(sector=sector)
    if (tonnes := figures.sum(selection)) is None:
        return
    table = build(sector, compilation)
    document.section(table.title)
    lines = figures.by_line(selection)
    largest, most = max(lines, key=lambda each: each[1] or 0)
    document.say(
        Text(
            "{sector}部門排放 {tonnes} 公噸 CO₂e，占總量 {share}（{table}）。",
            "This sector emitted {tonnes} t CO₂e, {share} of the total ({table}).",
        ).format(
            sector=compilation.catalogue.sectors[sector],
            tonnes=in_prose(tonnes),
            share=share_in_prose(ratio(tonnes, figures.total)),
            table=document.next_table,
        ),
        len(lines) > 1
        and tonnes
        and Text(
            "最大的排放源為「{line}」，占本部門 {share}。",
            "Its largest source is “{line}”, with {share} of the sector.",
        ).format(line=largest.key.label, share=share_in_prose(ratio(most, tonnes))),
    )
    document.table(table)


def _apart(document: Document, compilation: Compilation) -> None:
    document.section(Text("林業及其他另行列示的項目", "The forest, and other items reported apart"))
    if (forest := compilation.figures.sum(Selection(FOREST))) is not None:
        sentence = (
            Text("森林淨移除 {tonnes} 公噸 CO₂（{table}）。", "On balance the forest removed {tonnes} t CO₂ ({table}).")
            if forest < 0
            else Text(
                "森林淨排放 {tonnes} 公噸 CO₂（{table}）。", "On balance the forest emitted {tonnes} t CO₂ ({table})."
            )
        )
        document.say(sentence.format(tonnes=in_prose(abs(forest)), table=document.next_table))
    document.table(build("forest", compilation))
    document.table(build("apart", compilation))


def _change(document: Document, compilation: Compilation, narrative: Narrative) -> None:
    document.section(Text("與基準年比較", "Change from the base year"))
    base, moved = compilation.base, compilation.change
    if compilation.year == compilation.base_year:
        document.say(Text("本年度即為基準年。", "This year is the base year."))
    elif compilation.base_left_out:
        document.say(compilation.base_left_out)
    elif compilation.base_unlike:
        document.say(compilation.base_unlike)
    elif not base or moved is None:
        document.say(Text("基準年尚無排放量，無法比較。", "The base year has no total to compare with."))
    else:
        sentence = (
            Text(
                "總排放量較基準年 {year}減少 {tonnes} 公噸 CO₂e，降幅 {share}（{table}）。",
                "The total is {tonnes} t CO₂e, or {share}, below that of {year} ({table}).",
            )
            if moved < 0
            else Text(
                "總排放量較基準年 {year}增加 {tonnes} 公噸 CO₂e，增幅 {share}（{table}）。",
                "The total is {tonnes} t CO₂e, or {share}, above that of {year} ({table}).",
            )
        )
        tonnes = in_prose(abs((compilation.figures.total or 0) - (base.total or 0)))
        year = year_in_prose(compilation.base_year)
        document.say(
            sentence.format(year=year, tonnes=tonnes, share=share_in_prose(abs(moved)), table=document.next_table)
        )
        document.table(build("base-year", compilation))
        outlook.causes(document, compilation)
    document.passage(narrative.text("change"))
    if len((trend := build("trend", compilation)).rows) > 2:
        document.section(Text("歷年趨勢", "Trend"))
        document.table(trend)
        document.figure(CHARTS["trend"](compilation))


def results(document: Document, compilation: Compilation, narrative: Narrative) -> None:
    document.chapter(Text("盤查結果", "Results"))
    if compilation.figures.total is None:
        document.say(Text("本年度尚無可計算的排放量。", "No emissions can be calculated for this year yet."))
        return
    _total(document, compilation)
    for sector in filter(compilation.catalogue.groups_of, compilation.catalogue.sectors):
        _sector(document, compilation, sector)
    _apart(document, compilation)
    _change(document, compilation, narrative)


def quality(document: Document, compilation: Compilation) -> None:
    document.chapter(Text("數據品質", "Data quality"))
    document.section(Text("清冊等級", "Grade"))
    if (grade := compilation.figures.grade()) is None:
        document.say(Text("本年度沒有可評分的項目。", "No entry of this year can be graded."))
    else:
        sentence = Text(
            "依{table} 的分級評分，再以排放量加權，本清冊的平均分數為 {grade}，屬第 {level} 級。",
            "Scored by the tiers of {table} and weighted by emissions, the inventory's grade is {grade}, which is level {level}.",
        )
        document.say(sentence.format(table=document.next_table, grade=fixed(grade, 2), level=level(grade)))
    document.table(build("tiers", compilation))
    document.table(build("grades", compilation))
