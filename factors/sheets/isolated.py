"""Workbooks are read in a child process, under limits, so that no file can take the server down."""

import io
import os
import pickle
import subprocess
import sys
import warnings
import zipfile
from pathlib import Path

from factors.sheets.bulk import collector_paused
from factors.sheets.cells import MAX_UNPACKED_BYTES, FileRefusal, Sheet
from factors.text import Text

MAX_SECONDS = 90
MAX_MEMORY_BYTES = 1024 * 1024 * 1024
MAX_ANSWER_BYTES = 128 * 1024 * 1024
"""What the child hands back is held by a process that has no limit."""

_DAMAGED = Text(
    "檔案已損毀，或不是試算表。請以試算表軟體開啟後另存為 .xlsx 或 .ods。",
    "The file is damaged, or is not a spreadsheet. Open it in one and save it as .xlsx or .ods.",
)
_ENCRYPTED = Text("檔案已加密。請移除密碼後再上傳。", "The file is encrypted. Remove its password and upload it again.")
_TOO_HEAVY = Text(
    "讀取此檔案所需的時間或記憶體超過上限。請只保留需要的工作表，或分成數個檔案。",
    "Reading this file takes more time or memory than is allowed. Keep only the sheets you need, or divide it.",
)
_START = "import sys; sys.path.insert(0, sys.argv[1]); from factors.sheets.isolated import child; child()"


def read_isolated(content: bytes) -> list[Sheet]:
    command = [sys.executable, "-P", "-c", _START, str(Path(__file__).resolve().parents[2])]
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=MAX_SECONDS, check=True)  # noqa: S603
    except (subprocess.TimeoutExpired, subprocess.CalledProcessError) as error:
        raise FileRefusal(_TOO_HEAVY) from error
    answer: list[Sheet] | Text = pickle.loads(done.stdout)  # noqa: S301 - written by `child`, never by the file
    if isinstance(answer, Text):
        raise FileRefusal(answer)
    return answer


def read_workbook(content: bytes) -> list[Sheet]:
    """Each reader is imported only when needed, since this runs in a new process every time."""
    if not content.startswith(b"PK"):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise FileRefusal(_ENCRYPTED)
        from factors.sheets.xls import read_xls

        return read_xls(content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        too_large = Text("檔案解壓縮後超過 {most} MB 的上限。", "Unpacked, the file is over the limit of {most} MB.")
        raise FileRefusal(too_large.format(most=MAX_UNPACKED_BYTES // 2**20))
    names = archive.namelist()
    if "content.xml" not in names:
        from factors.sheets.xlsx import read_xlsx

        return read_xlsx(content)
    if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise FileRefusal(_ENCRYPTED)
    if "mimetype" in names and b"spreadsheet" not in archive.read("mimetype"):
        raise FileRefusal(_DAMAGED)
    from factors.sheets.ods import read_ods

    return read_ods(archive)


@collector_paused()
def child() -> None:
    if os.name == "posix" and sys.platform != "darwin":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY_BYTES, MAX_MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CPU, (MAX_SECONDS, MAX_SECONDS))  # holds even if the parent dies
    # openpyxl would import these if it found them, at a cost in time and address space.
    sys.modules.update(dict.fromkeys(("numpy", "PIL", "lxml")))  # type: ignore[arg-type]
    warnings.simplefilter("ignore")
    answer: list[Sheet] | Text
    try:
        answer = read_workbook(sys.stdin.buffer.read())
    except FileRefusal as refusal:
        answer = refusal.message
    except MemoryError:
        answer = _TOO_HEAVY
    except Exception as error:  # A damaged file can fail in the zip, the XML or any part of a library.
        answer = _ENCRYPTED if "encrypted" in str(error).lower() else _DAMAGED
    packed = pickle.dumps(answer)
    sys.stdout.buffer.write(packed if len(packed) <= MAX_ANSWER_BYTES else pickle.dumps(_TOO_HEAVY))
