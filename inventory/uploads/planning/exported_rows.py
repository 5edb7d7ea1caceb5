"""The rows of an activity sheet that we exported. Only what someone changed in them is applied."""

from basics.quantities.text import Text, first_few, quoted
from basics.sheets.cells import place_label
from basics.sheets.handed_out import showed
from inventory.core.engine.entries import ValueData
from inventory.uploads.planning.plan import Plan, YearPlan
from inventory.uploads.reading.rows import ValueRow
from inventory.uploads.sheets.importing import BOTH_CHANGED, OVERTAKEN

_OF_A_VALUE = {"value", "unit", "tier", "reference"}


def only_changed(rows: list[ValueRow], planned: YearPlan, plan: Plan) -> list[ValueRow]:
    """The rows, with what is stored now in each cell that is still as it was shown."""
    kept, overtaken = [], []
    for row in rows:
        if not (row.code and (entry := planned.stored.get(row.key))):
            kept.append(row)
            continue
        now = entry.values.get(row.slot) if row.slot else None
        moved = _moved(row, now) if now else _OF_A_VALUE if entry.values or row.slot else set()
        if moved & row.as_shown:
            overtaken.append(place_label(row.value.origin.sheet, row.value.origin.cells))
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
        plan.notices.append(
            Text("{what}：{cells}。", "{what}: {cells}.").format(what=OVERTAKEN, cells=first_few(overtaken, 5))
        )
    return kept


def _moved(row: ValueRow, now: ValueData) -> set[str]:
    """The columns in which the stored value is no longer as the row showed it."""
    cells = {"value": now.content, "unit": now.unit, "tier": now.tier, "reference": now.reference}
    return {name for name, cell in cells.items() if not showed(row.code, name, cell)}


def _merged(row: ValueRow, now: ValueData) -> ValueData:
    figure = now if row.as_shown >= {"value", "unit"} else row.value
    tier = now.tier if "tier" in row.as_shown else row.value.tier
    return figure._replace(tier=tier, reference=now.reference if "reference" in row.as_shown else row.value.reference)
