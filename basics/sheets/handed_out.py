"""The sheets that we hand out: their columns, and the check code by which each row remembers what it showed.

The code is a cell of the row, so it survives every format. It starts with a mark of what the row is about, which only
this installation can make, and goes on with a mark of each cell.
"""

import base64
import hashlib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

from django.utils.crypto import salted_hmac

from basics.quantities.numbers import parse_number
from basics.quantities.text import Refusal, Text, printable

CODE, CODE_LABEL = "check_code", Text("核對碼（請勿更動）", "Check code (do not change)")
SUBJECT_LENGTH, _MARK_LENGTH = 12, 6


class Column(NamedTuple):
    label: Text
    spellings: str = ""
    """Other headings, with spaces between."""
    unit: str = ""
    """For figures that are all stored in one unit."""
    unit_in: str = ""
    """For figures whose unit is in another column: its name."""


def subject_mark(key: object) -> str:
    """Starts with a letter, so that no spreadsheet takes the code for a number."""
    return "k" + salted_hmac("check code", repr(key), algorithm="sha256").hexdigest()[: SUBJECT_LENGTH - 1]


def _cell_mark(name: str, cell: object) -> str:
    text = "" if cell is None else " ".join(printable(str(cell)).split())
    with suppress(Refusal):
        text = f"{float(parse_number(text)):.15g}"  # as a spreadsheet keeps it, in whatever format
    return base64.b32encode(hashlib.sha256(f"{name}={text}".encode()).digest()[:5]).decode()[:_MARK_LENGTH]


def check_code(key: object, cells: Mapping[str, object]) -> str:
    return subject_mark(key) + "".join(_cell_mark(name, cell) for name, cell in cells.items())


def showed(code: str, name: str, cell: object) -> bool:
    """Whether the row had this in that column when it was handed out."""
    return bool(code) and _cell_mark(name, cell) in code[SUBJECT_LENGTH:]


def with_codes(
    columns: Mapping[str, Column], rows: Iterable[tuple[object, Mapping[str, object]]]
) -> list[list[object]]:
    """A sheet's header and rows, from each row's key and cells."""
    table: list[list[object]] = [[*(str(column.label) for column in columns.values()), str(CODE_LABEL)]]
    for key, cells in rows:
        shown = {name: cells.get(name) for name in columns}
        table.append([*shown.values(), check_code(key, shown)])
    return table
