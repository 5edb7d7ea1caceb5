"""Finding the months that are far from the same month of the next or the last year, as a publisher's slip would be."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from statistics import median
from typing import NamedTuple

from basics.quantities.counties import place_label
from basics.quantities.numbers import plain
from basics.quantities.text import DOT, Text
from basics.quantities.units import parse_unit
from basics.quantities.years import month_label, year_label
from basics.sheets.cells import Fault
from factors.library.observations import Observation
from factors.library.series import SERIES
from inventory.core.engine.entries import EntryKey, Origin, Slot, ValueData
from inventory.core.engine.unusual import FEWEST_MONTHS

FAR = 2.5
"""Times the other year's month, or that fraction of it. An earthquake halved the sales to Hualien's industry."""
WEIGHTY = 0.01
"""The least difference, as a share of the county's month. Small items, such as an island's farms, do swing."""
STEADY = "electricity"
"""Where no other year has the month, this family's is compared with the middle one of its year."""


class MonthlyLine(NamedTuple):
    """What a run of months is of: an entry's field, or an item of a series."""

    county: str
    family: str
    """What its items are parts of, such as electricity."""
    unit: str
    item: tuple[EntryKey, str] | str

    @property
    def label(self) -> Text:
        what = SERIES[self.family].label_of(self.item) if isinstance(self.item, str) else self.item[0].label
        return DOT.join([what, place_label(self.county)])


class Month(NamedTuple):
    line: MonthlyLine
    year: int
    month: int
    number: float
    origin: Origin

    @property
    def when(self) -> Text:
        return Text("", " ").join([year_label(self.year), month_label(self.month)])


class OddMonth(NamedTuple):
    odd: Month
    other: Month

    @property
    def warning(self) -> Text:
        odd, other = self
        cause = Text(
            "{what} {when}為 {number} {unit}，與 {then}的 {other} 相差甚遠，其中之一可能有誤。",
            "{what} is {number} {unit} in {when}, far from {other} in {then}. One of them may be wrong.",
        ).format(
            what=odd.line.label,
            when=odd.when,
            number=plain(odd.number),
            unit=parse_unit(odd.line.unit).label,
            then=other.when,
            other=plain(other.number),
        )
        return Fault(odd.origin.sheet, odd.origin.cells, cause, odd.origin.file).message


def months_of_values(values: Iterable[tuple[str, EntryKey, Slot | None, ValueData]]) -> Iterator[Month]:
    """The months among entries' values, each of which comes with its county's code."""
    for county, key, slot, value in values:
        if not (slot and "-" in slot[1] and value.is_number and slot[0] in key.terms):
            continue
        if conversion := key.terms[slot[0]].conversion(value.unit):
            line = MonthlyLine(county, key.source.partition(".")[0], conversion.unit, (key, slot[0]))
            year, month = map(int, slot[1].split("-"))
            number = conversion.given.convert(value.number, conversion.target)
            yield Month(line, year, month, float(number), value.origin)


def months_of_observations(observations: Iterable[Observation]) -> Iterator[Month]:
    for each in observations:
        if each.month:
            line = MonthlyLine(each.county, each.series, SERIES[each.series].unit_of(each.item), each.item)
            origin = Origin(file=each.file, sheet=each.sheet, cells=each.cells)
            yield Month(line, each.year, each.month, float(each.number), origin)


def odd_months(loaded: list[Month], beside: Iterable[Month], stored: Iterable[Month]) -> list[OddMonth]:
    """The `loaded` months that are far from the same month a year before or after.

    `beside` are the files' months of years that are not loaded. Where the files hold both months of a pair, only the one
    that is further from the usual month is odd: a slip is not reported again a year later.
    """
    in_files = {each[:3]: each for each in (*beside, *loaded)}
    known = {each[:3]: each for each in stored} | in_files
    wholes: dict[tuple[object, ...], float] = defaultdict(float)
    for each in known.values():
        wholes[each.line[:3], each.year, each.month] += abs(each.number)

    def far_apart(one: Month, other: Month) -> bool:
        low, high = sorted((abs(one.number), abs(other.number)))
        whole = max(wholes[each.line[:3], each.year, each.month] for each in (one, other))
        return high > FAR * low and high - low >= WEIGHTY * whole

    def is_odder(one: Month, other: Month) -> bool:
        slots = ((one.line, year, month) for year in (one.year, other.year) for month in range(1, 13))
        usual = median(known[slot].number for slot in slots if slot in known)
        return (abs(one.number - usual), one.year) > (abs(other.number - usual), other.year)

    @cache
    def middle_month(line: MonthlyLine, year: int) -> list[Month]:
        months = list(filter(None, (known.get((line, year, month)) for month in range(1, 13))))
        return [sorted(months, key=lambda each: each.number)[len(months) // 2]] if len(months) >= FEWEST_MONTHS else []

    found = []
    for each in loaded:
        others = list(filter(None, (known.get((each.line, each.year + step, each.month)) for step in (-1, 1))))
        if not others and each.line.family == STEADY:
            others = middle_month(each.line, each.year)
        for other in others:
            if far_apart(each, other) and (other[:3] not in in_files or is_odder(each, other)):
                found.append(OddMonth(each, other))
                break
    return found
