"""Changing the uncertainty ranges of an inventory's entries."""

from collections.abc import Mapping

from django.db import transaction

from basics.editing.permissions import Actor
from basics.editing.two_editors import merge
from inventory.core.engine.entries import EntryKey
from inventory.entering.services.entries import lock_for_edit, mark_changed
from inventory.models import ActivityRange, Change, Inventory, Operation
from inventory.records import trail

Range = tuple[float, float] | None
"""Per cent below and above. None stands for the range that is assumed for the entry's tier."""


@transaction.atomic
def save_ranges(
    actor: Actor, inventory: Inventory, ranges: Mapping[EntryKey, Range], shown: Mapping[EntryKey, Range] | None = None
) -> dict[EntryKey, Range]:
    """Stores the ranges that differ from those `shown`. Returns what someone else has stored, where one is held back."""
    inventory = lock_for_edit(actor, inventory)
    rows = {each.key: each for each in inventory.ranges.all()}
    stored = {key: (rows[key].minus, rows[key].plus) if key in rows else None for key in ranges}
    changes, held = merge(shown or {}, ranges, stored)
    if not changes:
        return held
    operation = trail.begin(actor, Operation.Action.EDIT)
    for key, given in changes.items():
        old, new = rows.get(key), None
        if old:
            old.delete()
        if given:
            new = ActivityRange.objects.create(inventory=inventory, minus=given[0], plus=given[1], **key._asdict())
        trail.record(operation, inventory, {"range": str(old or "")}, {"range": str(new or "")}, key, Change.Kind.RANGE)
    mark_changed(inventory)
    return held
