"""Entries of an earlier release or of a submission, under today's codes and today's catalogue."""

from inventory.engine.entries import EntryData, EntryKey, InventoryData
from inventory.methods import renamed


def key_today(key: EntryKey) -> EntryKey:
    source = renamed.SOURCES.get(key.source, key.source)
    return EntryKey(source, renamed.ITEMS.get((source, key.item), key.item), key.name)


def entry_today(entry: EntryData) -> EntryData:
    key = key_today(entry.key)
    values = {
        (renamed.TERMS.get((key.source, field), field), period): value
        for (field, period), value in entry.values.items()
    }
    return entry._replace(key=key, method=renamed.METHODS.get((key.source, entry.method), entry.method), values=values)


def inputs_today(data: InventoryData) -> InventoryData:
    """The same values and factors, for today's formulas to work on."""
    entries = map(entry_today, data.entries.values())
    return InventoryData(data.year, {entry.key: entry for entry in entries}, data.factors)
