"""Finding out what a file is, by its content, and reading it accordingly."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress

from basics.editing.permissions import EDIT, Actor
from basics.quantities.counties import COUNTIES
from basics.quantities.text import Text, quoted
from basics.sheets.cells import FileRefusal, Sheet
from factors.county_names import CountyNames, counties_of
from inventory.core.engine.entries import Origin
from inventory.entering.vocabulary import GUIDE_SHEETS
from inventory.uploads.layouts import LAYOUTS
from inventory.uploads.layouts.results import read_results
from inventory.uploads.mapping.reading import find_tables, read_mapped
from inventory.uploads.reading.collecting import Collector, Unanswered
from inventory.uploads.reading.months import months_of_observations, months_of_values
from inventory.uploads.reading.observations import observe
from inventory.uploads.reading.rows import Reading, Wanted
from inventory.uploads.reading.sheet_mapping import SheetMapping
from inventory.uploads.reading.table_blocks import is_empty, tables_of, without_formulas
from inventory.uploads.sheets import activity, statistics
from inventory.uploads.sheets.reply import is_reply, read_reply
from inventory.uploads.sheets.uploaded import read_declared

_UNREAD = Text("格式不同的工作表未讀取", "Sheets of another layout are not read")
_UNREAD_TABLES = Text("同一工作表中格式不同的表未讀取", "Tables of another layout on the same sheet are not read")
_EMPTY_ROWS = Text("沒有內容的列已略過", "Rows that hold nothing are passed over")
_NOT_STATISTICS = Text(
    "活動數據表屬縣市自行填報的資料，請載入盤查，而非統計資料庫。",
    "An activity sheet is a county's own data. Load it into its inventories, not into the statistics library.",
)
_HIDDEN_SHEETS = Text("隱藏的工作表也已讀取", "Hidden sheets are read too")
_HIDDEN_ROWS = Text("隱藏的列也已讀取", "Hidden rows are read too")


def read_file(
    actor: Actor,
    sheets: list[Sheet],
    wanted: Wanted,
    origin: Origin,
    answers: Mapping[str, str],
    mappings: Sequence[SheetMapping] = (),
) -> Reading:
    """Reads a file by the first layout or mapping that fits.

    The reading has no `layout` if nothing fits. `mappings` are tried last, in their order.
    """
    reading = _read_wanted(actor, sheets, wanted, origin, answers, mappings)
    neighbours = {each.year + step for each in reading.months for step in (-1, 1)} & reading.years
    if unwanted := frozenset(year for year in neighbours if not wanted.takes_year(year)):
        beside = wanted._replace(year=None, years=unwanted)
        reading.months_beside = _read_wanted(actor, sheets, beside, origin, answers, mappings).months
    return reading


def _read_wanted(
    actor: Actor,
    sheets: list[Sheet],
    wanted: Wanted,
    origin: Origin,
    answers: Mapping[str, str],
    mappings: Sequence[SheetMapping],
) -> Reading:
    reading, names = Reading(origin.file), CountyNames()
    editable = frozenset(COUNTIES if wanted.library else (county.code for county in counties_of(actor, EDIT)))
    collector = Collector(reading, wanted, answers, names, editable, origin)
    sheets = [without_formulas(sheet) for sheet in sheets if sheet.rows]
    try:
        with suppress(Unanswered):
            _remark_on(reading, sheets, _read(actor, collector, sheets, mappings))
    except FileRefusal as refusal:
        return unreadable(reading, refusal)
    reading.months += months_of_observations(reading.observations)
    if wanted.library:
        observe(reading, collector.reference)
    reading.months += months_of_values((row.county.code, row.key, row.slot, row.value) for row in reading.rows)
    reading.faults = [fault._replace(file=origin.file) for fault in dict.fromkeys(reading.faults)]
    return reading


def unreadable(reading: Reading, refusal: FileRefusal) -> Reading:
    faults = [fault._replace(file=reading.name) for fault in refusal.faults]
    return Reading(reading.name, reading.layout or Text("無法讀取", "Not readable"), strict=True, faults=faults)


def _read(actor: Actor, collector: Collector, sheets: list[Sheet], mappings: Sequence[SheetMapping]) -> Iterable[Sheet]:
    """Reads the sheets that one layout knows. Returns the sheets that it read."""
    reading = collector.reading
    if not collector.wanted.library and (reply := next(filter(is_reply, sheets), None)):
        read_reply(actor, reply, reading, collector.answers, collector.origin)
        return [reply]
    if tables := list(filter(None, map(activity.find, sheets))):
        if collector.wanted.library:
            raise FileRefusal(_NOT_STATISTICS)
        activity.read_tables(
            actor, tables, collector.wanted, reading, collector.answers, collector.names, collector.origin
        )
        return [table.sheet for table in tables]
    if tables := list(filter(None, map(statistics.Statistics.find, sheets))):
        statistics.read_tables(actor, tables, collector.wanted, reading, collector.answers, collector.origin)
        return [table.sheet for table in tables]
    if declared := read_declared(actor, sheets, collector.wanted, reading, collector.answers):
        return declared
    collector.tables = tables_of(sheets, collector.names)
    if not (read := _by_layout(collector) or _by_mapping(collector, mappings) or read_results(collector)):
        return sheets
    collector.finish()
    names = {table.name for table in read}
    for table in collector.tables:
        if table.name in names and not any(table is each for each in read):
            reading.remark(_UNREAD_TABLES, _row_label(table, table.rows[0].number))
    for sheet in sheets:
        for row in filter(is_empty, sheet.rows) if sheet.name in names else ():
            reading.remark(_EMPTY_ROWS, _row_label(sheet, row.number))
    return read


def _by_layout(collector: Collector) -> list[Sheet]:
    for layout in LAYOUTS:
        if tables := list(filter(None, map(layout.find, collector.tables))):
            collector.reading.layout, collector.reading.public = layout.label, True
            collector.tier, collector.reference = layout.tier, layout.reference
            for table in tables:
                collector.open(table.sheet, [table.header])
            layout.read(collector, tables)
            return [table.sheet for table in tables]
    return []


def _by_mapping(collector: Collector, mappings: Sequence[SheetMapping]) -> list[Sheet]:
    reading = collector.reading
    for mapping in mappings:
        if tables := find_tables(collector.tables, mapping, collector.names):
            reading.layout = Text("欄位對應{name}", "The mapping {name}").format(name=quoted(mapping.name))
            reading.mapped, reading.mapping = True, mapping
            collector.tier, collector.reference = mapping.tier, mapping.reference
            read_mapped(collector, tables, mapping)
            return [table.sheet for table in tables]
    return []


def _row_label(sheet: Sheet, number: int) -> Text:
    label = (
        Text("{sheet}第 {number} 列", "{sheet} row {number}") if sheet.name else Text("第 {number} 列", "row {number}")
    )
    return label.format(sheet=quoted(sheet.name), number=number)


def _remark_on(reading: Reading, sheets: list[Sheet], read: Iterable[Sheet]) -> None:
    names = {sheet.name for sheet in read}
    for sheet in sheets:
        if sheet.name not in names:
            if sheet.name not in GUIDE_SHEETS:
                reading.remark(_UNREAD, quoted(sheet.name))
            continue
        for what, cell in sheet.remarks:
            reading.remark_at(what, sheet.name, cell)
        if sheet.hidden:
            reading.remark(_HIDDEN_SHEETS, quoted(sheet.name))
        for number in sheet.hidden_rows:
            reading.remark(_HIDDEN_ROWS, _row_label(sheet, number))
