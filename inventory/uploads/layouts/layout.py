"""What a recognised layout declares, and the loops that several of them share."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from basics.quantities.text import Text, fold
from basics.quantities.units import parse_unit
from basics.sheets.cells import Sheet, SheetRow
from basics.sheets.reading import Headed, find_header
from inventory.core.engine.entries import EntryKey
from inventory.uploads.reading.collecting import Collector
from inventory.uploads.reading.headings import is_subtotal, is_total, split_unit, title_of, unit_in_title
from inventory.uploads.reading.periods import Period, period_in
from inventory.uploads.reading.table_cells import is_figure_or_error, spot

COUNTY = "縣市|縣市別|縣市名稱|縣市名|區域別|地區別"


@dataclass(frozen=True, slots=True)
class Layout:
    label: Text
    reference: str
    read: Callable[[Collector, list[Headed]], None]
    headings: Mapping[str, str]
    """For each column, a pattern for its folded heading without the unit. A name ending in ? is optional."""
    tier: int = 2
    also: Callable[[Headed], bool] = lambda table: True
    """What else a sheet must show to be of this layout."""
    first_wins: bool = False
    """Whether a heading may repeat across the sheet."""

    def find(self, sheet: Sheet) -> Headed | None:
        def name_of(heading: str) -> str | None:
            bare = split_unit(heading)[0]
            return next(
                (name.rstrip("?") for name, pattern in self.headings.items() if re.fullmatch(pattern, bare)), None
            )

        required = {name for name in self.headings if not name.endswith("?")}
        table = find_header(sheet, name_of, required, first_wins=self.first_wins)
        return table if table and self.also(table) else None


def unit_of(table: Headed, column: str, usual: str) -> str:
    """A column's unit: from the column's heading, or the title, or else the one that this publisher has always used.

    It is only a first look. `Collector.add` weighs all that the table says, and asks where that is not clear.
    """
    heading = unit_in_title(table.header.at(table.columns[column]))
    stated = heading or unit_in_title(title_of(table.sheet, table.header))
    return stated if stated and parse_unit(stated).substance == parse_unit(usual).substance else usual


def is_loaded(collector: Collector, table: Headed, row: SheetRow, period: Period | None = None) -> bool:
    """Whether a row is of a chosen county and year, so that a slip in it is worth a warning."""
    period = period or period_in(spot(table, row, "period").label)
    return bool(period and collector.concerns(period[0], spot(table, row, "county").label))


def data_rows(collector: Collector, table: Headed, values: list[str]) -> Iterator[SheetRow]:
    """The table's rows, without footnotes, second headers and rows of units: those have no figure and name no county."""
    for row in table.body():
        texts = [row.at(table.columns[column]) for column in values]
        label = spot(table, row, "county").label
        township = len(fold(label)) < 9 and collector.names.leading(label)
        if fault := table.overflow(row):
            collector.reading.faults.append(fault)
        elif township or collector.names.known(label) or any(map(is_figure_or_error, texts)):
            yield row


def read_counties(
    collector: Collector,
    table: Headed,
    columns: Mapping[str, tuple[EntryKey, str]],
    period: Period | None = None,
    *,
    townships: bool = False,
) -> list[SheetRow]:
    """Reads a table with a county a row and an entry a column, each with its usual unit.

    Returns the rows of figures.

    Without `period`, each row has its own in the column of that name.
    """
    by_period: dict[Period, list[SheetRow]] = {}
    for row in data_rows(collector, table, list(columns)):
        if found := period or collector.period(spot(table, row, "period")):
            by_period.setdefault(found, []).append(row)
    for found, rows in by_period.items():
        labels = {row.number: spot(table, row, "county").label for row in rows}
        totals = [row for row in rows if is_total(labels[row.number])]
        counties = [row for row in rows if not (is_total(labels[row.number]) or is_subtotal(labels[row.number]))]
        # Where counties have rows of their own, their townships are not added to them.
        summed = [row for row in rows if townships and collector.names.known(labels[row.number])] or counties
        for total in totals if collector.concerns(found[0], *labels.values()) else ():
            for column in columns:
                collector.check_sum((spot(table, row, column) for row in summed), spot(table, total, column))
        for row in counties if collector.takes_year(found[0]) else ():
            at = spot(table, row, "county")
            if county := collector.county_taken(at, townships=townships):
                part = collector.names.spelling(at.label)
                for column, (key, unit) in columns.items():
                    collector.add(spot(table, row, column), county, found, key, unit, part=part)
    return [row for rows in by_period.values() for row in rows]
