"""What agencies' download buttons give: read, or refused with a cause."""

import gzip
import json

import pytest

from basics.sheets import archives
from basics.sheets.archives import unpack
from basics.sheets.cells import MAX_BYTES, FileRefusal, Unreadable
from basics.sheets.dispatch import read_workbook
from basics.sheets.reading import files_in, read_sheets
from tests.basics.sheets import downloads, formats
from tests.basics.sheets.downloads import zipped
from tests.inventory.uploads.sample_files import WASTE
from tests.support import load_bytes, report

OPEN_DATA = {"": [["year", "county", "garbagegenerated", "foodwastesrecycled"], ["112", "苗栗縣", "237548", "14086"]]}
CSV = formats.text(WASTE)
RECORDS = downloads.records_of(OPEN_DATA)
TABLE = downloads.html(WASTE).decode().partition("<div>")[2]
DOWNLOADS = {
    "Strict Open XML": lambda: downloads.as_strict(formats.xlsx(WASTE)),
    "HTML with a mark": lambda: b"\xef\xbb\xbf" + downloads.html(WASTE),
    "HTML in UTF-16": lambda: downloads.html(WASTE, "utf-16"),
    "HTML that misstates its encoding": lambda: downloads.html(WASTE, "big5").replace(b"big5", b"utf-8"),
    "HTML after a bare title": lambda: f"一般廢棄物清理概況\r\n{TABLE}".encode(),
    "XHTML": lambda: f'<?xml version="1.0"?><!DOCTYPE html><html><body>{TABLE}</body></html>'.encode(),
    "a web archive": lambda: downloads.web_archive(WASTE),
    "XML 2003": lambda: b"\r\n" + downloads.xml2003(WASTE),
    "XML 2003 in Big5": lambda: downloads.xml2003(WASTE).decode().replace("UTF-8", "big5").encode("cp950"),
    "XML records": lambda: downloads.xml_records(OPEN_DATA),
    "flat ODS": lambda: (
        downloads.members_of(formats.ods(WASTE))["content.xml"].replace("document-content", "document").encode()
    ),
    "JSON": lambda: downloads.json_records(OPEN_DATA),
    "JSON with a mark, indented": lambda: json.dumps(downloads.records_of(WASTE), indent=2).encode("utf-8-sig"),
    "JSON of a portal": lambda: json.dumps(
        {"result": {"fields": [{"id": name, "type": "text"} for name in RECORDS[0]], "records": RECORDS, "total": 1}}
    ).encode(),
    "JSON with its columns apart": lambda: json.dumps({"columns": WASTE[""][0], "data": WASTE[""][1:]}).encode(),
    "JSON with a unit": lambda: json.dumps(
        {"單位": "千公噸", "data": [RECORDS[0] | {"garbagegenerated": 237.548}]}
    ).encode(),
    "JSON lines": lambda: "\n".join(map(json.dumps, [RECORDS[0], RECORDS[0] | {"year": "111"}])).encode(),
    "a zip": lambda: zipped({"waste.csv": CSV}),
    "a zip from a Mac": lambda: zipped({"d/": "", "d/a.xlsx": formats.xlsx(WASTE), "__MACOSX/d/._a.xlsx": "\0"}),
    "a zip in a zip": lambda: zipped({"inner.zip": zipped({"waste.csv": CSV})}),
}


@pytest.mark.parametrize("content", DOWNLOADS.values(), ids=DOWNLOADS)
def test_each_kind_gives_the_figure(db, content):
    load_bytes(content(), "download.xls")
    assert report()["statistics"]["waste_generated"] == 237_548


def page(markup):
    (sheet,) = read_workbook(markup.encode())
    return sheet


def texts(sheet):
    return ["|".join(row.cells) for row in sheet.rows]


def test_a_web_pages_headings_and_notes_come_with_its_table():
    sheet = page("""<html><head><title>網站</title><style>.mark {vertical-align: super} .key {display:none}
        @media print { .wide {display: none} }</style>
        <script>document.write("<table><tr><td>1</td></tr></table>")</script></head><body><nav>首頁</nav>
        <h2>清理概況</h2><table><caption>單位：公噸</caption>
        <thead><tr><th rowspan=9>縣市<th colspan="2">產生量<tr><th>計<th>廚餘<br>回收</thead>
        <tbody><tr><td>苗&nbsp;栗&#x7E23;<td><span class=key>000</span>237,548<sup>1</sup><td>14<b class=wide>,086</b><font class=mark>r</font>
        <tr style="display: none"><td>新竹縣<td><!-- 9 -->#N/A<td><table><tr><td>7</table></table><p>註：初步統計</body>""")
    assert texts(sheet) == [
        "清理概況",
        "單位：公噸",
        "縣市|產生量|",
        "|計|廚餘\n回收",
        "苗 栗縣|237,548|14,086",
        "新竹縣|#N/A|7",
        "註：初步統計",
    ]
    assert (sheet.merged, sheet.hidden_rows) == ([(3, 0, 4, 0), (3, 1, 3, 2)], [6])
    assert isinstance(sheet.rows[5].cells[1], Unreadable)


