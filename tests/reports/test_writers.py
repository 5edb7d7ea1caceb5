"""Every kind of block and chart, in each format. No database is needed."""

import io
import posixpath
import zipfile
from dataclasses import replace
from functools import cache

import docx
import pypdf
import pytest
from django.utils import translation
from lxml import etree
from plotly import graph_objects as go

from basics.quantities.text import Text
from reports.charts import results
from reports.charts.results import Chart, Series
from reports.document.grids import PAGE_WIDTH, grids_of
from reports.formats import DOCUMENTS
from reports.tables.table import Cell, Column, Style, Table
from reports.writers.glyphs import is_surely_printed, lacking_glyphs
from reports.writers.plotly_figure import figure_of
from tests.reports.specimen import blank, every_chart, specimen
from tests.reports.support import converted, pages_of, part, text_in
from tests.support import workbook

HOSTILE = '=1+1 #panic("x") $a$ _b_ <w:p/> & { PAGE } @x'
C = {"c": "http://schemas.openxmlformats.org/drawingml/2006/chart"}


@cache
def written(kind):
    return DOCUMENTS[kind](specimen())


@pytest.mark.parametrize("kind", DOCUMENTS)
def test_the_marks_become_formatting(kind):
    text = text_in(kind, written(kind))
    for shown in (
        "環境保護局",
        "產業概況本縣以製造業為主，共有1,290家工廠。",
        "Table1各區工廠數",
        "北區1,204含園區",
        "Figure1縣境位置",
    ):
        assert shown in text.replace("SEQTable\\*ARABIC", "").replace("SEQFigure\\*ARABIC", "")
    assert text.count("產業概況") == 1  # it is not in the contents
    assert not any(mark in text for mark in ("**", "##", "[表]", "[圖片"))


def test_each_format_has_real_bold_subheadings_tables_and_pictures():
    word = docx.Document(io.BytesIO(written("docx")))
    assert [each.text for each in word.paragraphs if each.style.name == "Heading 3"] == ["產業概況"]
    assert [run.text for each in word.paragraphs for run in each.runs if run.style.name == "Strong"] == [
        "製造業",
        "科學園區",
    ]
    assert [cell.text for cell in word.tables[1].rows[0].cells] == ["區域", "工廠\n（家）", "說明"]
    assert len(word.element.xpath("//pic:pic")) == 2
    odt = part(written("odt"), "content.xml")
    assert [each.text for each in odt.findall(".//{*}span")] == ["製造業", "科學園區"]
    files = {value for each in odt.findall(".//{*}image") for name, value in each.items() if name.endswith("href")}
    assert len(files) == 2 + len(every_chart())
    assert files <= set(zipfile.ZipFile(io.BytesIO(written("odt"))).namelist())
    assert [len(page.images) for page in pypdf.PdfReader(io.BytesIO(written("pdf"))).pages[:3]] == [1, 0, 1]


@pytest.mark.parametrize("kind", DOCUMENTS)
def test_text_stays_text_wherever_it_stands(kind):
    document = blank()
    document.bureau = HOSTILE
    document.write(f"## {HOSTILE}\n**{HOSTILE}**\n[表] {HOSTILE}\n{HOSTILE}\tb\nc\t{HOSTILE}\n[圖片 1] {HOSTILE}\x07")
    described = kind == "odt"  # where the picture's description is text too
    assert text_in(kind, DOCUMENTS[kind](document)).count("".join(HOSTILE.split())) == 7 + described


def native_charts(file):
    """Each chart's markup and its workbook, found through the relationships as Word finds them."""
    word = docx.Document(io.BytesIO(file))
    for relationship in word.element.xpath("//c:chart/@r:id"):
        chart = word.part.related_parts[relationship]
        markup = etree.fromstring(chart.blob)
        (name,) = markup.find("c:externalData", C).values()
        yield markup, workbook(chart.related_parts[name].blob)


