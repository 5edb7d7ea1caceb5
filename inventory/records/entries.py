"""Entries between the database and the engine's plain data, in a fixed number of queries."""

import json
from collections.abc import Collection, Iterable, Sequence
from itertools import chain, islice
from typing import Any, TypeVar

from django.db import connection
from django.db.models import Model

from basics.quantities.compact_json import to_text
from inventory.core.engine.edits import Difference
from inventory.core.engine.entries import EntryData, EntryKey, Origin, ValueData, values_from_json, values_to_json
from inventory.models import Entry, Inventory, Value

BATCH = 500
_ROWS_A_STATEMENT = 50
_ENTRY_COLUMNS = ("source", "item", "name", "method", "tier", "reference", "note", "covered")
_ORIGIN_COLUMNS = ("author", "time", "file", "sheet", "cells", "estimate")
_VALUE_COLUMNS = ("field", "period", "content", "unit", "tier", "reference", *_ORIGIN_COLUMNS)

T = TypeVar("T")


class Entries(dict[EntryKey, EntryData]):
    """An inventory's entries, with the row and the version of each."""

    def __init__(self) -> None:
        super().__init__()
        self.ids: dict[EntryKey, int] = {}
        self.versions: dict[EntryKey, int] = {}


def read_entries(inventory: Inventory, sources: Collection[str] | None = None, **lookups: Any) -> Entries:
    """Reads a row for each value in one query, so that an edit committed meanwhile is seen whole or not at all."""
    rows = Entry.objects.filter(inventory=inventory, **lookups)
    if sources is not None:
        rows = rows.filter(source__in=sources)
    joined = (f"values__{column}" for column in (*_VALUE_COLUMNS, "file__filename"))
    entries = Entries()
    for row in rows.values_list("id", *_ENTRY_COLUMNS, "version", *joined):
        pk, source, item, name, method, tier, reference, note, covered, version, field, period, *value = row
        key = EntryKey(source, item, name)
        if key not in entries:
            under = values_from_json(json.loads(covered)) if covered else {}
            entries[key] = EntryData(key, method, tier, reference, note, {}, under)
            entries.ids[key], entries.versions[key] = pk, version
        if field is not None:
            content, unit, tier, reference, author, time, file_id, sheet, cells, estimate, filename = value
            origin = Origin(author, time, file_id, filename or "", sheet, cells, estimate)
            entries[key].values[field, period] = ValueData(content, unit, tier, reference, origin)
    return entries


def _batches(items: Iterable[T], size: int = BATCH) -> Iterable[list[T]]:
    remaining = iter(items)
    return iter(lambda: list(islice(remaining, size)), [])


def insert_rows(model: type[Model], fields: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Inserts rows by plain SQL, for values that need no conversion.

    A sheet must load five times as fast as by the stock import, and this is several times as fast as `bulk_create`.
    """
    quote = connection.ops.quote_name
    columns = ", ".join(quote(getattr(model._meta.get_field(name), "column")) for name in fields)  # noqa: B009
    table, marks = quote(model._meta.db_table), ", ".join(["?"] * len(fields))
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {table} ({columns}) FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            # Many rows a statement, since each statement on a table with triggers opens a journal.
            for batch in _batches(rows, _ROWS_A_STATEMENT):
                values = ", ".join([f"({marks})"] * len(batch))
                statement = f"INSERT INTO {table} ({columns}) VALUES {values}"  # noqa: S608
                cursor.cursor.connection.execute(statement, list(chain.from_iterable(batch)))


def _covered_text(entry: EntryData) -> str:
    return to_text(values_to_json(entry.covered)) if entry.covered else ""


def _origin_row(origin: Origin) -> tuple[object, ...]:
    return origin.author, origin.time, origin.file_id, origin.sheet, origin.cells, origin.estimate


def _delete_entries(ids: list[int]) -> None:
    """Deletes entries and their values by plain SQL. Django would first read each entry, only to find its values."""
    marks = ", ".join(["%s"] * len(ids))
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {Value._meta.db_table} WHERE entry_id IN ({marks})", ids)  # noqa: S608
        cursor.execute(f"DELETE FROM {Entry._meta.db_table} WHERE id IN ({marks})", ids)  # noqa: S608


def write_entries(inventory: Inventory, stored: Entries, differences: Collection[Difference]) -> None:
    """Writes changed entries to the database.

    A changed entry's rows are replaced whole, which takes fewer queries than updating them.
    """
    for batch in _batches(stored.ids[each.key] for each in differences if each.before):
        _delete_entries(batch)
    kept = [each.after for each in differences if each.after]
    insert_rows(
        Entry,
        ("inventory", "version", *_ENTRY_COLUMNS),
        ((inventory.pk, inventory.revision, *entry.key, *entry[1:5], _covered_text(entry)) for entry in kept),
    )
    written = Entry.objects.filter(inventory=inventory, version=inventory.revision)
    ids = {row[1:]: row[0] for row in written.values_list("pk", "source", "item", "name")}
    insert_rows(
        Value,
        ("entry", *_VALUE_COLUMNS),
        (
            (ids[entry.key], *slot, *value[:4], *_origin_row(value.origin))
            for entry in kept
            for slot, value in entry.values.items()
        ),
    )
