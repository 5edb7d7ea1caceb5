"""The chapter on targets and measures."""

from dataclasses import replace

from basics.quantities.text import Text
from inventory.compilation import Compilation
from inventory.compilation.narrative.passages import SECTIONS
from reports.charts import analysis as charts
from reports.document.blocks import Document
from reports.document.narrative import Narrative
from reports.phrases import ourselves
from reports.tables import build
from reports.tables.table import Table
from reports.tables.targets import Progress


def _bases_below(table: Table) -> Table:
    """Moves the last column, each target's basis, into the notes. A page has no room for prose beside the figures."""
    note = Text("{year} 目標的依據或說明：{basis}。", "On the target for {year}: {basis}.")
    bases = {row.label: row.cells[-1].text.rstrip("。.") for row in table.rows}
    notes = [str(note.format(year=year, basis=basis)) for year, basis in bases.items() if basis]
    rows = [replace(row, cells=row.cells[:-1]) for row in table.rows]
    return replace(table, columns=table.columns[:-1], rows=rows, notes=[*notes, *table.notes])


def targets(document: Document, compilation: Compilation, narrative: Narrative) -> None:
    progress = Progress(compilation)
    document.chapter(Text("減量目標與措施", "Targets and measures"))
    document.section(Text("減量目標", "Targets"))
    if not progress.plan.targets:
        document.say(
            Text("本報告未列{us}自訂的減量目標。", "This report states no target of the county's own.").format(
                us=ourselves(compilation)
            )
        )
    if verdict := charts.verdict(progress):
        document.say(f"{verdict}{Text('。', '.')}")
    document.table(_bases_below(progress.targets()))
    document.table(progress.national())
    document.figure(charts.pathway(progress))
    if narrative.source("strategy"):
        document.section(SECTIONS["strategy"])
        narrative.write(document, "strategy")
    if count := len(progress.plan.measures):
        document.section(Text("減量措施", "Measures"))
        sentence = Text(
            "{us}列管的減量措施共 {count} 項（{table}）。", "Measures in the county's register: {count} ({table})."
        )
        document.say(sentence.format(us=ourselves(compilation), count=count, table=document.next_table))
        document.table(build("measures", compilation))
