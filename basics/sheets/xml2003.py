"""Reading the XML spreadsheet of Excel 2003 (SpreadsheetML), which web sites often name .xls."""

from contextlib import suppress

from basics.sheets.cells import LAST_COLUMN, Budget, Sheet
from basics.sheets.markup import LocalNames, stream_text
from basics.sheets.number_formats import NumberFormat, number_format
from basics.sheets.rich_text import Run, printed_text, text_of, without_escaped_returns
from basics.sheets.values import ERROR_VALUES, UNCALCULATED, Formulas, error_cell

_NAMED_FORMATS = (
    {"Percent": "0%", "Fixed": "0.00", "Standard": "0.00"}
    | dict.fromkeys(("General Number", "Currency", "Euro Currency", "Scientific", "Yes/No", "True/False", "On/Off"), "")
    | dict.fromkeys(("General Date", "Long Date", "Medium Date", "Short Date"), "yyyy-mm-dd")
)


class _Workbook:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self.budget, self.formulas = Budget(), Formulas(None)
        self.codes: dict[str, str] = {}
        """Each style's number format."""
        self.column_styles: dict[int, str] = {}
        self.row: dict[str, str] = {}
        self.cell: dict[str, str] = {}
        self.cells: list[str] = []
        self.runs: list[Run] = []
        self.comment: list[str] = []
        self.open = [""]
        self.style = self.kind = ""
        self.number = self.column = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "Cell":
            self.cell, self.runs, self.kind = attributes, [], ""
            self.column = _index(attributes, self.column + 1)
        elif tag == "Data" and self.open[-1] == "Cell":
            self.kind = attributes.get("Type", "String")
        elif tag == "Row":
            self.row, self.cells, self.column = attributes, [], 0
            self.number = _index(attributes, self.number + 1)
        elif tag == "Column":
            first = _index(attributes, self.column + 1)
            self.column = min(first + int(attributes.get("Span", 0)), LAST_COLUMN)
            self.column_styles |= dict.fromkeys(range(first, self.column + 1), attributes.get("StyleID", ""))
        elif tag == "Worksheet":
            self.sheets.append(Sheet(attributes.get("Name") or f"Sheet{len(self.sheets) + 1}"))
            self.number, self.column, self.column_styles = 0, 0, {}
        elif tag == "Style":
            self.style = attributes.get("ID", "")
            self.codes[self.style] = self.codes.get(attributes.get("Parent", ""), "")
        elif tag == "NumberFormat":
            code = attributes.get("Format", "")
            self.codes[self.style] = _NAMED_FORMATS.get(code, code)
        elif tag in ("Header", "Footer") and self.sheets:
            self.sheets[-1].note(printed_text(attributes.get("Data", "")))
        self.open.append(tag)

    def text(self, data: str) -> None:
        if "Comment" in self.open:
            self.comment.append(data)
        elif "Data" in self.open:
            self.runs.append(Run(without_escaped_returns(data), "Sup" in self.open))
        elif self.open[-2:] == ["WorksheetOptions", "Visible"] and "Hidden" in data:
            self.sheets[-1].hidden = True

    def end(self, tag: str) -> None:
        self.open.pop()
        if tag == "Cell":
            self._end_cell()
        elif tag == "Comment" and self.sheets:
            self.sheets[-1].note("".join(self.comment))
            self.comment = []
        elif tag == "Row":
            self.budget.add(self.sheets[-1], self.number, self.cells, self.row.get("Hidden") == "1")
            self.number += int(self.row.get("Span", 0))

    def _end_cell(self) -> None:
        text, left = self._shown(), self.column - 1
        if self.cell.get("Formula"):
            text = self.formulas.result(text) if text or self.kind == "String" else UNCALCULATED
        down, across = (max(0, int(self.cell.get(way) or 0)) for way in ("MergeDown", "MergeAcross"))
        if text:
            if not len(self.cells) <= left <= LAST_COLUMN:
                raise ValueError("A row's cells come in order.")
            self.cells += [*[""] * (left - len(self.cells)), text]
            if down or across:
                self.budget.merge(self.sheets[-1], (self.number, left, self.number + down, left + across))
        self.column += across

    def _format(self) -> NumberFormat:
        style = self.cell.get("StyleID") or self.row.get("StyleID") or self.column_styles.get(self.column)
        return number_format(self.codes.get(style or "Default", ""))

    def _shown(self) -> str:
        text = text_of(self.runs)
        if self.kind == "Error" or text in ERROR_VALUES:
            return error_cell(text)
        if self.kind == "Number":
            with suppress(ValueError):  # a web site may call "1,234" or "-" a number
                return self._format().text(float(text))
        if self.kind == "Boolean":
            return "TRUE" if text == "1" else "FALSE"
        return self._format().date(text) if self.kind == "DateTime" else text


def _index(attributes: dict[str, str], following: int) -> int:
    """The position of a row, column or cell.

    A row, column or cell that does not follow the one before it says where it stands, counting from 1.
    """
    index = int(attributes.get("Index") or following)
    if index < following:
        raise ValueError("Rows and cells come in order.")
    return index


def read_xml2003(text: str) -> list[Sheet]:
    workbook = _Workbook()
    stream_text(text, LocalNames(workbook))
    return workbook.formulas.settle(workbook.sheets)
