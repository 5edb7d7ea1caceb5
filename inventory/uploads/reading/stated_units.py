"""The unit that a table states for a figure, wherever it states it. Layouts and mappings both ask here."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from basics.quantities.numbers import is_unknown
from basics.quantities.text import Refusal, fold
from basics.quantities.units import parse_unit
from basics.sheets.cells import Sheet, SheetRow
from inventory.core.methods.terms import Term
from inventory.uploads.reading.table_cells import has_figure, is_figure
from inventory.uploads.reading.unit_words import LABELS, Force, UnitWord, unit_alone, unit_words

Words = tuple[UnitWord, ...]
Size = tuple[str, Decimal]
"""A unit's kind and scale. 頭 and 隻 have the same size, as have 千公噸 and 1000 t."""
Measure = Callable[[str], Size | None]
"""Gives the size of a unit that the figure could be in, and None for any other."""

_MOST_AROUND = 30
NOTE = re.compile(r"\(?(?:[附備]?[註注]|說明|資料來源|來源|notes?|sources?|※|\*)|\d{1,2}[.、](?!\d)")
"""How a folded footnote begins."""


class Stated(NamedTuple):
    unit: str = ""
    """Blank if the table states none, or if there is a doubt."""
    doubt: tuple[str, ...] = ()
    """The words on the sheet that leave the unit unclear."""


def measure_for(usual: str, term: Term | None = None) -> Measure:
    """The units that fit the term, or without one, those of the usual unit's kind."""

    def measure(spelling: str) -> Size | None:
        with suppress(Refusal):
            unit = term.read_unit(spelling) if term else parse_unit(spelling)
            kinds = [term.unit, term.other_unit or term.unit] if term else [usual]
            if any(unit.kind == parse_unit(each).kind for each in kinds):
                return unit.kind, unit.scale
        return None

    return measure


