"""Making a backup from one snapshot, while the server runs."""

import hashlib
import json
import os
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.apps import apps
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from factors.text import Refusal, Text, well_formed
from inventory.models import ReportFile
from inventory.models.files import KeptFile
from tanpan.backups import APPS, FORMAT, models_of


@contextmanager
def _snapshot() -> Iterator[None]:
    """Holds no lock that would make a writer wait."""
    if connection.vendor == "sqlite":
        connection.ensure_connection()
        connection.transaction_mode = "DEFERRED"  # type: ignore[attr-defined]
    with transaction.atomic():
        if connection.vendor == "postgresql":
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        yield


def _fill(archive: zipfile.ZipFile) -> list[str]:
    hashes: dict[str, str] = {}
    columns: dict[str, list[str]] = {}
    missing = []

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
        for name, filename in (
            rows.exclude(file="").values_list("file", "filename") if issubclass(model, KeptFile) else ()
        ):
            try:
                with default_storage.open(name) as file:
                    add(f"files/{name}", file.chunks())
            except FileNotFoundError:
                missing.append(filename)
    applied = sorted(each for each in MigrationRecorder(connection).applied_migrations() if each[0] in APPS)
    about = {"format": FORMAT, "made": timezone.now().isoformat(), "migrations": applied, "columns": columns}
    archive.writestr("manifest.json", json.dumps(about | {"sha256": hashes}))
    return missing


def _is_backup(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return "manifest.json" in archive.namelist()
    except zipfile.BadZipFile:
        return False


def write_backup(path: Path) -> list[str]:
    """Writes a backup to `path`.

    Returns the names of stored files that were not there. `path` appears only once it is whole.
    """
    if path.exists() and not (path.is_file() and (not path.stat().st_size or _is_backup(path))):
        other = Text("{path} 已存在且不是備份，因此未覆寫。", "{path} exists and is no backup, so it was not replaced.")
        raise Refusal(other, path=path)
    with tempfile.NamedTemporaryFile(dir=path.parent, prefix=".backup-", delete=False) as draft:
        try:
            with _snapshot(), zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
                missing = _fill(archive)
            draft.flush()
            os.fsync(draft.fileno())
            draft.close()
            Path(draft.name).replace(path)
        except BaseException:
            draft.close()
            Path(draft.name).unlink(missing_ok=True)
            raise
    return missing
