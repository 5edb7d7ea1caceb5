"""From readings to a plan, and what the officer should know before she confirms it."""

from collections.abc import Iterator
from itertools import chain

from basics.editing.permissions import EDIT, Actor
from basics.quantities.text import COMMA, Text
from basics.quantities.years import year_label
from basics.sheets.cells import Fault
from inventory.compilation import base_year_of
from inventory.core.methods.catalog import place_of
from inventory.core.methods.other import PUBLISHED, STATISTIC
from inventory.models import Inventory
from inventory.records.conflicts import Frozen
from inventory.records.entries import read_entries
from inventory.records.recomputation import users_of
from inventory.records.summaries import summaries, with_coverage
from inventory.uploads.planning.entries import plan_year
from inventory.uploads.planning.landfill_histories import share_deposits
from inventory.uploads.planning.library.changes import plan_library
from inventory.uploads.planning.national import allocation_rows, plan_factors
from inventory.uploads.planning.plan import Plan, YearPlan
from inventory.uploads.reading.months import months_of_values, odd_months
from inventory.uploads.reading.rows import Reading, ValueRow, Wanted
from inventory.uploads.sheets.uploaded import plan_sheets

_NOT_HERS = Text("您沒有填報{county}的權限。", "You may not edit {county}.")
_SETTLED = Text("{inventory} 已鎖定，其數值與檔案相同。", "{inventory} is frozen, and already has the file's values.")


def make_plan(actor: Actor, readings: list[Reading], wanted: Wanted) -> Plan:
    plan = Plan(readings, factors=plan_factors(actor, readings, wanted), library=plan_library(actor, readings))
    plan.sheets = plan_sheets(actor, readings)
    for sheet in plan.sheets:
        plan.faults += sheet.faults
        plan.warnings += sheet.kind.warnings(sheet.records)
    for reading in readings:
        file = reading.name if len(readings) > 1 else ""
        plan.faults += reading.faults
        plan.warnings += (Fault("", "", each, file).message for each in dict.fromkeys(reading.warnings))
        plan.notices += (Fault("", "", each, file).message for each in reading.notices)
    grouped: dict[tuple[str, int], list[ValueRow]] = {}
    for row in chain(*(reading.rows for reading in readings), allocation_rows(actor, readings, wanted)):
        grouped.setdefault((row.county.code, row.year), []).append(row)
    for _, rows in sorted(grouped.items()):
        if not actor.has_perm(EDIT, rows[0].county):
            plan.faults.append(rows[0].fault(_NOT_HERS.format(county=rows[0].county.label)))
        elif not (planned := plan_year(rows, plan)).inventory or planned.inventory.editable:
            plan.years.append(planned)
        elif planned.differences or planned.gwp != planned.inventory.gwp:
            plan.faults.append(rows[0].fault(Frozen(planned.inventory).message))
        else:
            plan.notices.append(_SETTLED.format(inventory=planned.label))
            plan.settled = True
    share_deposits(plan, grouped)
    plan.warnings += _odd_months(plan)
    _add_factors(actor, plan)
    plan.faults += plan.library.faults
    plan.warnings += (*plan.library.warnings, *_moved_base_years(plan), *_displaced_totals(plan))
    return plan


def _odd_months(plan: Plan) -> list[Text]:
    """Compares the months for inventories with the files' other years, and with each county's stored year before."""
    readings = [reading for reading in plan.readings if reading.rows]
    loaded = [each for reading in readings for each in reading.months]
    beside = [each for reading in readings for each in reading.months_beside]
    with_months = {(each.line.county, each.year) for each in loaded}
    stored = (
        (planned.county.code, key, slot, value)
        for planned in plan.years
        if (planned.county.code, planned.year) in with_months
        for earlier in plan.stored_years(planned.county)
        if earlier.year == planned.year - 1
        for key, entry in read_entries(earlier).items()
        for slot, value in entry.values.items()
    )
    return [each.warning for each in odd_months(loaded, beside, months_of_values(stored))]


def _add_factors(actor: Actor, plan: Plan) -> None:
    """Adds the years that the files' national statistics move.

    New national statistics move every inventory that shares by them, in these files or not.
    """
    drafts = [each.draft for each in plan.factors if each.changes] + plan.library.drafts
    users = Inventory.objects.filter(pk__in=users_of({draft.span.key for draft in drafts})).select_related("county")
    planned = {(each.county, each.year) for each in plan.years}
    spans = {(draft.span.county_id, draft.span.first_year) for draft in drafts}
    for each in users.order_by("county", "year"):
        moved = {(None, each.year), (each.county_id, each.year)} & spans
        if moved and (each.county, each.year) not in planned and each.editable and actor.has_perm(EDIT, each.county):
            plan.years.append(YearPlan(each.county, each.year, each, read_entries(each), each.gwp))
    for year in plan.years:
        year.drafts = drafts


def _displaced_totals(plan: Plan) -> Iterator[Text]:
    for year in plan.years:
        itemised = {
            place_of(each.key.source, each.key.item) for each in year.differences if each.key.source != PUBLISHED
        }
        if groups := [key.item_label for key in year.stored if key.source == PUBLISHED and key.item in itemised]:
            warning = Text(
                "{inventory}的{groups}已有公布總量。載入細項後只計入細項。",
                "{inventory} has published totals for {groups}. Once they are itemised, only the items count.",
            )
            yield warning.format(inventory=year.label, groups=COMMA.join(groups))


def _moved_base_years(plan: Plan) -> Iterator[Text]:
    for county in dict.fromkeys(each.county for each in plan.years if not each.county.base_year):
        stored = [each for each in plan.stored_years(county) if getattr(each, "emits")]  # noqa: B009
        if not (base := base_year_of(county, stored)):
            continue
        whole = {
            each.year: known.total is not None and not known.partial
            for each, known in with_coverage(summaries(stored)).items()
        }
        for year in plan.years:
            if year.county == county and any(each.key.source != STATISTIC for each in year.differences):
                whole[year.year] = not year.is_partial(year.figures_after())
        earliest = min([year for year in whole if whole[year]] or whole)
        if earliest != base:
            warning = Text(
                "{county}尚未設定基準年，載入後基準年會由 {old} 變為 {new}。",
                "{county} has not set its base year, so loading moves it from {old} to {new}.",
            )
            yield warning.format(county=county.label, old=year_label(base), new=year_label(earliest))
