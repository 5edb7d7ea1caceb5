"""Calculating an inventory: a pure function of its entries and factors."""

import hashlib
import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

from basics.quantities.compact_json import to_text
from basics.quantities.text import Text
from inventory.core.engine.binding import formula_of, registry_value, statistic
from inventory.core.engine.entries import KEY_SLOT, EntryData, EntryKey, InventoryData, Slot, ValueData
from inventory.core.engine.grade import factor_tier
from inventory.core.engine.lines import Emission, Emissions, Line, Result
from inventory.core.engine.unusual import Months, odd_months, outside_usual
from inventory.core.methods.declaration import Limit, Method, Overlap, Release
from inventory.core.methods.expression import Expr, evaluate, variables
from inventory.core.methods.other import PUBLISHED, STATISTIC, STATISTICS
from inventory.core.methods.terms import BESIDE, OUTSIDE, Input, Periods

_UNWORKABLE = Text(
    "算式中有除數為 0，或結果過大而無法計算。", "The formula divides by zero, or its result is too large."
)
_YEAR_AND_MONTHS = Text(
    "{term}同時有全年與各月數值，只計入全年數值。",
    "“{term}” has both a figure for the year and monthly ones. Only the year's is counted.",
)
_KEY_AND_NUMBERS = Text(
    "此項目標有註記代號，所填的數值未計入。", "The entry has a notation key, so its figures are not counted."
)
_NEVER_STOPPING = {
    *(EntryKey(f"electricity.{sector}") for sector in ("residential", "services", "agriculture", "industry")),
    *(EntryKey("fuel.road", fuel) for fuel in ("", "gasoline", "diesel")),
}
"""A whole county has no month without these. A named plant or station may."""
_VALUE, _TONNES = attrgetter("value"), attrgetter("tonnes")


def value_of(expr: Expr) -> float:
    return float(evaluate(expr, _VALUE))


def inputs_of(*roots: Expr) -> list[Input]:
    return [node for node in variables(*roots) if isinstance(node, Input)]


@dataclass(slots=True)
class Working:
    """One method applied to one entry."""

    releases: list[Release]
    inputs: list[Input]
    overlaps: list[Text]
    impossible: list[Text]
    emissions: Emissions | None = None

    @property
    def missing_terms(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(i.term.name for i in self.inputs if not i.given and not i.key))

    @property
    def missing_factors(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(i.key for i in self.inputs if not i.given and i.key))


def work_out(entry: EntryData, method: Method, data: InventoryData) -> Working:
    formula = formula_of(entry, method, data)
    # Another county's plant sells its own power, so nothing of it stands apart here.
    outside = entry.boundary == OUTSIDE
    releases, limits, overlaps = [], [], []
    for each in formula:
        if isinstance(each, Limit):
            limits.append(each)
        elif isinstance(each, Overlap):
            overlaps.append(each.message)
        elif not (outside and each.place):
            releases.append(each)
    working = Working(releases, inputs_of(*[release.tonnes for release in releases]), overlaps, [])
    try:
        if limits:
            # Only the first: later limits may be broken merely because that one is.
            working.impossible += [each.message for each in limits if _broken(each)][:1]
        if working.impossible or None in map(_VALUE, working.inputs):
            return working
        place = entry.place
        emissions = [
            Emission(each.gas, value_of(each.tonnes) + 0.0, each.place or place, each.part, each.basis)
            for each in releases
        ]
        if not all(map(math.isfinite, map(_TONNES, emissions))):
            raise OverflowError
        working.emissions = tuple(emissions)
    except ArithmeticError:
        working.impossible.append(_UNWORKABLE)
    return working


def _broken(limit: Limit) -> bool:
    if not all(each.given for each in inputs_of(limit.smaller, limit.larger)):
        return False
    smaller, larger = value_of(limit.smaller), value_of(limit.larger)
    return smaller > larger and not math.isclose(smaller, larger)


def calculate(data: InventoryData) -> Result:
    """The lines and the statistics of an inventory."""
    keys: set[str] = set()
    ordered = sorted(data.entries.values(), key=lambda entry: entry.key.rank)
    entries = [entry for entry in ordered if entry.key.source != STATISTIC and not entry.vacant]
    lines = [_line(entry, data, keys) for entry in entries]
    itemised = {line.place for line in lines if line.key.source != PUBLISHED and line.emissions}
    lines = [
        line._replace(displaced=True)
        if line.key.source == PUBLISHED and line.emissions and line.place in itemised
        else line
        for line in lines
    ]
    found = {item: statistic(item, data) for item in STATISTICS}
    statistics = {item: each.value for item, each in found.items() if each and each.value is not None}
    return Result(tuple(lines), statistics, frozenset(keys))


def _content(entry: EntryData) -> tuple[object, ...]:
    """All of an entry that can bear on a line. Who stored a value, when and from which file cannot."""
    values = [(slot, value[:4], not value.origin.estimate) for slot, value in entry.values.items()]
    return (*entry[:4], *sorted(values))


def _surroundings(data: InventoryData) -> str:
    """A hash of what a line can depend on beside its own entry: the year, the factors and the county's statistics."""
    statistics = [_content(data.entries[key]) for key in sorted(data.entries) if key.source == STATISTIC]
    return hashlib.sha256(to_text((data.year, sorted(data.factors.items()), statistics)).encode()).hexdigest()


def inputs_of_line(entry: EntryData, data: InventoryData) -> Hashable:
    """Everything that the entry's figures depend on, as a key under which they can be remembered."""
    return _surroundings(data), _content(entry)


