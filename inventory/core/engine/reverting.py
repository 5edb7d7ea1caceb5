"""Taking one change out of an entry again, worked out without storing anything."""

from collections.abc import Mapping, Sequence

from inventory.core.engine.edits import Difference, Edit, apply_edit, superseded
from inventory.core.engine.entries import OVERLAY_SLOT, EntryData, Slot, ValueData
from inventory.core.engine.entry_layers import (
    estimated_values,
    fields_of,
    layered,
    method_for,
    own_activity,
    own_values,
)
from inventory.core.methods.reported import REPORTED

Layer = Mapping[Slot, ValueData]
_ATTRIBUTES = ("method", "tier", "reference", "note")


def _changed(before: Layer, after: Layer) -> set[Slot]:
    return {slot for slot in before.keys() | after.keys() if before.get(slot) != after.get(slot)}


def _put_back(now: Layer, before: Layer, slots: set[Slot]) -> dict[Slot, ValueData]:
    """A layer with those slots as they were before."""
    others = {slot: value for slot, value in now.items() if slot not in slots}
    return others | {slot: before[slot] for slot in slots if slot in before}


def _intact(now: Layer, before: Layer, after: Layer) -> set[Slot]:
    """The slots of a layer that a change wrote, and that nobody has written since."""
    return {slot for slot in _changed(before, after) if now.get(slot) == after.get(slot)}


def taken_back(
    current: EntryData | None, changes: Sequence[Difference], repeats: Sequence[Difference], annotated: bool
) -> tuple[EntryData | None, int]:
    """The entry without the first of `changes`, and how many of its values stay because of later work.

    The other changes are earlier ones that were undone already, newest first: a value of theirs that is uncovered goes too.
    A value that one of `repeats` gave again stays, and is credited to that file from now on.
    """
    first, *earlier = changes
    entry, left = _reverted(_handed_on(current, first, repeats), first, annotated)
    for change in earlier if entry != current else ():
        entry = _handed_on(entry, change, repeats)
        if entry and _shows(entry, change):
            entry = _reverted(entry, change, annotated)[0]
    return entry, left


def _shows(entry: EntryData, change: Difference) -> bool:
    """Whether the entry has any value that the change wrote."""
    return any(new and entry.values.get(slot) == new for slot, _, new in change.values())


def _handed_on(entry: EntryData | None, change: Difference, repeats: Sequence[Difference]) -> EntryData | None:
    """The entry with a later file's value in place of each of the change's that the file gave again."""
    if not (entry and repeats):
        return entry
    origins = {slot: new.origin for slot, _, new in change.values() if new}
    again = {
        slot: new
        for repeat in repeats
        for slot, old, new in repeat.values()
        if old and new and old == entry.values.get(slot) and old.origin == origins.get(slot)
    }
    return entry._replace(values=entry.values | again)


def _reverted(current: EntryData | None, change: Difference, annotated: bool) -> tuple[EntryData | None, int]:
    """The entry without a change that was made to it, and how many of its values stay because of later work.

    A value stays if its figure, tier or reference has changed again. All the county's own stay if another method has
    been chosen since, or if the change created the entry and someone has worked on it: in its note, or as `annotated` says.
    """
    _, before, after = change
    if after is None:
        return (before, 0) if current is None else (current, len(list(change.values())))
    if current is None:
        return None, len(list(change.values()))
    was, made, now = own_values(before), own_values(after), own_values(current)
    own_slots = set() if _worked_on(current, change, annotated) else _intact(now, was, made)
    own_slots -= _overtaken(current, change, own_slots)
    own = _put_back(now, was, own_slots)
    estimates = estimated_values(current), estimated_values(before), estimated_values(after)
    estimate_slots = _intact(*estimates)
    estimate = _put_back(estimates[0], estimates[1], estimate_slots)
    left = len(_changed(was, made) - own_slots) + len(_changed(*estimates[1:]) - estimate_slots)
    only_for_its_values = before is None or after.covered  # an entry that was empty before the change stays
    if only_for_its_values and not (own.keys() - {OVERLAY_SLOT} or estimate or _worked_on(current, change, annotated)):
        return None, left
    names = [name for name in _ATTRIBUTES if before and getattr(current, name) == getattr(after, name)]
    if any(slot[0] in current.counted.leads for slot in own_activity(current, own) & (made.keys() - own_slots)):
        names = [name for name in names if name != "method"]  # a figure that stays must go on counting
    earlier = current._replace(**{name: getattr(before, name) for name in names})
    if before and before.estimated and (activity := own_activity(current, own)):
        earlier = earlier._replace(method=method_for(earlier._replace(method=current.method), fields_of(activity)))
    return apply_edit(layered(earlier, own, estimate), Edit(current.key)), left


def _worked_on(current: EntryData, change: Difference, annotated: bool) -> bool:
    """Whether later work on the entry as a whole keeps all its values."""
    _, before, after = change
    assert after
    if current.method != after.method and not current.estimated:
        return True
    if before:
        return False
    described = not current.values and (current.tier, current.reference) != (after.tier, after.reference)
    return annotated or described or current.note != after.note


def _overtaken(current: EntryData, change: Difference, intact: set[Slot]) -> set[Slot]:
    """Those of the `intact` slots whose earlier values must not return, since a later figure replaces them too."""
    was, made = own_values(change.before), own_values(change.after)
    staying = {slot: value for slot, value in own_values(current).items() if slot not in intact}
    returning = {slot: was[slot] for slot in intact if slot in was and slot not in made}
    figures = {slot: staying[slot] for slot in own_activity(current, staying)}
    if current.method == REPORTED and any(not period for _, period in figures.keys() & made.keys()):
        return set(returning)  # a facility's gases replace its sum, and its sum its gases
    return superseded(current, staying | returning, figures) & returning.keys()


def restored(current: EntryData | None, change: Difference) -> EntryData | None:
    """The entry with whatever a change replaced put back, even over later changes."""
    _, before, after = change
    entry = current or before
    if entry is None:
        return None
    was = own_values(before)
    own = _put_back(own_values(entry), was, _changed(was, own_values(after)))
    returned = {slot: value for slot, value in was.items() if own_values(entry).get(slot) != value}
    for slot in superseded(entry, own, returned) - returned.keys():
        del own[slot]
    estimate_was = estimated_values(before)
    estimate = _put_back(estimated_values(entry), estimate_was, _changed(estimate_was, estimated_values(after)))
    if before is None and not (own.keys() - {OVERLAY_SLOT} or estimate):
        return None
    names = [name for name in _ATTRIBUTES if before and getattr(before, name) != getattr(after, name, None)]
    earlier = entry._replace(**{name: getattr(before, name) for name in names})
    return apply_edit(layered(earlier, own, estimate), Edit(entry.key))
