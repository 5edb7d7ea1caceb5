"""Reading .xlsx.

openpyxl reads the workbook, its strings and its styles. The sheets are streamed here, because its
own reader shows either a formula or its value, not whether a value is missing, and no hidden rows.
The size that a sheet states for itself is never used.
"""

import io
from functools import cache
from typing import Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.datetime import from_excel
from openpyxl.utils.escape import unescape
from openpyxl.xml.functions import fromstring

from factors.sheets.cells import Budget, Sheet, position
from factors.sheets.markup import stream
from factors.sheets.values import LOCAL_DATE_FORMATS, UNCALCULATED, date_text, error_cell, is_percent, number_text
from factors.text import well_formed

DATE, PERCENT = "date", "percent"
_LAST_COLUMN = 16_383


@cache
def _column(letters: str) -> int:
    column = position(f"{letters}1")[1]
    if not 0 <= column <= _LAST_COLUMN:
        raise ValueError(letters)
    return column


class _Sheet:
    def __init__(self, sheet: Sheet, budget: Budget, strings: list[str], styles: dict[str, str], epoch: Any) -> None:
        self.sheet, self.budget, self.strings, self.styles, self.epoch = sheet, budget, strings, styles, epoch
        self.number, self.column, self.hidden = 0, -1, False
        self.cells: list[str] = []
        self.cell: dict[str, str] = {}
        self.value, self.reading, self.formula, self.phonetic = "", False, False, False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "c":
            self.cell, self.value, self.formula = attributes, "", False
        elif tag in ("v", "t"):
            self.reading = not self.phonetic
        elif ":" in tag:
            self.start(tag.rpartition(":")[2], attributes)
        elif tag == "f":
            self.formula = True
        elif tag == "row":
            self.number = int(attributes.get("r") or self.number + 1)
            self.cells, self.column = [], -1
            self.hidden = attributes.get("hidden") in ("1", "true")
        elif tag == "rPh":
            self.phonetic = True
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            self.budget.merge(self.sheet, (*position(first), *position(last or first)))

    def text(self, data: str) -> None:
        if self.reading:
            self.value += data

    def end(self, tag: str) -> None:
        self.reading = False
        if tag == "v":
            return
        if tag == "c":
            name, cells = self.cell.get("r"), self.cells
            self.column = column = _column(name.rstrip("0123456789")) if name else self.column + 1
            if (self.value or self.formula) and (text := self._shown()):
                if column == len(cells):
                    cells.append(text)
                else:
                    cells += [""] * (column + 1 - len(cells))
                    cells[column] = text
        elif ":" in tag:
            self.end(tag.rpartition(":")[2])
        elif tag == "row":
            self.budget.add(self.sheet, self.number, self.cells, self.hidden)
        elif tag == "rPh":
            self.phonetic = False

    def _shown(self) -> str:
        kind, value = self.cell.get("t", "n"), self.value
        if kind == "s" and value:
            return self.strings[int(value)]
        if kind in ("str", "inlineStr"):
            return well_formed(unescape(value)).strip()
        if not value:
            return UNCALCULATED
        if kind == "e":
            return error_cell(value)
        if kind == "b":
            return "TRUE" if value == "1" else "FALSE"
        if kind == "d":
            return value.removesuffix("Z").removesuffix("T00:00:00")
        style, number = self.styles.get(self.cell.get("s", "0")), float(value)
        if style == DATE and 1 <= number < 2_958_466:
            return date_text(from_excel(number, self.epoch))
        return number_text(number, style == PERCENT)


def _styles(reader: Any) -> dict[str, str]:
    if "xl/styles.xml" not in reader.valid_files:
        return {}
    tree = fromstring(reader.archive.read("xl/styles.xml"))
    own = {each.get("numFmtId"): each.get("formatCode", "") for each in tree.iterfind("{*}numFmts/{*}numFmt")}
    styles = {}
    for index, style in enumerate(tree.iterfind("{*}cellXfs/{*}xf")):
        number = style.get("numFmtId", "0")
        code = own.get(number) or BUILTIN_FORMATS.get(int(number), "")
        if is_date_format(code) or (not code and int(number) in LOCAL_DATE_FORMATS):
            styles[str(index)] = DATE
        elif is_percent(code):
            styles[str(index)] = PERCENT
    return styles


def read_xlsx(content: bytes) -> list[Sheet]:
    reader: Any = ExcelReader(io.BytesIO(content), read_only=True, keep_links=False)
    reader.read_manifest()
    reader.read_strings()
    reader.read_workbook()
    strings, styles = [str(text).strip() for text in reader.shared_strings], _styles(reader)
    sheets, budget = [], Budget()
    for described, part in reader.parser.find_sheets():
        if "chartsheet" not in part.Type:
            sheets.append(Sheet(described.name, hidden=described.state != "visible"))
            with reader.archive.open(part.target) as file:
                stream(file, _Sheet(sheets[-1], budget, strings, styles, reader.wb.epoch))
    return sheets
