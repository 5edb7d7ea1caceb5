"""The report and the tables, in every format."""

import io
import json
import re

import docx
import pypdf
import pytest
from django.core.management import call_command
from django.utils import translation

from basics.editing.permissions import OPERATOR
from basics.sheets.reading import read_sheets
from inventory.models import Entry
from reports.document.grids import PAGE_WIDTH, grids_of
from reports.formats import DOCUMENTS, FILES
from reports.services.publishing import save_passage
from reports.tables.table import Cell, Column, Table
from tests.reports.support import content, pages_of, part, text_in
from tests.support import CASES, inventory_of, load, load_file, row, workbook

pytestmark = pytest.mark.django_db

HOSTILE = '=1+1 #panic("x") $a$ *b* <w:p/> & {{ 7*7 }} {% now "Y" %} {county.__class__}'


@pytest.mark.sweep
@pytest.mark.parametrize("kind", FILES)
@pytest.mark.parametrize("language", ["en", "zh-hant"])
def test_the_same_total_stands_in_every_format(miaoli, kind, language):
    total = json.loads(content("json"))["total"]
    assert total == pytest.approx(7_645_876.014, abs=0.01)
    with translation.override(language):
        assert f"{total:,.3f}" in text_in(kind, content(kind))


def test_every_page_of_a_draft_says_so_and_all_fonts_are_embedded(miaoli):
    with translation.override("zh-hant"):
        pdf = content("pdf")
    pages = pages_of(pdf)
    assert len(pages) > 10
    assert all("草稿" in page for page in pages)
    assert "轄內無海港" in "".join(pages)
    fonts = [font for page in pypdf.PdfReader(io.BytesIO(pdf)).pages for font in page["/Resources"]["/Font"].values()]
    assert any("NotoSansTC" in font["/BaseFont"] for font in fonts)
    assert all({"/FontFile2", "/FontFile3"} & font["/DescendantFonts"][0]["/FontDescriptor"].keys() for font in fonts)


def test_word_gets_real_headings_repeated_heads_and_numbered_captions(miaoli):
    document = docx.Document(io.BytesIO(content("docx")))
    chapters = [each.text for each in document.paragraphs if each.style.name == "Heading 1"]
    assert [chapters[0], chapters[4], len(chapters)] == ["Summary", "4\u2003Results", 14]
    numbers = [int(each.text.split()[1]) for each in document.paragraphs if each.style.name == "Caption"]
    assert numbers == list(range(1, len(numbers) + 1))
    assert all(table.xpath("w:tr[1]/w:trPr/w:tblHeader") for table in document.element.body.tbl_lst)
    assert len(document.inline_shapes) >= 2
    section = document.sections[0]
    assert all("DRAFT" in head.paragraphs[0].text for head in (section.header, section.first_page_header))


def test_each_table_that_the_prose_names_follows_it(miaoli):
    named = []
    for each in docx.Document(io.BytesIO(content("docx"))).paragraphs:
        if each.style.name == "Caption" and named:
            assert each.text.split()[1] == named.pop()
        elif each.style.name == "Body Text":
            named += re.findall(r"Table\s(\d+)", each.text)
    assert not named


@pytest.mark.parametrize("kind", FILES)
def test_users_text_stays_text(kind):
    load(row("fuel.rail", 1, "kL", item="diesel", name=HOSTILE, reference=HOSTILE))
    save_passage(OPERATOR, inventory_of(), "en", "profile", f"Mine: {HOSTILE}\x07", "")
    Entry.objects.update(reference="a\x01\x0b\ufffeb")
    file = content(kind)
    text, plain = text_in(kind, file), "".join(HOSTILE.split())
    assert (f"Mine:{plain}" if kind in DOCUMENTS else plain) in text
    if kind == "xlsx":
        formulas = [c.value for sheet in workbook(file) for r in sheet for c in r if c.data_type == "f"]
        assert formulas
        assert not any("panic" in formula for formula in formulas)
    if kind == "ods":
        assert not any("formula" in name for node in part(file, "content.xml").iter() for name in node.attrib)


@pytest.mark.parametrize("kind", FILES)
@pytest.mark.parametrize("only", [row("statistic", 5, "person", item="population"), row("electricity.rail", 0, "kWh")])
def test_a_year_with_nothing_to_report_still_gives_its_files(kind, only):
    load(only)
    assert "Miaoli" in text_in(kind, content(kind))


def test_every_waste_method_can_be_reported():
    plan = load_file(CASES / "waste.csv")
    for each in plan.years[::4]:
        assert "Formulasused" in text_in("odt", content("odt", county=each.county.code, year=each.year))


def test_a_table_too_wide_for_the_page_is_divided_and_loses_no_column():
    table = Table("", "Year", [Column(f"c{n}") for n in range(9)])
    table.add("2023", *[Cell(12_345_678.9)] * 9)
    grids = grids_of(table)
    assert len(grids) == 2
    assert [head for grid in grids for head in grid.heads[1:]] == [f"c{n}" for n in range(9)]
    assert all(sum(grid.widths) == pytest.approx(PAGE_WIDTH) for grid in grids)


@pytest.mark.parametrize("kind", ["xlsx", "ods", "csv"])
def test_one_table_downloads_with_its_chinese(miaoli, sign_in, kind):
    response = sign_in("viewer", "10005", language="zh-hant").get(miaoli.url("table-file", "groups", kind))
    assert "filename*=utf-8''%E8%8B%97%E6%A0%97" in response["Content-Disposition"]
    assert kind != "csv" or response.content.startswith(b"\xef\xbb\xbf")
    rows = {cells[0]: cells for _number, cells in read_sheets(response.content)[0].rows}
    assert float(rows["合計"][1]) == pytest.approx(7_645_876.014, abs=0.01)


def test_the_command_writes_the_language_asked_for(miaoli, tmp_path):
    call_command("report", county="苗栗縣", year="112", language="zh-hant", output=tmp_path / "r.odt")
    assert "溫室氣體盤查報告書" in text_in("odt", (tmp_path / "r.odt").read_bytes())
