"""What a file says in its footnotes, or outside its cells, is not ignored."""

import io
import json
import struct

import openpyxl
import pytest
import xlsxwriter
import xlwt
from openpyxl.comments import Comment

from basics.editing.permissions import OPERATOR
from basics.sheets.reading import read_sheets
from inventory.uploads.forms.mapping import mapping_of
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services.loading import plan_file
from inventory.uploads.services.mappings import is_named
from tests.basics.sheets import downloads, formats
from tests.inventory.uploads.outcomes import csv, outcome, proposal_for, rows

pytestmark = pytest.mark.django_db

HEADER = "統計期|縣市別|一般廢棄物產生量|廚餘回收量"
WASTE = f"{HEADER}; 112年|苗栗縣|237.5|14"
RECORD = dict(zip(*rows(WASTE), strict=True))
FIELDS = "".join(f"<{name}>{value}</{name}>" for name, value in RECORD.items())


def workbook(change):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows(WASTE):
        book.active.append(row)
    change(book.active)
    book.save(file)
    return file.getvalue()


def scripted(change):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for y, row in enumerate(rows(WASTE)):
            sheet.write_row(y, 0, row)
        change(sheet)
    return file.getvalue()


def commented_ods(unit):
    members = downloads.members_of(formats.ods({"a": rows(WASTE)}))
    comment = f"<office:annotation><text:p>單位：{unit}</text:p></office:annotation></table:table-cell>"
    members["content.xml"] = members["content.xml"].replace("</table:table-cell>", comment, 1)
    return downloads.zipped(members)


def xls_with_header(unit):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("a")
    for y, row in enumerate(rows(WASTE)):
        for x, cell in enumerate(row):
            sheet.write(y, x, cell)
    # xlwt takes only ASCII here, so a stand-in of as many bytes is written and then replaced.
    header = f"&R&12單位：{unit}".encode("utf-16-le")
    sheet.header_str = stand_in = b"?" * len(header)
    book.save(file)
    narrow, wide = struct.pack("<HB", len(header), 0), struct.pack("<HB", len(header) // 2, 1)
    return file.getvalue().replace(narrow + stand_in, wide + header)


def commented_xml2003(unit):
    comment = f"<Comment><Data>單位：{unit}</Data></Comment></Cell>"
    return downloads.xml2003({"a": rows(WASTE)}).replace(b"</Cell>", comment.encode(), 1)


OUTSIDE = {
    "JSON metadata": lambda unit: json.dumps({"metadata": {"unit": unit}, "data": [RECORD]}).encode(),
    "JSON fields": lambda unit: json.dumps({"fields": [{"info": {"unit": unit}}], "records": [RECORD]}).encode(),
    "JSON notes": lambda unit: json.dumps({"data": [RECORD], "notes": [f"以{unit}計"]}).encode(),
    "an XML header": lambda unit: f"<a><h><n>1</n><Unit>{unit}</Unit></h><d><r>{FIELDS}</r></d></a>".encode(),
    "an XML attribute": lambda unit: f"<a><r>{FIELDS}</r></a>".replace("量>2", f'量 unit="{unit}">2').encode(),
    "a comment": lambda unit: workbook(lambda sheet: setattr(sheet["C1"], "comment", Comment(f"單位：{unit}", ""))),
    "a print header": lambda unit: workbook(lambda sheet: setattr(sheet.oddHeader.right, "text", f"單位：{unit}")),
    "a print header with no section": lambda unit: scripted(lambda sheet: sheet.set_header(f"單位：{unit}")),
    "a text box": lambda unit: scripted(lambda sheet: sheet.insert_textbox("F1", f"單位：{unit}")),
    "a comment in .ods": commented_ods,
    "a print header in .xls": xls_with_header,
    "a comment in XML 2003": commented_xml2003,
}


@pytest.mark.parametrize("made", OUTSIDE.values(), ids=OUTSIDE)
def test_a_unit_outside_the_cells_is_asked_about_unless_it_is_the_usual_one(made):
    found = outcome(made("千公噸"))
    assert (found.values, found.asks, "千公噸" in found.said) == ({}, True, True)
    assert outcome(made("千公噸"), {"unit": "千公噸"}).values["2023", "waste_generated"] == 237_500
    assert outcome(made("公噸")).values["2023", "waste_generated"] == 237.5


@pytest.mark.parametrize(
    ("name", "text", "warned"),
    [
        ("schema-data.csv", "name,title\n產生量,產生量(千公噸)", [True]),
        ("schema.json", json.dumps({"unit": "千公噸"}), [True]),
        ("說明.txt", "每年更新", []),
    ],
)
def test_a_unit_in_an_archives_description_is_warned_of(name, text, warned):
    plan = plan_file(OPERATOR, "a.zip", downloads.zipped({"data.csv": csv(WASTE), name: text}), Wanted())
    assert ["千公噸" in str(warning) for warning in plan.warnings] == warned


@pytest.mark.parametrize(
    "note",
    [
        "註：112年資料為1至6月累計數。",
        "說明：112年資料統計至6月底止。",
        "註：|112年統計至6月30日。",
        "註：1.111年為修正數。2.112年為上半年資料。",
    ],
)
def test_a_year_that_a_footnote_cuts_short_is_refused_and_the_others_are_read(note):
    found = outcome(csv(f"{WASTE}; 111年|苗栗縣|400|30; {note}"))
    assert found.values == {("2022", "waste_generated"): 400, ("2022", "food_waste"): 30}
    assert "neither one month nor a whole year" in found.said


def test_a_note_beside_a_row_holds_for_that_row():
    found = outcome(csv(f"{HEADER}|備註; 112年|苗栗縣|200|14|1至6月; 111年|苗栗縣|400|30|"))
    assert ({year for year, _ in found.values}, found.asks) == ({"2022"}, True)


@pytest.mark.parametrize(("month", "note"), [(3, "本表為1至3月累計數"), (12, "1至12月累計"), (3, "本表為第1季資料")])
def test_a_month_that_a_footnote_makes_several_is_refused(month, note):
    found = outcome(csv(f"112年{month}月銷售量; 縣市別|站數|汽油|柴油; 苗栗縣|3|100|50; 註：{note}。"))
    assert (found.values, "neither one month nor a whole year" in found.said) == ({}, True)


@pytest.mark.parametrize(
    "table",
    [
        f"{WASTE}; 註：112年為1至12月累計數。",
        f"{WASTE}; 註：自112年第3季起含事業員工生活垃圾。",
        f"{WASTE}; 註：本表於次年第1季發布。",
        "期間|縣市|捷運用電(度); 112年1月|苗栗縣|5; 112年2月|苗栗縣|6; 註：本表資料期間為1至2月。",
    ],
)
def test_other_footnotes_about_months_change_nothing(table):
    found = outcome(csv(table))
    assert (len(found.values), found.asks) == (2, False), found.said


@pytest.mark.parametrize(
    ("note", "named"),
    [("本表為毛豬屠宰頭數", False), ("本表為屠宰頭數", False), ("本表為山羊頭數", False), ("本表不含山羊", True)],
)
def test_a_footnote_that_names_another_series_keeps_a_mapping_from_being_applied_unasked(note, named):
    pigs = "毛豬在養頭數; 年度|苗栗縣|新竹縣; 111|64552|70448"
    table, series = proposal_for(read_sheets(csv(pigs)))
    mapping = mapping_of(table, series, {})
    noted, _ = proposal_for(read_sheets(csv(f"{pigs}; 註：{note}。")))
    assert is_named(mapping, [noted]) is named
