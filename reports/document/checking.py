"""The section on how the data were collected and checked."""

from collections import Counter
from math import fsum

from basics.quantities.text import Text
from inventory.compilation import Compilation
from inventory.compilation.checks.reconciliation import AGREES, BASES, QUESTIONED, VERDICTS
from reports.document.blocks import Document
from reports.phrases import share_of
from reports.tables.table import Cell, Column, Style, Table
from reports.tables.totals import in_tonnes

_COLLECTED = Text(
    "總排放量的 {own} 依本府蒐集或填報的數據計算，各項資料來源列於第四章。",
    "{own} of the total is calculated from data that the government collected. Chapter 4 gives each reference.",
)
_CHECKED = Text(
    "送審前，各排放源均與轄區同年度的公布統計或推估值比對（{table}）。與公布統計的差異超過總量 1% 者須書面說明；"
    "與推估值比對者，另須高於其兩倍或低於其一半；較上年度變動逾 30% 者亦同。",
    "Before submission, each source was set against the county's published statistic of the year, or its estimate ({table}). "
    "A difference from a statistic of over 1% of the total needs a written answer. So does one from an estimate that is also "
    "above twice or below half of it, and a move of over 30% from the year before.",
)
_OUTCOME = Text(
    "其中 {agreeing} 項（占總量 {share}）與公布統計相符，{questioned} 項須書面說明。",
    "Figures that agree with a published statistic: {agreeing}, which is {share} of the total. Questioned: {questioned}.",
)
_SMALL = Text(
    "占總量不到 1% 且無須說明的排放源未列出。",
    "Sources under 1% of the total are left out, unless they were questioned.",
)
_LISTED = 0.01


def _table(compilation: Compilation, total: float) -> Table:
    words = (Text("比對基準", "Yardstick"), Text("結果", "Outcome"))
    columns = [in_tonnes(Text("排放量", "Emissions")), in_tonnes(Text("比對值", "Compared with"))]
    columns += [Column(str(head), numeric=False) for head in words]
    table = Table(str(Text("排放量與統計、推估值的比對", "Reconciliation")), str(Text("排放源", "Source")), columns)
    for row in compilation.reconciliation:
        if row.size >= _LISTED * total or row.verdict == QUESTIONED:
            figures = (Cell(each, Style.WHOLE) for each in (row.tonnes, row.yardstick))
            verdict = str(VERDICTS[row.verdict]).removeprefix("✓ ")
            table.add(row.label, *figures, Cell(str(BASES.get(row.basis, "")) or None), Cell(verdict))
    table.notes.append(str(_SMALL))
    return table


def checking(document: Document, compilation: Compilation) -> None:
    rows, total = compilation.reconciliation, compilation.figures.total
    if not (rows and total) and not compilation.statements:
        return
    document.section(Text("資料蒐集與查核", "How the data were collected and checked"))
    if rows and total:
        verdicts, estimated = Counter(row.verdict for row in rows), compilation.reliance.tonnes
        agreeing = fsum(row.tonnes or 0 for row in rows if row.verdict == AGREES)
        outcome = _OUTCOME.format(
            agreeing=verdicts[AGREES], share=share_of(agreeing, total), questioned=verdicts[QUESTIONED]
        )
        collected = _COLLECTED.format(own=share_of(total - estimated, total))
        if compilation.publications:
            document.say(compilation.estimate_caveat)
        else:
            document.say(collected, compilation.estimate_caveat, _CHECKED.format(table=document.next_table), outcome)
            document.table(_table(compilation, total))
    document.say(*(each.citation for each in compilation.statements))
