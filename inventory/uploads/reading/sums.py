"""The cells that make up each value of a statistics table, and the rows that they come to."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from basics.quantities.text import Text
from basics.quantities.years import month_label
from basics.sheets.cells import Fault
from inventory.core.engine.entries import Origin
from inventory.core.methods.terms import Term
from inventory.uploads.reading.rows import Reading, ValueRow
from inventory.uploads.reading.subtotals import Part, UnsurePart, counted
from inventory.uploads.reading.table_cells import Spot, joined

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


def _refuse(reading: Reading, at: Spot, cause: Text) -> None:
    reading.faults.append(Fault(at.sheet.name, at.name, cause))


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
    try:
        parts = [part for named in total.series.values() for part in counted(named, reading, total.row.county)]
    except UnsurePart as unsure:
        _refuse(reading, unsure.at, unsure.message)
        return None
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
        _refuse(reading, at, cause.format(county=total.row.county.label, entry=total.row.key.label))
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
            _refuse(
                reading, total.first.at, cause.format(entry=row.key.label, month=month_label(total.counted_in or 1))
            )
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
