"""Comma-, tab- and semicolon-separated text."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Sequence

from factors.sheets.cells import MAX_CELLS, TOO_MUCH, Budget, Fault, FileRefusal, Sheet, cell_name
from factors.sheets.values import ERROR_VALUES, error_cell
from factors.text import Text

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Trying these in order beats statistical detection on short files.
_ENCODINGS = ("utf-8", "cp950", "big5hkscs")
_OTHER_KINDS = (b"%PDF", b"{\\rtf", b"<?xml", b"<html", b"<!DOCTYPE", b"<!doctype")
_DELIMITERS = ",\t;|"
_FORMULA_START = re.compile(r"'*[=+\-@\t\r]")
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?\r?\n')

_NOT_TEXT = Text(
    "這不是試算表或文字檔，或其編碼無法辨識。可用的格式為 .xlsx、.xls、.ods，以及 UTF-8、UTF-16 或 Big5 的文字檔。",
    "This is not a spreadsheet or a text file, or its encoding is not known. Use .xlsx, .xls, .ods, or text in UTF-8, UTF-16 or Big5.",
)


def _decode(content: bytes) -> str:
    if content.startswith(_OTHER_KINDS):
        raise FileRefusal(_NOT_TEXT)
    marked = next(([encoding] for mark, encoding in _MARKS if content.startswith(mark)), None)
    for encoding in marked or _ENCODINGS:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\x00" not in text:
            return text.removesuffix("\x1a")
    raise FileRefusal(_NOT_TEXT)


def _delimiter(text: str) -> str:
    """The one that divides most of the first lines into most cells."""
    lines = re.sub(r'"[^"]*"', "", text[:20_000]).splitlines()[:30]
    return max(_DELIMITERS, key=lambda delimiter: sum(line.count(delimiter) for line in lines))


def read_delimited(content: bytes) -> Sheet:
    text = _decode(content)
    if max(map(text.count, _DELIMITERS)) > 2 * MAX_CELLS:
        raise FileRefusal(TOO_MUCH)
    declared = _SEPARATOR_LINE.match(text)
    delimiter = declared[1] if declared and declared[1] in _DELIMITERS else _delimiter(text)
    text = text[declared.end() :] if declared else text
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True)
    sheet, budget, number = Sheet(""), Budget(), 0
    try:
        for number, cells in enumerate(reader, 1):
            budget.add(sheet, number, [_cell(cell.strip()) if cell else "" for cell in cells])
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
    """Text that a spreadsheet would run as a formula gets an apostrophe, which reading removes."""
    output = io.StringIO()
    csv.writer(output).writerows(
        [f"'{cell}" if isinstance(cell, str) and _FORMULA_START.match(cell) else cell for cell in row] for row in rows
    )
    return output.getvalue()
