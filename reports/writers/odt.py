"""The report as .odt."""

from collections.abc import Iterator

from reports.document.blocks import Caption, Document, Figure, Heading, Paragraph, Tabulation
from reports.document.grids import PADDING, PAGE_WIDTH, Grid, GridRow
from reports.writers import office_styles as looks
from reports.writers.markup import Xml, tag
from reports.writers.odf import lettering, package, style, words
from reports.writers.pdf import Picture, pictures_of

_MASTERS = {"Title": "Cover"}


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
        fo__line_height=f"{look.size * look.leading:.1f}pt" if look.leading else None,
        fo__text_align=look.align,
        fo__orphans=2,
        fo__widows=2,
        fo__keep_with_next="always" if look.keep else "auto",
        fo__break_before="page" if name == "Contents Heading" else None,
    )
    fonts = {"fo__font_family": looks.FONT, "style__font_family_asian": f"'{looks.CHINESE_FONT}'"}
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
    yield tag("office:styles", *named, tag("text:list-style", bullet, style__name="Bullets"))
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
    yield tag(
        "office:master-styles",
        tag("style:master-page", head, foot, style__name="Standard", style__page_layout_name="A4"),
        tag(
            "style:master-page",
            head,
            style__name="Cover",
            style__page_layout_name="A4",
            style__next_style_name="Standard",
        ),
    )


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


def _table(grid: Grid, name: str, automatic: list[Xml]) -> Xml:
    def row(line: GridRow, cell: str = "cell") -> Xml:
        names = (
            looks.cell_style(numeric, bool(line.weight), 0 if x else line.depth)
            for x, numeric in enumerate(grid.numeric)
        )
        cells = (
            tag("table:table-cell", _paragraph(look, words(text)), table__style_name=cell)
            for look, text in zip(names, line.cells, strict=True)
        )
        return tag("table:table-row", *cells, table__style_name="row")

    columns = []
    for x, width in enumerate(grid.widths):
        automatic.append(
            style(
                f"{name}.{x}",
                "table-column",
                tag("style:table-column-properties", style__column_width=f"{width:.1f}pt"),
            )
        )
        columns.append(tag("table:table-column", table__style_name=f"{name}.{x}"))
    head = tag("table:table-header-rows", row(GridRow(grid.heads, 0, "total"), "head"))
    return tag("table:table", *columns, head, *map(row, grid.rows), table__name=name, table__style_name="table")


def _frame(picture: Picture, caption: Caption) -> Xml:
    image = tag("draw:image", xlink__href=f"Pictures/{caption.number}.png", xlink__type="simple")
    size = {"svg__width": f"{picture.width}pt", "svg__height": f"{picture.height}pt"}
    return tag(
        "draw:frame",
        image,
        tag("svg:desc", caption.title),
        text__anchor_type="as-char",
        draw__name=caption.name,
        **size,
    )


def _body(document: Document, pictures: list[Picture], automatic: list[Xml]) -> Iterator[Xml]:
    yield tag(
        "text:sequence-decls",
        *(tag("text:sequence-decl", text__display_outline_level=0, text__name=kind) for kind in ("Table", "Figure")),
    )
    yield _paragraph("Title", words(document.title))
    yield from (_paragraph("Subtitle", line) for line in document.cover)
    yield _paragraph("Publisher", document.publisher)
    yield _paragraph("Contents Heading", document.contents_title)
    yield _contents(document)
    for n, block in enumerate(document.blocks):
        if isinstance(block, Heading):
            name = _id(f"Heading {block.level}") if n else "first"
            yield tag(
                "text:h",
                tag("text:bookmark", text__name=block.anchor),
                block.text,
                text__style_name=name,
                text__outline_level=block.level,
            )
        elif isinstance(block, Paragraph):
            text = _paragraph(looks.PARAGRAPHS[block.style], words(block.text))
            yield (
                tag("text:list", tag("text:list-item", text), text__style_name="Bullets")
                if block.style == "item"
                else text
            )
        elif isinstance(block, Tabulation):
            yield _caption("Caption", block.caption)
            for part, grid in enumerate(block.grids, 1):
                yield _table(grid, f"Table{block.caption.number}_{part}", automatic)
                yield _paragraph("Table Gap")
        elif isinstance(block, Figure):
            yield _paragraph("Figure", _frame(pictures[block.caption.number - 1], block.caption))
            yield _caption("Figure Caption", block.caption)


def odt_of(document: Document) -> bytes:
    cell = {
        "fo__padding_left": f"{PADDING}pt",
        "fo__padding_right": f"{PADDING}pt",
        "style__vertical_align": "middle",
        "fo__border_bottom": f"0.5pt solid #{looks.RULE}",
    }
    automatic = [
        style(
            "first",
            "paragraph",
            tag("style:paragraph-properties", fo__break_before="page"),
            style__parent_style_name=_id("Heading 1"),
        ),
        style("table", "table", tag("style:table-properties", style__width=f"{PAGE_WIDTH}pt", table__align="left")),
        style("row", "table-row", tag("style:table-row-properties", fo__keep_together="always")),
        style("cell", "table-cell", tag("style:table-cell-properties", **cell)),
        style(
            "head", "table-cell", tag("style:table-cell-properties", fo__background_color=f"#{looks.HEAD_FILL}", **cell)
        ),
    ]
    pictures = pictures_of(document)
    body = tag("office:body", tag("office:text", *_body(document, pictures, automatic)))
    parts = {
        "content": [tag("office:automatic-styles", *automatic), body],
        "styles": list(_styles(document)),
        "meta": [tag("office:meta", tag("dc:title", document.title.replace("\n", " ")))],
    }
    return package("odt", parts, {f"Pictures/{n}.png": each.png for n, each in enumerate(pictures, 1)})
