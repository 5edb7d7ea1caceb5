"""The report as .odt."""

from collections.abc import Iterator
from functools import partial
from itertools import count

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
from reports.writers.markup import Xml, tag
from reports.writers.odf import lettering, package, style, words
from reports.writers.pdf import pictures_of

_MASTERS = {"Title": "Cover", "Logo": "Cover"}
_STRONG = "Strong_20_Emphasis"


def _id(name: str) -> str:
    return name.replace(" ", "_20_")


def _paragraph(name: str, *children: object) -> Xml:
    return tag("text:p", *children, text__style_name=_id(name))


def _style(name: str, look: looks.Look) -> Xml:
    dots = tag(
        "style:tab-stop",
        style__position=f"{PAGE_WIDTH - look.indent}pt",
        style__type="right",
        style__leader_style="dotted",
        style__leader_text=".",
    )
    layout = tag(
        "style:paragraph-properties",
        tag("style:tab-stops", dots) if name.startswith("Contents") else "",
        fo__margin_top=f"{look.above}pt",
        fo__margin_bottom=f"{look.below}pt",
        fo__margin_left=f"{look.indent}pt" if look.indent else None,
        fo__text_indent=f"{-look.hanging}pt" if look.hanging else None,
        fo__line_height=f"{look.size * look.leading:.1f}pt" if look.leading else None,
        fo__text_align=look.align,
        fo__orphans=2,
        fo__widows=2,
        fo__keep_with_next="always" if look.keep else "auto",
        fo__break_before="page" if name == "Contents Heading" else None,
    )
    fonts = {"fo__font_family": looks.FONT, "style__font_family_asian": f"'{look.chinese_font}'"}
    languages = {"style__language_asian": "zh", "style__country_asian": "TW"}
    return style(
        _id(name),
        "paragraph",
        layout,
        lettering(look.size, look.bold, fo__color=f"#{look.colour}", **fonts, **languages),
        style__display_name=name,
        style__master_page_name=_MASTERS.get(name),
        style__default_outline_level=name[-1] if name.startswith("Heading") else None,
    )


def _styles(document: Document) -> Iterator[Xml]:
    indent = tag("style:list-level-properties", text__min_label_width="14pt")
    bullet = tag("text:list-level-style-bullet", indent, text__level=1, text__bullet_char="•")
    named = (_style(name, look) for name, look in looks.LOOKS.items())
    weights = tag("style:text-properties", fo__font_weight="bold", style__font_weight_asian="bold")
    strong = style(_STRONG, "text", weights, style__display_name="Strong Emphasis")
    yield tag("office:styles", *named, strong, tag("text:list-style", bullet, style__name="Bullets"))
    paper = tag(
        "style:page-layout-properties",
        fo__page_width="21cm",
        fo__page_height="29.7cm",
        fo__margin_left="2cm",
        fo__margin_right="2cm",
        fo__margin_top="1.4cm",
        fo__margin_bottom="1.4cm",
    )
    bands = (
        tag(f"style:{band}-style", tag("style:header-footer-properties", fo__min_height="1cm"))
        for band in ("header", "footer")
    )
    yield tag("office:automatic-styles", tag("style:page-layout", paper, *bands, style__name="A4"))
    head = tag("style:header", _paragraph("Draft Header" if document.draft else "Header", document.mark))
    foot = tag("style:footer", _paragraph("Footer", tag("text:page-number", text__select_page="current")))
    page = partial(tag, "style:master-page", head, style__page_layout_name="A4")
    cover = page(style__name="Cover", style__next_style_name="Standard")
    yield tag("office:master-styles", page(foot, style__name="Standard"), cover)


def _contents(document: Document) -> Xml:
    def entry(heading: Heading) -> Xml:
        page = tag("text:bookmark-ref", text__reference_format="page", text__ref_name=heading.anchor)
        return _paragraph(f"Contents {heading.level}", heading.text, tag("text:tab"), page)

    def template(level: int) -> Xml:
        dots = tag("text:index-entry-tab-stop", style__type="right", style__leader_char=".")
        parts = (tag("text:index-entry-text"), dots, tag("text:index-entry-page-number"))
        return tag(
            "text:table-of-content-entry-template",
            *parts,
            text__outline_level=level,
            text__style_name=_id(f"Contents {level}"),
        )

    source = tag("text:table-of-content-source", template(1), template(2), text__outline_level=2)
    return tag(
        "text:table-of-content", source, tag("text:index-body", *map(entry, document.headings)), text__name="Contents"
    )


