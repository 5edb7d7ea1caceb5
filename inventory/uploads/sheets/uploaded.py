"""The declared sheets in an upload: finding them in a file, and planning what they change."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from django.utils.module_loading import import_string

from basics.editing.permissions import Actor
from basics.quantities.text import Refusal, Text
from basics.quantities.years import parse_year
from basics.sheets.cells import FileRefusal, Sheet
from factors.models import County
from inventory.models import Change, Operation
from inventory.uploads.reading.rows import Reading, Wanted
from inventory.uploads.sheets import KINDS
from inventory.uploads.sheets.importing import Row, SheetPlan, import_rows, rows_of
from inventory.uploads.sheets.kind import SheetKind
from inventory.uploads.sheets.table import Table, county_of, year_of

_TOO_MANY = Text("這種表一次至多 {most} 列，請分成幾個檔案。", "A file of this kind may have {most} rows. Split it.")
_OTHER_YEAR = Text(
    "檔案有 {other} 年的數值，不是 {year} 年。這些數值會存入檔案所載的年度。",
    "The file has figures for {other}, not {year}. They would be stored under the year that the file gives.",
)


def kinds() -> list[type[SheetKind[Any]]]:
    return [import_string(path) for path in KINDS]


def read_declared(
    actor: Actor, sheets: list[Sheet], wanted: Wanted, reading: Reading, answers: Mapping[str, str]
) -> list[Sheet]:
    """Reads the sheets of the first kind that the file has, and returns them."""
    for kind in kinds():
        if tables := [Table(found, kind.columns, reading, answers) for found in filter(None, map(kind.find, sheets))]:
            reading.layout, reading.strict = kind.label, True
            if sum(len(table.rows) for table in tables) > kind.most_rows:
                raise FileRefusal(_TOO_MANY.format(most=f"{kind.most_rows:,}"))
            county = None
            if "county" in kind.asks:
                for table in tables:
                    county = county_of(actor, table, county or wanted.county, answers.get("county", ""))
            rows = [row for table in tables for row in rows_of(kind, table)]
            if "year" in kind.asks:
                _give_years(rows, reading, answers.get("year") or wanted.year)
            reading.declared = (kind, county), rows
            return [table.headed.sheet for table in tables]
    return []


def _give_years(rows: list[Row], reading: Reading, usual: object) -> None:
    """A row without a year takes that of its title, or else the one that was chosen. Otherwise she is asked."""
    for table, _source, cells in rows:
        cells["year"] = cells.get("year") or year_of(table, usual)
        with suppress(Refusal):
            other = _OTHER_YEAR.format(other=parse_year(cells["year"]), year=usual)
            if usual and parse_year(cells["year"]) != parse_year(str(usual)) and other not in reading.warnings:
                reading.warnings.append(other)


def plan_sheets(actor: Actor, readings: list[Reading]) -> list[SheetPlan]:
    """The files of one kind are planned as one, so that several bureaus' copies can come together."""
    grouped: dict[tuple[type[SheetKind[Any]], County | None], list[Row]] = {}
    for which, rows in filter(None, (reading.declared for reading in readings)):
        grouped.setdefault(which, []).extend(rows)
    return [import_rows(kind(actor, county), rows) for (kind, county), rows in grouped.items() if rows]


def undo_sheets(actor: Actor, operation: Operation, changes: list[Change]) -> int:
    """Returns how many records are left as they are, because they were changed since."""
    left = 0
    for county in {each.county for each in changes}:
        own = [each for each in changes if each.county == county]
        for kind in kinds():
            if of_kind := [each for each in own if each.kind == kind.recorded_as]:
                left += kind(actor, county).undo(operation, of_kind)
    return left
