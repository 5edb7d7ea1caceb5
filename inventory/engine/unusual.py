"""An entry's values that are possible but unusual. They are noted on its line, and change no figure."""

from collections import defaultdict
from collections.abc import Iterable
from statistics import median_high

from inventory.engine.entries import EntryData
from inventory.methods.terms import Input

NEXT_TO_NOTHING = 1 / 50
"""A month with less than this share of a usual one counts as empty, as one typed in thousands would."""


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


def empty_months(inputs: Iterable[Input], entry: EntryData) -> tuple[tuple[str, str], ...]:
    """Each term and month with nothing, or next to nothing, in a series whose other months are full."""
    terms = {each.term.name: each.term for each in inputs if each.by_month}
    found = []
    for name, term in terms.items():
        by_unit: dict[str, dict[str, float]] = defaultdict(dict)
        for period, value in entry.series(name).items():
            if "-" not in period:
                continue
            if value.content == "NO":
                found.append((name, period))
            elif value.is_number and (conversion := term.conversion(value.unit)):
                by_unit[conversion.unit][period] = abs(float(conversion.given.convert(value.number, conversion.target)))
        if not any(amount for months in by_unit.values() for amount in months.values()):
            found = [each for each in found if each[0] != name]
            continue
        for months in by_unit.values():
            usual = median_high([amount for amount in months.values() if amount] or [0])
            found += [(name, month) for month, amount in months.items() if amount <= usual * NEXT_TO_NOTHING]
    return tuple(sorted(found))
