"""Getting a sheet ready to be read: its cells as a person reads them, and each of its tables apart."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from basics.quantities.numbers import NIL, is_unknown, narrow
from basics.quantities.text import Text, fold
from basics.sheets.cells import Sheet, SheetRow, Unreadable
from factors.county_names import CountyNames
from inventory.uploads.reading.headings import is_total
from inventory.uploads.reading.periods import period_in
from inventory.uploads.reading.stated_units import NOTE
from inventory.uploads.reading.table_cells import filled, is_figure, is_figure_or_error
from inventory.uploads.reading.unit_words import LABELS, unit_alone, unit_words

MOST_TABLES = 500
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')
_DOTTED_MONTH = re.compile(r"(\d{3,4})\.(\d{1,2})", re.ASCII)
_OF_DATES = re.compile("年月|月份|月別|日期|期間|時間|統計期|期別|年度|date|month|period|year")
_CONTINUED = re.compile(r"\(?(?:續\d*完?|continued|cont'?d?\.?)\)?|第?\d+頁|page\d+")
_JANUARY_OR_OCTOBER = Text(
    "{text} 可能是 1 月或 10 月。請寫成 {text_01} 或 {text}0。",
    "{text} could be January or October. Write {text_01} or {text}0, as text.",
)


def without_formulas(sheet: Sheet) -> Sheet:
    """Takes the text out of a quoting formula. A program writes ="09007" so that a spreadsheet shows 09007."""

    def shown(cell: str) -> str:
        match = _KEPT_AS_TEXT.fullmatch(cell)
        return match[1].strip() if match else cell

    if not any('="' in "".join(row.cells) for row in sheet.rows):
        return sheet
    rows = [SheetRow(row.number, list(map(shown, row.cells))) for row in sheet.rows]
    return replace(sheet, rows=[row for row in rows if any(row.cells)])


def is_empty(row: SheetRow) -> bool:
    """Whether a row says nothing.

    A database's export ends in rows of NULL, and a printed table may have a rule of dashes.
    """
    if all(not cell or is_unknown(cell) for cell in row.cells):
        return True
    return bool(row.cells[0]) and all(not cell or narrow(cell) in NIL for cell in row.cells)


def tables_of(sheets: Iterable[Sheet], names: CountyNames) -> list[Sheet]:
    """Each table as a sheet of its own, under the name of the sheet that holds it and with its rows' numbers."""
    tables = []
    for sheet in map(without_formulas, sheets):
        rows = [row for row in sheet.rows if not is_empty(row)]
        for block in _Stack(rows, {row.number for row in sheet.rows}, names).blocks() if rows else ():
            tables.append(replace(sheet, rows=_with_whole_months(block, names)))
    return tables


def _has_values(row: SheetRow) -> bool:
    return any(map(is_figure_or_error, row.cells))


def _are_years(row: SheetRow) -> bool:
    return all(map(period_in, filter(is_figure, row.cells)))


