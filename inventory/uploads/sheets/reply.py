"""Reading the sheet that an agency sends back in answer to a request."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date

from django.utils import timezone

from basics.editing.permissions import EDIT, Actor
from basics.quantities.numbers import narrow
from basics.quantities.text import SEMICOLON, Refusal, Text, fold, quoted, tidy
from basics.quantities.years import year_label
from basics.sheets.cells import FileRefusal, Sheet, Unreadable
from basics.sheets.reading import HEADER_ROWS_SEARCHED, Headed
from factors.county_names import counties_of
from inventory.core.engine.entries import KEY_SLOT, NOTE_LIMIT, Origin, ValueData
from inventory.core.engine.typed_values import UnitRefusal, read_value
from inventory.core.methods.terms import Periods
from inventory.data_requests.questionnaire import SENDER, SUBJECT, columns_of, official_day, subject_of
from inventory.entering.forms.cells import main_period
from inventory.models import DataRequest, Inventory, SourceFile
from inventory.models.data_requests import Asked
from inventory.uploads.reading.periods import part_of_year
from inventory.uploads.reading.rows import Filing, Reading, ValueRow
from inventory.uploads.reading.unit_words import known_unit, unit_alone
from inventory.uploads.sheets.table import Cells, Table, find_table, scale_between, units_in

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
_BLANK = Text("{column}欄留白，未載入：{subjects}。", "Blank under {column}, and not loaded: {subjects}.")
_TWO_UNITS = Text(
    "備註寫的是{noted}，單位欄卻是{unit}。請把正確的單位填在單位欄，並刪除備註中的單位。",
    "The note says {noted}, but the unit is {unit}. Put the right one under the unit, and take it out of the note.",
)
_ANOTHER = Text(
    "這不是您所在那份函詢的調查表，而是 {year} 給{agency}的。",
    "This is not that request's sheet, but the one of {year} to {agency}.",
)
_A_FRACTION = Text("{figure} 會當作 {figure}% 載入。", "{figure} would be loaded as {figure}%.")
_FIGURE_AND_UNIT = re.compile(r"([\d,.]+)\s*([^\d\s,.%].*)")


def is_reply(sheet: Sheet) -> bool:
    heads = {fold(cell) for row in sheet.rows[:HEADER_ROWS_SEARCHED] for cell in row.cells}
    ours = any(each.startswith("去年(") or each.endswith("盤查資料調查表") for each in heads)
    return ours and SUBJECT in heads and any("年數值" in each for each in heads)


def received_on(file_id: int | None) -> date:
    file = SourceFile.objects.filter(pk=file_id or 0).select_related("upload").first()
    return timezone.localdate(file.upload.created if file else None)


def sender_of(request: DataRequest, day: date) -> str:
    """The reference of a reply's figures, which also begins the name of its file."""
    return f"{request.agency} {official_day(day)}回復"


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


def _other_unit_in(note: str, figure: str, unit: str) -> str:
    """The unit that a note gives the row's figure, if that is not the row's own."""
    plain = narrow(note).replace(",", "")
    introduced = re.search(
        rf"(?:單位\s*[:為是]|^{re.escape(narrow(figure).replace(',', ''))}(?![\d.]))\s*([^\s;。()]+)", plain
    )
    stated = introduced[1] if introduced else plain
    if stated and (
        (introduced and "單位" in plain) or unit_alone(stated) or stated in units_in(stated, mentioned=True)
    ):
        return "" if scale_between(stated, unit) == 1 else stated
    scales = {each: scale_between(each, unit) for each in units_in(note, mentioned=True)}
    return "" if 1 in scales.values() else next((each for each, scale in scales.items() if scale), "")


