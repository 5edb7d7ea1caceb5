"""What both documents have: chapters with the officers' text, the county's emissions, and the projection."""

from dataclasses import replace

from basics.quantities.numbers import percent
from basics.quantities.rounding import readable
from basics.quantities.text import COMMA, NOTHING, Text
from basics.quantities.years import ROC_OFFSET
from inventory.core.analysis.targets import verdict_of
from inventory.core.engine.catalogue import TODAY
from inventory.core.estimate.caveats import beside_a_comparison
from inventory.core.estimate.reliance import Reliance
from inventory.core.methods.groups import SIX_SECTORS
from inventory.core.projection.six_sectors import NO_SECTOR
from inventory.models import Inventory, Measure
from inventory.records.plan_fields import marked_name
from plans.charts import wedge_chart
from plans.documents.source_data import SourceData
from plans.pathway import Pathway
from plans.statutory import CHAPTERS
from plans.tables import gap_table, problem_notes
from reports.charts.results import CHARTS
from reports.document.blocks import Document
from reports.document.narrative import share_in_prose, year_in_prose
from reports.tables import build, cautions
from reports.tables.six_sectors import sector_tonnes
from reports.tables.targets import LEFT_OUT, MADE_UP

SECTOR, MEASURE, SUM = Text("部門", "Sector"), Text("措施", "Measure"), Text("合計", "Total")
AGENCIES = Text("主（協）辦機關", "Lead agency (co-agencies)")
_RANKED = 3


def chapter(document: Document, basis: SourceData, code: str) -> None:
    document.chapter(CHAPTERS[basis.stored.kind][code].title)


def officers_text(document: Document, basis: SourceData, code: str) -> None:
    """Adds what the officers wrote for a chapter. A draft shows where their text is needed and missing."""
    about = CHAPTERS[basis.stored.kind][code]
    if text := basis.stored.texts.get(code):
        document.write(text)
    elif about.needed:
        document.say(Text("［本章文字尚待填寫］", "[This chapter's text is still to be written.]"))


def sector_heading(code: str) -> Text:
    return Text("{name}部門", "{name}").format(name=SIX_SECTORS[code]) if code in SIX_SECTORS else NO_SECTOR


def name_of(measure: Measure) -> Text:
    stopped = Text("（已停止）", " (stopped)") if measure.stopped else NOTHING
    return NOTHING.join(
        [marked_name(measure.name, measure.illustration), stopped, LEFT_OUT if measure.left_out else ""]
    )


def short_year(year: int) -> Text:
    """For the head of a narrow column."""
    return Text(f"{year - ROC_OFFSET} 年", str(year))


def money(thousands: float) -> Text:
    """Thousands of dollars as a sentence gives them, such as 新臺幣 3 億 7,000 萬元."""
    dollars = round(thousands * 1000)
    hundred_millions, rest = divmod(dollars, 10**8)
    steps = zip((hundred_millions, *divmod(rest, 10**4)), (" 億", " 萬", " "), strict=True)
    chinese = " ".join(f"{count:,}{word}" for count, word in steps if count) or "0 "
    return Text(f"新臺幣 {chinese}元", f"NT${dollars:,}")


def in_round(tonnes: float) -> Text:
    """Tonnes as a sentence gives them. The tables have every digit."""
    return Text.of(" ").join([readable(tonnes), "CO₂e"])


def illustrations(document: Document, basis: SourceData) -> None:
    if any(each.illustration for each in basis.measures):
        document.say(MADE_UP, style="note")


def mostly_estimated(reliance: Reliance | None) -> Text:
    """The word that goes before a total of which more than half is estimated."""
    return Text("推估", "estimated at ") if reliance and (reliance.share or 0) > 1 / 2 else NOTHING