def test_a_table_is_found_in_a_layout_of_tables_and_under_many_menus():
    menus = "".join(f"<li>選單 {number}" for number in range(50))
    sheet = page(f"<ul>{menus}</ul><table><tr><td>標題</td></tr><tr><td>{TABLE}</td></tr></table>")
    assert texts(sheet)[-3:] == ["標題", "統計期|縣市別|一般廢棄物產生量|廚餘回收量", "112年|苗栗縣|237548|14086"]
    assert len(sheet.rows) == 12 + 2


def test_the_traps_of_xml_2003():
    rows = """<Column ss:Index="2" ss:StyleID="p"/>
        <Row><Cell ss:MergeDown="1"><Data ss:Type="String">a</Data><Comment><Data>note</Data></Comment></Cell>
        <Cell ss:MergeAcross="1"><Data ss:Type="Number">0.075</Data></Cell><Cell><Data ss:Type="Number">1,234</Data></Cell></Row>
        <Row ss:Index="4" ss:Hidden="1"><Cell ss:Index="2"><Data ss:Type="DateTime">2023-04-01T00:00:00.000</Data></Cell>
        <Cell ss:Formula="=1/0"><Data ss:Type="Error">#DIV/0!</Data></Cell><Cell ss:Formula="=1"/></Row>"""
    hidden = "<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>"
    style = '<Style ss:ID="p"><NumberFormat ss:Format="Percent"/></Style>'
    (sheet,) = read_workbook(
        downloads.xml2003_of(f'<Worksheet ss:Name="a"><Table>{rows}</Table>{hidden}</Worksheet>', style)
    )
    assert texts(sheet) == ["a|7.5%||1,234", "|2023-04-01|#DIV/0!|="]
    assert (sheet.merged, sheet.hidden_rows, sheet.hidden) == ([(1, 0, 2, 0), (1, 1, 1, 2)], [4], True)


def test_records_keep_their_digits_whatever_fields_each_has():
    sheet = page(
        '[{"a": 112.10, "b": null, "c": {"d": true}}, {"e": [1, 2], "a": 12345678901234567890, "b": "\\ud800"}]'
    )
    assert texts(sheet) == ["a|b|c.d|e", "112.10||TRUE|", "12345678901234567890|\ufffd||[…]"]
    assert isinstance(sheet.rows[2].cells[3], Unreadable)


def test_xml_records_can_be_attributes():
    assert texts(page('<資料><列 年="112" 值="1"/><列 值="2" 年="111"/></資料>')) == ["年|值", "112|1", "111|2"]


@pytest.mark.parametrize(
    "title", ["[表1] 清理概況", "<表1>", "<Table 1> 清理概況", "{附表}", "註: 初步統計", "MZ 統計"]
)
def test_text_that_only_starts_like_another_kind_is_still_text(title):
    assert formats.cells_of(f"{title}\n".encode() + CSV)[""][0] == [title]


@pytest.mark.parametrize("cell", ["參髒～～", "凌蟞‧罵", "許功蓋"])
def test_big5_keeps_its_own_signs(cell):
    assert formats.cells_of(f"{cell},1\n".encode("cp950"))[""] == [[cell, "1"]]


def test_an_archives_files_are_named_after_it_and_what_only_describes_them_is_passed_over():
    members = {
        "苗栗/成功鎮.csv": CSV,
        "新竹\\許厝.csv": CSV,
        "manifest.csv": "a,b",
        "說明.txt": "x",
        "報告.pdf": "%PDF-1.7",
    }
    unpacked = files_in("下載.zip", downloads.zipped_on_windows(members))
    assert unpacked.files == [("下載.zip › 新竹 › 許厝.csv", CSV), ("下載.zip › 苗栗 › 成功鎮.csv", CSV)]
    assert [name.removeprefix("下載.zip › ") for name in unpacked.passed_over] == [
        "manifest.csv",
        "報告.pdf",
        "說明.txt",
    ]


def test_a_workbook_is_not_taken_for_an_archive_whatever_comes_first_in_it():
    content = zipped({"customXml/item1.xml": "<a/>"} | downloads.members_of(formats.xlsx(WASTE)))
    assert files_in("a.xlsx", content).files == [("a.xlsx", content)]


def test_the_files_of_nested_archives_count_towards_one_limit(monkeypatch):
    monkeypatch.setattr(archives, "MAX_TOTAL_BYTES", 2**20)
    inner = zipped({"a.csv": b"a" * 600_000})
    with pytest.raises(FileRefusal, match="Unpacked, the file is over the limit of 1 MB"):
        unpack(zipped({"1.zip": inner, "2.zip": inner}))