def _value_row(request: DataRequest, asked: Asked, cells: Cells, value: ValueData) -> ValueRow:
    if unread := next((each for each in cells.values() if isinstance(each, Unreadable)), None):
        raise Refusal(unread.cause)
    term, text, unit = asked.key.terms[asked.field], cells["value"], cells.get("unit", "")
    if (typed := _FIGURE_AND_UNIT.fullmatch(narrow(text))) and known_unit(typed[2]):
        text, unit = typed.groups()
    note = tidy(cells.get("note", ""), NOTE_LIMIT, lines=True)
    if noted := _other_unit_in(note, text, unit):
        raise UnitRefusal(_TWO_UNITS.format(noted=quoted(noted), unit=quoted(unit)))
    content, unit = read_value(term, text, unit)
    slot = (asked.field, main_period(term, request.year))
    value = value._replace(content=content, unit=unit)
    if term.lead and value.is_key and term.periods is not Periods.HISTORY:
        slot = KEY_SLOT
    return ValueRow(request.county, request.year, asked.key, slot, value, asked.method, note)


def _none_as_not_occurring(rows: list[ValueRow], blank: list[Asked]) -> list[ValueRow]:
    """An agency that has nothing of a source writes 0, and rightly leaves the rest of its rows blank."""
    unfinished = {each.key for each in blank}
    alone = {key for key, count in Counter(each.key for each in rows).items() if count == 1} & unfinished
    return [
        each._replace(slot=KEY_SLOT, value=each.value._replace(content="NO", unit=""))
        if each.key in alone and each.slot == KEY_SLOT and each.value.is_number and not each.value.number
        else each
        for each in rows
    ]


def _doubts(row: ValueRow) -> Iterator[Text]:
    if span := part_of_year(fold(row.note)):
        yield row.fault(_SOME_MONTHS.format(span=quoted(span))).message
    elif row.note:  # which may qualify the figure in any way
        yield row.fault(Text("請看備註：{note}", "Read its note: {note}").format(note=row.note[:200])).message
    if row.value.unit == "%" and 0 < row.value.number < 1:
        yield row.fault(_A_FRACTION.format(figure=row.value.content)).message


def read_reply(actor: Actor, sheet: Sheet, reading: Reading, answers: Mapping[str, str], origin: Origin) -> None:
    """A reply that has only reasons, and no figure, is filed too."""
    reading.layout, reading.strict = Text("函詢的回復", "Reply to a request"), True
    table, requests = _requests_for(actor, sheet, reading, answers)
    if not (request := _chosen(requests, table, sheet, answers)):
        return
    if not (inventory := Inventory.objects.filter(county=request.county, year=request.year).first()):
        raise FileRefusal(_NO_REQUEST)
    if answers.get("request") not in (None, "", str(request.pk)):
        reading.warnings.append(_ANOTHER.format(agency=request.agency, year=year_label(request.year)))
    sender = sender_of(request, received_on(origin.file_id))
    reading.layout = Text("{agency}的回復", "Reply from {agency}").format(agency=request.agency)
    reading.counties, reading.years = {request.county}, {request.year}
    waiting, blank = {fold(subject_of(each)): each for each in request.asked}, {}
    for row, cells in table.records():
        asked = waiting.get(fold(cells["subject"]))
        if asked and not cells["value"]:
            blank[asked] = cells.get("note", "")[:200]
        elif asked:
            place = origin._replace(sheet=sheet.name, cells=table.headed.cell(row, "value"))
            try:
                reading.rows.append(_value_row(request, asked, cells, ValueData("", "", _FIRST_HAND, sender, place)))
            except Refusal as refusal:
                column = "unit" if isinstance(refusal, UnitRefusal) else "value"
                reading.faults.append(table.fault(row, column, refusal.message))
        elif cells["value"]:
            reading.faults.append(table.fault(row, "subject", _NOT_ASKED.format(subject=quoted(cells["subject"]))))
    reading.rows = _none_as_not_occurring(reading.rows, list(blank))
    keyed = {each.key for each in reading.rows if each.value.is_key}
    if open_rows := [f"{subject_of(each)} {note}".strip() for each, note in blank.items() if each.key not in keyed]:
        heading = quoted(columns_of(request.year)["value"].label.zh)
        reading.warnings.append(_BLANK.format(column=heading, subjects=SEMICOLON.join(open_rows)))
    reading.warnings += (doubt for each in reading.rows for doubt in _doubts(each))
    if keys := [*(each.key for each in reading.rows), *(each.key for each, note in blank.items() if note)]:
        reading.evidence = Filing(inventory, list(dict.fromkeys(keys)), request, sender)
