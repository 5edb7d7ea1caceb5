"""A table fitted to the page: its cells as text, and its columns' widths in points."""

import math
import re
from itertools import pairwise
from typing import NamedTuple

from basics.quantities.numbers import fixed, is_unknown, narrow
from basics.quantities.text import printable
from basics.sheets.writing import text_width
from inventory.compilation.narrative.marks import PastedTable
from reports.tables.table import Cell, Column, Style, Table

PAGE_WIDTH, FONT_SIZE, PADDING, INDENT = 482.0, 8.5, 4.0, 9.0
_LETTER = 0.56 * FONT_SIZE
_WIDEST_WORD, _WIDEST_WISH = 22, 90
_LINE_HEIGHT, _ROW_PADDING, _TALLEST_WHOLE_ROW, _TALLEST_WHOLE_TABLE = 12.0, 4.0, 150.0, 330.0
_FIGURE = re.compile(r"[-+–(]?[\d,.]{0,30}\d ?%?\)?|[-–—─]|N[AOE]|IE")

HEADING = "heading"
"""The weight of a row whose label spans all columns."""


class GridRow(NamedTuple):
    cells: list[str]
    depth: int
    weight: str


class Grid(NamedTuple):
    heads: list[str]
    widths: list[float]
    numeric: list[bool]
    rows: list[GridRow]

    def height_of(self, cells: list[str]) -> float:
        """A row's height in points, roughly."""

        def lines(text: str, width: float) -> int:
            letters = max(2, (width - 2 * PADDING) // _LETTER)
            return sum(math.ceil(text_width(line) / letters) or 1 for line in text.split("\n"))

        return _ROW_PADDING + _LINE_HEIGHT * max(map(lines, cells, self.widths))

    def is_tall(self, cells: list[str]) -> bool:
        """Whether a row may be divided between pages."""
        return self.height_of(cells) > _TALLEST_WHOLE_ROW

    @property
    def is_short(self) -> bool:
        """Whether it stays on one page."""
        heights = [self.height_of(cells) for cells in (self.heads, *(row.cells for row in self.rows))]
        return sum(heights) <= _TALLEST_WHOLE_TABLE and max(heights) <= _TALLEST_WHOLE_ROW

    @property
    def page_starts(self) -> list[int]:
        """The rows at which a page may start: none that leaves the first or last rows, or a heading, alone."""
        if self.is_short:
            return []
        tall = [self.is_tall(row.cells) for row in self.rows]
        return [
            y
            for y in range(1, len(self.rows))
            if tall[y - 1] or tall[y] or (3 <= y < len(self.rows) - 1 and self.rows[y - 1].weight != HEADING)
        ]


def _points(letters: float) -> float:
    return letters * _LETTER + 2 * PADDING


def _needs(head: str, cells: list[str], numeric: bool, least: int) -> tuple[float, float]:
    """The width that a column must have, and the width at which nothing in it wraps."""
    whole = max(text_width(line) for text in (head, *cells) for line in text.split("\n"))
    words = [word for text in (head, *([] if numeric else cells)) for word in re.findall(r"[!-~₂]+", text)]
    must = max(min(whole, least), min(_WIDEST_WORD, max(map(len, words), default=0)))
    if numeric:
        lines = [*head.split("\n")[1:], *(line for cell in cells for line in cell.split("\n"))]
        must = max([must, *(min(text_width(line), _WIDEST_WORD) for line in lines)])
    return _points(must), _points(max(must, min(whole, _WIDEST_WISH)))


def _shared(needs: list[tuple[float, float]]) -> list[float]:
    must, wish = (sum(each) for each in zip(*needs, strict=True))
    if must >= PAGE_WIDTH:
        return [least * PAGE_WIDTH / must for least, _most in needs]
    if wish <= PAGE_WIDTH:
        return [most * PAGE_WIDTH / wish for _least, most in needs]
    return [least + (most - least) * (PAGE_WIDTH - must) / (wish - must) for least, most in needs]


def _texts(cells: list[Cell]) -> list[str]:
    """One column's cells, with one number of decimals. Lines that stand among totals take those of the totals."""
    plain = [cell.style for cell in cells if isinstance(cell.value, int | float) and not cell.style.value[1]]
    styles = set(plain) - ({Style.LINE} if Style.TOTAL in plain else set())
    places = max((style.value[0] for style in styles), default=0)
    return [
        fixed(cell.value, places) if isinstance(cell.value, int | float) and cell.style in plain else cell.text
        for cell in cells
    ]


def _divided(musts: list[float]) -> list[list[int]]:
    """The columns of each part, in as few and as equal parts as fit. Each repeats the labels, and has two more."""
    others = len(musts) - 1
    parts = [list(range(len(musts)))]
    for count in range(2, others // 2 + 1):
        if all(sum(musts[x] for x in part) <= PAGE_WIDTH for part in parts):
            break
        cuts = (1 + -(-others * n // count) for n in range(count + 1))
        parts = [[0, *range(start, end)] for start, end in pairwise(cuts)]
    return parts


def grids_of(table: Table) -> list[Grid]:
    heads = [printable(head) for head in (table.stub, *("\n".join(each.lines) for each in table.columns))]
    numeric = [False, *(each.numeric for each in table.columns)]
    figures = (_texts([row.cells[x] for row in table.rows]) for x in range(len(table.columns)))
    columns = [list(map(printable, texts)) for texts in ([row.label for row in table.rows], *figures)]
    sized = [[text for text, row in zip(texts, table.rows, strict=True) if row.weight != HEADING] for texts in columns]

    def needs_with(label: int, figure: int, words: int) -> list[tuple[float, float]]:
        least = [label, *(figure if each else words for each in numeric[1:])]
        return list(map(_needs, heads, sized, numeric, least))

    # Labels give way first, so that a short word such as a unit does not wrap in every row.
    needs, narrower, narrowest = needs_with(22, 10, 14), needs_with(12, 6, 12), needs_with(12, 6, 8)
    parts = _divided([must for must, _wish in narrowest])

    def grid(part: list[int]) -> Grid:
        roomy = sum(needs[x][0] for x in part) <= PAGE_WIDTH
        least = narrower if sum(narrower[x][0] for x in part) <= PAGE_WIDTH else narrowest
        widths = _shared([needs[x] if roomy else (least[x][0], needs[x][0]) for x in part])
        rows = [GridRow([columns[x][y] for x in part], row.depth, row.weight) for y, row in enumerate(table.rows)]
        return Grid([heads[x] for x in part], widths, [numeric[x] for x in part], rows)

    return list(map(grid, parts))


def table_from(pasted: PastedTable) -> Table:
    """An officer's table. Its cells stay as she typed them, and a column of figures is set to the right."""

    def is_numeric(x: int) -> bool:
        texts = [narrow(row.cells[x]) for row in pasted.rows if row.cells[x]]
        return all(_FIGURE.fullmatch(text) or is_unknown(text) for text in texts)

    columns = [Column(head, is_numeric(x)) for x, head in enumerate(pasted.heads) if x]
    table = Table(pasted.title, pasted.heads[0], columns)
    for row in pasted.rows:
        table.add(row.cells[0], *map(Cell, row.cells[1:]), weight="total" if row.bold else "")
    return table
