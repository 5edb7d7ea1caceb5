"""Reading OpenDocument spreadsheets, zipped (.ods) or flat (.fods)."""

import re
import zipfile

from basics.sheets.cells import LAST_COLUMN, MAX_CELLS, TOO_MUCH, Budget, FileRefusal, Sheet
from basics.sheets.markup import passages, stream, stream_text
from basics.sheets.number_formats import NumberFormat
from basics.sheets.ods_styles import Styles
from basics.sheets.rich_text import Run, plain_text, text_of, without_escaped_returns
from basics.sheets.values import ERROR_VALUES, UNCALCULATED, Formulas, error_cell, number_text

_CELLS = ("table:table-cell", "table:covered-table-cell")
_NOT_CONTENT = ("office:annotation", "table:shapes", "draw:frame", "draw:custom-shape", "text:ruby-text")
_SPACES = ("text:s", "text:tab", "text:line-break")
_SPREADSHEETS = re.compile("Office", re.IGNORECASE)
"""In the name of the program that saved the file: LibreOffice, its Taiwanese editions, and Microsoft's."""


class _Content:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self.styles, self.budget, self.formulas = Styles(), Budget(), Formulas(None)
        self.column_styles: list[str] = []
        self.row: dict[str, str] = {}
        self.cell: dict[str, str] = {}
        self.cells: list[str] = []
        self.runs: list[Run] = []
        self.raised: list[bool] = []
        """For the open paragraph, and each span that is open in it."""
        self.number = self.column = self.aside = 0
        self.in_body = False
        self.note: list[str] = []
        """The text so far of a comment or a text box."""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if not self.in_body:
            self.in_body = tag == "office:body"
            self.styles.start(tag, attributes)
            self.formulas.calculated = bool(_SPREADSHEETS.search(self.styles.generator)) or None
        elif self.aside or tag in _NOT_CONTENT:
            self.aside += 1
        elif tag in _CELLS:
            self.cell, self.runs = attributes, []
        elif tag == "text:p":
            self.runs.append(Run("\n"))
            self.raised.append(False)
        elif tag == "text:span" and self.raised:
            self.raised.append(self.styles.raised.get(attributes.get("text:style-name", ""), self.raised[-1]))
        elif tag in _SPACES:
            self.text(" ")
        elif tag == "table:table-row":
            self.row, self.cells, self.column = attributes, [], 0
        elif tag == "table:table-column":
            repeats = min(
                int(attributes.get("table:number-columns-repeated", 1)), LAST_COLUMN - len(self.column_styles)
            )
            self.column_styles += [attributes.get("table:default-cell-style-name", "")] * repeats
        elif tag == "table:table":
            hidden = attributes.get("table:style-name") in self.styles.hidden_tables
            self.sheets.append(Sheet(attributes.get("table:name", ""), hidden=hidden))
            self.number, self.column_styles = 1, []
        elif tag == "table:table-source":
            self.sheets[-1].hidden = True  # a cached copy of a sheet in another file

    def text(self, data: str) -> None:
        if not self.in_body:
            self.styles.text(data)
        elif self.raised and not self.aside:
            self.runs.append(Run(without_escaped_returns(data), self.raised[-1]))
        elif self.aside:
            self.note.append(data)

    def end(self, tag: str) -> None:
        if not self.in_body:
            self.styles.end(tag)
        elif self.aside:
            self.aside -= 1
            self.note.append("" if tag == "text:span" else "\n")
            if not self.aside and self.sheets:
                self.sheets[-1].note("".join(self.note))
                self.note = []
        elif tag in _CELLS:
            self._end_cell(covered=tag != _CELLS[0])
        elif tag in ("text:p", "text:span") and self.raised:
            self.raised.pop()
        elif tag == "table:table-row":
            repeats = int(self.row.get("table:number-rows-repeated", 1))
            hidden = self.row.get("table:visibility", "visible") != "visible"
            for number in range(self.number, self.number + repeats) if self.cells else ():
                self.budget.add(self.sheets[-1], number, self.cells, hidden)
            self.number += repeats

    def _end_cell(self, covered: bool) -> None:
        repeats = int(self.cell.get("table:number-columns-repeated", 1))
        if not covered and (text := self._result()):
            if self.column + repeats > MAX_CELLS:
                raise FileRefusal(TOO_MUCH)
            self.cells += [""] * (self.column - len(self.cells)) + [text] * repeats
            down, across = (int(self.cell.get(f"table:number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
            if down or across:
                self.budget.merge(self.sheets[-1], (self.number, self.column, self.number + down, self.column + across))
        self.column += repeats

    def _result(self) -> str:
        shown = self._shown()
        if "table:formula" not in self.cell:
            return shown
        if not (shown or self.runs or self.cell.get("office:value-type") == "string"):
            return UNCALCULATED
        return self.formulas.result(shown)

    def _format(self) -> NumberFormat:
        of_column = self.column_styles[self.column] if 0 <= self.column < len(self.column_styles) else ""
        inherited = self.row.get("table:default-cell-style-name", of_column)
        return self.styles.format_of(self.cell.get("table:style-name", inherited))

    def _shown(self) -> str:
        cell, text = self.cell, text_of(self.runs) if self.runs else ""
        kind = cell.get("office:value-type")
        if "error" in (kind, cell.get("calcext:value-type")) or text in ERROR_VALUES:
            return error_cell(text)
        if kind == "percentage" and "office:value" in cell:
            return number_text(float(cell["office:value"]), percent=True)
        if kind in ("float", "currency") and "office:value" in cell:
            return self._format().text(float(cell["office:value"]))
        if kind == "date":
            return self._format().date(cell.get("office:date-value", ""))
        stored = plain_text(without_escaped_returns(cell.get("office:string-value", "")))
        return text if any(run.raised for run in self.runs) else stored or text


def read_ods(archive: zipfile.ZipFile) -> list[Sheet]:
    content = _Content()
    for name in {"meta.xml", "styles.xml"} & set(archive.namelist()):
        with archive.open(name) as file:
            stream(file, content.styles)
    with archive.open("content.xml") as file:
        stream(file, content)
    if "styles.xml" in archive.namelist():
        with archive.open("styles.xml") as file:
            printed = "\n".join(passages(file, "header", "footer"))
        for sheet in content.sheets:
            sheet.note(printed)
    return content.formulas.settle(content.sheets)


def read_flat_ods(text: str) -> list[Sheet]:
    content = _Content()
    stream_text(text, content)
    return content.formulas.settle(content.sheets)
