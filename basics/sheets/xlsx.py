"""Reading .xlsx with openpyxl.

A workbook that openpyxl loads whole takes 43 MB for 100,000 cells, so its cells are streamed. A stream shows no merged
ranges, hidden rows or print headers. Those come from a copy without cells, which is loaded whole.
"""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from openpyxl import load_workbook
from openpyxl.cell.read_only import EMPTY_CELL
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.datetime import to_excel
from openpyxl.utils.escape import unescape

from basics.quantities.text import Text
from basics.sheets.cells import Budget, FileRefusal, Sheet
from basics.sheets.markup import passages
from basics.sheets.number_formats import number_format
from basics.sheets.rich_text import Run, printed_text, text_of
from basics.sheets.values import UNCALCULATED, Formulas, date_text, error_cell

MAX_XLSX_CELLS = 2_000_000
"""With those under merged ranges, for each of which openpyxl makes an object."""

_TOO_MANY_CELLS = Text(
    "此 .xlsx 檔超過 {most} 個儲存格的上限（含被合併的儲存格）。請分成數個檔案，或另存為 .csv。",
    "The .xlsx file is over the limit of {most} cells, counting merged ones. Divide it, or save it as .csv.",
).format(most=f"{MAX_XLSX_CELLS:,}")
_CELL = re.compile(rb"<(?:\w+:)?c[\s/>]")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s/>]")
_MERGE = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([^"']*)""")
_RAISED = "\ufdd0"
"""Stands before and after raised text. Unicode keeps this character for a program's own use."""
_REWRITES = {
    # Strict Open XML differs only in its namespaces.
    rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument)/": rb"http://schemas.openxmlformats.org/\1/2006/",
    # Formatting leaves empty cells, up to the sheet's last. One that has a name holds no other's place.
    rb'<c r="[^<>]*/>(?=<c r=|</row>)': b"",
    # A stream gives text that is stored in its cell without the fonts.
    rb"""(?s)(vertAlign\s+val=["']superscript.{0,999}?<(?:\w+:)?t(?:\s[^<>]*)?/?>)([^<]*)""": (
        rf"\1{_RAISED}\2{_RAISED}".encode()
    ),
    # openpyxl fails on many charts and pivot tables, and drops a comment under a merge. `_notes` reads their text.
    rb'<Relationship [^<>]*/(?:drawing|pivotTable|comments)"[^<>]*/>': b"",
    # It would remove this spelling of an escaped underscore, and the text after it would be unescaped twice.
    rb"_x005F_": b"_x005f_",
    # It passes over a print header that names no section.
    rb"(<(?:odd|even|first)(?:Header|Footer)>)(?!&amp;[LCR]|<)": rb"\1&amp;C",
}
_WITHOUT_CELLS = {
    rb"(?s)<((?:\w+:)?(?:c|si))(?:\s[^<>]*)?(?:/>|(?<!/)>.*?</\1>)": b"",
    rb'<row r="(?![^<>]*hidden="[1t])[^<>]*(?:/>|></row>)(?=<row r=|</sheetData>)': b"",
}
_LOCAL_DATE_STYLE = re.compile(rb'(<(?:\w+:)?xf [^<>]*numFmtId=)"(2[7-9]|3[01456]|5[0-8])"')
"""Built-in formats that only East Asian versions of Excel have, such as 民國 dates. openpyxl takes them for numbers."""

Parts = dict[str, bytes]


def _rewritten(xml: bytes, rewrites: dict[bytes, bytes]) -> bytes:
    for pattern, replacement in rewrites.items():
        xml = re.sub(pattern, replacement, xml)
    return xml


def _with_usual_dates(styles: bytes) -> bytes:
    own = set(re.findall(rb'numFmt [^<>]*numFmtId="(\d+)"', styles))
    return _LOCAL_DATE_STYLE.sub(lambda style: style[0] if style[2] in own else style[1] + b'"14"', styles)


def _cells_in(xml: bytes) -> int:
    return sum(1 for _ in _CELL.finditer(xml))


def _merged_cells_in(xml: bytes) -> int:
    corners: Iterator[Any] = (range_boundaries(merge[1].decode()) for merge in _MERGE.finditer(xml))
    return sum(abs((right + 1 - left) * (bottom + 1 - top)) for left, top, right, bottom in corners)


def _parts_of(archive: zipfile.ZipFile) -> Parts:
    """The workbook's XML, in the spellings that openpyxl knows. Refuses a workbook with too many cells."""
    parts, cells = {}, 0
    for name in archive.namelist():
        if name.endswith((".xml", ".rels")) and not name.startswith("docProps"):
            xml = _rewritten(archive.read(name), _REWRITES)
            if b"<!DOCTYPE" in xml:
                raise ValueError("A workbook declares no entities.")
            cells += _cells_in(xml) + _merged_cells_in(xml) if b"sheetData" in xml else 0
            if cells > MAX_XLSX_CELLS:
                raise FileRefusal(_TOO_MANY_CELLS)
            parts[name.replace("\\", "/")] = _with_usual_dates(xml) if name.endswith("styles.xml") else xml
    return parts