def test_each_chart_in_word_shows_what_its_workbook_holds():
    found = list(native_charts(written("docx")))
    assert len(found) == len(every_chart())
    for markup, book in found:
        for reference in markup.iterfind(".//c:f", C):
            name, cells = reference.text.replace("$", "").split("!")
            values = [row[0].value for row in book[name][cells if ":" in cells else f"{cells}:{cells}"]]
            cached = {int(each.get("idx")): each[0].text for each in reference.getnext().iterfind("c:pt", C)}
            assert cached.keys() == {n for n, value in enumerate(values) if value is not None}
            assert all(text == values[n] or float(text) == pytest.approx(values[n]) for n, text in cached.items())


def test_every_kind_of_chart_is_in_the_specimen_and_has_its_own_type_in_word():
    kinds = {value for name, value in vars(results).items() if name.isupper() and value == name.lower()}
    assert kinds == {chart.kind for chart in every_chart().values()}
    found = dict(zip(every_chart(), native_charts(written("docx")), strict=True))

    def types(name):
        return [etree.QName(each).localname for each in found[name][0].xpath("//c:ser/..", namespaces=C)]

    assert [types(name) for name in ("wedges", "stack")] == [
        ["barChart", "lineChart"],
        ["barChart", "lineChart"],
    ]
    # 7,000 thousand tonnes, up by 400 and down by 900: where each bar starts, and its length.
    steps = [row[1:3] for row in list(found["waterfall"][1].active.values)[1:]]
    assert steps == [(0, 7000), (7000, 400), (6500, 900), (0, 6500)]
    assert [row[:2] for row in found["years"][1].active.values][2:5] == [("2019", 1650), ("2020", None), ("2021", 1700)]


def test_the_word_file_declares_every_part_and_numbers_each_drawing_once():
    archive = zipfile.ZipFile(io.BytesIO(written("docx")))
    types = part(written("docx"), "[Content_Types].xml")
    declared = {each.get("PartName") or each.get("Extension") for each in types}
    for name in archive.namelist():
        assert f"/{name}" in declared or (
            name.rpartition(".")[2] in declared and posixpath.dirname(name) != "word/charts"
        )
    numbers = [each.get("id") for each in part(written("docx"), "word/document.xml").findall(".//{*}docPr")]
    assert len(set(numbers)) == len(numbers)


def test_words_normal_style_sets_chinese_in_a_taiwanese_font():
    file = docx.Document(io.BytesIO(written("docx")))
    assert file.styles["Normal"].element.xpath("w:rPr/w:rFonts/@w:eastAsia") == ["Microsoft JhengHei"]
    assert file.styles.element.xpath("w:docDefaults//w:rFonts/@w:eastAsiaTheme") == []
    assert file.styles.element.xpath("w:docDefaults//w:lang/@w:eastAsia") == ["zh-TW"]
    assert file.settings.element.xpath("w:themeFontLang/@w:eastAsia") == ["zh-TW"]


def test_typst_leaves_nothing_in_the_process_that_asks_for_a_pdf(monkeypatch):
    """It would keep some 50 MB for each of the last ten."""
    monkeypatch.delattr("typst.Compiler")
    assert DOCUMENTS["pdf"](blank()).startswith(b"%PDF")


def test_a_label_is_no_formula_in_a_charts_workbook():
    document = blank()
    document.figure(Chart(HOSTILE, results.BARS, [HOSTILE], [Series(HOSTILE, [1.0], ["#000000"])], "", HOSTILE))
    ((_markup, book),) = native_charts(DOCUMENTS["docx"](document))
    assert [(cell.value, cell.data_type) for cell in (*book.active[1], book.active["A2"])] == [(HOSTILE, "s")] * 3


@pytest.mark.parametrize("kind", ["pdf", "docx"])
@pytest.mark.parametrize("value", [None, 0.0, -5.0])
def test_a_chart_of_one_odd_value_is_still_drawn(kind, value):
    document = blank()
    for chart in every_chart().values():
        series = [replace(each, values=[value], starts=each.starts and [2.0]) for each in chart.series]
        document.figure(replace(chart, labels=chart.labels[:1], series=series))
    assert "wedges" in text_in(kind, DOCUMENTS[kind](document))


