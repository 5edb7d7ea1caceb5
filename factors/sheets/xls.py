"""Reading Excel 97–2003 workbooks."""

import io
from typing import Any

import xlrd

from factors.sheets.cells import Budget, Sheet
from factors.sheets.values import date_text, error_cell, is_percent, number_text


def _shown(book: Any, cell: Any, percents: set[int]) -> str:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(cell.value, ""))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    if cell.ctype == xlrd.XL_CELL_DATE and 1 <= cell.value < 2_958_466:
        return date_text(xlrd.xldate_as_datetime(cell.value, book.datemode))
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return number_text(cell.value, cell.xf_index in percents)
    return str(cell.value).strip()


def read_xls(content: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    formats = ((index, book.format_map.get(style.format_key)) for index, style in enumerate(book.xf_list))
    percents = {index for index, used in formats if used and is_percent(used.format_str or "")}
    sheets, budget = [], Budget()
    for stored in book.sheets():
        merged = [(top + 1, left, bottom, right - 1) for top, bottom, left, right in stored.merged_cells]
        sheets.append(Sheet(stored.name, merged=merged, hidden=bool(stored.visibility)))
        for index in range(stored.nrows):
            hidden = index in stored.rowinfo_map and bool(stored.rowinfo_map[index].hidden)
            budget.add(sheets[-1], index + 1, [_shown(book, cell, percents) for cell in stored.row(index)], hidden)
    return sheets
