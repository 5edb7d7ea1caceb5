"""A cell of a statistics table: its place and its figure."""

import re
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from basics.quantities.footnote_marks import unmarked
from basics.quantities.numbers import NIL, narrow, parse_number
from basics.quantities.text import Refusal, Text
from basics.sheets.cells import Sheet, SheetRow, cell_name, place_label, position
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


def spot(table: Headed, row: SheetRow, column: str) -> Spot:
    return Spot(table.sheet, row, table.columns[column])


def joined(names: list[str]) -> str:
    """Cells' names, with runs down a column or along a row as ranges: C5:C22,C30."""
    runs: list[list[str]] = []
    for name in names:
        if runs:
            (row, column), (last_row, last_column), first = (
                position(name),
                position(runs[-1][-1]),
                position(runs[-1][0]),
            )
            down = (row, column) == (last_row + 1, last_column) and first[1] == column
            across = (row, column) == (last_row, last_column + 1) and first[0] == row
            if down or across:
                runs[-1].append(name)
                continue
        runs.append([name])
    return ",".join(run[0] if len(run) == 1 else f"{run[0]}:{run[-1]}" for run in runs)
