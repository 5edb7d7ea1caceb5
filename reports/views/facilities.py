"""Which factories: a county's registered sites, beside its inventory or beside its estimate."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from basics.quantities.years import year_label
from factors.library.store import current_library
from inventory.entering.views.pages import inventory_page
from inventory.models import Inventory
from reports.tables import caption
from reports.tables.facilities import Facilities, plants_of
from reports.views.estimate import estimate_or_404
from reports.views.results import asked_table_file, compiled, tabs_context


def _context(facilities: Facilities) -> dict[str, Any]:
    carried = facilities.register_year != facilities.year
    notice = _("The library has no register of %(year)s. Its figures here are those of %(other)s.")
    years = {"year": year_label(facilities.year), "other": year_label(facilities.register_year)}
    return {"tables": facilities.tables(), "carried": [notice % years] if carried else []}


@inventory_page(verifier=True)
def of_inventory(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    context = compiled(request, inventory, with_inputs=True)
    compilation = context["compilation"]
    plants = compilation.of_other_years(plants_of) | {
        inventory.year: plants_of(compilation.figures, compilation.inputs)
    }
    context |= _context(Facilities(current_library(), inventory.county_id, inventory.year, plants, compilation.figures))
    notes = [*context["carried"], *context["cautions"]]
    if file := asked_table_file(request, context["tables"], str(inventory), caption(compilation), notes):
        return file
    return render(
        request, "reports/results.html", context | tabs_context("facilities") | {"tab_label": _("Facilities")}
    )


@require_safe
def of_estimate(request: HttpRequest, county: str, year: int) -> HttpResponse:
    """It has only what the ministry publishes, so any signed-in user may read it."""
    found, estimate = estimate_or_404(request, county, year)
    context = _context(Facilities(current_library(), county, year, {}))
    if file := asked_table_file(
        request, context["tables"], str(estimate.label), str(estimate.label), context["carried"]
    ):
        return file
    context |= {"county": found, "year": year, "estimate": estimate}
    return render(request, "inventory/estimates/facilities.html", context)