class _Stack:
    """Finds the tables that stand one under another."""

    def __init__(self, rows: list[SheetRow], written: set[int], names: CountyNames) -> None:
        """`written` are the numbers of all rows that are not blank, with those of NULL."""
        self.rows, self.written, self.names = rows, written, names
        first = next((index for index, row in enumerate(rows) if _has_values(row)), len(rows))
        self.heads = [row for row in rows[: first + 1] if len(set(filled(row))) > 1 and self._is_heading(row.cells)]
        self.corners = {fold(filled(row)[0]) for row in self.heads}
        self.headings = {fold(cell) for row in self.heads for cell in row.cells if cell and self._is_heading([cell])}

    def _is_heading(self, cells: list[str]) -> bool:
        """Whether the first of the cells could head a column, as a county, a date or a figure could not."""
        cell = next(filter(None, cells))
        if is_figure(cell) or period_in(cell) or is_total(cell) or LABELS.fullmatch(fold(cell)):
            return False
        return not (self.names.known(cell) or self.names.leading(cell) or NOTE.match(fold(cell)))

    def _after_gap(self, row: SheetRow) -> bool:
        return row.number - 1 not in self.written

    def _is_header(self, row: SheetRow, previous: SheetRow) -> bool:
        cells = filled(row)
        if len(set(cells)) < 2:
            return False
        if _has_values(row):  # only years across
            return fold(cells[0]) in self.corners and _are_years(row)
        if not self._is_heading(cells) or sum(bool(unit_alone(cell)) for cell in cells) * 2 >= len(cells):
            return False
        if sum(map(self.names.known, cells)) == 1 or any(map(is_unknown, cells)):
            return False
        if any(fold(cell) in self.headings for cell in cells):
            return True
        set_apart = self._after_gap(row) or len(filled(previous)) == 1
        return set_apart and not any(unit_words(cell) or period_in(cell) for cell in cells[1:] if "單位" in cell)

    def blocks(self) -> list[list[SheetRow]]:
        starts, last_figures = [0], None
        for index, row in enumerate(self.rows):
            if last_figures is not None and self._is_header(row, self.rows[index - 1]):
                between = self.rows[last_figures + 1 : index]
                if len(starts) < MOST_TABLES and not self._goes_on(row, between, self.rows[starts[-1] : index]):
                    starts.append(last_figures + 1 + self._footnotes(self.rows[last_figures : index + 1]))
                last_figures = None
            elif _has_values(row) and not (row.cells in [head.cells for head in self.heads] and _are_years(row)):
                last_figures = index
        blocks = [self.rows[start:end] for start, end in pairwise([*starts, len(self.rows)])]
        if len(blocks) > 1 and not any(map(_has_values, blocks[-1])):  # signatures, or notes in columns
            blocks[-2:] = [blocks[-2] + blocks[-1]]
        return blocks

    @staticmethod
    def _goes_on(header: SheetRow, between: list[SheetRow], block: list[SheetRow]) -> bool:
        """Whether the header is only repeated at the top of a page, with nothing new above it."""
        top = next((index for index, row in enumerate(block[:40]) if row.cells == header.cells), None)
        if top is None:
            return False
        title = {_CONTINUED.sub("", fold(cell)) for row in block[:top] for cell in row.cells} | {""}
        texts = [fold(cell) for row in between for cell in row.cells]
        return all(_CONTINUED.sub("", text) in title or NOTE.match(text) for text in texts)

    def _footnotes(self, rows: list[SheetRow]) -> int:
        """How many of the rows between a table's last figures and the next header belong to the upper table."""
        between = rows[1:-1]
        for count, row in enumerate(between):
            text = fold("".join(row.cells))
            only_unit = text.lstrip("(").startswith(("單位", "unit"))
            if only_unit and (self._after_gap(row) or (row is between[-1] and not self._after_gap(rows[-1]))):
                return count
            if not only_unit and not NOTE.match(text):
                return count
        return len(between)


def _with_whole_months(rows: list[SheetRow], names: CountyNames) -> list[SheetRow]:
    """Writes months such as 112.1 with two digits, in a column of dates or across a header."""
    changes: dict[tuple[int, int], str] = {}
    for index, row in enumerate(rows[:30]):
        figures = {(row.number, c): cell for c, cell in enumerate(row.cells) if is_figure(cell)}
        if figures:
            named = any(map(names.known, (cell for cell in row.cells if not cell.isdigit())))
            is_header = not any(len(set(filled(each))) > 2 for each in rows[:index]) and not named
            if is_header and len(figures) > 1 and all(_DOTTED_MONTH.fullmatch(narrow(c)) for c in figures.values()):
                changes |= _whole_months(figures)
            break
        for column, heading in enumerate(row.cells):
            if len(heading) < 12 and _OF_DATES.search(fold(heading)) and not re.search("量|數", heading):
                changes |= _whole_months({(each.number, column): each.at(column) for each in rows[index + 1 :]})
    numbers = {number for number, _ in changes}
    return [
        SheetRow(row.number, [changes.get((row.number, column), cell) for column, cell in enumerate(row.cells)])
        if row.number in numbers
        else row
        for row in rows
    ]


def _whole_months(cells: dict[tuple[int, int], str]) -> Iterator[tuple[tuple[int, int], str]]:
    """Restores the months whose last zero was lost.

    A spreadsheet holds 112.10 as 112.1. Only the other months can tell whether that is January or October.
    """
    dotted = {text: match for text in set(cells.values()) if (match := _DOTTED_MONTH.fullmatch(narrow(text)))}
    months = {match[2] for match in dotted.values()}
    padded, unpadded = any(month.startswith("0") for month in months - {"0"}), bool(months & set("23456789"))
    spelt: dict[str, str] = {}
    for text, match in dotted.items():
        year, month = match[1], match[2]
        if len(month) == 2 or month == "0":
            continue
        reaches_autumn = {each[2] for each in dotted.values() if each[1] == year} & {"9", "11", "12"}
        if month != "1" or "10" in months or (unpadded and not padded and not reaches_autumn):
            spelt[text] = f"{year}.0{month}"
        elif padded and not unpadded:
            spelt[text] = f"{year}.10"
        else:
            spelt[text] = Unreadable(text, _JANUARY_OR_OCTOBER.format(text=text, text_01=f"{year}.01"))
    return ((place, spelt[text]) for place, text in cells.items() if text in spelt)
