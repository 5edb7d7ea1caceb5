"""Reading sheets by a mapping."""

from dataclasses import asdict, replace
from typing import Any

from factors.counties import CountyNames
from factors.models import County
from factors.sheets.cells import Sheet
from factors.sheets.reading import HEADER_ROWS_SEARCHED
from factors.text import Text, fold, quoted
from inventory.engine.entries import EntryKey
from inventory.intake.collecting import TOTAL_ROWS, Collector, Period
from inventory.intake.mapping.shape import (
    ASKED,
    HEADER,
    SHEET,
    TITLE,
    Figure,
    Mapping,
    Shape,
    Table,
    Target,
    month_alone,
)
from inventory.intake.spots import Spot, is_subtotal, is_total, period_in, period_in_title

_UNMAPPED = Text("尚未對應的數列未載入", "Series that the mapping does not know are left out")


def to_json(mapping: Mapping) -> dict[str, Any]:
    return asdict(mapping)


def from_json(stored: dict[str, Any]) -> Mapping:
    shape = Shape(**stored["shape"] | {"left_out": tuple(stored["shape"]["left_out"])})
    targets = {series: target and Target(**target) for series, target in stored["targets"].items()}
    return replace(Mapping(**stored), shape=shape, targets=targets)


def without_county(signature: str, names: CountyNames) -> str:
    """A title may name its county, which changes from sheet to sheet."""
    title, bar, headings = signature.partition("|")
    spans = (title[start : start + 3] for start in range(len(title)))
    return next((title.replace(span, "") for span in spans if names.leading(span)), title) + bar + headings


def find_table(sheet: Sheet, mapping: Mapping, names: CountyNames) -> Table | None:
    for start in range(min(HEADER_ROWS_SEARCHED, len(sheet.rows))):
        table = Table(sheet, start, mapping.shape, names)
        if without_county(table.signature, names) == mapping.signature:
            return table
    return None


def _period(collector: Collector, table: Table, figure: Figure) -> Period | None:
    shape = table.shape
    texts = [table.sheet.name, *figure.periods] if shape.period == SHEET else figure.periods
    year, month = (period_in_title(table.title) if shape.period in (TITLE, HEADER) else None) or (None, None)
    month = month if shape.period == TITLE else None
    for index, text in enumerate(texts):
        in_month_column = bool(shape.month) and index == len(texts) - 1
        if alone := month_alone(f"{text}月" if in_month_column and text.isdigit() else text):
            month = alone
        elif not in_month_column and (found := period_in(text) or period_in_title(fold(text))):
            year, month = found[0], found[1] or month
        else:
            column = table.roles.get("month" if in_month_column else "period", figure.at.column)
            cause = Text("無法辨識年度或月份{text}。", "{text} is not a year or a month.").format(text=quoted(text))
            collector.refuse(Spot(table.sheet, figure.at.row, column), cause)
            return None
    return year or int(collector.ask(year=None)["year"]), month


def _county(collector: Collector, table: Table, figure: Figure) -> County | None:
    if table.shape.county == ASKED:
        return collector.names.find(collector.ask(county=None)["county"])
    if table.shape.county == SHEET:
        return collector.county(figure.at, table.sheet.name, townships=True)
    if not figure.county:
        collector.refuse(figure.at, Text("此欄的標題不是縣市名稱。", "This column's heading names no county."))
        return None
    return collector.county(figure.county, townships=table.shape.add_up)


def read_mapped(collector: Collector, tables: list[Table], mapping: Mapping) -> None:
    for table in tables:
        parts: dict[tuple[str, ...], list[Spot]] = {}
        totals: dict[tuple[str, ...], list[Spot]] = {}
        for figure in table.figures():
            target = mapping.targets.get(fold(figure.series))
            if not target:
                if fold(figure.series) not in mapping.targets and not figure.total:
                    collector.reading.remark(_UNMAPPED, quoted(figure.series))
                continue
            area = figure.county.label if figure.county else ""
            group = (fold(figure.series), *figure.periods)
            if figure.total or is_total(area) or is_subtotal(area):
                collector.reading.remark(TOTAL_ROWS, figure.at.place)
                totals.setdefault(group, []).extend([figure.at] if is_total(area) or not area else [])
                continue
            parts.setdefault(group, []).append(figure.at)
            period = _period(collector, table, figure)
            if (
                period
                and collector.takes_year(period[0])
                and (county := _county(collector, table, figure))
                and collector.takes(county)
            ):
                key = EntryKey(target.source, target.item)
                part = f"{figure.series}|{table.sheet.name if table.shape.county == SHEET else ''}|{figure.part}"
                collector.add(figure.at, county, period, key, target.unit, field=target.field, part=part)
        for group, printed in totals.items():
            if len(printed) == 1:
                collector.check_sum(parts.get(group, ()), printed[0])
