"""Taking back an upload. What anyone has changed since stays as it is."""

from dataclasses import replace

from django.core.exceptions import PermissionDenied
from django.db import transaction

from factors.access import EDIT, Actor
from factors.drafts import Draft, Statement
from factors.library.keys import is_national
from factors.models import Revision
from factors.services import current_revisions, may_change, save_factors, span_of
from factors.text import Refusal, Text
from inventory.engine.edits import Difference, reverted
from inventory.engine.entries import EntryData, EntryKey
from inventory.estimate.replacing import applied, brought_back
from inventory.models import Change, Inventory, Operation, Upload
from inventory.services.entries import lock_for_edit, store
from inventory.services.library_undo import undo_statistics
from inventory.services.years import may_delete, remove_inventory, set_gwp
from inventory.storage import trail
from inventory.storage.conflicts import Frozen
from inventory.storage.entries import read_entries

_REASON = "復原上傳"  # wording.csv has its English
_REMAINING = "not_undone"
"""Where an upload notes the county and year of each inventory that was frozen when it was undone."""


def may_undo(actor: Actor, upload: Upload) -> bool:
    counties = list(upload.counties.all())
    shared = Change.objects.filter(operation__upload=upload, kind=Change.Kind.STATISTIC, county=None)
    if shared.exists() and not may_change(actor, None):
        return False
    return all(actor.has_perm(EDIT, county) for county in counties) if counties else may_change(actor, None)


@transaction.atomic
def undo_upload(actor: Actor, upload: Upload) -> int:
    """Takes back an upload in every year that is open. Returns how many values were left because they have changed since.

    A submitted or approved year keeps its values. The upload then stays loaded, and can be undone for that year
    once it is open again.
    """
    if not may_undo(actor, upload):
        raise PermissionDenied
    loaded = Upload.objects.select_for_update().filter(pk=upload.pk, state=Upload.State.LOADED).first()
    if not loaded:
        raise Refusal(Text("此次上傳尚未載入，或已經復原。", "This upload is not loaded, or is undone already."))
    changes = list(
        Change.objects.filter(operation__upload=upload, operation__action=Operation.Action.UPLOAD).order_by("pk")
    )
    if (remaining := loaded.preview.get(_REMAINING)) is not None:
        changes = [change for change in changes if [change.county_id, change.year] in remaining]
    inventories = {(each.county_id, each.year): each for each in Inventory.objects.select_for_update().order_by("pk")}
    by_year: dict[Inventory, list[Change]] = {}
    for change in changes:
        if inventory := inventories.get((change.county_id or "", change.year or 0)):
            by_year.setdefault(inventory, []).append(change)
    frozen = [inventory for inventory in by_year if not inventory.editable]
    statistics, factors = (
        [change for change in changes if change.kind == kind and remaining is None]
        for kind in (Change.Kind.STATISTIC, Change.Kind.FACTOR)
    )
    if frozen and len(frozen) == len(by_year) and not (statistics or factors):
        raise Frozen(frozen[0])
    operation = trail.begin(actor, Operation.Action.UNDO, upload=upload)
    left = sum(undo_year(actor, operation, each, own) for each, own in by_year.items() if each.editable)
    left += undo_statistics(actor, operation, statistics, _REASON) + _undo_factors(actor, operation, factors)
    if frozen:
        loaded.preview[_REMAINING] = [[each.county_id, each.year] for each in frozen]
    else:
        loaded.state = Upload.State.UNDONE
    loaded.save(update_fields=["state", "preview"])
    return left


def not_undone(upload: Upload) -> list[Inventory]:
    """The years that still have an upload's values after it was undone for the others."""
    wanted = upload.preview.get(_REMAINING, []) if upload.state == Upload.State.LOADED else []
    found = Inventory.objects.filter(county__in=[county for county, _year in wanted]).select_related("county")
    return [each for each in found.order_by("county", "year") if [each.county_id, each.year] in wanted]


