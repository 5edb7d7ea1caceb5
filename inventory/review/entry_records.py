"""What is recorded about one entry beside its values: its changes, its comments and its evidence."""

from collections.abc import Collection, Iterable

from django.db.models import Q, prefetch_related_objects

from inventory.engine.entries import EntryKey
from inventory.engine.renaming import key_today
from inventory.engine.spellings import Spellings, folded
from inventory.models import Change, Comment, Evidence, Inventory
from inventory.review.moves import move_of, moves_among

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


def moved_keys(
    inventory: Inventory, stored: Collection[EntryKey], keys: Iterable[EntryKey]
) -> dict[EntryKey, EntryKey]:
    """For those of `keys` that the year holds in another spelling, or has renamed, the key that the entry now has.

    `stored` has all of the year's entries of their sources.
    """
    absent = [key for key in keys if key not in stored]
    if not (sources := {key.source for key in absent} & {key.source for key in stored}):
        return {}
    spellings, renames = Spellings(stored), _renames(inventory, sources)
    found = {key: spellings.of(key) for key in absent}
    found |= {key: renames.get(folded(key), key) for key in absent if found[key] == key}
    return {key: now for key, now in found.items() if now in stored}


def _renames(inventory: Inventory, sources: Collection[str]) -> dict[EntryKey, EntryKey]:
    """Each former key, folded, with the last one that its entry was given."""
    of_year = Change.objects.filter(county=inventory.county_id, year=inventory.year, source__in=sources)
    removals = of_year.filter(kind=Change.Kind.ENTRY, after__isnull=True)
    renames: dict[EntryKey, EntryKey] = {}
    for move in moves_among(removals.values_list("operation", flat=True)):
        if move.is_rename:
            old, new = move.removed[0], move.created[0]
            renames = {former: new if last == old else last for former, last in renames.items()} | {folded(old): new}
    return renames


def _changes_under(inventory: Inventory, key: EntryKey) -> list[Change]:
    """The latest changes under one name, by the key's own codes and by today's."""
    today = key_today(key)
    of_entry = Q(source=key.source, item=key.item) | Q(source=today.source, item=today.item)
    changes = Change.objects.filter(of_entry, county=inventory.county_id, year=inventory.year, name=key.name)
    joined = changes.select_related("operation__actor", "operation__upload").defer("operation__upload__preview")
    return list(joined.order_by("-pk")[:CHANGES_SHOWN])


def comments_on(inventory: Inventory, key: EntryKey) -> list[Comment]:
    comments = Comment.objects.filter(inventory=inventory, **key_today(key)._asdict())
    return list(comments.select_related("author").order_by("pk"))


def evidence_for(inventory: Inventory, key: EntryKey) -> list[Evidence]:
    return list(inventory.evidence.filter(removed=False, **key_today(key)._asdict()).order_by("pk"))
