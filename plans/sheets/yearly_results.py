"""The sheet in which the bureaus fill in a year's results, and what loading it would change."""

import io
from collections.abc import Iterable
from copy import copy
from typing import NamedTuple

from basics.quantities.numbers import is_unknown, plain
from basics.quantities.text import Refusal, Text, fold, quoted
from basics.quantities.years import ROC_OFFSET, parse_year
from basics.sheets.cells import Fault, FileRefusal, SheetRow, Unreadable, cell_name
from basics.sheets.reading import Headed, find_header, read_sheets
from basics.sheets.writing import add_sheet, file_of, new_workbook, write_rows
from factors.models import County
from inventory.models import Measure, MeasureYear
from inventory.records.plan_fields import MEASURE_FIELDS, YEAR_FIELDS
from plans.forms.measures import as_input
from plans.likely_slips import doubts_of_year
from plans.services.yearly_results import input_name, parse_field, row_of

MOST_CHANGES = 2500
"""The preview posts each one as a field of its form."""

_ABOUT = ("area", "name", "agency", "indicator", "indicator_unit")
_COLUMNS = {"year": Text("年度", "Year"), **{name: MEASURE_FIELDS[name] for name in _ABOUT}, **YEAR_FIELDS}
_HEADINGS = {fold(spelling): name for name, label in _COLUMNS.items() for spelling in (name, *label.pair)}
_HEADINGS[fold("措施")] = "name"
_TITLE = Text("年度執行成果", "Yearly results")
_HOW = (
    Text("請填寫有底色的欄位，其餘欄位請勿更動。", "Fill in the shaded columns, and leave the others as they are."),
    Text(
        "目標值與實際值以「指標單位」計，只填數字。經費以新臺幣千元計。",
        "The target and the result are numbers in the indicator's unit. Money is in thousands of New Taiwan dollars.",
    ),
    Text(
        "空白的儲存格不會更動已填報的內容；沒有成果或沒有支出，請填 0。",
        "A blank cell changes nothing that is stored. Write 0 for no result or no spending.",
    ),
    Text("不是貴機關辦理的措施，可以整列刪除。", "You may delete the rows of other agencies' measures."),
)
_NO_HEADER = Text(
    "檔案須有含「具體措施或計畫」與「實際值」或「執行數（千元）」等欄位的標題列。請使用本頁下載的填報表。",
    "The file needs a header row with “Measure” and a column such as “Result”. Use the sheet that this page gives.",
)
_RENAMED = Text(
    "標題{heading}不是填報表原有的標題，這一欄無法讀取。請改回「{proper}」，並確認數字的單位與其相符。",
    "The heading {heading} is not the sheet's own, so its column cannot be read. Restore “{proper}”, and check that the figures are in its unit.",
)
_UNREAD = Text(
    "{heading}這一欄有數字，但不是填報表的欄位，不會儲存。",
    "The column {heading} has figures, but is not one of the sheet's own. It would not be stored.",
)
_UNREAD_SHEET = Text(
    "工作表{name}有數字，但找不到填報表的標題列，不會儲存。",
    "The sheet {name} has figures, but not the header row. It would not be stored.",
)
_OTHER_UNIT = Text(
    "這項措施的指標單位是{own}，不是{given}。請換算目標值與實際值，並改回原來的單位。",
    "This measure's indicator is counted in {own}, not in {given}. Convert the target and the result, and restore the unit.",
)


class Update(NamedTuple):
    """One cell that differs from what is stored."""

    row: MeasureYear
    field: str
    value: float | str

    @property
    def name(self) -> str:
        return input_name(self.field, self.row)

    @property
    def label(self) -> Text:
        return YEAR_FIELDS[self.field]

    @property
    def before(self) -> str:
        return str(as_input(self.field, getattr(self.row, self.field)) or "")

    @property
    def after(self) -> str:
        return str(as_input(self.field, self.value))

    @property
    def shown_before(self) -> str:
        return _shown(getattr(self.row, self.field))

    @property
    def shown_after(self) -> str:
        return _shown(self.value)


def _shown(value: float | str | None) -> str:
    return value or "" if value is None or isinstance(value, str) else plain(value)


class Results(NamedTuple):
    updates: list[Update]
    warnings: list[Text]
    """What the file holds and is not read, and the figures that are probably slips."""


def results_file(kind: str, rows: Iterable[MeasureYear]) -> bytes:
    offset = 0 if Text.english() else ROC_OFFSET
    cells: list[list[object]] = [
        [row.year - offset, *(getattr(row.measure, name) for name in _ABOUT), *(getattr(row, f) for f in YEAR_FIELDS)]
        for row in rows
    ]
    table: list[list[object]] = [[str(label) for label in _COLUMNS.values()], *cells]
    if kind == "csv":
        return file_of(kind, str(_TITLE), table)
    output, first, last = io.BytesIO(), len(_COLUMNS) - len(YEAR_FIELDS), len(_COLUMNS) - 1
    with new_workbook(output) as workbook:
        sheet = write_rows(workbook, str(_TITLE), table)
        shaded = workbook.add_format({"bg_color": "#FDF3D8", "border": 1, "border_color": "#DCDFD8", "text_wrap": True})
        for y, row in enumerate(cells, 1):
            for x in range(first, last + 1):
                write = sheet.write_string if row[x] and isinstance(row[x], str) else sheet.write
                write(y, x, row[x], shaded)
        sheet.set_column(last, last, 50)
        notes = add_sheet(workbook, str(Text("填表說明", "How to fill it in")))
        notes.set_column(0, 0, 100)
        notes.write_column(0, 0, list(map(str, _HOW)))
    return output.getvalue()


