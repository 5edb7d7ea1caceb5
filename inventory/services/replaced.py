"""Keeping a year's estimates in step with the county's own figures as these come and go."""

from collections.abc import Collection
from itertools import groupby

from django.db.models import Q

from factors.text import NOTHING, Text
from inventory.calculations.recomputation import figures_of
from inventory.engine.edits import Difference
from inventory.estimate.replacing import Entries, concerned, removal_notice, replaced, return_notice
from inventory.estimate.returning import Replaced, withdrawn
from inventory.methods.other import PUBLISHED
from inventory.models import Change, Inventory, Operation
from inventory.storage.trail import difference_of


def with_estimates(inventory: Inventory, stored: Entries, differences: Collection[Difference]) -> list[Difference]:
    """`differences`, with the estimates that return and those that must go. `stored` has all `concerned` sources."""
    every = list(differences)
    if withdrawn(differences):
        sources = concerned({each.key.source for each in differences})
        every = _replaced_so_far(inventory, sources).with_returns(stored, differences)
    return every + replaced(stored, every)


def _replaced_so_far(inventory: Inventory, sources: Collection[str] | None) -> Replaced:
    """The estimates that gave way to the county's figures.

    They are read from the audit trail, since the year was started or a fill of it was undone.
    """
    changes = Change.objects.filter(county=inventory.county_id, year=inventory.year).order_by("pk")
    started = Q(kind=Change.Kind.INVENTORY, before__isnull=True)
    beginning = changes.filter(started | Q(operation__undoes__action=Operation.Action.FILL)).last()
    since = changes.filter(kind=Change.Kind.ENTRY, pk__gt=beginning.pk if beginning else 0)
    if sources is not None:
        since = since.filter(source__in=[*sources, PUBLISHED])
    found = Replaced()
    for operation, own in groupby(since.select_related("operation"), lambda change: change.operation):
        found.follow([difference_of(each) for each in own], loaded=operation.action == Operation.Action.UPLOAD)
    return found


def notice_of(inventory: Inventory, removals: Collection[Difference], returns: Collection[Difference]) -> Text:
    """Tells the officer which estimates went and which came back, with their tonnes."""
    sentences = []
    for notice, entries in (
        (removal_notice, {each.key: each.before for each in removals if each.before}),
        (return_notice, {each.key: each.after for each in returns if each.after}),
    ):
        if entries:
            sentences.append(notice(figures_of(inventory.county_id, inventory.year, inventory.gwp, entries)))
    return Text("", " ").join(sentences) if sentences else NOTHING
