"""The bars around every page, and links into an inventory."""

from typing import Any

from django import template
from django.http import HttpRequest
from django.urls import reverse
from django.utils.http import urlencode

from basics.editing.permissions import EDIT, REVIEW, VIEW
from factors.county_names import counties_of
from factors.drafts import Draft, Span, Statement
from factors.models import County, Factor
from inventory.compilation import addresses
from inventory.compilation.years import counties_shown_to, listed_years
from inventory.core.engine.entries import Origin
from inventory.core.methods.declaration import Source
from inventory.models import Inventory, Notice
from inventory.models.inventories import inventory_path
from inventory.review.factor_effects import effects_of, startling_factors
from inventory.review.views.factor_users import users_context
from inventory.uploads.planning.library.estimates import moves_by_factors

register = template.Library()
register.simple_tag(addresses.entry_url)
register.simple_tag(addresses.finding_url)

SAME_PAGE_IN_EVERY_YEAR = (
    "data",
    "results",
    "facilities",
    "inventory-estimate",
    "inventory-upload",
    "requests",
    "review",
    "waste",
    "report",
    "analysis",
    "targets",
    "pathway",
)


@register.simple_tag
def page_url(inventory: Inventory, route: str, *args: object, **query: object) -> str:
    return inventory.url(route, *args, **{name: value for name, value in query.items() if value})


@register.simple_tag
def estimate_url(inventory: Inventory, year: int, source: Source) -> str:
    """The explanation of the county's estimate for a source in that year, under the inventory's GWP set."""
    query = urlencode({"source": source.code, "place": source.place, "gwp": inventory.gwp})
    return f"{inventory_path('estimate-explain', inventory.county_id, year)}?{query}"


@register.simple_tag
def cells_url(origin: Origin) -> str:
    cells = origin.cells[:1500].rpartition(",")[0] if len(origin.cells) > 1500 else origin.cells
    query = urlencode({"sheet": origin.sheet, "cells": cells})
    return f"{reverse('file-cells', args=[origin.file_id])}?{query}"


@register.simple_tag
def can(request: HttpRequest, permission: str, county: Any = None) -> bool:
    return request.user.has_perm(permission, county)


@register.simple_tag
def counties_to_offer(request: HttpRequest) -> list[County]:
    return counties_shown_to(request.user)


@register.inclusion_tag("_pickers.html")
def pickers(request: HttpRequest, inventory: Inventory | None, counties: list[County]) -> dict[str, Any]:
    context: dict[str, Any] = {"counties": counties, "inventory": inventory}
    if inventory and not request.user.has_perm(VIEW, inventory.county):  # a verifier has only submissions
        context["inventory"] = None
    elif inventory:
        match = request.resolver_match
        page, arguments = "overview", []
        if match and match.url_name in SAME_PAGE_IN_EVERY_YEAR:
            page, arguments = match.url_name, list(match.kwargs.values())[2:]
        years = {inventory.year, *(each.year for each in listed_years(inventory.county))}
        paths = {year: inventory_path(page, inventory.county_id, year, *arguments) for year in years}
        context["years"] = sorted(paths.items(), reverse=True)
        context["may_start"] = request.user.has_perm(EDIT, inventory.county)
    return context


@register.simple_tag
def unread_notices(request: HttpRequest) -> int:
    return Notice.objects.filter(user=request.user.pk or 0, read=False).count()


@register.simple_tag
def reviews(request: HttpRequest) -> bool:
    return bool(counties_of(request.user, REVIEW))


# These two are tags because the factors package, whose pages show them, may not import this one.


@register.inclusion_tag("factors/_users.html")
def factor_users(request: HttpRequest, factor: Factor) -> dict[str, object]:
    return users_context(request.user, factor)


@register.filter
def as_drafts(stored: list[Any]) -> list[Draft]:
    return [Draft(Span(*span), Statement(*statement), reason) for span, statement, reason in stored]


@register.inclusion_tag("factors/_effects.html")
def factor_effects(request: HttpRequest, drafts: list[Draft]) -> dict[str, object]:
    return {
        "warnings": [warning.pair for warning in startling_factors(drafts)],
        "request": request,
        "drafts": drafts,
        "moves": moves_by_factors(drafts),
        "effects": effects_of(drafts, counties_of(request.user, VIEW)),
    }
