"""The briefing as .pptx. Its charts are PowerPoint's own, each with the workbook that holds its figures."""

import io
from datetime import UTC, datetime
from typing import Any

import pptx
from pptx.chart.data import CategoryChartData
from pptx.dml.color import RGBColor
from pptx.enum.chart import XL_CHART_TYPE
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.oxml import parse_xml
from pptx.oxml.ns import qn
from pptx.util import Pt

from basics.quantities.text import printable
from basics.quantities.years import years_in_prose
from basics.sheets.writing import text_width
from inventory.compilation import Compilation
from reports.briefing import Briefing, Slide, briefing_of
from reports.charts.results import Chart
from reports.tables.table import Table
from reports.writers import office_styles as looks
from reports.writers.chart_markup import ChartMarkup
from reports.writers.plotting import plot_of

WIDTH, HEIGHT, MARGIN = 960, 540, 40
"""Lengths are in points."""
_INNER = WIDTH - 2 * MARGIN
_TITLE_ONLY = 5
"""Among the layouts of python-pptx's template."""
_LEADING, _CHART_TITLE, _TILE, _ROW = 1.35, 24, 84, 28


def _colour(digits: str) -> RGBColor:
    return RGBColor(*bytes.fromhex(digits))  # type: ignore[no-untyped-call]


def _box(left: float, top: float, width: float, height: float) -> list[Any]:
    return [Pt(each) for each in (left, top, width, height)]


def _letter(paragraph: Any, text: object, size: float, colour: str = looks.INK, *, bold: bool = False) -> None:
    run = paragraph.add_run()
    run.text = printable(str(text))
    run.font.name, run.font.size, run.font.bold = looks.FONT, Pt(size), bold
    run.font.color.rgb = _colour(colour)


def _paragraphs(frame: Any, count: int) -> list[Any]:
    frame.word_wrap = True
    return [frame.paragraphs[0], *(frame.add_paragraph() for _more in range(count - 1))]


def _height_of(lines: list[str], size: float) -> float:
    """A Chinese character is as wide as the font is high, and counts as two."""
    return sum(1 + int(text_width(line) * size * 0.53 / _INNER) for line in lines) * size * _LEADING + 8


def _text(shapes: Any, lines: list[str], top: float, size: float, colour: str = looks.INK) -> None:
    if lines:
        frame = shapes.add_textbox(*_box(MARGIN, top, _INNER, _height_of(lines, size))).text_frame
        for paragraph, line in zip(_paragraphs(frame, len(lines)), lines, strict=True):
            _letter(paragraph, line, size, colour)


def _key_figures(shapes: Any, slide: Slide, top: float) -> None:
    width = _INNER / len(slide.key_figures)
    for place, figure in enumerate(slide.key_figures):
        tile = shapes.add_textbox(*_box(MARGIN + place * width + 4, top, width - 8, _TILE))
        tile.fill.solid()
        tile.fill.fore_color.rgb = _colour(looks.HEAD_FILL)
        for paragraph, text, size in zip(_paragraphs(tile.text_frame, 3), figure, (13, 30, 13), strict=True):
            paragraph.alignment = PP_ALIGN.CENTER
            _letter(paragraph, text, size, looks.ACCENT if size > 13 else looks.MUTED, bold=size > 13)


def _chart(shapes: Any, chart: Chart, left: float, top: float, width: float, height: float) -> None:
    """python-pptx makes the chart's parts. Their markup and workbook are then replaced by those that Word gets."""
    title = shapes.add_textbox(*_box(left, top, width, _CHART_TITLE)).text_frame
    _letter(_paragraphs(title, 1)[0], chart.title, 14 if text_width(chart.title) * 7.5 < width else 11, bold=True)
    blank: Any = CategoryChartData()  # type: ignore[no-untyped-call]
    blank.categories = [""]
    blank.add_series("", [0])
    area = _box(left, top + _CHART_TITLE, width, height - _CHART_TITLE)
    frame = shapes.add_chart(XL_CHART_TYPE.BAR_CLUSTERED, *area, blank)
    frame.element.xpath(".//p:cNvPr")[0].set("descr", printable(chart.title))
    markup, space = ChartMarkup(plot_of(chart)), frame.chart.element
    space[:] = parse_xml(markup.space(space.xlsx_part_rId))
    frame.chart.part.chart_workbook.update_from_xlsx_blob(markup.sheet.workbook())
    crowded = markup.lying and len(chart.labels) * 20 > height
    for font in space.iter(qn("a:defRPr")):
        font.set("sz", "1000" if crowded else "1200")


