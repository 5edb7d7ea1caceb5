"""What filling an inventory from the estimate, or updating it, would change. Nothing is stored here."""

from collections.abc import Collection

from inventory.core.engine.edits import Difference, Edit, applied, apply_edit
from inventory.core.engine.entries import OVERLAY_SLOT, EntryData, EntryKey, Origin, Slot
from inventory.core.engine.entry_layers import estimated_values, layered, own_values, without_estimate
from inventory.core.estimate.estimating import Estimate
from inventory.core.estimate.overlay import Entries, overlay_of
from inventory.core.estimate.rules import INCLUDED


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


def _held(stored: Entries, year: int) -> dict[EntryKey, EntryData]:
    """The entries that hold this year's estimate, by source and item, since she may have given one a name.

    A landfill's earlier deposits, which came over from the year before, are not yet this year's estimate.
    """
    return {
        key._replace(name=""): entry
        for key, entry in stored.items()
        if any(period in ("", str(year)) for _, period in estimated_values(entry))
    }


def to_fill(stored: Entries, estimate: Estimate, origin: Origin) -> list[Difference]:
    """The estimated entries that the year lacks, under whatever the county has entered.

    `origin` says who fills them, and when.
    """
    held = _held(stored, estimate.year)
    inherited = {key._replace(name=""): entry for key, entry in stored.items() if entry.estimated}
    differences = []
    for key, estimated in estimate.entries.items():
        if key not in held:
            before = inherited.get(key) or stored.get(key)
            after = _with_estimate(before, estimated, origin)
            differences.append(Difference(after.key, before, after))
    return differences


def _figures(entry: EntryData) -> dict[Slot, tuple[str, str, int]]:
    values = estimated_values(entry).items()
    return {slot: (value.content, value.unit, value.origin.carried_from) for slot, value in values}


def to_update(
    stored: Entries, estimate: Estimate, origin: Origin, declined: Collection[EntryKey] = ()
) -> list[Difference]:
    """What brings a year's estimates up to today's, those under the county's figures too.

    A source that can no longer be estimated stays as it is. `declined` are the estimated entries that the
    county has removed, which are not put back.
    """
    sources = {key.source for key in estimate.entries} - set(INCLUDED)
    earlier = {
        key._replace(name=""): entry
        for key, entry in stored.items()
        if key.source in sources and estimated_values(entry)
    }
    differences = []
    for key, before in earlier.items():
        if key not in estimate.entries:
            differences.append(Difference(before.key, before, own_part(before)))
        elif _figures(before) != _figures(estimate.entries[key]):
            differences.append(Difference(before.key, before, _with_estimate(before, estimate.entries[key], origin)))
    still_estimated = {key.source for key in earlier}
    for key, entry in estimate.entries.items():
        if key.source in still_estimated and key not in earlier and key not in declined:
            differences.append(Difference(key, stored.get(key), _with_estimate(stored.get(key), entry, origin)))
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
