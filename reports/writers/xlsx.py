"""Tables as a workbook, one sheet each. Cells hold the unrounded figures."""

from functools import cache
from typing import Any

from basics.sheets.writing import HEAD_STYLE, add_sheet, text_width
from reports.tables.table import Style, Table

_WEIGHTS: dict[str, dict[str, Any]] = {"": {}, "subtotal": {"bold": True}, "total": {"bold": True, "top": 1}}
HEAD_ROW, _A4, _WIDEST = 3, 9, 70


def number_format(style: Style) -> str:
    places, sign = style.value
    digits = "#,##0" + ("." + "0" * places if places else "") + ("%" if sign else "")
    return f"+{digits};-{digits};{digits}" if "+" in sign else digits


def column_widths(table: Table) -> list[int]:
    labels = (text_width(row.label) + 2 * row.depth for row in table.rows)
    cells = ([_widest(row.cells[x].text) for row in table.rows] for x in range(len(table.columns)))
    heads = (min(20, text_width(head)) for head in (table.stub, *(each.head for each in table.columns)))
    return [min(_WIDEST, max([8, head, *column]) + 4) for head, column in zip(heads, (labels, *cells), strict=True)]


def _widest(text: str) -> int:
    return max(map(text_width, text.split("\n")))


def prepare_for_print(sheet: Any, head_row: int, *, wide: bool) -> None:
    sheet.freeze_panes(head_row + 1, 1)
    sheet.repeat_rows(head_row)
    sheet.set_paper(_A4)
    sheet.fit_to_pages(1, 0)
    sheet.set_footer("&C&P / &N")
    if wide:
        sheet.set_landscape()


def write_table(workbook: Any, table: Table, caption: str, cautions: list[str]) -> None:
    @cache
    def look(weight: str = "", **more: Any) -> Any:
        return workbook.add_format({"valign": "vcenter"} | _WEIGHTS[weight] | more)

    sheet = add_sheet(workbook, table.title)
    sheet.write_string(0, 0, table.title, look(bold=True, font_size=14))
    sheet.write_string(1, 0, caption)
    sheet.write_string(HEAD_ROW, 0, table.stub, look(**HEAD_STYLE))
    widths = column_widths(table)
    for x, column in enumerate(table.columns, 1):
        sheet.write_string(HEAD_ROW, x, column.head, look(**HEAD_STYLE, align="right" if column.numeric else "left"))
    for y, row in enumerate(table.rows, HEAD_ROW + 1):
        sheet.write_string(y, 0, row.label, look(row.weight, indent=row.depth, text_wrap=True))
        for x, (cell, column) in enumerate(zip(row.cells, table.columns, strict=True), 1):
            if isinstance(cell.value, int | float):
                sheet.write_number(y, x, cell.value, look(row.weight, num_format=number_format(cell.style)))
            else:
                shown = look(row.weight, align="right" if column.numeric else "left", text_wrap=True)
                (sheet.write_string if cell.text else sheet.write_blank)(y, x, cell.text, shown)
    for y, note in enumerate([*cautions, *table.notes], HEAD_ROW + len(table.rows) + 2):
        sheet.merge_range(y, 0, y, len(table.columns), "", look(text_wrap=True, valign="top"))
        sheet.write_string(y, 0, note, look(text_wrap=True, valign="top", font_color="#555555"))
        sheet.set_row(y, 16 * (text_width(note) // sum(widths) + 1))
    for x, width in enumerate(widths):
        sheet.set_column(x, x, width)
    sheet.set_row(HEAD_ROW, 34)
    prepare_for_print(sheet, HEAD_ROW, wide=sum(widths) > 110)