def _table(shapes: Any, table: Table, top: float) -> None:
    heads = [table.stub, *(column.head for column in table.columns)]
    rows = [heads, *([row.label, *(cell.on_a_page for cell in row.cells)] for row in table.rows)]
    grid = shapes.add_table(len(rows), len(heads), *_box(MARGIN, top, _INNER, _ROW * len(rows))).table
    needs = [min(40, 4 + max(map(text_width, column))) for column in zip(*rows, strict=True)]
    for column, need in zip(grid.columns, needs, strict=True):
        column.width = Pt(_INNER * need / sum(needs))
    for y, row in enumerate(rows):
        for x, text in enumerate(row):
            cell, outer = grid.cell(y, x), not y or bool(table.rows[y - 1].weight)
            cell.fill.solid()
            cell.fill.fore_color.rgb = _colour(looks.HEAD_FILL if outer else looks.BAND_FILL)
            cell.vertical_anchor, paragraph = MSO_ANCHOR.MIDDLE, cell.text_frame.paragraphs[0]
            paragraph.alignment = PP_ALIGN.RIGHT if x and table.columns[x - 1].numeric else PP_ALIGN.LEFT
            _letter(paragraph, text, 12, bold=outer)


def _slide(shapes: Any, slide: Slide, briefing: Briefing) -> None:
    """From the top: the title, key figures and sentences. From the foot: the mark and the notes. Charts take the rest."""
    _letter(shapes.title.text_frame.paragraphs[0], slide.title, 28, looks.ACCENT, bold=True)
    shapes.title.text_frame.paragraphs[0].alignment = PP_ALIGN.LEFT
    top, charts = 72.0, [each for each in slide.charts if each and each.labels and each.series]
    if slide.key_figures:
        _key_figures(shapes, slide, top)
        top += _TILE + 6
    sentences = [years_in_prose(str(each)) for each in slide.sentences if each]
    _text(shapes, sentences, top, 15)
    top += _height_of(sentences, 15)
    of_figures = [*(note for each in charts for note in each.notes), *(slide.table.notes if slide.table else ())]
    notes = [" ".join(dict.fromkeys(each)) for each in (of_figures, briefing.cautions) if each]
    foot = HEIGHT - 28 - _height_of(notes, 10)
    _text(shapes, notes, foot, 10, looks.MUTED)
    _text(shapes, [briefing.mark], HEIGHT - 30, 11, looks.WARNING if briefing.draft else looks.MUTED)
    for place, chart in enumerate(charts):
        width = _INNER / len(charts)
        _chart(shapes, chart, MARGIN + place * width, top, width, max(foot - top, 4 * _CHART_TITLE))
    if slide.table:
        _table(shapes, slide.table, top)
    for latin in list(shapes.element.iter(qn("a:latin"))):  # python-pptx sets no font for Chinese
        latin.addnext(latin.makeelement(qn("a:ea"), typeface=looks.CHINESE_FONT))


def pptx_of(compilation: Compilation) -> bytes:
    briefing, output = briefing_of(compilation), io.BytesIO()
    deck: Any = pptx.Presentation()
    deck.slide_width, deck.slide_height = Pt(WIDTH), Pt(HEIGHT)
    layout = deck.slide_layouts[_TITLE_ONLY]
    for unused in [each for each in deck.slide_layouts if each != layout]:  # they are laid out for 4:3
        deck.slide_layouts.remove(unused)
    title = layout.placeholders[0]
    title.left, title.top, title.width, title.height = _box(MARGIN, 18, _INNER, 50)
    for slide in briefing.slides:
        _slide(deck.slides.add_slide(layout).shapes, slide, briefing)
    about = deck.core_properties
    about.title, about.author, about.last_modified_by, about.comments = briefing.name, "", "", ""
    about.created = about.modified = datetime.now(UTC)
    deck.save(output)
    return output.getvalue()
