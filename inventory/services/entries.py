from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import NamedTuple

from django.db import transaction
from django.http import Http404
from django.utils import timezone

from factors.access import EDIT, Actor, require
from factors.text import Refusal, Text
from inventory.engine.edits import Difference, Edit, apply_edit, restored
from inventory.engine.entries import EntryData, EntryKey, Origin, Slot, ValueData
from inventory.methods.reported import REPORTED
from inventory.models import Change, Inventory, Operation
from inventory.recomputation import queue
from inventory.review import trail
from inventory.store import Entries, read_entries, write_entries

SPLIT_INTO = ("process.production", "process.fugitive")


class Conflict(Refusal):
    def __init__(self) -> None:
        super().__init__(
            Text(
                "您開啟此頁後，已有人修改這個項目。您的修改尚未儲存。",
                "Someone changed this entry after you opened the page. Your change is not saved yet.",
            )
        )


class Frozen(Refusal):
    def __init__(self, inventory: Inventory) -> None:
        approved = Text(
            "{inventory} 已核定，無法修改。如需更正，請建立新版本。",
            "{inventory} is approved and cannot be changed. Start a correction first.",
        )
        submitted = Text(
            "{inventory} 審查中，無法修改。如需修改，請先撤回。",
            "{inventory} is in review and cannot be changed. Take it back first.",
        )
        super().__init__(
            approved if inventory.status == Inventory.Status.APPROVED else submitted, inventory=inventory.label
        )


class Saved(NamedTuple):
    versions: dict[EntryKey, int]
    """Of the entries whose edits were accepted; 0 for one that no longer exists."""
    held: set[EntryKey]
    """The entries whose edits were held back, because they were not as the editor had seen them."""


def origin_now(actor: Actor) -> Origin:
    return Origin(actor.get_username(), timezone.now().isoformat(timespec="seconds"))


def lock(inventory: Inventory) -> Inventory:
    """The inventory as it is now, which nobody else can change until the transaction ends."""
    locked = Inventory.objects.select_for_update().filter(pk=inventory.pk).first()
    if not locked:
        raise Http404
    return locked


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
    """`inventory` comes from `lock_for_edit`, and `stored` was read under that lock."""
    mark_changed(inventory)
    write_entries(inventory, stored, differences)
    trail.record_entries(operation, inventory, differences)


def _says_nothing(entry: EntryData) -> bool:
    """Such an entry is the same as a source that was never entered."""
    blank = EntryData.blank(entry.key)
    return not entry.key.name and entry._replace(tier=blank.tier) == blank


@transaction.atomic
def save_entries(
    actor: Actor, inventory: Inventory, edits: Collection[Edit], seen: Mapping[EntryKey, int] | None = None
) -> Saved:
    """`seen` gives the version of each entry that the editor had before her, 0 for none."""
    inventory = lock_for_edit(actor, inventory)
    stored = read_entries(inventory, {edit.key.source for edit in edits})
    held = {key for key, version in (seen or {}).items() if stored.versions.get(key, 0) != version}
    differences = []
    for edit in edits:
        before = stored.get(edit.key)
        edited = apply_edit(before, edit)
        after = None if _says_nothing(edited) and not edit.keep else edited
        if edit.key not in held and after != before:
            differences.append(Difference(edit.key, before, after))
    if differences:
        store(trail.begin(actor, Operation.Action.EDIT), inventory, stored, differences)
    versions = {edit.key: stored.versions.get(edit.key, 0) for edit in edits if edit.key not in held}
    return Saved(versions | {each.key: inventory.revision if each.after else 0 for each in differences}, held)


@transaction.atomic
def remove_entry(actor: Actor, inventory: Inventory, key: EntryKey, seen: int, renamed: str | None = None) -> None:
    """With `renamed`, its values and evidence move to an entry of that name."""
    inventory = lock_for_edit(actor, inventory)
    stored = read_entries(inventory, [key.source])
    if key not in stored or stored.versions[key] != seen:
        raise Conflict
    differences = [Difference(key, stored[key], None)]
    evidence = inventory.evidence.filter(**key._asdict())
    if renamed is not None:
        new = key._replace(name=renamed)
        if new in stored:
            raise Refusal(Text("已有同名的項目。", "An entry of that name exists already."))
        differences.append(Difference(new, None, stored[key]._replace(key=new)))
        evidence.update(name=renamed)
        inventory.ranges.filter(**new._asdict()).delete()
        inventory.ranges.filter(**key._asdict()).update(name=renamed)
        inventory.comments.filter(**key._asdict()).update(name=renamed)
    store(trail.begin(actor, Operation.Action.EDIT), inventory, stored, differences)


def may_split(entry: EntryData) -> bool:
    return entry.key.source == "fuel.industry" and entry.method == REPORTED and not entry.notation


@transaction.atomic
def split_entry(actor: Actor, inventory: Inventory, key: EntryKey, seen: int, source: str, percent: Decimal) -> None:
    """Moves part of a facility's reported emissions from combustion to a process source. Their sum stays."""
    inventory = lock_for_edit(actor, inventory)
    stored, new = read_entries(inventory, [key.source, source]), EntryKey(source, "", key.name)
    if key not in stored or stored.versions[key] != seen or not may_split(stored[key]):
        raise Conflict
    if not 0 < percent <= 100:
        raise Refusal(Text("請填大於 0、至多 100 的百分比。", "Give a percentage above 0 and up to 100."))
    if new in stored:
        raise Refusal(Text("已有同名的項目。", "An entry of that name exists already."))
    entry, origin = stored[key], origin_now(actor)
    figures = {slot: value for slot, value in entry.values.items() if slot[0] in new.terms and value.is_number}

    def part(share: Decimal) -> dict[Slot, ValueData]:
        return {
            slot: value._replace(content=f"{(value.number * share / 100).normalize():f}", origin=origin)
            for slot, value in figures.items()
        }

    kept = entry._replace(values=entry.values | part(100 - percent))
    differences = [Difference(key, entry, kept), Difference(new, None, entry._replace(key=new, values=part(percent)))]
    store(trail.begin(actor, Operation.Action.EDIT), inventory, stored, differences)


@transaction.atomic
def restore(actor: Actor, inventory: Inventory, change: Change, seen: int) -> None:
    """Puts back what one change replaced. `seen` is the trail's latest change when the officer read it."""
    inventory = lock_for_edit(actor, inventory)
    own = Change.objects.filter(kind=Change.Kind.ENTRY, county=change.county, year=change.year, **change.key._asdict())
    if own.filter(pk__gt=seen).exists():
        raise Conflict
    stored = read_entries(inventory, [change.source])
    current = stored.get(change.key)
    if (earlier := restored(current, trail.difference_of(change))) != current:
        store(
            trail.begin(actor, Operation.Action.RESTORE), inventory, stored, [Difference(change.key, current, earlier)]
        )
