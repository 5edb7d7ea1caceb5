"""A landfill's one history, in an upload's plan: a new year takes it over, and new deposits go to the other draft years."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from basics.quantities.text import COMMA, Text
from basics.quantities.years import year_label
from factors.models import County
from inventory.compilation.years import is_listed
from inventory.core.engine.edits import Difference
from inventory.core.engine.entries import EntryData, EntryKey, ValueData
from inventory.core.engine.landfill_history import (
    LANDFILL,
    copy_for,
    deposit_year,
    has_room,
    is_site,
    only_statistics,
    own_deposits,
    tonnes,
    with_deposits_of_site,
)
from inventory.core.engine.spellings import Spellings, folded
from inventory.records.entries import read_entries
from inventory.uploads.planning.plan import Plan, YearPlan
from inventory.uploads.reading.rows import ValueRow

_SHARED = Text(
    "{inventory}：{entries}的掩埋量也會隨之更新，因為各年度共用同一份歷年掩埋量。",
    "{inventory} takes the deposits of {entries} too, since a landfill has one history.",
)
_TAKEN_OVER = Text(
    "{inventory}：{entries}沿用 {year} 的歷年掩埋量，因為過去掩埋的廢棄物仍在產生甲烷。",
    "{inventory} takes over the history of {entries} from {year}, since earlier deposits still give off methane.",
)
_KEPT = Text(
    "{inventory} 已鎖定，{entries}維持原有的歷年掩埋量。",
    "{inventory} is frozen, and keeps its own history of {entries}.",
)


class _News:
    """The deposits that the files give one county, and which of them are new to their year. Its keys are folded."""

    def __init__(self, years: list[YearPlan], rows: Mapping[tuple[str, int], list[ValueRow]]) -> None:
        self.stated = {
            (each.year, folded(row.key), deposit_year(row.slot, each.year))
            for each in years
            for row in rows[each.county.code, each.year]
            if row.key.source == LANDFILL and row.slot and not row.value.origin.estimate
        }
        self.deposits: dict[EntryKey, dict[int, ValueData]] = defaultdict(dict)
        self.givers: dict[EntryKey, tuple[int, EntryKey, dict[EntryKey, EntryData]]] = {}
        for planned in years if self.stated else ():  # in order, so the latest year's figure holds
            entries = planned.entries_after
            for key, before, after in planned.differences:
                old = own_deposits(before, planned.year)
                for deposited, value in own_deposits(after, planned.year).items():
                    changed = tonnes(key, value) != tonnes(key, old.get(deposited))
                    if changed and (planned.year, folded(key), deposited) in self.stated:
                        self.deposits[folded(key)][deposited] = value
                        self.givers[folded(key)] = planned.year, key, entries

    def taken_by(self, planned: YearPlan) -> Iterator[EntryData]:
        """The year's sites that change. A figure that the files state for the year itself stays."""
        entries, year = planned.entries_after, planned.year
        room: dict[int, bool] = {}
        spellings = Spellings(entries)
        for site, deposits in self.deposits.items():
            of_year, given, giver = self.givers[site]
            key = spellings.of(given)
            entry = entries.get(key)
            if not entry:
                if of_year not in room:
                    room[of_year] = has_room(entries, giver)
                entry = copy_for(giver[key], of_year, year) if room[of_year] else None
            if entry and is_site(entry):
                unstated = {each: value for each, value in deposits.items() if (year, site, each) not in self.stated}
                after = with_deposits_of_site(entry, year, unstated)
                if after != entries.get(key):
                    yield after


def share_deposits(plan: Plan, rows: Mapping[tuple[str, int], list[ValueRow]]) -> None:
    """Plans each landfill's deposits for all the draft years that they bear on.

    `rows` are the files', by county and year.
    """
    for county in dict.fromkeys(each.county for each in plan.years):
        in_files = [each for each in plan.years if each.county == county]
        for planned in in_files:
            _take_over(plan, planned, in_files)
        news = _News(in_files, rows)
        for planned in _years_of(county, plan) if news.deposits else ():
            if sites := list(news.taken_by(planned)):
                frozen = planned.inventory and not planned.inventory.editable
                names = COMMA.join(site.key.label for site in sites)
                plan.notices.append((_KEPT if frozen else _SHARED).format(inventory=planned.label, entries=names))
                if not frozen:
                    _add(plan, planned, sites)
    plan.years.sort(key=lambda each: (each.county.code, each.year))


def _take_over(plan: Plan, planned: YearPlan, in_files: list[YearPlan]) -> None:
    """Gives the county's landfills to a year that the files make, or make more than a year of statistics."""
    if (planned.inventory and not only_statistics(planned.stored)) or not planned.differences:
        return
    for of_year, giver in () if only_statistics(planned.entries_after) else _neighbours(plan, planned, in_files):
        entries = planned.entries_after
        spellings = Spellings(key for key in entries if key.source == LANDFILL)
        lacking = [entry for key, entry in giver.items() if is_site(entry) and spellings.of(key) not in entries]
        sites = [copy for entry in lacking if (copy := copy_for(entry, of_year, planned.year))]
        if sites and has_room(entries, giver):
            names = COMMA.join(site.key.label for site in sites)
            plan.notices.append(_TAKEN_OVER.format(inventory=planned.label, entries=names, year=year_label(of_year)))
            _add(plan, planned, sites)


def _neighbours(
    plan: Plan, planned: YearPlan, in_files: list[YearPlan]
) -> Iterator[tuple[int, Mapping[EntryKey, EntryData]]]:
    """The county's latest inventory before a year and its first stored one after it, each with its landfills."""
    stored = {each.year: each for each in plan.stored_years(planned.county) if is_listed(each)}
    plans = {each.year: each for each in in_files}
    earlier = (year for year in sorted({*stored, *plans}, reverse=True) if year < planned.year)
    before = next((year for year in earlier if year in stored or not only_statistics(plans[year].entries_after)), None)
    after = min((year for year in stored if year > planned.year), default=None)
    for year in filter(None, (before, after)):
        yield year, plans[year].entries_after if year in plans else read_entries(stored[year], [LANDFILL])


def _years_of(county: County, plan: Plan) -> list[YearPlan]:
    """The county's years: those that the plan has, and an empty plan for each other one."""
    years = {each.year: each for each in plan.years if each.county == county}
    for inventory in [each for each in plan.stored_years(county) if each.year not in years]:
        years[inventory.year] = YearPlan(county, inventory.year, inventory, read_entries(inventory), inventory.gwp)
    return [years[year] for year in sorted(years)]


def _add(plan: Plan, planned: YearPlan, sites: list[EntryData]) -> None:
    differences = {each.key: each for each in planned.differences}
    entries = planned.entries_after
    for site in sites:
        for _, old, new in Difference(site.key, entries.get(site.key), site).values():
            if new:
                planned.counts["changed" if old else "new"] += 1
        differences[site.key] = Difference(site.key, planned.stored.get(site.key), site)
    planned.differences = [each for each in differences.values() if each.before != each.after]
    if not any(each is planned for each in plan.years):
        plan.years.append(planned)