def _zipped(parts: Parts) -> io.BytesIO:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, xml in parts.items():
            archive.writestr(name, xml)
    return file


def _was_calculated(archive: zipfile.ZipFile) -> bool | None:
    """Whether the formulas' results are real. None if the workbook does not tell.

    Excel leaves the order of its calculation, and LibreOffice its name. Scripts call themselves Excel too. openpyxl
    says of every workbook that it asks to be calculated.
    """
    names = archive.namelist()
    if "xl/workbook.xml" in names and re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")):
        return False
    by_libreoffice = "docProps/app.xml" in names and b"LibreOffice" in archive.read("docProps/app.xml")
    return "xl/calcChain.xml" in names or by_libreoffice or None


def _shown(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return error_cell(value)
    if isinstance(value, str):
        return text_of(Run(unescape(text), index % 2 == 1) for index, text in enumerate(value.split(_RAISED)))
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    shown_as = number_format(cell.number_format)
    if isinstance(value, datetime.date):
        return shown_as.date(date_text(value))
    return shown_as.text(value if isinstance(value, int | float) else to_excel(value))  # type: ignore[no-untyped-call]


def _result(cell: Any, formulas: Formulas) -> str:
    """What a formula's cell shows."""
    if cell.value is None and cell.data_type not in ("str", "inlineStr", "s"):
        return UNCALCULATED
    return formulas.result(_shown(cell))


def _rows(stream: Any, expected: int) -> Iterator[tuple[int, list[Any]]]:
    """Each row's number and cells. A stream passes over cells that are out of order, so they are counted."""
    stream.reset_dimensions()  # the size that a sheet states for itself is often wrong
    for number, row in enumerate(stream.iter_rows(), 1):
        cells = [cell for cell in row if cell is not EMPTY_CELL]
        expected -= len(cells)
        yield number, cells
    if expected:
        raise ValueError("Cells are out of order.")


def _notes(layout: Any, archive: zipfile.ZipFile, path: str) -> Iterator[str]:
    """The text of a sheet's print headers and footers, comments and text boxes."""
    for page in ("odd", "even", "first"):
        for printed in (getattr(layout, page + "Header"), getattr(layout, page + "Footer")):
            yield printed_text("\n".join(part.text or "" for part in (printed.left, printed.center, printed.right)))
    names = archive.namelist()
    listing = get_rels_path(path)  # type: ignore[no-untyped-call]
    for related in get_dependents(archive, listing) if listing in names else ():
        if related.Type.endswith(("/comments", "/drawing")) and related.target in names:
            with archive.open(related.target) as file:
                yield from passages(file, "comment", "txBody")


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.parts, self.budget, self.formulas = _parts_of(archive), Budget(), Formulas(_was_calculated(archive))
        self.file = _zipped(self.parts)
        self.results = load_workbook(self.file, read_only=True, data_only=True, keep_links=False)

    @cached_property
    def with_formulas(self) -> Any:
        """openpyxl shows a cell's formula or its result, never both."""
        return load_workbook(self.file, read_only=True, keep_links=False)

    def read_cells(self, sheet: Sheet, layout: Any, xml: bytes) -> None:
        covered, count = set(), _cells_in(xml)
        for merged in layout.merged_cells.ranges:
            self.budget.merge(sheet, (merged.min_row, merged.min_col - 1, merged.max_row, merged.max_col - 1))
            covered |= set(merged.cells) - {(merged.min_row, merged.min_col)}
        hidden = {number for number, row in layout.row_dimensions.items() if row.hidden}
        rows = _rows(self.with_formulas[sheet.name], count) if _FORMULA.search(xml) else ()
        formulas = {(number, cell.column) for number, row in rows for cell in row if cell.data_type == "f"}
        for number, row in _rows(self.results[sheet.name], count):
            cells: list[str] = []
            for cell in (each for each in row if (number, each.column) not in covered):
                if text := _result(cell, self.formulas) if (number, cell.column) in formulas else _shown(cell):
                    cells += [*[""] * (cell.column - 1 - len(cells)), text]
            self.budget.add(sheet, number, cells, number in hidden)


def read_xlsx(archive: zipfile.ZipFile) -> list[Sheet]:
    book, sheets = _Workbook(archive), []
    without_cells = {name: _rewritten(xml, _WITHOUT_CELLS) for name, xml in book.parts.items()}
    layouts = ExcelReader(_zipped(without_cells), keep_links=False)
    layouts.read()
    for listed, part in layouts.parser.find_sheets():
        if part.Type.endswith("/worksheet"):
            sheet, layout = Sheet(listed.name, hidden=listed.state != "visible"), layouts.wb[listed.name]
            book.read_cells(sheet, layout, book.parts[part.target])
            for note in _notes(layout, archive, part.target):
                sheet.note(unescape(note))
            sheets.append(sheet)
    if not sheets:
        raise ValueError("A workbook has a sheet.")
    return book.formulas.settle(sheets)
