"""What a file's rows would change. The preview shows this plan, and confirming stores it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from factors.access import EDIT, Actor
from factors.gwp import DEFAULT_SET
from factors.models import County
from factors.sheets.cells import Fault, FileRefusal, place_label
from factors.text import Refusal, Text
from factors.years import year_label
from inventory.engine.calculate import calculate
from inventory.engine.edits import Difference, Edit, apply_edit, carried_over, has_history
from inventory.engine.entries import EntryData, EntryKey, Origin, Slot
from inventory.engine.figures import Figures
from inventory.engine.readings import check_bridge
from inventory.intake.rows import Reading, Row
from inventory.methods.catalog import all_methods_of
from inventory.methods.terms import Periods
from inventory.models import Inventory
from inventory.recomputation import digest, with_factors
from inventory.store import Entries, read_entries


@dataclass(slots=True)
class YearPlan:
    county: County
    year: int
    inventory: Inventory | None
    stored: Entries
    gwp: str
    differences: list[Difference] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)
    """How many of the file's values are new, changed and unchanged."""

    @property
    def label(self) -> Text:
        return Text.of(" ").join([self.county.label, year_label(self.year)])

    @property
    def entries_after(self) -> dict[EntryKey, EntryData]:
        return self.stored | {each.key: each.after for each in self.differences if each.after}

    def figures_before(self) -> Figures:
        return self._figures(self.stored, self.inventory.gwp if self.inventory else self.gwp)

    def figures_after(self) -> Figures:
        return self._figures(self.entries_after, self.gwp)

    def _figures(self, entries: dict[EntryKey, EntryData], gwp: str) -> Figures:
        result = calculate(with_factors(self.county.code, self.year, entries))
        return Figures(result.lines, result.statistics, gwp)


@dataclass(slots=True)
class Plan:
    years: list[YearPlan]
    notices: list[Text]

    @property
    def basis(self) -> str:
        """Changes if anyone touches an entry that this plan would change."""
        return digest(
            [
                (y.county.code, y.year, [(d.key, y.stored.versions.get(d.key)) for d in y.differences])
                for y in self.years
            ]
        )


def make_plan(actor: Actor, reading: Reading, origin: Origin) -> Plan:
    """Raises `FileRefusal` with every fault, those of the reading first."""
    grouped: dict[tuple[str, int], list[Row]] = {}
    for row in reading.rows:
        grouped.setdefault((row.county.code, row.year), []).append(row)
    faults, plan = list(reading.faults), Plan([], list(dict.fromkeys(reading.notices)))
    for _, rows in sorted(grouped.items()):
        if actor.has_perm(EDIT, rows[0].county):
            plan.years.append(_plan_year(rows, origin, plan, faults))
        else:
            cause = Text("您沒有填報{county}的權限。", "You may not edit {county}.")
            faults.append(rows[0].fault(cause.format(county=rows[0].county.label)))
    if faults:
        raise FileRefusal(faults)
    if not plan.years:
        nothing = Text("檔案中沒有可載入的數值。", "The file has no values to load.")
        raise FileRefusal(Text.of(" ").join([nothing, *plan.notices]))
    return plan


def _plan_year(rows: list[Row], origin: Origin, plan: Plan, faults: list[Fault]) -> YearPlan:
    county, year = rows[0].county, rows[0].year
    inventory = Inventory.objects.filter(county=county, year=year).first()
    stored = read_entries(inventory) if inventory else Entries()
    gwp = _agreed(rows, "gwp", Text("GWP 版本", "GWP set"), faults) or (inventory.gwp if inventory else DEFAULT_SET)
    planned = YearPlan(county, year, inventory, stored, gwp)
    by_entry: dict[EntryKey, list[Row]] = {}
    for row in rows:
        by_entry.setdefault(row.key, []).append(row)
    for key in sorted(by_entry, key=lambda key: key.rank):
        before = stored.get(key)
        edit = _edit(by_entry[key], before, origin, faults)
        after = apply_edit(before, edit)
        if not before and _continues_history(after, year) and (inherited := _inherited(planned, key, plan)):
            after = apply_edit(inherited, edit)
            notice = Text(
                "{inventory}：{entry}沿用了先前年度的掩埋歷史。",
                "{inventory}: {entry} takes over the history of the year before.",
            )
            plan.notices.append(notice.format(inventory=planned.label, entry=key.label))
        faults += _unbridged(after, by_entry[key])
        for slot in edit.values:
            old = before.values.get(slot) if before else None
            planned.counts["new" if not old else "unchanged" if old == after.values.get(slot) else "changed"] += 1
        if after != before:
            planned.differences.append(Difference(key, before, after))
    return planned


