"""What is recorded about one entry beside its values: its changes, its comments and its evidence."""

from django.db.models import Q, QuerySet, prefetch_related_objects

from factors.prepared import prepared
from inventory.engine.entries import EntryKey
from inventory.engine.renaming import key_today
from inventory.models import Change, Comment, Evidence, Inventory

CHANGES_SHOWN = 20


def recent_changes(inventory: Inventory, key: EntryKey) -> list[Change]:
    """The entry's latest changes, newest first, under its own codes and under today's."""
    today = key_today(key)
    changes = _changes(inventory.county_id, inventory.year, *key, today.source, today.item)
    if uploads := [each.operation.upload for each in changes if each.operation.upload]:
        prefetch_related_objects(uploads, "files")
    return changes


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
