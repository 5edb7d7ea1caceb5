"""Reading the activity sheet: one value a row."""

import difflib
from collections.abc import Callable
from contextlib import suppress
from functools import cache, lru_cache, partial
from typing import TypeVar

from factors.counties import CountyNames
from factors.drafts import FieldRefusal, parse_tier
from factors.gwp import SETS
from factors.models import County
from factors.numbers import NIL, UNKNOWN, narrow
from factors.sheets.cells import Fault, Sheet, Unreadable, cell_name
from factors.sheets.reading import Headed, find_header
from factors.text import COMMA, Refusal, Text, fold, quoted, tidy
from factors.years import parse_year
from inventory.engine.edits import same_figure
from inventory.engine.entries import (
    KEY_SLOT,
    NAME_LIMIT,
    NOTE_LIMIT,
    REFERENCE_LIMIT,
    USUAL_TIER,
    EntryKey,
    Origin,
    Slot,
    ValueData,
)
from inventory.engine.readings import UnitRefusal, notation_key, read_period, read_value
from inventory.estimate.derivation import Derivation, read_derivation
from inventory.intake import vocabulary
from inventory.intake.rows import NO_FIGURE, READ_AS_ZERO, UNWANTED, Reading, Row, Wanted
from inventory.methods.catalog import SOURCES
from inventory.methods.reported import REPORTED
from inventory.methods.terms import AMOUNT

T = TypeVar("T")

LABEL = Text("活動數據表", "Activity sheet")
_NEEDS_ITEM = Text("請填寫項目，例如：{items}。", "Name the item, such as {items}.")


def _at(column: str, parse: Callable[[str], T], record: dict[str, str]) -> T:
    cell = record.get(column, "")
    if isinstance(cell, Unreadable):
        raise FieldRefusal(column, cell.cause)
    try:
        return parse(cell)
    except UnitRefusal as refusal:
        raise FieldRefusal("unit" if "unit" in record else column, refusal.message) from None
    except Refusal as refusal:
        raise FieldRefusal(column, refusal.message) from None


def _gwp(text: str) -> str:
    if text and fold(text).upper() not in SETS:
        raise Refusal(Text("GWP 版本只能是 {sets}。", "The GWP set must be one of {sets}."), sets=COMMA.join(SETS))
    return fold(text).upper()


def _needs_item(source: str) -> Text:
    items = SOURCES[source].items[:3]
    return _NEEDS_ITEM.format(items=COMMA.join(Text(item.label.zh, item.code) for item in items))


def _item(source: str, text: str) -> str:
    if text and not SOURCES[source].items:
        raise Refusal(
            Text(
                "此排放源沒有項目，請留白；廠名等請填在「名稱」欄。",
                "This source has no items. Leave it blank; a plant's name goes under “name”.",
            )
        )
    if not text and SOURCES[source].needs_item:
        raise Refusal(_needs_item(source))
    return vocabulary.item_names(source).find(text) if text else ""


def _name(source: str, text: str) -> str:
    if text and not vocabulary.takes_name(source):
        raise Refusal(
            Text("此排放源每個項目只有一筆，名稱請留白。", "This source has one entry an item. Leave the name blank.")
        )
    return tidy(text, NAME_LIMIT)


def _county(names: CountyNames, wanted: Wanted, text: str) -> County:
    if county := names.find(text) if text else wanted.county:
        return county
    raise Refusal(
        Text("缺少縣市。請填寫，或在載入時指定縣市。", "The county is missing. Fill it in, or choose one when loading.")
    )


def _year(wanted: Wanted, text: str) -> int:
    if year := parse_year(text) if text else wanted.year:
        return year
    raise Refusal(
        Text("缺少年度。請填寫，或在載入時指定年度。", "The year is missing. Fill it in, or choose one when loading.")
    )


@lru_cache(maxsize=4096)
def _period(source: str, item: str, field: str, year: int, text: str) -> str:
    return read_period(EntryKey(source, item).terms[field], text, year)


class _Reader:
    def __init__(self, wanted: Wanted, reading: Reading, names: CountyNames) -> None:
        self.wanted, self.reading = wanted, reading
        # The same few spellings fill a whole column.
        self.county = cache(partial(_county, names, wanted))
        self.year = cache(partial(_year, wanted))
        self.source = cache(vocabulary.SOURCE_NAMES.find)
        self.item = cache(_item)
        self.name = cache(_name)
        self.tier = cache(lambda text: parse_tier(text, USUAL_TIER))
        self.reference = cache(lambda text: tidy(text, REFERENCE_LIMIT))

    def row(self, record: dict[str, str], origin: Origin) -> Row | None:
        """Reads one row of the sheet. None for a row of a county or year that is not wanted."""
        county, year = _at("county", self.county, record), _at("year", self.year, record)
        self.reading.counties.add(county)
        self.reading.years.add(year)
        if not (self.wanted.takes_county(county) and self.wanted.takes_year(year)):
            self.reading.remark(UNWANTED)
            return None
        source = _at("source", self.source, record)
        item = _at("item", partial(self.item, source), record)
        key = EntryKey(source, item, _at("name", partial(self.name, source), record))
        method = _at("method", vocabulary.method_names(source).find, record) if record.get("method") else ""
        slot, content, unit = _value(record, key, method, year)
        if content == "0" and narrow(record["value"]) in NIL:
            self.reading.remark_at(READ_AS_ZERO, origin.sheet, origin.cells)
        tier, reference = _at("tier", self.tier, record), _at("reference", self.reference, record)
        note = _at("note", partial(tidy, limit=NOTE_LIMIT, lines=True), record) if record.get("note") else ""
        gwp = _at("gwp", _gwp, record) if record.get("gwp") else ""
        value = ValueData(content, unit, tier, reference, origin)
        if slot and record.get(vocabulary.ESTIMATE):
            value = _as_exported(value, key, slot, _at(vocabulary.ESTIMATE, read_derivation, record))
        return Row(county, year, key, slot, value, method, note, gwp)


