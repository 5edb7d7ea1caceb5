"""Writing the audit trail, and reading it back in words."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from factors.access import Actor
from factors.text import DOT, NOTHING, Text
from factors.years import period_label
from inventory.engine.edits import Difference
from inventory.engine.entries import NOTATION_KEYS, EntryData, EntryKey, Slot, ValueData
from inventory.models import Change, Inventory, Operation, Upload


def begin(actor: Actor, action: Operation.Action, reason: str = "", upload: Upload | None = None) -> Operation:
    return Operation.objects.create(action=action, actor_id=actor.pk, reason=reason, upload=upload)


def record(operation: Operation, inventory: Inventory, before: Any, after: Any, key: EntryKey | None = None) -> None:
    """A change of settings or evidence: `before` and `after` are dictionaries or None."""
    Change.objects.create(
        operation=operation,
        county_id=inventory.county_id,
        year=inventory.year,
        before=before,
        after=after,
        **(key._asdict() if key else {}),
    )


def record_entries(operation: Operation, inventory: Inventory, differences: Iterable[Difference]) -> None:
    def side(entry: EntryData | None, slots: set[Slot]) -> list[Any] | None:
        if entry is None:
            return None
        return entry._replace(values={s: v for s, v in entry.values.items() if s in slots}).to_json()

    changes = []
    for difference in differences:
        slots = {slot for slot, _, _ in difference.values()}
        changes.append(
            Change(
                operation=operation,
                county_id=inventory.county_id,
                year=inventory.year,
                before=side(difference.before, slots),
                after=side(difference.after, slots),
                **difference.key._asdict(),
            )
        )
    Change.objects.bulk_create(changes, 500)


def difference_of(change: Change) -> Difference | None:
    """None unless the change is of an entry."""
    sides = (change.before, change.after)
    if not any(isinstance(side, list) for side in sides):
        return None
    before, after = (EntryData.from_json(side) if side else None for side in sides)
    return Difference(change.key, before, after)


class Detail(NamedTuple):
    what: Text
    before: Text
    after: Text


def slot_label(key: EntryKey, slot: Slot) -> Text:
    term = key.terms.get(slot[0])
    return DOT.join([term.label if term else Text("註記", "Notation"), period_label(slot[1])])


def value_label(key: EntryKey, field: str, value: ValueData | None) -> Text:
    if value is None:
        return NOTHING
    if value.is_key:
        return Text.of(" ").join([value.content, NOTATION_KEYS[value.content]])
    term = key.terms[field]
    if not value.is_number:
        return term.choice_keys.get(value.content) or Text.of(value.content)
    number = value.content if term.calendar_year else f"{value.number:,f}"
    return Text.of(" ").join([number, term.read_unit(value.unit).label])


_ATTRIBUTES = {
    "method": Text("計算方法", "Method"),
    "tier": Text("數據等級", "Tier"),
    "reference": Text("資料來源", "Reference"),
    "note": Text("備註", "Note"),
}
_SETTINGS = {
    "gwp": Text("GWP 版本", "GWP set"),
    "base_year": Text("基準年", "Base year"),
    "evidence": Text("佐證檔案", "Evidence"),
}


def describe(difference: Difference) -> Iterator[Detail]:
    key, before, after = difference
    if before and after:
        for name, label in _ATTRIBUTES.items():
            old, new = getattr(before, name), getattr(after, name)
            if old != new:
                word = key.method_label if name == "method" else Text.of
                yield Detail(label, word(old), word(new))
    elif not any(difference.values()):
        empty = Text("（未填數值）", "(no values)")
        yield Detail(Text("項目", "Entry"), empty if before else NOTHING, empty if after else NOTHING)
    for slot, old, new in difference.values():
        was, now = value_label(key, slot[0], old), value_label(key, slot[0], new)
        if was != now:
            yield Detail(slot_label(key, slot), was, now)


def details_of(change: Change) -> list[Detail]:
    if difference := difference_of(change):
        return list(describe(difference))
    before, after = change.before or {}, change.after or {}
    return [
        Detail(label, Text.of(before.get(name) or ""), Text.of(after.get(name) or ""))
        for name, label in _SETTINGS.items()
        if before.get(name) != after.get(name)
    ]
