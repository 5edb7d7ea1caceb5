"""Checking a text with marks before it is stored."""

from basics.quantities.text import Refusal, Text, tidy
from factors.models import County
from inventory.compilation.narrative.marks import MOST_COLUMNS, Part, PastedTable, PlacedPicture, indent_of, parts_of
from inventory.compilation.narrative.passages import LIMIT
from inventory.compilation.narrative.pictures import pictures_in

MOST_PICTURES, MOST_CELL_LETTERS = 20, 500
MOST_CELLS = LIMIT
"""Of all a text's tables. Only short rows, which are filled out with blanks, make more cells than characters."""
_WIDEST_INDENT = 8

_NO_PICTURE = Text(
    "找不到圖片 {number}。請先上傳圖片，或改用圖片清單中的編號。",
    "There is no picture {number}. Upload it first, or use a number from the list of pictures.",
)
_MANY_PICTURES = Text("每一節最多放 {most} 張圖片。", "A section takes {most} pictures at most.")
_WIDE_TABLE = Text(
    "表格最多 {most} 欄。請拆成數個表格。", "A table takes {most} columns at most. Divide it into several."
)
_MANY_CELLS = Text(
    "每一節的表格合計最多 {most} 格（含空白格）。請刪除不需要的欄或列。",
    "A section's tables take {most} cells at most, blank ones included. Remove some columns or rows.",
)
_LONG_CELL = Text(
    "表格的每一格最多 {most} 個字。較長的說明請寫成段落。",
    "A table's cell takes {most} characters at most. Write longer text as a paragraph.",
)


def tidy_indented(text: str, limit: int) -> str:
    """Tidies the text, and keeps the indent of its first paragraph."""
    first = next((line for line in text.splitlines() if line.strip()), "")
    indent = indent_of(first)[:_WIDEST_INDENT]
    tidied = tidy(text, limit - len(indent), lines=True)
    return tidied and indent + tidied


def tidy_marked(text: str) -> str:
    """Tidies the text. A table at its start gets a line before it, which keeps a blank first cell from being trimmed."""
    if text.lstrip(" \r\n").startswith("\t") and isinstance(next(iter(parts_of(text[:LIMIT])), None), PastedTable):
        text = f"{Text('[表]', '[table]')}\n" + text.lstrip(" \r\n")
    return tidy_indented(text, LIMIT)


def check_tables(parts: list[Part]) -> None:
    """Refuses tables that are too large to show."""
    tables = [part for part in parts if isinstance(part, PastedTable)]
    if any(len(table.heads) > MOST_COLUMNS for table in tables):
        raise Refusal(_WIDE_TABLE, most=MOST_COLUMNS)
    cells = [cell for table in tables for row in (table.heads, *(row.cells for row in table.rows)) for cell in row]
    if len(cells) > MOST_CELLS:
        raise Refusal(_MANY_CELLS, most=f"{MOST_CELLS:,}")
    if any(len(cell) > MOST_CELL_LETTERS for cell in cells):
        raise Refusal(_LONG_CELL, most=MOST_CELL_LETTERS)


def clean_text(county: County | str, text: str) -> str:
    """The text as it is to be stored. Refuses one that the documents could not show."""
    text = tidy_marked(text)
    parts = parts_of(text)
    placed = [part.number for part in parts if isinstance(part, PlacedPicture)]
    if len(placed) > MOST_PICTURES:
        raise Refusal(_MANY_PICTURES, most=MOST_PICTURES)
    if unknown := set(placed) - set(pictures_in(county, [text]).values_list("number", flat=True)):
        raise Refusal(_NO_PICTURE, number=min(unknown))
    check_tables(parts)
    return text
