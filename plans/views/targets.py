"""The Targets page. Targets and measures are the county's, so they stay open when a year is approved."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from basics.editing.permissions import EDIT
from basics.sheets.writing import download, file_of
from inventory.compilation.plan.county_plan import plan_of
from inventory.entering.views.pages import inventory_page
from inventory.models import Inventory
from inventory.uploads.views.uploads import received
from plans.sheets.measures import export_rows
from reports.charts.analysis import pathway
from reports.tables.targets import Progress, measures
from reports.views.results import asked_file, compiled


@inventory_page(write=EDIT)
def targets(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    if request.method == "POST":
        return received(request, {"county": inventory.county_id})
    context = compiled(request, inventory)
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
