"""Restoring a backup in one transaction: into the tables as they were then, and on through the migrations since."""

import hashlib
import json
import re
import zipfile
import zlib
from itertools import islice
from pathlib import Path
from typing import Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from basics.quantities.text import Refusal, Text
from inventory.records import triggers
from tanpan.backups import APPS, FORMAT, models_of
from tanpan.database import finish_setup, has_own_data

_MEMBER = re.compile(r"tables/\w+\.jsonl|files/[a-z]+/[0-9a-f]{32}")
_DAMAGED = Text(
    "檔案已損毀，或不是碳盤的備份。未做任何變更。", "The file is damaged, or is no Tanpan backup. Nothing was changed."
)
_NEWER = Text("此備份來自較新的版本，請先升級。", "The backup is from a later release. Upgrade first.")
_IN_USE = Text(
    "此系統已有資料。若要以備份取代，請加上 --overwrite。",
    "This installation has data. To replace them with the backup, add --overwrite.",
)


def _manifest(archive: zipfile.ZipFile) -> dict[str, Any]:
    manifest: dict[str, Any] = json.loads(archive.read("manifest.json"))
    known = MigrationLoader(None).graph.nodes
    if manifest["format"] > FORMAT or any(tuple(each) not in known for each in manifest["migrations"]):
        raise Refusal(_NEWER)
    if not {f"tables/{table}.jsonl" for table in manifest["columns"]} <= manifest["sha256"].keys():
        raise Refusal(_DAMAGED)
    for name, expected in manifest["sha256"].items():
        with archive.open(name) as member:
            if not _MEMBER.fullmatch(name) or hashlib.file_digest(member, "sha256").hexdigest() != expected:  # type: ignore[call-overload]
                raise Refusal(_DAMAGED)
    return manifest


def _empty(overwrite: bool) -> None:
    if not overwrite and has_own_data():
        raise Refusal(_IN_USE)
    tables, quote = connection.introspection.table_names(), connection.ops.quote_name
    with connection.cursor() as cursor:
        triggers.remove()
        for table in tables:
            if table.partition("_")[0] in APPS:
                cursor.execute(f"DROP TABLE {quote(table)}" + ("" if connection.vendor == "sqlite" else " CASCADE"))
        if "django_session" in tables:
            cursor.execute("DELETE FROM django_session")
    if "django_migrations" in tables:
        MigrationRecorder(connection).migration_qs.filter(app__in=APPS).delete()


def _load(archive: zipfile.ZipFile, model: Any, columns: list[str]) -> None:
    """Loads a table's rows by SQL, because saving a model would stamp its rows with the present time."""
    table, quote = model._meta.db_table, connection.ops.quote_name
    fields = [model._meta.get_field(name) for name in columns]
    names, marks = ", ".join(quote(field.column) for field in fields), ", ".join(["%s"] * len(fields))
    with archive.open(f"tables/{table}.jsonl") as member, connection.cursor() as cursor:
        database = cursor.db
        while lines := list(islice(member, 200)):
            rows = [
                [
                    field.get_db_prep_save(field.to_python(value), database)
                    for field, value in zip(fields, json.loads(line), strict=True)
                ]
                for line in lines
            ]
            cursor.executemany(f"INSERT INTO {quote(table)} ({names}) VALUES ({marks})", rows)  # noqa: S608


def _between_migrations(action: str, *_about: object) -> None:
    """PostgreSQL alters no table whose rows' deferred checks are pending, as an earlier migration may have left them."""
    if action == "apply_start" and connection.vendor == "postgresql":
        connection.check_constraints()


def _restore(archive: zipfile.ZipFile, manifest: dict[str, Any]) -> None:
    executor, then = MigrationExecutor(connection), [(app, name) for app, name in manifest["migrations"]]
    models = models_of(executor.migrate(then).apps)
    if connection.vendor == "postgresql":  # a migration may have made some immediate for this transaction
        connection.cursor().execute("SET CONSTRAINTS ALL DEFERRED")
    for model in models:
        _load(archive, model, manifest["columns"][model._meta.db_table])
    connection.check_constraints()
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)
    executor = MigrationExecutor(connection, _between_migrations)
    executor.migrate(executor.loader.graph.leaf_nodes())
    finish_setup()
    for member in (name for name in manifest["sha256"] if name.startswith("files/")):
        name, content = member.removeprefix("files/"), archive.read(member)
        if default_storage.exists(name) and Path(default_storage.path(name)).read_bytes() == content:
            continue
        default_storage.delete(name)
        default_storage.save(name, ContentFile(content))


def restore_backup(path: Path, *, overwrite: bool = False) -> None:
    with path.open("rb") as file:
        try:
            archive = zipfile.ZipFile(file)
            manifest = _manifest(archive)
        except Refusal:
            raise
        except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, TypeError, OSError, RuntimeError):
            raise Refusal(_DAMAGED) from None
        # SQLite changes tables inside a transaction only if its foreign keys were switched off before it.
        with connection.constraint_checks_disabled(), transaction.atomic():
            _empty(overwrite)
            _restore(archive, manifest)
