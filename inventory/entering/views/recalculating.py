"""Waiting for a recomputation. Pages ask again until their figures are current."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django_htmx.http import HttpResponseClientRefresh

from basics.quantities.numbers import whole_number
from inventory.entering.views.pages import inventory_page
from inventory.models import Inventory
from inventory.records.recomputation import queue, stale

QUICK_TRIES, QUICK_MS, SLOW_MS = 30, 30, 2000


def waiting(request: HttpRequest, inventory: Inventory, is_stale: bool) -> dict[str, Any]:
    """The context for the next try. After a long wait the job is queued again, in case it was lost."""
    tries = whole_number(request.GET.get("tries"), 0)
    if is_stale and tries >= QUICK_TRIES and tries % 5 == 0:
        queue([inventory.pk])
    slow = tries >= QUICK_TRIES
    return {
        "inventory": inventory,
        "stale": is_stale,
        "tries": tries + 1,
        "delay": SLOW_MS if slow else QUICK_MS,
        "slow": slow,
    }


@inventory_page()
def freshness(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    if not stale().filter(pk=inventory.pk).exists():
        return HttpResponseClientRefresh()
    return render(request, "inventory/entering/_stale.html", waiting(request, inventory, True))
