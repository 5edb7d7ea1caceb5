"""The cells that make up each value of a statistics table, added so that a total never joins its own parts."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from basics.quantities.numbers import NIL, narrow
from basics.quantities.text import Text, quoted
from basics.quantities.years import month_label
from factors.models import County
from inventory.core.engine.entries import Origin
from inventory.core.methods.terms import Term
from inventory.uploads.reading.rows import Reading, ValueRow
from inventory.uploads.reading.table_cells import Spot, disagreement, joined
from inventory.uploads.reading.townships import COMPARISON, SUBTOTAL, TOWNSHIP, Townships

_DECEMBER = 12
_YEAR_END = Text("12 月的存量視為年底數", "A count of December is read as the year's end")
_OTHER_COUNTS = Text(
    "其他月份的存量未載入，只採用年底數", "Counts of other months are left out, since the year's end counts"
)
_YEAR_BESIDE_MONTHS = Text(
    "已有 12 個月的數值，全年合計未計入", "A year's total is left out where it has all 12 months"
)
_MONTHS_BESIDE_YEAR = Text(
    "已有全年合計，不完整的月份未計入", "Months are left out where only the year's total is whole"
)
TOTAL_ROWS = Text("合計列未計入", "Total rows are left out")
_WITHIN = Text("已含在其他列之內的細項未計入", "Rows that are parts of other rows are left out")
_TAKEN = Text("採用此合計。", "The total is taken.")
_NO_COINCIDENCE, _LONGEST_RUN = 1000, 50
_VILLAGE = re.compile(r".+[村里]")
_OF_WHICH = re.compile("其中|內含|ofwhich")
_GROUP = re.compile("地區|區域|山地|平地|原住民|原鄉|偏[鄉遠]|[山海]線|[山海屯]區|沿海|都會")
_REMAINDER = re.compile("(?:其[他它餘](?:地區|鄉鎮市?區?)?|不詳|未分類|others?)$")
_NO_PART = Text(
    "{place}：{label}是比較數或數個鄉鎮的小計，未計入縣市的數值。",
    "{place}: {label} is a comparison or a group of townships, so it is not added to the county.",
)
_UNSURE = Text(
    "無法確定{label}是否為{county}的一部分，因此未加總。請更正名稱、刪除該列，或在欄位對應中將它列為不計入。",
    "It is not clear that {label} is a part of {county}, so nothing is added up. "
    "Correct its name, delete its row, or leave it out in the mapping.",
)


class Part(NamedTuple):
    at: Spot
    number: Decimal | None
    whole: bool = False
    """Its row bears the county's own name, and no township's."""


@dataclass(slots=True)
class Sum:
    row: ValueRow
    counted_in: int | None = None
    """The month of a stock, such as a population, if the table gives one."""
    series: dict[str, dict[str, Part]] = field(default_factory=dict)
    """Each series' parts, by their folded labels."""

    def add(self, series: str, name: str, part: Part, term: Term, unit: str) -> Spot | None:
        """Adds a cell's figure to its sum.

        Returns the cell that it clashes with, if any. The sum then has no figure.
        """
        given, usual = term.read_unit(unit), term.read_unit(self.row.value.unit)
        clash = self.series.get(series, {}).get(name)
        if not clash and self.series and (not given.fits(usual) or term.maximum is not None):
            clash = self.first  # shares, and unlike units, cannot be added
        if clash:
            part = part._replace(number=None)
        elif part.number is not None and given != usual:
            part = part._replace(number=given.convert(part.number, usual))
        self.series.setdefault(series, {})[name] = part
        return clash.at if clash else None

    @property
    def first(self) -> Part:
        return next(part for parts in self.series.values() for part in parts.values())


def rows_of(sums: Iterable[Sum], reading: Reading, origin: Origin) -> Iterator[ValueRow]:
    by_field: dict[tuple[object, ...], list[tuple[Sum, ValueRow]]] = {}
    for total in sums:
        if row := _added(total, reading, origin):
            by_field.setdefault((row.county.code, row.year, row.key, row.slot and row.slot[0]), []).append((total, row))
    for found in by_field.values():
        if any(total.counted_in for total, _ in found):
            yield from _at_year_end(found, reading)
        else:
            yield from _year_or_months(found, reading)