def total_in_words(basis: SourceData) -> Text:
    """The latest total and its change from the base year, or that there is none."""
    if not (compilation := basis.compilation):
        return Text(
            "{county}尚無 {year}或更早的完整盤查，因此本文件未列排放量。",
            "{county} has no whole inventory of {year} or earlier, so this document gives no emissions.",
        ).format(county=basis.county.label, year=year_in_prose(basis.years[-1]))
    about = {"year": year_in_prose(compilation.year), "tonnes": in_round(compilation.figures.total or 0)}
    said = Text("{county} {year}的總排放量{is_}為 {tonnes}", "{county}'s total for {year} is {is_}{tonnes}").format(
        county=basis.county.label, is_=mostly_estimated(compilation.reliance), **about
    )
    moved = NOTHING
    if compilation.change is not None and compilation.base_year != compilation.year:
        lower = Text("，較基準年 {base}減少 {share}", ", {share} below the base year, {base}")
        higher = Text("，較基準年 {base}增加 {share}", ", {share} above the base year, {base}")
        moved = (lower if compilation.change < 0 else higher).format(
            base=year_in_prose(compilation.base_year), share=share_in_prose(abs(compilation.change))
        )
    unapproved = NOTHING
    if compilation.status != Inventory.Status.APPROVED:
        unapproved = Text(
            "該年度的盤查尚未核定，數字仍可能修正。", " That inventory is not approved yet, and may still change."
        )
    of_base = beside_a_comparison(compilation.base, compilation.base_year) if moved else None
    sentences = (NOTHING.join([said, moved, Text("。", "."), unapproved]), compilation.estimate_caveat, of_base)
    return Text("", " ").join(filter(None, sentences))


def emissions(document: Document, basis: SourceData) -> None:
    """Adds the latest inventory by the six sectors."""
    if not (compilation := basis.compilation):
        document.say(total_in_words(basis))
        return
    total, known = compilation.figures.total, sector_tonnes(compilation.figures).items()
    ranked = sorted(((tonnes, code) for code, tonnes in known if tonnes and total), reverse=True)[:_RANKED]
    part = Text("{sector}（{share}）", "{sector} ({share})")
    parts = [
        part.format(sector=sector_heading(code), share=share_in_prose(each / (total or 1))) for each, code in ranked
    ]
    largest = Text("排放最多的依序為{parts}，詳見{table}。", "The largest sectors are {parts} ({table}).")
    document.say(
        total_in_words(basis),
        parts and largest.format(parts=COMMA.join(parts), table=document.next_table),
        *(each for each in cautions(compilation) if each != str(compilation.estimate_caveat)),
    )
    document.table(build("six-sectors", compilation))
    document.figure(CHARTS["six-sectors"](compilation))


def _assumptions(pathway: Pathway) -> Text:
    rates = [
        Text("{group}每年 {rate}", "{group} {rate} a year").format(
            group=TODAY.groups[group], rate=percent(rate / 100, 2, signed=True)
        )
        for group, rate in pathway.lineup.growth.items()
        if group in TODAY.groups
    ]
    growth = Text("各項活動量維持不變", "activity stays as it was")
    if rates:
        growth = Text(
            "活動量的成長率為{rates}，其餘維持不變", "activity changes by {rates}, and otherwise stays as it was"
        )
        growth = growth.format(rates=COMMA.join(rates))
    since = Text(
        "以下為情境推估，不是盤查結果。推估自 {year}的排放量起算，假設{growth}。",
        "What follows is a projection, not an inventory. It starts from the emissions of {year} and assumes that {growth}.",
    )
    grid = Text(
        "電力排碳係數逐年趨近國家目標，其效果不屬於地方的措施，另行列示。",
        "The grid factor moves to the nation's targets, which is not the county's doing and is shown apart.",
    )
    ramp = Text(
        "各措施皆假設如期推動，自起始年起逐年等量增加，至結束年達到預定規模後維持不變。",
        "Each measure is assumed to go as planned: it grows in equal steps from its first year to its last, and then holds.",
    )
    return Text("", " ").join(
        [
            since.format(year=year_in_prose(pathway.start.year), growth=growth),
            grid if pathway.start.start.grid else NOTHING,
            ramp,
        ]
    )


_BEGUN = Text(
    "起始年以前已開始的措施，至起始年的成效已反映在該年的排放量中，推估只計其後增加的部分，因此少於其預期年減量。",
    "What a measure had done by the start year is in that year's emissions. The projection counts only what it adds, which is less than its expected tonnes.",
)


def projection(document: Document, pathway: Pathway) -> None:
    """Adds the plan's projection against the targets, with what it assumes."""
    document.say(_assumptions(pathway))
    verdict = verdict_of(pathway.bridges)
    shown = Text("推估的路徑如{figure}。", "{figure} shows the projection.").format(figure=document.next_figure)
    document.say(verdict and verdict.in_full, shown)
    chart = wedge_chart(pathway)
    document.figure(
        chart and replace(chart, notes=[each for each in chart.notes if not verdict or each != str(verdict.rests_on)])
    )
    document.table(gap_table(pathway))
    start = pathway.start.year
    if any(wedge.measure.span(start)[0] <= start for wedge in pathway.projection.wedges.values()):
        document.say(_BEGUN, style="note")
    document.say(*pathway.cautions, style="note")
    for note in problem_notes(pathway):
        document.say(note, style="note")
