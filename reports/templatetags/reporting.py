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
from django.utils.translation import gettext as _

from factors.templatetags.figures import line_tonnes, percent
from factors.text import Text
from inventory.engine.lines import Line
from inventory.engine.selection import Selection
from inventory.models.inventories import inventory_path, query_string
from reports.charts import Chart, axis_unit
from reports.tables.table import TABLE_KINDS, Cell, Row, Style, Table
from reports.views.results import TABS
from reports.writers.plotly_figure import figure_of

register = template.Library()

Explainer = Callable[[Selection | None, int | None, str], str]
"""Gives the address that explains a selection, in a year and under a method."""


@lru_cache(maxsize=4096)
def _query(selection: Selection | None, **more: str | int | None) -> str:
    query = (selection.to_query() if selection else {}) | {name: value for name, value in more.items() if value}
    return f"?{query_string(query)}" if query else ""


def _explainer(context: Context) -> Explainer:
    inventory, compilation = context["inventory"], context["compilation"]
    restated, shown = context.get("gwp"), context.get("shown")
    own_path = inventory_path("explain", inventory.county_id, inventory.year)

    def url(selection: Selection | None, year: int | None, method: str) -> str:
        other_year = year not in (None, inventory.year)
        path = inventory_path("explain", inventory.county_id, year or inventory.year) if other_year else own_path
        return path + _query(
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
    return SafeString(_cells(table, row, _explainer_for(context, [row])))


@register.simple_tag(takes_context=True)
def table_rows(context: Context, table: Table) -> SafeString:
    """Renders a table's rows. It is in Python, because a sector's table can have thousands of cells."""
    explain = _explainer_for(context, table.rows)

    def shown(row: Row) -> str:
        head = f'<th scope="row" class="depth-{row.depth}">{_linked(str(row.label), row.url)}</th>'
        return f'<tr class="{escape(row.weight)}">{head}{_cells(table, row, explain)}</tr>'

    return SafeString("\n".join(map(shown, table.rows)))


def _explainer_for(context: Context, rows: list[Row]) -> Explainer | None:
    explained = not context.get("public") and any(cell.selection for row in rows for cell in row.cells)
    return _explainer(context) if explained else None


def _linked(text: str, url: str) -> str:
    return f'<a href="{escape(url)}">{escape(text)}</a>' if url else escape(text)


@lru_cache(maxsize=256, typed=True)
def _unlinked(value: float | str | None, style: str) -> str:
    """A cell that leads nowhere. A long table repeats the same few, such as blanks and tiers."""
    return escape(Cell(value, Style[style]).text)


def _cells(table: Table, row: Row, explain: Explainer | None) -> str:
    cells = []
    for cell, column in zip(row.cells, table.columns, strict=True):
        url = explain(cell.selection, cell.year, cell.method) if explain and cell.selection else cell.url
        text = _linked(cell.text, url) if url else _unlinked(cell.value, cell.style._name_)
        cells.append(f'<td class="number">{text}</td>' if column.numeric else f"<td>{text}</td>")
    return "".join(cells)


@register.simple_tag(takes_context=True)
def summed_lines(context: Context, lines: list[tuple[Line, float | None, float | None, Text, Selection]]) -> SafeString:
    """Renders the lines that add up to a figure, each with its tonnes, share, place and explanation."""
    explain, rows = _explainer(context), []
    incomplete = f'<span class="tag warning">{escape(_("Incomplete"))}</span>'
    for line, co2e, part, place, narrowed in lines:
        link = f'<a class="underlined" href="{escape(explain(narrowed, None, ""))}">{escape(str(line.key.label))}</a>'
        tonnes = escape(line.notation) or (incomplete if co2e is None else line_tonnes(co2e))
        numbers = f'<td class="number">{tonnes}</td><td class="number">{percent(part)}</td>'
        rows.append(f'<tr><th scope="row">{link}</th><td>{escape(str(place))}</td>{numbers}</tr>')
    return SafeString("\n".join(rows))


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
