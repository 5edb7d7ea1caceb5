"""The sections on uncertainty, and on the categories that matter most."""

from dataclasses import replace

from basics.quantities.numbers import percent
from basics.quantities.rounding import readable
from basics.quantities.text import COMMA, Text
from inventory.compilation import Compilation
from inventory.core.analysis.key_categories import by_level
from reports.charts import analysis as charts
from reports.confidential import listed
from reports.document.appendices import QUALITY
from reports.document.blocks import Document
from reports.phrases import about, the_total
from reports.services.uncertainties import uncertainty_of
from reports.tables import build, uncertainty
from reports.tables.naming import name_of
from reports.tables.table import Style, restyled

_NAMED = 5
_QUOTED = Text("「{name}」", "“{name}”")


def uncertainty_section(document: Document, compilation: Compilation) -> None:
    result = uncertainty_of(compilation)
    total = result["total"]
    if not (total and total["monte_carlo"] and total["propagation"]):
        return
    document.section(Text("不確定性", "Uncertainty"))
    low, high = total["monte_carlo"]
    sentence = Text(
        "以誤差傳遞法估算，{total}的不確定性為 ±{share}；以蒙地卡羅法模擬，95% 信賴區間為 {low}至 {high}（{table}）。",
        "By error propagation {total} is uncertain by ±{share}. Monte Carlo simulation gives a 95% interval of {low} to {high} ({table}).",
    )
    bounds = {"low": readable(low), "high": about(high), "share": percent(total["propagation"])}
    document.say(sentence.format(total=the_total(compilation), table=document.next_table, **bounds))
    document.table(restyled(uncertainty.intervals(compilation, lines=False), Style.WHOLE))
    document.figure(charts.distribution(result), height=160)
    if (change := build("uncertain-change", compilation)).rows:
        sentence = Text(
            "較基準年增減率的不確定性如{table}。", "{table} gives the uncertainty of the change from the base year."
        )
        document.say(sentence.format(table=document.next_table))
        document.table(change)


def key_categories(document: Document, compilation: Compilation) -> None:
    figures = listed(compilation)
    if not (key := by_level(figures)):
        return
    document.section(Text("關鍵類別與優先改善項目", "Key categories, and what to improve first"))
    sentence = Text(
        "依排放量由大至小累計，達{total} 95% 的關鍵類別共 {n} 項，主要為{names}；完整清單見{appendix}。",
        "Key categories, the largest that together make up 95% of {total}: {n}. They are led by {names}, and {appendix} lists them all.",
    )
    if len(key) <= _NAMED:
        sentence = Text(
            "依排放量由大至小累計，達{total} 95% 的關鍵類別為{names}，詳見{appendix}。",
            "Key categories, the largest that together make up 95% of {total}: {names}. See {appendix}.",
        )
    names = COMMA.join(_QUOTED.format(name=name_of(each.selection, figures)) for each in key[:_NAMED])
    document.say(sentence.format(total=the_total(compilation), n=len(key), names=names, appendix=QUALITY))
    if (table := build("improvements", compilation)).rows:
        sentence = Text(
            "最能提升數據品質的改善項目如{table}。", "{table} lists the steps that would improve the data most."
        )
        document.say(sentence.format(table=document.next_table))
        document.table(restyled(replace(table, rows=table.rows[:_NAMED]), Style.WHOLE))
