"""The report as .docx. Its contents and page numbers are fields, which the word processor keeps current."""

import io
from copy import deepcopy
from datetime import UTC, datetime
from itertools import count
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsmap, qn
from docx.shared import Cm, Pt, RGBColor

from inventory.compilation.narrative.images import Image
from reports.document.blocks import (
    Block,
    Caption,
    CaptionedChart,
    Document,
    Heading,
    Illustration,
    KeyFigures,
    Paragraph,
    Tabulation,
)
from reports.document.grids import HEADING, PADDING, PAGE_WIDTH, Grid, GridRow
from reports.writers import office_styles as looks
from reports.writers.docx_charts import add_chart
from reports.writers.markup import Xml, joined, tag

_TWIPS = 20
_WORD_NAMES = {"Contents 1": "toc 1", "Contents 2": "toc 2", "Contents Heading": "TOC Heading"}


def _set(name: str, value: object) -> Xml:
    return tag(f"w:{name}", w__val=value)


def _run(text: str, bold: bool = False) -> Xml:
    lines = (tag("w:t", line, xml__space="preserve") for line in text.split("\n"))
    return tag("w:r", tag("w:rPr", _set("rStyle", "Strong")) if bold else "", Xml(tag("w:br").join(lines)))


def _mark(kind: str) -> Xml:
    return tag("w:r", tag("w:fldChar", w__fldCharType=kind))


def _opening(instruction: str) -> Xml:
    return joined(
        [_mark("begin"), tag("w:r", tag("w:instrText", instruction, xml__space="preserve")), _mark("separate")]
    )


def _field(instruction: str, shown: object = "") -> Xml:
    return joined([_opening(instruction), _run(str(shown)), _mark("end")])


def _elements(*markup: Xml) -> list[Any]:
    return list(parse_xml(tag("w:body", *markup, xmlns__w=nsmap["w"])))


def _cell(width: float, *paragraphs: Xml, fill: str = "", span: int = 1) -> Xml:
    settings = tag(
        "w:tcPr",
        tag("w:tcW", w__w=round(width * _TWIPS), w__type="dxa"),
        _set("gridSpan", span) if span > 1 else "",
        tag("w:shd", w__val="clear", w__fill=fill) if fill else "",
        _set("vAlign", "center"),
    )
    return tag("w:tc", settings, *paragraphs)


def _table(widths: list[float], borders: list[Xml], rows: list[Xml]) -> Xml:
    """As markup, because python-docx searches the whole table for each cell."""
    twips = [round(width * _TWIPS) for width in widths]
    margins = (tag(f"w:{side}", w__w=round(PADDING * _TWIPS), w__type="dxa") for side in ("left", "right"))
    settings = tag(
        "w:tblPr",
        tag("w:tblW", w__w=sum(twips), w__type="dxa"),
        tag("w:tblBorders", *borders),
        tag("w:tblLayout", w__type="fixed"),
        tag("w:tblCellMar", *margins),
    )
    return tag("w:tbl", settings, tag("w:tblGrid", *(tag("w:gridCol", w__w=width) for width in twips)), *rows)


def _drop_leftovers(file: Any) -> None:
    """python-docx's template has a picture of itself, and a second copy of the styles that would disagree with ours."""
    for relationships in (file.part.rels, file.part.package.rels):
        for name, each in list(relationships.items()):
            if each.reltype.endswith(("/stylesWithEffects", "/thumbnail")):
                del relationships[name]


