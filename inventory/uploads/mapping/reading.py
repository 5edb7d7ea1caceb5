"""Reading sheets by a mapping, also where their title and headings differ from its own in their units."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any

from basics.quantities.text import Refusal, Text, fold, quoted
from basics.quantities.units import MULTIPLES, SPELLINGS, SUBSTANCES
from basics.quantities.years import year_label
from basics.sheets.cells import Sheet, Unreadable
from basics.sheets.reading import HEADER_ROWS_SEARCHED
from factors.county_names import CountyNames
from factors.models import County
from inventory.core.engine.entries import EntryKey
from inventory.core.methods.groups import FOREST
from inventory.core.methods.other import PUBLISHED
from inventory.uploads.mapping.series import destinations, naming_word, shortfalls, term_of, totals_among
from inventory.uploads.mapping.shape import LabelledFigure, Table
from inventory.uploads.mapping.targets import may_fit
from inventory.uploads.reading.collecting import NOT_A_PERIOD, Collector
from inventory.uploads.reading.headings import is_subtotal, is_total
from inventory.uploads.reading.periods import (
    Period,
    month_alone,
    part_of_year,
    period_in,
    period_in_title,
    split_period,
)
from inventory.uploads.reading.sheet_mapping import ASKED, HEADER, SHEET, TITLE, Shape, SheetMapping, Target
from inventory.uploads.reading.sums import TOTAL_ROWS
from inventory.uploads.reading.table_cells import Spot
from inventory.uploads.reading.townships import township_in

_TOTAL_TAKEN = Text("採用合計列，其細項未計入", "A row of totals is taken, and its parts are left out")
_TWO_YEARS = Text(
    "工作表名稱是 {sheet}，標題卻是 {title}。請更正其中之一。",
    "The sheet's name says {sheet}, but its title says {title}. Correct one of them.",
)
_PART = Text("{part}已含在{total}之內，未重複加總。", "{part} is a part of {total}, so it is not added to it.")
_UNMAPPED = Text("尚未對應的統計項目未載入", "Series that the mapping does not know are left out")
_WORDS = {*SPELLINGS, *MULTIPLES, *SUBSTANCES, "單位", "unit", "units"}
# A signature keeps its title without digits, so m3 is m there.
_SPELLINGS = sorted({*_WORDS, *(re.sub(r"[\d\W]", "", word) for word in _WORDS)} - {""}, key=len, reverse=True)
_UNITS = re.compile("|".join(map(re.escape, _SPELLINGS)) + r"|\W")


def to_json(mapping: SheetMapping) -> dict[str, Any]:
    return asdict(mapping)


def from_json(stored: dict[str, Any]) -> SheetMapping:
    shape = Shape(**stored["shape"] | {"left_out": tuple(stored["shape"]["left_out"])})
    targets = {series: target and Target(**target) for series, target in stored["targets"].items()}
    return replace(SheetMapping(**stored), shape=shape, targets=targets)


def find_table(sheet: Sheet, mapping: SheetMapping, names: CountyNames) -> Table | None:
    """The sheet's table that has the mapping's title and headings, if need be in other units."""
    in_other_units, wanted = [], _without_units(mapping.signature)
    for start in range(min(HEADER_ROWS_SEARCHED, len(sheet.rows))):
        table = Table(sheet, start, mapping.shape, names)
        if is_as_saved(table, mapping):
            return table
        if _without_units(table.signature) == wanted:
            in_other_units.append(table)
    return next((table for table in in_other_units if _targets_in_units_of(table, mapping)), None)


def is_as_saved(table: Table, mapping: SheetMapping) -> bool:
    """Whether a table has the very title and headings of the mapping, with their units."""
    return table.signature == mapping.signature


def fitted(mapping: SheetMapping, table: Table) -> SheetMapping:
    """The mapping with the series and units of one of its tables."""
    if is_as_saved(table, mapping):
        return mapping
    return replace(mapping, targets=_targets_in_units_of(table, mapping) or {})


def find_tables(sheets: Sequence[Sheet], mapping: SheetMapping, names: CountyNames) -> list[Table]:
    """The tables that have the mapping's headings, but for sheets that are named for another series."""
    tables = [table for sheet in sheets if (table := find_table(sheet, mapping, names))]
    return [table for table in tables if not is_of_another_series(table, mapping)] or tables


