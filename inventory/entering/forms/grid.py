"""The data-entry grid: one group of rows an entry."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from basics.editing.two_editors import shown_in, shown_input
from basics.quantities.numbers import whole_number
from basics.quantities.text import COMMA, NOTHING, Refusal, Text, tidy
from inventory.compilation.listing import asked_terms, awaiting_own, stands_in
from inventory.core.engine.edits import Edit, apply_edit
from inventory.core.engine.entries import HOST_SLOT, NAME_LIMIT, EntryData, EntryKey, Origin
from inventory.core.engine.entry_layers import own_activity
from inventory.core.methods.hosts import HOST
from inventory.core.methods.terms import Term
from inventory.entering.forms.cells import (
    InputCell,
    Posted,
    can_be_primary,
    main_period,
    new_value,
    own_changes,
    read_edit,
    read_provenance,
    texts_of,
)
from inventory.entering.vocabulary import make_key
from inventory.records.recomputation import digest
from inventory.records.trail import value_label


def row_id(key: EntryKey) -> str:
    return "r" + digest(key)[:12]


def key_from(spelling: str) -> EntryKey:
    try:
        source, item, name = map(str, json.loads(spelling))
    except (ValueError, TypeError, RecursionError):
        source = item = name = ""
    return make_key(source, item, tidy(name, NAME_LIMIT))


def year_figure(entry: EntryData | None, term: Term, year: int) -> Text:
    """An entry's figure for a term over its whole year, in words."""
    if not entry:
        return NOTHING
    if entry.notation:
        return Text.of(entry.notation.content) if term.lead else NOTHING
    series = entry.series(term.name)
    if whole := series.get(main_period(term, year)):
        return value_label(entry.key, term.name, whole)
    sums: dict[Any, Any] = {}
    for period, value in sorted(series.items()):
        if "-" in period and value.is_number:
            unit = term.read_unit(value.unit)
            first = sums.setdefault((unit.kind, unit.substance, unit.gwp), value._replace(content="0"))
            added = first.number + unit.convert(value.number, term.read_unit(first.unit))
            sums[unit.kind, unit.substance, unit.gwp] = first._replace(content=f"{added:f}")
    return COMMA.join(value_label(entry.key, term.name, value) for value in sums.values())


@dataclass(slots=True)
class GridLine:
    term: Term
    cell: InputCell | None
    """None where the term is given by month, which the entry's own page edits."""
    monthly: Text
    months: int
    last_year: Text


