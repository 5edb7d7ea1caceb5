"""A table fitted to the page: its cells as text, and its columns' widths in points."""

import re
from typing import NamedTuple

from factors.sheets.writing import text_width
from factors.text import printable
from reports.tables.table import Table

PAGE_WIDTH, FONT_SIZE, PADDING, INDENT = 482.0, 8.5, 4.0, 9.0
_LETTER = 0.56 * FONT_SIZE
_WIDEST_WORD, _WIDEST_WISH = 22, 90


class GridRow(NamedTuple):
    cells: list[str]
    depth: int
    weight: str


class Grid(NamedTuple):
    heads: list[str]
    widths: list[float]
    numeric: list[bool]
    rows: list[GridRow]


def _points(letters: float) -> float:
    return letters * _LETTER + 2 * PADDING


def _needs(head: str, cells: list[str], numeric: bool, least: int) -> tuple[float, float]:
    """The width that a column must have, and the width at which nothing in it wraps."""
    whole = max(text_width(line) for text in (head, *cells) for line in text.split("\n"))
    words = [word for text in (head, *([] if numeric else cells)) for word in re.findall(r"[!-~₂]+", text)]
    must = max(min(whole, least), min(_WIDEST_WORD, max(map(len, words), default=0)))
    if numeric:
        must = max(must, *map(text_width, cells), text_width(head.partition("\n")[2]))
    return _points(must), _points(max(must, min(whole, _WIDEST_WISH)))


def _shared(needs: list[tuple[float, float]]) -> list[float]:
    must, wish = (sum(each) for each in zip(*needs, strict=True))
    if wish <= PAGE_WIDTH or wish == must:
        return [most * PAGE_WIDTH / wish for _least, most in needs]
    return [least + (most - least) * (PAGE_WIDTH - must) / (wish - must) for least, most in needs]


def grids_of(table: Table) -> list[Grid]:
    heads = [printable(head) for head in (table.stub, *("\n".join(each.lines) for each in table.columns))]
    numeric = [False, *(each.numeric for each in table.columns)]
    rows = [[printable(text) for text in (row.label, *(cell.text for cell in row.cells))] for row in table.rows]
    needs = [
        _needs(head, [row[x] for row in rows], numeric[x], 22 if not x else 10 if numeric[x] else 14)
        for x, head in enumerate(heads)
    ]
    parts = [[0]]
    for x in range(1, len(heads)):
        if len(parts[-1]) > 1 and sum(needs[each][0] for each in (*parts[-1], x)) > PAGE_WIDTH:
            parts.append([0])
        parts[-1].append(x)
    return [
        Grid(
            [heads[x] for x in part],
            _shared([needs[x] for x in part]),
            [numeric[x] for x in part],
            [
                GridRow([cells[x] for x in part], row.depth, row.weight)
                for cells, row in zip(rows, table.rows, strict=True)
            ],
        )
        for part in parts
    ]
