"""Making a backup from one snapshot, while the server runs."""

import hashlib
import json
import os
import shutil
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, NamedTuple

from django.apps import apps
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from basics.quantities.text import well_formed
from inventory.models import Inventory, ReportFile
from inventory.models.files import KeptFile
from tanpan.backups import APPS, FORMAT, models_of
from tanpan.backups.replacing import replaceable


class Saved(NamedTuple):
    years: int
    lacking: dict[str, str]
    """The stored files that are missing, or are no longer as they were stored: each member, with its file's name."""


class Incomplete(Exception):
    """Stored files are missing or damaged, so no backup was written."""

    def __init__(self, lacking: list[str]) -> None:
        super().__init__(lacking)
        self.lacking = lacking


@contextmanager
def snapshot() -> Iterator[None]:
    """Reads the database as it stands at one moment. Holds no lock that would make a writer wait."""
    if connection.vendor == "sqlite":
        connection.ensure_connection()
        connection.transaction_mode = "DEFERRED"  # type: ignore[attr-defined]
    with transaction.atomic():
        if connection.vendor == "postgresql":
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        yield


def _fill(archive: zipfile.ZipFile) -> Saved:
    hashes: dict[str, str] = {}
    columns: dict[str, list[str]] = {}
    lacking: dict[str, str] = {}

    def add(name: str, chunks: Iterable[bytes]) -> None:
        digest = hashlib.sha256()
        with archive.open(name, "w", force_zip64=True) as member:
            for chunk in chunks:
                member.write(chunk)
                digest.update(chunk)
        hashes[name] = digest.hexdigest()

    def line(row: Any) -> bytes:
        # An earlier release could store a lone surrogate in a JSON column, which neither UTF-8 nor PostgreSQL takes.
        text = json.dumps(row, ensure_ascii=False, default=lambda time: time.isoformat())
        return well_formed(text).encode() + b"\n"

    for model in models_of(apps):
        table, rows = model._meta.db_table, model._base_manager.order_by("pk")
        if model is ReportFile:  # a draft's files can be built again, and may be replaced at any moment
            rows = rows.exclude(approved=None)
        columns[table] = [field.attname for field in model._meta.concrete_fields]
        add(f"tables/{table}.jsonl", map(line, rows.values_list(*columns[table]).iterator(200)))
        files = rows.exclude(file="").values_list("file", "filename", "sha256") if issubclass(model, KeptFile) else ()
        for name, filename, sha256 in files:
            member = f"files/{name}"
            if member not in hashes:  # two rows may name one file
                with suppress(FileNotFoundError), default_storage.open(name) as file:
                    add(member, file.chunks())
            if hashes.get(member) != sha256:
                lacking[member] = filename
    applied = sorted(each for each in MigrationRecorder(connection).applied_migrations() if each[0] in APPS)
    about = {"format": FORMAT, "made": timezone.now().isoformat(), "migrations": applied, "columns": columns}
    archive.writestr("manifest.json", json.dumps(about | {"sha256": hashes, "lacking": list(lacking)}))
    return Saved(Inventory.objects.count(), lacking)


def _put_in_place(whole: IO[bytes], path: Path) -> None:
    """Copies it beside `path` and renames it, so that `path` is always either the old file or the new."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".backup-") as folder:
        draft = Path(folder, "backup.zip")
        draft.touch(mode=0o600)
        with draft.open("wb") as copy:
            whole.seek(0)
            shutil.copyfileobj(whole, copy)
            copy.flush()
            os.fsync(copy.fileno())
        draft.replace(path)


def write_backup(path: Path, *, allow_missing: bool = False) -> Saved:
    """Writes a backup to `path`, which changes only once the backup is whole.

    Raises `Incomplete` if stored files are missing or damaged, unless that is allowed.
    """
    earlier = replaceable(path)
    # The system removes this file even if the process is killed.
    with tempfile.TemporaryFile(dir=path.parent) as draft:
        with snapshot(), zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
            saved = _fill(archive)
        if saved.lacking and not allow_missing:
            raise Incomplete(list(saved.lacking.values()))
        if earlier and saved.lacking:
            earlier.allow_lacking(saved.lacking.keys())
        _put_in_place(draft, path)
    return saved
