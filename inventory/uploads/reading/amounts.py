"""A field's figure for a year, and what it can be held against: another year's, or the estimate's."""

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from basics.quantities.text import Refusal
from basics.quantities.units import parse_unit
from inventory.core.engine.entries import EntryData, EntryKey, ValueData
from inventory.models import Value
from inventory.records.estimates import entries_of

NEAR = 2
"""Two figures are near if neither is more than this many times the other."""
_MONTHS = 12
_NEAREST = (0, -1, 1, -2, 2, -3)

Amount = dict[int | None, float]
"""By month, or under None for the whole year, in the unit of the field's term."""


class AmountSubject(NamedTuple):
    """What an amount is of."""

    county: str
    key: EntryKey
    field: str


def amount_of(key: EntryKey, field: str, year: int, values: Mapping[str, ValueData]) -> Amount:
    """A year's amount, from a field's values by period. A landfill's earlier deposits are not the year's."""
    term = key.terms.get(field)
    amount: Amount = {}
    for period, value in values.items():
        if not (term and value.content and value.is_number and (not period or period.startswith(str(year)))):
            continue
        with suppress(Refusal):
            unit = term.read_unit(value.unit)
            if term.formula_unit(unit) == term.unit:
                month = int(period[5:]) if "-" in period else None
                amount[month] = float(unit.convert(value.number, parse_unit(term.unit)))
    return amount


def amount_in(entry: EntryData | None, field: str, year: int) -> Amount:
    return amount_of(entry.key, field, year, entry.series(field)) if entry else {}


def figure_of(amount: Amount) -> float | None:
    return amount[None] if None in amount else sum(amount.values()) if amount else None


def yearly(amount: Amount) -> float:
    """The amount for a whole year. Some months are scaled up to twelve."""
    return amount[None] if None in amount else sum(amount.values()) * _MONTHS / len(amount)


def like(own: Amount, other: Amount) -> float | None:
    """The other amount over the months of one's own: those very months if it has them, or else their share."""
    if not (own and other):
        return None
    if None in own:
        return yearly(other)
    if own.keys() <= other.keys():
        return sum(other[month] for month in own)
    return yearly(other) * len(own) / _MONTHS


def times_apart(one: float, other: float) -> float:
    if one == other:
        return 1
    return max(one / other, other / one) if one * other > 0 else float("inf")


def stored_amounts(
    subjects: Collection[AmountSubject], years: Iterable[int] | None = None
) -> dict[AmountSubject, dict[int, Amount]]:
    """What the counties' inventories hold for each, by year."""
    values = Value.objects.filter(
        entry__inventory__county__in={each.county for each in subjects},
        entry__source__in={each.key.source for each in subjects},
        field__in={each.field for each in subjects},
    )
    if years is not None:
        values = values.filter(entry__inventory__year__in=set(years))
    columns = ("entry__inventory__county", "entry__inventory__year", "entry__source", "entry__item", "entry__name")
    found: dict[AmountSubject, dict[int, dict[str, ValueData]]] = {}
    rows = values.values_list(*columns, "field", "period", "content", "unit")
    for county, year, source, item, name, field, period, content, unit in rows.iterator():
        if (subject := AmountSubject(county, EntryKey(source, item, name), field)) in subjects:
            found.setdefault(subject, {}).setdefault(year, {})[period] = ValueData(content, unit)
    return {
        subject: {
            year: amount
            for year, held in by_year.items()
            if (amount := amount_of(subject.key, subject.field, year, held))
        }
        for subject, by_year in found.items()
    }


def estimated_amounts(
    wanted: Iterable[tuple[AmountSubject, int]],
) -> dict[tuple[AmountSubject, int], tuple[int, Amount]]:
    """For each subject and year, the estimate of that year or of the nearest that has one, with the year taken."""
    estimate_of = cache(entries_of)
    found = {}
    for subject, year in wanted:
        for other in () if subject.key.name else (year + step for step in _NEAREST):  # it has no plant's activity
            if amount := amount_in(estimate_of(subject.county, other).entries.get(subject.key), subject.field, other):
                found[subject, year] = other, amount
                break
    return found
