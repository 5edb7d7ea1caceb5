"""Entries between the database and the engine's plain data, in a fixed number of queries."""

from collections.abc import Collection, Iterable
from itertools import islice
from typing import Any

from django.db.models import QuerySet

from inventory.engine.edits import Difference
from inventory.engine.entries import EntryData, EntryKey, Origin, ValueData
from inventory.models import Entry, Inventory, Value

BATCH = 500


class Entries(dict[EntryKey, EntryData]):
    """An inventory's entries, with the row and the version of each."""

    def __init__(self) -> None:
        super().__init__()
        self.ids: dict[EntryKey, int] = {}
        self.versions: dict[EntryKey, int] = {}


def read_entries(inventory: Inventory, sources: Collection[str] | None = None, **lookups: Any) -> Entries:
    rows: QuerySet[Entry] = Entry.objects.filter(inventory=inventory, **lookups)
    if sources is not None:
        rows = rows.filter(source__in=sources)
    entries = Entries()
    # One query, so that an edit committed meanwhile is seen whole or not at all.
    columns = (
        "field",
        "period",
        "content",
        "unit",
        "tier",
        "reference",
        "author",
        "time",
        "upload",
        "upload__filename",
        "sheet",
        "cells",
    )
    own = ("id", "source", "item", "name", "method", "tier", "reference", "note", "version")
    for row in rows.values_list(*own, *(f"values__{column}" for column in columns)):
        key = EntryKey(row[1], row[2], row[3])
        if key not in entries:
            entries[key] = EntryData(key, row[4], row[5], row[6], row[7], {})
            entries.ids[key], entries.versions[key] = row[0], row[8]
        if row[9] is not None:
            origin = Origin(row[15], row[16], row[17], row[18] or "", row[19], row[20])
            entries[key].values[row[9], row[10]] = ValueData(row[11], row[12], row[13], row[14], origin)
    return entries


def _batches(ids: Iterable[int]) -> Iterable[list[int]]:
    remaining = iter(ids)
    return iter(lambda: list(islice(remaining, BATCH)), [])


def write_entries(inventory: Inventory, stored: Entries, differences: Collection[Difference]) -> None:
    """A changed entry's rows are replaced whole, which takes fewer queries than updating them."""
    for ids in _batches(stored.ids[each.key] for each in differences if each.before):
        Value.objects.filter(entry__in=ids).delete()
        Entry.objects.filter(pk__in=ids).delete()
    kept = [each.after for each in differences if each.after]
    rows = Entry.objects.bulk_create(
        (
            Entry(
                inventory=inventory,
                **entry.key._asdict(),
                method=entry.method,
                tier=entry.tier,
                reference=entry.reference,
                note=entry.note,
                version=inventory.revision,
            )
            for entry in kept
        ),
        BATCH,
    )
    Value.objects.bulk_create(
        (
            Value(
                entry_id=row.pk,
                field=field,
                period=period,
                content=value.content,
                unit=value.unit,
                tier=value.tier,
                reference=value.reference,
                author=value.origin.author,
                time=value.origin.time,
                upload_id=value.origin.upload,
                sheet=value.origin.sheet,
                cells=value.origin.cells,
            )
            for row, entry in zip(rows, kept, strict=True)
            for (field, period), value in entry.values.items()
        ),
        BATCH,
    )
