"""An inventory as an activity sheet that loads back unchanged, and the blank template."""

import io
from collections.abc import Iterator
from typing import Any, NamedTuple

from import_export.fields import Field
from import_export.resources import Resource

from basics.quantities.text import COMMA, Text
from basics.quantities.units import parse_unit
from basics.sheets.handed_out import CODE, CODE_LABEL, check_code
from basics.sheets.writing import file_of, new_workbook, write_rows
from inventory.compilation import entries_of
from inventory.compilation.listing import asked_terms, listed_entries
from inventory.core.engine.entries import NOTATION_KEYS, TIERS, EntryData, EntryKey
from inventory.core.engine.entry_layers import without_estimate
from inventory.core.estimate.overlay import as_stored
from inventory.core.methods.catalog import SOURCES, methods_of
from inventory.core.methods.groups import SECTORS
from inventory.core.methods.terms import Periods
from inventory.entering.vocabulary import (
    CODES,
    COLUMNS,
    ENTRY_ONLY,
    ENTRY_ONLY_LABEL,
    ESTIMATE,
    ESTIMATE_LABEL,
    INSTRUCTIONS,
)
from inventory.models import Inventory
from inventory.records.entries import read_entries

_REMEMBERED = ("method", "value", "unit", "tier", "reference", "note", "gwp")
"""The other columns say which value it is."""


class SheetRow(NamedTuple):
    inventory: Inventory
    entry: EntryData
    field: str
    period: str
    value: object
    unit: str
    tier: int
    reference: str
    note: str = ""
    estimate: str = ""


def _word(code: str, label: Text) -> str:
    """A code or its label, as the sheet writes it.

    English sheets use the codes, which scripts can rely on; Chinese ones the labels.
    """
    return str(Text(label.zh, code)) if code else ""


class ActivityResource(Resource):  # type: ignore[misc]
    county = Field(dehydrate_method=lambda row: str(row.inventory.county))
    year = Field(dehydrate_method=lambda row: row.inventory.year)
    source = Field(dehydrate_method=lambda row: _word(row.entry.key.source, row.entry.key.source_label))
    item = Field(dehydrate_method=lambda row: _word(row.entry.key.item, row.entry.key.item_label))
    name = Field("entry__key__name")
    method = Field(dehydrate_method=lambda row: _word(row.entry.method, row.entry.key.method_label(row.entry.method)))
    field = Field()
    period = Field("period")
    value = Field(dehydrate_method=lambda row: row.value)
    unit = Field("unit")
    tier = Field(dehydrate_method=lambda row: row.tier)
    reference = Field("reference")
    note = Field("note")
    gwp = Field("inventory__gwp")

    def get_export_headers(self, selected_fields: object = None) -> list[str]:
        return [str(Text(zh, name)) for name, zh in COLUMNS.items()]

    def dehydrate_field(self, row: SheetRow) -> str:
        if row.field == ENTRY_ONLY:
            return _word(ENTRY_ONLY, ENTRY_ONLY_LABEL)
        term = row.entry.key.terms.get(row.field)
        return _word(row.field, term.label) if term else ""


def _table(rows: list[SheetRow]) -> list[list[Any]]:
    dataset = ActivityResource().export(rows)
    if any(row.estimate for row in rows):
        dataset.append_col([row.estimate for row in rows], header=_word(ESTIMATE, Text.of(ESTIMATE_LABEL)))
    return [dataset.headers, *map(list, dataset)]


def _value_rows(inventory: Inventory, entry: EntryData) -> Iterator[SheetRow]:
    if not entry.values:
        yield SheetRow(inventory, entry, ENTRY_ONLY, "", 1, "", entry.tier, entry.reference, entry.note)
    for index, ((field, period), value) in enumerate(sorted(entry.values.items())):
        content = value.number if value.is_number else value.content
        note = "" if index else entry.note
        about = value.tier, value.reference, note, value.origin.estimate
        yield SheetRow(inventory, entry, field, period, content, value.unit, *about)


def _blank_rows(inventory: Inventory, entry: EntryData) -> Iterator[SheetRow]:
    for term in asked_terms(entry, every=True):
        period = str(inventory.year) if term.periods is Periods.HISTORY else ""
        spelling = term.offered_units[0]
        unit = str(Text(parse_unit(spelling).label.zh, spelling))
        yield SheetRow(inventory, entry, term.name, period, "", unit, entry.tier, "")


def _as_listed(entry: EntryData) -> EntryData:
    """An entry as the template lists it.

    The template asks for the county's own figure, not for the one that the estimate has in its place.
    """
    return without_estimate(entry) if entry.estimated else entry._replace(method=entry.counted.code)


