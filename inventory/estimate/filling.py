"""What filling an inventory from the estimate, or updating it, would change. Nothing is stored here."""

from collections.abc import Collection

from inventory.engine.edits import Difference, Edit, apply_edit
from inventory.engine.entries import EntryData, EntryKey, Origin, Slot, ValueData
from inventory.engine.takeover import has_estimated_history, own_activity, without_estimate
from inventory.estimate.estimating import Estimate
from inventory.estimate.replacing import Entries, applied, covers, includes_others, is_own, own_part
from inventory.estimate.rules import INCLUDED
from inventory.methods.other import PUBLISHED, STATISTIC


def _holds_something(entry: EntryData, year: int) -> bool:
    """Whether anything was entered for an entry.

    Not so an entry that is only listed, nor an estimated history that came over from an earlier year.
    """
    figures = {slot: value for slot, value in entry.values.items() if value.is_number or value.is_key}
    inherited = all(value.origin.estimate and "" < period < str(year) for (_, period), value in figures.items())
    return is_own(entry) or not inherited


def _bears_on(held: EntryKey, estimated: EntryKey) -> bool:
    if held.source in (PUBLISHED, STATISTIC):
        return covers(held, estimated)
    return held.source == estimated.source


def _with_estimate(entry: EntryData | None, estimated: EntryData, origin: Origin) -> EntryData:
    """The estimate's values in place of any earlier estimate's. Whatever is the county's own stays."""
    own = without_estimate(entry) if entry else None
    given = {(field, period[:4]) for field, period in own.values} if own else set()
    values: dict[Slot, ValueData | None] = {
        slot: value._replace(origin=origin._replace(estimate=value.origin.estimate))
        for slot, value in estimated.values.items()
        if slot not in given
    }
    # A landfill's history serves any of its methods, so her choice among them stays.
    method = entry.method if entry and has_estimated_history(entry) else estimated.method
    return apply_edit(own, Edit(estimated.key, values, method))


def to_fill(stored: Entries, estimate: Estimate, origin: Origin) -> list[Difference]:
    """The estimate's entries for the sources that have nothing entered. `origin` says who fills them, and when."""
    held = [key for key, entry in stored.items() if _holds_something(entry, estimate.year)]
    differences = [
        Difference(key, stored.get(key), _with_estimate(stored.get(key), entry, origin))
        for key, entry in estimate.entries.items()
        if not any(_bears_on(each, key) for each in held)
    ]
    return _without_false_inclusions(stored, differences)


def _without_false_inclusions(stored: Entries, differences: list[Difference]) -> list[Difference]:
    """Leaves out each `IE` that would be untrue.

    `IE` is true only beside the estimated total that includes the source.
    """
    estimated = {key: entry for key, entry in applied(stored, differences).items() if entry.estimated}
    return [
        each
        for each in differences
        if each.key.source not in INCLUDED or includes_others(INCLUDED[each.key.source].host, estimated)
    ]


def _figures(entry: EntryData) -> dict[Slot, tuple[str, str]]:
    return {slot: (value.content, value.unit) for slot, value in entry.values.items()}


def to_update(
    stored: Entries, estimate: Estimate, origin: Origin, declined: Collection[EntryKey] = ()
) -> list[Difference]:
    """What brings the lines that are still estimates up to today's estimate.

    A source that can no longer be estimated stays as it is. `declined` are the estimated entries that the
    county has removed or replaced, which are not put back.
    """
    sources = {key.source for key in estimate.entries} - set(INCLUDED)
    # By source and item, since she may have given an estimated entry a name.
    earlier = {key._replace(name=""): each for key, each in stored.items() if each.estimated and key.source in sources}
    differences = []
    for key, before in earlier.items():
        if key not in estimate.entries:
            differences.append(Difference(before.key, before, own_part(before)))
            continue
        after = _with_estimate(before, estimate.entries[key], origin)._replace(key=before.key)
        if _figures(after) != _figures(before):
            differences.append(Difference(before.key, before, after))
    own = [key for key, entry in stored.items() if is_own(entry) or own_activity(entry, entry.values)]
    still_estimated = {key.source for key in earlier}
    for key, entry in estimate.entries.items():
        is_new = key.source in still_estimated and key not in earlier and key not in declined
        if is_new and not any(covers(each, key) for each in own):
            differences.append(Difference(key, stored.get(key), _with_estimate(stored.get(key), entry, origin)))
    return differences