class StatedUnits:
    """All the unit words of one table, by whether they speak for a row, a column or the whole."""

    def __init__(self, sheet: Sheet, head: Sequence[SheetRow], tables: Sequence[Sheet] = ()) -> None:
        """`tables` are all of its file's."""
        self.sheet, self.head, self.tables = sheet, head, tables
        self.body = [row for row in sheet.rows if head and row.number > head[-1].number]
        self.of_table: list[UnitWord] = list(unit_words(sheet.name, heading=True))
        self.of_table += words_in_notes(sheet.notes)
        self.of_column: dict[int, list[UnitWord]] = {}
        self.of_row: dict[int, dict[int, Words]] = {}
        self._unit_columns: dict[int, Words] = {}
        self._in_labels: dict[int, list[UnitWord]] = {}
        """The units in the labels of the last row of figures, by column."""
        self._known: dict[object, Stated] = {}
        self._read_head()
        worded = {text for text in {cell for row in sheet.rows for cell in row.cells} if unit_words(text, heading=True)}
        above: dict[int, Words] = {}
        for row in sheet.rows if worded else ():
            if not head or row.number < head[0].number:
                self._read_text_row(row, worded, title=True)
            elif row.number <= head[-1].number:
                continue
            elif has_figure(row):
                above = self._read_figure_row(row, worded, above)
            else:
                self._read_text_row(row, worded, title=False)

    def heading(self, column: int) -> str:
        return " ".join(filter(None, (self.sheet.label(row, column) for row in self.head)))

    @cached_property
    def _figure_rows(self) -> tuple[int, int]:
        """The numbers of the first and the last row of figures."""
        first, last = (
            next((row.number for row in rows if has_figure(row)), 0) for rows in (self.body, self.body[::-1])
        )
        return first, last

    @cached_property
    def _figure_columns(self) -> set[int]:
        cells = (each for row in filter(has_figure, self.body[:200]) for each in enumerate(row.cells))
        return {column for column, cell in cells if is_figure(cell) or is_unknown(cell)}

    def _read_head(self) -> None:
        width = max((len(row.cells) for row in (*self.head, *self.body[:200])), default=0)
        for row in self.head:
            if self._is_shifted(row):
                self.of_table += [word for cell in row.cells for word in unit_words(cell, heading=True)]
                continue
            last: Words = ()
            for column in range(width):
                label = self.sheet.label(row, column)
                # A text file keeps no merging, so there a blank upper heading continues the one on its left.
                continues = (
                    not label and not self.sheet.merged and row is not self.head[-1] and self.head[-1].at(column)
                )
                last = last if continues else unit_words(label, heading=True)
                if column in self._figure_columns:
                    self.of_column.setdefault(column, []).extend(last)
                else:
                    self.of_table += last

    def _is_shifted(self, row: SheetRow) -> bool:
        """Whether a row of units is out of line with its figures.

        A unit above a column of names shows that the row's units do not stand above their own figures.
        """
        return any(unit_alone(cell) and column not in self._figure_columns for column, cell in enumerate(row.cells))

    def _read_text_row(self, row: SheetRow, worded: set[str], *, title: bool) -> None:
        """Finds the units in a title, a footnote, a row of units or a second header."""
        cells = {column: cell for column, cell in enumerate(row.cells) if cell in worded}
        if not cells:
            return
        is_note = any(NOTE.match(fold(cell)) for cell in row.cells if cell)
        alone = [cell for cell in cells.values() if unit_alone(cell)]
        under_head = row in self.body[:1] and not is_note and "單位" not in fold("".join(cells.values()))
        midway = self._figure_rows[0] < row.number < self._figure_rows[1]
        by_column = (len(alone) > 1 or under_head) and not self._is_shifted(row)
        for column, cell in cells.items():
            words = unit_words(cell, heading=(title or under_head) and not is_note)
            if midway:  # it may be meant only for the rows under it
                self.of_table += _doubted(words)
            elif by_column and column in self._figure_columns:
                for each in range(len(self.head[-1].cells)):
                    if each == column or (not row.at(each) and self.sheet.label(row, each) == cell):
                        self.of_column.setdefault(each, []).extend(words)
            else:
                self.of_table += words

    def _read_figure_row(self, row: SheetRow, worded: set[str], above: dict[int, Words]) -> dict[int, Words]:
        """Finds the units in a row of figures.

        Returns its cells that are a unit. Where the next row leaves them blank, they hold for it too.
        """
        units = {column: words for column, words in above.items() if not row.at(column)}
        # An upper heading that is left blank, or merged, is still the row's.
        first = next(column for column, cell in enumerate(row.cells) if cell)
        self._in_labels = {column: words for column, words in self._in_labels.items() if column < first}
        for column, cell in enumerate(row.cells):
            if cell not in worded or is_figure(cell):
                continue
            heading = fold(self.sheet.label(self.head[-1], column))
            words = unit_words(cell, heading=not NOTE.match(heading))
            if LABELS.fullmatch(heading) or (unit_alone(cell) and "單位" not in cell):
                units[column] = self._unit_columns[column] = words
            elif "單位" in cell or NOTE.match(heading) or not heading:
                self.of_table += words
            else:
                # Latin letters in a name, as in KT Chemicals, are no unit.
                words = tuple(word for word in words if not word.text.isascii() or "(" in fold(cell))
                self._in_labels[column] = [word for word in words if word.force is not Force.MENTIONED]
                self.of_table += [word for word in words if word.force is Force.MENTIONED]
        labels = [word for words in self._in_labels.values() for word in words]
        if units or labels:
            self.of_row[row.number] = units | {-1: tuple(labels)}
        return units

    def _beside(self, row: SheetRow, column: int) -> Words:
        """The row's unit for the figure in that column."""
        cells = dict(self.of_row.get(row.number, {}))
        labels = cells.pop(-1, ())
        if not cells:
            return labels
        leading = is_figure(row.at(max(cells) + 1))
        if len(cells) > 1:
            own = [each for each in sorted(cells, reverse=leading) if (each < column) == leading]
            return labels + (cells[own[0]] if own else _doubted(*cells.values()))
        ((only, words),) = cells.items()
        between_figures = leading and only > 0 and is_figure(row.at(only - 1))
        return labels + (_doubted(words) if between_figures and column != only - 1 else words)

    @cached_property
    def _elsewhere(self) -> Words:
        """What is stated for other figures. It may be meant for a figure that has no unit of its own."""
        others = (each for each in self.tables if each is not self.sheet)
        # The tables that share its sheet, and the file's sheets of notes.
        around = (each for each in others if each.name == self.sheet.name or not any(map(has_figure, each.rows[:50])))
        texts = {cell for sheet in islice(around, _MOST_AROUND) for row in sheet.rows[:500] for cell in row.cells}
        words = [unit_words(text, heading=True) for text in sorted(texts)]
        return _doubted(*self.of_column.values(), *self._unit_columns.values(), *words)

    def of(self, row: SheetRow, column: int, usual: str, term: Term | None = None) -> Stated:
        """The unit of the figure in a cell.

        `usual` is the unit in which the figure is taken if none is stated. It may be blank.
        """
        key = (self._beside(row, column), column, usual, id(term))
        if key not in self._known:
            own = (*key[0], *self.of_column.get(column, ()))
            self._known[key] = self._settle(own, usual, measure_for(usual, term))
        return self._known[key]

    def _settle(self, own: Words, usual: str, measure: Measure) -> Stated:
        near, wide = _fitting(own, measure), _fitting(self.of_table, measure)
        everything = (*own, *self.of_table)
        if not near and (unfit := [word.text for word in own if word.force is Force.STATED]):
            return Stated(unfit[0])  # which is then refused as not fitting
        sizes = near or wide
        doubts = [word.text for word in everything if word.force is Force.SCALE]
        if len(sizes) > 1 or (near and wide and not near.keys() <= wide.keys()):
            doubts += (wide | near).values()
        if not near:
            doubts += [word.text for word in own if word.force is Force.UNKNOWN]
        if not sizes:
            doubts += [word.text for word in self.of_table if word.force in (Force.STATED, Force.UNKNOWN)]
            everything += self._elsewhere
        taken = next(iter(sizes), None) or measure(usual)
        mentioned = [word.text for word in everything if word.force is Force.MENTIONED]
        doubts += [text for text in mentioned if measure(text) not in (None, taken)]
        if doubts:
            return Stated(doubt=tuple(dict.fromkeys([*sizes.values(), *doubts])))
        return Stated(next(iter(sizes.values()), ""))


def _fitting(words: Iterable[UnitWord], measure: Measure) -> dict[Size, str]:
    """The first spelling of each size that is stated."""
    found: dict[Size, str] = {}
    for word in words:
        if word.force is Force.STATED and (size := measure(word.text)):
            found.setdefault(size, word.text)
    return found


def words_in_notes(notes: Iterable[str]) -> list[UnitWord]:
    """The unit words in text outside the cells.

    Text outside the cells does not show which figures it means, so its units are asked about and never taken.
    """
    lines = dict.fromkeys(line for note in notes for line in note.splitlines())
    words = dict.fromkeys(word for line in lines for word in unit_words(line, heading=True))
    return [word._replace(force=Force.MENTIONED) if word.force is Force.STATED else word for word in words]


def _doubted(*lists: Iterable[UnitWord]) -> Words:
    return tuple(UnitWord(word.text, Force.MENTIONED) for words in lists for word in words)
