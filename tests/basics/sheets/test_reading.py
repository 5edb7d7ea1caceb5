"""Workbooks' traps, and files that must be refused."""

import datetime
import re

import pytest
import xlwt

from basics.sheets import cells, isolated
from basics.sheets.cells import FileRefusal, Unreadable
from basics.sheets.reading import read_sheets
from tests.basics.sheets import formats
from tests.support import load_bytes, saved, workbook

ROWS = {"資料": [["county", "year", "source", "value", "unit"], ["苗栗縣", 2023, "electricity.rail", 5, "GWh"]]}


def xlsx_traps():
    book = workbook(
        formats.xlsx({"a": [[0.075, datetime.datetime(2023, 4, 1), "#N/A"], ["merged"], ["", "x"]]}, ["A2:A3"])
    )
    book.active["A1"].number_format = "0.0%"
    book.active.row_dimensions[3].hidden = True
    return saved(book)


def xls_traps():
    def prepare(sheet):
        sheet.write(0, 0, 0.075, xlwt.easyxf(num_format_str="0.0%"))
        sheet.write(0, 1, datetime.datetime(2023, 4, 1), xlwt.easyxf(num_format_str="yyyy-mm"))
        sheet.row(0).set_cell_error(2, "#N/A!")
        sheet.write_merge(1, 2, 0, 0, "merged")
        sheet.write(2, 1, "x")
        sheet.row(2).hidden = True

    return formats.xls({"a": []}, prepare)


def ods_traps():
    first = [
        '<table:table-cell office:value-type="percentage" office:value="0.075"><office:annotation><text:p>note</text:p></office:annotation></table:table-cell>',
        '<table:table-cell office:value-type="date" office:date-value="2023-04-01"/>',
        '<table:table-cell office:value-type="float" office:value="0" calcext:value-type="error"><text:p>#N/A</text:p></table:table-cell>',
    ]
    merged = '<table:table-cell table:number-rows-spanned="2" office:value-type="string"><text:p>merged</text:p></table:table-cell>'
    rows = (
        formats.ods_row(first)
        + formats.ods_row([merged])
        + formats.ods_row(["<table:covered-table-cell/>", "x"], 'table:visibility="collapse"')
    )
    return formats.ods_of(f'<table:table table:name="a">{rows}</table:table>')


@pytest.mark.parametrize("content", [xlsx_traps, xls_traps, ods_traps])
def test_percentages_dates_errors_merges_and_hidden_rows(content):
    (sheet,) = read_sheets(content())
    assert sheet.rows[0].cells == ["7.5%", "2023-04-01", "#N/A"]
    assert isinstance(sheet.rows[0].cells[2], Unreadable)
    assert (sheet.label(sheet.rows[2], 0), sheet.rows[2].at(0), sheet.hidden_rows) == ("merged", "", [3])


def with_merge(content, merged):
    """Merges cells as LibreOffice can, keeping the values under them."""
    merge = f'</sheetData><mergeCells><mergeCell ref="{merged}"/></mergeCells>'
    return formats.with_sheet_xml(content, lambda xml: xml.replace("</sheetData>", merge))


@pytest.mark.parametrize(
    "write",
    [
        lambda sheets: with_merge(formats.xlsx(sheets), "B1:C2"),
        lambda sheets: formats.xls(sheets, lambda sheet: sheet.merged_ranges.append((0, 1, 1, 2))),
    ],
    ids=["xlsx", "xls"],
)
def test_a_value_hidden_under_a_merge_is_not_read(write):
    (sheet,) = read_sheets(write({"a": [["甲", 1, 2, 3], ["乙", 4, 5, 6]]}))
    assert [row.cells for row in sheet.rows] == [["甲", "1", "", "3"], ["乙", "", "", "6"]]