def with_password():
    content = bytearray(zipped({"a.csv": CSV}))
    content[content.index(b"PK\x01\x02") + 8] |= 1
    return bytes(content)


def nested(depth):
    return zipped({"a.zip": nested(depth - 1)}) if depth else CSV


COMPOUND = b"\xd0\xcf\x11\xe0"
SPANNING = "<table><tr>" + "<td colspan=1000 rowspan=0>a" * 16 + "<tr><td>b" * 2000
NO_TABLE = "is not a spreadsheet that can be read.* save it as .xlsx, or as .csv in UTF-8"
REFUSED = {
    "PDF": (lambda: b"%PDF-1.7\n", NO_TABLE),
    "picture": (lambda: b"\x89PNG\r\n\x1a\n", NO_TABLE),
    "docx": (lambda: zipped({"[Content_Types].xml": "", "word/document.xml": ""}), NO_TABLE),
    "odt": (lambda: zipped({"mimetype": "application/vnd.oasis.opendocument.text"}), NO_TABLE),
    "doc": (lambda: COMPOUND + "WordDocument".encode("utf-16-le"), NO_TABLE),
    "pptx": (lambda: zipped({"[Content_Types].xml": "", "ppt/presentation.xml": ""}), NO_TABLE),
    "xlsb": (lambda: zipped({"[Content_Types].xml": "", "xl/workbook.bin": ""}), NO_TABLE),
    "Excel 2": (lambda: b"\x09\x00\x04\x00\x02\x00\x10\x00", NO_TABLE),
    "7z": (lambda: b"7z\xbc\xaf\x27\x1c\0\x04", NO_TABLE),
    "RAR": (lambda: b"Rar!\x1a\x07\x00", NO_TABLE),
    "gzip": (lambda: gzip.compress(CSV), NO_TABLE),
    "a sign-in page": (lambda: b"<!DOCTYPE html><html><body><p>Please sign in", NO_TABLE),
    "HTML cut short": (lambda: downloads.html(WASTE).partition(b"548")[0], "ends in the middle of a cell"),
    "a drawing": (lambda: b'<?xml version="1.0"?><svg><g x="1" y="2"/></svg>', NO_TABLE),
    "other XML": (lambda: b'<?xml version="1.0"?><note><to>a</to></note>', NO_TABLE),
    "XML cut short": (lambda: downloads.xml2003(WASTE)[:-40], "damaged"),
    "XML with entities": (lambda: b'<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "damaged"),
    "a portal's error": (lambda: b'{"success": false, "message": "no such data"}', NO_TABLE),
    "no records": (lambda: b"[]", NO_TABLE),
    "JSON cut short": (lambda: b'[{"a": 1},\n{"a":', "JSON is broken or cut short at line 2"),
    "a field twice": (lambda: b'[{"a": 1, "a": 2}]', "has the field “a” twice"),
    "JSON too deep": (lambda: b"[" * 100_000, "damaged"),
    "sparse JSON": (lambda: json.dumps([{f"k{n}": 1} for n in range(3000)]).encode(), "8,000,000 cells"),
    "HTML that spans everything": (SPANNING.encode, "8,000,000 cells"),
    "Shift JIS": (lambda: "県名,数値\nあいうえお,1\n".encode("shift_jis"), NO_TABLE),
    "a stray byte": (lambda: CSV + b"\xff", NO_TABLE),
    "half a Big5 character": (lambda: formats.text(WASTE, "cp950") + b"\xa4,", NO_TABLE),
    "UTF-16 without a mark": (lambda: formats.text(WASTE, "utf-16-le", "\t"), NO_TABLE),
    "a user-defined Big5 character": (lambda: formats.text(WASTE, "cp950") + b"\x81\x40", NO_TABLE),
    "an empty archive": (lambda: zipped({}), "archive is empty"),
    "an archive of documents": (lambda: zipped({"a.pdf": "%PDF-1.7"}), "no spreadsheet or data, only “a.pdf”"),
    "an archive with a password": (with_password, "encrypted"),
    "an archive cut short": (lambda: zipped({"a.csv": CSV})[:-30], "damaged"),
    "too many files": (lambda: zipped({f"{n}.csv": CSV for n in range(41)}), "limit of 40"),
    "a member too large": (lambda: zipped({"a.csv": b"a" * (MAX_BYTES + 1)}), "a.csv: The file is larger .* 25 MB"),
    "nested too deep": (lambda: nested(4), "archives within archives"),
    "several files where one is wanted": (lambda: zipped({"a.csv": CSV, "b.csv": CSV}), "several files"),
}


@pytest.mark.parametrize(("content", "cause"), REFUSED.values(), ids=REFUSED)
def test_anything_else_is_refused_with_its_cause(content, cause):
    with pytest.raises(FileRefusal, match=cause):
        read_sheets(content())
