"""The list of counties and years, and starting, setting up and deleting a year."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from basics.editing.permissions import EDIT, VERIFY, VIEW, VIEW_ALL, require
from basics.editing.refusals import refusal_as_message, refusal_in_form
from basics.quantities.numbers import whole_number
from basics.quantities.years import this_year
from factors.county_names import counties_of
from factors.models import County
from factors.views import page_and_form
from inventory.compilation import base_year_of, drift_of, listed
from inventory.compilation.years import counties_shown_to, is_listed, marked_versions, years_by_county
from inventory.entering.services.deleting import delete_year
from inventory.entering.services.entries import lock
from inventory.entering.services.years import change_settings, start_year
from inventory.entering.views.pages import inventory_page
from inventory.estimates.services import start_from_estimate
from inventory.models import Inventory, Submission, Upload
from inventory.records.estimates import due_year, estimable_years
from inventory.records.locks import lock_county
from inventory.records.summaries import summaries, with_coverage
from inventory.review.views.queue import reviewable
from inventory.years.forms import ESTIMATE, ESTIMATE_IF_ANY, STRUCTURE, SettingsForm, StartForm

YEARS_LISTED, YEARS_ACROSS = 5, 6


def _all_counties(request: HttpRequest, counties: list[County]) -> dict[str, Any]:
    """The table of all counties. It has a few years across, so that the page does not grow with the years."""
    years = list(listed(Inventory.objects.all()).order_by("-year").values_list("year", flat=True).distinct())
    until = whole_number(request.GET.get("until"), max(years, default=0))
    across = sorted([year for year in years if year <= until][:YEARS_ACROSS])
    found = with_coverage(summaries(listed(Inventory.objects.filter(year__in=across))))
    cells = {(each.county_id, each.year): (each, summary) for each, summary in found.items()}
    return {
        "across": across,
        "matrix": [(county, [cells.get((county.code, year), (None, None)) for year in across]) for county in counties],
        "earlier": max((year for year in years if across and year < across[0]), default=None),
        "later": until < max(years, default=0),
    }


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    user = request.user
    visible, editable = counties_shown_to(user), counties_of(user, EDIT)
    national = user.has_perm(VIEW_ALL)
    every = years_by_county(editable if national else visible)
    mine = {county: [each for each in reversed(years) if is_listed(each)] for county, years in every.items()}
    found = with_coverage(summaries(each for inventories in mine.values() for each in inventories[:YEARS_LISTED]))
    latest = [inventories[0] for county, inventories in mine.items() if inventories and county in editable]
    base_years = {county: base_year_of(county, inventories) for county, inventories in mine.items()}
    bases = [each for c in editable for each in mine[c] if each.year == base_years[c]]
    marked = marked_versions(found)
    context = {
        "mine": [
            {
                "county": county,
                "years": [(each, found[each], marked.get(each.pk)) for each in inventories[:YEARS_LISTED]],
                "earlier": inventories[YEARS_LISTED:],
                "unlisted": [each for each in reversed(every[county]) if not is_listed(each)],
                "base_year": base_years[county],
                "editable": county in editable,
            }
            for county, inventories in mine.items()
        ],
        "national": national and (not editable or visible != editable),
        "verifies": counties_of(user, VERIFY),
        "editable": editable,
        "unfinished": [(each, found[each]) for each in latest if not found[each].finished],
        "to_review": reviewable(user).filter(state=Submission.State.SUBMITTED).order_by("submitted"),
        "to_verify": Submission.objects.filter(inventory__county__in=counties_of(user, VERIFY))
        .select_related("inventory__county")
        .defer("content")
        .order_by("-inventory__year", "-number"),
        "returned": [each for county in editable for each in mine[county] if each.status == Inventory.Status.RETURNED],
        "drifted": [
            base
            for base in bases
            if base.status == Inventory.Status.APPROVED and (drift := drift_of(base)) and drift.due
        ],
        "latest": latest,
        "unconfirmed": Upload.objects.filter(author=user.pk, confirmed=None)
        .order_by("-pk")
        .prefetch_related("files")[:5],
    }
    return render(request, "inventory/years/home.html", context | (_all_counties(request, visible) if national else {}))


@require_safe
def county(request: HttpRequest, county: str) -> HttpResponse:
    require(request.user, VIEW, county)
    found = get_object_or_404(County, pk=county)
    years = found.inventories.order_by("-year")
    if latest := listed(years).first() or years.first():
        return redirect(latest)
    if request.user.has_perm(EDIT, found):
        return redirect(f"{reverse('start')}?county={found.code}")
    messages.info(request, _("%(county)s has no inventory yet.") % {"county": found})
    return redirect("home")


@page_and_form
def start(request: HttpRequest) -> HttpResponse:
    counties = counties_of(request.user, EDIT)
    if not counties:
        raise PermissionDenied
    chosen = next((each for each in counties if each.code == request.GET.get("county")), counties[0])
    latest = chosen.inventories.order_by("-year").first()
    estimable = estimable_years(chosen.code)
    year = due_year(chosen.code) or this_year() - 1
    if latest and latest.year >= year:
        year = min(latest.year + 1, this_year())
    initial = {"county": chosen.code, "year": year, "structure": ESTIMATE if year in estimable else ESTIMATE_IF_ANY}
    form = StartForm(request.POST or None, counties=counties, initial=initial)
    if form.is_valid():
        chosen, year, beginning = (form.cleaned_data[name] for name in ("county", "year", "structure"))
        if beginning == ESTIMATE_IF_ANY:
            beginning = ESTIMATE if year in estimable_years(chosen.code) else STRUCTURE
        with refusal_in_form(form, "year"):
            if beginning == ESTIMATE:
                return redirect(start_from_estimate(request.user, chosen, year))
            return redirect(start_year(request.user, chosen, year, structure=beginning == STRUCTURE))
    context = {"form": form, "county": chosen, "estimated_year": due_year(chosen.code)}
    return render(request, "inventory/years/start.html", context)


@inventory_page(read=EDIT, write=EDIT)
def settings(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    if request.method == "POST":
        with transaction.atomic():
            inventory = lock(inventory)
            inventory.county = lock_county(request.user, inventory)
            form = SettingsForm(request.POST, inventory=inventory)
            if form.is_valid():
                with refusal_in_form(form):
                    change_settings(request.user, inventory, **form.cleaned_data)
                    messages.success(request, _("Saved."))
                    return redirect(inventory)
    else:
        form = SettingsForm(inventory=inventory)
    return render(request, "inventory/years/settings.html", {"inventory": inventory, "form": form})


@inventory_page(read=None, write=EDIT)
def delete(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    with refusal_as_message(request):
        delete_year(request.user, inventory)
        deleted = _("%(inventory)s is deleted. The audit trail can restore it.")
        messages.success(request, deleted % {"inventory": inventory})
        return redirect("home")
    return redirect(inventory.url("settings"))
