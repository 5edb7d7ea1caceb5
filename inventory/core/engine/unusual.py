"""An entry's values that are possible but unusual. They are noted on its line, and change no figure."""

from collections import defaultdict
from collections.abc import Iterable
from statistics import median_high

from inventory.core.engine.entries import EntryData
from inventory.core.methods.terms import Input

NEXT_TO_NOTHING = 1 / 50
"""A month with less than this share of a usual one counts as empty, as one typed in thousands would."""
TOWERING = 5
"""A month with more than this many times a usual one, or under that fraction, stands out as a wrong digit would."""
FEWEST_MONTHS = 4
"""With fewer figures than this, no month is usual enough for another to tower over it."""

Months = tuple[tuple[str, str], ...]
"""Each a term's name and a month."""


def outside_usual(inputs: Iterable[Input]) -> tuple[tuple[str, float], ...]:
    """The name and value of each term that the entry gives outside its usual range."""
    found: dict[str, float] = {}
    for each in inputs:
        term, value = each.term, each.value
        if term.usual and each.periods and value is not None and (value or not term.often_zero):
            least, most = term.usual
            if not least <= value <= most:
                found.setdefault(term.name, value)
    return tuple(found.items())


def odd_months(inputs: Iterable[Input], entry: EntryData) -> tuple[Months, Months]:
    """The months that are `IE`, zero or next to it among full ones, and those far above or below the others."""
    terms = {each.term.name: each.term for each in inputs if each.by_month}
    found, towering = [], []
    for name, term in terms.items():
        by_unit: dict[str, dict[str, float]] = defaultdict(dict)
        for period, value in entry.series(name).items():
            if "-" not in period:
                continue
            if value.content == "IE":
                found.append((name, period))
            elif value.is_number and (conversion := term.conversion(value.unit)):
                by_unit[conversion.unit][period] = abs(float(conversion.given.convert(value.number, conversion.target)))
        if not any(amount for months in by_unit.values() for amount in months.values()):
            found = [each for each in found if each[0] != name]
            continue
        for months in by_unit.values():
            full = [amount for amount in months.values() if amount]
            usual = median_high(full or [0])
            found += [(name, month) for month, amount in months.items() if amount <= usual * NEXT_TO_NOTHING]
            if len(full) >= FEWEST_MONTHS:
                far = (month for month, amount in months.items() if not usual / TOWERING <= amount <= usual * TOWERING)
                towering += [(name, month) for month in far if (name, month) not in found]
    return tuple(sorted(found)), tuple(sorted(towering))
