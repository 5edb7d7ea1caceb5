"""What is recorded about one entry beside its values: its changes, its comments and its evidence."""

from django.db.models import Q, QuerySet, prefetch_related_objects

from factors.prepared import prepared
from inventory.engine.entries import EntryKey
from inventory.engine.renaming import key_today
from inventory.models import Change, Comment, Evidence, Inventory
from inventory.review.moves import move_of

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


def renamed_to(inventory: Inventory, key: EntryKey) -> EntryKey | None:
    """What an entry is called now, if the last thing done to it was to rename it."""
    last = next((each for each in _changes_under(inventory, key) if each.kind == Change.Kind.ENTRY), None)
    move = move_of(last) if last and not last.after else None
    return move.created[0] if move and move.is_rename else None


def _changes_under(inventory: Inventory, key: EntryKey) -> list[Change]:
    """The latest changes under one name, by the key's own codes and by today's."""
    today = key_today(key)
    return _changes(inventory.county_id, inventory.year, *key, today.source, today.item)


@prepared
def _changes(
    county: str, year: int, source: str, item: str, name: str, source_today: str, item_today: str
) -> QuerySet[Change]:
    of_entry = Q(source=source, item=item) | Q(source=source_today, item=item_today)
    changes = Change.objects.filter(of_entry, county=county, year=year, name=name).order_by("-pk")
    joined = changes.select_related("operation__actor", "operation__upload").defer("operation__upload__preview")
    return joined[:CHANGES_SHOWN]


def comments_on(inventory: Inventory, key: EntryKey) -> list[Comment]:
    return _comments(inventory.pk, *key_today(key))


@prepared
def _comments(inventory: int, source: str, item: str, name: str) -> QuerySet[Comment]:
    comments = Comment.objects.filter(inventory=inventory, source=source, item=item, name=name)
    return comments.select_related("author").order_by("pk")


def evidence_for(inventory: Inventory, key: EntryKey) -> list[Evidence]:
    return _evidence(inventory.pk, *key_today(key))


@prepared
def _evidence(inventory: int, source: str, item: str, name: str) -> QuerySet[Evidence]:
    files = Evidence.objects.filter(inventory=inventory, source=source, item=item, name=name)
    return files.filter(removed=False).order_by("pk")
