"""The Waste page."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from basics.editing.permissions import EDIT
from basics.quantities.numbers import whole_number
from inventory.compilation import Compilation
from inventory.compilation.comparison import Moved
from inventory.core.engine.decay import decay_method
from inventory.core.engine.edits import Edit, apply_edit
from inventory.core.engine.lines import Line
from inventory.core.engine.selection import TOTAL, Selection
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.groups import BIOGENIC, POWER
from inventory.entering.services.entries import save_entries
from inventory.entering.views.entry import key_of
from inventory.entering.views.pages import inventory_page, may_edit
from inventory.models import Inventory
from inventory.records.conflicts import Conflict
from inventory.records.entries import read_entries
from inventory.records.recomputation import figures_of
from reports.views.results import asked_file, compiled
from reports.waste import landfills, plants, sector
from reports.waste.options import LANDFILL, RECYCLING, Options
from reports.waste.options_form import fields_of, options_table

Blocks = dict[str, Any]


def _chosen(request: HttpRequest, lines: list[Line]) -> Line | None:
    wanted = (request.GET.get("source"), request.GET.get("name", ""))
    richest = max(lines, key=lambda line: len(line.results), default=None)
    return next((line for line in lines if (line.key.source, line.key.name) == wanted), richest)


def _plants(request: HttpRequest, compilation: Compilation) -> Blocks:
    lines = plants.plants_of(compilation)
    if not (line := _chosen(request, lines)):
        return {}
    chart, years = plants.years_table(compilation, line.key)
    context: Blocks = {
        "plants": lines,
        "plant": line,
        "charts": [chart] if chart else [],
        "tables": list(
            filter(None, (plants.methods_table(compilation, line), plants.parts_table(compilation, line), years))
        ),
        "others": [line.key.methods[code] for code in line.key.methods if code in line.results and code != line.method],
    }
    if (measured := plants.measured_factor(compilation, line)) is not None:
        about = {
            "publication": _("Chamber measurement: %(plant)s") % {"plant": line.key.label},
            "note": compilation.inputs.entries[line.key].reference,
        }
        query = {"key": "compost.wet", "county": compilation.inventory.county_id, "value": f"{measured:.6g}", **about}
        context |= {"measured": measured, "save_url": f"{reverse('factor-add')}?{urlencode(query)}"}
    return context


def _landfills(request: HttpRequest, compilation: Compilation) -> Blocks:
    lines = [line for line in plants.plants_of(compilation) if line.key.source == LANDFILL and decay_method(line)]
    if not (line := _chosen(request, lines)) or not (method := decay_method(line)):
        return {}
    charts, table = landfills.decay_blocks(compilation.inputs.entries[line.key], method, compilation.inputs)
    return {"plants": lines, "plant": line, "charts": charts, "tables": [table]}


def _sector(request: HttpRequest, compilation: Compilation) -> Blocks:
    chart, trend = sector.trend(compilation)
    tables = (sector.categories(compilation), sector.boundary(compilation), trend)
    return {"charts": [chart] if chart else [], "tables": [table for table in tables if table.rows]}


def _options(request: HttpRequest, compilation: Compilation) -> Blocks:
    materials = {item.code: item.label for item in SOURCES[RECYCLING].items}
    material = request.GET.get("material", "")
    options = Options(compilation, material if material in materials else "paper")
    rows = [fields_of(route, request.GET) for route in options.routes]
    wrong = any(field and field.error for row in rows for field in row.values())
    return {
        "options": list(zip(options.routes, rows, strict=True)),
        "materials": materials,
        "tables": [] if wrong else [options_table(options, rows)],
    }


TABS: dict[str, tuple[Any, Callable[[HttpRequest, Compilation], Blocks]]] = {
    "methods": (gettext_lazy("Methods side by side"), _plants),
    "landfills": (gettext_lazy("Landfill decay"), _landfills),
    "sector": (gettext_lazy("Categories and trend"), _sector),
    "options": (gettext_lazy("Treatment options"), _options),
    "recycling": (
        gettext_lazy("Recycling benefit"),
        lambda request, compilation: {"tables": [sector.recycling(compilation)]},
    ),
}


@inventory_page(verifier=True)
def waste(request: HttpRequest, inventory: Inventory, tab: str) -> HttpResponse:
    if tab not in TABS:
        raise Http404
    context = compiled(request, inventory, with_inputs=True)
    compilation = context["compilation"]
    blocks = TABS[tab][1](request, compilation)
    if file := asked_file(request, compilation, blocks.get("tables", [])):
        return file
    tabs = {slug: label for slug, (label, _blocks) in TABS.items()}
    context |= blocks | {"tab": tab, "tabs": tabs, "editable": may_edit(request, inventory)}
    return render(request, "reports/waste.html", context)


@inventory_page(read=EDIT, write=EDIT)
def switch(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    """Shows what counting another method would do, and then does it."""
    key, stored = key_of(request), read_entries(inventory)
    method = key.methods.get(request.GET.get("method", ""))
    if key not in stored or not method:
        raise Http404
    edit = Edit(key, method=method.code)
    back = inventory.url("waste", "methods", source=key.source, name=key.name)
    if request.method == "POST":
        if not save_entries(request.user, inventory, [edit], {key: whole_number(request.POST.get("version"))}).held:
            messages.success(request, _("Saved."))
            return redirect(back)
        messages.error(request, str(Conflict()))
    sides = (stored, stored | {key: apply_edit(stored[key], edit)})
    before, after = (figures_of(inventory.county_id, inventory.year, inventory.gwp, entries) for entries in sides)
    parts = (Selection.of(before.lines[key]), Selection("waste"), TOTAL, Selection(POWER), Selection(BIOGENIC))
    context = {
        "inventory": inventory,
        "key": key,
        "method": method,
        "current": stored[key].counted,
        "version": stored.versions[key],
        "effects": [Moved(part.label, before.sum(part), after.sum(part)) for part in parts],
        "back": back,
    }
    return render(request, "reports/switch.html", context)
