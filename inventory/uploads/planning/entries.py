"""Merging a file's rows into the entries that one inventory already has."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from operator import attrgetter
from typing import NamedTuple

from basics.quantities.gwp import DEFAULT_SET
from basics.quantities.text import Refusal, Text
from basics.sheets.cells import Fault, place_label
from inventory.core.engine.edits import Difference, Edit, apply_edit, carried_over, has_history, same_figure
from inventory.core.engine.entries import HOST_SLOT, EntryData, EntryKey, Slot, ValueData
from inventory.core.engine.entry_layers import method_for, own_values
from inventory.core.engine.spellings import Spellings
from inventory.core.engine.typed_values import check_bridge
from inventory.core.estimate.notices import leaves_a_gap, overlay_notice
from inventory.core.estimate.whole_lists import set_aside_by
from inventory.core.methods.catalog import all_methods_of
from inventory.core.methods.hosts import ONLY_FOR_IE
from inventory.core.methods.reported import REPORTED
from inventory.core.methods.terms import Periods
from inventory.records.entries import Entries, read_entries
from inventory.records.renames_and_splits import SPLIT_INTO, split_halves
from inventory.uploads.planning.exported_rows import only_changed
from inventory.uploads.planning.facilities import match_facilities, misplaced_cogeneration
from inventory.uploads.planning.gas_totals import gas_totals
from inventory.uploads.planning.names import under_stored_names
from inventory.uploads.planning.plan import Plan, YearPlan
from inventory.uploads.reading.rows import ValueRow

_METHOD = Text("計算方法", "method")
_SPLIT = Text(
    "此事業的部分排放量已移至「{entry}」，只載入這一列可能重複計算。請在檔案中一併列出該部分，或先還原拆分。",
    "Part of this facility has been moved to “{entry}”, so this row alone may count it twice. Give that part in the file too, or restore the split first.",
)


class _Year(NamedTuple):
    year: int
    entries: Mapping[EntryKey, EntryData]
    spellings: Spellings


def plan_year(rows: list[ValueRow], plan: Plan) -> YearPlan:
    county, year = rows[0].county, rows[0].year
    inventory = next((each for each in plan.stored_years(county) if each.year == year), None)
    stored = read_entries(inventory) if inventory else Entries()
    planned = YearPlan(county, year, inventory, stored, inventory.gwp if inventory else DEFAULT_SET)
    rows = only_changed(rows, planned, plan)
    planned.gwp = _agreed(rows, "gwp", Text("GWP 版本", "GWP set"), plan.faults) or planned.gwp
    by_entry: dict[EntryKey, list[ValueRow]] = {}
    misplaced = misplaced_cogeneration(rows, stored)
    staying = {key: entry for key, entry in stored.items() if key not in misplaced}
    for row in under_stored_names(list(match_facilities(rows, staying, planned.label, plan.warnings)), planned, plan):
        by_entry.setdefault(row.key, []).append(row)
    year_before = cache(partial(_year_before, planned, plan))
    for key in sorted(by_entry, key=lambda key: key.rank):
        _plan_entry(by_entry[key], planned, plan, year_before)
    planned.differences += (Difference(key, stored[key], None) for key in misplaced if key not in by_entry)
    plan.faults += _over_splits(by_entry, planned)
    plan.warnings += gas_totals(planned)
    _lay_over_estimates(by_entry, planned, plan)
    return planned


def _over_splits(by_entry: Mapping[EntryKey, list[ValueRow]], planned: YearPlan) -> list[Fault]:
    """Refuses a new figure for one part of a split facility, since it may be the whole and count the other part again."""
    if not planned.inventory or not any(key.source in SPLIT_INTO for key in planned.stored):
        return []
    halves = split_halves(planned.inventory, planned.stored)
    refused = [
        each
        for each in planned.differences
        if each.before and each.key in by_entry and halves.get(each.key) in planned.stored.keys() - by_entry.keys()
    ]
    planned.differences = [each for each in planned.differences if each not in refused]
    return [by_entry[each.key][0].fault(_SPLIT.format(entry=halves[each.key].label)) for each in refused]


def _lay_over_estimates(by_entry: Mapping[EntryKey, list[ValueRow]], planned: YearPlan, plan: Plan) -> None:
    """Sets aside the estimates that a file replaces whole, and says what the files do to the estimates."""
    if not any(entry.estimated or entry.covered for entry in planned.stored.values()):
        return
    by_file: dict[int | None, dict[EntryKey, dict[Slot, ValueData]]] = {}
    for key, rows in by_entry.items():
        for row in rows:
            if row.slot:
                by_file.setdefault(row.value.origin.file_id, {}).setdefault(key, {})[row.slot] = row.value
    differences = {each.key: each for each in planned.differences}
    for given in by_file.values():
        for key, _, after in set_aside_by(given, planned.entries_after, planned.year):
            differences[key] = Difference(key, planned.stored.get(key), after)
        planned.differences = list(differences.values())
    was, now = planned.figures_before(), planned.figures_after()
    if notice := overlay_notice(was, now, by_entry):
        said = plan.warnings if leaves_a_gap(was, now) else plan.notices
        said.append(Text("：", ": ").join([planned.label, notice]))


def _plan_entry(rows: list[ValueRow], planned: YearPlan, plan: Plan, year_before: Callable[[], _Year]) -> None:
    key = rows[0].key
    before = planned.stored.get(key)
    edit = _edit(rows, before, plan)
    after = apply_edit(before, edit)
    if not before and _continues_history(after, planned.year) and (inherited := _inherited(key, year_before())):
        after = apply_edit(inherited, edit)
        notice = Text(
            "{inventory}：{entry}沿用先前年度所填的歷年掩埋量。",
            "{inventory}: {entry} takes over the history of the year before.",
        )
        plan.notices.append(notice.format(inventory=planned.label, entry=key.label))
    if unfit := list(_unfit(after, rows)):
        plan.faults += unfit
        return
    for slot, value in edit.values.items():
        old = before.values.get(slot) if before else None
        if value:
            planned.counts["new" if not old else "unchanged" if old == after.values.get(slot) else "changed"] += 1
    if after != before:
        planned.differences.append(Difference(key, before, after))
    if before and (again := _repeated(before, after, edit)):
        planned.repeats.append(Difference(key, after, after._replace(values=after.values | again)))


def _repeated(before: EntryData, after: EntryData, edit: Edit) -> dict[Slot, ValueData]:
    """The edit's values that are not stored, because an earlier file gave the same figures."""
    return {
        slot: value
        for slot, old in own_values(before).items()
        if (value := edit.values.get(slot)) and old.origin.file_id and after.values[slot].origin == old.origin
    }


