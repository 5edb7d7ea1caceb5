"""What is recorded about one entry beside its values: its changes, its comments and its evidence."""

from django.db.models import Q, prefetch_related_objects

from basics.editing.permissions import EDIT, REVIEW, Actor
from inventory.core.engine.entries import EntryKey
from inventory.models import Change, Comment, Evidence, Inventory
from inventory.records.renames_and_splits import move_of

CHANGES_SHOWN = 20


def recent_changes(inventory: Inventory, key: EntryKey) -> list[Change]:
    """The entry's latest changes, newest first, with those from before it was renamed."""
    changes = _changes_under(inventory, key)
    while 0 < len(changes) < CHANGES_SHOWN and (former := former_key(changes[-1])):
        renaming = changes[-1].operation_id
        if not (earlier := [each for each in _changes_under(inventory, former) if each.operation_id < renaming]):
            break
        changes += earlier[: CHANGES_SHOWN - len(changes)]
    if uploads := [each.operation.upload for each in changes if each.operation.upload]:
        prefetch_related_objects(uploads, "files")
    return changes


def former_key(change: Change) -> EntryKey | None:
    """What the entry was called before, if this change gave it its name."""
    move = None if change.before or change.operation.upload else move_of(change)
    return move.removed[0] if move and move.is_rename else None


def _changes_under(inventory: Inventory, key: EntryKey) -> list[Change]:
    """The latest changes under one name, by the key's own codes and by today's."""
    today = key.today
    of_entry = Q(source=key.source, item=key.item) | Q(source=today.source, item=today.item)
    changes = Change.objects.filter(of_entry, county=inventory.county_id, year=inventory.year, name=key.name)
    joined = changes.select_related("operation__actor", "operation__upload").defer("operation__upload__preview")
    return list(joined.order_by("-pk")[:CHANGES_SHOWN])


def may_comment(actor: Actor, inventory: Inventory) -> bool:
    return actor.has_perm(EDIT, inventory.county_id) or actor.has_perm(REVIEW, inventory.county_id)


def comments_on(inventory: Inventory, key: EntryKey) -> list[Comment]:
    comments = Comment.objects.filter(inventory=inventory, submission=None, **key._asdict())
    return list(comments.select_related("author").order_by("pk"))


def evidence_for(inventory: Inventory, key: EntryKey) -> list[Evidence]:
    return list(inventory.evidence.filter(removed=False, **key._asdict()).order_by("pk"))
