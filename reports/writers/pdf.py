"""The report as PDF, and its charts as pictures, both set by Typst."""

import json
import shutil
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal

from pylopdf_fonts_zh_tw import sans_path

from basics.quantities.text import well_formed
from inventory.compilation.narrative.images import Image
from reports.document import grids
from reports.document.blocks import (
    Block,
    CaptionedChart,
    Document,
    Heading,
    Illustration,
    KeyFigures,
    PageBreak,
    Paragraph,
    Tabulation,
)
from reports.writers.drawing import drawing_of
from reports.writers.glyphs import is_surely_printed

_TEMPLATE = Path(__file__).with_name("report.typ")
_TYPESETTING = Path(__file__).with_name("typesetting.py")
_MARGINS = 4


def _pages(
    document: Document, data: dict[str, Any], kind: Literal["pdf", "png"], images: Iterable[Image] = ()
) -> list[bytes]:
    """Typst can read only the folder that is made here, which holds the template and the pictures."""
    text = well_formed(json.dumps(data | {"language": document.language}, allow_nan=False, ensure_ascii=False))
    # The machine's own fonts serve only for characters that the packaged one lacks. They are slow to list.
    job = {"data": text, "kind": kind, "fonts": str(sans_path().parent), "machine_fonts": not is_surely_printed(text)}
    with TemporaryDirectory() as folder:
        for image in images:
            Path(folder, image.name).write_bytes(image.content)
        job |= {"folder": folder, "template": shutil.copy(_TEMPLATE, folder)}
        command = [sys.executable, "-P", str(_TYPESETTING)]
        subprocess.run(command, input=json.dumps(job).encode(), check=True)  # noqa: S603
        return [page.read_bytes() for page in sorted(Path(folder).glob("*.page"))]


def _grid(grid: grids.Grid) -> dict[str, Any]:
    rows = [[*row, grid.is_tall(row.cells)] for row in grid.rows]
    paging = {"short": grid.is_short, "starts": grid.page_starts, "repeat": not grid.is_tall(grid.heads)}
    return grid._asdict() | paging | {"rows": rows}


def _block(block: Block) -> list[Any]:
    match block:
        case Heading():
            return ["heading", block.level, block.text]
        case Tabulation(caption=caption):
            return ["table", caption and caption.text, caption and caption.continued, list(map(_grid, block.grids))]
        case CaptionedChart():
            return ["figure", block.caption.text, drawing_of(block.chart, block.height)]
        case Illustration(caption=caption):
            return ["picture", caption and caption.text, block.image.name, *block.size]
        case KeyFigures():
            return ["key figures", block.figures]
        case PageBreak():
            return ["page break"]
        case Paragraph():
            return [block.style, block.runs]


def pdf_of(document: Document) -> bytes:
    data = {name: getattr(document, name) for name in ("title", "publisher", "bureau", "cover", "mark", "draft")}
    data |= {"font_size": grids.FONT_SIZE, "padding": grids.PADDING, "indent": grids.INDENT}
    data |= {"logo": document.logo and [document.logo.name, *document.logo_size]}
    data |= {"contents": document.contents_title, "blocks": list(map(_block, document.blocks))}
    return _pages(document, data, "pdf", document.images)[0]


def pictures_of(document: Document) -> Iterator[tuple[Image, tuple[float, float]]]:
    """One a chart, in their order, with its size in points."""
    drawings = [drawing_of(block.chart, block.height) for block in document.blocks if isinstance(block, CaptionedChart)]
    pages = _pages(document, {"drawings": drawings}, "png") if drawings else []
    for png, drawing in zip(pages, drawings, strict=True):
        width, height = drawing["width"] + _MARGINS, drawing["height"] + _MARGINS
        yield Image(png, "png", round(width), round(height)), (width, height)
