"""The Targets page. Targets and measures are the county's, so they stay open when a year is approved."""

from dataclasses import replace

from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from basics.editing.permissions import EDIT
from basics.sheets.writing import download, file_of
from inventory.compilation.plan.county_plan import plan_of
from inventory.compilation.plan.stored_scenarios import find_scenario, lineup_of
from inventory.core.analysis.targets import verdict_of
from inventory.entering.views.pages import inventory_page
from inventory.models import Inventory, MeasureYear
from inventory.uploads.views.uploads import received
from plans.pathway import Pathway
from plans.sheets.measures import export_rows
from plans.start_year import start_if_any
from plans.tables import gap_table
from reports.charts.analysis import pathway
from reports.tables.targets import Progress, measures, target_notes
from reports.views.results import asked_file, compiled


@inventory_page(write=EDIT)
def targets(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    if request.method == "POST":
        return received(request, {"county": inventory.county_id})
    context = compiled(request, inventory)
    compilation, edits = context["compilation"], request.user.has_perm(EDIT, inventory.county)
    plan, county = compilation.plan if context["shown"] else None, inventory.county
    start = None if plan else start_if_any(county)
    if not plan:  # today's, projected from the year that the Pathway page starts from
        source = start.compilation if start else compilation
        reported = MeasureYear.objects.filter(measure__county=county).exclude(achieved=None).aggregate(last=Max("year"))
        plan = plan_of(county, reported["last"] or source.year, lambda: source.inputs, source.gwp)
    progress = Progress(compilation, plan.reductions)
    if start:
        projected = Pathway(start, lineup_of(find_scenario(county)))
        bridges = projected.bridges
        bridge = replace(
            gap_table(projected, lambda figure, year: inventory.url("pathway-figure", figure=figure, of=year)),
            slug="targets",
        )
        bridge.notes += [
            *target_notes(plan.targets, start.base_year),
            *(str(each) for each in projected.cautions if each != projected.no_base),
        ]
    else:
        bridges, bridge = progress.bridges(), progress.targets()
    edits = edits and not context["shown"]
    register = measures(plan, lambda pk: inventory.url("plan-item", "measure", id=pk) if edits else "")
    tables = {"targets": bridge, "national": progress.national(), "measures": register}
    context |= tables | {"drawn": pathway(progress), "edits": edits, "plan": plan, "verdict": verdict_of(bridges)}
    context["undated"] = () if context["shown"] else county.measures.exclude(achieved=None)
    return asked_file(request, compilation, list(tables.values())) or render(request, "plans/targets.html", context)


@inventory_page()
def measures_file(request: HttpRequest, inventory: Inventory, kind: str) -> HttpResponse:
    county = inventory.county
    content = file_of(kind, _("Measures"), export_rows(county))
    return download(content, f"{county} {_('Measures')}.{kind}", f"{county} Measures.{kind}")
