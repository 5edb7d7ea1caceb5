"""What an edit does to an entry, worked out without storing anything."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from inventory.core.engine.entries import HOST_SLOT, KEY_SLOT, EntryData, EntryKey, Slot, ValueData
from inventory.core.engine.entry_layers import (
    estimated_values,
    fields_of,
    layered,
    method_for,
    own_activity,
    own_values,
    with_provenance,
    without_estimate,
)
from inventory.core.methods.terms import ALL_LISTED, Periods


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


def applied(stored: Mapping[EntryKey, EntryData], differences: Iterable[Difference]) -> dict[EntryKey, EntryData]:
    entries = {**stored, **{each.key: each.after for each in differences}}
    return {key: entry for key, entry in entries.items() if entry}


def same_figure(key: EntryKey, field: str, old: ValueData, new: ValueData) -> bool:
    if not (old.is_number and new.is_number):
        return old.content == new.content
    term = key.terms[field]
    return old.number == new.number and term.read_unit(old.unit) == term.read_unit(new.unit)


def apply_edit(entry: EntryData | None, edit: Edit) -> EntryData:
    """The entry after the edit. Its tier and its reference follow from those of its values."""
    entry = entry or EntryData.blank(edit.key)
    own, estimate = own_values(entry), estimated_values(entry)
    activity = own_activity(entry, edit.values)
    for slot, value in edit.values.items():
        if value and value.origin.estimate:
            own.pop(slot, None)
            _put(estimate, edit.key, slot, value)
        elif value:
            _put(own, edit.key, slot, value)
        elif slot in own:
            del own[slot]
        elif slot in entry.values and not activity:  # an estimate that is cleared for her own figure stays under it
            del estimate[slot]
    if edit.method is not None:
        entry = entry._replace(method=edit.method)
    if activity and entry.estimated:
        entry = entry._replace(method=method_for(entry, fields_of(activity)))
    for slot in superseded(entry, own, {slot: own[slot] for slot in activity}) - edit.values.keys():
        del own[slot]
    if HOST_SLOT in own and not layered(entry, own, estimate).is_included:
        del own[HOST_SLOT]
    entry = layered(entry, own, estimate)
    if edit.tier or edit.reference is not None:
        entry = _with_source(entry, edit.tier, edit.reference)
    method = entry.method if entry.notation else entry.counted.code
    return entry._replace(method=method, note=entry.note if edit.note is None else edit.note)


def _put(values: dict[Slot, ValueData], key: EntryKey, slot: Slot, value: ValueData) -> None:
    """Puts a value in its slot. A figure that is there already keeps its origin."""
    old = values.get(slot)
    same = old and same_figure(key, slot[0], old, value)
    values[slot] = old._replace(tier=value.tier, reference=value.reference) if old and same else value


def _with_source(entry: EntryData, tier: int | None, reference: str | None) -> EntryData:
    """The entry with that tier and that reference on all its values. None leaves either as it is."""
    stated: dict[str, Any] = {"tier": tier} if tier else {}
    if reference is not None:
        stated["reference"] = reference
    values = {slot: value._replace(**stated) for slot, value in entry.values.items()}
    return with_provenance(entry._replace(values=values, **stated))


def superseded(entry: EntryData, values: Mapping[Slot, ValueData], given: Mapping[Slot, ValueData]) -> set[Slot]:
    """Those of an entry's `values` that its newly `given` figures replace, though they stand in other slots.

    A figure replaces the notation key. A year's figure replaces its months, and twelve months the year's figure.
    """
    figures = [slot for slot, value in given.items() if value.is_number]
    gone = set()
    if KEY_SLOT in values and values[KEY_SLOT].is_key and any(name in entry.counted.leads for name, _ in figures):
        gone.add(KEY_SLOT)
    for name, year, is_month in {(name, period[:4], "-" in period) for name, period in figures}:
        months = {slot for slot in values if slot[0] == name and "-" in slot[1] and slot[1].startswith(year)}
        if not is_month:
            gone |= months
        elif sum(values[slot].is_number for slot in months) == 12:
            gone |= values.keys() & {(name, ""), (name, year)}
    return gone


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
        return value.content in terms[field].choice_keys and value.content != ALL_LISTED

    values = {slot: value for slot, value in entry.values.items() if kept(*slot, value)}
    return entry._replace(
        values=_months_as_year(entry, values, year),
        method=entry.counted.code,
        reference="" if entry.notation else entry.reference,
        note="",
        covered={},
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
