"""Every file but delimited text is opened in a child process, under limits, so that none can take the server down."""

import os
import pickle
import subprocess
import sys
import warnings
from pathlib import Path
from typing import Any, Literal

from basics.quantities.text import Text
from basics.sheets.archives import ENCRYPTED, unpack
from basics.sheets.cells import UNKNOWN_FORMAT, FileRefusal
from basics.sheets.dispatch import read_workbook

MAX_SECONDS = 90
MAX_MEMORY_BYTES = 1024 * 1024 * 1024
MAX_ANSWER_BYTES = 128 * 1024 * 1024
"""What the child hands back is held by a process that has no limit."""

_TOO_HEAVY = Text(
    "讀取此檔案所需的時間或記憶體超過上限。請只保留需要的工作表，或分成數個檔案。",
    "Reading this file takes more time or memory than is allowed. Keep only the sheets you need, or divide it.",
)
_START = "import sys; sys.path.insert(0, sys.argv[1]); from basics.sheets.isolated import child; child()"


def in_child(task: Literal["read", "unpack"], content: bytes) -> Any:
    """A file's sheets, or an archive's files, from a child process."""
    answer, faults = pickle.loads(ask_child(task, content))  # noqa: S301 - written by `child`, never by the file
    if faults:
        raise FileRefusal(faults)
    return answer


def ask_child(task: str, content: bytes) -> bytes:
    """Runs `answer_to` in a child process, with a limit on its time."""
    command = [sys.executable, "-P", "-c", _START, str(Path(__file__).resolve().parents[2]), task]
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=MAX_SECONDS, check=True)  # noqa: S603
    except (subprocess.TimeoutExpired, subprocess.CalledProcessError) as error:
        raise FileRefusal(_TOO_HEAVY) from error
    return done.stdout


def answer_to(task: str, content: bytes) -> bytes:
    """What the child hands back: its result, or else why it refuses the file."""
    try:
        packed = pickle.dumps((unpack(content) if task == "unpack" else read_workbook(content), None))
    except FileRefusal as refusal:
        return pickle.dumps((None, refusal.faults))
    except MemoryError:
        return pickle.dumps((None, _TOO_HEAVY))
    except Exception as error:  # A damaged file can fail in the zip, the XML or any part of a library.
        return pickle.dumps((None, ENCRYPTED if "encrypted" in str(error).lower() else UNKNOWN_FORMAT))
    return packed if len(packed) <= MAX_ANSWER_BYTES else pickle.dumps((None, _TOO_HEAVY))


def child() -> None:
    if os.name == "posix" and sys.platform != "darwin":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY_BYTES, MAX_MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CPU, (MAX_SECONDS, MAX_SECONDS))  # holds even if the parent dies
    # openpyxl would import these if it found them, at a cost in time and address space.
    sys.modules.update(dict.fromkeys(("numpy", "PIL", "lxml")))  # type: ignore[arg-type]
    warnings.simplefilter("ignore")
    sys.stdout.buffer.write(answer_to(sys.argv[-1], sys.stdin.buffer.read()))
