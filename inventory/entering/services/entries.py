from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from typing import NamedTuple

from django.db import transaction
from django.http import Http404
from django.utils import timezone

from basics.editing.permissions import EDIT, Actor, require
from basics.quantities.text import NOTHING, Refusal, Text
from inventory.core.engine.edits import Difference, Edit, applied, apply_edit
from inventory.core.engine.entries import OVERLAY_SLOT, EntryData, EntryKey, Origin, Slot, ValueData
from inventory.core.engine.entry_layers import estimated_values, layered, own_values
from inventory.core.engine.reverting import restored
from inventory.core.engine.spellings import Spellings, folded
from inventory.core.estimate.notices import overlay_notice
from inventory.core.estimate.overlay import concerned
from inventory.core.estimate.sites import NamedSites, numbered
from inventory.core.estimate.whole_lists import overlay_value, with_lapses
from inventory.core.methods.hosts import SITE_KINDS, register_of
from inventory.core.methods.reported import REPORTED
from inventory.models import Change, Inventory, Operation
from inventory.records import trail
from inventory.records.conflicts import Conflict, Frozen
from inventory.records.entries import Entries, read_entries, write_entries
from inventory.records.estimates import entries_of
from inventory.records.locks import locked
from inventory.records.recomputation import figures_of, queue
from inventory.records.renames_and_splits import SPLIT_FROM, Move, changes_of, move_of, moved_keys, moves_since

_TAKEN = Text("已有同名的項目。", "An entry of that name exists already.")
_ESTIMATED_SITE = Text(
    "推估已列有這家事業。若此項目就是該事業，請在其資料來源註明「管制編號 {number}」，即可取代該事業的推估值。",
    "The estimate has a line for that site. If this entry is that site, write “管制編號 {number}” in its reference, and it replaces the site's estimate.",
)


class Saved(NamedTuple):
    versions: dict[EntryKey, int]
    """Of the entries whose edits were accepted; 0 for one that no longer exists."""
    held: set[EntryKey]
    """The entries whose edits were held back, because they were not as the editor had seen them."""
    notice: Text = NOTHING
    """What the edits did to the estimates in other entries, with the tonnes."""


def origin_now(actor: Actor) -> Origin:
    return Origin(actor.get_username(), timezone.now().isoformat(timespec="seconds"))


def lock(inventory: Inventory) -> Inventory:
    """The inventory as it is now, which nobody else can change until the transaction ends."""
    if not (found := locked(inventory.pk)):
        raise Http404
    return found


def lock_for_edit(actor: Actor, inventory: Inventory) -> Inventory:
    require(actor, EDIT, inventory.county_id)
    inventory = lock(inventory)
    if not inventory.editable:
        raise Frozen(inventory)
    return inventory


def mark_changed(inventory: Inventory) -> None:
    inventory.revision += 1
    inventory.save(update_fields=["revision"])
    queue([inventory.pk])


def store(operation: Operation, inventory: Inventory, stored: Entries, differences: Collection[Difference]) -> None:
    """Writes changed entries, with their audit trail.

    `inventory` comes from `lock_for_edit`, and `stored` was read under that lock.
    """
    mark_changed(inventory)
    write_entries(inventory, stored, differences)
    trail.record_entries(operation, inventory, differences)


def _as_stored(before: EntryData | None, edited: EntryData) -> EntryData | None:
    """The entry in the form in which it is stored.

    An entry whose last value was cleared, or that has only been given a reference, raises no error.
    """
    if _says_nothing(edited):
        return None
    plain = not (edited.values or edited.key.name) and edited.method == EntryData.blank(edited.key).method
    expected = before and not before.values and not before.vacant  # as a year started from last year's structure has
    return edited._replace(method="") if plain and not expected else edited


def _says_nothing(entry: EntryData) -> bool:
    """Whether an entry holds nothing. Such an entry is the same as a source that was never entered."""
    blank = EntryData.blank(entry.key)
    return not entry.key.name and entry._replace(tier=blank.tier) == blank