def is_of_another_series(table: Table, mapping: SheetMapping) -> bool:
    name = fold(table.sheet.name)
    if not mapping.destinations or table.names.leading(name) or name.isascii():
        return False
    if any(naming_word(each, name, table.title) for each in mapping.destinations):
        return False
    return any(naming_word(each, name) for each in destinations())


def _period(collector: Collector, table: Table, figure: LabelledFigure) -> Period | None:
    shape = table.shape
    texts = [table.sheet.name, *figure.periods] if shape.period == SHEET else figure.periods
    year, month = (period_in_title(table.title) if shape.period in (TITLE, HEADER, SHEET) else None) or (None, None)
    month = None if shape.period == HEADER and figure.periods else month
    if shape.period == SHEET and year and (named := _period_of(table.sheet.name)) and named[0] != year:
        title = next(row for row in table.sheet.rows if period_in_title(fold("".join(row.cells))) or row in table.head)
        at = Spot(table.sheet, title, next(column for column, cell in enumerate(title.cells) if cell))
        collector.refuse(at, _TWO_YEARS.format(sheet=year_label(named[0]), title=year_label(year)))
        return None
    if span := part_of_year(fold(figure.series)) or next(filter(None, (part_of_year(fold(t)) for t in texts)), ""):
        collector.refuse_span(figure.at, span)
        return None
    for index, text in enumerate(texts):
        in_month_column = bool(shape.month) and index == len(texts) - 1
        if in_month_column and not text:
            continue
        if alone := month_alone(f"{text}月" if in_month_column and text.isdigit() else text):
            month = alone
        elif not in_month_column and not isinstance(text, Unreadable) and (found := _period_of(text)):
            year, month = found[0], found[1] or month
        else:
            column = table.roles.get("month" if in_month_column else "period", figure.at.column)
            cause = NOT_A_PERIOD.format(text=quoted(text))
            collector.refuse(Spot(table.sheet, figure.at.row, column), getattr(text, "cause", cause))
            return None
        collector.note_marks(figure.at, text)
    return year or int(collector.ask(year=None)["year"]), month


def _period_of(text: str) -> Period | None:
    """The period that a label gives.

    A label may have words around its date, but no second number: 112年第2期 is not the year 112.
    """
    if found := period_in(text):
        return found
    period, words = split_period(text)
    if period_in(period) and not re.search(r"\d", words):
        return period_in(period)
    dates = len(re.findall(r"\d+[年月]", fold(text)))
    return period_in_title(fold(text)) if dates == len(re.findall(r"\d+", fold(text))) else None


class _Areas:
    """Finds the county of each of a table's rows, going down."""

    def __init__(self, collector: Collector, table: Table) -> None:
        self.collector, self.table, self.names = collector, table, collector.names
        self.above: dict[int, Spot] = {}
        """For a row that gives only a township, the county's own row above it."""
        column, county = table.roles.get("county"), None
        for row in table.body if column is not None and table.shape.add_up else ():
            at = Spot(table.sheet, row, column or 0)
            if self.names.known(at.label):
                county = at
            elif township_in(at.label) and not self.names.leading(at.label):
                self.above |= {row.number: county} if county else {}
            elif at.label and not is_total(at.label):
                county = None

    def of(self, figure: LabelledFigure) -> tuple[County, str] | None:
        """The county, and the label that tells the figure's row from the county's others."""
        collector, place = self.collector, self.table.shape.county
        if place == ASKED:
            county = collector.county_of(self.table.sheet)
            label = county.name_zh if county else ""
        elif place == SHEET:
            label = self.table.sheet.name
            named = collector.county(figure.at, label, townships=True)
            county = named and collector.county_of(self.table.sheet, named)
        elif not figure.county:
            collector.refuse(figure.at, Text("此欄的標題不是縣市名稱。", "This column's heading names no county."))
            return None
        elif own_row := self.above.get(figure.county.row.number):
            county, label = collector.county(own_row), own_row.label + township_in(figure.county.label)
        else:
            county, label = collector.county(figure.county, townships=self.table.shape.add_up), figure.county.label
        if not county:
            return None
        label = self.names.spelling(label)
        if not self.table.is_county_itself(figure.part):
            return county, label + figure.part
        with suppress(Refusal):
            if self.names.find(figure.part) == county:
                return county, label
        cause = Text("此列屬於{name}，而非{county}。", "This row is of {name}, not of {county}.")
        collector.refuse(figure.at, cause.format(name=quoted(figure.part), county=county.label))
        return None


