"""What every page of one inventory does first: find it, and check who is asking."""

from collections.abc import Callable
from datetime import MAXYEAR
from functools import wraps
from typing import Any

from django.http import Http404, HttpRequest, HttpResponseNotAllowed
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect

from basics.editing.permissions import EDIT, VERIFY, VIEW, Actor, require
from basics.quantities.counties import COUNTIES
from basics.quantities.gwp import SETS
from basics.quantities.numbers import whole_number
from inventory.entering.views.unsaved import refuse
from inventory.models import Inventory, Submission
from inventory.records.conflicts import Frozen

View = Callable[..., HttpResponseBase]


def _inventory_or_404(code: str, year: int) -> Inventory:
    if code not in COUNTIES or year > MAXYEAR:
        raise Http404
    return get_object_or_404(Inventory.objects.select_related("county"), county=code, year=year)


def inventory_page(
    read: str | None = VIEW, write: str | None = None, *, verifier: bool = False
) -> Callable[[View], View]:
    """Makes a view into a page of an inventory, with the permissions that GET and POST need.

    None refuses that method. With `verifier`, the county's verifier may read it too, where its address names a submission.
    """
    needs = {"GET": read, "HEAD": read, "POST": write}

    def decorate(view: View) -> View:
        @wraps(view)
        def checked(request: HttpRequest, county: str, year: int, **arguments: Any) -> HttpResponseBase:
            permission = needs.get(request.method or "")
            of_submission = verifier and bool(arguments.get("number") or request.GET.get("submission"))
            actor: Actor = request.user
            if not (of_submission and permission == VIEW and actor.has_perm(VERIFY, county)):
                require(actor, permission or VIEW, county)
            if not permission:
                return HttpResponseNotAllowed([method for method, needed in needs.items() if needed])
            inventory = _inventory_or_404(county, year)
            try:
                return view(request, inventory, **arguments)
            except Frozen as refusal:
                refuse(request, refusal)
                return redirect(inventory.url("review"))

        return checked

    return decorate


def may_edit(request: HttpRequest, inventory: Inventory) -> bool:
    return inventory.editable and request.user.has_perm(EDIT, inventory.county)


def chosen_gwp(request: HttpRequest) -> str:
    gwp = request.GET.get("gwp", "")
    if gwp and gwp not in SETS:
        raise Http404
    return gwp


def chosen_submission(request: HttpRequest, inventory: Inventory) -> Submission | None:
    """An earlier version, if the address asks for one."""
    number = request.GET.get("submission")
    return get_object_or_404(inventory.submissions, number=whole_number(number, 0)) if number else None