def _line(entry: EntryData, data: InventoryData, keys: set[str]) -> Line:
    """Calculates one entry, and adds to `keys` the registry keys that it looked up."""
    key, counted, boundary = entry.key, entry.counted, entry.boundary
    scope = "3" if boundary == OUTSIDE else key.declared.scope
    if notation := entry.notation:
        return _noted_line(entry, scope, notation)
    fields = {field for field, _ in entry.values}
    workings = {
        code: work_out(entry, method, data)
        for code, method in key.methods.items()
        if method is counted or method.may_apply(fields)
    }
    own = workings[counted.code]
    for working in workings.values():
        if working is own or not working.missing_terms:
            keys.update([each.key for each in working.inputs if each.key])
    entered = [each for each in own.inputs if each.periods]
    overridden = [each for each in entered if each.term.factor and each.term.graded]
    keys.update([each.term.factor for each in overridden])
    periods = _periods(entered, entry, data.year) if any(period for _, period in entry.values) else _Periods()
    calculated = own.emissions is not None
    return Line(
        key,
        counted.code,
        entry.place,
        scope,
        entry.tier,
        factor_tier=None if key.source == PUBLISHED else factor_tier(own.inputs),
        results={code: each.emissions for code, each in workings.items() if each.emissions is not None},
        entered=calculated or any(value.is_number for value in entry.values.values()),
        missing_terms=() if calculated else own.missing_terms,
        missing_factors=() if calculated else own.missing_factors,
        gaps=periods.gaps,
        impossible=tuple(own.impossible),
        overlaps=(*own.overlaps, *periods.overlaps),
        last_deposit=periods.last_deposit,
        boundary=boundary,
        signature=_signature(entered, data.year),
        own_factors=_own_factors(overridden, data) if overridden else (),
        estimated=entry.estimated,
        carried_from=_carried_from(entry, own.inputs) if entry.estimated else 0,
        rest=entry.is_rest,
        registered=entry.registered,
        site=entry.control_number,
        publication=_publication(entry) if key.source == PUBLISHED else "",
        beside=entry.overlay == BESIDE,
        unusual=outside_usual(entered),
        empty_months=periods.empty_months,
        towering_months=periods.towering_months,
    )


def _publication(entry: EntryData) -> str:
    return min(filter(None, (value.reference for value in entry.values.values())), default="")


def _carried_from(entry: EntryData, inputs: list[Input]) -> int:
    of_values = [value.origin.carried_from for value in entry.values.values()]
    of_factors = [each.fact.carried_from for each in inputs if each.fact]
    return min(filter(None, of_values + of_factors), default=0)


def _noted_line(entry: EntryData, scope: str, notation: ValueData) -> Line:
    """The line of an entry that stands under a notation key."""
    unused = notation is entry.values.get(KEY_SLOT) and any(lead.is_number for lead in entry.leads())
    return Line(
        entry.key,
        entry.method,
        entry.place,
        scope,
        entry.tier,
        factor_tier=None,
        results={},
        entered=False,
        notation=notation.content,
        reason=notation.reference or entry.reference,
        overlaps=(_KEY_AND_NUMBERS,) if unused else (),
        boundary=entry.boundary,
        estimated=entry.estimated,
        host=entry.host,
    )


def _own_factors(overridden: list[Input], data: InventoryData) -> tuple[tuple[str, float, float], ...]:
    return tuple(
        (each.term.name, each.value or 0, usual)
        for each in overridden
        if (usual := registry_value(each.term, each.term.default_key(data.factors), data)) is not None
    )


class _Periods(NamedTuple):
    """What a line says about an entry that is given by month or by year of deposit. The fields are those of `Line`."""

    gaps: tuple[str, ...] = ()
    overlaps: tuple[Text, ...] = ()
    last_deposit: int | None = None
    empty_months: Months = ()
    towering_months: Months = ()


def _periods(entered: list[Input], entry: EntryData, year: int) -> _Periods:
    used = {each.term.name: each.term for each in entered}
    series = {name: entry.series(name) for name in used}
    both = tuple(
        _YEAR_AND_MONTHS.format(term=used[name].label)
        for name, periods in series.items()
        if any("-" in period for period in periods)
        and any(period in periods and periods[period].is_number for period in ("", str(year)))
    )
    history = [
        int(period[:4])
        for name, term in used.items()
        if term.periods is Periods.HISTORY and term.lead and entry.counted.cumulative
        for period in series[name]
    ]
    empty, towering = odd_months(entered, entry)
    gaps = (*_missing_years(history, year), *_missing_months(entered, entry, year, empty))
    return _Periods(gaps, both, max(history, default=None), tuple(m for m in empty if m[1] not in gaps), towering)


def _signature(entered: list[Input], year: int) -> str:
    if not any(each.value for each in entered if each.term.lead):
        return ""
    figures = sorted([(each.term.name, year - each.year, each.unit, each.value) for each in entered])
    return hashlib.sha256(repr(figures).encode()).hexdigest()[:12]


def _missing_years(history: list[int], year: int) -> list[str]:
    span = range(min(history), min(max(history), year) + 1) if history else ()
    return [str(each) for each in span if each not in history]


def _missing_months(inputs: Iterable[Input], entry: EntryData, year: int, empty: Months) -> list[str]:
    """The months that are blank or under a key other than `IE`, and those at zero in a flow that never stops."""
    monthly = {each.term.name for each in inputs if each.by_month}
    months = [f"{year}-{month:02}" for month in range(1, 13)] if monthly else []

    def lacks(slot: Slot) -> bool:
        value = entry.values.get(slot)
        if value and value.is_number:
            return slot in empty and entry.key in _NEVER_STOPPING
        return not value or value.content != "IE"

    return [month for month in months if any(lacks((name, month)) for name in monthly)]
