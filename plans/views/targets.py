"""The Targets page. Targets and measures are the county's, so they stay open when a year is approved."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from basics.editing.permissions import EDIT
from basics.quantities.text import Refusal
from basics.sheets.cells import FileRefusal
from basics.sheets.reading import check_size
from basics.sheets.writing import download, file_of
from inventory.compilation.plan.county_plan import plan_of
from inventory.compilation.plan.stored_scenarios import scenarios_moved, sizes_in_scenarios
from inventory.entering.views.pages import inventory_page
from inventory.models import Inventory
from plans.services.measures import save_items
from plans.sheets.measures import export_rows, read_measures
from plans.views.measures import start_if_any
from reports.charts.analysis import pathway
from reports.tables.targets import Progress, measures
from reports.views.results import asked_file, compiled


def _import(request: HttpRequest, inventory: Inventory) -> None:
    file = request.FILES.get("file")
    check_size(file.size or 0 if file else 0)
    assert file
    start = start_if_any(inventory.county)
    read = read_measures(inventory.county, file.read(), start.start if start else None)
    sizes = sizes_in_scenarios(inventory.county)
    about = {"read": len(read), "changed": save_items(request.user, inventory, read)}
    messages.success(request, _("Measures read: %(read)s. Added or changed: %(changed)s.") % about)
    if moved := scenarios_moved(inventory.county, sizes):
        messages.warning(request, str(moved))


@inventory_page(write=EDIT)
def targets(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    context = compiled(request, inventory)
    if request.method == "POST":
        try:
            _import(request, inventory)
            return redirect(inventory.url("targets"))
        except Refusal as refusal:
            context["refusal"] = refusal if isinstance(refusal, FileRefusal) else FileRefusal(refusal.message)
    compilation, edits = context["compilation"], request.user.has_perm(EDIT, inventory.county)
    today = None if context["shown"] else plan_of(inventory.county, lambda: compilation.inputs, compilation.gwp)
    progress = Progress(compilation, today)
    edits = edits and not context["shown"]
    register = measures(progress.plan, lambda pk: inventory.url("plan-item", "measure", id=pk) if edits else "")
    tables = {"targets": progress.targets(), "national": progress.national(), "measures": register}
    context |= tables | {"drawn": pathway(progress), "edits": edits, "plan": progress.plan}
    return asked_file(request, compilation, list(tables.values())) or render(request, "plans/targets.html", context)


@inventory_page()
def measures_file(request: HttpRequest, inventory: Inventory, kind: str) -> HttpResponse:
    county = inventory.county
    content = file_of(kind, _("Measures"), export_rows(county))
    return download(content, f"{county} {_('Measures')}.{kind}", f"{county} Measures.{kind}")
