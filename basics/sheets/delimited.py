"""Comma-, tab- and semicolon-separated text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from basics.quantities.text import Text
from basics.sheets.cells import MAX_CELLS, TOO_MUCH, Budget, Fault, FileRefusal, Sheet, cell_name
from basics.sheets.decoding import decode
from basics.sheets.values import ERROR_VALUES, error_cell

_DELIMITERS = ",\t;|"
_FORMULA_START = re.compile(r"'*[=+\-@\t\r]")
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?\r?\n')


def _delimiter(text: str) -> str:
    """The delimiter that divides most of the first lines into most cells."""
    lines = re.sub(r'"[^"]*"', "", text[:20_000]).splitlines()[:30]
    return max(_DELIMITERS, key=lambda delimiter: sum(line.count(delimiter) for line in lines))


def read_delimited(content: bytes) -> Sheet:
    text = decode(content)
    if max(map(text.count, _DELIMITERS)) > 2 * MAX_CELLS:
        raise FileRefusal(TOO_MUCH)
    declared = _SEPARATOR_LINE.match(text)
    delimiter = declared[1] if declared and declared[1] in _DELIMITERS else _delimiter(text)
    text = text[declared.end() :] if declared else text
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True)
    sheet, budget, number = Sheet(""), Budget(), 0
    try:
        for number, cells in enumerate(reader, 1):
            budget.add(sheet, number, [_cell(cell.strip()) for cell in cells])
    except csv.Error:
        cause = Text(
            "這一列的引號沒有成對，或儲存格過長。",
            "This row has an unmatched quotation mark, or a cell that is too long.",
        )
        raise FileRefusal([Fault("", cell_name(number + 1, 0), cause)]) from None
    return sheet


def _cell(text: str) -> str:
    if text in ERROR_VALUES:
        return error_cell(text)
    return text[1:] if text[:1] == "'" and _FORMULA_START.match(text) else text


def write_csv(rows: Iterable[Sequence[object]]) -> str:
    """Writes rows as CSV. Text that a spreadsheet would run as a formula gets an apostrophe, which reading removes."""
    output = io.StringIO()
    csv.writer(output).writerows(
        [f"'{cell}" if isinstance(cell, str) and _FORMULA_START.match(cell) else cell for cell in row] for row in rows
    )
    return output.getvalue()
