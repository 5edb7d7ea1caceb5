"""Reading .xlsx.

The sheets are streamed here, because libraries show either a formula or its value, not whether a value is
missing, and no hidden rows or raised text. The size that a sheet states for itself is never used.
"""

import io
import zipfile
from functools import cache, lru_cache

from factors.sheets.cells import LAST_COLUMN, Budget, Sheet, position
from factors.sheets.formulas import Formulas
from factors.sheets.markup import stream
from factors.sheets.number_formats import DATE, GENERAL, PERCENT
from factors.sheets.package import Package, RichString, printed_text, unescaped
from factors.sheets.rich_text import plain_text
from factors.sheets.values import UNCALCULATED, error_cell

__all__ = ["DATE", "PERCENT", "read_xlsx"]

_PRINTED = {page + end for page in ("odd", "even", "first") for end in ("Header", "Footer")}


@cache
def _column(letters: str) -> int:
    column = position(f"{letters}1")[1]
    if not 0 <= column <= LAST_COLUMN:
        raise ValueError(letters)
    return column


class _Workbook:
    """What all the sheets share."""

    def __init__(self, package: Package) -> None:
        self.strings, self.formats, self.date_1904 = package.strings(), package.formats(), package.date_1904
        self.budget, self.formulas = Budget(), Formulas(package.calculated)
        self.unstyled = lru_cache(maxsize=4096)(self._unstyled)

    def _unstyled(self, number: str) -> str:
        """The text of a number in the default style. Years and tiers come again in every row."""
        return self.formats.get("0", GENERAL).text(float(number), self.date_1904)


class _Sheet:
    def __init__(self, sheet: Sheet, book: _Workbook) -> None:
        self.sheet, self.book = sheet, book
        self.number, self.column, self.hidden = 0, -1, False
        self.cells: list[str] = []
        self.cell: dict[str, str] = {}
        self.string = RichString()
        self.value, self.reading, self.formula, self.stored = "", False, False, False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "c":
            self.cell, self.value, self.formula, self.stored = attributes, "", False, False
        elif tag in ("v", "t"):
            self.reading = self.stored = True
        elif ":" in tag:
            self.start(tag.rpartition(":")[2], attributes)
        elif tag == "f":
            self.formula = True
        elif tag == "row":
            self.number = int(attributes.get("r") or self.number + 1)
            self.cells, self.column = [], -1
            self.hidden = attributes.get("hidden") in ("1", "true")
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            self.book.budget.merge(self.sheet, (*position(first), *position(last or first)))
        elif tag in _PRINTED:
            self.value, self.reading = "", True
        else:
            self.string.start(tag, attributes)

    def text(self, data: str) -> None:
        if self.reading:
            self.value += data

    def end(self, tag: str) -> None:
        self.reading = False
        if tag == "v":
            return
        if tag == "c":
            self._end_cell()
        elif tag == "t":
            self.string.add(self.value)
            self.value = ""
        elif ":" in tag:
            self.end(tag.rpartition(":")[2])
        elif tag == "row":
            self.book.budget.add(self.sheet, self.number, self.cells, self.hidden)
        elif tag in _PRINTED:
            self.sheet.note(printed_text(unescaped(self.value)))

    def _end_cell(self) -> None:
        name, cells = self.cell.get("r"), self.cells
        self.column = column = _column(name.rstrip("0123456789")) if name else self.column + 1
        text = self._shown() if self.stored else ""
        if self.formula:
            no_text = self.stored and self.cell.get("t") in ("str", "inlineStr", "s")
            text = self.book.formulas.result(text) if text or no_text else UNCALCULATED
        if text and column == len(cells):
            cells.append(text)
        elif text:
            cells += [""] * (column + 1 - len(cells))
            cells[column] = text

    def _shown(self) -> str:
        kind, value = self.cell.get("t", "n"), self.value
        if self.string.runs:
            return self.string.take()
        if not value or value.isspace():
            return ""
        if kind == "s":
            return self.book.strings[int(value)]
        if kind == "n" and "s" not in self.cell:
            return self.book.unstyled(value)
        if kind in ("str", "inlineStr"):
            return plain_text(unescaped(value))
        if kind == "e":
            return error_cell(value)
        if kind == "b":
            return "TRUE" if value == "1" else "FALSE"
        shown_as = self.book.formats.get(self.cell.get("s", "0"), GENERAL)
        return shown_as.date(value) if kind == "d" else shown_as.text(float(value), self.book.date_1904)


def read_xlsx(content: bytes) -> list[Sheet]:
    package = Package(zipfile.ZipFile(io.BytesIO(content)))
    book, sheets = _Workbook(package), []
    for listed in package.sheets:
        sheets.append(Sheet(listed.name, hidden=listed.hidden))
        with package.open(listed.path) as file:
            stream(file, _Sheet(sheets[-1], book))
        for note in package.notes(listed):
            sheets[-1].note(note)
    if not sheets:
        raise ValueError("A workbook has a sheet.")
    return book.formulas.settle(sheets)
