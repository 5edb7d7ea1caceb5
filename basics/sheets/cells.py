"""Sheets, their cells, and faults that point at a cell."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from basics.quantities.text import NOTHING, Refusal, Text
from basics.sheets.merges import Covered, Merge

MAX_BYTES = 25 * 1024 * 1024
MAX_FILES = 40
MAX_TOTAL_BYTES = 4 * MAX_BYTES
"""Of the files of one upload, or of one archive."""
MAX_UNPACKED_BYTES = 400 * 1024 * 1024
MAX_ROWS = 500_000
MAX_CELLS = 8_000_000
MAX_MERGES = 200_000
MAX_FAULTS = 200
MAX_REMARKS = 10_000
LAST_COLUMN = 16_383
_LONGEST_NOTE = 2_000


class Unreadable(str):
    """A cell that shows something but holds no usable value, such as #DIV/0!."""

    cause: Text

    def __new__(cls, shown: str, cause: Text) -> "Unreadable":
        cell = super().__new__(cls, shown)
        cell.cause = cause
        return cell

    def __getnewargs__(self) -> tuple[str, Text]:  # type: ignore[override]
        return str(self), self.cause


class Remarked(str):
    """A cell whose text took some interpreting. `Budget.add` stores it as plain text, and its remark with the sheet."""

    remark: Text

    def __new__(cls, shown: str, remark: Text) -> "Remarked":
        cell = super().__new__(cls, shown)
        cell.remark = remark
        return cell


class SheetRow(NamedTuple):
    number: int
    cells: list[str]

    def at(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


Span = tuple[int, int, int, int]
"""First row, first column, last row, last column."""


@dataclass
class Sheet:
    name: str
    """Blank for a text file."""
    rows: list[SheetRow] = field(default_factory=list)
    """Without the empty ones."""
    merged: list[Span] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)
    hidden: bool = False
    remarks: list[tuple[Text, str]] = field(default_factory=list)
    """How cells were interpreted, each with the cell's name, for the preview to report."""
    notes: list[str] = field(default_factory=list)
    """What the file says outside the cells: comments, text boxes, a print header, the metadata around records."""

    def note(self, text: str) -> None:
        if text.strip() and len(self.notes) < MAX_REMARKS:
            self.notes.append(text.strip()[:_LONGEST_NOTE])

    def remark(self, what: Text, cell: str) -> None:
        if len(self.remarks) < MAX_REMARKS:
            self.remarks.append((what, cell))

    @cached_property
    def covered(self) -> Covered:
        """What the cells under a merged one show, by row number and column."""
        rows = {row.number: row for row in self.rows} if self.merged else {}
        return Covered(
            Merge(top, left, bottom, min(right, LAST_COLUMN), text)
            for top, left, bottom, right in self.merged
            if top in rows and (text := rows[top].at(left))
        )

    def label(self, row: SheetRow, column: int) -> str:
        """A heading or a name, which may be merged over several cells. A figure never counts twice that way."""
        return row.at(column) or self.covered.text_at(row.number, column)


class Budget:
    """Counts what a file holds, and refuses it once that is too much."""

    def __init__(self) -> None:
        self.rows = self.cells = self.merges = 0
        self.texts: dict[str, str] = {}

    def add(self, sheet: Sheet, number: int, cells: list[str], hidden: bool = False) -> None:
        if not any(cells):
            return
        self.rows += 1
        self.cells += len(cells)
        if self.rows > MAX_ROWS or self.cells > MAX_CELLS:
            raise FileRefusal(TOO_MUCH)
        # Most cells repeat one above them, and then share its memory.
        same = self.texts.setdefault
        stored = [
            same(cell, cell) if type(cell) is str else _unremarked(cell, sheet, number, column)
            for column, cell in enumerate(cells)
        ]
        sheet.rows.append(SheetRow(number, stored))
        if hidden:
            sheet.hidden_rows.append(number)

    def merge(self, sheet: Sheet, span: Span) -> None:
        self.merges += 1
        if self.merges > MAX_MERGES:
            raise FileRefusal(_TOO_MANY_MERGES)
        if min(span) >= 0:
            sheet.merged.append(span)


def _unremarked(cell: str, sheet: Sheet, number: int, column: int) -> str:
    if not isinstance(cell, Remarked):
        return cell
    sheet.remark(cell.remark, cell_name(number, column))
    return str(cell)


def position(name: str) -> tuple[int, int]:
    """The row number and column of a cell's name."""
    letters = name.rstrip("0123456789")
    column = 0
    for letter in letters:
        column = column * 26 + ord(letter) - 64
    return int(name[len(letters) :]), column - 1


def column_name(column: int) -> str:
    """A column's letters, such as A for column 0."""
    letters = ""
    column += 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(65 + letter) + letters
    return letters


def cell_name(row: int, column: int) -> str:
    """A cell's name, such as A1 for row 1, column 0."""
    return f"{column_name(column)}{row}"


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
    file: str = ""

    @property
    def place(self) -> Text:
        return Text.of(" ").join([self.file, place_label(self.sheet, self.cell)])

    @property
    def message(self) -> Text:
        return Text("：", ": ").join([self.place, self.cause])


class FileRefusal(Refusal):
    """A file that cannot be loaded. Nothing of the file is stored. `faults` says why, cell by cell."""

    def __init__(self, faults: Iterable[Fault] | Text) -> None:
        every = [Fault("", "", faults)] if isinstance(faults, Text) else list(faults)
        self.faults, self.more = every[:MAX_FAULTS], max(0, len(every) - MAX_FAULTS)
        super().__init__(Text.of("\n").join(fault.message for fault in self.faults))


TOO_MUCH = Text(
    "檔案超過 {rows} 列或 {cells} 個儲存格的上限。", "The file is over the limit of {rows} rows or {cells} cells."
).format(rows=f"{MAX_ROWS:,}", cells=f"{MAX_CELLS:,}")
_TOO_MANY_MERGES = Text(
    "檔案超過 {most} 個合併儲存格的上限。", "The file is over the limit of {most} merged ranges."
).format(most=f"{MAX_MERGES:,}")
UNKNOWN_FORMAT = Text(
    "檔案已損毀，或不是可讀取的試算表。請下載其 Excel、ODS 或 CSV 版本，或以試算表軟體開啟後，另存為 .xlsx 或 UTF-8 的 .csv。",
    "The file is damaged, or is not a spreadsheet that can be read. Download it as Excel, ODS or CSV, or open it in a spreadsheet and save it as .xlsx, or as .csv in UTF-8.",
)
