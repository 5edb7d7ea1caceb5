"""The paragraph styles of the editable reports, so that .docx and .odt look alike."""

from typing import NamedTuple

from reports.document.grids import FONT_SIZE, Grid, GridRow

FONT, CHINESE_FONT = "Arial", "Microsoft JhengHei"
INK, ACCENT, MUTED, WARNING, HEAD_FILL, RULE = "1D2521", "14573F", "55605A", "A4262C", "E6EFEA", "C9CEC8"

BAND_FILL = "F3F6F3"
_OFFICIAL_FONT = "DFKai-SB"
"""標楷體."""


class Look(NamedTuple):
    """Lengths are in points."""

    size: float
    above: float = 0
    below: float = 0
    bold: bool = False
    colour: str = INK
    align: str = "left"
    keep: bool = False
    """With the next paragraph."""
    indent: float = 0
    leading: float = 1.4
    hanging: float = 0
    """How far its first line starts to the left of the others."""
    chinese_font: str = CHINESE_FONT


LOOKS = {
    "Title": Look(28, 170, 30, True, ACCENT, "center"),
    "Logo": Look(11, 80, align="center", leading=0),
    "Title Under Logo": Look(28, 30, 30, True, ACCENT, "center"),
    "Subtitle": Look(11, 0, 4, align="center"),
    "Publisher": Look(18, 200, align="center"),
    "Bureau": Look(14, 4, align="center"),
    "Contents Heading": Look(17, 0, 12, True, ACCENT),
    "Contents 1": Look(10.5, 4),
    "Contents 2": Look(10.5, indent=16),
    "Heading 1": Look(17, 22, 10, True, ACCENT, keep=True),
    "Heading 2": Look(12.5, 14, 6, True, keep=True),
    "Heading 3": Look(11, 10, 4, True, ACCENT, keep=True),
    "Body Text": Look(11, 0, 8, leading=1.65),
    "List Bullet": Look(11, 0, 4, leading=1.65),
    "Note": Look(8.5, 4, 4, colour=MUTED),
    "Reference": Look(9.5, 0, 5),
    "Caption": Look(9.5, 10, 4, True, keep=True),
    "Figure": Look(11, 12, align="center", keep=True, leading=0),
    "Picture": Look(11, 12, 12, align="center", leading=0),
    "Figure Caption": Look(9.5, 4, 12, True, align="center"),
    "Header": Look(8.5, colour=MUTED, align="right"),
    "Draft Header": Look(8.5, bold=True, colour=WARNING, align="right"),
    "Footer": Look(9, align="center"),
    "Table Text": Look(FONT_SIZE, 2, 2),
    "Table Number": Look(FONT_SIZE, 2, 2, align="right"),
    "Table Text Bold": Look(FONT_SIZE, 2, 2, True),
    "Table Number Bold": Look(FONT_SIZE, 2, 2, True, align="right"),
    "Table Text 1": Look(FONT_SIZE, 2, 2, indent=9),
    "Table Text 2": Look(FONT_SIZE, 2, 2, indent=18),
    "Table Text Bold 1": Look(FONT_SIZE, 2, 2, True, indent=9),
    "Table Gap": Look(4),
    "Letter Title": Look(20, 0, 8, align="center", chinese_font=_OFFICIAL_FONT),
    "Letter Sender": Look(12, indent=250, leading=1.25, chinese_font=_OFFICIAL_FONT),
    "Letter Field": Look(12, leading=1.25, chinese_font=_OFFICIAL_FONT),
    "Letter Part": Look(16, 8, 4, indent=48, hanging=48, chinese_font=_OFFICIAL_FONT),
    "Letter Item": Look(16, 0, 4, indent=48, hanging=32, chinese_font=_OFFICIAL_FONT),
    "Key Label": Look(9, 6, colour=MUTED, align="center"),
    "Key Figure": Look(18, bold=True, colour=ACCENT, align="center"),
    "Key Unit": Look(9, 0, 6, colour=MUTED, align="center"),
}
KEY_STYLES = ("Key Label", "Key Figure", "Key Unit")
PARAGRAPHS = {"body": "Body Text", "item": "List Bullet", "note": "Note", "reference": "Reference"}
PARAGRAPHS |= {name: name for name in LOOKS if name.startswith("Letter")}


def cell_styles(grid: Grid, row: GridRow) -> list[str]:
    """Only the first cell, which holds the label, is indented."""
    names = [f"Table {'Number' if numeric else 'Text'}{' Bold' if row.weight else ''}" for numeric in grid.numeric]
    indented = f"{names[0]} {row.depth}"
    return [indented if indented in LOOKS else names[0], *names[1:]]
