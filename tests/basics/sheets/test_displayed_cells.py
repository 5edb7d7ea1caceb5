"""A cell is what a person sees, in every workbook format."""

import datetime
import io

import pytest
import xlsxwriter
import xlwt

from basics.sheets.cells import FileRefusal, Unreadable
from basics.sheets.dispatch import read_workbook
from basics.sheets.number_formats import number_format
from basics.sheets.values import UNCALCULATED
from tests.basics.sheets import cell_styles, downloads, formats
from tests.basics.sheets.cell_styles import Raised, Thousands, Uncalculated
from tests.support import load_bytes, report

each_format = pytest.mark.parametrize("write", cell_styles.WRITERS.values(), ids=cell_styles.WRITERS)
WASTE = ["統計期", "縣市別", "一般廢棄物產生量", "廚餘回收量"]
ACTIVITY = ["縣市", "年度", "排放源", "項目", "名稱", "數值", "單位"]


def first_row(content):
    return read_workbook(content)[0].rows[0].cells


@each_format
def test_a_raised_footnote_digit_is_no_part_of_the_figure(db, write):
    load_bytes(write([WASTE, [Raised("112年", "p"), Raised("苗栗縣", "2"), Raised("237548", "1"), 14086]]))
    assert report()["statistics"]["waste_generated"] == 237_548


@each_format
def test_a_raised_power_stays_and_a_mark_never_joins_digits(write):
    cells = {
        Raised("天然氣(m", "3", ")"): "天然氣(m³)",
        Raised("單位：10", "3", "公秉"): "單位：10³公秉",
        Raised("1.2×10", "-3"): "1.2×10⁻³",
        Raised("10", "1"): "10¹",
        Raised("2,010", "1"): "2,010",
        Raised("237", "1", "548"): "237*548",
        Raised("𠀋廠", "註1"): "𠀋廠",
    }
    (sheet,) = read_workbook(write([list(cells)]))
    assert sheet.rows[0].cells == list(cells.values())
    assert [cell for _what, cell in sheet.remarks] == ["E1", "F1", "G1"]


@each_format
def test_a_format_that_shows_thousands_is_read_as_shown(db, write):
    load_bytes(write([["單位：千公噸"], WASTE, ["112年", "苗栗縣", Thousands(237_548), Thousands(14_086)]]))
    assert report()["statistics"] == {"waste_generated": 237_548, "food_waste": 14_086}


@pytest.mark.parametrize(
    ("code", "number", "text"),
    [
        ("General", 1234.5, "1234.5"),
        ("G/通用格式", 1234.5, "1234.5"),
        ("#,##0", 1234.5, "1234.5"),
        ("0.00E+00", 1234.5, "1234.5"),
        ('_-* #,##0_-;\\-* #,##0_-;_-* "-"??_-;_-@_-', -1234, "-1234"),
        ("[$NT$-404]#,##0.00;[Red]-#,##0.00", 12, "12"),
        ('#,##0" 公噸,"', 1234, "1234"),
        ("#,##0,", 237_548, "237.548"),
        ("#,##0,_);(#,##0,)", -237_548, "-237.548"),
        ("0.0,,", 1_500_000, "1.500000"),
        ("#,##0,.0", 237_548, "237.548"),
        ('0"."0000', 237_548, "23.7548"),
        ("0\\.0,", 237_548, "23.7548"),
        ("[>=1000]#,##0,;0", 999, "999"),
        ("[>=1000]#,##0,;0", 2000, "2.000"),
        ("0.0%", 0.075, "7.5%"),
        ('0.0"%"', 7.5, "7.5%"),
        ("0.00", 112.1, "112.10"),
        ("0.00", 2023, "2023"),
        ("yyyy-mm", 45_017, "2023-04-01"),
        ('[$-404]e"年"m"月"', 45_017, "2023-04-01"),
        ('[$-404]e"年"', 44_927, "2023"),
        ("yyyy", 44_927, "2023"),
    ],
)
def test_what_a_number_format_shows(code, number, text):
    shown = number_format(code).text(number)
    assert (shown, isinstance(shown, Unreadable)) == (text, False)