def _set_default_font(file: Any) -> None:
    """For Normal, and every style that names no font. The template leaves Chinese to its theme, which is Japanese."""
    (fonts,) = file.styles.element.xpath("w:docDefaults//w:rFonts")
    fonts.attrib.clear()
    for script in ("ascii", "hAnsi", "cs"):
        fonts.set(qn(f"w:{script}"), looks.FONT)
    fonts.set(qn("w:eastAsia"), looks.CHINESE_FONT)
    file.styles["Normal"].element.get_or_add_rPr().append(deepcopy(fonts))
    for language in (
        *file.styles.element.xpath("w:docDefaults//w:lang"),
        *file.settings.element.xpath("w:themeFontLang"),
    ):
        language.set(qn("w:eastAsia"), "zh-TW")


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.file: Any = docx.Document()
        _drop_leftovers(self.file)
        _set_default_font(self.file)
        self.end = self.file.element.body.sectPr
        self.bookmarks = count()
        self.ids = {name: self._style(name, look) for name, look in looks.LOOKS.items()}

    def _style(self, name: str, look: looks.Look) -> str:
        styles, word_name = self.file.styles, _WORD_NAMES.get(name, name)
        style = styles[word_name] if word_name in styles else styles.add_style(word_name, WD_STYLE_TYPE.PARAGRAPH)
        for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr"):
            inherited.getparent().remove(inherited)
        font, layout = style.font, style.paragraph_format
        font.name, font.size, font.bold = looks.FONT, Pt(look.size), look.bold
        font.color.rgb = RGBColor.from_string(look.colour)
        style.element.rPr.rFonts.set(qn("w:eastAsia"), look.chinese_font)
        style.element.rPr.extend(_elements(tag("w:lang", w__val="en-GB", w__eastAsia="zh-TW")))
        layout.space_before, layout.space_after, layout.keep_with_next = Pt(look.above), Pt(look.below), look.keep
        layout.alignment = getattr(WD_ALIGN_PARAGRAPH, look.align.upper())
        layout.line_spacing = Pt(look.size * look.leading) if look.leading else 1.0
        layout.left_indent = Pt(look.indent) if look.indent else None
        layout.first_line_indent = Pt(-look.hanging) if look.hanging else None
        layout.page_break_before = name == "Contents Heading"
        if word_name.startswith("toc"):
            layout.tab_stops.add_tab_stop(Pt(PAGE_WIDTH), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
        return str(style.style_id)

    def paragraph(self, style: str, *runs: Xml, new_page: bool = False, held: bool = False) -> Xml:
        """`held` keeps it on the page of what follows."""
        paging = (tag("w:keepNext") if held else "", tag("w:pageBreakBefore") if new_page else "")
        return tag("w:p", tag("w:pPr", _set("pStyle", self.ids[style]), *paging), *runs)

    def add(self, *markup: Xml) -> None:
        for element in _elements(*markup):
            self.end.addprevious(element)

    def page(self) -> None:
        section, document = self.file.sections[0], self.document
        section.page_width, section.page_height = Cm(21), Cm(29.7)
        section.left_margin = section.right_margin = Cm(2)
        section.top_margin = section.bottom_margin = Cm(2.4)
        section.different_first_page_header_footer = True
        head = self.paragraph("Draft Header" if document.draft else "Header", _run(document.mark))
        number = self.paragraph("Footer", _field("PAGE", 1))
        for part, markup in ((section.header, head), (section.first_page_header, head), (section.footer, number)):
            blank = part.paragraphs[0]._p
            blank.getparent().replace(blank, _elements(markup)[0])
        about = self.file.core_properties
        about.title, about.author, about.comments = document.title.replace("\n", " "), document.publisher, ""
        about.created = about.modified = datetime.now(UTC)

    def front(self) -> None:
        document = self.document
        self.file.settings.element.find(qn("w:compat")).addprevious(_elements(_set("updateFields", "true"))[0])
        if document.logo:
            self.picture("Logo", document.logo, document.logo_size, document.publisher)
        self.add(
            self.paragraph("Title Under Logo" if document.logo else "Title", _run(document.title)),
            *(self.paragraph("Subtitle", _run(line)) for line in document.cover),
            self.paragraph("Publisher", _run(document.publisher)),
            *([self.paragraph("Bureau", _run(document.bureau))] if document.bureau else []),
            self.paragraph("Contents Heading", _run(document.contents_title)),
        )
        # Page references, not a TOC field, whose numbers LibreOffice would leave blank.
        for heading in document.headings:
            page = (tag("w:r", tag("w:tab")), _field(f"PAGEREF {heading.anchor} \\h"))
            link = tag("w:hyperlink", _run(heading.text), *page, w__anchor=heading.anchor)
            self.add(self.paragraph(f"Contents {heading.level}", link))

    def caption(self, style: str, caption: Caption, held: bool = False) -> Xml:
        number = _field(f"SEQ {caption.kind} \\* ARABIC", caption.number)
        return self.paragraph(style, _run(f"{caption.word} "), number, _run(f"\u2003{caption.title}"), held=held)

    def row(self, grid: Grid, line: GridRow, held: bool, head: bool = False) -> Xml:
        if line.weight == HEADING:
            label = self.paragraph("Table Text Bold", _run(line.cells[0]), held=held)
            cells = [_cell(sum(grid.widths), label, fill=looks.BAND_FILL, span=len(line.cells))]
        else:
            cells = [
                _cell(width, self.paragraph(style, _run(text), held=held), fill=looks.HEAD_FILL if head else "")
                for width, style, text in zip(grid.widths, looks.cell_styles(grid, line), line.cells, strict=True)
            ]
        whole = () if grid.is_tall(line.cells) else (tag("w:cantSplit"), tag("w:tblHeader") if head else "")
        return tag("w:tr", tag("w:trPr", *whole), *cells)

    def tabulation(self, block: Tabulation, noted: bool) -> None:
        rules = [tag(f"w:{side}", w__val="single", w__sz=4, w__color=looks.RULE) for side in ("bottom", "insideH")]
        for part, grid in enumerate(block.grids):
            if block.caption and part:
                self.add(self.paragraph("Caption", _run(block.caption.continued)))
            elif block.caption:
                self.add(self.caption("Caption", block.caption))
            held = noted and grid is block.grids[-1]
            starts = {*grid.page_starts, *(() if held else [len(grid.rows)])}
            head = self.row(grid, GridRow(grid.heads, 0, "total"), held=True, head=True)
            rows = (self.row(grid, line, held=below not in starts) for below, line in enumerate(grid.rows, 1))
            self.add(_table(grid.widths, rules, [head, *rows]), self.paragraph("Table Gap", held=held))

    def key_figures(self, block: KeyFigures) -> None:
        width = PAGE_WIDTH / len(block.figures)
        cells = (
            _cell(width, *map(self.paragraph, looks.KEY_STYLES, map(_run, each)), fill=looks.BAND_FILL)
            for each in block.figures
        )
        gaps = [tag("w:insideV", w__val="single", w__sz=36, w__color="FFFFFF")]
        row = tag("w:tr", tag("w:trPr", tag("w:cantSplit"), tag("w:tblHeader")), *cells)  # it holds its own labels
        self.add(_table([width] * len(block.figures), gaps, [row]), self.paragraph("Table Gap"))

    def picture(self, style: str, image: Image, size: tuple[float, float], description: str) -> None:
        run = self.file.add_paragraph(style=style).add_run()
        run.add_picture(io.BytesIO(image.content), *map(Pt, size))
        run.element.xpath(".//wp:docPr")[0].set("descr", description)

    def block(self, block: Block, new_page: bool, held: bool) -> None:
        if new_page and not isinstance(block, Heading):
            self.add(self.paragraph("Table Gap", new_page=True))
        match block:
            case Heading():
                number = next(self.bookmarks)
                start = tag("w:bookmarkStart", w__id=number, w__name=block.anchor)
                runs = (start, _run(block.text), tag("w:bookmarkEnd", w__id=number))
                self.add(self.paragraph(f"Heading {block.level}", *runs, new_page=new_page))
            case Paragraph():
                self.add(
                    self.paragraph(looks.PARAGRAPHS[block.style], *(_run(*span) for span in block.runs), held=held)
                )
            case Tabulation():
                self.tabulation(block, held)
            case KeyFigures():
                self.key_figures(block)
            case Illustration(caption=Caption() as caption):
                self.picture("Figure", block.image, block.size, caption.title)
                self.add(self.caption("Figure Caption", caption))
            case Illustration():
                self.picture("Picture", block.image, block.size, "")
            case CaptionedChart():
                self.add(self.paragraph("Figure", tag("w:r", add_chart(self.file.part, block))))
                self.add(self.caption("Figure Caption", block.caption, held))


def docx_of(document: Document) -> bytes:
    writer, output = _Writer(document), io.BytesIO()
    writer.page()
    if not document.letter:
        writer.front()
    for placed in document.paged:
        writer.block(*placed)
    writer.file.save(output)
    return output.getvalue()
