"""A submission's entries under today's catalogue."""

from inventory.engine.entries import EntryData, EntryKey, InventoryData


def key_today(key: EntryKey) -> EntryKey:
    return EntryKey(*key)


def inputs_today(data: InventoryData) -> InventoryData:
    """The same values and factors, for today's formulas to work on."""
    entries = (entry._replace(key=EntryKey(*key)) for key, entry in data.entries.items())
    return InventoryData(data.year, {entry.key: entry for entry in entries}, data.factors)


def entry_today(entry: EntryData) -> EntryData:
    return entry._replace(key=EntryKey(*entry.key))
