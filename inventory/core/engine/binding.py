"""Filling in a method's terms for one entry."""

from collections import defaultdict
from decimal import Decimal
from functools import lru_cache
from math import fsum
from typing import Any

from basics.quantities.text import Text
from basics.quantities.units import parse_unit, unit_for
from inventory.core.engine.catalogue import TODAY
from inventory.core.engine.entries import EntryData, EntryKey, InventoryData, ValueData, WorkedInputs
from inventory.core.methods.declaration import Limit, Method, Overlap, Release
from inventory.core.methods.electricity import APART, SOLD_UNDER
from inventory.core.methods.terms import AMOUNT, Input, Inputs, Periods, Term

_STILL_IN_SECTOR = Text(
    "此用電已含於{sector}，且無法自動扣除。請兩者都改填用電量（部門的名稱留白），或在該部門填寫「{term}」。",
    "{sector} includes this, and it cannot be taken off there. Give both in kWh, the sector's without a name, or fill in the sector's “{term}”.",
)


def formula_of(entry: EntryData, method: Method, data: InventoryData) -> list[Release | Limit | Overlap]:
    if isinstance(data, WorkedInputs):
        return list(data.releases(entry.key, method))
    formula = list(method.formula(**arguments_of(entry, method, data)))
    if entry.key.source in SOLD_UNDER and _is_still_in_sector(entry, data):
        formula.append(
            Overlap(_STILL_IN_SECTOR.format(sector=EntryKey(SOLD_UNDER[entry.key.source]).label, term=APART.label))
        )
    return formula


def arguments_of(entry: EntryData, method: Method, data: InventoryData) -> dict[str, Any]:
    """An `Input` or `Inputs` for each term, and the year if the method is dated."""
    series: dict[str, dict[str, ValueData]] = {}
    for (field, period), value in entry.values.items():
        series.setdefault(field, {})[period] = value
    arguments: dict[str, Input | Inputs | int] = {"year": data.year} if method.dated else {}
    for term in method.terms:
        own = series.get(term.name)
        if own and (inputs := _entered(term, own, data.year)):
            arguments[term.name] = inputs if term.name in method.plurals else inputs[0]
        elif term is APART:
            arguments[term.name] = Input(term, _listed_apart(entry.key, data), term.unit, year=data.year)
        else:
            supplied = _supplied(term, own, entry, data)
            arguments[term.name] = (supplied,) if term.name in method.plurals else supplied
    return arguments


def kilowatt_hours(entry: EntryData | None, year: int) -> float:
    """The electricity that an entry counts. Nothing under a notation key, or as reported emissions."""
    if not entry or entry.notation or AMOUNT not in entry.counted.leads:
        return 0
    return fsum(each.value or 0 for each in _entered(entry.key.terms[AMOUNT], entry.series(AMOUNT), year))


def _listed_apart(sector: EntryKey, data: InventoryData) -> float:
    """What other sources count of a sector's sales. An entry with a name is one customer, and holds none of it."""
    if sector.name:
        return 0
    uses = (entry for key, entry in data.entries.items() if SOLD_UNDER.get(key.source) == sector.source)
    return fsum(kilowatt_hours(entry, data.year) for entry in uses)


def _is_still_in_sector(use: EntryData, data: InventoryData) -> bool:
    """Whether its sector has a figure that the use is not taken off, by the calculation or by the officer."""
    sector = EntryKey(SOLD_UNDER[use.key.source])
    if kilowatt_hours(use, data.year) and kilowatt_hours(data.entries.get(sector), data.year):
        return False
    holders = [entry for key, entry in data.entries.items() if key.source == sector.source and _has_figure(entry)]
    return bool(holders) and _has_figure(use) and not any(entry.series(APART.name) for entry in holders)


def _has_figure(entry: EntryData) -> bool:
    return not entry.notation and any(lead.is_number and lead.number for lead in entry.leads())


def statistic(item: str, data: InventoryData) -> Input | None:
    """The county's figure for the whole year. With months missing there is none."""
    entry = data.statistic_entry(item)
    if not entry or entry.notation:
        return None
    series = entry.series(AMOUNT)
    found = next(iter(_entered(entry.key.terms[AMOUNT], series, data.year)), None)
    known = {period for period, value in series.items() if value.content not in ("NE", "C")}
    short = found and found.by_month and any(f"{data.year}-{month:02}" not in known for month in range(1, 13))
    # An older submission counted the months that it had, and its working must still give its figures.
    return None if short and entry.key.catalogue is TODAY else found


def _entered(term: Term, series: dict[str, ValueData], year: int) -> Inputs:
    """The entry's own numbers. A figure for the whole year is never added to its months."""
    if not series:
        return ()
    numbers = {period: value for period, value in sorted(series.items()) if value.is_number}
    whole_year = str(year) if term.periods is Periods.HISTORY else ""
    if whole_year in numbers:
        numbers = {period: value for period, value in numbers.items() if "-" not in period}
    sums: dict[tuple[int, str, str], Decimal] = defaultdict(Decimal)
    periods: dict[tuple[int, str, str], list[str]] = defaultdict(list)
    liquefied = False
    for period, value in numbers.items():
        conversion = term.conversion(value.unit)
        deposited = year if term.periods is Periods.DAYS else int(period[:4] or year)
        if conversion and (deposited <= year or not term.lead):
            given, unit, target = conversion
            kind = (deposited, unit, given.gwp if unit == "tCO2e" else "")
            sums[kind] += given.convert(value.number, target)
            periods[kind].append(period)
            liquefied |= given.liquefied
    return tuple(
        Input(term, float(sums[kind]), kind[1], tuple(periods[kind]), gwp=kind[2], year=kind[0], liquefied=liquefied)
        for kind in sorted(sums)
    )


def _supplied(term: Term, series: dict[str, ValueData] | None, entry: EntryData, data: InventoryData) -> Input:
    """What stands in for a term that the entry leaves blank."""
    if term.factor:
        chosen = series.get("") if series else None
        key = chosen.content if chosen and chosen.content in term.choice_keys else term.default_key(data.factors)
        fact = data.factors.get(key)
        if fact and fact.carried_from and not entry.estimated:  # only an estimate may rest on another year's factor
            return Input(term, None, term.unit, key=term.factor)
        return Input(term, registry_value(term, key, data), term.unit, key=key, fact=fact)
    if term.statistic and (found := statistic(term.statistic, data)):
        return Input(term, found.value, term.unit)
    return Input(term, term.default, term.unit, year=data.year)


def registry_value(term: Term, key: str, data: InventoryData) -> float | None:
    fact = data.factors.get(key)
    return _in_unit(fact.value, fact.unit, term.unit) if fact else None


@lru_cache(maxsize=4096)
def _in_unit(value: str, given: str, wanted: str) -> float:
    return float(unit_for(given, wanted).convert(Decimal(value), parse_unit(wanted)))
