"""A cell of a statistics table: its place and its figure, and whether figures add up to their total."""

import re
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from basics.quantities.footnote_marks import unmarked
from basics.quantities.numbers import NIL, narrow, parse_number, plain
from basics.quantities.text import Refusal, Text
from basics.sheets.cells import Fault, Sheet, SheetRow, Unreadable, cell_name, place_label, position
from basics.sheets.reading import Headed

_COLUMN_NUMBER = re.compile(r"\(\d{1,2}\)")


class Spot(NamedTuple):
    sheet: Sheet
    row: SheetRow
    column: int

    @property
    def text(self) -> str:
        return self.row.at(self.column)

    @property
    def label(self) -> str:
        return self.sheet.label(self.row, self.column)

    @property
    def name(self) -> str:
        return cell_name(self.row.number, self.column)

    @property
    def place(self) -> Text:
        return place_label(self.sheet.name, self.name)

    def fault(self, cause: Text) -> Fault:
        return Fault(self.sheet.name, self.name, cause)

    def holding(self, number: Decimal) -> "Spot":
        """The same cell with another figure, to check a sum against."""
        cells = [f"{number:f}" if column == self.column else cell for column, cell in enumerate(self.row.cells)]
        return self._replace(row=self.row._replace(cells=cells))

    @property
    def figure(self) -> Decimal | None:
        """Its number, if it plainly has one. A percentage comes as a fraction."""
        return figure_in(self.text)


def figure_in(text: str) -> Decimal | None:
    text = narrow(unmarked(text)[0])
    if _COLUMN_NUMBER.fullmatch(text):
        return None
    with suppress(Refusal):
        return (
            Decimal(0) if text in NIL else parse_number(text[:-1]) / 100 if text.endswith("%") else parse_number(text)
        )
    return None


def is_figure(text: str) -> bool:
    return bool(text) and figure_in(text) is not None


def is_figure_or_error(text: str) -> bool:
    return isinstance(text, Unreadable) or is_figure(text)


def has_figure(row: SheetRow) -> bool:
    return any(map(is_figure, row.cells))


def filled(row: SheetRow) -> list[str]:
    return [cell for cell in row.cells if cell]


def spot(table: Headed, row: SheetRow, column: str) -> Spot:
    return Spot(table.sheet, row, table.columns[column])


def joined(names: list[str]) -> str:
    """Cells' names, with runs down a column or along a row as ranges: C5:C22,C30."""
    runs: list[list[str]] = []
    for name in names:
        if runs:
            (row, column), first, last = map(position, (name, runs[-1][0], runs[-1][-1]))
            down = last == (row - 1, column) and first[1] == column
            across = last == (row, column - 1) and first[0] == row
            if down or across:
                runs[-1].append(name)
                continue
        runs.append([name])
    return ",".join(run[0] if len(run) == 1 else f"{run[0]}:{run[-1]}" for run in runs)


def sum_of(cells: Iterable[Spot]) -> Decimal:
    return sum(filter(None, (each.figure for each in cells)), Decimal(0))


def disagreement(parts: Iterable[Spot], total: Spot) -> Text | None:
    """Says so unless the parts add up to the printed total, allowing for each one's rounding."""
    cells, printed = list(parts), total.figure
    if printed is None or not cells or narrow(total.text) in NIL:
        return None
    # Never finer than a hundredth, which is as much as a sum of floats can be trusted.
    last_digit = Decimal(1).scaleb(max(-2, min(0, int(printed.as_tuple().exponent))))
    if abs((added := sum_of(cells)) - printed) <= (len(cells) + 1) * last_digit / 2:
        return None
    warning = Text(
        "{place}：合計為 {printed}，但各項相加為 {added}。",
        "{place}: the total is {printed}, but its parts add up to {added}.",
    )
    return warning.format(place=total.place, printed=plain(float(printed)), added=plain(float(added)))