def _agreed(rows: list[Row], attribute: str, what: Text, faults: list[Fault]) -> str:
    """The one thing that those of the rows which state `attribute` say."""
    stating = [row for row in rows if getattr(row, attribute)]
    other = next((row for row in stating if getattr(row, attribute) != getattr(stating[0], attribute)), None)
    if other:
        cause = Text(
            "此列的{what}與 {first} 那一列不同。", "This row's {what} differs from that of the row of {first}."
        )
        faults.append(other.fault(cause.format(what=what, first=_place(stating[0]))))
    return getattr(stating[0], attribute) if stating else ""


def _place(row: Row) -> Text:
    return place_label(row.value.origin.sheet, row.value.origin.cells)


def _edit(rows: list[Row], before: EntryData | None, origin: Origin, faults: list[Fault]) -> Edit:
    edit = Edit(rows[0].key, note="\n".join(dict.fromkeys(row.note for row in rows if row.note)) or None)
    first: dict[Slot, Row] = {}
    for row in rows:
        if row.slot is None:
            if not (before and before.values) and len(rows) == 1:
                edit.tier, edit.reference = row.value.tier, row.value.reference
        elif first.setdefault(row.slot, row) is not row:
            cause = Text("與 {first} 是同一個數值，重複填寫。", "This is the same value as {first}.")
            faults.append(row.fault(cause.format(first=_place(first[row.slot]))))
        else:
            where = origin._replace(sheet=row.value.origin.sheet, cells=row.value.origin.cells)
            edit.values[row.slot] = row.value._replace(origin=where)
    edit.method = _agreed(rows, "method", Text("計算方法", "method"), faults) or _implied_method(edit, before)
    return edit


def _implied_method(edit: Edit, before: EntryData | None) -> str:
    """The source's first that has a field given. Adding a detail to an entry leaves its method."""
    fields = {name for (name, _), value in edit.values.items() if value and not value.is_key}
    if not fields:
        return before.method if before else next(iter(all_methods_of(edit.key.source)))
    first = next(iter(edit.key.methods.values()))
    if before and not before.notation and not any(term.lead and term.name in fields for term in first.terms):
        return before.method
    return next(code for code, method in edit.key.methods.items() if fields & {t.name for t in method.terms})


def _unbridged(entry: EntryData, rows: list[Row]) -> Iterator[Fault]:
    for row in rows:
        try:
            if row.slot:
                check_bridge(entry, row.slot[0], row.value)
        except Refusal as refusal:
            yield row.fault(refusal.message)


def _continues_history(entry: EntryData, year: int) -> bool:
    """A landfill that gives this year's deposit and no earlier one."""
    terms = entry.key.terms
    years = {period[:4] for name, period in entry.values if name in terms and terms[name].periods is Periods.HISTORY}
    return has_history(entry) and years == {str(year)}


def _inherited(planned: YearPlan, key: EntryKey, plan: Plan) -> EntryData | None:
    """The entry as the latest earlier year has it, in this file or in the database."""
    in_file = next((y for y in reversed(plan.years) if y.county == planned.county), None)
    stored = planned.county.inventories.filter(year__lt=planned.year).order_by("-year").first()
    if in_file and (not stored or in_file.year >= stored.year):
        entry, year = in_file.entries_after.get(key), in_file.year
    elif stored:
        entry, year = read_entries(stored, [key.source]).get(key), stored.year
    else:
        return None
    inherited = carried_over(entry, year) if entry and has_history(entry) else None
    return inherited if inherited and inherited.values else None
