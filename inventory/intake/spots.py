"""Cells of a statistics table, and what their text can mean."""

import re
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from factors.marks import unmarked
from factors.numbers import NIL, narrow, parse_number
from factors.sheets.cells import Row, Sheet, cell_name, place_label, position
from factors.sheets.reading import Headed
from factors.text import Refusal, Text, fold
from factors.units import parse_unit
from inventory.intake.periods import period_in as period_in
from inventory.intake.periods import period_in_title as period_in_title
from inventory.intake.unit_words import Force, unit_words, without_units

_TOTAL = re.compile(
    r"(全國|全縣|全市|本縣|本市)?(總計|合計|小計|總和|總數|共計|計)\(?(grandtotal|total)?\)?|全國|全縣|全市|臺閩地區|grandtotal|total|sum"
)
_SUBTOTAL = re.compile(
    r"(臺灣省|福建省|臺灣地區|金馬地區|直轄市|[北中南東]部(地區|區域)|離島(地區)?|小計)([合小]?計)?[a-z-]*|sub-?total"
)
_COLUMN_NUMBER = re.compile(r"\(\d{1,2}\)")


class Spot(NamedTuple):
    sheet: Sheet
    row: Row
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


def spot(table: Headed, row: Row, column: str) -> Spot:
    return Spot(table.sheet, row, table.columns[column])


def is_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(fold(unmarked(label)[0]))) and not is_subtotal(label)


def is_subtotal(label: str) -> bool:
    return bool(_SUBTOTAL.fullmatch(fold(unmarked(label)[0])))


def title_of(sheet: Sheet, header: Row) -> str:
    return "\n".join(fold(cell) for row in sheet.rows[:40] if row.number < header.number for cell in row.cells if cell)


def split_unit(heading: str) -> tuple[str, str]:
    """A folded heading without its unit and its marks, and that unit."""
    return fold(unmarked(without_units(unmarked(heading)[0]))[0]), unit_in_title(heading)


def is_unit(text: str) -> bool:
    with suppress(Refusal):
        return bool(text and parse_unit(text))
    return False


def unit_in_title(title: str) -> str:
    """The first unit that a title or a heading states. `stated_units` weighs all that a sheet says."""
    words = (word for line in title.splitlines() for word in unit_words(line, heading=True))
    return next((word.text for word in words if word.force is Force.STATED), "")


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