def undo_year(actor: Actor, operation: Operation, inventory: Inventory, changes: list[Change]) -> int:
    """Takes back one operation's changes to one inventory, and returns how many values were left."""
    inventory = lock_for_edit(actor, inventory)
    stored, differences, left = read_entries(inventory), [], 0
    annotated = _annotated_since(inventory, changes[0])
    beneath = _undone_since(inventory, changes[0])
    removed = []
    for change in changes:
        if change.kind == Change.Kind.ENTRY and not change.after:
            removed.append(EntryData.from_json(change.before))
        elif change.kind == Change.Kind.ENTRY:
            current = stored.get(change.key)
            restored, changed_since = reverted(current, trail.difference_of(change), change.key in annotated)
            left += changed_since
            for earlier in beneath.get(change.key, ()) if restored != current else ():
                restored = reverted(restored, trail.difference_of(earlier), change.key in annotated)[0]
            differences += [Difference(change.key, current, restored)] if restored != current else []
        elif change.before and change.after == {"gwp": inventory.gwp}:
            set_gwp(operation, inventory, change.before["gwp"])
    differences += brought_back(applied(stored, differences), removed)
    if differences:
        store(operation, inventory, stored, differences)
    of_the_year = (*changes, *beneath.get(EntryKey(""), ()))
    created = any(change.kind == Change.Kind.INVENTORY and change.before is None for change in of_the_year)
    own_work = (inventory.entries, inventory.evidence, inventory.passages, inventory.comments, inventory.answers)
    used = any(rows.exists() for rows in own_work)
    if created and not used and may_delete(inventory):
        remove_inventory(operation, inventory)
    return left


def _undone_since(inventory: Inventory, change: Change) -> dict[EntryKey, list[Change]]:
    """The changes of the uploads that were loaded before this change and undone after it, by entry, newest first.

    Their undoing had to leave what this change covered, and uncovering it must not bring it back.
    The changes of the year itself are under the blank key.
    """
    undone = Upload.objects.filter(
        state=Upload.State.UNDONE, operations__action=Operation.Action.UNDO, operations__gt=change.operation_id
    )
    earlier = Change.objects.filter(county=inventory.county_id, year=inventory.year, pk__lt=change.pk)
    found: dict[EntryKey, list[Change]] = {}
    for each in earlier.filter(operation__action=Operation.Action.UPLOAD, operation__upload__in=undone).order_by("-pk"):
        if each.after:
            found.setdefault(each.key, []).append(each)
    return found


def _annotated_since(inventory: Inventory, change: Change) -> set[EntryKey]:
    """The entries that have been given evidence, a range or a comment since the change, and still have it."""
    later = Change.objects.filter(county=inventory.county_id, year=inventory.year, pk__gt=change.pk)
    keys = {each.key for each in inventory.comments.filter(created__gte=change.operation.time)}
    for kind, rows in (
        (Change.Kind.EVIDENCE, inventory.evidence.filter(removed=False)),
        (Change.Kind.RANGE, inventory.ranges.all()),
    ):
        keys |= {each.key for each in later.filter(kind=kind)} & {each.key for each in rows}
    return keys


def _undo_factors(actor: Actor, operation: Operation, changes: list[Change]) -> int:
    """Undoes an upload's changes to factors.

    A revision is never removed: the next one says what the earlier did, or withdraws the factor.
    """
    found = Revision.objects.filter(factor__in=[change.after["factor_id"] for change in changes]).select_related(
        "factor"
    )
    revisions = {(each.factor_id, each.number): each for each in found}
    drafts, current = [], current_revisions() if changes else {}
    for change in changes:
        made = revisions[change.after["factor_id"], change.after["number"]]
        # An earlier release kept national statistics in the registry. The library has carried on their revisions.
        latest = current[span_of(made.factor)].number if is_national(made.factor.key) else made.factor.revision
        if made.number == latest:
            earlier = revisions.get((made.factor_id, made.number - 1))
            statement = Statement.of(earlier) if earlier else replace(Statement.of(made), withdrawn=True)
            drafts.append((Draft(span_of(made.factor), statement, _REASON), made.number))
    save_factors(actor, drafts, cause=operation)
    return len(changes) - len(drafts)
