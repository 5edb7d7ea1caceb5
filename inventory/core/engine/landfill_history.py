"""A landfill's deposits, as the reporting years that have the site hand them to each other."""

from collections.abc import Mapping
from decimal import Decimal

from inventory.core.engine.edits import Edit, apply_edit, carried_over, has_history
from inventory.core.engine.entries import EntryData, EntryKey, Slot, ValueData
from inventory.core.engine.entry_layers import needs_no_figure
from inventory.core.engine.spellings import folded
from inventory.core.methods.catalog import place_of
from inventory.core.methods.other import PUBLISHED, STATISTIC
from inventory.core.methods.terms import AMOUNT

LANDFILL = "waste.landfill"

Deposits = Mapping[int, ValueData | None]
"""By year of deposit. None takes the year's figure away."""


def is_site(entry: EntryData) -> bool:
    """Whether it is a landfill counted from its deposits, and not from a reported figure or a notation key."""
    return entry.key.source == LANDFILL and has_history(entry) and not entry.notation


def deposit_year(slot: Slot, year: int) -> int | None:
    """The year of deposit that a slot of the reporting year `year` belongs to, if it is a deposit's."""
    field, period = slot
    return int(period[:4] or year) if field == AMOUNT else None


def own_deposits(entry: EntryData | None, year: int) -> dict[int, ValueData]:
    """The county's own figures up to `year`, with months added up. Each year has its estimated ones from the library."""
    if not entry or not is_site(entry):
        return {}
    return {
        int(period or year): value
        for period, value in carried_over(entry, year).series(AMOUNT).items()
        if value.is_number and not value.origin.estimate
    }


def tonnes(key: EntryKey, value: ValueData | None) -> Decimal | None:
    term = key.terms[AMOUNT]
    return term.read_unit(value.unit).convert(value.number, term.read_unit("t")) if value else None


def with_deposits_of_site(entry: EntryData, year: int, deposits: Deposits) -> EntryData:
    """The entry of `year` with those of `deposits` that bear on it. One that it has already stays as it was typed."""
    own = own_deposits(entry, year)
    changed = {
        deposited: value
        for deposited, value in deposits.items()
        if deposited <= year and tonnes(entry.key, value) != tonnes(entry.key, own.get(deposited))
    }
    if not changed:
        return entry
    values: dict[Slot, ValueData | None] = {slot: None for slot in entry.values if deposit_year(slot, year) in changed}
    values |= {(AMOUNT, str(deposited)): value for deposited, value in changed.items()}
    return apply_edit(entry, Edit(entry.key, values))


def copy_for(site: EntryData, of_year: int, year: int) -> EntryData | None:
    """The site as another year would take it over, with its method and parameters. None before its first deposit."""
    copy = carried_over(carried_over(site, of_year), year)
    return apply_edit(copy, Edit(copy.key)) if own_deposits(copy, year) and not copy.estimated else None


def has_room(entries: Mapping[EntryKey, EntryData], giver: Mapping[EntryKey, EntryData]) -> bool:
    """Whether a year can take a site from the year whose entries are `giver`.

    It cannot if it may count the same waste already: in a published total, or in a landfill entry that the
    giver lacks, like the estimate's or the same site under another name. Nor can a year of statistics and
    shares alone, which is no inventory.
    """
    sites = {folded(key) for key in giver if key.source == LANDFILL}
    for key in entries:
        if key.source == LANDFILL and folded(key) not in sites:
            return False
        if key.source == PUBLISHED and key.item == place_of(LANDFILL, ""):
            return False
    return not only_statistics(entries)


def only_statistics(entries: Mapping[EntryKey, EntryData]) -> bool:
    """Whether a year has statistics, or fuel shared out by them, and nothing else."""
    return bool(entries) and all(
        key.source == STATISTIC or needs_no_figure(entry.counted) for key, entry in entries.items()
    )
