"""How a table is laid out, and each of its figures with the labels that belong to it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from factors.counties import CountyNames
from factors.sheets.cells import Row, Sheet, Unreadable
from factors.text import fold
from factors.years import find_month
from inventory.intake.spots import Spot, figure_in, is_subtotal, is_total, is_unit, period_in, title_of

HEADER, SHEET, TITLE, ASKED = "header", "sheet", "title", "asked"
"""Where a county or a period stands, if not in a column."""
MOST_COLUMNS = 500


@dataclass(frozen=True, slots=True)
class Shape:
    """Columns are named by `Table.name`, so that next year's file may order them differently."""

    header_rows: int = 1
    county: str = ASKED
    period: str = ASKED
    month: str = ""
    category: str = ""
    """A column that says what each row's figures are."""
    add_up: bool = False
    left_out: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Target:
    source: str
    item: str
    field: str
    unit: str


@dataclass(frozen=True, slots=True)
class Mapping:
    shape: Shape
    signature: str
    targets: dict[str, Target | None] = field(default_factory=dict)
    """By folded series. None says to pass it over."""
    tier: int = 2
    reference: str = ""
    name: str = ""


class Figure(NamedTuple):
    at: Spot
    series: str
    county: Spot | None
    periods: list[str]
    """The texts that give its year and its month."""
    part: str
    total: bool


def month_alone(text: str) -> int | None:
    found = find_month(text, 1)
    return found[1] if found and found[0] == 1 else None


class Table:
    def __init__(self, sheet: Sheet, start: int, shape: Shape, names: CountyNames) -> None:
        """`start` is the index among the sheet's rows of the header's first."""
        self.sheet, self.shape, self.names = sheet, shape, names
        self.head, self.body = sheet.rows[start : start + shape.header_rows], sheet.rows[start + shape.header_rows :]
        self.width = min(MOST_COLUMNS, max((len(row.cells) for row in (*self.head, *self.body[:200])), default=0))
        self.title = title_of(sheet, self.head[0]) if self.head else ""

    @cached_property
    def headings(self) -> list[list[Spot]]:
        """Each column's header cells, top first. One that spans several columns serves them all."""
        columns: list[list[Spot]] = [[] for _ in range(self.width)]
        for row in self.head:
            last = None
            for column in range(self.width):
                at = Spot(self.sheet, row, column)
                # A text file keeps no merging, so there a blank upper heading continues the one on its left.
                continues = not self.sheet.merged and row is not self.head[-1] and self.head[-1].at(column)
                last = at if at.label else last if continues else None
                if last and last.label not in [each.label for each in columns[column]]:
                    columns[column].append(last)
        return columns

    def _is_county(self, label: str) -> bool:
        return (
            self.shape.county == HEADER
            and not label.isdigit()
            and (self.names.known(label) or is_total(label) or is_subtotal(label))
        )

    def _is_period(self, label: str) -> bool:
        return self.shape.period == HEADER and bool(period_in(label) or month_alone(label))

    def words(self, column: int) -> str:
        """A column's heading without any county or period in it."""
        labels = (each.label for each in self.headings[column])
        return " ".join(
            " ".join(label.split()) for label in labels if not self._is_county(label) and not self._is_period(label)
        )

    def name(self, column: int) -> str:
        return f":{fold(self.words(column))}" if self.words(column) else f"#{column}"

    def column(self, name: str) -> int | None:
        return next((column for column in range(self.width) if self.name(column) == name), None)

    @cached_property
    def signature(self) -> str:
        """What stays the same from year to year: the headings, and the title without its dates."""
        title = re.sub(r"[\d\W]|中華民國|民國", "", self.title)
        return "|".join([title, *sorted({fold(self.words(column)) for column in range(self.width)} - {""})])

    @cached_property
    def roles(self) -> dict[str, int]:
        named = {role: self.column(getattr(self.shape, role)) for role in ("county", "period", "month", "category")}
        return {role: column for role, column in named.items() if column is not None}

    @cached_property
    def value_columns(self) -> list[int]:
        def numeric(column: int) -> bool:
            texts = [text for row in self.body[:200] if (text := row.at(column))]
            figures = sum(isinstance(text, Unreadable) or figure_in(text) is not None for text in texts)
            return 2 * figures > len(texts)

        return [column for column in range(self.width) if column not in self.roles.values() and numeric(column)]

    def _rows(self) -> Iterator[tuple[Row, dict[str, Spot]]]:
        """Rows of figures. A label left blank is that of the row above."""
        above: dict[str, Spot] = {}
        for row in self.body:
            texts = [text for column in self.value_columns if (text := row.at(column))]
            if (
                texts
                and not all(is_unit(fold(text).strip("()")) for text in texts)
                and row.cells not in [h.cells for h in self.head]
            ):
                own = {role: Spot(self.sheet, row, column) for role, column in self.roles.items()}
                above = own | {
                    role: at for role, at in above.items() if role in ("county", "period") and not own[role].label
                }
                yield row, above

    def figures(self) -> Iterator[Figure]:
        others = [c for c in range(self.width) if c not in self.value_columns and c != self.roles.get("category")]
        left_out = {fold(label) for label in self.shape.left_out}
        words = {column: self.words(column) for column in self.value_columns}
        for row, labels in self._rows():
            texts = [self.sheet.label(row, column) for column in others]
            total = any(is_total(text) or is_subtotal(text) or fold(text) in left_out for text in texts)
            category = labels["category"].label if "category" in labels else ""
            in_row = [labels[role].label for role in ("period", "month") if role in labels]
            for column in self.value_columns:
                head = self.headings[column]
                county = labels.get("county") or next((each for each in head if self._is_county(each.label)), None)
                periods = [each.label for each in head if self._is_period(each.label)]
                if self.shape.period == HEADER and not periods and not words[column]:
                    continue
                series = " ".join(filter(None, (category, words[column])))
                part = "".join(texts) if self.shape.add_up else county.label if county else ""
                yield Figure(Spot(self.sheet, row, column), series, county, in_row + periods, part, total)

    @cached_property
    def series(self) -> dict[str, Figure]:
        """One figure of each series, by its folded name."""
        found: dict[str, Figure] = {}
        for figure in self.figures():
            if not figure.total:
                found.setdefault(fold(figure.series), figure)
        return found
