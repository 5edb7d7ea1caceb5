"""The quantities for which the registry can hold a factor.

The methods declare them, so the inventory package hands them over at start-up.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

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
            raise Refusal(Text("比例不可超過 100%。", "A share cannot be above 100%."))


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
