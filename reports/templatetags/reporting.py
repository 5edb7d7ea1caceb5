"""Tables and charts on a page."""

from collections.abc import Callable
from functools import cache, lru_cache
from html import escape
from importlib.metadata import version
from typing import Any

from django import template
from django.template.context import Context
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.safestring import SafeString

from inventory.engine.selection import Selection
from inventory.models.inventories import inventory_path
from reports.charts import Chart, axis_unit
from reports.tables.table import TABLE_KINDS, Cell, Column, Row, Table
from reports.views.results import TABS
from reports.writers.plotly_figure import figure_of

register = template.Library()


@lru_cache(maxsize=4096)
def _query(selection: Selection | None, **more: str | int | None) -> str:
    query = (selection.to_query() if selection else {}) | {name: value for name, value in more.items() if value}
    return f"?{urlencode(query)}" if query else ""


def _explainer(context: Context) -> Callable[[Selection | None, int | None, str], str]:
    inventory, compilation = context["inventory"], context["compilation"]
    restated, shown = context.get("gwp"), context.get("shown")

    def url(selection: Selection | None, year: int | None, method: str) -> str:
        other_year = year not in (None, inventory.year)
        return inventory_path("explain", inventory.county_id, year or inventory.year) + _query(
            selection,
            method=method,
            gwp=compilation.gwp if restated or other_year else "",
            submission=compilation.versions_shown.get(year) if other_year else shown,
        )

    return url


@register.simple_tag(takes_context=True)
def explain_url(context: Context, selection: Selection | None = None, year: int | None = None, method: str = "") -> str:
    return _explainer(context)(selection, year, method)


@register.simple_tag(takes_context=True)
def row_cells(context: Context, table: Table, row: Row) -> SafeString:
    """Renders a row's cells. It is in Python, because a sector's table can have thousands of them."""
    explain = _explainer(context) if not context.get("public") and any(cell.selection for cell in row.cells) else None

    def shown(cell: Cell, column: Column) -> str:
        url = explain(cell.selection, cell.year, cell.method) if explain and cell.selection else cell.url
        text = f'<a href="{escape(url)}">{escape(cell.text)}</a>' if url else escape(cell.text)
        return f'<td class="number">{text}</td>' if column.numeric else f"<td>{text}</td>"

    return SafeString("".join(shown(cell, column) for cell, column in zip(row.cells, table.columns, strict=True)))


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
    """The links to a table's files. With `download_here` set, the page itself gives the file."""
    if context.get("download_here"):
        asked = context["request"].GET.dict() | {"download": table.slug}
        return [(kind, "?" + urlencode(asked | {"kind": kind})) for kind in TABLE_KINDS]
    query = {name: value for name, value in (("gwp", context["gwp"]), ("submission", context["shown"])) if value}
    return [(kind, context["inventory"].url("table-file", table.slug, kind, **query)) for kind in TABLE_KINDS]
