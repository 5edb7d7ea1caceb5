"""What an edit does to an entry, worked out without storing anything."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from inventory.engine.entries import KEY_SLOT, EntryData, EntryKey, Slot, ValueData
from inventory.engine.takeover import own_activity, taken_over, without_estimate
from inventory.methods.terms import Periods


@dataclass(slots=True)
class Edit:
    """The changes to make to one entry. None leaves an attribute as it is. In `values`, None removes the value."""

    key: EntryKey
    values: dict[Slot, ValueData | None] = field(default_factory=dict)
    method: str | None = None
    tier: int | None = None
    """Set for every value of the entry, as is `reference`."""
    reference: str | None = None
    note: str | None = None
    keep: bool = False
    """Keep the entry even though nothing is entered in it."""


class Difference(NamedTuple):
    key: EntryKey
    before: EntryData | None
    after: EntryData | None

    def values(self) -> Iterator[tuple[Slot, ValueData | None, ValueData | None]]:
        """The slots that differ, with what each held and holds."""
        old = self.before.values if self.before else {}
        new = self.after.values if self.after else {}
        for slot in sorted(old.keys() | new.keys()):
            if old.get(slot) != new.get(slot):
                yield slot, old.get(slot), new.get(slot)


def same_figure(key: EntryKey, field: str, old: ValueData, new: ValueData) -> bool:
    if not (old.is_number and new.is_number):
        return old.content == new.content
    term = key.terms[field]
    return old.number == new.number and term.read_unit(old.unit) == term.read_unit(new.unit)


def apply_edit(entry: EntryData | None, edit: Edit) -> EntryData:
    """The entry after the edit. Its tier and its reference follow from those of its values."""
    entry = entry or EntryData.blank(edit.key)
    entry = taken_over(entry, edit.values, entry.method if edit.method is None else edit.method)
    values = dict(entry.values)
    for slot, value in edit.values.items():
        old = values.get(slot)
        if value is None:
            values.pop(slot, None)
        elif old and same_figure(edit.key, slot[0], old, value):
            values[slot] = old._replace(tier=value.tier, reference=value.reference)
        else:
            values[slot] = value
    entry = EntryData(*entry[:5], values)
    if _supersedes_key(entry, edit):
        del values[KEY_SLOT]
    for slot, value in values.items() if edit.tier or edit.reference is not None else ():
        values[slot] = value._replace(
            tier=edit.tier or value.tier,
            reference=value.reference if edit.reference is None else edit.reference,
        )
    if values:
        tier = max([value.tier for value in values.values()])
        references = dict.fromkeys([values[slot].reference for slot in sorted(values)])
        reference = "；".join(filter(None, references))
    else:
        tier = edit.tier or entry.tier
        reference = entry.reference if edit.reference is None else edit.reference
    counted = entry.counted.code
    method = entry.method if counted == entry.method or entry.notation else counted
    return EntryData(entry.key, method, tier, reference, entry.note if edit.note is None else edit.note, values)


def _supersedes_key(entry: EntryData, edit: Edit) -> bool:
    """Whether an edit replaces the entry's notation key.

    A figure given now replaces the notation key that stood for it until now.
    """
    key = entry.values.get(KEY_SLOT)
    if not key or not key.is_key or KEY_SLOT in edit.values:
        return False
    leads = entry.counted.leads
    return any(value and value.is_number and name in leads for (name, _), value in edit.values.items())


def has_history(entry: EntryData) -> bool:
    return entry.counted.has_history


def carried_over(entry: EntryData, year: int) -> EntryData:
    """What the next reporting year inherits from an entry of `year`.

    That is no figure of the year itself: only choices of method and factor and, for a landfill,
    its history and the parameters of the site.
    """
    terms, site = entry.key.terms, has_history(entry) and not entry.notation
    if entry.estimated and not site:
        entry = without_estimate(entry)

    def kept(field: str, period: str, value: ValueData) -> bool:
        if field not in terms or (len(period) > 3 and int(period[:4]) > year):
            return False
        if site:
            return terms[field].periods is not Periods.MONTHS
        return value.content in terms[field].choice_keys

    values = {slot: value for slot, value in entry.values.items() if kept(*slot, value)}
    return entry._replace(
        values=_months_as_year(entry, values, year),
        method=entry.counted.code,
        reference="" if entry.notation else entry.reference,
        note="",
    )


def _months_as_year(entry: EntryData, values: dict[Slot, ValueData], year: int) -> dict[Slot, ValueData]:
    """Adds up the months of a landfill's deposit.

    A year of deposit given month by month becomes one figure of the history.
    """
    yearly = {slot: value for slot, value in values.items() if "-" not in slot[1]}
    for name in {name for name, period in values if "-" in period}:
        term = entry.key.terms[name]
        months = [v for (n, period), v in sorted(values.items()) if n == name and "-" in period and v.is_number]
        if months and (name, str(year)) not in yearly:
            unit = term.read_unit(months[0].unit)
            tonnes = sum(term.read_unit(each.unit).convert(each.number, unit) for each in months)
            yearly[name, str(year)] = months[0]._replace(content=f"{tonnes:f}", tier=max(m.tier for m in months))
    return yearly


def reverted(current: EntryData | None, change: Difference, annotated: bool = False) -> tuple[EntryData | None, int]:
    """The entry without a change that was made to it, and how many of its values stay because of later work.

    A value stays if its figure, tier or reference has changed again. All of them stay if another method has been
    chosen since, or if the change created the entry and someone has worked on it: in its note, or as `annotated` says.
    """
    slots = list(change.values())
    if current is None or change.after is None:
        return current, len(slots)
    worked_on = annotated or current.note != change.after.note
    if not current.values:
        worked_on = worked_on or (current.tier, current.reference) != (change.after.tier, change.after.reference)
    if current.method != change.after.method or (worked_on and change.before is None):
        return current, len(slots)

    intact = {slot: old for slot, old, new in slots if current.values.get(slot) == new}
    later = current._replace(values={slot: value for slot, value in current.values.items() if slot not in intact})
    if (key := intact.get(KEY_SLOT)) and key.is_key and any(lead.is_number for lead in later.leads()):
        del intact[KEY_SLOT]  # the notation key would hide a figure that has been given since
    values = {slot: value for slot, value in (current.values | intact).items() if value}
    if change.before is None and not values:
        return None, len(slots) - len(intact)
    names = ("method", "tier", "reference", "note") if change.before else ()
    own = {
        name: getattr(change.before, name) for name in names if getattr(current, name) == getattr(change.after, name)
    }
    earlier = current._replace(values=values, **own)
    if any(old and old.origin.estimate for old in intact.values()) and own_activity(later, later.values):
        earlier = taken_over(earlier, later.values, current.method)  # no estimate returns beside a later figure
    return apply_edit(earlier, Edit(current.key)), len(slots) - len(intact)


def restored(current: EntryData | None, change: Difference) -> EntryData | None:
    """The entry with whatever a change replaced put back, even over later changes."""
    earlier = {slot: old for slot, old, _ in change.values()}
    entry = current or change.before
    if entry is None:
        return None
    values = {slot: value for slot, value in (entry.values | earlier).items() if value}
    if change.before is None:
        return apply_edit(entry._replace(values=values), Edit(entry.key)) if values else None
    names = ("method", "tier", "reference", "note")
    own = {
        name: getattr(change.before, name)
        for name in names
        if getattr(change.before, name) != getattr(change.after, name, None)
    }
    return apply_edit(entry._replace(values=values, **own), Edit(entry.key))
