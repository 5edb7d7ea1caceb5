"""The sections on causes, uncertainty, key categories, targets and measures."""

from factors.numbers import fixed
from factors.text import Text
from inventory.analysis.decomposition import GRID
from inventory.compilation import Compilation
from inventory.narrative.passages import SECTIONS
from inventory.services.uncertainties import uncertainty_of
from reports import analysis_charts as charts
from reports.document.blocks import Document
from reports.document.narrative import Narrative, in_prose, share_in_prose
from reports.tables import build, uncertainty
from reports.tables.causes import Change
from reports.tables.targets import Progress


def causes(document: Document, compilation: Compilation) -> None:
    change = Change(compilation)
    document.figure(charts.by_group(change))
    if change.divided:
        if grid := change.of_effect(GRID):
            sentence = Text(
                "其中，電力係數的變動使排放量改變 {tonnes} 公噸 CO₂e，與轄內用電多寡無關（{table}）。",
                "Of this, {tonnes} t CO₂e is due to the grid factor, not to how much electricity the county used ({table}).",
            )
            document.say(sentence.format(tonnes=in_prose(grid), table=document.next_table))
        document.table(change.table())
        document.figure(charts.by_effect(change))


def sureness(document: Document, compilation: Compilation) -> None:
    result = uncertainty_of(compilation)
    total = result["total"]
    if not (total and total["monte_carlo"] and total["propagation"]):
        return
    document.section(Text("不確定性", "Uncertainty"))
    low, high = (fixed(bound, 0) for bound in total["monte_carlo"])
    document.say(
        Text(
            "以誤差傳遞法估計，總量的不確定性為 ±{share}；蒙地卡羅模擬的 95% 區間為 {low} 至 {high} 公噸 CO₂e（{table}）。",
            "By error propagation the total is uncertain by ±{share}. Monte Carlo simulation gives a 95% interval of {low} to {high} t CO₂e ({table}).",
        ).format(share=share_in_prose(total["propagation"]), low=low, high=high, table=document.next_table)
    )
    document.table(uncertainty.intervals(compilation, lines=False))
    document.table(build("uncertain-change", compilation))
    document.figure(charts.distribution(result))
    document.table(build("contributors", compilation))
    document.section(Text("關鍵類別與優先改善項目", "Key categories, and what to improve first"))
    for slug in ("key-level", "key-trend", "improvements"):
        document.table(build(slug, compilation))


def targets(document: Document, compilation: Compilation, narrative: Narrative) -> None:
    progress = Progress(compilation)
    document.chapter(Text("減量目標與措施", "Targets and measures"))
    document.section(Text("減量目標", "Targets"))
    if not progress.plan.targets:
        document.say(Text("本報告未列本縣市自訂的減量目標。", "This report states no target of the county's own."))
    if verdict := charts.verdict(progress):
        document.say(f"{verdict}{Text('。', '.')}")
    document.table(progress.targets())
    document.table(progress.national())
    document.figure(charts.pathway(progress))
    if strategy := narrative.text("strategy"):
        document.section(SECTIONS["strategy"])
        document.passage(strategy)
    if count := len(progress.plan.measures):
        document.section(Text("減量措施", "Measures"))
        sentence = Text(
            "本縣市列管的減量措施共 {count} 項（{table}）。", "Measures in the county's register: {count} ({table})."
        )
        document.say(sentence.format(count=count, table=document.next_table))
        document.table(build("measures", compilation))
