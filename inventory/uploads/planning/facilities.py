"""Keeping a registered facility's figures once, though two lists give them under different names and in different detail."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from basics.quantities.numbers import plain
from basics.quantities.text import Text, first_few, fold
from inventory.core.engine.entries import EntryData, EntryKey
from inventory.core.estimate.whole_lists import tonnes_of
from inventory.core.methods.hosts import INDUSTRY, OF_FACILITIES
from inventory.uploads.reading.rows import ValueRow

_UNSTATED = "co2e"
_FLUORINATED = frozenset(("hfcs", "pfcs", "sf6", "nf3"))
_GASES = frozenset(("co2", "ch4", "n2o", *_FLUORINATED))
_ABOVE_GASES = Text(
    "{inventory}：{name}的直接排放量為 {whole} 公噸 CO₂e，高於各氣體合計的 {gases}。保留各氣體數值，差額列為未區分氣體種類。",
    "{inventory}: {name} has direct emissions of {whole} t CO₂e, above the {gases} of its gases. They are kept, and the rest is of no stated gas.",
)
_BELOW_GASES = Text(
    "{inventory}：{name}的直接排放量為 {whole} 公噸 CO₂e，低於各氣體合計的 {gases}。採用各氣體數值，請查明何者正確。",
    "{inventory}: {name} has direct emissions of {whole} t CO₂e, below the {gases} of its gases. The gases are used; find out which is right.",
)
_SPLIT = Text(
    "{inventory}：{name}已有部分排放量移至工業製程，未重新載入。",
    "{inventory}: part of {name} has been moved to industrial processes, so it is not loaded again.",
)
_OVERLAP = Text(
    "{inventory}已有{entries}。若其中包含這些列管事業的排放，請扣除，以免重複計算。",
    "{inventory} already has {entries}. If that includes these facilities, take them out of it, or they count twice.",
)


def match_facilities(
    rows: list[ValueRow], stored: Mapping[EntryKey, EntryData], label: Text, warnings: list[Text]
) -> Iterator[ValueRow]:
    """The rows, with each facility's under the key that it already has, and by gas if any list has given them so."""
    yield from (row for row in rows if not row.facility)
    facilities: dict[str, list[ValueRow]] = {}
    for row in rows:
        if row.facility:
            facilities.setdefault(row.facility, []).append(row)
    if not facilities:
        return
    known = _by_identity(stored)
    matched: set[EntryKey] = set()
    for number, own in facilities.items():
        entries = _entries_of(known, number, own[-1].key.name)
        matched.update(entry.key for entry in entries)
        if any(map(_was_moved_by_hand, entries)):
            warnings.append(_SPLIT.format(inventory=label, name=own[-1].key.name))
        else:
            yield from _placed(_figures(own, entries, label, warnings), own[-1], entries)
    others = [
        key.label
        for key, entry in sorted(stored.items(), key=lambda pair: (bool(pair[0].item), pair[0].rank))
        if key.source in OF_FACILITIES
        and not (key in matched or entry.estimated or entry.control_number)
        and any(lead.is_number for lead in entry.leads())
    ]
    if others:
        warnings.append(_OVERLAP.format(inventory=label, entries=first_few(others)))


def misplaced_cogeneration(rows: list[ValueRow], stored: Mapping[EntryKey, EntryData]) -> list[EntryKey]:
    """Entries that an earlier release loaded as power plants, of facilities that these rows give as industry."""
    industry = {row.facility for row in rows if row.facility and row.key.source == INDUSTRY}
    return [
        key
        for key, entry in stored.items()
        if key.source == "fuel.power" and entry.registered and not entry.covered and entry.control_number in industry
    ]


def _by_identity(stored: Mapping[EntryKey, EntryData]) -> dict[str, list[EntryData]]:
    """The entries that could be a facility's, by name and by control number."""
    known: dict[str, list[EntryData]] = {}
    for key, entry in stored.items():
        if key.name and not key.item and key.source.startswith(("fuel.", "process.")):
            for identity in {fold(key.name), entry.control_number} - {""}:
                known.setdefault(identity, []).append(entry)
    return known


