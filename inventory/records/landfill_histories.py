"""Each landfill's history as a county's years have it: where they disagree, and what would make it one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from django.core.cache import cache
from django.db.models import F

from inventory.core.engine.edits import Difference
from inventory.core.engine.entries import EntryData, EntryKey, Slot, ValueData
from inventory.core.engine.landfill_history import (
    LANDFILL,
    Deposits,
    copy_for,
    deposit_year,
    has_room,
    is_site,
    own_deposits,
    tonnes,
    with_deposits_of_site,
)
from inventory.core.engine.spellings import Spellings, folded
from inventory.models import Change, Inventory, Operation
from inventory.records.entries import Entries, read_entries
from inventory.records.recomputation import digest
from inventory.records.trail import difference_of


class Passing(NamedTuple):
    """What one draft year would take from the others."""

    inventory: Inventory
    difference: Difference


class DepositEdit(NamedTuple):
    """A figure that was given for a deposit in one reporting year. None where it was cleared."""

    year: int
    slot: Slot
    value: ValueData | None


class Histories:
    """A county's landfills in all of its years, read once."""

    def __init__(self, county: str) -> None:
        self.county = county
        inventories = Inventory.objects.filter(county=county).select_related("county").order_by("year")
        self.years = {each.year: each for each in inventories}
        self.landfills = {year: read_entries(each, [LANDFILL]) for year, each in self.years.items()}
        self.spellings = {year: Spellings(entries) for year, entries in self.landfills.items()}
        self._whole: dict[int, Entries] = {}

    def entries(self, year: int) -> Entries:
        """All of a year's entries, of any source."""
        if year not in self._whole:
            self._whole[year] = read_entries(self.years[year])
        return self._whole[year]

    @property
    def consulted(self) -> dict[int, int]:
        """The revision of each inventory of which more than the landfills was read, by its id."""
        return {self.years[year].pk: self.years[year].revision for year in self._whole}

    @cached_property
    def edits(self) -> dict[tuple[EntryKey, int], list[DepositEdit]]:
        """For a site's folded key and a year of deposit, each time that the figure was given or cleared, oldest first.

        Undoing gives no figure and clears none, and only a save by hand clears one on purpose.
        """
        edits = defaultdict(list)
        changes = Change.objects.filter(county=self.county, source=LANDFILL, kind=Change.Kind.ENTRY)
        done = changes.filter(operation__undoes=None).exclude(operation__action=Operation.Action.UNDO)
        seen = set()
        for change in done.annotate(action=F("operation__action")).order_by("pk").iterator():
            difference, year = difference_of(change), change.year or 0
            site = folded(difference.key)
            for slot, old, new in difference.values() if difference.after else ():
                deposited, value = deposit_year(slot, year), new or old
                if not deposited or not value or value.origin.estimate:
                    continue
                if old and new and (old.content, old.unit) == (new.content, new.unit):
                    continue
                # A new entry whose value was seen before is only a copy, made when its year was started.
                given = (site, deposited, value.content, value.origin)
                if (difference.before or given not in seen) and (new or change.action == Operation.Action.EDIT):
                    edits[site, deposited].append(DepositEdit(year, slot, new))
                seen.add(given)
        return edits


