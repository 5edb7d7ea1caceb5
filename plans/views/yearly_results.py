"""Measures' yearly figures: one year of all measures with its sheet, and all years of one measure."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from basics.editing.permissions import EDIT
from basics.editing.refusals import refusal_as_message
from basics.quantities.text import Refusal, tidy
from basics.quantities.years import FIRST_REPORTING_YEAR, LAST_YEAR, parse_year, year_label
from basics.sheets.writing import download
from inventory.entering.views.pages import inventory_page
from inventory.entering.views.unsaved import refuse
from inventory.models import Inventory, MeasureYear
from inventory.records.locks import lock_county
from inventory.records.plan_fields import YEAR_FIELDS
from inventory.uploads.views.uploads import received
from plans.likely_slips import doubts_of_year
from plans.services.yearly_results import (
    YearsForm,
    date_achieved,
    rows_of_measure,
    rows_posted,
    rows_to_report,
    save_years,
)
from plans.sheets.yearly_results import results_file
from plans.views.measures import asked_measure

ROWS_A_PAGE = 200


def asked_year(request: HttpRequest, usual: int) -> int:
    try:
        return parse_year(request.GET["year"]) if request.GET.get("year") else usual
    except Refusal:
        raise Http404 from None


def years_around(year: int, step: int = 1) -> list[int]:
    near = range(year - 2 * step, year + 2 * step + 1, step)
    return [each for each in near if FIRST_REPORTING_YEAR <= each <= LAST_YEAR]


def _saved_or_form(request: HttpRequest, inventory: Inventory) -> YearsForm | None:
    """Saves the posted cells. Returns their form if something in it is wrong or held back."""
    with transaction.atomic():
        county = lock_county(request.user, inventory)
        try:
            form = YearsForm(request.POST, rows_posted(county, request.POST))
        except Refusal as refusal:
            refuse(request, refusal)
            return None
        if not form.is_valid():
            return form
        save_years(request.user, inventory, form.filled())
    messages.success(request, _("Saved."))
    for row in form.rows:
        for doubt in doubts_of_year(row):
            messages.warning(request, str(doubt))
    return None


def _of_agency(request: HttpRequest, rows: list[MeasureYear]) -> list[MeasureYear]:
    agency = request.GET.get("agency")
    return [row for row in rows if row.measure.agency == agency] if agency else rows


@inventory_page(write=EDIT)
def results(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    year, form = asked_year(request, timezone.localdate().year - 1), None
    context: dict[str, Any] = {"inventory": inventory, "year": year, "years": years_around(year)}
    if "file" in request.FILES:
        return received(request, {"county": inventory.county_id}, {"year": str(year)})
    if request.method == "POST" and not (form := _saved_or_form(request, inventory)):
        return redirect(request.get_full_path())
    rows = rows_to_report(inventory.county, year)
    page = Paginator(_of_agency(request, rows), ROWS_A_PAGE).get_page(request.GET.get("page"))
    context |= {
        "form": form or YearsForm(None, list(page)),
        "page": page,
        "heads": YEAR_FIELDS.values(),
        "agencies": sorted({row.measure.agency for row in rows} - {""}),
        "reported": sum(row.reported for row in rows),
        "count": len(rows),
        "undated": inventory.county.measures.exclude(achieved=None),
        "edits": request.user.has_perm(EDIT, inventory.county),
    }
    return render(request, "plans/results.html", context)


@inventory_page()
def results_sheet(request: HttpRequest, inventory: Inventory, kind: str) -> HttpResponse:
    year, county = asked_year(request, timezone.localdate().year - 1), inventory.county
    content = results_file(kind, _of_agency(request, rows_to_report(county, year)))
    parts = (county, year_label(year), _("Yearly results"), request.GET.get("agency"))
    name = " ".join(map(str, filter(None, parts)))
    return download(content, f"{tidy(name[:200], 200)}.{kind}", f"{county.label.en} {year} results.{kind}")


@inventory_page(read=EDIT, write=EDIT)
def measure_years(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    measure, form = asked_measure(request, inventory), None
    if not measure.pk:
        return redirect(inventory.url("targets"))
    if "achieved_in" in request.POST:
        with refusal_as_message(request):
            date_achieved(request.user, inventory, measure, parse_year(request.POST["achieved_in"]))
            messages.success(request, _("Saved."))
        return redirect(inventory.url("targets"))
    if request.method == "POST" and not (form := _saved_or_form(request, inventory)):
        return redirect(request.get_full_path())
    form = form or YearsForm(None, rows_of_measure(measure))
    context = {"inventory": inventory, "measure": measure, "form": form, "heads": YEAR_FIELDS.values(), "edits": True}
    return render(request, "plans/measure_years.html", context)