@transaction.atomic
def save_entries(
    actor: Actor, inventory: Inventory, edits: Collection[Edit], seen: Mapping[EntryKey, int] | None = None
) -> Saved:
    """Applies edits to an inventory's entries.

    `seen` gives the version of each entry that the editor had before her, 0 for none. An edit that would bring
    an entry in a second time, in another spelling or under the name that it had before, is held back.
    """
    inventory = lock_for_edit(actor, inventory)
    stored = read_entries(inventory, concerned({edit.key.source for edit in edits}))
    held = {key for key, version in (seen or {}).items() if stored.versions.get(key, 0) != version}
    moved = moved_keys(inventory, stored, (edit.key for edit in edits))
    # To add an entry on purpose is the one way to use a former name again.
    held |= {each.key for each in edits if each.key in moved and (not each.keep or _is_taken(stored, each.key))}
    differences = []
    for edit in edits:
        before = stored.get(edit.key)
        edited = apply_edit(before, edit)
        after = edited if edit.keep else _as_stored(before, edited)
        if edit.key not in held and after != before:
            differences.append(Difference(edit.key, before, after))
    if differences := with_lapses(stored, differences):
        store(trail.begin(actor, Operation.Action.EDIT), inventory, stored, differences)
    versions = {edit.key: stored.versions.get(edit.key, 0) for edit in edits if edit.key not in held}
    versions |= {each.key: inventory.revision if each.after else 0 for each in differences if each.key in versions}
    return Saved(versions, held, _notice(inventory, stored, differences))


def _notice(inventory: Inventory, stored: Entries, differences: Collection[Difference]) -> Text:
    """What the differences do to the estimates. `stored` has all the sources that they concern."""
    sides = (stored, applied(stored, differences))
    if not differences or not any(entry.estimated for side in sides for entry in side.values()):
        return NOTHING
    before, after = (figures_of(inventory.county_id, inventory.year, inventory.gwp, side) for side in sides)
    return overlay_notice(before, after, {each.key for each in differences})


@transaction.atomic
def remove_entry(actor: Actor, inventory: Inventory, key: EntryKey, seen: int, renamed: str | None = None) -> Text:
    """Removes an entry, and returns what that does to the estimates. An estimate under its figures stays.

    With `renamed`, its values and evidence move to an entry of that name.
    """
    inventory = lock_for_edit(actor, inventory)
    stored = read_entries(inventory, concerned([key.source]))
    if key not in stored or stored.versions[key] != seen:
        raise Conflict
    if renamed is not None:
        stored = _note_site(actor, inventory, stored, key)
        renaming = _rename(inventory, stored, key, key._replace(name=renamed))
        store(trail.begin(actor, Operation.Action.EDIT), inventory, stored, renaming)
        return NOTHING
    removal = with_lapses(stored, [Difference(key, stored[key], _estimate_under(stored[key]))])
    store(trail.begin(actor, Operation.Action.EDIT), inventory, stored, removal)
    return _notice(inventory, stored, removal)


def _note_site(actor: Actor, inventory: Inventory, stored: Entries, key: EntryKey) -> Entries:
    """Puts the control number in the reference of a site that is known only by the name that it is about to lose.

    Returns the entries as they are then stored.
    """
    entry = stored[key]
    if register_of(key.source) not in SITE_KINDS:
        return stored
    number = NamedSites(stored).of(entry) or NamedSites(entries_of(inventory.county_id, inventory.year).entries).of(
        entry
    )
    noted = apply_edit(entry, Edit(key, {slot: numbered(value, number) for slot, value in own_values(entry).items()}))
    if not number or noted == entry:
        return stored
    store(trail.begin(actor, Operation.Action.EDIT), inventory, stored, [Difference(key, entry, noted)])
    return read_entries(inventory, concerned([key.source]))


def _estimate_under(entry: EntryData) -> EntryData | None:
    if not entry.covered:
        return None
    return layered(EntryData.blank(entry.key), {}, estimated_values(entry))


@transaction.atomic
def set_overlay(actor: Actor, inventory: Inventory, key: EntryKey, seen: int, choice: str) -> Text:
    """Stores how an entry stands to the estimate, and returns what that does to other entries. Blank clears it."""
    value = overlay_value(choice, origin_now(actor)) if choice else None
    saved = save_entries(actor, inventory, [Edit(key, {OVERLAY_SLOT: value})], {key: seen})
    if saved.held:
        raise Conflict
    return saved.notice


def _is_taken(keys: Iterable[EntryKey], key: EntryKey) -> bool:
    """Whether one of `keys` is that entry, in any spelling."""
    return folded(key) in map(folded, keys)


