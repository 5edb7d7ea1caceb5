"""Adding and changing a target or a measure."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from basics.editing.permissions import EDIT
from basics.editing.refusals import refusal_in_form
from basics.quantities.numbers import whole_number
from inventory.compilation import base_year_of
from inventory.compilation.plan.stored_scenarios import scenarios_moved, sizes_in_scenarios
from inventory.compilation.years import listed_years
from inventory.entering.views.pages import inventory_page
from inventory.models import Inventory, Measure, Target
from plans.forms.measure_page import MeasurePageForm
from plans.forms.measures import ItemForm, MeasureForm, TargetForm
from plans.likely_slips import doubts_of_target
from plans.measure_preview import Effect, effect_of
from plans.services.measures import save_items
from plans.start_year import CountyStart, start_if_any


def asked_measure(request: HttpRequest, inventory: Inventory) -> Measure:
    """The county's measure that the address names, or a new one."""
    pk = whole_number(request.GET.get("id"), 0)
    return get_object_or_404(Measure, pk=pk, county=inventory.county_id) if pk else Measure()


def _stored(request: HttpRequest, inventory: Inventory, form: ItemForm) -> bool:
    """Saves the form's item. If that is refused, the form says why."""
    if form.is_valid():
        with refusal_in_form(form):
            save_items(request.user, inventory, [form.filled()])
            messages.success(request, _("Saved."))
            return True
    return False


def _target(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    pk = whole_number(request.GET.get("id"), 0)
    target = get_object_or_404(Target, pk=pk, county=inventory.county_id) if pk else Target()
    context = {"inventory": inventory, "stored": pk}
    form = TargetForm(request.POST or None, target)
    if _stored(request, inventory, form):
        for doubt in doubts_of_target(target, base_year_of(inventory.county, listed_years(inventory.county))):
            messages.warning(request, str(doubt))
        return redirect(inventory.url("targets"))
    return render(request, "plans/plan_item.html", context | {"form": form})


def _effect(measure: Measure, typed: dict[str, Any], start: CountyStart | None) -> Effect:
    """Of the stored measure with whatever is typed in its place."""
    data = {name: typed.get(name, stored) for name, stored in MeasureForm(None, measure).initial.items()}
    return effect_of(MeasureForm(data, measure, start.start if start else None), start)


def _measure(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    measure, start = asked_measure(request, inventory), start_if_any(inventory.county)
    context = {"inventory": inventory, "stored": measure.pk, "start": start}
    effect = _effect(measure, request.POST.dict(), start)
    form = MeasurePageForm(request.POST or None, measure, start)
    sizes = sizes_in_scenarios(inventory.county) if request.POST else {}
    if _stored(request, inventory, form):
        for problem in effect.problems:
            messages.warning(request, problem)
        if moved := scenarios_moved(inventory.county, sizes):
            messages.warning(request, str(moved))
        if request.POST.get("then") == "years":
            return redirect(inventory.url("measure-years", id=measure.pk))
        return redirect(inventory.url("targets"))
    return render(request, "plans/measure.html", context | {"form": form, "effect": effect})


@inventory_page(read=EDIT, write=EDIT)
def item(request: HttpRequest, inventory: Inventory, what: str) -> HttpResponse:
    if what not in ("target", "measure"):
        raise Http404
    return _target(request, inventory) if what == "target" else _measure(request, inventory)


@inventory_page(read=EDIT)
def effect(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    """The panel beside the form, for what the address says is typed. It stores nothing."""
    start = start_if_any(inventory.county)
    found = _effect(asked_measure(request, inventory), request.GET.dict(), start)
    return render(request, "plans/_measure_effect.html", {"effect": found, "start": start, "typing": True})
