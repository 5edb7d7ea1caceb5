"""How many decimals activity data and factors are printed with: enough to check a result, and the same down a column."""

from collections.abc import Sequence
from decimal import Decimal

from basics.quantities.numbers import fixed_decimal
from basics.quantities.text import Text
from basics.quantities.units import parse_unit
from reports.activity import Quantity
from reports.tables.table import Cell

_TYPED_PLACES, _WORKED_PLACES, _ACTIVITY_DIGITS, _FACTOR_DIGITS = 6, 4, 7, 8

Printed = tuple[Decimal, int] | str | None
"""A number with the decimals that it needs, or words, or nothing."""


def _places(number: Decimal) -> int:
    """The decimals that it has, without trailing zeros."""
    return len(f"{number:f}".partition(".")[2].rstrip("0"))


def _places_for(number: Decimal, digits: int) -> int:
    return max(0, digits - 1 - number.adjusted())


def _activity_places(number: Decimal, typed: bool) -> int:
    """A typed figure keeps its decimals, short of a spreadsheet's noise. One that was worked out keeps seven digits."""
    enough = _places_for(number, _ACTIVITY_DIGITS)
    return min(_places(number), max(_TYPED_PLACES, enough) if typed else min(_WORKED_PLACES, enough))


def with_unit(quantity: Quantity) -> Text:
    number = fixed_decimal(quantity.number, _activity_places(quantity.number, quantity.typed))
    return Text.of(" ").join([number, quantity.unit.label])


def activity_figure(quantity: Quantity, number: Decimal | None = None) -> Printed:
    number = quantity.number if number is None else number
    if parse_unit(quantity.node.unit).substance and not quantity.typed:
        return number, min(_places(number), _WORKED_PLACES)  # emissions already, so it must read as its result does
    return number, _activity_places(number, quantity.typed)


def factor_figure(kilograms: float) -> Printed:
    number = Decimal(f"{kilograms:.12g}")
    return number, min(_places(number), _places_for(number, _FACTOR_DIGITS))


def aligned(columns: Sequence[Sequence[Printed]]) -> list[list[Cell]]:
    """These columns' cells, all with the decimals of the number that needs most."""
    places = max((each[1] for column in columns for each in column if isinstance(each, tuple)), default=0)
    return [
        [Cell(fixed_decimal(each[0], places) if isinstance(each, tuple) else each) for each in column]
        for column in columns
    ]