class Site:
    """One landfill. It is the same site in every year in which it has the same name, however spelled."""

    def __init__(self, histories: Histories, key: EntryKey) -> None:
        self.histories, self.key = histories, key
        self.keys = {year: spellings.of(key) for year, spellings in histories.spellings.items()}
        self.entries = {
            year: each[self.keys[year]] for year, each in histories.landfills.items() if self.keys[year] in each
        }
        self.deposits = {year: own_deposits(entry, year) for year, entry in self.entries.items() if is_site(entry)}
        """By reporting year, then by year of deposit."""

    @property
    def years_of_deposit(self) -> list[int]:
        return sorted({deposited for each in self.deposits.values() for deposited in each})

    def versions(self, deposited: int) -> dict[int, ValueData | None]:
        """What each reporting year that a deposit bears on has for it."""
        return {year: each.get(deposited) for year, each in self.deposits.items() if year >= deposited}

    def disputed(self, deposited: int) -> bool:
        return len({tonnes(self.key, value) for value in self.versions(deposited).values()}) > 1

    def proposed(self, deposited: int) -> int:
        """The reporting year whose figure is proposed: where it was last edited, or else the latest that has one."""
        versions = self.versions(deposited)
        edits = self.histories.edits.get((folded(self.key), deposited), []) if self.disputed(deposited) else []
        standing = (each.year for each in reversed(edits) if each.year in versions and self._stands(each))
        return next(standing, None) or max(year for year in versions if versions[year])

    def _stands(self, edit: DepositEdit) -> bool:
        """Whether its year still has what an edit left, which it does not once the edit is undone."""
        now = self.entries[edit.year].values.get(edit.slot)
        own = now if now and not now.origin.estimate else None
        return (own and own[:2]) == (edit.value and edit.value[:2])

    def history(self, chosen: dict[int, int]) -> Deposits:
        """`chosen` gives, for a year of deposit, the reporting year whose figure holds instead of the proposed one."""
        return {
            deposited: self.versions(deposited)[chosen.get(deposited) or self.proposed(deposited)]
            for deposited in self.years_of_deposit
        }

    def passings(self, history: Deposits) -> Iterator[Passing]:
        """What each draft year needs in order to have that history."""
        for year, inventory in self.histories.years.items():
            before = self.entries.get(year)
            if not inventory.editable or not self.deposits or (before and not is_site(before)):
                continue
            entry = before
            if not entry:
                nearest = min(self.deposits, key=lambda each: abs(each - year))
                giver = self.histories.landfills[nearest]
                entry = copy_for(self.entries[nearest], nearest, year)
                if not (entry and has_room(self.histories.entries(year), giver)):
                    continue
            after = with_deposits_of_site(entry, year, history)
            if after != before:
                yield Passing(inventory, Difference(after.key, before, after))

    @property
    def basis(self) -> str:
        """Changes when any year's entry of the site does, or a year is added, frozen or reopened."""
        years, landfills = self.histories.years, self.histories.landfills
        return digest(
            [(year, each.editable, landfills[year].versions.get(self.keys[year])) for year, each in years.items()]
        )


def unshared(county: str, entries: Iterable[EntryData]) -> dict[EntryKey, list[int]]:
    """For each landfill among `entries`, the draft years that lack its proposed history, if there are any.

    Every page with findings asks, and the answer takes all of the county's years to work out, so it is cached.
    """
    keys = [entry.key for entry in entries if is_site(entry)]
    if not keys:
        return {}
    stamp = f"unshared:{digest([county, keys, _landfills_stamp(county)])}"
    found, consulted = cache.get(stamp, (None, {}))
    if found is None or consulted != _revisions(consulted):
        histories = Histories(county)
        sites = (Site(histories, key) for key in keys)
        years = {site.key: [each.inventory.year for each in site.passings(site.history({}))] for site in sites}
        found = [years[key] for key in keys]
        cache.set(stamp, (found, histories.consulted), None)
    return {key: each for key, each in zip(keys, found, strict=True) if each}


def _landfills_stamp(county: str) -> list[object]:
    """Changes when any of the county's landfills does, or a year is added, deleted, frozen or reopened.

    Each change of an entry is in the audit trail, whose time tells a restored database apart.
    """
    changes = Change.objects.filter(county=county, source=LANDFILL, kind=Change.Kind.ENTRY)
    years = Inventory.objects.filter(county=county).order_by("year").values_list("pk", "year", "submission")
    return [str(changes.order_by("-pk").values_list("pk", "operation__time").first()), list(years)]


def _revisions(inventories: Iterable[int]) -> dict[int, int]:
    wanted = list(inventories)
    return dict(Inventory.objects.filter(pk__in=wanted).values_list("pk", "revision")) if wanted else {}
