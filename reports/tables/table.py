"""One description of a table, which the page and every file are written from."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum

from basics.quantities import numbers
from basics.quantities.text import Text
from inventory.core.engine.figures import Figures, ratio
from inventory.core.engine.lines import Line
from inventory.core.engine.selection import Selection

_UNIT = re.compile(r" ?([(（][^(（]*CO₂e?[)）])$")
TABLE_KINDS = ("xlsx", "ods", "csv")

SOURCE, GROUP, YEAR = Text("排放源", "Source"), Text("類別", "Group"), Text("年度", "Year")
EMISSIONS, SHARE, SUM = Text("排放量", "Emissions"), Text("占比", "Share"), Text("合計", "Total")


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


@dataclass(slots=True, init=False)
class Column:
    head: str
    numeric: bool
    key: str
    """What an address calls it, if the table can be sorted by it."""

    def __init__(self, head: object, numeric: bool = True, key: str = "") -> None:
        self.head, self.numeric, self.key = str(head), numeric, key

    @property
    def lines(self) -> list[str]:
        """The head, with its unit on a line of its own."""
        return _UNIT.sub(r"\n\1", self.head).split("\n")


def text_columns(*heads: object) -> list[Column]:
    return [Column(head, numeric=False) for head in heads]


@dataclass(frozen=True, slots=True)
class Row:
    label: str
    cells: list[Cell]
    depth: int = 0
    weight: str = ""
    """Blank, "subtotal" or "total"."""
    url: str = ""
    """Where its label leads."""


@dataclass(slots=True, init=False)
class Table:
    """Its wording may be given as `Text`, and is kept in the language that is active then."""

    title: str
    stub: str
    """The head of the column of labels."""
    columns: list[Column]
    rows: list[Row]
    notes: list[str]
    slug: str

    def __init__(
        self,
        title: object,
        stub: object,
        columns: Iterable[Column],
        rows: Iterable[Row] = (),
        notes: Iterable[str] = (),
        slug: str = "",
    ) -> None:
        self.title, self.stub, self.slug = str(title), str(stub), slug
        self.columns, self.rows, self.notes = list(columns), list(rows), list(notes)

    def add(self, label: object, *cells: Cell, depth: int = 0, weight: str = "", url: str = "") -> None:
        padding = [_BLANK] * (len(self.columns) - len(cells))
        self.rows.append(Row(str(label), [*cells, *padding], depth, weight, url))

    def note(self, *notes: object) -> None:
        """Adds the notes that say something, so that one may be given as `condition and note`."""
        self.notes += (str(note) for note in notes if note)

    def drop_empty_columns(self, *, after: int = 0) -> None:
        """The first `after` columns stay, even if they are empty."""
        filled = {x for row in self.rows for x, cell in enumerate(row.cells) if cell.value not in (None, "")}
        kept = sorted({*range(after), *filled})
        self.columns = [self.columns[x] for x in kept]
        self.rows = [replace(row, cells=[row.cells[x] for x in kept]) for row in self.rows]


def restyled(table: Table, style: Style) -> Table:
    """The same table with its totals rounded otherwise, where their decimals would only be in the way."""

    def cell(each: Cell) -> Cell:
        return replace(each, style=style) if each.style is Style.TOTAL else each

    return replace(table, rows=[replace(row, cells=list(map(cell, row.cells))) for row in table.rows])


def explained(value: float | None, selection: Selection | None, year: int | None = None) -> Cell:
    """A sum that leads to its explanation, if it has a figure."""
    return Cell(value, selection=None if value is None else selection, year=year)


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