def _without_parts(collector: Collector, tables: list[Table], mapping: SheetMapping) -> dict[str, Target | None]:
    """The mapping's targets, but for series whose total has the same destination."""
    targets = dict(mapping.targets)
    for destination in mapping.destinations:
        for part, total in totals_among(mapping.series_of(destination), tables).items():
            targets[part] = None
            collector.reading.warnings.append(_PART.format(part=quoted(part), total=quoted(total)))
    return targets


def read_mapped(collector: Collector, tables: list[Table], mapping: SheetMapping) -> None:
    mapping = replace(mapping, targets=_without_parts(collector, tables, mapping))
    tables = [table for table in tables if table.head]
    for table in tables:
        collector.open(table.sheet, table.head)
    for table in tables:
        _read_table(collector, table, fitted(mapping, table).targets, mapping.add_series)


def _read_table(collector: Collector, table: Table, targets: dict[str, Target | None], add_series: bool) -> None:
    areas = _Areas(collector, table)
    rows: dict[tuple[str, ...], list[LabelledFigure]] = {}
    totals: dict[tuple[str, ...], list[Spot]] = {}
    loaded, places, figures = set(), set(), list(table.figures())
    forests = {series for series, to in targets.items() if to and (to.source, to.item) == (PUBLISHED, FOREST)}
    # A series that has a minus sign anywhere says by itself which years are removals.
    removals = forests - {fold(each.series) for each in (figures if forests else ()) if (each.at.figure or 0) < 0}
    for figure in figures:
        series = fold(figure.series)
        if not (target := targets.get(series)):
            if series not in targets and not figure.total:
                collector.reading.remark(_UNMAPPED, quoted(figure.series))
            continue
        area = figure.county.label if figure.county else ""
        group = (series, *figure.periods)
        if figure.total or is_total(area) or is_subtotal(area):
            collector.reading.remark(TOTAL_ROWS, figure.at.place)
            totals.setdefault(group, []).extend([figure.at] if is_total(area) or not area else [])
            continue
        rows.setdefault(group, []).append(figure)
        if figure.whole and not table.shape.add_up:
            collector.reading.remark(_TOTAL_TAKEN, figure.at.place)
        period = _period(collector, table, figure)
        if not (period and collector.takes_year(period[0]) and (found := areas.of(figure))):
            continue
        county, part = found
        if collector.takes(county):
            loaded.add(group)
            places.add(figure.place)
            collector.add(
                figure.at,
                county,
                period,
                EntryKey(target.source, target.item),
                target.unit,
                field=target.field,
                part=part,
                series=series if add_series else "",
                settled=target.settled,
                removal=series in removals,
            )
    collector.reading.warnings += shortfalls(table, figures, targets, places)
    for group, printed in totals.items():
        if len(printed) == 1 and group in loaded:
            counties = [f for f in rows[group] if f.county and not f.part and collector.names.known(f.county.label)]
            collector.check_sum((figure.at for figure in counties or rows[group]), printed[0])


def _without_units(signature: str) -> tuple[str, set[str]]:
    """A signature's title and headings, without anything that could be a part of a unit."""
    title, *headings = (_UNITS.sub("", part) for part in signature.split("|"))
    return title, set(headings) - {""}


def _targets_in_units_of(table: Table, mapping: SheetMapping) -> dict[str, Target | None] | None:
    """The mapping's targets by the table's series, each in the unit that the table states, never in the saved one.

    None if a unit does not fit its destination, or if only their units tell two series apart.
    """
    saved: dict[str, set[Target | None]] = {}
    for series, target in mapping.targets.items():
        saved.setdefault(_UNITS.sub("", series), set()).add(target)
    targets: dict[str, Target | None] = {}
    for series, figure in table.series.items():
        alike = {mapping.targets[series]} if series in mapping.targets else saved.get(_UNITS.sub("", series), set())
        if len(alike) > 1:
            return None
        for target in alike:
            targets[series] = None
            if target:
                term = term_of(target.destination)
                unit, doubt = table.units.of(figure.at.row, figure.at.column, "", term)
                if not (may_fit(doubt, term) if doubt else term.conversion(unit)):
                    return None
                targets[series] = replace(target, unit=unit, settled="")
    return targets if any(targets.values()) else None
