"""Reading the sheet that an agency sends back in answer to a request."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from django.utils import timezone

from basics.editing.permissions import EDIT, Actor
from basics.quantities.text import Refusal, Text, fold, quoted, tidy
from basics.quantities.years import day_label, year_label
from basics.sheets.cells import FileRefusal, Sheet, Unreadable
from basics.sheets.reading import HEADER_ROWS_SEARCHED, Headed
from factors.county_names import counties_of
from inventory.core.engine.entries import KEY_SLOT, NOTE_LIMIT, Origin, ValueData
from inventory.core.engine.typed_values import UnitRefusal, notation_key, read_value
from inventory.core.methods.terms import Periods
from inventory.data_requests.questionnaire import SENDER, SUBJECT, columns_of, subject_of
from inventory.models import DataRequest, Inventory, SourceFile
from inventory.models.data_requests import Asked
from inventory.uploads.reading.periods import part_of_year
from inventory.uploads.reading.rows import Filing, Reading, ValueRow
from inventory.uploads.sheets.table import Cells, Table, find_table

_FIRST_HAND = 1
_NO_REQUEST = Text(
    "這是函詢的調查表，但您負責的縣市沒有這個年度的函詢。請確認標題的縣市與欄名的年度沒有被更改。",
    "This is the sheet of a request for data, but your counties have no such request. Check that its county and the year in its headings are unchanged.",
)
_NOT_ASKED = Text(
    "{subject}不是這份函詢的項目。請改回原來的文字，或刪除這一列後在頁面上填報。",
    "{subject} is not one of the request's rows. Restore its wording, or delete the row and enter it on the page.",
)
_SOME_MONTHS = Text(
    "備註寫的是{span}，但此數值會當作全年載入。", "The note says {span}, but this would be loaded as a whole year."
)
_BLANK = Text("未回復的項目：{subject}。{note}", "Not answered: {subject}. {note}")


def is_reply(sheet: Sheet) -> bool:
    heads = {fold(cell) for row in sheet.rows[:HEADER_ROWS_SEARCHED] for cell in row.cells}
    return SUBJECT in heads and any("年數值" in each for each in heads)


def received_on(file_id: int | None) -> date:
    file = SourceFile.objects.filter(pk=file_id or 0).select_related("upload").first()
    return timezone.localdate(file.upload.created if file else None)


def sender_of(request: DataRequest, day: date) -> str:
    """The reference of a reply's figures, which also begins the name of its file."""
    return f"{request.agency} {day_label(day).zh.replace(' ', '')}回復"


def _requests_for(
    actor: Actor, sheet: Sheet, reading: Reading, answers: Mapping[str, str]
) -> tuple[Table, list[DataRequest]]:
    """The sheet's table, and the requests of its year and county. Where its title names one addressee, only those to him."""
    hers = DataRequest.objects.filter(county__in=counties_of(actor, EDIT)).select_related("county")
    for year in sorted({each.year for each in hers}):
        if headed := find_table(sheet, columns_of(year), {"subject", "value"}):
            table = Table(_without_titles(headed), columns_of(year), reading, answers)
            titles = [fold(cell) for row in sheet.rows if row.number < headed.header.number for cell in row.cells]
            title = next((each for each in titles if "調查表" in each), "")
            found = [each for each in hers if each.year == year and (not title or fold(each.county.name_zh) in title)]
            named = [each for each in found if fold(SENDER + each.agency) in titles] or found
            subjects = {fold(row.at(headed.columns["subject"])) for row in table.rows}
            fitting = [each for each in named if subjects & {fold(subject_of(one)) for one in each.asked}]
            if named:
                return table, fitting or named
    raise FileRefusal(_NO_REQUEST)


def _without_titles(headed: Headed) -> Headed:
    """Keeps only the titles that state a unit. An addressee's name may hold a unit's word."""
    rows = [row for row in headed.sheet.rows if row.number >= headed.header.number or "單位" in "".join(row.cells)[:3]]
    return Headed(replace(headed.sheet, rows=rows), headed.header, headed.columns)


def _chosen(requests: list[DataRequest], table: Table, sheet: Sheet, answers: Mapping[str, str]) -> DataRequest | None:
    """Asks which request it answers, unless the sheet says."""
    cells = {fold(cell) for row in sheet.rows[:HEADER_ROWS_SEARCHED] for cell in row.cells}
    if len(requests) == 1 and fold(SENDER + requests[0].agency) in cells:
        return requests[0]
    reading = table.reading
    labels = {str(each.pk): Text.of(" ").join([each.county.label, year_label(each.year), each]) for each in requests}
    reading.questions.add("request")
    reading.prompts["request"] = Text("這是哪一份函詢的回復？", "Which request does it answer?")
    reading.choices["request"] = {"": Text.of("—")} | labels
    chosen = next((each for each in requests if str(each.pk) == answers.get("request")), None)
    if not chosen:
        reading.unanswered.add("request")
    return chosen


def _value_row(request: DataRequest, asked: Asked, cells: Cells, value: ValueData) -> ValueRow:
    term, text = asked.key.terms[asked.field], cells["value"]
    if unread := next((each for each in cells.values() if isinstance(each, Unreadable)), None):
        raise Refusal(unread.cause)
    slot = (asked.field, str(request.year) if term.periods is Periods.HISTORY else "")
    content, unit = read_value(term, text, cells.get("unit", ""))
    if term.lead and notation_key(text) and term.periods is not Periods.HISTORY:
        slot = KEY_SLOT
    note = tidy(cells.get("note", ""), NOTE_LIMIT, lines=True)
    value = value._replace(content=content, unit=unit)
    return ValueRow(request.county, request.year, asked.key, slot, value, asked.method, note)


def read_reply(actor: Actor, sheet: Sheet, reading: Reading, answers: Mapping[str, str], origin: Origin) -> None:
    reading.layout, reading.strict = Text("函詢的回復", "Reply to a request"), True
    table, requests = _requests_for(actor, sheet, reading, answers)
    if not (request := _chosen(requests, table, sheet, answers)):
        return
    sender = sender_of(request, received_on(origin.file_id))
    reading.layout = Text("{agency}的回復", "Reply from {agency}").format(agency=request.agency)
    reading.counties, reading.years = {request.county}, {request.year}
    waiting = {fold(subject_of(each)): each for each in request.asked}
    for row, cells in table.records():
        asked = waiting.get(fold(cells["subject"]))
        if not cells["value"]:
            if asked:
                reading.warnings.append(
                    _BLANK.format(subject=quoted(cells["subject"]), note=cells.get("note", "")[:200])
                )
        elif not asked:
            reading.faults.append(table.fault(row, "subject", _NOT_ASKED.format(subject=quoted(cells["subject"]))))
        else:
            place = origin._replace(sheet=sheet.name, cells=table.headed.cell(row, "value"))
            try:
                reading.rows.append(_value_row(request, asked, cells, ValueData("", "", _FIRST_HAND, sender, place)))
            except Refusal as refusal:
                column = "unit" if isinstance(refusal, UnitRefusal) else "value"
                reading.faults.append(table.fault(row, column, refusal.message))
    for each in reading.rows:
        if span := part_of_year(fold(each.note)):
            reading.warnings.append(each.fault(_SOME_MONTHS.format(span=quoted(span))).message)
    inventory = Inventory.objects.filter(county=request.county, year=request.year).first()
    if not inventory:
        raise FileRefusal(_NO_REQUEST)
    if reading.rows:
        reading.evidence = Filing(inventory, list(dict.fromkeys(each.key for each in reading.rows)), request, sender)