def _caption(name: str, caption: Caption) -> Xml:
    number = tag(
        "text:sequence",
        caption.number,
        text__name=caption.kind,
        text__formula=f"ooow:{caption.kind}+1",
        style__num_format="1",
    )
    return _paragraph(name, f"{caption.word} ", number, f"\u2003{caption.title}")


def _row(grid: Grid, line: GridRow, cell: str = "cell") -> Xml:
    if line.weight == HEADING:
        label, columns = _paragraph("Table Text Bold", words(line.cells[0])), len(line.cells)
        spanning = tag("table:table-cell", label, table__style_name="band", table__number_columns_spanned=columns)
        cells = [spanning, *[tag("table:covered-table-cell")] * (columns - 1)]
    else:
        cells = [
            tag("table:table-cell", _paragraph(look, words(text)), table__style_name=cell)
            for look, text in zip(looks.cell_styles(grid, line), line.cells, strict=True)
        ]
    return tag("table:table-row", *cells, table__style_name=None if grid.is_tall(line.cells) else "row")


def _prose(block: Paragraph, held: bool) -> Xml:
    runs = (
        tag("text:span", words(span.text), text__style_name=_STRONG) if span.bold else words(span.text)
        for span in block.runs
    )
    text = _paragraph("introduction" if held else looks.PARAGRAPHS[block.style], *runs)
    return tag("text:list", tag("text:list-item", text), text__style_name="Bullets") if block.style == "item" else text


