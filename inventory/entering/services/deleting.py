"""Deleting a year that was never submitted, and bringing it back whole from the audit trail."""

from typing import Any

from django.db import transaction
from django.utils.dateparse import parse_datetime

from basics.editing.permissions import EDIT, Actor, require
from basics.quantities.text import Refusal, Text
from basics.quantities.years import require_begun
from factors.models import County
from inventory.core.engine.edits import Difference
from inventory.entering.services.entries import lock_for_edit, store
from inventory.models import Change, Comment, DeletedEvidence, Inventory, Operation
from inventory.records import trail
from inventory.records.entries import Entries, read_entries

_ENTRY = ("source", "item", "name")
_FILE = (*_ENTRY, "file", "filename", "sha256", "removed")
_ROWS = {
    "passages": ("language", "section", "text", "marked"),
    "ranges": (*_ENTRY, "minus", "plus"),
    "answers": ("topic", "wording", "question", "text"),
}
"""What a year has beside its entries, comments and evidence, by the name of its relation."""


@transaction.atomic
def delete_year(actor: Actor, inventory: Inventory) -> None:
    """Removes the year, and writes all that it had to the trail. If it was the chosen base year, the default returns."""
    inventory = lock_for_edit(actor, inventory)
    if inventory.submissions.exists():
        raise Refusal(Text("曾送審的年度不能刪除。", "A year that has been submitted cannot be deleted."))
    operation = trail.begin(actor, Operation.Action.DELETE)
    stored = read_entries(inventory)
    trail.record_entries(operation, inventory, [Difference(key, entry, None) for key, entry in stored.items()])
    had: dict[str, Any] = {name: list(getattr(inventory, name).values(*fields)) for name, fields in _ROWS.items()}
    comments = inventory.comments.order_by("pk").values(*_ENTRY, "author_id", "text", "created")
    had["comments"] = [{**each, "created": each["created"].isoformat()} for each in comments]
    files = inventory.evidence.order_by("pk").values(*_FILE)
    DeletedEvidence.objects.bulk_create(DeletedEvidence(operation=operation, **each) for each in files)
    trail.record(operation, inventory, {"gwp": inventory.gwp, **had}, None)
    if County.objects.filter(pk=inventory.county_id, base_year=inventory.year).update(base_year=None):
        trail.record(operation, inventory, {"base_year": inventory.year}, {"base_year": None}, kind=Change.Kind.COUNTY)
    inventory.delete()


def is_deletion(change: Change) -> bool:
    """Whether this is the change by which someone deleted a year."""
    return change.kind == Change.Kind.INVENTORY and change.operation.action == Operation.Action.DELETE


@transaction.atomic
def restore_year(actor: Actor, deletion: Change) -> Inventory:
    """Brings back the year as it was when `deletion` removed it."""
    require(actor, EDIT, deletion.county_id)
    require_begun(deletion.year or 0)
    had, about = deletion.before, {"county_id": deletion.county_id, "year": deletion.year}
    inventory, created = Inventory.objects.get_or_create({"gwp": had["gwp"]}, **about)
    if not created:
        again = Text(
            "{inventory} 已重新建立。若要還原先前刪除的內容，請先刪除現有的年度。",
            "{inventory} exists again. To bring back the deleted one, delete the present one first.",
        )
        raise Refusal(again, inventory=inventory.label)
    operation = trail.begin(actor, Operation.Action.RESTORE)
    trail.record(operation, inventory, None, {"gwp": inventory.gwp})
    was_base = deletion.operation.changes.filter(kind=Change.Kind.COUNTY).exists()
    if was_base and County.objects.filter(pk=inventory.county_id, base_year=None).update(base_year=inventory.year):
        trail.record(operation, inventory, {"base_year": None}, {"base_year": inventory.year}, kind=Change.Kind.COUNTY)
    removed = map(trail.difference_of, deletion.operation.changes.filter(kind=Change.Kind.ENTRY))
    store(operation, inventory, Entries(), [Difference(each.key, None, each.before) for each in removed])
    for name in _ROWS:
        for fields in had.get(name, ()):
            getattr(inventory, name).create(**fields)
    for fields in had.get("comments", ()):
        comment = inventory.comments.create(**fields)
        Comment.objects.filter(pk=comment.pk).update(created=parse_datetime(fields["created"]))
    for file in DeletedEvidence.objects.filter(operation=deletion.operation).order_by("pk").values(*_FILE):
        inventory.evidence.create(**file)
    return inventory
