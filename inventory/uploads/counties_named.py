"""Whose figures a sheet holds. This goes by all of its cells, whether or not they were loaded."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field

from basics.quantities.text import fold
from basics.sheets.cells import FileRefusal, Sheet, SheetRow
from basics.sheets.reading import Headed
from factors.county_names import Mentions
from inventory.entering.vocabulary import GUIDE_SHEETS
from inventory.uploads.layouts import LAYOUTS
from inventory.uploads.reading.headings import is_subtotal, is_total
from inventory.uploads.reading.table_cells import has_figure
from inventory.uploads.sheets import activity


@dataclass(slots=True)
class Holding:
    """Whose figures one sheet holds."""

    published: bool = False
    """It is a government's table and nothing else, so its figures are nobody's secret."""
    named: set[str] = field(default_factory=set)
    """The codes of the counties that it names."""
    unnamed: bool = False
    """It has figures that stand beside no county's name."""
    strangers: set[int] = field(default_factory=set)
    """The rows that have, where the other rows have a county, a name that is no county's."""


def holdings_of(sheets: list[Sheet], published: bool) -> dict[str, Holding]:
    """Whose figures a file holds, by sheet name. `published` says that it was loaded as a government's table."""
    mentions = Mentions()
    public = {table.sheet.name for table in _recognised(sheets) if _alone(table, mentions)} if published else set()
    found = {}
    for sheet in sheets:
        if sheet.name in public:
            found[sheet.name] = Holding(published=True)
        elif table := _activity_table(sheet):
            found[sheet.name] = _of_activity_table(table, mentions)
        elif sheet.name in GUIDE_SHEETS:
            found[sheet.name] = _of_rows(sheet, filter(has_figure, sheet.rows), mentions)
            found[sheet.name].unnamed = False
        else:
            found[sheet.name] = _of_rows(sheet, sheet.rows, mentions)
    return found


def _recognised(sheets: list[Sheet]) -> list[Headed]:
    with suppress(FileRefusal):
        for layout in LAYOUTS:
            if tables := list(filter(None, map(layout.find, sheets))):
                return tables
    return []


def _activity_table(sheet: Sheet) -> Headed | None:
    with suppress(FileRefusal):
        return activity.find(sheet)
    return None


def _alone(table: Headed, mentions: Mentions) -> bool:
    """Whether no county has figures above the table, or under another header below it."""
    header = [fold(cell) for cell in table.header.cells]
    inside, has_begun = False, False
    for row in table.sheet.rows:
        if row.number == table.header.number:
            inside = True
        elif not has_figure(row):
            if has_begun and sum(map(bool, row.cells)) > 1 and not any(map(mentions.in_text, row.cells)):
                inside = [fold(cell) for cell in row.cells] == header
        elif inside:
            has_begun = True
        elif any(map(mentions.in_text, row.cells)):
            return False
    return True


def _of_activity_table(table: Headed, mentions: Mentions) -> Holding:
    """Whose figures an activity sheet holds.

    A row is its county's, whichever county its reference or its note speaks of.
    """
    above = [row for row in table.sheet.rows if row.number < table.header.number]
    holding = _of_rows(table.sheet, above, mentions)
    known = set(table.columns.values())
    labels: dict[str, list[int]] = {}
    others = {cell for column, cell in enumerate(table.header.cells) if column not in known}
    for row in table.body():
        label = table.sheet.label(row, table.columns["county"]) if "county" in table.columns else ""
        labels.setdefault(label, []).append(row.number)
        if not label and not row.at(table.columns["value"]):
            others.update(row.cells)
        others.update(cell for column, cell in enumerate(row.cells) if column not in known)
    for label, numbers in labels.items():
        named = mentions.in_label(label)
        holding.named |= named
        if label and not named:
            holding.strangers.update(numbers)
    holding.named.update(*map(mentions.in_text, others))
    return holding


def _of_rows(sheet: Sheet, among: Iterable[SheetRow], mentions: Mentions) -> Holding:
    rows = list(among)
    texts = {cell for row in rows for cell in row.cells}
    named = {text: codes for text in texts if (codes := mentions.in_text(text))}
    figures = [row for row in rows if has_figure(row)]
    columns = {column for row in figures for column, cell in enumerate(row.cells) if cell in named}
    coded = {
        c for c in range(max((len(row.cells) for row in figures), default=0)) if _holds_codes(figures, c, mentions)
    }
    holding = Holding(named=mentions.in_text(sheet.name).union(*named.values()))
    for row in figures:
        labels = [row.at(column) for column in columns | coded]
        own = set().union(*map(mentions.in_label, labels))
        holding.named |= own
        if own or any(is_total(label) or is_subtotal(label) for label in labels):
            continue
        holding.unnamed = True
        if any(labels):
            holding.strangers.add(row.number)
    return holding


def _holds_codes(rows: list[SheetRow], column: int, mentions: Mentions) -> bool:
    numbers = [cell for row in rows[:200] if (cell := row.at(column)).isdigit()]
    return 2 * sum(map(mentions.names.known, numbers)) > len(numbers)