def _entries_of(known: Mapping[str, list[EntryData]], number: str, name: str) -> list[EntryData]:
    """A facility's entries: those with its control number, and any without a number that has one of its names."""
    numbered = sorted(known.get(number, []), key=lambda entry: entry.estimated)  # her own entry before an estimate
    names = dict.fromkeys(map(fold, (*(entry.key.name for entry in numbered), name)))
    alike = [entry for each in names for entry in known.get(each, [])]
    return numbered + [entry for entry in alike if not entry.control_number] if numbered else alike


def _was_moved_by_hand(entry: EntryData) -> bool:
    """Whether an officer moved a facility's emissions to processes.

    Loading puts only fluorinated gases under processes, so anything else there is an officer's split.
    """
    fields = {field for field, _ in entry.values}
    loaded = entry.key.source == "process.fugitive" and fields and fields <= _FLUORINATED
    return entry.key.source.startswith("process.") and not loaded


def _field(row: ValueRow) -> str:
    return row.slot[0] if row.slot else ""


def _tonnes(row: ValueRow) -> Decimal | None:
    return tonnes_of(row.key, _field(row), row.value)


def _of_last_file(rows: list[ValueRow]) -> list[ValueRow]:
    return [row for row in rows if row.value.origin.file_id == rows[-1].value.origin.file_id]


def _figures(rows: list[ValueRow], entries: list[EntryData], label: Text, warnings: list[Text]) -> list[ValueRow]:
    """One facility's figures. A list that gives only their sum does not replace its gases."""
    gases = _of_last_file([row for row in rows if _field(row) in _GASES])
    whole = next((row for row in reversed(rows) if _field(row) == _UNSTATED), None)
    if not whole:
        return gases
    gases = gases or [
        whole._replace(key=entry.key, slot=slot, value=value)
        for entry in entries
        for slot, value in entry.values.items()
        if slot[0] in _GASES
    ]
    each_gas, stated = list(map(_tonnes, gases)), _tonnes(whole)
    by_gas = sum(filter(None, each_gas), Decimal(0))
    if not by_gas or None in each_gas or stated is None:
        return [whole]
    # The registry rounds some years to whole tonnes, and prints them with two decimals all the same.
    if abs(stated - by_gas) <= (Decimal(1) if stated == stated.to_integral_value() else Decimal("0.1")):
        return gases
    said = {"inventory": label, "name": whole.key.name, "whole": plain(float(stated)), "gases": plain(float(by_gas))}
    if stated < by_gas:
        warnings.append(_BELOW_GASES.format(**said))
        return gases
    warnings.append(_ABOVE_GASES.format(**said))
    return [*gases, whole._replace(value=whole.value._replace(content=f"{stated - by_gas:f}", unit="tCO2e"))]


def _placed(figures: list[ValueRow], latest: ValueRow, entries: list[EntryData]) -> Iterator[ValueRow]:
    """Puts a facility's gases under their sources.

    No fuel gives off fluorinated gases, so they go under processes. A power plant stays whole, apart from the total.
    """
    burning = next((entry.key for entry in entries if entry.key.source.startswith("fuel.")), latest.key)
    process = next((entry for entry in entries if entry.key.source.startswith("process.")), None)
    leaking = process.key if process else EntryKey("process.fugitive", "", burning.name)
    moved = [row for row in figures if _field(row) in _FLUORINATED and burning.source != "fuel.power"]
    yield from (row._replace(key=burning) for row in figures if row not in moved)
    yield from (row._replace(key=leaking) for row in moved)
    if process and not moved:  # the new figures have none, so the old ones must not count beside them
        none = latest.value._replace(content="0", unit="tCO2e")
        yield from (latest._replace(key=leaking, slot=slot, value=none) for slot in process.values)
