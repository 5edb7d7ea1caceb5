"""Whether a new backup may take the place of the file that has its name."""

import json
import zipfile
import zlib
from collections import deque
from collections.abc import Set
from pathlib import Path
from typing import NamedTuple

from django.core.exceptions import ValidationError

from basics.quantities.text import Refusal, Text
from inventory.models import Operation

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


def replaceable(path: Path) -> EarlierBackup | None:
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