def export_file(inventory: Inventory, kind: str) -> bytes:
    entries = sorted(map(as_stored, entries_of(inventory).values()), key=lambda entry: entry.key.rank)
    rows = [row for entry in entries for row in _value_rows(inventory, entry)]
    head, *body = _table(rows)
    for row, cells in zip(rows, body, strict=True):
        slot = None if row.field == ENTRY_ONLY else (row.field, row.period)
        key = (inventory.county_id, inventory.year, *row.entry.key, slot)
        cells.append(
            check_code(key, {name: cell for name, cell in zip(COLUMNS, cells, strict=False) if name in _REMEMBERED})
        )
    return file_of(kind, str(inventory), [[*head, str(Text(CODE_LABEL.zh, CODE))], *body])


def template_file(inventory: Inventory, kind: str) -> bytes:
    """The usual entries and the inventory's own, filled in but for the values. It need not be saved."""
    stored = read_entries(inventory) if inventory.pk else {}
    tabs = {
        label: [row for entry in listed_entries(sector, stored) for row in _blank_rows(inventory, _as_listed(entry))]
        for sector, label in SECTORS.items()
    }
    if kind == "csv":
        return file_of(kind, "", _table([row for rows in tabs.values() for row in rows]))
    output = io.BytesIO()
    with new_workbook(output) as workbook:
        text = workbook.add_format({"num_format": "@"})
        blank = workbook.add_format({"bg_color": "#FFF9E0", "border": 1, "border_color": "#D0D0C8"})
        period, value, tier = (list(COLUMNS).index(name) for name in ("period", "value", "tier"))
        for label, rows in tabs.items():
            sheet = write_rows(workbook, str(label), _table(rows))
            sheet.set_column(period, period, 10, text)  # or Excel turns 2023-04 into a date
            sheet.set_column(value, value, 18)
            sheet.set_column(tier + 1, tier + 1, 36)
            sheet.data_validation(1, tier, 2000, tier, {"validate": "list", "source": list(TIERS)})
            for y in range(1, len(rows) + 1):
                sheet.write_blank(y, value, None, blank)
        write_rows(workbook, str(INSTRUCTIONS), [[str(line)] for line in _instructions()]).set_column(0, 0, 130)
        write_rows(workbook, str(CODES), [[str(cell) for cell in row] for row in _codes()])
    return output.getvalue()


def _instructions() -> list[Text]:
    keys = COMMA.join(Text.of(" ").join(pair) for pair in NOTATION_KEYS.items())
    tiers = COMMA.join(Text.of(" ").join(pair) for pair in TIERS.items())
    return [
        INSTRUCTIONS,
        Text(
            "一列一個數值。請填寫黃色的「數值」欄；留白的列會略過，0 則表示數量為零。",
            "One value a row. Fill in the yellow column. A row with a blank value is skipped; 0 means zero.",
        ),
        Text(
            "沒有數值時可填註記代號，並在「資料來源」寫明理由：{keys}。",
            "Instead of a number you may give a notation key, with its reason under “reference”: {keys}.",
        ).format(keys=keys),
        Text(
            "要按月填寫，請複製該列，並在「期間」填 2023-04 或 112年4月。掩埋量的「期間」是掩埋年度。",
            "To give months, copy the row and write 2023-04 under “period”. For a landfill, the period is the year of deposit.",
        ),
        Text(
            "同一排放源有多筆（例如多座工廠）時，請複製該列並填上不同的「名稱」。",
            "For several entries of one source, such as plants, copy the row and give each a name.",
        ),
        Text(
            "單位可改為同類的其他單位，例如 度、千度、萬度，或 公升、公秉。",
            "A unit may be changed to another of its kind, such as kWh or MWh, L or kL.",
        ),
        Text("數據等級：{tiers}。", "Tier: {tiers}.").format(tiers=tiers),
        Text(
            "其他項目、計算方法與欄位，請見「代碼表」。", "The sheet “Codes” lists the other items, methods and fields."
        ),
    ]


def _codes() -> Iterator[list[object]]:
    yield [
        Text("排放源", "Source"),
        Text("種類", "Kind"),
        Text("名稱", "Label"),
        Text("代碼", "Code"),
        Text("常用單位", "Usual unit"),
    ]
    for code, source in SOURCES.items():
        yield [source.label, Text("排放源", "source"), source.label, code, ""]
        for item in source.items:
            yield [source.label, Text("項目", "item"), item.label, item.code, ""]
        items = [item.code for item in source.items] or [""]
        methods = {name: method for item in items for name, method in methods_of(code, item).items() if name}
        for name, method in methods.items():
            yield [source.label, Text("計算方法", "method"), method.label, name, ""]
        terms = {(t.name, t.label): t for item in reversed(items) for t in EntryKey(code, item).terms.values()}
        for term in terms.values():
            yield [source.label, Text("欄位", "field"), term.label, term.name, parse_unit(term.offered_units[0]).label]
