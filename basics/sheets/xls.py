"""Reading Excel 97–2003 workbooks."""

import io
import struct
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import Any

import xlrd

from basics.sheets.cells import Budget, Sheet
from basics.sheets.number_formats import GENERAL, NumberFormat, number_format
from basics.sheets.rich_text import Run, plain_text, printed_text, text_of, without_escaped_returns
from basics.sheets.values import Formulas, error_cell

# Records of the file format, as [MS-XLS] names them.
_BOF, _EOF, _FORMULA, _RECALC_ID = 0x0809, 0x000A, 0x0006, 0x01C1
_HEADER, _FOOTER, _BOUND_SHEET = 0x0014, 0x0015, 0x0085
_SUPERSCRIPT = 1


def _records(book: Any, start: int) -> Iterator[tuple[int, int]]:
    """The kind of each record in the workbook's or a sheet's own stream, and where its data begin.

    xlrd hands on a formula's result, but not that it is one.
    """
    depth, end = 0, book.base + book.stream_len
    while start + 4 <= end:
        kind, length = struct.unpack_from("<HH", book.mem, start)
        depth += (kind == _BOF) - (kind == _EOF)  # a chart has a stream within the sheet's
        if depth <= 0:
            return
        if depth == 1:
            yield kind, start + 4
        start += 4 + length


def _sheet_starts(book: Any) -> list[int]:
    """Where each worksheet's stream begins. Charts and macro sheets are passed over, as xlrd does."""
    bound = (data for kind, data in _records(book, book.base) if kind == _BOUND_SHEET)
    sheets = (struct.unpack_from("<IBB", book.mem, data) for data in bound)
    return [book.base + offset for offset, _visibility, sheet_type in sheets if sheet_type == 0]


def _format_of(book: Any, style: Any) -> NumberFormat:
    used = book.format_map.get(style.format_key)
    if used and not used.format_str and used.type == xlrd.FDT:
        return number_format("yyyy-mm-dd")
    return number_format(used.format_str or "") if used else GENERAL


class _Workbook:
    def __init__(self, content: bytes) -> None:
        self.book = book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
        )
        self.formats = {index: _format_of(book, style) for index, style in enumerate(book.xf_list)}
        self.raised_fonts = {index for index, font in enumerate(book.font_list) if font.escapement == _SUPERSCRIPT}
        self.budget = Budget()
        self.has_records = book.mem is not None and book.biff_version >= 50
        self.starts = _sheet_starts(book) if self.has_records else []
        by_excel = self.has_records and any(kind == _RECALC_ID for kind, _ in _records(book, book.base))
        self.formulas = Formulas(by_excel or book.user_name == "Calc" or None)

    def sheet(self, index: int) -> Sheet:
        stored = self.book.sheet_by_index(index)
        sheet, formulas = Sheet(stored.name, hidden=bool(stored.visibility)), self._formulas_in(index)
        covered: dict[int, list[range]] = {}
        for top, bottom, left, right in stored.merged_cells:
            self.budget.merge(sheet, (top + 1, left, bottom, right - 1))
            for y in range(top, min(bottom, stored.nrows)):
                covered.setdefault(y, []).append(range(left + 1 if y == top else left, min(right, stored.row_len(y))))
        for y in range(stored.nrows):
            cells = [
                self._shown(cell, stored.rich_text_runlist_map.get((y, x))) for x, cell in enumerate(stored.row(y))
            ]
            for x in formulas.get(y, ()):
                cells[x] = self.formulas.result(cells[x])
            for x in chain.from_iterable(covered.get(y, ())):
                cells[x] = ""
            self.budget.add(sheet, y + 1, cells, y in stored.rowinfo_map and bool(stored.rowinfo_map[y].hidden))
        for note in (*(comment.text for comment in stored.cell_note_map.values()), *self._printed_on(index)):
            sheet.note(note)
        return sheet

    def _printed_on(self, index: int) -> Iterator[str]:
        """The sheet's print header and footer. An empty one has a record without data."""
        book = self.book
        for kind, data in _records(book, self.starts[index]) if book.biff_version >= 80 else ():
            if kind in (_HEADER, _FOOTER) and struct.unpack_from("<H", book.mem, data - 2)[0]:
                yield printed_text(xlrd.biffh.unpack_unicode(book.mem, data))

    def _formulas_in(self, index: int) -> dict[int, set[int]]:
        """The columns that hold a formula, by row."""
        columns: dict[int, set[int]] = {}
        for kind, data in _records(self.book, self.starts[index]) if self.has_records else ():
            if kind == _FORMULA:
                y, x = struct.unpack_from("<HH", self.book.mem, data)
                columns.setdefault(y, set()).add(x)
        return columns

    def _shown(self, cell: Any, fonts: list[tuple[int, int]] | None) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(cell.value, ""))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return self.formats.get(cell.xf_index, GENERAL).text(cell.value, bool(self.book.datemode))
        if fonts:
            return text_of(self._runs(cell, fonts))
        return plain_text(without_escaped_returns(str(cell.value)))

    def _runs(self, cell: Any, fonts: list[tuple[int, int]]) -> Iterator[Run]:
        """Divides a cell's text by its fonts.

        `fonts` says where each font starts, counted in UTF-16 units. Before the first, the cell's own holds.
        """
        units = cell.value.encode("utf-16-le")
        changes = [(0, self.book.xf_list[cell.xf_index].font_index), *fonts, (len(units), 0)]
        for (start, font), (end, _) in pairwise(changes):
            text = units[2 * start : 2 * end].decode("utf-16-le", "surrogatepass")
            yield Run(without_escaped_returns(text), font in self.raised_fonts)


def read_xls(content: bytes) -> list[Sheet]:
    workbook = _Workbook(content)
    return workbook.formulas.settle([workbook.sheet(index) for index in range(workbook.book.nsheets)])