def _added(total: Sum, reading: Reading, origin: Origin) -> ValueRow | None:
    parts: list[Part] = []
    for named in total.series.values():
        if (counted := _counted(named, reading, total.row.county)) is None:
            return None
        parts += counted
    numbers = [part.number for part in parts if part.number is not None]
    if len(numbers) == len(parts):
        sheet = parts[0].at.sheet.name
        cells = joined([part.at.name for part in parts if part.at.sheet.name == sheet])
        value = total.row.value._replace(content=f"{sum(numbers):f}", origin=origin._replace(sheet=sheet, cells=cells))
        return total.row._replace(value=value)
    if numbers:
        cause = Text(
            "{county}的{entry}缺少部分數值，無法加總。",
            "Part of {entry} in {county} has no figure, so it cannot be added up.",
        )
        at = next(part.at for part in parts if part.number is None)
        reading.faults.append(at.fault(cause.format(county=total.row.county.label, entry=total.row.key.label)))
    return None


def _at_year_end(found: list[tuple[Sum, ValueRow]], reading: Reading) -> list[ValueRow]:
    """Keeps a stock's figure for the end of the year. A stock is that of the year's own row, or else December's."""
    by_month = {total.counted_in: total for total, _ in found}
    taken = by_month.get(None) or by_month.get(_DECEMBER)
    for total, row in found:
        if total is taken:
            if total.counted_in:
                reading.remark(_YEAR_END, total.first.at.place)
        elif taken:
            reading.remark(_OTHER_COUNTS, total.first.at.place)
        else:
            cause = Text(
                "{entry}須為年底數，此筆為{month}的數值。請改用 12 月或年底的統計表。",
                "{entry} is counted at the year's end, but this figure is of {month}. Use December's table.",
            )
            cause = cause.format(entry=row.key.label, month=month_label(total.counted_in or 1))
            reading.faults.append(total.first.at.fault(cause))
    return [row for total, row in found if total is taken]


def _year_or_months(found: list[tuple[Sum, ValueRow]], reading: Reading) -> list[ValueRow]:
    """Keeps either a year's total or its months. A year's total is never kept beside its months."""
    months = [(total, row) for total, row in found if row.slot and "-" in row.slot[1]]
    years = [(total, row) for total, row in found if not (row.slot and "-" in row.slot[1])]
    if not (months and years):
        return [row for _, row in found]
    kept, left, why = (
        (months, years, _YEAR_BESIDE_MONTHS) if len(months) == 12 else (years, months, _MONTHS_BESIDE_YEAR)
    )
    if kept is years and sum(row.value.number for _, row in months) == years[0][1].value.number:
        kept, left, why = months, years, Text("各月之和的合計列未計入", "A total of the months so far is left out")
    for total, _ in left:
        reading.remark(why, total.first.at.place)
    return [row for _, row in kept]


def _counted(named: dict[str, Part], reading: Reading, county: County) -> list[Part] | None:
    """The parts to add, of those that one county has for one figure, by their folded labels.

    None, with a fault, if a row cannot be placed, unless the county's own row settles the figure.
    """
    if len(named) < 2:
        return list(named.values())
    wholes = [part for part in named.values() if part.whole]
    others = {name: part for name, part in named.items() if not part.whole}
    townships = Townships(county)
    rest, unsure = _sure_parts(others, reading, townships)
    if unsure and not any(part.number for part in wholes):
        reading.faults.append(named[unsure[0]].at.fault(_UNSURE.format(label=quoted(unsure[0]), county=county.label)))
        return None
    for name in unsure:
        reading.remark(_WITHIN, named[name].at.place)
    if not wholes:
        # A township may happen to equal all the others together.
        return rest if any(map(townships.is_one, others)) else _without_unlabelled_total(rest, reading)
    if not rest:
        return wholes  # counties that have merged since
    if len(wholes) == 1 and all(part.number is not None for part in rest):
        printed = wholes[0].at
        warning = disagreement((part.at for part in rest), printed)
        if printed.figure is None or narrow(printed.text) in NIL or (not warning and _is_integer(printed.figure)):
            reading.remark(TOTAL_ROWS, printed.place)
            return rest
        if warning:
            reading.warnings.append(Text("", " ").join([warning, _TAKEN]))
    for part in rest:
        reading.remark(_WITHIN, part.at.place)
    return wholes