@pytest.mark.parametrize("count", range(2, 31))
def test_no_column_is_left_alone(count):
    table = Table("", "Sector", [Column(f"c{n}") for n in range(count)])
    table.add("Residential and commercial", *[Cell(12_345_678.9)] * count)
    grids = grids_of(table)
    sizes = [len(grid.heads) - 1 for grid in grids]
    assert min(sizes) >= 2
    assert max(sizes) - min(sizes) <= 1
    assert [head for grid in grids for head in grid.heads[1:]] == [f"c{n}" for n in range(count)]
    assert all(sum(grid.widths) == pytest.approx(PAGE_WIDTH) for grid in grids)


def test_a_short_table_stays_whole_and_a_long_one_leaves_no_row_alone():
    table = Table("", "", [Column("a")])
    for n in range(10):
        table.add(n, Cell(1.0))
    assert grids_of(table)[0].page_starts == []
    for n in range(10, 40):
        table.add(n, Cell(1.0), weight="heading" if n == 20 else "")
    assert grids_of(table)[0].page_starts == [*range(3, 21), *range(22, 39)]


def test_a_table_with_very_long_cells_loses_nothing_off_the_page():
    document = blank()
    document.write("\n".join("\t".join([letter * 400] * 8) for letter in "甲乙丙"))
    pages = pypdf.PdfReader(io.BytesIO(DOCUMENTS["pdf"](document))).pages[2:]
    heights = []
    for page in pages:
        page.extract_text(visitor_operand_before=lambda op, _args, cm, _tm: op == b"TJ" and heights.append(cm[5]))
    assert min(heights) > 20
    assert ["".join(page.extract_text() for page in pages).count(letter) for letter in "甲乙丙"] == [3200] * 3


def test_a_column_keeps_one_number_of_decimals():
    table = Table("", "", [Column("a"), Column("b"), Column("c")])
    table.add("line", Cell(1.23456, Style.LINE), Cell(1.23456, Style.LINE), Cell(5.0, Style.WHOLE))
    table.add("other", Cell("NO"), Cell(None), Cell(0.5, Style.SHARE))
    table.add("total", Cell(1234.5), Cell(2.0, Style.LINE), Cell(1.5, Style.GRADE))
    assert [row.cells[1:] for row in grids_of(table)[0].rows] == [
        ["1.235", "1.2346", "5.00"],
        ["NO", "—", "50.00%"],
        ["1,234.500", "2.0000", "1.50"],
    ]


def test_chapters_are_numbered_beyond_ten():
    document = blank()
    with translation.override("zh-hant"):
        for _ in range(21):
            document.chapter(Text.of("甲"))
    assert [document.headings[n].text[:-2] for n in (9, 10, 20)] == ["第十章", "第十一章", "第二十一章"]


@pytest.mark.office
def test_libreoffice_draws_the_native_charts_and_keeps_the_page_breaks(tmp_path):
    for name, pdf in converted(tmp_path, {f"{kind}.{kind}": written(kind) for kind in ("docx", "odt")}, "pdf").items():
        pages = pages_of(pdf)
        assert ["縣境位置" in pages[2], "ranking" in pages[3], "AppendixA" in pages[-1]] == [True] * 3
        if name == "docx.docx":  # a picture of a chart would have no text
            assert all(shown in "".join(pages) for shown in ("電動公車", "-900", "14.61"))


def test_the_machines_fonts_are_left_out_only_for_text_that_the_packaged_font_has():
    every = "".join(chr(code) for code in range(0x2E80, 0xD800))
    sure = "".join(filter(is_surely_printed, every))
    assert len(sure) > 13_000  # Big5's
    assert lacking_glyphs(sure) == []
    assert is_surely_printed("苗栗縣 10⁻⁶ t CO₂e・")
    assert not any(map(is_surely_printed, ("𠮷", "ก", "≒")))


@pytest.mark.parametrize("name", list(every_chart()))
def test_plotly_accepts_every_property_of_a_figure(name):
    chart = every_chart()[name]
    figure = figure_of(chart)
    checked = go.Figure(figure)
    assert len(checked.data) == len(chart.series)
    with pytest.raises(ValueError, match="heigth"):
        go.Figure(figure | {"layout": figure["layout"] | {"heigth": 1}})
