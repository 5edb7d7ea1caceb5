"""The same cells, saved in every way that an officer's files come."""

import csv
import io
from xml.sax.saxutils import escape, quoteattr

import openpyxl
import xlwt

from basics.sheets.reading import read_sheets
from tests.basics.sheets import downloads
from tests.basics.sheets.downloads import zipped
from tests.support import saved


def typed(cell):
    """As a spreadsheet would hold it after opening the text."""
    try:
        return float(cell) if isinstance(cell, str) and cell[:1] != "0" else cell
    except ValueError:
        return cell


def text(sheets, encoding="utf-8", delimiter=","):
    (rows,) = sheets.values()
    output = io.StringIO()
    csv.writer(output, delimiter=delimiter).writerows(rows)
    return output.getvalue().encode(encoding, "replace")


def xlsx(sheets, merged=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name or "Sheet1")
        for row in rows:
            sheet.append([typed(cell) if cell != "" else None for cell in row])
        for cells in merged:
            sheet.merge_cells(cells)
    return saved(book)


def xls(sheets, prepare=lambda sheet: None):
    book, output = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name or "Sheet1", cell_overwrite_ok=True)
        for y, row in enumerate(rows):
            for x, cell in enumerate(row):
                sheet.write(y, x, typed(cell))
        prepare(sheet)
    book.save(output)
    return output.getvalue()


def ods_of(tables, styles=""):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "calcext", "style", "number")
    )
    body = f"<office:document-content {spaces}>{styles}<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body></office:document-content>"
    return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": body})


def ods_row(cells, attributes=""):
    def cell(value):
        if isinstance(value, str) and value.startswith("<table:"):
            return value
        if isinstance(number := typed(value), int | float):
            return f'<table:table-cell office:value-type="float" office:value="{number!r}"/>'
        return f'<table:table-cell office:value-type="string"><text:p>{escape(value)}</text:p></table:table-cell>'

    return f"<table:table-row {attributes}>{''.join(map(cell, cells))}</table:table-row>"


def ods(sheets):
    """Each sheet ends in a million formatted empty rows, as real ones do."""
    tail = ods_row(['<table:table-cell table:number-columns-repeated="1024"/>'], 'table:number-rows-repeated="1048000"')
    tables = (
        f"<table:table table:name={quoteattr(name or 'Sheet1')}>{''.join(map(ods_row, rows))}{tail}</table:table>"
        for name, rows in sheets.items()
    )
    return ods_of("".join(tables))


def with_sheet_xml(content, change):
    members = downloads.members_of(content)
    return zipped(members | {"xl/worksheets/sheet1.xml": change(members["xl/worksheets/sheet1.xml"])})


def cells_of(content):
    return {sheet.name: [row.cells for row in sheet.rows] for sheet in read_sheets(content)}


def _each_cell(sheets, change):
    return {name: [[change(str(cell)) for cell in row] for row in rows] for name, rows in sheets.items()}


_WIDE = {ord(digit): ord(digit) + 0xFEE0 for digit in "0123456789"}

RESAVES = {
    "xlsx": xlsx,
    "xls": xls,
    "ods": ods,
    "Strict Open XML": lambda sheets: downloads.as_strict(xlsx(sheets)),
    "XML 2003": downloads.xml2003,
    "notes first, title and footnote": lambda sheets: xlsx(
        {"說明": [["僅供參考"]]}
        | {name: [["統計表"], [], *rows, [], ["註：本表數字經四捨五入。"]] for name, rows in sheets.items()}
    ),
    "full-width digits and spaces": lambda sheets: xlsx(
        _each_cell(sheets, lambda cell: cell and f"\u3000{cell.translate(_WIDE)} ")
    ),
    "other names": lambda sheets: xlsx(
        _each_cell(
            sheets, lambda cell: cell.replace("臺", "台").replace("苗栗縣", "苗 栗 縣") if len(cell) == 3 else cell
        )
    ),
    "columns reversed": lambda sheets: xlsx(
        {name: [(row + [""] * (max(map(len, rows)) - len(row)))[::-1] for row in rows] for name, rows in sheets.items()}
    ),
}
TEXT_RESAVES = {
    "Big5": lambda sheets: text(sheets, "cp950"),
    "UTF-16 with tabs": lambda sheets: text(sheets, "utf-16", "\t"),
    "UTF-8 with a mark": lambda sheets: text(sheets, "utf-8-sig"),
    "HTML": downloads.html,
    "HTML in Big5": lambda sheets: downloads.html(sheets, "cp950"),
    "JSON rows": downloads.json_rows,
    "zipped": lambda sheets: zipped({"data.csv": text(sheets)}),
}