def _rename(inventory: Inventory, stored: Entries, key: EntryKey, new: EntryKey) -> list[Difference]:
    """Moves the entry's evidence, range and comments, and returns the differences that move its values."""
    if _is_taken(stored.keys() - {key}, new):
        twin = stored[Spellings(stored).of(new)]
        raise Refusal(_ESTIMATED_SITE, number=twin.estimated_site) if twin.estimated_site else Refusal(_TAKEN)
    inventory.ranges.filter(**new._asdict()).delete()
    for rows in (inventory.evidence, inventory.ranges, inventory.comments.filter(submission=None)):
        rows.filter(**key._asdict()).update(name=new.name)
    return [Difference(key, stored[key], None), Difference(new, None, stored[key]._replace(key=new))]


def may_split(entry: EntryData) -> bool:
    return entry.key.source == SPLIT_FROM and entry.method == REPORTED and not entry.notation


@transaction.atomic
def split_entry(actor: Actor, inventory: Inventory, key: EntryKey, seen: int, source: str, percent: Decimal) -> None:
    """Moves part of a facility's reported emissions from combustion to a process source. Their sum stays."""
    inventory = lock_for_edit(actor, inventory)
    stored, new = read_entries(inventory, [key.source, source]), EntryKey(source, "", key.name)
    new = moved_keys(inventory, stored, [new]).get(new, new)
    if key not in stored or stored.versions[key] != seen or not may_split(stored[key]):
        raise Conflict
    if not 0 < percent <= 100:
        raise Refusal(Text("請填大於 0、至多 100 的百分比。", "Give a percentage above 0 and up to 100."))
    if new in stored and (own_values(stored[new]) or not stored[new].estimated):
        raise Refusal(_TAKEN)
    entry, origin = stored[key], origin_now(actor)
    figures = {
        slot: numbered(value, entry.control_number)
        for slot, value in entry.values.items()
        if slot[0] in new.terms and value.is_number
    }

    def part(share: Decimal) -> dict[Slot, ValueData | None]:
        return {
            slot: value._replace(content=f"{(value.number * share / 100).normalize():f}", origin=origin)
            for slot, value in figures.items()
        }

    moved = apply_edit(stored.get(new), Edit(new, part(percent), REPORTED, note=entry.note))
    differences = [Difference(new, stored.get(new), moved)]
    if not entry.estimated:  # an estimate gives the part up by itself, at each calculation
        differences.insert(0, Difference(key, entry, apply_edit(entry, Edit(key, part(100 - percent)))))
    store(trail.begin(actor, Operation.Action.EDIT), inventory, stored, differences)


@transaction.atomic
def restore(actor: Actor, inventory: Inventory, change: Change, seen: int) -> list[EntryKey]:
    """Puts back what one change replaced, and returns the entries that this changed.

    A split or a rename is taken back whole. `seen` is the trail's latest change when the officer read it.
    """
    inventory = lock_for_edit(actor, inventory)
    move = move_of(change)
    halves = move.halves if move else (trail.difference_of(change),)
    keys = [half.key for half in halves]
    if any(changes_of(change, key).filter(pk__gt=seen).exists() for key in keys):
        raise Conflict
    stored = read_entries(inventory, concerned({key.source for key in keys}))
    wanted = (Difference(half.key, stored.get(half.key), restored(stored.get(half.key), half)) for half in halves)
    differences = [each for each in wanted if each.before != each.after]
    if any(map(_changes_figures, differences)):
        _refuse_if_moved(moves_since(change, keys))
    if differences and move and move.is_rename and move.created[0] in stored:
        differences = _rename(inventory, stored, move.created[0], move.removed[0])
    elif any(not each.before and _is_taken(stored, each.key) for each in differences):
        raise Refusal(_TAKEN)
    if not move:
        differences = with_lapses(stored, differences)
    if differences:
        store(trail.begin(actor, Operation.Action.RESTORE), inventory, stored, differences)
    return [each.key for each in differences]


def _changes_figures(difference: Difference) -> bool:
    """Whether a change can move a result. False where only a tier, a reference or the note differs."""
    before, after = difference.before, difference.after
    if not (before and after) or before.method != after.method:
        return True
    return any(
        not (old and new) or (old.content, old.unit) != (new.content, new.unit) for _, old, new in difference.values()
    )


def _refuse_if_moved(moves: list[Move]) -> None:
    if moves:
        moved = Text(
            "此項目後來經過拆分或更名（操作 #{number}），還原此筆異動將造成排放量重複或遺漏。請先還原該操作，或直接修改數值。",
            "This entry was split or renamed afterwards (operation #{number}), so restoring this change would count tonnes twice or lose them. Restore that operation first, or type the value in.",
        )
        raise Refusal(moved, number=moves[-1].operation)
