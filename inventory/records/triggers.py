"""Triggers by which the database itself refuses to change what is frozen.

They are installed after every migration, not by one, because SQLite drops a table's triggers
whenever a migration rebuilds it.
"""

from collections.abc import Iterator
from typing import NamedTuple

from django.db import connection

PREFIX = "tanpan_"
_LOCKED = "('submitted', 'approved')"
_NEVER = "1 = 1"


class Guard(NamedTuple):
    table: str
    event: str
    condition: str
    message: str

    @property
    def name(self) -> str:
        return f"{PREFIX}{self.table}_{self.event.lower()}"


def _changed(*columns: str) -> str:
    return " OR ".join(f"COALESCE(CAST(OLD.{c} AS TEXT), '') <> COALESCE(CAST(NEW.{c} AS TEXT), '')" for c in columns)


def _of_locked(table: str, inventory: str) -> Iterator[Guard]:
    """The guards that refuse changes to the rows of a frozen inventory.

    `inventory` is SQL for the id of the inventory that the row {row} belongs to.
    """
    for event, rows in (("INSERT", ("NEW",)), ("UPDATE", ("OLD", "NEW")), ("DELETE", ("OLD",))):
        ids = ", ".join(inventory.format(row=row) for row in rows)
        locked = f"EXISTS (SELECT 1 FROM inventory_inventory WHERE id IN ({ids}) AND status IN {_LOCKED})"  # noqa: S608
        yield Guard(table, event, locked, "a submitted or approved inventory cannot be changed")


def _kept(table: str, changed: str, same_row: str = "id = NEW.id") -> Iterator[Guard]:
    message = f"{table} is append-only"
    yield Guard(table, "UPDATE", changed, message)
    yield Guard(table, "DELETE", _NEVER, message)
    if connection.vendor == "sqlite":  # whose INSERT OR REPLACE deletes without a trigger
        yield Guard(table, "INSERT", f"EXISTS (SELECT 1 FROM {table} WHERE {same_row})", message)  # noqa: S608
    else:
        yield Guard(table, "TRUNCATE", _NEVER, message)


def guards() -> Iterator[Guard]:
    for table in ("inventory_entry", "inventory_evidence", "inventory_passage", "inventory_activityrange"):
        yield from _of_locked(table, "{row}.inventory_id")
    for event in ("UPDATE", "DELETE"):
        kept = "OLD.approved_id IS NOT NULL AND OLD.state = 'ready'"
        yield Guard("inventory_reportfile", event, kept, "the files of an approved report are kept")
    yield from _of_locked("inventory_value", "(SELECT inventory_id FROM inventory_entry WHERE id = {row}.entry_id)")
    if connection.vendor != "sqlite":
        for table in ("inventory_entry", "inventory_value", "inventory_evidence"):
            locked = f"EXISTS (SELECT 1 FROM inventory_inventory WHERE status IN {_LOCKED})"  # noqa: S608
            yield Guard(table, "TRUNCATE", locked, "a submitted or approved inventory cannot be changed")
    unexplained = "NOT (NEW.status = 'draft' AND NEW.correction <> '')"
    yield Guard(
        "inventory_inventory",
        "UPDATE",
        f"(OLD.status IN {_LOCKED} AND ({_changed('id', 'county_id', 'year', 'gwp')}))"
        f" OR (OLD.status = 'approved' AND ({_changed('status', 'submission_id')}) AND {unexplained})",
        "an approved inventory changes only by a correction with a reason",
    )
    yield Guard("inventory_inventory", "DELETE", f"OLD.status IN {_LOCKED}", "it is submitted or approved")
    frozen = _changed(
        "id",
        "inventory_id",
        "number",
        "version",
        "content",
        "sha256",
        "summary",
        "submitter_id",
        "submitted",
        "submitted_with_id",
    )
    same = "id = NEW.id OR (inventory_id = NEW.inventory_id AND (number = NEW.number OR (state = 'approved' AND version = NEW.version)))"
    decision = _changed("state", "decider_id", "decided", "comment", "base_withheld")
    yield from _kept("inventory_submission", f"(OLD.state <> 'submitted' AND ({decision})) OR {frozen}", same)
    redrawn = _changed("id", "county_id", "number", "kind", "width", "height", "author_id")
    redrawn += f" OR (NEW.file <> '' AND ({_changed('file', 'sha256')}))"  # erasing it leaves no file
    yield from _kept("inventory_picture", redrawn, "id = NEW.id OR (county_id = NEW.county_id AND number = NEW.number)")
    for table in ("inventory_operation", "inventory_change", "factors_revision", "factors_statisticrevision"):
        yield from _kept(table, _NEVER)
    same = "id = NEW.id OR (document_id = NEW.document_id AND version = NEW.version AND kind = NEW.kind)"
    yield from _kept("inventory_planfile", _NEVER, same)


def installed() -> dict[str, str]:
    """Each trigger's table, by its name."""
    query = (
        "SELECT name, tbl_name FROM sqlite_master WHERE type = 'trigger'"
        if connection.vendor == "sqlite"
        else "SELECT tgname, tgrelid::regclass::text FROM pg_trigger WHERE tgenabled <> 'D'"
    )
    with connection.cursor() as cursor:
        cursor.execute(query)
        return {name: table for name, table in cursor.fetchall() if name.startswith(PREFIX)}


def missing() -> list[Guard]:
    present = installed()
    return [guard for guard in guards() if guard.name not in present]


def remove() -> None:
    with connection.cursor() as cursor:
        for name, table in installed().items():
            cursor.execute(f"DROP TRIGGER {name}" + ("" if connection.vendor == "sqlite" else f" ON {table}"))


def install() -> None:
    with connection.cursor() as cursor:
        for guard in missing():
            for statement in _statements(guard):
                cursor.execute(statement)


def _statements(guard: Guard) -> Iterator[str]:
    table, event, condition, message = guard
    trigger = f"TRIGGER {guard.name} BEFORE {event} ON {table}"
    if connection.vendor == "sqlite":
        yield f"CREATE {trigger} WHEN {condition} BEGIN SELECT RAISE(ABORT, '{message}'); END"
        return
    yield (
        f"CREATE OR REPLACE FUNCTION {guard.name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN"
        f" IF {condition} THEN RAISE integrity_constraint_violation USING MESSAGE = '{message}'; END IF;"
        f" RETURN {'OLD' if event == 'DELETE' else 'NEW'}; END $$"
    )
    yield f"CREATE OR REPLACE {trigger} FOR EACH {'STATEMENT' if event == 'TRUNCATE' else 'ROW'} EXECUTE FUNCTION {guard.name}()"
