"""Taipower's monthly sales by county."""

import re
from decimal import Decimal

from basics.quantities.numbers import percent
from basics.quantities.text import Text, fold, quoted
from basics.sheets.cells import SheetRow
from basics.sheets.reading import Headed
from inventory.core.engine.entries import EntryKey
from inventory.uploads.layouts.layout import COUNTY, Layout, data_rows, is_loaded, read_counties
from inventory.uploads.reading.collecting import Collector
from inventory.uploads.reading.headings import is_subtotal, is_total
from inventory.uploads.reading.table_cells import Spot, spot

_REFERENCE = "台灣電力公司 各縣市用電統計"
_USES = {"residential": "住宅", "services": "服務業", "agriculture": "農林漁牧", "industry": "工業"}
_OF_SALES = re.compile(r"^(?!.*(?:[合總]計|[佔占]比|率|%)).*(?:售電量|度\))")
_OTHER_USE = Text(
    "{place}：{heading}不屬於四個部門，未載入。若它未含在其他欄之內，請先加到所屬的部門。",
    "{place}: {heading} is none of the four uses, and is not loaded. Unless another column includes it, add it to its use first.",
)
_UNKNOWN_USE = Text("無法辨識用電性質{text}。", "The kind of use {text} is not known.")
_SLACK = Decimal("0.002")


def _check_shares(collector: Collector, what: str, pairs: list[tuple[Spot, Spot]]) -> None:
    """Checks each use's sales against its printed share. The share that fits worst points at the slip."""
    known = [(at, at.figure, share.figure) for at, share in pairs]
    figures = [(at, sales, share) for at, sales, share in known if sales is not None and share is not None]
    total, scale = sum(each[1] for each in figures), sum(each[2] for each in figures)
    # Some files give fractions under a heading of per cent, so the shares' own sum is the scale.
    if len(figures) < len(_USES) or not total or not scale:
        return
    at, sales, share = max(figures, key=lambda each: abs(each[1] / total - each[2] / scale))
    if abs(sales / total - share / scale) > _SLACK:
        warning = Text(
            "{place}：{what} 的售電量 {sales} 占 {actual}，但占比欄為 {stated}，數值可能有誤。",
            "{place}: the sales of {what}, {sales}, are {actual} of its total, but the share says {stated}. The figure may be wrong.",
        )
        shares = {"actual": percent(float(sales / total), 2), "stated": percent(float(share / scale), 2)}
        use = list(_USES.values())[[each[0] for each in pairs].index(at)]
        collector.reading.warnings.append(
            warning.format(place=at.place, what=f"{what} {use}", sales=f"{sales:,f}", **shares)
        )


def _wide(collector: Collector, tables: list[Headed]) -> None:
    for table in tables:
        for column, heading in enumerate(table.header.cells):
            if column not in table.columns.values() and _OF_SALES.search(fold(heading)):
                at = Spot(table.sheet, table.header, column)
                collector.reading.warnings.append(_OTHER_USE.format(place=at.place, heading=quoted(heading)))
        for row in read_counties(collector, table, {use: (EntryKey(f"electricity.{use}"), "kWh") for use in _USES}):
            if not is_loaded(collector, table, row):
                continue
            if "total" in table.columns:
                collector.check_sum((spot(table, row, use) for use in _USES), spot(table, row, "total"))
            pairs = [
                (spot(table, row, use), spot(table, row, f"{use}%")) for use in _USES if f"{use}%" in table.columns
            ]
            _check_shares(collector, f"{spot(table, row, 'period').label} {spot(table, row, 'county').label}", pairs)


def _long(collector: Collector, tables: list[Headed]) -> None:
    for table in tables:
        months: dict[tuple[str, str], dict[str, SheetRow]] = {}
        for row in data_rows(collector, table, ["sales"]):
            kind, where, when = (spot(table, row, column) for column in ("use", "county", "period"))
            if is_total(kind.label) or is_subtotal(kind.label) or not (period := collector.period(when)):
                continue
            use = next((use for use, name in _USES.items() if fold(kind.label).startswith(name)), "")
            if not (collector.takes_year(period[0]) and (county := collector.county_taken(where))):
                continue
            months.setdefault((when.label, where.label), {})[use] = row
            if use:
                key, part = EntryKey(f"electricity.{use}"), collector.names.spelling(where.label)
                collector.add(spot(table, row, "sales"), county, period, key, "kWh", part=part)
            else:
                collector.refuse(kind, _UNKNOWN_USE.format(text=quoted(kind.label)))
        for (month, name), rows in months.items() if "share" in table.columns else ():
            pairs = [(spot(table, rows[use], "sales"), spot(table, rows[use], "share")) for use in _USES if use in rows]
            _check_shares(collector, f"{month} {name}", pairs)


WIDE = Layout(
    Text("台電各縣市用電統計（各部門一欄）", "Taipower's sales by county, a column for each use"),
    _REFERENCE,
    _wide,
    {"period": "日期|年月", "county": COUNTY, "total?": "合計售電量"}
    | {use: rf"{name}(部門)?(\(含包燈\))?(售電量)?" for use, name in _USES.items()}
    | {f"{use}%?": f"{name}.*用電[佔占]比" for use, name in _USES.items()},
)
LONG = Layout(
    Text("台電各縣市用電統計", "Taipower's sales by county"),
    _REFERENCE,
    _long,
    {"period": "日期|年月", "county": COUNTY, "use": "用電性質", "sales": "售電量", "share?": "用電[佔占]比"},
)
