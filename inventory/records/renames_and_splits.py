"""Finding, in the audit trail, the operations that moved tonnes from one entry to another.

A split and a rename are each recorded as two changes. Restoring one of the two alone, or an earlier change of
either entry, would count the tonnes twice or not at all.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

from django.db.models import Count, QuerySet

from inventory.core.engine.edits import Difference
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.spellings import Spellings, folded
from inventory.models import Change, Inventory, Operation
from inventory.records.trail import difference_of

SPLIT_FROM, SPLIT_INTO = "fuel.industry", ("process.production", "process.fugitive")


class Move(NamedTuple):
    operation: int
    halves: tuple[Difference, Difference]

    @property
    def keys(self) -> set[EntryKey]:
        return {half.key for half in self.halves}

    @property
    def created(self) -> list[EntryKey]:
        return [half.key for half in self.halves if not half.before]

    @property
    def removed(self) -> list[EntryKey]:
        return [half.key for half in self.halves if not half.after]

    @property
    def is_rename(self) -> bool:
        one, other = self.halves
        old, new = one.before or other.before, one.after or other.after
        if not (old and new and self.created and self.removed):
            return False
        return old.key[:2] == new.key[:2] and old._replace(key=new.key) == new

    @property
    def is_split(self) -> bool:
        """Whether the move is a split, or the restoring of one."""
        fuel, process = sorted(self.keys)
        return fuel.source == SPLIT_FROM and process.source in SPLIT_INTO and fuel.name == process.name

    def takes_back(self, other: "Move") -> bool:
        return (self.keys, self.created, self.removed) == (other.keys, other.removed, other.created)


def changes_of(change: Change, key: EntryKey) -> QuerySet[Change]:
    """All changes of an entry in the year that `change` belongs to."""
    return Change.objects.filter(kind=Change.Kind.ENTRY, county=change.county_id, year=change.year, **key._asdict())


def moves_among(operations: Iterable[int]) -> list[Move]:
    """Those of the operations that are moves, oldest first."""
    by_hand = Operation.objects.filter(pk__in=operations, action__in=(Operation.Action.EDIT, Operation.Action.RESTORE))
    if not (pairs := list(by_hand.annotate(count=Count("changes")).filter(count=2).values_list("pk", flat=True))):
        return []
    halves = defaultdict(list)
    for change in Change.objects.filter(operation__in=pairs, kind=Change.Kind.ENTRY).order_by("pk"):
        halves[change.operation_id].append(difference_of(change))
    moves = [Move(operation, (both[0], both[1])) for operation, both in halves.items() if len(both) == 2]
    return [move for move in moves if move.is_rename or move.is_split]


def move_of(change: Change) -> Move | None:
    """The split or rename that the change is one half of."""
    return next(iter(moves_among([change.operation_id])), None)


def moves_since(change: Change, keys: Iterable[EntryKey]) -> list[Move]:
    """The later moves of those entries that have not been taken back, oldest first."""
    later = {
        operation
        for key in keys
        for operation in changes_of(change, key).filter(pk__gt=change.pk).values_list("operation", flat=True)
    }
    return _not_taken_back(later - {change.operation_id})


def split_halves(inventory: Inventory, stored: Collection[EntryKey]) -> dict[EntryKey, EntryKey]:
    """The facilities of a year that stand split, each with the process entry that has the other part."""
    changes = Change.objects.filter(county=inventory.county_id, year=inventory.year, source__in=SPLIT_INTO)
    moves = _not_taken_back(set(changes.filter(operation__upload=None).values_list("operation", flat=True)))
    halves = {min(move.keys): max(move.keys) for move in moves if move.is_split}
    renamed = moved_keys(inventory, stored, [*halves, *halves.values()])
    return {renamed.get(fuel, fuel): renamed.get(process, process) for fuel, process in halves.items()}


def _not_taken_back(operations: Iterable[int]) -> list[Move]:
    standing: list[Move] = []
    for move in moves_among(operations):
        if earlier := next((each for each in reversed(standing) if move.takes_back(each)), None):
            standing.remove(earlier)
        else:
            standing.append(move)
    return standing


def moved_keys(
    inventory: Inventory, stored: Collection[EntryKey], keys: Iterable[EntryKey]
) -> dict[EntryKey, EntryKey]:
    """For those of `keys` that the year holds in another spelling, or has renamed, the key that the entry now has.

    `stored` has all of the year's entries of their sources.
    """
    absent = [key for key in keys if key not in stored]
    if not (sources := {key.source for key in absent} & {key.source for key in stored}):
        return {}
    spellings, renames = Spellings(stored), _renames(inventory, sources)
    found = {key: spellings.of(key) for key in absent}
    found |= {key: renames.get(folded(key), key) for key in absent if found[key] == key}
    return {key: now for key, now in found.items() if now in stored}


def _renames(inventory: Inventory, sources: Collection[str]) -> dict[EntryKey, EntryKey]:
    """Each former key, folded, with the last one that its entry was given."""
    of_year = Change.objects.filter(county=inventory.county_id, year=inventory.year, source__in=sources)
    removals = of_year.filter(kind=Change.Kind.ENTRY, after__isnull=True)
    renames: dict[EntryKey, EntryKey] = {}
    for move in moves_among(removals.values_list("operation", flat=True)):
        if move.is_rename:
            old, new = move.removed[0], move.created[0]
            renames = {former: new if last == old else last for former, last in renames.items()} | {folded(old): new}
    return renames