class _Body:
    """Writes the text, and collects the styles and the files that it refers to."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.charts = pictures_of(document)
        self.styles: list[Xml] = []
        self.files: dict[str, bytes] = {}
        self.numbers = count(1)

    def table(self, widths: list[float], *rows: Xml, whole: bool = True, held: bool = False) -> Xml:
        """A `whole` table stays on one page, and a `held` one on the page of what follows."""
        name, columns = f"Table{next(self.numbers)}", []
        layout = tag(
            "style:table-properties",
            style__width=f"{PAGE_WIDTH}pt",
            table__align="left",
            style__may_break_between_rows="false" if whole else None,
            fo__keep_with_next="always" if held else None,
        )
        self.styles.append(style(name, "table", layout))
        for x, width in enumerate(widths):
            properties = tag("style:table-column-properties", style__column_width=f"{width:.1f}pt")
            self.styles.append(style(f"{name}.{x}", "table-column", properties))
            columns.append(tag("table:table-column", table__style_name=f"{name}.{x}"))
        return tag("table:table", *columns, *rows, table__name=name, table__style_name=name)

    def frame(self, image: Image, size: tuple[float, float], description: str) -> Xml:
        self.files[f"Pictures/{image.name}"] = image.content
        return tag(
            "draw:frame",
            tag("draw:image", xlink__href=f"Pictures/{image.name}", xlink__type="simple"),
            tag("svg:desc", description),
            text__anchor_type="as-char",
            draw__name=f"Picture{next(self.numbers)}",
            svg__width=f"{size[0]}pt",
            svg__height=f"{size[1]}pt",
        )

    def front(self) -> Iterator[Xml]:
        document = self.document
        kinds = ("Table", "Figure")
        sequences = (tag("text:sequence-decl", text__display_outline_level=0, text__name=kind) for kind in kinds)
        yield tag("text:sequence-decls", *sequences)
        if document.logo:
            yield _paragraph("Logo", self.frame(document.logo, document.logo_size, document.publisher))
        yield _paragraph("Title Under Logo" if document.logo else "Title", words(document.title))
        yield from (_paragraph("Subtitle", line) for line in document.cover)
        yield _paragraph("Publisher", document.publisher)
        if document.bureau:
            yield _paragraph("Bureau", document.bureau)
        yield _paragraph("Contents Heading", document.contents_title)
        yield _contents(document)

    def tabulation(self, block: Tabulation, noted: bool) -> Iterator[Xml]:
        for part, grid in enumerate(block.grids):
            if block.caption:
                yield _paragraph("Caption", block.caption.continued) if part else _caption("Caption", block.caption)
            head = _row(grid, GridRow(grid.heads, 0, "total"), "head")
            head = head if grid.is_tall(grid.heads) else tag("table:table-header-rows", head)
            rows, held = (_row(grid, line) for line in grid.rows), noted and grid is block.grids[-1] and grid.is_short
            yield self.table(grid.widths, head, *rows, whole=grid.is_short, held=held)
            yield _paragraph("gap" if held else "Table Gap")

    def key_figures(self, block: KeyFigures) -> Iterator[Xml]:
        cells = (
            tag("table:table-cell", *map(_paragraph, looks.KEY_STYLES, each), table__style_name="key")
            for each in block.figures
        )
        widths = [PAGE_WIDTH / len(block.figures)] * len(block.figures)
        yield self.table(widths, tag("table:table-row", *cells, table__style_name="row"))
        yield _paragraph("Table Gap")

    def figure(self, image: Image, size: tuple[float, float], caption: Caption | None) -> Iterator[Xml]:
        if caption:
            yield _paragraph("Figure", self.frame(image, size, caption.title))
            yield _caption("Figure Caption", caption)
        else:
            yield _paragraph("Picture", self.frame(image, size, ""))

    def block(self, block: Block, new_page: bool, held: bool) -> Iterator[Xml]:
        if new_page and not isinstance(block, Heading):
            yield _paragraph("break")
        match block:
            case Heading():
                name = f"first{block.level}" if new_page else _id(f"Heading {block.level}")
                mark = tag("text:bookmark", text__name=block.anchor)
                yield tag("text:h", mark, block.text, text__style_name=name, text__outline_level=block.level)
            case Paragraph():
                yield _prose(block, held)
            case Tabulation():
                yield from self.tabulation(block, held)
            case KeyFigures():
                yield from self.key_figures(block)
            case Illustration():
                yield from self.figure(block.image, block.size, block.caption)
            case CaptionedChart():
                yield from self.figure(*next(self.charts), block.caption)

    def text(self) -> Xml:
        blocks = (markup for placed in self.document.paged for markup in self.block(*placed))
        return tag("office:body", tag("office:text", *(() if self.document.letter else self.front()), *blocks))


def _automatic_styles() -> Iterator[Xml]:
    new_page = tag("style:paragraph-properties", fo__break_before="page")
    yield style("break", "paragraph", new_page, style__parent_style_name=_id("Table Gap"))
    for level in (1, 2, 3):
        yield style(f"first{level}", "paragraph", new_page, style__parent_style_name=_id(f"Heading {level}"))
    held = tag("style:paragraph-properties", fo__keep_with_next="always")
    yield style("introduction", "paragraph", held, style__parent_style_name=_id("Body Text"))
    yield style("gap", "paragraph", held, style__parent_style_name=_id("Table Gap"))
    yield style("row", "table-row", tag("style:table-row-properties", fo__keep_together="always"))
    for name, fill in (("cell", None), ("head", looks.HEAD_FILL), ("band", looks.BAND_FILL)):
        properties = tag(
            "style:table-cell-properties",
            fo__background_color=fill and f"#{fill}",
            fo__padding_left=f"{PADDING}pt",
            fo__padding_right=f"{PADDING}pt",
            style__vertical_align="middle",
            fo__border_bottom=f"0.5pt solid #{looks.RULE}",
        )
        yield style(name, "table-cell", properties)
    tile = tag(
        "style:table-cell-properties", fo__background_color=f"#{looks.BAND_FILL}", fo__border="3pt solid #FFFFFF"
    )
    yield style("key", "table-cell", tile)


def odt_of(document: Document) -> bytes:
    body = _Body(document)
    text = body.text()
    parts = {
        "content": [tag("office:automatic-styles", *_automatic_styles(), *body.styles), text],
        "styles": list(_styles(document)),
        "meta": [tag("office:meta", tag("dc:title", document.title.replace("\n", " ")))],
    }
    return package("odt", parts, body.files)
