"""An officer's text as a page shows it: the same parts that the documents are written from."""

from itertools import groupby
from typing import Any

from basics.quantities.text import Text
from inventory.compilation.narrative.marks import Fill, Part, PastedTable, PlacedPicture, Prose, Subheading, parts_of
from reports.document.grids import table_from


def picture_mark(number: int) -> str:
    return str(Text("[圖片 {n}]", "[picture {n}]").format(n=number))


def _kind(part: Part) -> str:
    if isinstance(part, Prose):
        return "items" if part.item else "paragraphs"
    return {Subheading: "subheadings", PastedTable: "tables", PlacedPicture: "pictures"}[type(part)]


def _shown(part: Part) -> object:
    if not isinstance(part, PastedTable):
        return part
    table = table_from(part)
    numeric = [column.numeric for column in table.columns]
    return {"table": table, "rows": [(row, list(zip(row.cells, numeric, strict=True))) for row in table.rows]}


def preview_of(county: str, text: str, fill: Fill | None = None) -> dict[str, Any]:
    """The context of `reports/_written.html`. Parts of one kind that follow each other make a group."""
    groups = [(kind, list(map(_shown, parts))) for kind, parts in groupby(parts_of(text, fill), _kind)]
    return {"county": county, "groups": groups}
