"""Taking back an upload. What anyone has changed since stays as it is."""

from collections import defaultdict
from collections.abc import Mapping

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet

from factors.access import EDIT, Actor
from factors.services import may_change
from factors.text import Refusal, Text
from inventory.engine.edits import Difference, Edit, applied, apply_edit
from inventory.engine.entries import OVERLAY_SLOT, EntryData, EntryKey
from inventory.engine.reverting import taken_back
from inventory.methods.overlay import ALL_LISTED
from inventory.models import Change, Inventory, Operation, Upload
from inventory.services.entries import lock_for_edit, store
from inventory.services.library_undo import undo_statistics
from inventory.services.whole_lists import under_lists
from inventory.services.years import may_delete, remove_inventory, set_gwp
from inventory.storage import trail
from inventory.storage.conflicts import Frozen
from inventory.storage.entries import Entries, read_entries

_REASON = "復原上傳"  # wording.csv has its English
_OF_ENTRIES = (Change.Kind.ENTRY, Change.Kind.REPEATED)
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
    statistics = [
        each for each in changes if each.kind in (Change.Kind.STATISTIC, Change.Kind.FACTOR) and remaining is None
    ]
    if frozen and len(frozen) == len(by_year) and not statistics:
        raise Frozen(frozen[0])
    operation = trail.begin(actor, Operation.Action.UNDO, upload=upload)
    left = sum(undo_year(actor, operation, each, own) for each, own in by_year.items() if each.editable)
    left += undo_statistics(actor, operation, statistics, _REASON)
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
    stored, left = read_entries(inventory), 0
    entries: dict[EntryKey, EntryData | None] = {}
    annotated = _annotated_since(inventory, changes[0])
    beneath, repeats = _undone_before(inventory, changes[0]), _repeats(inventory, operation.upload)
    for change in reversed(changes):
        if change.kind in _OF_ENTRIES:
            key = change.key
            chain = [trail.difference_of(each) for each in (change, *beneath.get(key, ()))]
            entries[key], kept = taken_back(entries.get(key, stored.get(key)), chain, repeats[key], key in annotated)
            left += kept if change.kind == Change.Kind.ENTRY else 0
        elif change.before and change.after == {"gwp": inventory.gwp}:
            set_gwp(operation, inventory, change.before["gwp"])
    differences = _with_lists_undone(inventory, stored, entries, operation.upload)
    if differences:
        store(operation, inventory, stored, differences)
    of_the_year = (*changes, *beneath.get(EntryKey(""), ()))
    created = any(change.kind == Change.Kind.INVENTORY and change.before is None for change in of_the_year)
    own_work = (inventory.entries, inventory.evidence, inventory.passages, inventory.comments, inventory.answers)
    used = any(rows.exists() for rows in own_work)
    if created and not used and may_delete(inventory):
        remove_inventory(operation, inventory)
    return left


def _with_lists_undone(
    inventory: Inventory, stored: Entries, entries: Mapping[EntryKey, EntryData | None], upload: Upload | None
) -> list[Difference]:
    """The differences that give `entries`. An estimate that the upload set aside counts again, unless another lists it too."""
    files = set(upload.files.values_list("pk", flat=True)) if upload else set()
    undone, freed = [], []
    for key in stored.keys() | entries.keys():
        before, after = stored.get(key), entries.get(key, stored.get(key))
        mark = before.values.get(OVERLAY_SLOT) if before else None
        if after and mark and mark.content == ALL_LISTED and mark.origin.file_id in files:
            freed.append(Difference(key, before, apply_edit(after, Edit(key, {OVERLAY_SLOT: None}))))
        else:
            undone.append(Difference(key, before, after))
    if freed and upload:
        freed = under_lists(inventory, applied(stored, undone), freed, undoing=upload.pk)
    return sorted((each for each in (*undone, *freed) if each.before != each.after), key=lambda each: each.key.rank)


def _of_uploads(inventory: Inventory) -> QuerySet[Change]:
    changes = Change.objects.filter(county=inventory.county_id, year=inventory.year)
    return changes.filter(operation__action=Operation.Action.UPLOAD)


def _undone_before(inventory: Inventory, change: Change) -> dict[EntryKey, list[Change]]:
    """The changes of the undone uploads that were loaded before this change, by entry, newest first.

    Their undoing had to leave what this change covered, and uncovering it must not bring it back.
    The changes of the year itself are under the blank key.
    """
    earlier = _of_uploads(inventory).filter(pk__lt=change.pk, operation__upload__state=Upload.State.UNDONE)
    made = Change.objects.filter(county=inventory.county_id, year=inventory.year, kind=Change.Kind.INVENTORY)
    start = made.filter(before__isnull=True).exclude(operation__action=Operation.Action.RESTORE).order_by("pk").last()
    found = defaultdict(list)
    for each in earlier.filter(pk__gte=start.pk if start else 0, after__isnull=False).order_by("-pk"):
        found[each.key].append(each)
    return found


def _repeats(inventory: Inventory, undoing: Upload | None) -> dict[EntryKey, list[Difference]]:
    """Where the uploads that stay loaded gave a value again, by entry."""
    repeated = _of_uploads(inventory).filter(kind=Change.Kind.REPEATED, operation__upload__state=Upload.State.LOADED)
    found = defaultdict(list)
    for each in repeated.exclude(operation__upload=undoing).order_by("pk"):
        found[each.key].append(trail.difference_of(each))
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
