"""Merging a file's rows into the entries that one inventory already has."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from operator import attrgetter
from typing import NamedTuple

from basics.quantities.gwp import CO2E, DEFAULT_SET, FAMILIES, POTENTIALS
from basics.quantities.numbers import plain
from basics.quantities.text import Refusal, Text, first_few, quoted
from basics.sheets.cells import Fault, place_label
from basics.sheets.handed_out import showed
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
from inventory.records.renames_and_splits import SPLIT_INTO, moved_keys, split_halves
from inventory.uploads.planning.facilities import match_facilities, misplaced_cogeneration
from inventory.uploads.planning.plan import Plan, YearPlan
from inventory.uploads.reading.rows import ValueRow
from inventory.uploads.sheets.importing import BOTH_CHANGED, OVERTAKEN

_METHOD = Text("計算方法", "method")
_SPLIT = Text(
    "此事業的部分排放量已移至「{entry}」，只載入這一列可能重複計算。請在檔案中一併列出該部分，或先還原拆分。",
    "Part of this facility has been moved to “{entry}”, so this row alone may count it twice. Give that part in the file too, or restore the split first.",
)
_NAMED = 5
_SAME = Text(
    "{inventory}：下列名稱只是寫法不同或已更名，視為同一項目：{names}。",
    "{inventory}: these names are other spellings or former names, and load into the same entry: {names}.",
)
_OF_A_VALUE = {"value", "unit", "tier", "reference"}
_ROUNDING = 0.005
_COUNTED_TWICE = Text(
    "{inventory}：{entry}的「排放量（未區分氣體種類）」{tonnes} 公噸 CO₂e 等於其各氣體之和，兩者會相加而重複計算。若它是合計，請刪除該列。",
    "{inventory}: in {entry}, co2e ({tonnes} t) equals the sum of the gases beside it, and would be added to them. If it is their total, delete its row.",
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
    rows = _only_changed(rows, planned, plan)
    planned.gwp = _agreed(rows, "gwp", Text("GWP 版本", "GWP set"), plan.faults) or planned.gwp
    by_entry: dict[EntryKey, list[ValueRow]] = {}
    misplaced = misplaced_cogeneration(rows, stored)
    staying = {key: entry for key, entry in stored.items() if key not in misplaced}
    for row in _under_stored_names(list(match_facilities(rows, staying, planned.label, plan.warnings)), planned, plan):
        by_entry.setdefault(row.key, []).append(row)
    year_before = cache(partial(_year_before, planned, plan))
    for key in sorted(by_entry, key=lambda key: key.rank):
        _plan_entry(by_entry[key], planned, plan, year_before)
    planned.differences += (Difference(key, stored[key], None) for key in misplaced if key not in by_entry)
    plan.faults += _over_splits(by_entry, planned)
    plan.warnings += _gas_totals(planned)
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


def _under_stored_names(rows: list[ValueRow], planned: YearPlan, plan: Plan) -> list[ValueRow]:
    """The rows, with one key for each entry: the stored one, or else the files' first spelling."""
    given = dict.fromkeys(row.key for row in rows)
    moved = moved_keys(planned.inventory, planned.stored, given) if planned.inventory else {}
    spellings = Spellings(planned.stored)
    keys = {key: spellings.add(key) for key in given}
    keys |= {key: now for key, now in moved.items() if now not in given and _was_given_so(key, now, planned)}
    if not (others := [f"{key.name or '—'} → {now.name or '—'}" for key, now in keys.items() if key != now]):
        return rows
    plan.notices.append(_SAME.format(inventory=planned.label, names=first_few(others, _NAMED)))
    return [row._replace(key=keys[row.key]) for row in rows]


def _was_given_so(former: EntryKey, now: EntryKey, planned: YearPlan) -> bool:
    """Whether a file's row is for the renamed entry.

    A row without a name is the county's figure. It is not for a plant whose figure was typed first and named later.
    """
    return bool(former.name) or any(value.origin.file_id for value in planned.stored[now].values.values())


def _only_changed(rows: list[ValueRow], planned: YearPlan, plan: Plan) -> list[ValueRow]:
    """Of a sheet that we exported only the changes are applied: a cell that is as it was shown gets what is stored now."""
    kept, overtaken = [], []
    for row in rows:
        if not (row.code and (entry := planned.stored.get(row.key))):
            kept.append(row)
            continue
        now = entry.values.get(row.slot) if row.slot else None
        moved = _moved(row, now) if now else _OF_A_VALUE if entry.values or row.slot else set()
        if moved & row.as_shown:
            overtaken.append(_place(row))
        if moved and row.as_shown >= _OF_A_VALUE and not (row.note and "note" not in row.as_shown):
            planned.counts["unchanged"] += 1
            continue
        if now and moved & {"value", "unit"} and not row.as_shown >= {"value", "unit"} and now[:2] != row.value[:2]:
            stored, given = (quoted(f"{each.content} {each.unit}") for each in (now, row.value))
            plan.warnings.append(row.fault(BOTH_CHANGED.format(stored=stored, given=given)).message)
        kept.append(
            row._replace(
                value=_merged(row, now) if now and moved else row.value,
                method=entry.method if "method" in row.as_shown else row.method,
                note="" if "note" in row.as_shown else row.note,
                gwp="" if "gwp" in row.as_shown else row.gwp,
            )
        )
    if overtaken:
        cells = first_few(overtaken, _NAMED)
        plan.notices.append(Text("{what}：{cells}。", "{what}: {cells}.").format(what=OVERTAKEN, cells=cells))
    return kept


def _moved(row: ValueRow, now: ValueData) -> set[str]:
    """The columns in which the stored value is no longer as the row showed it."""
    cells = {"value": now.content, "unit": now.unit, "tier": now.tier, "reference": now.reference}
    return {name for name, cell in cells.items() if not showed(row.code, name, cell)}


def _merged(row: ValueRow, now: ValueData) -> ValueData:
    figure = now if row.as_shown >= {"value", "unit"} else row.value
    tier = now.tier if "tier" in row.as_shown else row.value.tier
    return figure._replace(tier=tier, reference=now.reference if "reference" in row.as_shown else row.value.reference)


def _in_co2e(entry: EntryData, gas: str, potentials: dict[str, float]) -> float:
    """What an entry reports of one gas, over all its months, in tonnes CO2e."""
    term, tonnes = entry.key.terms[gas.lower()], 0.0
    for value in entry.series(term.name).values():
        if value.is_number and not value.origin.estimate and (found := term.conversion(value.unit)):
            weight = 1 if found.target.substance == CO2E else potentials.get(gas) or potentials.get(entry.key.item, 0)
            tonnes += float(found.given.convert(value.number, found.target)) * weight
    return tonnes


def _gas_totals(planned: YearPlan) -> Iterator[Text]:
    """A warning for each changed entry whose CO2e is the sum of its gases under any GWP set, and so counts them twice."""
    for entry in (each.after for each in planned.differences):
        if not (entry and entry.method == REPORTED and len(entry.values) > 1 and (stated := _in_co2e(entry, CO2E, {}))):
            continue
        sums = (sum(_in_co2e(entry, gas, each) for gas in FAMILIES if gas != CO2E) for each in POTENTIALS.values())
        if any(math.isclose(stated, added, rel_tol=_ROUNDING) for added in sums):
            yield _COUNTED_TWICE.format(inventory=planned.label, entry=entry.key.label, tonnes=plain(stated))
