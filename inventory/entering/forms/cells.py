"""One value of an entry as a form shows it and reads it back."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from basics.editing.two_editors import as_typed, shown_in
from basics.quantities.text import Refusal, Text, tidy
from basics.quantities.years import period_label
from factors.drafts import parse_tier
from inventory.core.engine.edits import Edit, apply_edit
from inventory.core.engine.entries import KEY_SLOT, REFERENCE_LIMIT, EntryData, Origin, Slot, ValueData
from inventory.core.engine.entry_layers import without_estimate
from inventory.core.engine.typed_values import check_bridge, read_value
from inventory.core.methods.terms import Periods, Term

Posted = Mapping[str, object]


@dataclass(slots=True)
class InputCell:
    entry: EntryData
    term: Term
    period: str
    name: str
    """Of its input. Its unit is posted under `unit_name`."""
    unit_name: str
    primary: bool = False
    """A notation key typed here stands for the whole entry."""
    beside_bridge: bool = False
    """The form also has the density, so it can offer the other kind of unit."""
    text: str = ""
    unit: str = ""
    error: str = ""
    _initial: tuple[str, str] = field(default=("", ""), repr=False)

    def __post_init__(self) -> None:
        value = self.entry.values.get(self.slot)
        self.unit = value.unit if value and value.is_number else self.unit or self.term.offered_units[0]
        if self.primary and (key := self.entry.values.get(KEY_SLOT)) and key.is_key:
            value = key
        if value and value.is_number and not self.term.calendar_year:
            self.text = f"{value.number:,f}"
        elif value and value.content not in self.term.choice_keys:
            self.text = value.content
        self._initial = (self.text, self.unit)

    @property
    def slot(self) -> Slot:
        return self.term.name, self.period

    @property
    def period_label(self) -> Text:
        return period_label(self.period)

    @property
    def units(self) -> list[tuple[str, Text]]:
        """The units on offer, with the one in use spelled as it was typed."""
        term = self.term
        other = ("t", "kg") if term.other_unit == "kg" else ("kL", "L")
        bridged = term.bridge and (self.beside_bridge or (term.bridge, "") in self.entry.values)
        spellings = (*term.offered_units, *(other if bridged else ()))
        offered = {term.read_unit(spelling): spelling for spelling in spellings}
        with suppress(Refusal):
            offered[term.read_unit(self.unit)] = self.unit
        return [(spelling, term.read_unit(spelling).label) for spelling in offered.values()]

    def bind(self, posted: Posted) -> None:
        if self.name in posted:
            self.text = str(posted[self.name]).strip()
            self.unit = str(posted.get(self.unit_name, self.unit))

    def write(self, edit: Edit, origin: Origin) -> None:
        if self.text == self._initial[0] and (not self.text or self.unit == self._initial[1]):
            return
        slot, value = self.slot, None
        if self.text:
            try:
                content, unit = read_value(self.term, self.text, self.unit)
            except Refusal as refusal:
                self.error = str(refusal)
                return
            value = new_value(self.entry, slot, content, unit, origin)
        key = self.entry.values.get(KEY_SLOT)
        if self.primary and key and key.is_key:
            edit.values[KEY_SLOT] = None
        if self.primary and value and value.is_key:
            edit.values[slot] = None
            slot = KEY_SLOT
        edit.values[slot] = value


def new_value(entry: EntryData, slot: Slot, content: str, unit: str, origin: Origin) -> ValueData:
    """The value that a typed figure becomes.

    It keeps the tier and reference of the value it replaces, or takes the entry's. An estimate's pass to nothing.
    """
    if entry.estimated:
        entry = without_estimate(entry)
    if old := entry.values.get(slot):
        return ValueData(content, unit, old.tier, old.reference, origin)
    shared = len({value.reference for value in entry.values.values() if value.reference}) <= 1
    return ValueData(content, unit, entry.tier, entry.reference if shared else "", origin)


def main_period(term: Term, year: int) -> str:
    return str(year) if term.periods is Periods.HISTORY else ""


def can_be_primary(entry: EntryData, term: Term, year: int) -> bool:
    """Whether a term can stand for the entry's activity.

    A landfill with a history still emits in a year when it takes nothing.
    """
    earlier = any(period not in ("", str(year)) for period in entry.series(term.name))
    return term.lead and (bool(entry.notation) or not (term.periods is Periods.HISTORY and earlier))


def texts_of(cells: Iterable[InputCell]) -> dict[str, str]:
    """What the cells' inputs show, by their names."""
    return {name: text for cell in cells for name, text in ((cell.name, cell.text), (cell.unit_name, cell.unit))}


def own_changes(posted: Posted, cells: Iterable[InputCell]) -> Posted:
    """The posted fields without those that the editor left as shown, so that a colleague's changes to them stay.

    `cells` are not bound yet. A figure is never parted from the unit beside which it was typed.
    """
    shown = shown_in(posted)
    changed = {name: posted[name] for name in posted if as_typed(posted[name]) != shown.get(name)}
    by_unit: dict[str, list[InputCell]] = {}
    for cell in cells:
        by_unit.setdefault(cell.unit_name, []).append(cell)
    for unit_name, sharing in by_unit.items():
        if unit_name in changed or any(cell.name in changed for cell in sharing):
            first = sharing[0]
            changed[unit_name] = posted.get(unit_name, posted.get(f"u-{first.term.name}", first.unit))
            if changed[unit_name] != first.unit:
                changed |= {cell.name: posted[cell.name] for cell in sharing if cell.name in posted}
    return changed


def read_edit(entry: EntryData, edit: Edit, cells: Iterable[InputCell], origin: Origin) -> bool:
    """Fills in `edit` from bound cells. False if one is wrong, which then carries its error."""
    cells = list(cells)
    for cell in cells:
        cell.write(edit, origin)
    after = apply_edit(entry, edit)
    for cell in cells:
        if value := edit.values.get(cell.slot):
            try:
                check_bridge(after, cell.term.name, value)
            except Refusal as refusal:
                cell.error = str(refusal)
    return not any(cell.error for cell in cells)


def read_provenance(entry: EntryData, edit: Edit, tier: str, reference: str) -> None:
    """Reads the tier and the reference that were typed.

    Only what differs is set, so that the values of a file keep their own tiers and references.
    """
    if (number := parse_tier(tier, entry.tier)) != entry.tier:
        edit.tier = number
    if reference.strip() != entry.reference:
        edit.reference = tidy(reference, REFERENCE_LIMIT)
