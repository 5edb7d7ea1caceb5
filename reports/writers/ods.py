"""Tables as an .ods workbook, laid out like the .xlsx one."""

from collections.abc import Iterable, Iterator
from typing import Any

from basics.sheets.writing import sheet_name
from reports.tables.table import Cell, Style, Table
from reports.writers import office_styles as looks
from reports.writers.markup import Xml, tag
from reports.writers.odf import lettering, package, style, words
from reports.writers.xlsx import HEAD_ROW, column_widths

_POINTS_A_LETTER = 5.6


def _number_style(shown: Style) -> Xml:
    places, sign = shown.value
    digits = tag(
        "number:number",
        number__decimal_places=places,
        number__min_decimal_places=places,
        number__min_integer_digits=1,
        number__grouping="true",
    )
    if sign:
        return tag("number:percentage-style", digits, tag("number:text", "%"), style__name=shown.name)
    return tag("number:number-style", digits, style__name=shown.name)


class _Book:
    def __init__(self) -> None:
        self.names: dict[tuple[object, ...], str] = {}
        self.styles = [*map(_number_style, Style), style("sheet", "table", style__master_page_name="Default")]

    def look(
        self,
        bold: bool = False,
        right: bool = False,
        depth: int = 0,
        shown: Style | None = None,
        head: bool = False,
        size: int = 10,
    ) -> str:
        if (key := (bold, right, depth, shown, head, size)) not in self.names:
            self.names[key] = name = f"c{len(self.names)}"
            fill = f"#{looks.HEAD_FILL}" if head else None
            box = tag(
                "style:table-cell-properties",
                fo__wrap_option="wrap",
                style__vertical_align="middle",
                fo__background_color=fill,
            )
            text = tag(
                "style:paragraph-properties",
                fo__text_align="end" if right else "start",
                fo__margin_left=f"{9 * depth}pt",
            )
            self.styles.append(
                style(name, "table-cell", box, text, lettering(size, bold), style__data_style_name=shown and shown.name)
            )
        return self.names[key]

    def column(self, width: int) -> Xml:
        if (key := (width,)) not in self.names:
            self.names[key] = f"w{width}"
            wide = tag("style:table-column-properties", style__column_width=f"{width * _POINTS_A_LETTER:.0f}pt")
            self.styles.append(style(f"w{width}", "table-column", wide))
        return tag("table:table-column", table__style_name=self.names[key])

    def text(self, text: str, *, span: int | None = None, **look: Any) -> Xml:
        lines = (tag("text:p", words(line)) for line in text.split("\n"))
        layout = {"table__style_name": self.look(**look), "table__number_columns_spanned": span}
        return tag("table:table-cell", *lines, office__value_type="string", **layout)

    def cell(self, cell: Cell, bold: bool, right: bool) -> Xml:
        if not isinstance(cell.value, int | float):
            return self.text(cell.text, bold=bold, right=right) if cell.text else tag("table:table-cell")
        kind, look = "percentage" if cell.style.value[1] else "float", self.look(bold, True, shown=cell.style)
        value = {"office__value_type": kind, "office__value": repr(cell.value)}
        return tag("table:table-cell", tag("text:p", cell.text), **value, table__style_name=look)

    def rows(self, table: Table, caption: str, cautions: list[str]) -> Iterator[Xml]:
        def across(text: str, bold: bool = False, size: int = 10) -> Xml:
            covered = tag("table:covered-table-cell", table__number_columns_repeated=len(table.columns))
            return tag("table:table-row", self.text(text, bold=bold, size=size, span=len(table.columns) + 1), covered)

        yield from (across(table.title, True, 14), across(caption), across(""))
        heads = (self.text(each.head, bold=True, right=each.numeric, head=True) for each in table.columns)
        yield tag(
            "table:table-header-rows", tag("table:table-row", self.text(table.stub, bold=True, head=True), *heads)
        )
        for row in table.rows:
            bold = bool(row.weight)
            cells = [self.text(row.label, bold=bold, depth=row.depth)]
            for cell, column in zip(row.cells, table.columns, strict=True):
                cells.append(self.cell(cell, bold, column.numeric))
            yield tag("table:table-row", *cells)
        yield from map(across, ("", *cautions, *table.notes))


def _frozen_heads(names: list[str]) -> Xml:
    def item(name: str, kind: str, value: object) -> Xml:
        return tag("config:config-item", value, config__name=name, config__type=kind)

    split = [
        item("VerticalSplitMode", "short", 2),
        *(item(name, "int", HEAD_ROW + 1) for name in ("VerticalSplitPosition", "PositionBottom")),
    ]
    sheets = tag(
        "config:config-item-map-named",
        *(tag("config:config-item-map-entry", *split, config__name=name) for name in names),
        config__name="Tables",
    )
    view = tag("config:config-item-map-entry", item("ViewId", "string", "view1"), sheets)
    views = tag("config:config-item-map-indexed", view, config__name="Views")
    return tag("office:settings", tag("config:config-item-set", views, config__name="ooo:view-settings"))


def ods_of(tables: Iterable[Table], caption: str, cautions: list[str]) -> bytes:
    book, sheets = _Book(), dict[str, Xml]()
    for table in tables:
        name, columns = sheet_name(table.title, sheets), map(book.column, column_widths(table))
        sheets[name] = tag(
            "table:table", *columns, *book.rows(table, caption, cautions), table__name=name, table__style_name="sheet"
        )
    paper = tag(
        "style:page-layout-properties",
        fo__page_width="29.7cm",
        fo__page_height="21cm",
        style__print_orientation="landscape",
        style__scale_to_X=1,
        fo__margin="1.5cm",
    )
    parts = {
        "content": [
            tag("office:automatic-styles", *book.styles),
            tag("office:body", tag("office:spreadsheet", *sheets.values())),
        ],
        "styles": [
            tag("office:automatic-styles", tag("style:page-layout", paper, style__name="A4")),
            tag("office:master-styles", tag("style:master-page", style__name="Default", style__page_layout_name="A4")),
        ],
        "settings": [_frozen_heads(list(sheets))],
    }
    return package("ods", parts, {})
