"""What the headings and row labels of a statistics table say: totals, titles and units."""

import re

from basics.quantities.footnote_marks import unmarked
from basics.quantities.text import fold
from basics.sheets.cells import Sheet, SheetRow
from inventory.uploads.reading.unit_words import Force, unit_words, without_units

_TOTAL = re.compile(
    r"(全國|全縣|全市|本縣|本市)?(總計|合計|小計|總和|總數|共計|計)\(?(grandtotal|total)?\)?|全國|全縣|全市|臺閩地區|grandtotal|total|sum"
)
_SUBTOTAL = re.compile(
    r"(臺灣省|福建省|臺灣地區|金馬地區|直轄市|[北中南東]部(地區|區域)|離島(地區)?|小計)([合小]?計)?[a-z-]*|sub-?total"
)


def is_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(fold(unmarked(label)[0]))) and not is_subtotal(label)


def is_subtotal(label: str) -> bool:
    return bool(_SUBTOTAL.fullmatch(fold(unmarked(label)[0])))


def title_of(sheet: Sheet, header: SheetRow) -> str:
    return "\n".join(fold(cell) for row in sheet.rows[:40] if row.number < header.number for cell in row.cells if cell)


def split_unit(heading: str) -> tuple[str, str]:
    """A folded heading without its unit and its marks, and that unit."""
    return fold(unmarked(without_units(unmarked(heading)[0]))[0]), unit_in_title(heading)


def unit_in_title(title: str) -> str:
    """The first unit that a title or a heading states. `stated_units` weighs all that a sheet says."""
    words = (word for line in title.splitlines() for word in unit_words(line, heading=True))
    return next((word.text for word in words if word.force is Force.STATED), "")
