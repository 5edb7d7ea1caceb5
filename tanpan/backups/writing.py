"""Making a backup from one snapshot, while the server runs, and whether it may take the place of an earlier file."""

import hashlib
import json
import os
import shutil
import tempfile
import zipfile
import zlib
from collections import deque
from collections.abc import Iterable, Iterator, Set
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, NamedTuple

from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from basics.quantities.text import Refusal, Text, well_formed
from inventory.models import Inventory, Operation, ReportFile
from inventory.models.files import KeptFile
from tanpan.backups import APPS, FORMAT, models_of

_NO_BACKUP = Text("{path} 已存在且不是備份，因此未覆寫。", "{path} exists and is no backup, so it was not replaced.")
_OF_ANOTHER = Text(
    "{path} 含有此系統沒有的操作紀錄，是另一個系統的備份，或晚於此系統所還原的備份，因此未覆寫。"
    "請檢查 TANPAN_HOME 與 DATABASE_URL；若設定無誤，請改用新的檔名備份。",
    "{path} holds work that this installation does not have, so it was not replaced. It is a backup of another "
    "installation, or is later than the one restored here. Check TANPAN_HOME and DATABASE_URL. "
    "If they are right, back up under a new name.",
)
_MORE_COMPLETE = Text(
    "{path} 比這次的備份完整，因此未覆寫。請保留它，並改用新的檔名備份。",
    "{path} is more complete than this backup would be, so it was not replaced. Keep it, and back up under a new name.",
)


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


class EarlierBackup(NamedTuple):
    path: Path
    members: set[str]
    lacking: set[str]

    def allow_lacking(self, lacking: Set[str]) -> None:
        """Refuses to give way to a backup that lacks these members, if it is whole or has one of them."""
        if not self.lacking or lacking & (self.members - self.lacking):
            raise Refusal(_MORE_COMPLETE, path=self.path)


def _is_continued_here(archive: zipfile.ZipFile, columns: dict[str, list[str]]) -> bool:
    """Whether our audit trail has the last operation of the backup's.

    An operation is never changed or deleted, and a restore keeps its number and its time, to the microsecond.
    """
    table = Operation._meta.db_table
    with archive.open(f"tables/{table}.jsonl") as member:
        last = [dict(zip(columns[table], json.loads(line), strict=True)) for line in deque(member, 1)]
    return all(Operation.objects.filter(pk=each["id"], time=each["time"]).exists() for each in last)


def _replaceable(path: Path) -> EarlierBackup | None:
    """This installation's earlier backup at `path`, or None if nothing is there. Refuses anything else."""
    if not path.exists() or (path.is_file() and not path.stat().st_size):
        return None
    if not path.is_file():
        raise Refusal(_NO_BACKUP, path=path)
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = json.loads(archive.read("manifest.json"))
            ours = _is_continued_here(archive, manifest["columns"])
            earlier = EarlierBackup(path, set(manifest["sha256"]), set(manifest.get("lacking", ())))
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, TypeError, RuntimeError, ValidationError):
        raise Refusal(_NO_BACKUP, path=path) from None
    if not ours:
        raise Refusal(_OF_ANOTHER, path=path)
    return earlier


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
    earlier = _replaceable(path)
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
