"""Reading the activity sheet: one value a row."""

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache, partial

from basics.editing.permissions import Actor
from basics.quantities.gwp import SETS
from basics.quantities.text import COMMA, Refusal, Text, fold, quoted, tidy
from basics.quantities.years import parse_year, require_begun
from basics.sheets.cells import FileRefusal, Sheet, column_name
from basics.sheets.handed_out import showed
from basics.sheets.reading import Headed
from factors.county_names import CountyNames
from factors.drafts import FieldRefusal, parse_tier, read_cell
from factors.models import County
from inventory.core.engine.edits import same_figure
from inventory.core.engine.entries import (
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
from inventory.core.engine.typed_values import UnitRefusal, notation_key, read_period, read_value
from inventory.core.estimate.derivation import Derivation, read_derivation
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.reported import REPORTED
from inventory.core.methods.terms import AMOUNT, Term
from inventory.entering import vocabulary
from inventory.uploads.reading.periods import part_of_year
from inventory.uploads.reading.rows import UNWANTED, Reading, ValueRow, Wanted
from inventory.uploads.reading.townships import township_warning
from inventory.uploads.sheets.table import Cells, Table, county_of, find_table, year_of

LABEL = Text("活動數據表", "Activity sheet")
_NO_COUNTY = Text(
    "缺少縣市。請填寫，或在載入時指定縣市。", "The county is missing. Fill it in, or choose one when loading."
)
_NO_YEAR = Text(
    "缺少年度。請填寫，或在載入時指定年度。", "The year is missing. Fill it in, or choose one when loading."
)
_NO_ITEMS = Text(
    "此排放源沒有項目，請留白；廠名等請填在「名稱」欄。",
    "This source has no items. Leave it blank; a plant's name goes under “name”.",
)
_NO_NAMES = Text("此排放源每個項目只有一筆，名稱請留白。", "This source has one entry an item. Leave the name blank.")
_NEEDS_ITEM = Text("請填寫項目，例如：{items}。", "Name the item, such as {items}.")
_OTHER_YEAR = Text("標題寫的是 {named} 年，不是 {year} 年。", "The title says {named}, not {year}.")
_SOME_MONTHS = Text(
    "檔案寫的是{span}，但此數值會當作全年載入。只有部分月份時，請在「期間」欄逐月填寫。",
    "The file says {span}, but this would be loaded as a whole year. Give each month a row, with its period.",
)
_NEITHER = Text(
    "{text}不是數字。請填數字，或只填 NO、NE、IE、C 其中一個。",
    "{text} is not a number. Write a number, or give one of NO, NE, IE and C.",
)


def _gwp(text: str) -> str:
    if text and fold(text).upper() not in SETS:
        raise Refusal(Text("GWP 版本只能是 {sets}。", "The GWP set must be one of {sets}."), sets=COMMA.join(SETS))
    return fold(text).upper()


def _needs_item(source: str) -> Text:
    items = SOURCES[source].items[:3]
    return _NEEDS_ITEM.format(items=COMMA.join(Text(item.label.zh, item.code) for item in items))


def _item(source: str, text: str) -> str:
    if text and not SOURCES[source].items:
        raise Refusal(_NO_ITEMS)
    if not text and SOURCES[source].needs_item:
        raise Refusal(_needs_item(source))
    return vocabulary.item_names(source).find(text) if text else ""


def _name(source: str, text: str) -> str:
    if text and not vocabulary.takes_name(source):
        raise Refusal(_NO_NAMES)
    return tidy(text, NAME_LIMIT)


def _inventory(
    names: CountyNames, wanted: Wanted, reading: Reading, county_cell: str, year_cell: str
) -> tuple[County, int] | None:
    """The county and year that those cells name, if they are wanted. The reading notes them either way."""
    if not (county := read_cell("county", names.find, county_cell) if county_cell else wanted.county):
        raise FieldRefusal("county", _NO_COUNTY)
    if not (year := read_cell("year", parse_year, year_cell) if year_cell else wanted.year):
        raise FieldRefusal("year", _NO_YEAR)
    reading.counties.add(county)
    reading.years.add(year)
    if wanted.takes_county(county) and wanted.takes_year(year):
        read_cell("year", lambda _cell: require_begun(year), year_cell)
        return county, year
    reading.remark(UNWANTED)
    return None


def _entry(source_cell: str, item: str, name: str, method: str) -> tuple[EntryKey, str]:
    """The entry that those cells name, and its method."""
    source = read_cell("source", vocabulary.SOURCE_NAMES.find, source_cell)
    key = EntryKey(
        source, read_cell("item", partial(_item, source), item), read_cell("name", partial(_name, source), name)
    )
    return key, read_cell("method", vocabulary.method_names(source).find, method) if method else ""


def _field(source: str, item: str, field: str) -> str:
    return read_cell("field", vocabulary.field_names(source, item).find, field)


def _term(source: str, item: str, method: str, field: str, has_notation: bool) -> Term:
    """The term that a row gives a value for."""
    key, declared = EntryKey(source, item), SOURCES[source]
    lacks_item = declared.items and not item and not declared.needs_item
    if lacks_item and not has_notation and (field == AMOUNT or method not in ("", REPORTED)):
        raise FieldRefusal("item", _needs_item(source))
    if term := key.terms.get(field):
        return term
    asked = (Text(t.label.zh, t.name) for each in key.methods.values() for t in each.terms if t.asked)
    message = Text("請指明欄位，例如：{fields}。", "Name the field, such as {fields}.")
    raise FieldRefusal("field", message.format(fields=COMMA.join(dict.fromkeys(asked))))


def _slot(source: str, item: str, field: str, year: int, period: str) -> Slot:
    term = EntryKey(source, item).terms[field]
    return field, read_cell("period", lambda text: read_period(term, text, year), period)


def _remarks(tier: str, reference: str, note: str, gwp: str) -> tuple[int, str, str, str]:
    """What a row says about its value: the tier, the reference, the note and the GWP set."""
    return (
        read_cell("tier", lambda text: parse_tier(text, USUAL_TIER), tier),
        read_cell("reference", partial(tidy, limit=REFERENCE_LIMIT), reference),
        read_cell("note", partial(tidy, limit=NOTE_LIMIT, lines=True), note),
        read_cell("gwp", _gwp, gwp),
    )


class _Reader:
    def __init__(self, wanted: Wanted, reading: Reading, names: CountyNames) -> None:
        self.reading = reading
        # The same few spellings fill a whole column. `typed` keeps an error cell apart from text that looks like it.
        remembered = lru_cache(maxsize=None, typed=True)
        self.inventory = remembered(partial(_inventory, names, wanted, reading))
        self.entry, self.field, self.term = remembered(_entry), remembered(_field), remembered(_term)
        self.slot, self.remarks = remembered(_slot), remembered(_remarks)

    def row(self, record: dict[str, str], origin: Origin) -> ValueRow | None:
        """Reads one row of the sheet. None for a row of a county or year that is not wanted."""
        cell = record.get
        if not (inventory := self.inventory(cell("county", ""), cell("year", ""))):
            return None
        county, year = inventory
        key, method = self.entry(record["source"], cell("item", ""), cell("name", ""), cell("method", ""))
        slot, content, unit = self._value(record, key, method, year)
        tier, reference, note, gwp = self.remarks(
            cell("tier", ""), cell("reference", ""), cell("note", ""), cell("gwp", "")
        )
        value = ValueData(content, unit, tier, reference, origin)
        if slot and (estimate := cell(vocabulary.ESTIMATE)):
            value = _as_exported(value, key, slot, read_cell(vocabulary.ESTIMATE, read_derivation, estimate))
        return ValueRow(county, year, key, slot, value, method, note, gwp)

    def _value(self, record: dict[str, str], key: EntryKey, method: str, year: int) -> tuple[Slot | None, str, str]:
        """The row's slot, with the content and the unit to store there."""
        source, item, _name = key
        text, period = record["value"], record.get("period", "")
        field = self.field(source, item, record.get("field", ""))
        if field == vocabulary.ENTRY_ONLY:
            return None, "", ""
        notation = read_cell("value", notation_key, text)
        if field == AMOUNT and notation and not read_cell("period", str, period):
            return KEY_SLOT, notation, ""
        if field == AMOUNT and not notation and text[:1].isalpha():
            raise FieldRefusal("value", _NEITHER.format(text=quoted(text)))
        term = self.term(source, item, method, field, bool(notation))
        unit = read_cell("unit", str, record.get("unit", ""))
        try:
            content, unit = read_value(term, text, unit)
        except Refusal as refusal:
            raise FieldRefusal("unit" if isinstance(refusal, UnitRefusal) else "value", refusal.message) from None
        return self.slot(source, item, field, year, period), content, unit


def _as_exported(value: ValueData, key: EntryKey, slot: Slot, derivation: Derivation) -> ValueData:
    """Restores a value's derivation from an exported sheet.

    A figure that was exported as an estimate is still one, unless she has typed another over it.
    """
    figure = ValueData(derivation.content, derivation.unit) if derivation.unit else ValueData("IE")
    with suppress(Refusal):  # a unit that is not known is not the same unit
        if same_figure(key, slot[0], figure, value):
            return value._replace(origin=value.origin._replace(estimate=derivation.to_json()))
    return value._replace(reference="") if value.reference == derivation.reference else value


def find(sheet: Sheet) -> Headed | None:
    return find_table(sheet, vocabulary.COLUMNS_READ, {"source", "value"})


def _of_every_row(actor: Actor, table: Table, wanted: Wanted, answers: Mapping[str, str]) -> Cells:
    """The county and the year, where no row gives one. Either is blank while she is being asked."""
    cells = {}
    if table.lacks("county"):
        county = county_of(actor, table, wanted.county, answers.get("county", ""))
        cells["county"] = county.code if county else ""
    if table.lacks("year"):
        if table.year_named and wanted.year not in (None, table.year_named):
            raise FileRefusal(_OTHER_YEAR.format(named=table.year_named, year=wanted.year))
        cells["year"] = year_of(table, answers.get("year") or wanted.year)
    return cells


def _warn_of_months(row: ValueRow, span: str, reading: Reading) -> None:
    """`span` is the part of a year that the sheet's title gives, if any."""
    if row.slot and not row.slot[1] and (span := span or part_of_year(fold(row.note))):
        reading.warnings.append(row.fault(_SOME_MONTHS.format(span=quoted(span))).message)


def read_tables(
    actor: Actor,
    tables: list[Headed],
    wanted: Wanted,
    reading: Reading,
    answers: Mapping[str, str],
    names: CountyNames,
    origin: Origin,
) -> None:
    reading.layout, reading.strict = LABEL, True
    reader = _Reader(wanted, reading, names)
    for headed in tables:
        table = Table(headed, vocabulary.COLUMNS_READ, reading, answers)
        place, letters = (*origin[:4], headed.sheet.name), column_name(headed.columns["value"])
        given = _of_every_row(actor, table, wanted, answers) if table.rows else {}
        title = fold("|".join(table.titles))
        reading.warnings += filter(None, (township_warning(county, title) for county in table.counties_named))
        span = part_of_year(title)
        for row, cells in table.records() if all(given.values()) else ():
            cells.update(given)
            try:
                if cells["value"] and (found := reader.row(cells, Origin(*place, f"{letters}{row.number}"))):
                    if (span or found.note) and not table.codes:
                        _warn_of_months(found, span, reading)
                    reading.rows.append(_remembering(found, table, cells) if table.codes else found)
            except FieldRefusal as refusal:
                column = refusal.field if refusal.field in headed.columns else "value"
                reading.faults.append(table.fault(row, column, refusal.message))


def _remembering(row: ValueRow, table: Table, cells: Cells) -> ValueRow:
    code = table.code_of((row.county.code, row.year, *row.key, row.slot), cells)
    return row._replace(code=code, as_shown=frozenset(name for name in cells if showed(code, name, cells[name])))
