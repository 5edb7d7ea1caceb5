"""The entry's own form, with every term of every method that it offers, and those that add, rename and split one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from basics.editing.fields import ParsedField
from basics.editing.two_editors import as_typed, shown_in, shown_input
from basics.quantities.numbers import narrow, parse_number
from basics.quantities.text import DOT, NOTHING, Refusal, Text, tidy
from basics.quantities.years import FIRST_HISTORY_YEAR
from factors.facts import FactorFact
from inventory.core.engine.edits import Edit, apply_edit
from inventory.core.engine.entries import HOST_SLOT, NOTATION_KEYS, NOTE_LIMIT, EntryData, EntryKey, Origin
from inventory.core.engine.entry_layers import fields_of, method_for, own_activity
from inventory.core.engine.typed_values import LAST_DAY
from inventory.core.methods.declaration import Method, Source
from inventory.core.methods.hosts import HOST, ONLY_FOR_IE
from inventory.core.methods.reported import REPORTED
from inventory.core.methods.terms import BOUNDARY, Periods, Term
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
from inventory.entering.forms.fields import name_field
from inventory.records.renames_and_splits import SPLIT_INTO
from inventory.records.trail import ATTRIBUTES, Detail

RECENT_YEARS, USUAL_DAYS = 24, 35


@dataclass(slots=True)
class TermField:
    term: Term
    cell: InputCell
    series: list[InputCell] = field(default_factory=list)
    """Its months, or the recent years of its history."""
    earlier: list[InputCell] = field(default_factory=list)
    months: list[InputCell] = field(default_factory=list)
    """A history's reporting year, where a file gave it by month."""
    choice: str = ""
    facts: dict[str, FactorFact] = field(default_factory=dict)

    @property
    def cells(self) -> list[InputCell]:
        own = [] if self.daily or self.term.options else [self.cell]
        return [*own, *self.series, *self.earlier, *self.months]

    @property
    def history(self) -> bool:
        return self.term.periods is Periods.HISTORY

    @property
    def daily(self) -> bool:
        return self.term.periods is Periods.DAYS

    @property
    def series_used(self) -> bool:
        return any(cell.text for cell in self.series)

    @property
    def earlier_used(self) -> bool:
        return any(cell.text for cell in self.earlier)

    @property
    def key(self) -> str:
        return self.choice or self.term.default_key(self.facts)

    @property
    def fact(self) -> FactorFact | None:
        return self.facts.get(self.key)

    def printed(self, key: str) -> Text | None:
        fact = self.facts.get(key)
        return fact and fact.printed(self.term.unit)

    @property
    def registry_value(self) -> Text | None:
        return self.printed(self.key)

    @property
    def choices(self) -> list[tuple[str, Text]]:
        """The factors to choose from that the registry has for this year."""
        found = [
            (key, label) for key, label in self.term.choice_keys.items() if key in self.facts or key == self.choice
        ]
        return [(key, Text("：", ": ").join([label, self.printed(key) or ""])) for key, label in found]

    @property
    def default(self) -> str:
        default = self.term.default
        if default is None:
            return ""
        return f"{default:.0%}" if self.term.maximum == 1 else f"{default:g}"


@dataclass(slots=True)
class Section:
    method: Method
    entered: list[TermField]
    factors: list[TermField]
    replaces: bool
    """A figure typed in it becomes the one that counts."""

    @property
    def used(self) -> bool:
        return any(cell.text for each in (*self.entered, *self.factors) for cell in each.cells)


def _figure(cell: InputCell, texts: Mapping[str, str]) -> Text:
    """A cell's figure with its unit, as a form with these texts shows it."""
    text = texts.get(cell.name, "")
    if not text or text in NOTATION_KEYS:
        return Text.of(text)
    unit = texts.get(cell.unit_name, texts.get(f"u-{cell.term.name}", ""))
    try:
        return Text.of(" ").join([text, cell.term.read_unit(unit).label])
    except Refusal:
        return Text.of(text)


