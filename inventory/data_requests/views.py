"""The year's requests for data, the proposals for more, and one request's page."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from basics.editing.permissions import EDIT
from basics.editing.refusals import refusal_as_message
from basics.sheets.writing import download
from inventory.compilation import Compilation, compilation_of
from inventory.data_requests.forms import NewRequestForm, RequestForm
from inventory.data_requests.proposals import HOLDERS, OTHER, anyone_else, proposals_of, remainders
from inventory.data_requests.questionnaire import questionnaire_of, title_of
from inventory.data_requests.services import close_request, remove_request, requests_of, save_request
from inventory.entering.services.entries import lock_for_edit
from inventory.entering.views.pages import inventory_page, may_edit
from inventory.models import DataRequest, Inventory
from inventory.records.conflicts import Frozen
from inventory.records.recomputation import recompute_now

SITES_SHOWN = 5
"""Of the proposals. The smaller sites are folded away."""


def request_or_404(inventory: Inventory, pk: int) -> DataRequest:
    return get_object_or_404(inventory.county.data_requests, year=inventory.year, pk=pk)


def _calculated(inventory: Inventory) -> Compilation:
    recompute_now(Inventory.objects.filter(pk=inventory.pk))
    return compilation_of(inventory, with_inputs=True)


@inventory_page()
def requests(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    made = requests_of(inventory)
    draft, asked = _calculated(inventory) if inventory.editable else None, {each.holder for each in made}
    proposals = [each for each in proposals_of(draft) if each.code not in asked] if draft else []
    folded = [each for each in proposals if each.code not in HOLDERS][SITES_SHOWN:]
    earlier = inventory.county.data_requests.filter(year__lt=inventory.year).order_by("year")
    context = {
        "inventory": inventory,
        "requests": made,
        "remainders": remainders(draft, made) if draft else [],
        "proposals": [each for each in proposals if each not in folded],
        "more_proposals": folded,
        "contacts": {each.agency: each for each in earlier}.values(),
        "editable": may_edit(request, inventory),
    }
    return render(request, "inventory/data_requests/requests.html", context)


@inventory_page(read=EDIT, write=EDIT)
def add(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    if not inventory.editable:
        raise Frozen(inventory)
    code = request.GET.get("holder", OTHER)
    offered = [anyone_else()] if code == OTHER else proposals_of(_calculated(inventory))
    proposal = next((each for each in offered if each.code == code), None)
    if not proposal:
        messages.info(request, _("Those figures are no longer missing."))
        return redirect(inventory.url("requests"))
    with transaction.atomic():
        if request.POST:
            lock_for_edit(request.user, inventory)
        form = NewRequestForm(request.POST or None, DataRequest(county=inventory.county, year=inventory.year), proposal)
        if form.is_valid():
            save_request(request.user, inventory, made := form.filled())
            return redirect(inventory.url("request", made.pk))
    context = {"inventory": inventory, "form": form, "proposal": proposal}
    return render(request, "inventory/data_requests/add.html", context)


@inventory_page(write=EDIT)
@transaction.atomic
def one_request(request: HttpRequest, inventory: Inventory, pk: int) -> HttpResponse:
    if request.method == "POST":
        lock_for_edit(request.user, inventory)
    found = request_or_404(inventory, pk)
    form = RequestForm(request.POST or None, found)
    if "remove" in request.POST:
        with refusal_as_message(request):
            remove_request(request.user, inventory, found)
    elif "close" in request.POST:
        close_request(request.user, inventory, found, closed=request.POST["close"] == "yes")
    elif form.is_valid():
        save_request(request.user, inventory, form.filled())
        messages.success(request, _("Saved."))
    else:
        context = {"inventory": inventory, "asking": found, "form": form, "editable": may_edit(request, inventory)}
        return render(request, "inventory/data_requests/request.html", context)
    return redirect(inventory.url("requests"))


@inventory_page()
def questionnaire(request: HttpRequest, inventory: Inventory, pk: int) -> HttpResponse:
    found = request_or_404(inventory, pk)
    name = f"{title_of(found)}（{found.agency}）.xlsx"
    return download(questionnaire_of(found, inventory), name, f"{inventory} request {pk}.xlsx")
