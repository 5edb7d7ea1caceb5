"""One description of a table, which the page and every file are written from."""

import re
from dataclasses import dataclass, field, replace
from enum import Enum

from basics.quantities import numbers
from inventory.core.engine.figures import Figures, ratio
from inventory.core.engine.lines import Line
from inventory.core.engine.selection import Selection

_UNIT = re.compile(r" ?([(（][^(（]*CO₂e?[)）])$")
TABLE_KINDS = ("xlsx", "ods", "csv")


class Style(Enum):
    """How a number is rounded for display: its decimals, and whether it is a percentage."""

    LINE = (numbers.LINE_PLACES, "")
    TOTAL = (numbers.TOTAL_PLACES, "")
    GRADE = (2, "")
    WHOLE = (0, "")
    SHARE = (2, "%")
    CHANGE = (2, "+%")

    def format(self, number: float) -> str:
        places, sign = self._value_
        return numbers.percent(number, places, signed="+" in sign) if sign else numbers.fixed(number, places)


@dataclass(frozen=True, slots=True)
class Cell:
    value: float | str | None = ""
    """None where no figure is known."""
    style: Style = Style.TOTAL
    selection: Selection | None = None
    """What explains it."""
    year: int | None = None
    """Set where it is of another year's inventory."""
    method: str = ""
    """Set where it is a line's result under one of its methods."""
    url: str = ""
    """Where it leads, if not to this county's explanation."""

    @property
    def text(self) -> str:
        if self.value is None:
            return "—"
        return self.value if isinstance(self.value, str) else self.style.format(self.value)

    @property
    def on_a_page(self) -> str:
        """In whole tonnes. The decimals are for explanations, the report and downloads."""
        if self.style in (Style.LINE, Style.TOTAL) and isinstance(self.value, int | float):
            return numbers.whole_tonnes(self.value)
        return self.text


_BLANK = Cell()


@dataclass(frozen=True, slots=True)
class Column:
    head: str
    numeric: bool = True
    key: str = ""
    """What an address calls it, if the table can be sorted by it."""

    @property
    def lines(self) -> list[str]:
        """The head, with its unit on a line of its own."""
        return _UNIT.sub(r"\n\1", self.head).split("\n")


@dataclass(frozen=True, slots=True)
class Row:
    label: str
    cells: list[Cell]
    depth: int = 0
    weight: str = ""
    """Blank, "subtotal" or "total"."""
    url: str = ""
    """Where its label leads."""


@dataclass(slots=True)
class Table:
    title: str
    stub: str
    """The head of the column of labels."""
    columns: list[Column]
    rows: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    slug: str = ""

    def add(self, label: object, *cells: Cell, depth: int = 0, weight: str = "", url: str = "") -> None:
        padding = [_BLANK] * (len(self.columns) - len(cells))
        self.rows.append(Row(str(label), [*cells, *padding], depth, weight, url))


def restyled(table: Table, style: Style) -> Table:
    """The same table with its totals rounded otherwise, where their decimals would only be in the way."""

    def cell(each: Cell) -> Cell:
        return replace(each, style=style) if each.style is Style.TOTAL else each

    return replace(table, rows=[replace(row, cells=list(map(cell, row.cells))) for row in table.rows])


def tonnes(figures: Figures, selection: Selection, style: Style = Style.TOTAL) -> Cell:
    value = figures.sum(selection)
    return Cell(value, style, None if value is None else selection)


def share(part: Cell, whole: float | None) -> Cell:
    return Cell(ratio(part.value, whole) if isinstance(part.value, float) else None, Style.SHARE)


def line_cell(line: Line, value: float | None, selection: Selection) -> Cell:
    """One line's result as a cell.

    A line without a figure shows its notation key, and still leads to its explanation.
    """
    return Cell(line.notation or value, Style.LINE, selection)
