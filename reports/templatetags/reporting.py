"""Tables and charts on a page."""

from functools import cache
from importlib.metadata import version
from typing import Any

from django import template
from django.template.context import Context
from django.urls import reverse
from django.utils.http import urlencode

from inventory.core.engine.selection import Selection
from inventory.models.inventories import inventory_path
from reports.charts.results import Chart, axis_unit
from reports.tables import TABLES
from reports.tables.table import TABLE_KINDS, Cell, Row, Table
from reports.views.results import TABS
from reports.writers.plotly_figure import figure_of

register = template.Library()


@register.simple_tag(takes_context=True)
def explain_url(context: Context, selection: Selection | None = None, year: int | None = None, method: str = "") -> str:
    """The address that explains a selection, in a year and under a method."""
    inventory, compilation = context["inventory"], context["compilation"]
    other_year = year not in (None, inventory.year)
    more = {
        "method": method,
        "gwp": compilation.gwp if context.get("gwp") or other_year else "",
        "submission": compilation.versions_shown.get(year) if other_year else context.get("shown"),
    }
    query = (selection.to_query() if selection else {}) | {name: value for name, value in more.items() if value}
    path = inventory_path("explain", inventory.county_id, year or inventory.year)
    return f"{path}?{urlencode(query)}" if query else path


@register.simple_tag(takes_context=True)
def row_cells(context: Context, table: Table, row: Row) -> list[tuple[str, str, bool]]:
    """Each cell's text, the address that it leads to, and whether it is a number."""

    def url(cell: Cell) -> str:
        explained = cell.selection and not context.get("public")
        return explain_url(context, cell.selection, cell.year, cell.method) if explained else cell.url

    return [(cell.on_a_page, url(cell), column.numeric) for cell, column in zip(row.cells, table.columns, strict=True)]


@register.inclusion_tag("reports/_chart.html", takes_context=True)
def chart(context: Context, chart: Chart, here: bool = False) -> dict[str, Any]:
    """Renders a chart. `here` says that its table is on the same page."""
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
    """The links to a table's files. With `download_here` set, or for a table not in `TABLES`, the page gives the file."""
    if context.get("download_here") or table.slug not in TABLES:
        asked = context["request"].GET.dict() | {"download": table.slug}
        return [(kind, "?" + urlencode(asked | {"kind": kind})) for kind in TABLE_KINDS]
    query = {name: value for name, value in (("gwp", context["gwp"]), ("submission", context["shown"])) if value}
    return [(kind, context["inventory"].url("table-file", table.slug, kind, **query)) for kind in TABLE_KINDS]
