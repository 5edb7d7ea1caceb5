"""The section on the emissions of all the years that a report may show."""

from dataclasses import replace

from basics.quantities.rounding import readable
from basics.quantities.text import Text
from basics.quantities.years import ROC_OFFSET
from inventory.compilation import Compilation, DraftCompilation
from inventory.records.summaries import Summary, summaries, with_coverage
from reports.charts import results
from reports.charts.report import per_person
from reports.document.blocks import Document
from reports.document.change import against_earlier_year
from reports.document.narrative import year_in_prose
from reports.tables.table import Column, Style, Table, restyled
from reports.tables.totals import in_tonnes
from reports.tables.years import by_year, trend_of


def _drafts_before(compilation: Compilation) -> dict[int, Summary]:
    """The earlier years that are not approved. Only a draft shows them, since it is not published."""
    if not isinstance(compilation, DraftCompilation):
        return {}
    earlier = (each for year, each in compilation.years.items() if year < compilation.year)
    found = summaries((each for each in earlier if each.year not in compilation.approved), compilation.gwp)
    return {each.year: own for each, own in with_coverage(found).items()}


def _drafts_among(years: dict[int, Summary], compilation: Compilation) -> list[int]:
    if not isinstance(compilation, DraftCompilation):
        return []
    return [year for year in years if year != compilation.year and year not in compilation.approved]


def _not_approved(years: list[int]) -> Text | None:
    sentence = Text(
        "{years}尚未核定，其數值僅列於本草稿；核定的報告只列入已核定的年度。",
        "Not approved, and so shown only in this draft: {years}. An approved report has only approved years.",
    )
    named = Text("、".join(str(year - ROC_OFFSET) for year in years) + " 年", ", ".join(map(str, years)))
    return sentence.format(years=named) if years else None


def _peak(years: dict[int, Summary], own: Summary) -> Text | None:
    """The highest year, where there are several and all can be compared."""
    if len(years) < 3 or any(
        each.partial or each.foreign_sets or not own.compares_with(each) for each in years.values()
    ):
        return None
    year = max(years, key=lambda each: years[each].total or 0)
    sentence = Text("其中以 {year}的 {tonnes}最高。", "They were highest in {year}, at {tonnes}.")
    return sentence.format(year=year_in_prose(year), tonnes=readable(years[year].total or 0))


def _compact(table: Table) -> Table:
    """In whole tonnes and with the unit in its title, so that every group fits across the page."""
    columns = [Column(each.lines[0]) for each in table.columns]
    return replace(restyled(table, Style.WHOLE), title=in_tonnes(table.title).head, columns=columns)


def trend(document: Document, compilation: Compilation) -> None:
    drafts = _drafts_before(compilation)
    years = {year: each for year, each in sorted((drafts | by_year(compilation)).items()) if each.total is not None}
    # A later year can only be the base year. It is there to be compared with, or not at all.
    years = {year: each for year, each in years.items() if year <= compilation.year or compilation.change is not None}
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
        _not_approved(_drafts_among(years, compilation)),
    )
    about = (compilation.base_year, compilation.gwp, compilation.catalogue)
    document.table(_compact(trend_of(years, *about)))
    document.figure(results.trend_of(years, *about))
    document.figure(per_person(years), height=150)
