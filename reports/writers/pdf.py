"""The report as PDF, and its charts as pictures, both set by Typst."""

import json
from functools import cache
from pathlib import Path
from typing import Any, Literal, NamedTuple

import typst
from pylopdf_fonts_zh_tw import sans_path

from reports.document import grids
from reports.document.blocks import Block, Document, Figure, Heading, Tabulation
from reports.writers.drawing import drawing_of

_TEMPLATE = Path(__file__).with_name("report.typ")
_PIXELS_AN_INCH, _MARGINS = 220, 4


class Picture(NamedTuple):
    png: bytes
    width: float
    height: float
    """In points."""


@cache
def _fonts() -> typst.Fonts:
    """The machine's own fonts serve only for characters that the packaged one lacks."""
    return typst.Fonts(font_paths=[str(sans_path().parent)])


def _pages(document: Document, data: dict[str, Any], kind: Literal["pdf", "png"]) -> list[bytes]:
    inputs = {"data": json.dumps(data | {"language": document.language}, allow_nan=False)}
    compiler = typst.Compiler(str(_TEMPLATE), font_paths=_fonts(), sys_inputs=inputs)
    output = compiler.compile(format=kind, ppi=_PIXELS_AN_INCH)
    assert output
    return output if isinstance(output, list) else [output]


def _block(block: Block) -> list[Any]:
    if isinstance(block, Heading):
        return ["heading", block.level, block.text]
    if isinstance(block, Tabulation):
        return ["table", block.caption.text, block.grids]
    if isinstance(block, Figure):
        return ["figure", block.caption.text, drawing_of(block.chart)]
    return [block.style, block.text]


def pdf_of(document: Document) -> bytes:
    data = {name: getattr(document, name) for name in ("title", "publisher", "cover", "mark", "draft")}
    data |= {"font_size": grids.FONT_SIZE, "padding": grids.PADDING, "indent": grids.INDENT}
    data |= {"contents": document.contents_title, "blocks": list(map(_block, document.blocks))}
    return _pages(document, data, "pdf")[0]


def pictures_of(document: Document) -> list[Picture]:
    """One a figure, in their order."""
    drawings = list(map(drawing_of, document.charts))
    pages = _pages(document, {"drawings": drawings}, "png") if drawings else []
    return [
        Picture(png, each["width"] + _MARGINS, each["height"] + _MARGINS)
        for png, each in zip(pages, drawings, strict=True)
    ]
