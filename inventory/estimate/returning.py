"""Which estimates return when the county's figure that replaced them is cleared. Nothing is stored here."""

from collections.abc import Collection, Iterable

from inventory.engine.edits import Difference, Edit, apply_edit, has_history
from inventory.engine.entries import EntryData, EntryKey, Slot, ValueData
from inventory.engine.takeover import own_activity
from inventory.estimate.replacing import Entries, applied, covers, includes_others, is_own
from inventory.estimate.rules import INCLUDED
from inventory.methods.other import PUBLISHED


def _given(entry: EntryData | None) -> set[Slot]:
    return own_activity(entry, entry.values) if entry else set()


def withdrawn(differences: Iterable[Difference]) -> list[EntryKey]:
    """The entries that lose the county's own figure, or one of its own years in an estimated history."""
    return [
        key
        for key, before, after in differences
        if (is_own(before) and not is_own(after)) or (after and after.estimated and _given(before) - _given(after))
    ]


def _may_replace(own: EntryKey, estimated: EntryKey) -> bool:
    """Whether a figure for `own` can take that estimate away, by itself or with the total that includes it."""
    if why := INCLUDED.get(estimated.source):
        return own.source == estimated.source or _may_replace(own, EntryKey(why.host))
    return covers(own, estimated) if own.source == PUBLISHED else own.source == estimated.source


def _estimated_values(entry: EntryData | None) -> dict[Slot, ValueData]:
    return {slot: value for slot, value in entry.values.items() if value.origin.estimate} if entry else {}


class Replaced:
    """The estimated values of one year that gave way to the county's figures, gathered from its past changes."""

    def __init__(self) -> None:
        self._entries: dict[EntryKey, EntryData] = {}
        self._in_place: set[EntryKey] = set()
        """Own figures that were typed over one estimated line, and so rightly stand beside the others."""

    def follow(self, differences: Collection[Difference], *, loaded: bool) -> None:
        """Takes in the next operation. An estimate that was removed with no figure in its place is not wanted back."""
        arrived = [each for each in differences if is_own(each.after) and not is_own(each.before)]
        for key, before, after in arrived:
            self._in_place.discard(key)
            if before and before.estimated and after and not (loaded or (after.notation and not key.item)):
                self._in_place.add(key)
        for key, before, after in differences:
            was, now = _estimated_values(before), _estimated_values(after)
            known = self._entries.get(key)
            values = {slot: value for slot, value in _estimated_values(known).items() if slot not in was | now}
            gone = {slot: value for slot, value in was.items() if slot not in now}
            if before and gone and any(_may_replace(each.key, key) for each in arrived):
                self._entries[key] = before._replace(values=values | gone)
            elif known:
                self._entries[key] = known._replace(values=values)

    def with_returns(self, stored: Entries, differences: Collection[Difference]) -> list[Difference]:
        """`differences`, with the estimates put back that no figure of the county's overlaps any more."""
        cleared, entries = withdrawn(differences), applied(stored, differences)
        own = [key for key, entry in entries.items() if is_own(entry)]
        returned = {}
        for key, estimate in self._entries.items():
            overlapped = any(covers(each, key) for each in own if each == key or each not in self._in_place)
            wanted = not overlapped and any(_may_replace(each, key) for each in cleared)
            if wanted and (entry := _put_back(entries.get(key), estimate)):
                returned[key] = entry
        changes = {each.key: each for each in differences}
        for key, entry in returned.items():
            if key.source not in INCLUDED or includes_others(INCLUDED[key.source].host, entries | returned):
                changes[key] = Difference(key, stored.get(key), entry)
        return list(changes.values())


def _put_back(entry: EntryData | None, estimate: EntryData) -> EntryData | None:
    """The entry with the estimated values that it lacks, or None if it lacks none. Her own parts stay."""
    held = {(field, period[:4]) for field, period in entry.values} if entry else set()
    values: dict[Slot, ValueData | None] = {slot: value for slot, value in estimate.values.items() if slot not in held}
    if not values:
        return None
    method = entry.method if entry and entry.values and has_history(entry) else estimate.method
    # The grid shows it again, so she need not retype the reference when she corrects her figure.
    reference = entry.reference if entry and entry.reference and not entry.values else None
    return apply_edit(entry, Edit(estimate.key, values, method, reference=reference))