def _measure_named(record: dict[str, str], measures: dict[str, list[Measure]]) -> Measure:
    named = measures.get(fold(record["name"]), [])
    if len(named) > 1:
        named = [each for each in named if fold(each.area) == fold(record.get("area", ""))]
        if not named:
            several = Text(
                "有多項措施名稱同為{name}，請在「面向」欄指明。", "Several measures are called {name}. Give its area."
            )
            raise Refusal(several, name=quoted(record["name"]))
    if not named:
        unknown = Text(
            "本縣市沒有{name}這項措施。請改回原來的名稱，或先新增這項措施。",
            "The county has no measure {name}. Restore its name, or add the measure first.",
        )
        raise Refusal(unknown, name=quoted(record["name"]))
    return named[0]


def _field_like(heading: str) -> str | None:
    """The field whose heading this was before it was edited, such as 執行數（千元） for 執行數（萬元）."""
    for field, label in YEAR_FIELDS.items():
        if any(fold(spelling).partition("(")[0] in fold(heading) for spelling in label.pair):
            return field
    return None


def _has_digits(cells: Iterable[str]) -> bool:
    return any(character.isdigit() for cell in cells for character in cell)


def _is_figure(cell: str) -> bool:
    return cell.replace(",", "").replace(".", "").strip("-% ").isdigit()


def _doubts(updates: list[Update]) -> list[Text]:
    """Of the rows as they would be stored."""
    rows: dict[tuple[int, int], MeasureYear] = {}
    for each in updates:
        row = rows.setdefault((each.row.measure_id, each.row.year), copy(each.row))
        setattr(row, each.field, each.value)
    return [doubt for row in rows.values() for doubt in doubts_of_year(row)]


class _Reading:
    def __init__(self, county: County, year: int) -> None:
        self.year = year
        self.measures: dict[str, list[Measure]] = {}
        for each in county.measures.prefetch_related("years"):
            self.measures.setdefault(fold(each.name), []).append(each)
        self.read: dict[str, Update] = {}
        self.faults: list[Fault] = []
        self.warnings: list[Text] = []

    def check_unread(self, table: Headed) -> None:
        """Refuses a column whose heading was edited, and names any other unread one that has figures."""
        unread: dict[int, list[str]] = {}
        read = set(table.columns.values())
        for row in table.body():
            for index, cell in enumerate(row.cells):
                if index not in read and cell.strip():
                    unread.setdefault(index, []).append(cell)
        for index, cells in sorted(unread.items()):
            heading, place = table.header.at(index), cell_name(table.header.number, index)
            field = _field_like(heading)
            if field and field not in table.columns:
                cause = _RENAMED.format(heading=quoted(heading), proper=YEAR_FIELDS[field])
                self.faults.append(Fault(table.sheet.name, place, cause))
            elif _has_digits(cells):
                self.warnings.append(Fault(table.sheet.name, place, _UNREAD.format(heading=quoted(heading))).message)

    def add(self, table: Headed, row: SheetRow) -> None:
        # A figure in a merged cell must not count once for each row.
        cells = {field: row.at(table.columns[field]) for field in YEAR_FIELDS if field in table.columns}
        cells = {field: cell for field, cell in cells.items() if cell.strip() and not is_unknown(cell)}
        record = table.record(row)
        if not cells or fold(record["name"] or row.at(0)) in ("合計", "總計", "total"):
            return
        self.faults += filter(None, [table.overflow(row)])
        column = "name"
        try:
            measure = _measure_named(record, self.measures)
            column = "year"
            stored = row_of(measure, parse_year(record["year"]) if record.get("year") else self.year)
        except Refusal as refusal:
            self.faults.append(table.fault(row, column, refusal.message))
            return
        given, own = record.get("indicator_unit", ""), measure.indicator_unit
        if cells.keys() & {"target", "result"} and fold(given) and own and fold(given) != fold(own):
            cause = _OTHER_UNIT.format(own=quoted(own), given=quoted(given))
            self.faults.append(table.fault(row, "indicator_unit", cause))
        for field, cell in cells.items():
            try:
                self._take(stored, field, cell)
            except Refusal as refusal:
                self.faults.append(table.fault(row, field, refusal.message))

    def _take(self, row: MeasureYear, field: str, cell: str) -> None:
        if isinstance(cell, Unreadable):
            raise Refusal(cell.cause)
        update = Update(row, field, parse_field(row, field, cell))
        if self.read.setdefault(update.name, update).value != update.value:
            raise Refusal(
                Text("同一措施、同一年度在檔案中有兩個不同的值。", "The file has two values for this measure and year.")
            )


def read_results(county: County, year: int, content: bytes) -> Results:
    """Finds what a filled-in sheet would change, and stores nothing. `year` serves the rows that give none."""
    reading, readable = _Reading(county, year), False
    for sheet in read_sheets(content):
        if table := find_header(sheet, _HEADINGS.get, {"name"}):
            readable = readable or bool(table.columns.keys() & YEAR_FIELDS.keys())
            reading.check_unread(table)
            for row in table.body():
                reading.add(table, row)
        elif any(_is_figure(cell) for row in sheet.rows for cell in row.cells):
            reading.warnings.append(_UNREAD_SHEET.format(name=quoted(sheet.name)))
    if reading.faults or not readable:
        raise FileRefusal(reading.faults or _NO_HEADER)
    updates = [each for each in reading.read.values() if each.before != each.after]
    if len(updates) > MOST_CHANGES:
        many = Text("一次至多更動 {most} 個儲存格，請分成幾個檔案。", "A file may change {most} cells. Split it.")
        raise FileRefusal(many.format(most=MOST_CHANGES))
    return Results(updates, [*reading.warnings, *_doubts(updates)])