def _agreed(rows: list[ValueRow], attribute: str, what: Text, faults: list[Fault]) -> str:
    """The one thing that those of the rows which state `attribute` say."""
    if not (stating := list(filter(attrgetter(attribute), rows))):
        return ""
    other = next((row for row in stating if getattr(row, attribute) != getattr(stating[0], attribute)), None)
    if other:
        cause = Text(
            "此列的{what}與 {first} 所在列不同。", "This row's {what} differs from that of the row of {first}."
        )
        faults.append(other.fault(cause.format(what=what, first=_place(stating[0]))))
    return str(getattr(stating[0], attribute))


def _place(row: ValueRow) -> Text:
    return place_label(row.value.origin.sheet, row.value.origin.cells)


def _edit(rows: list[ValueRow], before: EntryData | None, plan: Plan) -> Edit:
    edit = Edit(rows[0].key, note="\n".join(dict.fromkeys(row.note for row in rows if row.note)) or None)
    if rows[0].facility and before:
        # The rows are all of the facility's figures, so any other that it had goes.
        reported = {term.name for term in edit.key.methods[REPORTED].terms}
        edit.values = {slot: None for slot in before.values if slot[0] in reported}
    first: dict[Slot, ValueRow] = {}
    for row in rows:
        if row.slot is None:
            if not (before and before.values) and len(rows) == 1:
                edit.tier, edit.reference = row.value.tier, row.value.reference
            continue
        if (earlier := first.get(row.slot)) and earlier.value.origin.file_id == row.value.origin.file_id:
            cause = Text("與 {first} 重複填寫。", "This is the same value as {first}.")
            plan.faults.append(row.fault(cause.format(first=_place(earlier))))
            continue
        if earlier and not same_figure(row.key, row.slot[0], earlier.value, row.value):
            cause = Text(
                "與 {file} 所載的數值不同，以此值為準。",
                "This differs from the same value in {file}, and is the one used.",
            )
            plan.warnings.append(row.fault(cause.format(file=earlier.value.origin.file)).message)
        first[row.slot], edit.values[row.slot] = row, row.value
    edit.method = _agreed(rows, "method", _METHOD, plan.faults) or _implied_method(edit, before)
    return edit


def _implied_method(edit: Edit, before: EntryData | None) -> str:
    """The source's first method that has a field given. Adding a detail to an entry leaves its method."""
    methods = edit.key.methods
    given = {name for (name, _), value in edit.values.items() if value and not value.is_key}
    fields = {name for name in given if any(name in method.fields for method in methods.values())}
    if not fields:
        return before.method if before else next(iter(all_methods_of(edit.key.source)))
    first = next(iter(methods.values()))
    if before and not before.notation and first.leads.isdisjoint(fields):
        return method_for(before, fields)
    return next(code for code, method in methods.items() if not method.fields.isdisjoint(fields))


def _unfit(entry: EntryData, rows: list[ValueRow]) -> Iterator[Fault]:
    """The rows that do not fit the rest of their entry."""
    terms = entry.key.terms
    for row in rows:
        if row.slot == HOST_SLOT and not entry.is_included:
            yield row.fault(ONLY_FOR_IE)
        try:
            if row.slot and row.slot[0] in terms and terms[row.slot[0]].bridge:
                check_bridge(entry, row.slot[0], row.value)
        except Refusal as refusal:
            yield row.fault(refusal.message)


def _continues_history(entry: EntryData, year: int) -> bool:
    """Whether a landfill gives this year's deposit and no earlier one."""
    if not has_history(entry):
        return False
    terms = entry.key.terms
    years = {
        period[:4]
        for name, period in entry.values
        if name in terms and terms[name].periods is Periods.HISTORY and terms[name].lead
    }
    return years == {str(year)}


def _year_before(planned: YearPlan, plan: Plan) -> _Year:
    """The county's latest earlier year, in this file or in the database. It is read once for all of a year's landfills."""
    in_file = next((y for y in reversed(plan.years) if y.county == planned.county), None)
    stored = next((each for each in reversed(plan.stored_years(planned.county)) if each.year < planned.year), None)
    if in_file and (not stored or in_file.year >= stored.year):
        year, entries = in_file.year, in_file.entries_after
    else:
        year, entries = (stored.year, read_entries(stored)) if stored else (planned.year - 1, {})
    return _Year(year, entries, Spellings(entries))


def _inherited(key: EntryKey, earlier: _Year) -> EntryData | None:
    entry = earlier.entries.get(earlier.spellings.of(key))
    inherited = carried_over(entry, earlier.year) if entry and has_history(entry) else None
    return inherited._replace(key=key) if inherited and inherited.values else None