def test_a_formula_without_a_value_is_not_a_blank_in_ods():
    (sheet,) = read_sheets(formats.ods({"a": [['<table:table-cell table:formula="of:=1+1"/>']]}))
    assert "no stored value" in str(sheet.rows[0].cells[0].cause)


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(r'<dimension ref="[^"]+"', '<dimension ref="A1"', xml),
        lambda xml: xml.replace(
            "</sheetData>",
            "".join(f'<row r="{n}"><c r="A{n}" s="0"/></row>' for n in range(3, 1_000_000)) + "</sheetData>",
        ),
        lambda xml: re.sub(r' r="\w+"', "", xml),
        lambda xml: xml.replace("<v>5</v>", "<f>2+3</f><v>5</v>"),
    ],
    ids=["misstated size", "a million empty rows", "no cell names", "a formula with its value"],
)
def test_a_workbooks_quirks_change_nothing(change):
    plain = formats.xlsx(ROWS)
    assert formats.cells_of(formats.with_sheet_xml(plain, change)) == formats.cells_of(plain)


def test_a_far_away_cell_costs_little():
    far = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    (sheet,) = read_sheets(formats.with_sheet_xml(formats.xlsx(ROWS), lambda xml: xml.replace("</sheetData>", far)))
    assert [row.number for row in sheet.rows] == [1, 2, 1048576]


def test_hidden_rows_are_loaded_and_reported(db):
    book = workbook(formats.xlsx(ROWS))
    book.active.row_dimensions[2].hidden = True
    plan = load_bytes(saved(book))
    assert (plan.years[0].counts["new"], list(map(str, plan.notices))) == (
        1,
        ["Hidden rows are read too: “資料” row 2."],
    )


ENTITIES = '<!DOCTYPE a [<!ENTITY b "bb"><!ENTITY c "&b;&b;&b;">]>'
REPEATED = formats.ods_row(["x"], 'table:number-rows-repeated="900000000"')
REFUSED = {
    "too large": (lambda: b"a" * (cells.MAX_BYTES + 1), "limit of 25 MB"),
    "too many rows": (lambda: b"a\n" * (cells.MAX_ROWS + 1), "limit of 500,000 rows"),
    "too many cells": (lambda: b"," * (20 * 2**20), "8,000,000 cells"),
    "too many cells under a merge": (
        lambda: with_merge(formats.xlsx(ROWS), "A3:Z1048576"),
        "2,000,000 cells, counting merged ones",
    ),
    "rows out of order": (
        lambda: formats.with_sheet_xml(formats.xlsx(ROWS), lambda xml: re.sub(r'( r="[A-Z]?)1"', r'\g<1>3"', xml)),
        "damaged",
    ),
    "repeated rows": (
        lambda: formats.ods_of(f'<table:table table:name="a">{REPEATED}</table:table>'),
        "limit of 500,000 rows",
    ),
    "large unpacked": (lambda: formats.zipped({"content.xml": bytes(cells.MAX_UNPACKED_BYTES + 1)}), "Unpacked"),
    "entities": (lambda: formats.with_sheet_xml(formats.xlsx(ROWS), lambda xml: ENTITIES + xml), "damaged"),
    "cut short": (lambda: formats.xlsx(ROWS)[:1500], "damaged"),
    "cut short xls": (lambda: formats.xls(ROWS)[:1500], "damaged"),
    "a document": (
        lambda: formats.zipped({"[Content_Types].xml": "", "word/document.xml": "<a/>"}),
        "not a spreadsheet",
    ),
    "a PDF": (lambda: b"%PDF-1.7\n1 0 obj", "not a spreadsheet"),
    "encrypted xlsx": (lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
    "encrypted ods": (
        lambda: formats.zipped({"content.xml": "x", "META-INF/manifest.xml": "<encryption-data/>"}),
        "encrypted",
    ),
    "an open quotation": (lambda: b'a,b\n1,"2\n3,4\n', "cell A2: This row has an unmatched quotation mark"),
}


@pytest.mark.child_process
@pytest.mark.parametrize(("content", "cause"), REFUSED.values(), ids=REFUSED)
def test_a_file_past_a_limit_or_of_the_wrong_kind_is_refused(content, cause):
    with pytest.raises(FileRefusal, match=cause):
        read_sheets(content())


@pytest.mark.child_process
def test_reading_is_stopped_at_the_time_limit(monkeypatch):
    monkeypatch.setattr(isolated, "MAX_SECONDS", 0.001)
    with pytest.raises(FileRefusal, match="more time or memory"):
        read_sheets(formats.xlsx(ROWS))
