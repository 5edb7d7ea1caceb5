"""One entry under several spellings: 台 and 臺, width, case and spaces do not make another name."""

from collections.abc import Iterable
from functools import cached_property

from basics.quantities.text import fold
from inventory.core.engine.entries import EntryKey


def folded(key: EntryKey) -> EntryKey:
    """The key in the form that all its spellings share."""
    return EntryKey(key.source, key.item, fold(key.name))


class Spellings:
    """How a year spells each of its entries."""

    def __init__(self, keys: Iterable[EntryKey]) -> None:
        self._keys = dict.fromkeys(keys)

    @cached_property
    def _first(self) -> dict[EntryKey, EntryKey]:
        return {folded(key): key for key in reversed(self._keys)}

    def of(self, key: EntryKey) -> EntryKey:
        """The year's key for that entry, or `key` itself if the year has none.

        A year that an earlier release stored may hold two spellings. Each of them then stays itself.
        """
        return key if key in self._keys or not key.name else self._first.get(folded(key), key)

    def add(self, key: EntryKey) -> EntryKey:
        """As `of`, and a new entry keeps this spelling from now on."""
        return key if key in self._keys or not key.name else self._first.setdefault(folded(key), key)