@pytest.mark.parametrize("code", ['#,##0,"K"', '0!.0,"萬"', '#,##0"千公噸"', '0.0,," million"'])
def test_a_format_that_prints_its_own_multiple_is_refused(code):
    assert "scale is not certain" in str(number_format(code).text(237_548).cause)


@each_format
def test_a_formula_that_was_never_calculated_is_refused(db, write):
    rows = [
        ACTIVITY,
        ["苗栗縣", 2023, "fuel.road", "diesel", "", 192_283, "公秉"],
        ["苗栗縣", 2023, "fuel.road", "gasoline", "", Uncalculated("140000*2"), "公秉"],
    ]
    with pytest.raises(FileRefusal, match=r"cell F3: The cell is a formula .* not calculated"):
        load_bytes(write(rows))


def with_results(*results, asks_to_be_calculated=False, **more_parts):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for column, result in enumerate(results):
            sheet.write_formula(0, column, "=B2", None, result)
    members = downloads.members_of(output.getvalue())
    if not asks_to_be_calculated:
        members["xl/workbook.xml"] = members["xl/workbook.xml"].replace(' fullCalcOnLoad="1"', "")
    return downloads.zipped(members | more_parts)


@pytest.mark.parametrize(
    ("content", "cells"),
    [
        (lambda: with_results(0, 5), ["0", "5"]),
        (lambda: with_results(0, **{"xl/calcChain.xml": "<calcChain/>"}), ["0"]),
        (lambda: with_results(0, **{"docProps/app.xml": "<Application>LibreOffice/7.4</Application>"}), ["0"]),
        (lambda: with_results(0, 0), [UNCALCULATED, UNCALCULATED]),
        (lambda: with_results(0, 5, asks_to_be_calculated=True), [UNCALCULATED, "5"]),
    ],
    ids=["beside another result", "saved by Excel", "saved by LibreOffice", "all zero", "asks to be calculated"],
)
def test_a_result_of_zero_counts_only_if_the_workbook_was_calculated(content, cells):
    assert first_row(content()) == cells


@pytest.mark.parametrize("write", [formats.xlsx, formats.xls, formats.ods, downloads.xml2003])
def test_an_escaped_carriage_return_is_no_part_of_a_name(db, write):
    load_bytes(write({"a": [ACTIVITY, ["苗栗縣", 2023, "electricity.rail", "", "甲廠_x000D_\n二號機", 1200, "MWh"]]}))
    assert report()["lines"][0]["name"] == "甲廠 二號機"


def test_shared_strings_are_unescaped_once():
    content = cell_styles.xlsx([["甲廠\r\n二號機", "a_x000D_b", "x\x00y"]])
    assert "甲廠_x000D_" in downloads.members_of(content)["xl/sharedStrings.xml"]
    assert first_row(content) == ["甲廠\n二號機", "a_x000D_b", "xy"]


def test_a_date_that_shows_only_its_year_is_not_january():
    style = xlwt.easyxf(num_format_str='yyyy"年"')
    content = formats.xls({"a": []}, lambda sheet: sheet.write(0, 0, datetime.date(2023, 1, 1), style))
    assert first_row(content) == ["2023"]


def test_strict_open_xml_has_dates_as_text():
    content = downloads.as_strict(formats.xlsx({"a": [[datetime.date(2023, 4, 1), 5]]}))
    content = formats.with_sheet_xml(content, lambda xml: xml.replace('"n"><v>45017', '"d"><v>2023-04-01T00:00:00.000'))
    assert first_row(content) == ["2023-04-01", "5"]


def test_a_date_in_a_format_that_only_taiwans_excel_has():
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        book.add_worksheet().write(0, 0, 45_017, book.add_format({"num_format": 57}))
    assert first_row(output.getvalue()) == ["2023-04-01"]


def test_a_workbook_that_counts_days_from_1904():
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True, "date_1904": True}) as book:
        book.add_worksheet().write(0, 0, datetime.date(2023, 4, 1), book.add_format({"num_format": 14}))
    assert first_row(output.getvalue()) == ["2023-04-01"]
