"""Cells of a statistics table, and what their text can mean."""

import re
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from factors.numbers import NIL, narrow, parse_number
from factors.sheets.cells import Row, Sheet, cell_name, place_label, position
from factors.sheets.reading import Headed
from factors.text import Refusal, Text, fold
from factors.units import parse_unit
from factors.years import FIRST_HISTORY_YEAR, find_month, parse_year

_TOTAL = re.compile(
    r"(全國|全縣|全市)?(總計|合計|小計|總和|總數|計)(grandtotal|total)?|全國|全縣|全市|臺閩地區|grandtotal|total|sum"
)
_SUBTOTAL = re.compile(r"臺灣省|福建省|臺灣地區|金馬地區|直轄市|[北中南東]部(地區|區域)|離島(地區)?|小計|sub-?total")
_YEAR_IN_TITLE = re.compile(r"(?<![\d.])(\d{2,4})年度?(?:(\d{1,2})月)?")
_BRACKETED = re.compile(r"\(([^()]*)\)$")
_UNIT_IN_TITLE = re.compile(r"(?:單位|unit):([^(),;、]+)")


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
    text = narrow(text)
    with suppress(Refusal):
        return (
            Decimal(0) if text in NIL else parse_number(text[:-1]) / 100 if text.endswith("%") else parse_number(text)
        )
    return None


def spot(table: Headed, row: Row, column: str) -> Spot:
    return Spot(table.sheet, row, table.columns[column])


def is_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(fold(label))) and not is_subtotal(label)


def is_subtotal(label: str) -> bool:
    return bool(_SUBTOTAL.fullmatch(fold(label)))


def period_in(text: str) -> tuple[int, int | None] | None:
    """The year, and perhaps the month, that a whole cell spells."""
    spelling = re.sub(r"(?<=[年月])(底|末)$", "", fold(text))
    with suppress(Refusal):
        return parse_year(spelling, FIRST_HISTORY_YEAR), None
    if (month := find_month(spelling, 1)) and FIRST_HISTORY_YEAR <= month[0] <= 2100:
        return month
    return None


def title_of(sheet: Sheet, header: Row) -> str:
    return "\n".join(fold(cell) for row in sheet.rows[:40] if row.number < header.number for cell in row.cells if cell)


def period_in_title(title: str) -> tuple[int, int | None] | None:
    """Only if the title names one period and no other."""
    periods = {period_in(match[0]) for match in _YEAR_IN_TITLE.finditer(title)}
    return periods.pop() if len(periods) == 1 else None


def split_unit(heading: str) -> tuple[str, str]:
    """A folded heading without the unit in its last brackets, and that unit."""
    if (match := _BRACKETED.search(heading)) and is_unit(unit := match[1].removeprefix("單位:")):
        return heading[: match.start()], unit
    return heading, ""


def is_unit(text: str) -> bool:
    with suppress(Refusal):
        return bool(text and parse_unit(text))
    return False


def unit_in_title(title: str) -> str:
    return next((unit for line in title.splitlines() for unit in _UNIT_IN_TITLE.findall(line)), "")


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
