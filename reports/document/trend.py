"""The section on the emissions of all the years that a report may show."""

from factors.rounding import readable
from factors.text import Text
from inventory.calculations.summaries import Summary
from inventory.compilation import Compilation, DraftCompilation
from reports.charts import CHARTS
from reports.document.blocks import Document
from reports.document.change import against_earlier_year
from reports.document.narrative import year_in_prose
from reports.tables import build
from reports.tables.table import Column, Style, Table, restyled
from reports.tables.totals import in_tonnes


def _left_out_of_trend(compilation: Compilation) -> Text | None:
    """Tells a draft's reader why years that the county has entered are not there."""
    if not isinstance(compilation, DraftCompilation):
        return None
    absent = [year for year in compilation.years if year < compilation.year and year not in compilation.year_summaries]
    if not absent:
        return None
    sentence = Text(
        "另有 {n} 個較早的年度尚未核定，未予列入。", "Earlier years left out because they are not approved: {n}."
    )
    return sentence.format(n=len(absent))


def _peak(years: dict[int, Summary], own: Summary) -> Text | None:
    """The highest year, where there are several and all can be compared."""
    if len(years) < 3 or any(
        each.partial or each.foreign_sets or not own.compares_with(each) for each in years.values()
    ):
        return None
    year = max(years, key=lambda each: years[each].total or 0)
    sentence = Text("其中以 {year}的 {tonnes}最高。", "They were highest in {year}, at {tonnes}.")
    return sentence.format(year=year_in_prose(year), tonnes=readable(years[year].total or 0))


def _trend_table(compilation: Compilation) -> Table:
    """In whole tonnes and with the unit in its title, so that every group fits across the page."""
    table = restyled(build("trend", compilation), Style.WHOLE)
    table.title = in_tonnes(table.title).head
    table.columns = [Column(each.lines[0]) for each in table.columns]
    return table


def trend(document: Document, compilation: Compilation) -> None:
    years = {year: each for year, each in compilation.year_summaries.items() if each.total is not None}
    if len(years) < 2:
        return
    document.section(Text("歷年趨勢", "Trend"))
    sentence = Text(
        "{first}至 {last}間，共 {n} 個年度的排放量如{table}。",
        "{table} gives the emissions of {n} years from {first} to {last}.",
    )
    span = {"first": year_in_prose(min(years)), "last": year_in_prose(max(years))}
    document.say(
        sentence.format(n=len(years), table=document.next_table, **span),
        _peak(years, years[compilation.year]),
        against_earlier_year(compilation),
        _left_out_of_trend(compilation),
    )
    document.table(_trend_table(compilation))
    document.figure(CHARTS["trend"](compilation))
    if sum(each.per_person is not None for each in years.values()) > 2:
        document.figure(CHARTS["per-person"](compilation), height=150)
