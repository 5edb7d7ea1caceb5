"""How an estimated figure follows from published ones.

An estimated value carries its derivation, so it explains itself without the library.
"""

import json
from collections.abc import Callable, Iterator
from decimal import Context, Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from basics.quantities.compact_json import to_text
from basics.quantities.numbers import fixed, parse_number
from basics.quantities.text import COMMA, DOT, NOTHING, Refusal, Text, printable
from basics.quantities.units import parse_unit
from basics.quantities.years import FIRST_HISTORY_YEAR, LAST_YEAR
from inventory.core.engine.entries import REFERENCE_LIMIT, EntryData, ValueData

_DIGITS = Context(prec=12)
"""Few enough to pass through a spreadsheet unchanged."""
_DEEPEST = 12
_DAMAGED = Text(
    "「推估依據」欄已被改動，無法讀取。若為本縣市的實際數值，請清空該欄。",
    "The cell under “estimate” has been changed and cannot be read. If this is the county's own figure, empty that cell.",
)


class Arithmetic(NamedTuple):
    work: Callable[[list[Decimal]], Decimal]
    write: Callable[[list[str]], str]
    parts: int = 0
    """How many it takes, or 0 for any number."""


def _scaled(numbers: list[Decimal]) -> Decimal:
    amount, part, whole = numbers
    return amount * part / whole if whole else Decimal(0)


SCALE, SUM, REST, LEAST, SAME = "scale", "sum", "rest", "least", "same"
ARITHMETIC = {
    SCALE: Arithmetic(_scaled, lambda parts: "{} × {} ÷ {}".format(*parts), 3),
    SUM: Arithmetic(lambda numbers: sum(numbers, Decimal(0)), " + ".join),
    REST: Arithmetic(lambda numbers: max(numbers[0] - numbers[1], Decimal(0)), "max(0, {0[0]} − {0[1]})".format, 2),
    LEAST: Arithmetic(min, lambda parts: f"min({', '.join(parts)})"),
    SAME: Arithmetic(lambda numbers: numbers[0], "".join, 1),
}


def rounded(number: Decimal) -> str:
    return f"{_DIGITS.normalize(number):f}"


class Derivation(NamedTuple):
    """A figure: either a published one, or `arithmetic` done on its `parts`."""

    label: Text
    number: Decimal
    unit: str
    period: Text = NOTHING
    publisher: str = ""
    cells: str = ""
    """The file and cells from which the library has it, if it came from a file."""
    arithmetic: str = ""
    parts: tuple["Derivation", ...] = ()
    assumption: Text = NOTHING
    carried_from: int = 0
    """The other year whose figure stands in for it or for one of its parts. The earliest, if there are several."""

    @property
    def content(self) -> str:
        """The number as an entry stores it."""
        return rounded(self.number)

    @property
    def figure(self) -> Text:
        return Text.of(" ").join([f"{Decimal(self.content):,f}", parse_unit(self.unit).label])

    @property
    def brief(self) -> Text:
        """For the grid: the quantity to the nearest unit, what a total in CO2e is of, or why there is none."""
        if not self.unit:
            return self.assumption
        unit = parse_unit(self.unit)
        if self.unit == "tCO2e":
            return self.published[0].label
        return Text.of(" ").join([fixed(float(self.number), 0 if self.number >= 100 else 2), unit.label])

    @property
    def title(self) -> Text:
        return DOT.join([self.label, self.period])

    @property
    def words(self) -> str:
        return ARITHMETIC[self.arithmetic].write([str(part.title) for part in self.parts])

    @property
    def numbers(self) -> str:
        return ARITHMETIC[self.arithmetic].write([str(part.figure).replace(" ", "\u00a0") for part in self.parts])

    def walk(self) -> Iterator["Derivation"]:
        """Every figure that went into this one, each before those that use it, and then this one."""
        for part in self.parts:
            yield from part.walk()
        yield self

    @property
    def steps(self) -> list["Derivation"]:
        return list(dict.fromkeys(each for each in self.walk() if each.arithmetic not in ("", SAME)))

    @property
    def published(self) -> list["Derivation"]:
        return list(dict.fromkeys(each for each in self.walk() if not each.parts))

    @property
    def assumptions(self) -> list[Text]:
        return list(dict.fromkeys(each.assumption for each in self.walk() if each.assumption))

    @property
    def citation(self) -> Text:
        """The one line that stands where an officer would name her figure's source, or give her reason for a notation key."""
        sources = (each for each in self.walk() if not each.parts)
        publishers = dict.fromkeys(name for each in sources for name in each.publisher.split("、") if name)
        if not publishers:
            return self.assumption
        return Text("推估（{names}）", "Estimated from {names}").format(names=COMMA.join(publishers))

    @property
    def reference(self) -> str:
        """The citation as an entry stores it."""
        return self.citation.zh[:REFERENCE_LIMIT]

    def assuming(self, assumption: Text) -> "Derivation":
        return derive(SAME, self.label, self, period=self.period, assumption=assumption)

    def to_json(self) -> str:
        return to_text(self._row())

    def _row(self) -> list[Any]:
        about = [self.label.pair, self.content, self.unit, self.period.pair, self.publisher, self.cells]
        row = [*about, self.arithmetic, [part._row() for part in self.parts], self.assumption.pair]
        return [*row, self.carried_from] if self.carried_from else row


