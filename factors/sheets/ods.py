"""Reading OpenDocument spreadsheets."""

import zipfile

from factors.sheets.cells import MAX_CELLS, TOO_MUCH, Budget, FileRefusal, Sheet
from factors.sheets.markup import stream
from factors.sheets.values import ERROR_VALUES, UNCALCULATED, error_cell, number_text

_CELLS = ("table:table-cell", "table:covered-table-cell")
_NOT_CONTENT = ("office:annotation", "table:shapes", "draw:frame", "draw:custom-shape")
_SPACES = ("text:s", "text:tab", "text:line-break")


class _Content:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self.budget = Budget()
        self.hidden_styles: set[str] = set()
        self.style = ""
        self.row: dict[str, str] = {}
        self.cell: dict[str, str] = {}
        self.cells: list[str] = []
        self.paragraphs: list[str] = []
        self.number = self.column = self.aside = 0
        self.reading = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.aside or tag in _NOT_CONTENT:
            self.aside += 1
        elif tag in _CELLS:
            self.cell, self.paragraphs = attributes, []
        elif tag == "text:p":
            self.paragraphs.append("")
            self.reading = True
        elif tag in _SPACES:
            self.text(" ")
        elif tag == "table:table-row":
            self.row, self.cells, self.column = attributes, [], 0
        elif tag == "table:table":
            hidden = attributes.get("table:style-name") in self.hidden_styles
            self.sheets.append(Sheet(attributes.get("table:name", ""), hidden=hidden))
            self.number = 1
        elif tag == "table:table-source":
            self.sheets[-1].hidden = True  # a cached copy of a sheet in another file
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)

    def text(self, data: str) -> None:
        if self.reading and not self.aside:
            self.paragraphs[-1] += data

    def end(self, tag: str) -> None:
        if self.aside:
            self.aside -= 1
        elif tag in _CELLS:
            self._end_cell(covered=tag != _CELLS[0])
        elif tag == "text:p":
            self.reading = False
        elif tag == "table:table-row":
            repeats = int(self.row.get("table:number-rows-repeated", 1))
            hidden = self.row.get("table:visibility", "visible") != "visible"
            for number in range(self.number, self.number + repeats) if self.cells else ():
                self.budget.add(self.sheets[-1], number, self.cells, hidden)
            self.number += repeats

    def _end_cell(self, covered: bool) -> None:
        repeats = int(self.cell.get("table:number-columns-repeated", 1))
        if not covered and (text := self._shown()):
            if self.column + repeats > MAX_CELLS:
                raise FileRefusal(TOO_MUCH)
            self.cells += [""] * (self.column - len(self.cells)) + [text] * repeats
            down, across = (int(self.cell.get(f"table:number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
            if down or across:
                self.budget.merge(self.sheets[-1], (self.number, self.column, self.number + down, self.column + across))
        self.column += repeats

    def _shown(self) -> str:
        cell, text = self.cell, "\n".join(self.paragraphs).strip()
        kind = cell.get("office:value-type")
        if "error" in (kind, cell.get("calcext:value-type")) or text in ERROR_VALUES:
            return error_cell(text)
        if kind in ("float", "currency", "percentage") and "office:value" in cell:
            return number_text(float(cell["office:value"]), kind == "percentage")
        if kind == "date":
            return cell.get("office:date-value", "").removesuffix("T00:00:00")
        if "table:formula" in cell and kind != "string" and not self.paragraphs:
            return UNCALCULATED
        return cell.get("office:string-value", "").strip() or text


def read_ods(archive: zipfile.ZipFile) -> list[Sheet]:
    content = _Content()
    with archive.open("content.xml") as file:
        stream(file, content)
    return content.sheets
