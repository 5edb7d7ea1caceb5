"""Writing plain sheets, and naming downloads. Text is always written as text, never as a formula or a link."""

import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from itertools import zip_longest
from typing import Any
from urllib.parse import quote

from django.http import HttpResponse

from basics.quantities.counties import COUNTIES
from basics.quantities.text import well_formed
from basics.sheets.delimited import write_csv

HEAD_STYLE = {"bold": True, "bg_color": "#E6EFEA", "bottom": 1, "text_wrap": True, "valign": "vcenter"}
CONTENT_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
    "ods": "application/vnd.oasis.opendocument.spreadsheet",
    "odt": "application/vnd.oasis.opendocument.text",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "pptx": "application/vnd.openxmlformats-officedocument.presentationml.presentation",
    "zip": "application/zip",
    "pdf": "application/pdf",
    "json": "application/json",
}
_ROC_YEARS = re.compile(r"\d+(?:–\d+)?年 ?(?=\()")
"""The first half of 112年 (2023)."""
_PLAIN_NAME = re.compile(r"[\w.()-][\w .()-]*", re.ASCII)
_LONGEST_NAME = 120


@contextmanager
def new_workbook(output: io.BytesIO) -> Iterator[Any]:
    import xlsxwriter  # slow to import, and every command imports this module

    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(output, options) as workbook:
        yield workbook


def sheet_name(title: str, others: Iterable[str]) -> str:
    """The nearest name that Excel allows."""
    stem = re.sub(r"[\[\]:*?/\\']", " ", title)[:28].strip() or "-"
    taken = {name.casefold() for name in others}
    names = (stem, *(f"{stem} {number}" for number in range(2, len(taken) + 2)))
    return next(name for name in names if name.casefold() not in taken)


def add_sheet(workbook: Any, title: str) -> Any:
    return workbook.add_worksheet(sheet_name(title, (sheet.name for sheet in workbook.worksheets())))


def text_width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)


def write_rows(workbook: Any, title: str, rows: Sequence[Sequence[object]]) -> Any:
    """Writes a sheet whose first row is its frozen head."""
    sheet = add_sheet(workbook, title)
    head = workbook.add_format(HEAD_STYLE)
    for y, row in enumerate(rows):
        for x, cell in enumerate(row):
            if isinstance(cell, Decimal) and Decimal(f"{float(cell):.15g}") != cell:
                sheet.write_string(y, x, f"{cell:f}")  # more digits than Excel keeps
            elif isinstance(cell, int | float | Decimal):
                sheet.write_number(y, x, float(cell))
            elif cell:
                sheet.write_string(y, x, str(cell), None if y else head)
    for x, column in enumerate(zip_longest(*rows[:500], fillvalue="")):
        sheet.set_column(x, x, min(50, max(10, *(text_width(str(cell)) + 2 for cell in column))))
    sheet.freeze_panes(1, 0)
    return sheet


def file_of(kind: str, title: str, rows: Iterable[Sequence[object]]) -> bytes:
    """The rows as a file of that kind. A .csv starts with a byte-order mark, without which Excel garbles Chinese."""
    if kind == "csv":
        return write_csv(rows).encode("utf-8-sig")
    output = io.BytesIO()
    with new_workbook(output) as workbook:
        write_rows(workbook, title, list(rows))
    return output.getvalue()


def download(content: bytes, name: str, english: str = "") -> HttpResponse:
    """Sends a file under its name, and under an ASCII one. That is made from `english`, or else from the name."""
    disposition = attachment_header(name, english)
    content_type = CONTENT_TYPES.get(name.rpartition(".")[2], "application/octet-stream")
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})


def _hyphenated(text: str) -> str:
    unaccented = "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    return "-".join(re.findall(r"\w+", unaccented, re.ASCII))


def ascii_name(name: str) -> str:
    """Spells a file's name in letters, digits and hyphens: 苗栗縣 112年 (2023).pdf is Miaoli-County-2023.pdf."""
    stem, suffix = name.rsplit(".", 1) if "." in name else (name, "")
    for county in COUNTIES.values():
        stem = stem.replace(county.zh, f" {county.en} ")
    stem = _hyphenated(_ROC_YEARS.sub("", stem))[:_LONGEST_NAME] or "download"
    return ".".join(filter(None, (stem, _hyphenated(suffix)[:10])))


def attachment_header(name: str, english: str = "") -> str:
    """The Content-Disposition of a download (RFC 6266). Its ASCII name is made from `english`, or else from `name`."""
    if _PLAIN_NAME.fullmatch(name):
        return f'attachment; filename="{name}"'
    encoded = quote(well_formed(name), safe="")
    return f"attachment; filename=\"{ascii_name(english or name)}\"; filename*=utf-8''{encoded}"