def _as_exported(value: ValueData, key: EntryKey, slot: Slot, derivation: Derivation) -> ValueData:
    """Restores a value's derivation from an exported sheet.

    A figure that was exported as an estimate is still one, unless she has typed another over it.
    """
    figure = ValueData(derivation.content, derivation.unit) if derivation.unit else ValueData("IE")
    with suppress(Refusal):  # a unit that is not known is not the same unit
        if same_figure(key, slot[0], figure, value):
            return value._replace(origin=value.origin._replace(estimate=derivation.to_json()))
    return value._replace(reference="") if value.reference == derivation.reference else value


def _value(record: dict[str, str], key: EntryKey, method: str, year: int) -> tuple[Slot | None, str, str]:
    field = _at("field", vocabulary.field_names(key.source, key.item).find, record)
    if field == vocabulary.ENTRY_ONLY:
        return None, "", ""
    notation = _at("value", notation_key, record)
    if field == AMOUNT and notation and not _at("period", str, record):
        return KEY_SLOT, notation, ""
    itemless = bool(SOURCES[key.source].items) and not key.item
    if (
        itemless
        and not notation
        and (field == AMOUNT or method not in ("", REPORTED))
        and not SOURCES[key.source].needs_item
    ):
        raise FieldRefusal("item", _needs_item(key.source))
    term = key.terms.get(field)
    if not term:
        asked = (Text(t.label.zh, t.name) for method in key.methods.values() for t in method.terms if t.asked)
        message = Text("請指明欄位，例如：{fields}。", "Name the field, such as {fields}.")
        raise FieldRefusal("field", message.format(fields=COMMA.join(dict.fromkeys(asked))))
    unit = _at("unit", str, record)
    content, unit = _at("value", lambda text: read_value(term, text, unit), record)
    period = _at("period", partial(_period, key.source, key.item, field, year), record)
    return (field, period), content, unit


def find_table(sheet: Sheet) -> Headed | None:
    return find_header(sheet, vocabulary.HEADINGS.get, {"source", "value"})


def read_tables(tables: list[Headed], wanted: Wanted, reading: Reading, names: CountyNames, origin: Origin) -> None:
    reading.layout, reading.strict = LABEL, True
    reader = _Reader(wanted, reading, names)
    for table in tables:
        reading.faults += _unknown_headings(table, reading)
        for row in table.body():
            record = table.record(row)
            if fault := table.overflow(row):
                reading.faults.append(fault)
            elif narrow(record["value"]).lower() in UNKNOWN:
                reading.remark_at(NO_FIGURE, table.sheet.name, table.cell(row, "value"))
            elif record["value"]:
                try:
                    found = reader.row(record, Origin(*origin[:4], table.sheet.name, table.cell(row, "value")))
                except FieldRefusal as refusal:
                    column = refusal.field if refusal.field in table.columns else "value"
                    reading.faults.append(table.fault(row, column, refusal.message))
                else:
                    reading.rows += [found] if found else []


def _unknown_headings(table: Headed, reading: Reading) -> list[Fault]:
    """Reports the headings that are not known.

    A misspelt heading would change what its column's rows mean; any other is only noted.
    """
    faults = []
    for index, heading in enumerate(table.header.cells):
        if not heading or index in table.columns.values():
            continue
        absent = [
            spelling
            for spelling, name in vocabulary.HEADINGS.items()
            if name not in (*table.columns, vocabulary.ESTIMATE)
        ]
        if close := difflib.get_close_matches(fold(heading)[:50], absent, 1, 0.7):
            cause = Text("無法辨識標題{heading}。是否為{close}？", "The heading {heading} is not known. Is it {close}?")
            where = cell_name(table.header.number, index)
            faults.append(Fault(table.sheet.name, where, cause.format(heading=quoted(heading), close=quoted(close[0]))))
        else:
            unread = Text("不屬於活動數據表的欄未讀取", "Columns that are not part of the activity sheet are not read")
            reading.remark(unread, quoted(heading))
    return faults
