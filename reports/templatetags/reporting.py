"""Tables and charts on a page."""

from functools import cache
from importlib.metadata import version
from typing import Any

from django import template
from django.template.context import Context
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.http import urlencode
from django.utils.safestring import SafeString

from inventory.engine.selection import Selection
from reports.charts import Chart, axis_unit
from reports.tables.table import TABLE_KINDS, Cell, Row, Table
from reports.views.results import TABS
from reports.writers.plotly_figure import figure_of

register = template.Library()


@register.simple_tag(takes_context=True)
def explain_url(context: Context, selection: Selection | None = None, year: int | None = None, method: str = "") -> str:
    inventory = context["inventory"]
    query = (selection.to_query() if selection else {}) | ({"method": method} if method else {})
    other_year = year not in (None, inventory.year)
    if context.get("gwp") or other_year:
        query["gwp"] = context["compilation"].gwp
    frozen = context["compilation"].frozen
    # A frozen comparison is with the base year as it stood then.
    stood = frozen["base"]["submission"] if frozen and other_year and year == frozen["base"]["year"] else None
    if number := stood if other_year else context.get("shown"):
        query["submission"] = number
    path = reverse("explain", args=[inventory.county_id, year or inventory.year])
    return f"{path}?{urlencode(query)}" if query else path


@register.simple_tag(takes_context=True)
def row_cells(context: Context, table: Table, row: Row) -> SafeString:
    """In Python, because a sector's table can have thousands of cells."""

    def shown(cell: Cell) -> str:
        linked = cell.selection and not context.get("public")
        url = explain_url(context, cell.selection, cell.year, cell.method) if linked else cell.url
        return format_html('<a href="{}">{}</a>', url, cell.text) if url else cell.text

    cells = (
        ("number" if column.numeric else "", shown(cell)) for cell, column in zip(row.cells, table.columns, strict=True)
    )
    return format_html_join("", '<td class="{}">{}</td>', cells)


@register.inclusion_tag("reports/_chart.html", takes_context=True)
def chart(context: Context, chart: Chart, here: bool = False) -> dict[str, Any]:
    """`here` says that its table is on the same page."""
    page = ""
    if not here:
        tab = next(slug for slug, (_label, tables) in TABS.items() if chart.table in tables)
        query = {name: value for name, value in (("gwp", context["gwp"]), ("submission", context["shown"])) if value}
        page = context["inventory"].url("results", tab, **query)
    return {
        "chart": chart,
        "unit": axis_unit(chart)[1],
        "figure": figure_of(chart),
        "table_url": f"{page}#{chart.table}",
    }


@register.simple_tag
@cache
def plotly_url() -> str:
    return reverse("plotly", args=[version("plotly")])


@register.simple_tag(takes_context=True)
def table_downloads(context: Context, table: Table) -> list[tuple[str, str]]:
    """With `download_here` set, the page itself gives the file."""
    if context.get("download_here"):
        asked = context["request"].GET.dict() | {"download": table.slug}
        return [(kind, "?" + urlencode(asked | {"kind": kind})) for kind in TABLE_KINDS]
    query = {name: value for name, value in (("gwp", context["gwp"]), ("submission", context["shown"])) if value}
    return [(kind, context["inventory"].url("table-file", table.slug, kind, **query)) for kind in TABLE_KINDS]
