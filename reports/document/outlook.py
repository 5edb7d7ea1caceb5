"""The chapter on targets and measures."""

from basics.quantities.text import Text
from inventory.compilation import Compilation
from inventory.compilation.narrative.passages import SECTIONS
from inventory.core.analysis.targets import verdict_of
from reports.charts import analysis as charts
from reports.document.blocks import Document
from reports.document.narrative import Narrative
from reports.phrases import ourselves
from reports.tables import build
from reports.tables.targets import Progress


def targets(document: Document, compilation: Compilation, narrative: Narrative) -> None:
    progress = Progress(compilation)
    document.chapter(Text("減量目標與措施", "Targets and measures"))
    document.section(Text("減量目標", "Targets"))
    if not compilation.plan.targets:
        document.say(
            Text("本報告未列{us}自訂的減量目標。", "This report states no target of the county's own.").format(
                us=ourselves(compilation)
            )
        )
    if standing := charts.on_the_path(progress):
        document.say(f"{standing}{Text('。', '.')}")
    if verdict := verdict_of(progress.bridges()):
        document.say(verdict.in_full)
    document.table(progress.targets())
    document.table(progress.national())
    document.figure(charts.pathway(progress))
    if narrative.source("strategy"):
        document.section(SECTIONS["strategy"])
        narrative.write(document, "strategy")
    if count := len(compilation.plan.measures):
        document.section(Text("減量措施", "Measures"))
        sentence = Text(
            "{us}列管的減量措施共 {count} 項（{table}）。", "Measures in the county's register: {count} ({table})."
        )
        document.say(sentence.format(us=ourselves(compilation), count=count, table=document.next_table))
        document.table(build("measures", compilation))
