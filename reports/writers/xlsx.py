"""Tables as a workbook, one sheet each. Cells hold the unrounded figures."""

import io
from collections.abc import Iterable
from functools import cache
from typing import Any

from factors.sheets.writing import HEAD_STYLE, add_sheet, new_workbook, text_width
from reports.tables.table import Style, Table

_WEIGHTS: dict[str, dict[str, Any]] = {"": {}, "subtotal": {"bold": True}, "total": {"bold": True, "top": 1}}
_HEAD_ROW, _A4 = 3, 9


def number_format(style: Style) -> str:
    places, sign = style.value
    digits = "#,##0" + ("." + "0" * places if places else "") + ("%" if sign else "")
    return f"+{digits};-{digits};{digits}" if "+" in sign else digits


def write_table(workbook: Any, table: Table, caption: str, cautions: list[str]) -> None:
    @cache
    def look(weight: str = "", **more: Any) -> Any:
        return workbook.add_format(_WEIGHTS[weight] | more)

    sheet = add_sheet(workbook, table.title)
    sheet.write_string(0, 0, table.title, look(bold=True, font_size=14))
    sheet.write_string(1, 0, caption)
    sheet.write_string(_HEAD_ROW, 0, table.stub, look(**HEAD_STYLE))
    widths = [min(60, max([14, *(text_width(row.label) + 2 * row.depth + 3 for row in table.rows)]))]
    for x, column in enumerate(table.columns, 1):
        sheet.write_string(_HEAD_ROW, x, column.head, look(**HEAD_STYLE, align="right" if column.numeric else "left"))
        widths.append(max([14, *(text_width(row.cells[x - 1].text) + 4 for row in table.rows)]))
    for y, row in enumerate(table.rows, _HEAD_ROW + 1):
        sheet.write_string(y, 0, row.label, look(row.weight, indent=row.depth))
        for x, (cell, column) in enumerate(zip(row.cells, table.columns, strict=True), 1):
            if isinstance(cell.value, int | float):
                sheet.write_number(y, x, cell.value, look(row.weight, num_format=number_format(cell.style)))
            else:
                sheet.write(y, x, cell.text, look(row.weight, align="right" if column.numeric else "left"))
    for y, note in enumerate([*cautions, *table.notes], _HEAD_ROW + len(table.rows) + 2):
        sheet.merge_range(y, 0, y, len(table.columns), "", look(text_wrap=True, valign="top"))
        sheet.write_string(y, 0, note, look(text_wrap=True, valign="top", font_color="#555555"))
        sheet.set_row(y, 16 * (text_width(note) // sum(widths) + 1))
    for x, width in enumerate(widths):
        sheet.set_column(x, x, width)
    sheet.set_row(_HEAD_ROW, 34)
    sheet.freeze_panes(_HEAD_ROW + 1, 1)
    sheet.repeat_rows(_HEAD_ROW)
    sheet.set_paper(_A4)
    sheet.fit_to_pages(1, 0)
    if sum(widths) > 110:
        sheet.set_landscape()


def workbook_of(tables: Iterable[Table], caption: str, cautions: list[str]) -> bytes:
    output = io.BytesIO()
    with new_workbook(output) as workbook:
        for table in tables:
            write_table(workbook, table, caption, cautions)
    return output.getvalue()
