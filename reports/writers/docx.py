"""The report as .docx. Its contents and page numbers are fields, which the word processor keeps current."""

import io
from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsmap, qn
from docx.shared import Cm, Pt, RGBColor

from reports.document.blocks import Caption, Document, Figure, Heading, Paragraph, Tabulation
from reports.document.grids import PADDING, PAGE_WIDTH, Grid, GridRow
from reports.writers import office_styles as looks
from reports.writers.markup import Xml, joined, tag
from reports.writers.pdf import pictures_of

_TWIPS = 20
_WORD_NAMES = {"Contents 1": "toc 1", "Contents 2": "toc 2", "Contents Heading": "TOC Heading"}


def _set(name: str, value: object) -> Xml:
    return tag(f"w:{name}", w__val=value)


def _run(text: str) -> Xml:
    lines = (tag("w:t", line, xml__space="preserve") for line in text.split("\n"))
    return tag("w:r", Xml(tag("w:br").join(lines)))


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


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.file: Any = docx.Document()
        self.end = self.file.element.body.sectPr
        self.ids = {name: self._style(name, look) for name, look in looks.LOOKS.items()}

    def _style(self, name: str, look: looks.Look) -> str:
        styles, word_name = self.file.styles, _WORD_NAMES.get(name, name)
        style = styles[word_name] if word_name in styles else styles.add_style(word_name, WD_STYLE_TYPE.PARAGRAPH)
        for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr"):
            inherited.getparent().remove(inherited)
        font, layout = style.font, style.paragraph_format
        font.name, font.size, font.bold = looks.FONT, Pt(look.size), look.bold
        font.color.rgb = RGBColor.from_string(look.colour)
        style.element.rPr.rFonts.set(qn("w:eastAsia"), looks.CHINESE_FONT)
        style.element.rPr.extend(_elements(tag("w:lang", w__val="en-GB", w__eastAsia="zh-TW")))
        layout.space_before, layout.space_after, layout.keep_with_next = Pt(look.above), Pt(look.below), look.keep
        layout.alignment = getattr(WD_ALIGN_PARAGRAPH, look.align.upper())
        layout.line_spacing = Pt(look.size * look.leading) if look.leading else 1.0
        layout.left_indent = Pt(look.indent) if look.indent else None
        layout.page_break_before = name == "Contents Heading"
        if word_name.startswith("toc"):
            layout.tab_stops.add_tab_stop(Pt(PAGE_WIDTH), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
        return str(style.style_id)

    def paragraph(self, style: str, *runs: Xml, new_page: bool = False) -> Xml:
        settings = (_set("pStyle", self.ids[style]), *([tag("w:pageBreakBefore")] if new_page else []))
        return tag("w:p", tag("w:pPr", *settings), *runs)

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
        self.file.settings.element.find(qn("w:compat")).addprevious(_elements(_set("updateFields", "true"))[0])

    def front(self) -> None:
        document = self.document
        self.add(
            self.paragraph("Title", _run(document.title)),
            *(self.paragraph("Subtitle", _run(line)) for line in document.cover),
            self.paragraph("Publisher", _run(document.publisher)),
            self.paragraph("Contents Heading", _run(document.contents_title)),
        )
        # Page references, not a TOC field, whose numbers LibreOffice would leave blank.
        for heading in document.headings:
            page = (tag("w:r", tag("w:tab")), _field(f"PAGEREF {heading.anchor} \\h"))
            link = tag("w:hyperlink", _run(heading.text), *page, w__anchor=heading.anchor)
            self.add(self.paragraph(f"Contents {heading.level}", link))

    def caption(self, style: str, caption: Caption) -> Xml:
        number = _field(f"SEQ {caption.kind} \\* ARABIC", caption.number)
        return self.paragraph(style, _run(f"{caption.word} "), number, _run(f"\u2003{caption.title}"))

    def table(self, grid: Grid) -> Xml:
        """As markup, because python-docx searches the whole table for each cell."""
        widths = [round(width * _TWIPS) for width in grid.widths]
        fill = tag("w:shd", w__val="clear", w__fill=looks.HEAD_FILL)

        def row(line: GridRow, head: bool = False) -> Xml:
            cells = (
                tag(
                    "w:tc",
                    tag(
                        "w:tcPr",
                        tag("w:tcW", w__w=widths[x], w__type="dxa"),
                        fill if head else "",
                        _set("vAlign", "center"),
                    ),
                    self.paragraph(
                        looks.cell_style(grid.numeric[x], bool(line.weight), 0 if x else line.depth), _run(text)
                    ),
                )
                for x, text in enumerate(line.cells)
            )
            return tag("w:tr", tag("w:trPr", tag("w:cantSplit"), tag("w:tblHeader") if head else ""), *cells)

        rules = (tag(f"w:{side}", w__val="single", w__sz=4, w__color=looks.RULE) for side in ("bottom", "insideH"))
        margins = (tag(f"w:{side}", w__w=round(PADDING * _TWIPS), w__type="dxa") for side in ("left", "right"))
        settings = tag(
            "w:tblPr",
            tag("w:tblW", w__w=sum(widths), w__type="dxa"),
            tag("w:tblBorders", *rules),
            tag("w:tblLayout", w__type="fixed"),
            tag("w:tblCellMar", *margins),
        )
        columns = tag("w:tblGrid", *(tag("w:gridCol", w__w=width) for width in widths))
        return tag("w:tbl", settings, columns, row(GridRow(grid.heads, 0, "total"), True), *map(row, grid.rows))

    def body(self) -> None:
        pictures = pictures_of(self.document)
        for n, block in enumerate(self.document.blocks):
            if isinstance(block, Heading):
                start = tag("w:bookmarkStart", w__id=n, w__name=block.anchor)
                runs = (start, _run(block.text), tag("w:bookmarkEnd", w__id=n))
                self.add(self.paragraph(f"Heading {block.level}", *runs, new_page=not n))
            elif isinstance(block, Paragraph):
                self.add(self.paragraph(looks.PARAGRAPHS[block.style], _run(block.text)))
            elif isinstance(block, Tabulation):
                self.add(self.caption("Caption", block.caption))
                for grid in block.grids:
                    self.add(self.table(grid), self.paragraph("Table Gap"))
            elif isinstance(block, Figure):
                picture, run = pictures[block.caption.number - 1], self.file.add_paragraph(style="Figure").add_run()
                shape = run.add_picture(io.BytesIO(picture.png), Pt(picture.width), Pt(picture.height))
                shape._inline.docPr.set("descr", block.caption.title)
                self.add(self.caption("Figure Caption", block.caption))


def docx_of(document: Document) -> bytes:
    writer, output = _Writer(document), io.BytesIO()
    writer.page()
    writer.front()
    writer.body()
    writer.file.save(output)
    return output.getvalue()
