"""Reading the fields of a measure, as typed into a form or a sheet in either language."""

from contextlib import suppress

from django.db.models import TextChoices
from django.utils import translation

from basics.quantities.numbers import NIL, narrow, parse_number
from basics.quantities.text import COMMA, SEMICOLON, Refusal, Text, fold, quoted
from basics.quantities.units import parse_unit
from inventory.core.methods.groups import SIX_SECTORS
from inventory.core.projection.measures import PER_CENT
from inventory.core.projection.six_sectors import sector_named
from inventory.records.plan_fields import NO, YES

UNITS = ("kWh", "MWh", "萬度", "GWh", "L", "kL", "m3", "千立方公尺", "kg", "t", "head", "ha")
"""Those in which a measure's amount can be given."""

_ONE_OF = Text("只能填：{offered}。", "It must be one of: {offered}.")


def parse_amount(text: str) -> float:
    number = 0 if narrow(text) in NIL else float(parse_number(text))
    if number < 0:
        raise Refusal(Text("不可為負數。", "It cannot be negative."))
    return number


def parse_choice(choices: type[TextChoices], text: str) -> str:
    for language in ("zh-hant", "en"):
        with translation.override(language):
            for choice in choices:
                if fold(text) in (choice.value, fold(str(choice.label))):
                    return str(choice.value)
    raise Refusal(_ONE_OF, offered=SEMICOLON.join(choices.labels))


def parse_sector(text: str) -> str:
    if not (sector := sector_named(text)):
        raise Refusal(_ONE_OF, offered=COMMA.join(SIX_SECTORS.values()))
    return sector


def parse_yes(text: str) -> bool:
    for answer, label in ((True, YES), (False, NO)):
        if fold(text) in map(fold, (*label.pair, str(answer))):
            return answer
    raise Refusal(_ONE_OF, offered=COMMA.join([YES, NO]))


def _unit(text: str) -> str:
    """One of `UNITS`, in any spelling. The label tells a kilolitre from a cubic metre, which are equal."""
    with suppress(Refusal):
        for unit in UNITS:
            if parse_unit(text).label == parse_unit(unit).label:
                return unit
    unknown = Text(
        "單位{text}不適用。只能填：{offered}。", "The unit {text} does not serve. It must be one of: {offered}."
    )
    raise Refusal(unknown, text=quoted(text), offered=COMMA.join(parse_unit(each).label for each in UNITS))


def parse_size_unit(text: str) -> str:
    return PER_CENT if fold(text) == PER_CENT else _unit(text)


def parse_ratio_unit(text: str) -> str:
    new, slash, old = narrow(text).partition("/")
    if not slash:
        raise Refusal(Text("請寫成「度/公升」這樣的形式。", "Write it like “kWh/L”."))
    return f"{_unit(new)}/{_unit(old)}"