def _is_integer(number: Decimal) -> bool:
    return number == number.to_integral_value()


def _sure_parts(named: dict[str, Part], reading: Reading, townships: Townships) -> tuple[list[Part], list[str]]:
    """The rows that are parts of the county, and the labels of those that cannot be placed."""
    compared = [name for name in named if COMPARISON.search(name)]
    if len(compared) == len(named):
        return [], compared
    kept = _one_level({name: part for name, part in named.items() if name not in compared}, reading)
    strangers = []
    if any(map(townships.is_one, kept)):
        strangers = [name for name in kept if not townships.names_one(name) and not _REMAINDER.search(name)]
    groups = [name for name in strangers if _GROUP.search(name)]
    for name in (*compared, *groups):
        reading.warnings.append(_NO_PART.format(place=named[name].at.place, label=quoted(name)))
    unsure = [name for name in strangers if name not in groups]
    return [part for name, part in kept.items() if name not in strangers], unsure


def _one_level(named: dict[str, Part], reading: Reading) -> dict[str, Part]:
    """Leaves out what the labels show to be subtotals, or parts of another row."""
    has_townships = any(TOWNSHIP.fullmatch(name[-4:]) for name in named)
    parts = list(named.values())
    kept = []
    longer: dict[str, list[Spot]] = {}
    for index, (name, part) in enumerate(named.items()):
        is_place = bool(TOWNSHIP.fullmatch(name[-4:]) or _REMAINDER.search(name))
        parents = [name[:end] for end in range(1, len(name)) if name[:end] in named]
        for parent in parents:
            longer.setdefault(parent, []).append(part.at)
        within = any(TOWNSHIP.fullmatch(parent[-4:]) for parent in parents)
        if within or _OF_WHICH.search(name) or (has_townships and _VILLAGE.fullmatch(name)):
            reading.remark(_WITHIN, part.at.place)
        elif SUBTOTAL.fullmatch(name) or (has_townships and not is_place and _sums_neighbours(parts, index)):
            reading.remark(TOTAL_ROWS, part.at.place)
        else:
            kept.append(name)
    # 甲廠 is a total if it equals 甲廠一號機 and 甲廠二號機 together.
    namesakes = (name for name in kept if name in longer and named[name].number is not None)
    totals = dict.fromkeys(name for name in namesakes if not disagreement(longer[name], named[name].at))
    for name in totals:
        reading.remark(TOTAL_ROWS, named[name].at.place)
    return {name: named[name] for name in kept if name not in totals} or named


def _sums_neighbours(parts: list[Part], index: int) -> bool:
    """Whether a row, such as a region's, equals two or more rows right under it or right above it."""
    for run in (parts[index + 1 : index + _LONGEST_RUN], parts[max(0, index - _LONGEST_RUN) : index][::-1]):
        added = Decimal(0)
        for count, part in enumerate(run, 1):
            added += part.number or 0
            if count > 1 and added and added == parts[index].number:
                return True
    return False


def _without_unlabelled_total(parts: list[Part], reading: Reading) -> list[Part]:
    numbers = [part.number for part in parts if part.number]
    for total in (parts[0], parts[-1]) if len(numbers) > 2 else ():
        if total.number and total.number >= _NO_COINCIDENCE and 2 * total.number == sum(numbers):
            warning = Text(
                "{place}：此值等於其他各列之和，視為合計而未計入。",
                "{place}: this equals the sum of the other rows, so it is left out as their total.",
            )
            reading.warnings.append(warning.format(place=total.at.place))
            return [part for part in parts if part is not total]
    return parts
