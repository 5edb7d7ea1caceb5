"""Sheets, their cells, and faults that point at a cell."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from factors.text import NOTHING, Refusal, Text

MAX_BYTES = 25 * 1024 * 1024
MAX_UNPACKED_BYTES = 400 * 1024 * 1024
MAX_ROWS = 500_000
MAX_COLUMNS = 1024
MAX_FAULTS = 200


class Unreadable(str):
    """A cell that shows something but holds no usable value, such as #DIV/0!."""

    cause: Text

    def __new__(cls, shown: str, cause: Text) -> "Unreadable":
        cell = super().__new__(cls, shown)
        cell.cause = cause
        return cell


class Row(NamedTuple):
    number: int
    cells: list[str]


@dataclass(slots=True)
class Sheet:
    name: str
    """Blank for a text file."""
    rows: list[Row] = field(default_factory=list)
    """Without the empty ones."""


def cell_name(row: int, column: int) -> str:
    """A1 for row 1, column 0."""
    letters = ""
    column += 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(65 + letter) + letters
    return f"{letters}{row}"


def place_label(sheet: str, cells: str) -> Text:
    parts = (
        Text("工作表「{sheet}」", "sheet “{sheet}”").format(sheet=sheet) if sheet else NOTHING,
        Text("儲存格 {cells}", "cell {cells}").format(cells=cells) if cells else NOTHING,
    )
    return Text(" ", ", ").join(parts)


class Fault(NamedTuple):
    sheet: str
    cell: str
    cause: Text

    @property
    def message(self) -> Text:
        return Text("：", ": ").join([place_label(self.sheet, self.cell), self.cause])


class FileRefusal(Refusal):
    """Nothing of the file is stored. `faults` says why, cell by cell."""

    def __init__(self, faults: Iterable[Fault] | Text) -> None:
        every = [Fault("", "", faults)] if isinstance(faults, Text) else list(faults)
        self.faults, self.more = every[:MAX_FAULTS], max(0, len(every) - MAX_FAULTS)
        super().__init__(Text.of("\n").join(fault.message for fault in self.faults))


TOO_MANY_ROWS = Text("檔案超過 {most} 列的上限。", "The file has more than the limit of {most} rows.").format(
    most=f"{MAX_ROWS:,}"
)
