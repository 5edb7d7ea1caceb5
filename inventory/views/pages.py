"""What every page of one inventory does first: find it, and check who is asking."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import Http404, HttpRequest, HttpResponseNotAllowed
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404

from factors.access import EDIT, VIEW, require
from factors.gwp import SETS
from inventory.engine.entries import EntryKey
from inventory.methods.catalog import SOURCES
from inventory.models import Inventory
from inventory.review.findings import Finding

View = Callable[..., HttpResponseBase]


def inventory_page(read: str | None = VIEW, write: str | None = None) -> Callable[[View], View]:
    """The permissions that GET and POST need. None refuses that method."""
    needs = {"GET": read, "HEAD": read, "POST": write}

    def decorate(view: View) -> View:
        @wraps(view)
        def checked(request: HttpRequest, county: str, year: int, **arguments: Any) -> HttpResponseBase:
            permission = needs.get(request.method or "")
            require(request.user, permission or VIEW, county)
            if not permission:
                return HttpResponseNotAllowed([method for method, needed in needs.items() if needed])
            inventory = get_object_or_404(Inventory.objects.select_related("county"), county=county, year=year)
            return view(request, inventory, **arguments)

        return checked

    return decorate


def may_edit(request: HttpRequest, inventory: Inventory) -> bool:
    return request.user.has_perm(EDIT, inventory.county)


def chosen_gwp(request: HttpRequest) -> str:
    gwp = request.GET.get("gwp", "")
    if gwp and gwp not in SETS:
        raise Http404
    return gwp


def entry_url(inventory: Inventory, key: EntryKey, page: str = "entry") -> str:
    return inventory.url(page, **{name: value for name, value in key._asdict().items() if value})


def finding_url(inventory: Inventory, finding: Finding) -> str:
    """Where it is fixed."""
    if finding.key:
        return entry_url(inventory, finding.key)
    if finding.source:
        return f"{inventory.url('data', SOURCES[finding.source].sector)}#{finding.source}"
    return inventory.url("results", "base-year")
