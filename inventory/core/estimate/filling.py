"""What filling an inventory from the estimate, or updating it, would change. Nothing is stored here."""

from collections.abc import Collection

from inventory.core.engine.edits import Difference, Edit, applied, apply_edit
from inventory.core.engine.entries import LEFT_OVER, OVERLAY_SLOT, EntryData, EntryKey, Origin, Slot
from inventory.core.engine.entry_layers import estimated_values, layered, own_values, without_estimate
from inventory.core.engine.spellings import Spellings
from inventory.core.estimate.electricity import is_left_over
from inventory.core.estimate.estimating import Estimate
from inventory.core.estimate.overlay import Entries, overlay_of
from inventory.core.estimate.rules import INCLUDED
from inventory.core.estimate.sites import cited_sites


def own_part(entry: EntryData) -> EntryData | None:
    """What stays of an entry without its estimate: whatever the county has put in it."""
    rest = without_estimate(entry)
    return rest if not entry.estimated or rest.values.keys() - {OVERLAY_SLOT} or rest.note else None


def _with_estimate(entry: EntryData | None, estimated: EntryData, origin: Origin) -> EntryData:
    """The entry with the estimate's values in place of any earlier estimate's. The county's own lie over them."""
    values = {
        slot: value._replace(origin=origin._replace(estimate=value.origin.estimate))
        for slot, value in estimated.values.items()
    }
    if not entry:
        return estimated._replace(values=values)
    return apply_edit(layered(entry, own_values(entry), values), Edit(entry.key))


def _identity(entry: EntryData) -> EntryKey:
    """What an entry's estimate is of, whatever name she has given it: a source, an item and a site's control number."""
    return entry.key._replace(name=LEFT_OVER.zh if is_left_over(entry) else entry.estimated_site)


def _held(stored: Entries, year: int) -> dict[EntryKey, EntryData]:
    """The entries that hold this year's estimate, by its identity.

    A landfill's earlier deposits, which came over from the year before, are not yet this year's estimate.
    """
    return {
        _identity(entry): entry
        for entry in stored.values()
        if any(period in ("", str(year)) for _, period in estimated_values(entry))
    }


def to_fill(stored: Entries, estimate: Estimate, origin: Origin) -> list[Difference]:
    """The estimated entries that the year lacks, under whatever the county has entered.

    `origin` says who fills them, and when.
    """
    held = _held(stored, estimate.year)
    spellings = Spellings(stored)
    inherited = {_identity(entry): entry for entry in stored.values() if entry.estimated}
    differences = []
    for key, estimated in estimate.entries.items():
        if _identity(estimated) not in held:
            before = inherited.get(_identity(estimated)) or stored.get(spellings.of(key))
            after = _with_estimate(before, estimated, origin)
            differences.append(Difference(after.key, before, after))
    return differences


def _figures(entry: EntryData) -> dict[Slot, tuple[str, str, int]]:
    values = estimated_values(entry).items()
    return {slot: (value.content, value.unit, value.origin.carried_from) for slot, value in values}


def _differs(held: EntryData, today: EntryData) -> bool:
    return _figures(held) != _figures(today) or cited_sites(held).keys() != cited_sites(today).keys()


def to_update(
    stored: Entries, estimate: Estimate, origin: Origin, declined: Collection[EntryData] = ()
) -> list[Difference]:
    """What brings a year's estimates up to today's, those under the county's figures too.

    A source that can no longer be estimated stays as it is. `declined` are the entries that the
    county has removed, whose estimates are not put back. Nor are the sites of a total that it has removed.
    """
    sources = {key.source for key in estimate.entries} - set(INCLUDED)
    earlier = {
        _identity(entry): entry for key, entry in stored.items() if key.source in sources and estimated_values(entry)
    }
    today = {_identity(entry): entry for entry in estimate.entries.values()}
    differences = []
    for identity, before in earlier.items():
        if identity not in today:
            differences.append(Difference(before.key, before, own_part(before)))
        elif _differs(before, today[identity]):
            differences.append(Difference(before.key, before, _with_estimate(before, today[identity], origin)))
    still_estimated, spellings = {key.source for key in earlier}, Spellings(stored)
    removed = {_identity(entry) for entry in declined if estimated_values(entry)} - earlier.keys()
    for identity, entry in today.items():
        lacking = identity.source in still_estimated and identity not in earlier
        if lacking and removed.isdisjoint({identity, identity._replace(name="")}):
            place = stored.get(spellings.of(entry.key))
            after = _with_estimate(place, entry, origin)
            differences.append(Difference(after.key, place, after))
    return differences


def counting(stored: Entries, differences: Collection[Difference]) -> list[EntryKey]:
    """Those of the changed entries whose estimate counts, before or after: it is neither covered nor set aside."""
    if not differences:
        return []
    sides = [(side, overlay_of(side).aside) for side in (stored, applied(stored, differences))]
    return [
        key
        for key, _, _ in differences
        if any(key in side and side[key].estimated and key not in aside for side, aside in sides)
    ]
