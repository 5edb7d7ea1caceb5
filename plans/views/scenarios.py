"""Adding, naming, choosing and removing a scenario."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from basics.editing.permissions import EDIT
from basics.editing.refusals import refusal_in_form
from basics.quantities.numbers import whole_number
from inventory.compilation.plan.stored_scenarios import lineup_of, scenario_label, scenarios_of
from inventory.entering.views.pages import inventory_page
from inventory.models import Inventory
from plans.forms.scenarios import NewScenarioForm, ScenarioNameForm
from plans.services.scenarios import add_scenario, leaving, make_plan, remove_scenario, rename_scenario
from plans.views.pathway import chosen_scenario, pathway_url


@inventory_page(read=EDIT, write=EDIT)
def add(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    every = scenarios_of(inventory.county)
    form = NewScenarioForm(request.POST or None, every, chosen_scenario(request, every))
    if form.is_valid():
        like = form.cleaned_data["like"]
        with refusal_in_form(form, "name"):
            added = add_scenario(request.user, inventory, form.cleaned_data["name"], like and lineup_of(like))
            messages.success(request, _("Saved."))
            return redirect(pathway_url(inventory, added))
    return render(request, "plans/scenario_add.html", {"inventory": inventory, "form": form})


@inventory_page(read=EDIT, write=EDIT)
def change(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    scenario = chosen_scenario(request, scenarios_of(inventory.county))
    form = ScenarioNameForm(request.POST or None, scenario)
    context = {"inventory": inventory, "form": form, "scenario": scenario, "version": scenario.version}
    removing, choosing = request.POST.get("remove"), request.POST.get("choose")
    if form.is_valid() or removing:
        if removing or choosing:  # a merged form stands on the version read just now
            scenario.version = whole_number(request.POST.get("version"), 0)
        with refusal_in_form(form):
            if removing:
                remove_scenario(request.user, inventory, scenario)
                messages.success(request, _("The scenario is removed."))
                return redirect(inventory.url("pathway"))
            saved = rename_scenario(request.user, inventory, scenario, form.cleaned_data["name"])
            if choosing:
                saved = make_plan(request.user, inventory, saved, list(map(whole_number, request.POST.getlist("drop"))))
            messages.success(request, _("Saved."))
            return redirect(pathway_url(inventory, saved))
    return render(
        request, "plans/scenario.html", context | {"name": scenario_label(scenario), "leaving": leaving(scenario)}
    )
