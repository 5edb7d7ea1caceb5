"""Taking one operation out of one year: an upload, a fill or a shared history. Later work stays."""

from collections import defaultdict
from collections.abc import Mapping

from django.db.models import QuerySet

from basics.editing.permissions import Actor
from inventory.core.engine.edits import Difference, Edit, applied, apply_edit
from inventory.core.engine.entries import OVERLAY_SLOT, EntryData, EntryKey
from inventory.core.engine.reverting import taken_back
from inventory.core.estimate.whole_lists import with_lapses
from inventory.core.methods.terms import ALL_LISTED
from inventory.entering.services.entries import lock_for_edit, store
from inventory.entering.services.whole_lists import under_lists
from inventory.entering.services.years import set_gwp
from inventory.models import Change, Inventory, Operation, Upload
from inventory.records import trail
from inventory.records.entries import Entries, read_entries

_OF_ENTRIES = (Change.Kind.ENTRY, Change.Kind.REPEATED)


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
    differences = with_lapses(stored, _with_lists_undone(inventory, stored, entries, operation.upload))
    if differences:
        store(operation, inventory, stored, differences)
    of_the_year = (*changes, *beneath.get(EntryKey(""), ()))
    created = any(change.kind == Change.Kind.INVENTORY and change.before is None for change in of_the_year)
    own_work = (inventory.entries, inventory.evidence, inventory.passages, inventory.comments, inventory.answers)
    used = any(rows.exists() for rows in own_work)
    if created and not used and inventory.county.base_year != inventory.year and not inventory.submissions.exists():
        trail.record(operation, inventory, {"gwp": inventory.gwp}, None)
        inventory.delete()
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
    keys = {each.key for each in inventory.comments.filter(submission=None, created__gte=change.operation.time)}
    for kind, rows in (
        (Change.Kind.EVIDENCE, inventory.evidence.filter(removed=False)),
        (Change.Kind.RANGE, inventory.ranges.all()),
    ):
        keys |= {each.key for each in later.filter(kind=kind)} & {each.key for each in rows}
    return keys