def derive(
    arithmetic: str, label: Text, *parts: Derivation, period: Text = NOTHING, assumption: Text = NOTHING
) -> Derivation:
    """The result of `arithmetic` on `parts`, in the unit of the first."""
    number = ARITHMETIC[arithmetic].work([part.number for part in parts])
    return Derivation(
        label,
        number,
        parts[0].unit,
        period,
        arithmetic=arithmetic,
        parts=parts,
        assumption=assumption,
        carried_from=min((part.carried_from for part in parts if part.carried_from), default=0),
    )


@lru_cache(maxsize=1024)
def read_derivation(stored: str) -> Derivation:
    """Reads what `to_json` wrote. It may have been through a user's spreadsheet, so anything else is refused."""
    try:
        return _from_row(json.loads(stored), _DEEPEST)
    except (ValueError, TypeError, KeyError, RecursionError):
        raise Refusal(_DAMAGED) from None


def derivation_of(value: ValueData) -> Derivation | None:
    return read_derivation(value.origin.estimate) if value.origin.estimate else None


def worded(reference: str, entry: EntryData) -> Text:
    """One of the entry's references: the estimate's own in both languages, a user's as she wrote it."""
    for value in entry.values.values():
        if (derivation := derivation_of(value)) and derivation.reference == reference:
            return derivation.citation
    return Text.of(reference)


class Derived(NamedTuple):
    """What an entry's estimated values rest on, each thing once."""

    steps: list[Derivation]
    published: list[Derivation]
    assumptions: list[Text]


def derivations_of(entry: EntryData) -> Derived:
    every = [derivation for _, value in sorted(entry.values.items()) if (derivation := derivation_of(value))]
    return Derived(
        list(dict.fromkeys(step for each in every for step in each.steps)),
        list(dict.fromkeys(figure for each in every for figure in each.published if figure.publisher)),
        list(dict.fromkeys(assumption for each in every for assumption in each.assumptions)),
    )


def latest_derivation(entry: EntryData) -> Derivation | None:
    """That of the entry's estimated figure or, in a history, of its last estimated year."""
    estimated = [value for _, value in sorted(entry.values.items()) if value.origin.estimate]
    return derivation_of(estimated[-1]) if estimated else None


def _from_row(row: list[Any], depth: int) -> Derivation:
    label, number, unit, period, publisher, cells, arithmetic, parts, assumption, *carried = row
    (carried_from,) = carried or [0]
    if carried and not (isinstance(carried_from, int) and FIRST_HISTORY_YEAR <= carried_from <= LAST_YEAR):
        raise ValueError
    if not depth or bool(arithmetic) != bool(parts) or (parts and ARITHMETIC[arithmetic].parts not in (0, len(parts))):
        raise ValueError
    parse_unit(unit)
    return Derivation(
        _text(label),
        parse_number(printable(number)),
        unit,
        _text(period),
        printable(publisher),
        printable(cells),
        printable(arithmetic),
        tuple(_from_row(part, depth - 1) for part in parts),
        _text(assumption),
        carried_from,
    )


def _text(pair: list[str]) -> Text:
    return Text(*map(printable, pair))