def replaces_counted(key: EntryKey, method: Method) -> bool:
    """Whether a figure typed under another method takes the place of the one that counts.

    The calculated methods of waste are there to be compared, so the officer chooses among those herself.
    """
    return method.code == REPORTED or key.declared.place != "waste"


def _method_of_new_figure(entry: EntryData, edit: Edit) -> str | None:
    """The method under which the edit gives the activity, if that is to count from now on."""
    fields = fields_of(own_activity(entry, {slot: new for slot, new in edit.values.items() if new and new.is_number}))
    method = entry.key.methods.get(method_for(entry, fields))
    return method.code if method and method.code != entry.method and replaces_counted(entry.key, method) else None


class EntryForm:
    def __init__(self, entry: EntryData, version: int, year: int, facts: dict[str, FactorFact]) -> None:
        self.entry, self.version, self.year, self.facts = entry, version, year, facts
        self.method, self.tier = entry.counted.code, str(entry.tier)
        self.reference, self.note = entry.reference, entry.note
        self.errors: list[str] = []
        self.fields: dict[str, TermField] = {}
        others = (method for method in entry.key.methods.values() if method is not entry.counted)
        self.counted, *self.others = map(self._section, (entry.counted, *others))
        if BOUNDARY.name in entry.key.terms:
            self.boundary = self.fields[BOUNDARY.name] = self._field(entry.key.terms[BOUNDARY.name], first=False)
        if HOST in entry.key.terms:
            self.host = self.fields[HOST] = self._field(entry.key.terms[HOST], first=False)
        self.cells = [cell for each in self.fields.values() for cell in each.cells]
        self.stored_texts = (
            {name: getattr(self, name) for name in ATTRIBUTES}
            | {f"c-{name}": each.choice for name, each in self.fields.items() if each.term.choice_keys}
            | texts_of(self.cells)
        )

    @property
    def shown_input(self) -> str:
        return shown_input(self.stored_texts)

    def changed_since(self, posted: Posted) -> list[Detail]:
        """What others have changed since the posted form was shown."""
        shown, now = shown_in(posted), self.stored_texts
        if not shown:
            return []
        details = []
        for name, label in ATTRIBUTES.items():
            word = self.entry.key.method_label if name == "method" else Text.of
            if (then := shown.get(name, "")) != as_typed(now[name]):
                details.append(Detail(label, word(then), word(now[name])))
        for each in self.fields.values():
            term = each.term
            if (then := shown.get(f"c-{term.name}", "")) != (choice := now.get(f"c-{term.name}", "")):
                details.append(Detail(term.label, *(term.choice_keys.get(key, NOTHING) for key in (then, choice))))
        for cell in self.cells:
            before, after = (_figure(cell, texts) for texts in (shown, now))
            if before != after:
                details.append(Detail(DOT.join([cell.term.label, cell.period_label]), before, after))
        return details

    def _section(self, method: Method) -> Section:
        """The fields of one method. A term that methods share stands under the first of them."""
        section = Section(method, [], [], replaces_counted(self.entry.key, method))
        for term in method.terms:
            if term.name not in self.fields:
                self.fields[term.name] = self._field(term, first=not self.fields)
                (section.factors if term.factor and term.graded else section.entered).append(self.fields[term.name])
        return section

    def _field(self, term: Term, first: bool) -> TermField:
        entry, year = self.entry, self.year
        stored = entry.series(term.name)
        main = main_period(term, year)
        usual = next((v.unit for v in (stored.get(main), *stored.values()) if v and v.is_number), "")

        def cell(period: str) -> InputCell:
            name = f"v-{term.name}-{period}"
            value = stored.get(period)
            own_unit = value and value.is_number and value.unit != usual
            primary = first and period == main and can_be_primary(entry, term, year)
            unit_name = f"u-{term.name}-{period}" if own_unit else f"u-{term.name}"
            return InputCell(entry, term, period, name, unit_name, primary, beside_bridge=True, unit=usual)

        chosen = stored.get("")
        choice = chosen.content if chosen and chosen.content in term.choice_keys else ""
        made = TermField(term, cell(main), choice=choice, facts=self.facts)
        months = [f"{year}-{month:02}" for month in range(1, 13)]
        if term.periods is Periods.MONTHS:
            made.series = [cell(month) for month in months]
        elif made.daily:
            last = min(LAST_DAY, max(USUAL_DAYS, *(int(day) + 7 for day in stored), 0))
            made.series = [cell(f"{day:03}") for day in range(0 if "000" in stored else 1, last + 1)]
        elif made.history:
            later = sorted(period for period in stored if len(period) == 4 and int(period) > year)
            made.series = [cell(period) for period in (*map(str, range(year - RECENT_YEARS, year)), *later)]
            earlier = map(str, range(FIRST_HISTORY_YEAR, year - RECENT_YEARS))
            made.earlier = [cell(period) for period in earlier if term.lead or period in stored]
            made.months = [cell(month) for month in months] if stored.keys() & months else []
        return made

    @property
    def failed(self) -> bool:
        return bool(self.errors or self.wrong_cells)

    @property
    def wrong_cells(self) -> list[InputCell]:
        return [cell for cell in self.cells if cell.error]

    def read(self, posted: Posted, origin: Origin) -> Edit | None:
        """Reads the posted form as an edit.

        None if something typed is wrong. Either way the form now shows what was typed.
        """
        entry, edit = self.entry, Edit(self.entry.key)
        if self.version:  # an entry that was removed meanwhile can only be saved again whole
            posted = own_changes(posted, self.cells)
        for name in ATTRIBUTES:
            setattr(self, name, str(posted.get(name, getattr(self, name))))
        for cell in self.cells:
            cell.bind(posted)
        try:
            if self.method not in entry.key.methods:
                raise Refusal(Text("請選擇計算方法。", "Choose a method."))
            read_provenance(entry, edit, self.tier, self.reference)
            edit.note = tidy(self.note, NOTE_LIMIT, lines=True)
        except Refusal as refusal:
            self.errors.append(str(refusal))
        if self.method != entry.counted.code and not self.errors:
            edit.method = self.method
            usual_tier = entry.key.methods[self.method].usual_tier
            if not edit.tier and usual_tier > entry.tier:
                edit.tier = usual_tier
        valid = read_edit(entry, edit, self.cells, origin)
        if edit.method is None:
            edit.method = _method_of_new_figure(entry, edit)
        for each in self.fields.values():
            self._choose(each, str(posted.get(f"c-{each.term.name}", each.choice)), edit, origin)
        if edit.values.get(HOST_SLOT) and not apply_edit(entry, edit).is_included:
            self.errors.append(str(ONLY_FOR_IE))
        return edit if valid and not self.errors else None

    def _choose(self, made: TermField, choice: str, edit: Edit, origin: Origin) -> None:
        """Reads which factor was chosen. A value of the entry's own comes before any choice."""
        before, made.choice = made.choice, choice if choice in made.term.choice_keys else ""
        if not made.cell.text and made.choice != before:
            slot = made.cell.slot
            edit.values[slot] = new_value(self.entry, slot, made.choice, "", origin) if made.choice else None


class NewEntryForm(forms.Form):
    def __init__(self, *args: Any, source: Source, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if source.items:
            choices = [
                *((item.code, str(item.label)) for item in source.items),
                ("", _("Not itemised: reported emissions")),
            ]
            self.fields["item"] = forms.ChoiceField(
                label=_("Item"), choices=choices, required=False, initial=source.items[0].code
            )
        self.fields["name"] = name_field()


class RenameForm(forms.Form):
    name = name_field()


class SplitForm(forms.Form):
    percent = ParsedField(lambda text: parse_number(narrow(text).removesuffix("%")))
    source = forms.ChoiceField(choices=[(code, code) for code in SPLIT_INTO])
