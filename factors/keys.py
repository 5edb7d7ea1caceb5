"""The quantities for which the registry can hold a factor.

The methods declare them, so the inventory package hands them over at start-up.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from basics.quantities.numbers import plain
from basics.quantities.text import Refusal, Text, quoted
from basics.quantities.units import parse_unit, unit_for


@dataclass(frozen=True, slots=True)
class Key:
    code: str
    label: Text
    topic: Text
    unit: str
    maximum: float | None = None

    def check(self, number: Decimal, unit: str) -> None:
        given, wanted = unit_for(unit, self.unit), parse_unit(self.unit)
        if not given.fits(wanted):
            raise Refusal(
                Text(
                    "單位{unit}不適用，此係數的單位如：{wanted}。",
                    "The unit {unit} does not fit. This factor is in {wanted}.",
                ),
                unit=quoted(unit),
                wanted=wanted.label or Text("%，或不填", "%, or has no unit"),
            )
        if number < 0:
            raise Refusal(Text("係數不可為負數。", "A factor cannot be negative."))
        if self.maximum is not None and given.convert(number, wanted) > self.maximum:
            raise too_large(self.label, self.maximum, self.unit, unit)


def too_large(what: Text, maximum: float, unit: str, given_unit: str) -> Refusal:
    """The refusal of a value above its `maximum`, which is in `unit`. Without a unit it is a share."""
    if unit:
        message = Text(
            "{what}不可超過 {most} {unit}，請確認單位。", "{what} cannot be above {most} {unit}. Check its unit."
        )
    elif given_unit:
        message = Text("{what}不可超過 100%。", "{what} cannot be above 100%.")
    else:
        message = Text(
            "{what}不可超過 100%。若填的是百分比，單位請填 %。",
            "{what} cannot be above 100%. If this is a percentage, give % as its unit.",
        )
    return Refusal(message, what=what, most=plain(maximum), unit=parse_unit(unit).label)


_declarers: list[Callable[[], Iterable[Key]]] = []


def declare(keys: Callable[[], Iterable[Key]]) -> None:
    _declarers.append(keys)
    all_keys.cache_clear()


@cache
def all_keys() -> dict[str, Key]:
    return {key.code: key for keys in _declarers for key in keys()}


def find_key(code: str) -> Key:
    if key := all_keys().get(code.strip()):
        return key
    raise Refusal(Text("查無代碼為{code}的係數。", "No factor has the key {code}."), code=quoted(code))