class GridRow:
    def __init__(
        self,
        entry: EntryData,
        version: int,
        year: int,
        posted: Posted | None = None,
        shown: Mapping[str, str] | None = None,
        *,
        editable: bool = True,
    ) -> None:
        """With `posted`, its cells are those that the browser's row has. `shown` spares reading it for each row."""
        self.stands_in = editable and stands_in(entry, year)
        """The row is empty, and what is typed in it replaces an estimate or a share."""
        self.saw_stand_in = self.stands_in if posted is None else f"{row_id(entry.key)}-stand-in" in posted
        self._only_estimated = all(value.origin.estimate for value in entry.values.values())
        if self.stands_in:
            entry = awaiting_own(entry, year)
        self.entry, self.key, self.version, self.year = entry, entry.key, version, year
        self.id = row_id(entry.key)
        self.tier, self.reference = str(entry.tier), entry.reference
        self.host = entry.host
        self.asks_host = self.asked_host = entry.is_included and HOST in entry.key.terms
        """Whether the row offers the choice of a host, and whether the browser's row does."""
        self.error = ""
        self.conflict: list[Text] = []
        self.moved_to = ""
        """The address of the entry, if it was held back because that now has another name."""
        self.current_version = version
        terms = asked_terms(entry)
        if posted is not None:
            sent = [term for term in entry.key.terms.values() if f"{self.id}-v-{term.name}" in posted]
            terms = sorted(sent, key=lambda term: not term.lead) or terms
        self.lines = [self._line(term, first=not index) for index, term in enumerate(terms)]
        self.cells = [line.cell for line in self.lines if line.cell]
        self.seen, self.shown = self._digest(), self._texts()
        if posted is not None:
            self._bind(posted, shown_in(posted) if shown is None else shown)

    def _line(self, term: Term, first: bool) -> GridLine:
        series, period = self.entry.series(term.name), main_period(term, self.year)
        months = sum("-" in each for each in series)
        if months and period not in series and not self.entry.notation:
            return GridLine(term, None, year_figure(self.entry, term, self.year), months, NOTHING)
        primary = first and can_be_primary(self.entry, term, self.year)
        cell = InputCell(self.entry, term, period, f"{self.id}-v-{term.name}", f"{self.id}-u-{term.name}", primary)
        return GridLine(term, cell, NOTHING, 0, NOTHING)

    def _digest(self) -> str:
        return digest([self.tier, self.reference, self.host, [(c.name, c.text, c.unit) for c in self.cells]])[:12]

    def _texts(self) -> dict[str, str]:
        host = {f"{self.id}-host": self.host} if self.asks_host else {}
        return {f"{self.id}-tier": self.tier, f"{self.id}-reference": self.reference} | host | texts_of(self.cells)

    @property
    def shown_input(self) -> str:
        return shown_input(self.shown, form="grid")

    def _bind(self, posted: Posted, shown: Mapping[str, str]) -> None:
        version, _, seen = str(posted.get(f"{self.id}-state", "")).partition(":")
        forced, _, forced_version = str(posted.get("force", "")).partition(":")
        self.asked_host = f"{self.id}-host" in posted
        self.version = whole_number(forced_version if forced == self.id else version)
        if forced == self.id and self.version == self.current_version > 0:
            posted = own_changes(posted, self.cells)
        else:
            self.seen, self.shown = seen, {name: shown[name] for name in self.shown if name in shown}
        self.tier = str(posted.get(f"{self.id}-tier", self.tier))
        self.reference = str(posted.get(f"{self.id}-reference", self.reference))
        self.host = str(posted.get(f"{self.id}-host", self.host))
        for cell in self.cells:
            cell.bind(posted)

    @property
    def key_json(self) -> str:
        return json.dumps(self.key, ensure_ascii=False)

    @property
    def touched(self) -> bool:
        return self._digest() != self.seen

    @property
    def failed(self) -> bool:
        return bool(self.error or self.conflict or any(cell.error for cell in self.cells))

    def edit(self, origin: Origin) -> Edit | None:
        """The edit that was typed in this row. None if something typed is wrong."""
        edit = Edit(self.key)
        try:
            read_provenance(self.entry, edit, self.tier, self.reference)
        except Refusal as refusal:
            self.error = str(refusal)
        if not read_edit(self.entry, edit, self.cells, origin) or self.error:
            return None
        if self.stands_in and own_activity(self.entry, edit.values):
            edit.method, self.stands_in = self.entry.method, False
        elif self.stands_in:
            edit.tier = None  # it is for the figure that she has yet to type
        self._read_host(edit, origin)
        return edit

    def _read_host(self, edit: Edit, origin: Origin) -> None:
        self.asks_host = HOST in self.key.terms and apply_edit(self.entry, edit).is_included
        if not (self.asks_host and self.host in self.key.terms[HOST].choice_keys):
            self.host = ""
        if self.host != self.entry.host:
            edit.values[HOST_SLOT] = new_value(self.entry, HOST_SLOT, self.host, "", origin) if self.host else None

    @property
    def overtaken(self) -> bool:
        """Whether the entry has changed since she saw it. An estimate that was updated or removed is nobody's work."""
        harmless = self.saw_stand_in and self._only_estimated
        return self.version != self.current_version and not harmless

    def saved(self, version: int) -> None:
        self.version, self.seen, self.shown = version, self._digest(), self._texts()
        self.saw_stand_in = self.stands_in

    def compare(self, last: EntryData | None, year: int) -> None:
        for line in self.lines:
            line.last_year = year_figure(last, line.term, year)
