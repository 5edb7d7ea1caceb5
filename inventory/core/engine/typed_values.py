"""Reading one value as typed. Forms and files both come through here, so they accept the same."""

from decimal import Decimal

from basics.quantities.numbers import NIL, UNKNOWN, narrow, parse_number, whole_number
from basics.quantities.text import COMMA, Refusal, Text, fold, quoted
from basics.quantities.units import parse_unit
from basics.quantities.years import FIRST_HISTORY_YEAR, find_month, parse_year, year_label
from factors.keys import too_large
from inventory.core.engine.entries import NOTATION_KEYS, EntryData, ValueData
from inventory.core.methods.terms import IN_LITRES, Periods, Term

_KEY_SPELLINGS = {fold(spelling): key for key, label in NOTATION_KEYS.items() for spelling in (key, label.zh, label.en)}
LAST_DAY = 366


class UnitRefusal(Refusal):
    """The fault is in the unit, not in the number."""


def notation_key(text: str) -> str | None:
    return None if text[:1].isdigit() else _KEY_SPELLINGS.get(fold(text))


def read_value(term: Term, text: str, unit: str) -> tuple[str, str]:
    """The content and unit to store, or a `Refusal` if the value is wrong by itself."""
    unit = narrow(unit)
    text = narrow(text)
    if term.options:
        return _option(term, text), ""
    if key := notation_key(text):
        if term.factor and (term.graded or term.assumed):
            raise Refusal(Text("係數不能以註記代號代替。", "A notation key cannot stand for a factor."))
        return key, ""
    if text in term.choice_keys:
        return text, ""
    if text in NIL and term.lead:
        text = "0"
    elif text in NIL or text.lower() in UNKNOWN:
        raise Refusal(
            Text(
                "{text}不是數值。請填數字、註記代號（NO、NE、IE、C），或留白。",
                "{text} is no figure. Write a number or a notation key (NO, NE, IE, C), or leave it blank.",
            ),
            text=quoted(text),
        )
    if term.calendar_year:
        return str(parse_year(text, FIRST_HISTORY_YEAR)), ""
    if text.endswith("%") and (not unit or _is_percent(unit)):
        text, unit = text[:-1], "%"
    return _within_limits(term, parse_number(text), unit), unit


def _within_limits(term: Term, number: Decimal, unit: str) -> str:
    """The number as it is stored. It is refused if its unit does not fit the term, or it is outside the term's limits."""
    try:
        conversion = term.conversion(unit)
    except Refusal as refusal:
        raise UnitRefusal(refusal.message) from None
    if conversion is None:
        raise _wrong_unit(term, unit)
    if conversion.given.liquefied:
        raise UnitRefusal(IN_LITRES)
    value = conversion.given.convert(number, conversion.target)
    if term.minimum is not None and value < term.minimum:
        raise Refusal(Text("{term}不可為負數。", "{term} cannot be negative."), term=term.label)
    if term.maximum is not None and value > term.maximum:
        raise too_large(term.label, term.maximum, term.unit, unit)
    return f"{number:f}"


def _option(term: Term, text: str) -> str:
    for option in term.options:
        if fold(text) in map(fold, (option.variant, option.label.zh, option.label.en)):
            return option.variant
    offered = COMMA.join(Text(option.label.zh, option.variant) for option in term.options)
    raise Refusal(
        Text("{term}只能填：{offered}。", "“{term}” must be one of: {offered}."), term=term.label, offered=offered
    )


def _is_percent(unit: str) -> bool:
    return fold(unit) in ("%", "percent", "百分比")


def _wrong_unit(term: Term, unit: str) -> UnitRefusal:
    offered = COMMA.join(parse_unit(each).label or Text("不填", "none") for each in term.offered_units)
    message = (
        Text(
            "單位{unit}不適用於{term}。可用的單位如：{offered}。{hint}",
            "The unit {unit} does not fit “{term}”. Use a unit such as {offered}. {hint}",
        )
        if unit
        else Text("{term}缺少單位。可用的單位如：{offered}。", "“{term}” needs a unit, such as {offered}.")
    )
    hint = term.hint if term.named_substance else ""
    return UnitRefusal(message, unit=quoted(unit), term=term.label, offered=offered, hint=hint)


def read_period(term: Term, text: str, year: int) -> str:
    """The period to store for a value of the inventory of `year`."""
    history = term.periods is Periods.HISTORY
    if term.periods is Periods.DAYS:
        day = whole_number(narrow(text).removeprefix("第").removesuffix("天").removesuffix(".0").strip())
        if not 0 <= day <= LAST_DAY:
            raise Refusal(
                Text("期間請填第幾天（0 至 {last}）。", "Give the day's number, 0 to {last}, as the period."),
                last=LAST_DAY,
            )
        return f"{day:03}"
    if not text.strip():
        return str(year) if history else ""
    if month := find_month(text, year):
        if term.periods is Periods.WHOLE_YEAR or (history and not term.lead):
            raise Refusal(
                Text(
                    "{term}不能按月加總，期間請留白。", "“{term}” is not added up over months. Leave the period blank."
                ),
                term=term.label,
            )
        if month[0] != year:
            raise _another_year(text, year)
        return f"{year}-{month[1]:02}"
    try:
        stated = parse_year(text, FIRST_HISTORY_YEAR)
    except Refusal:
        raise Refusal(
            Text(
                "無法辨識期間{text}。月份請寫成 2023-04 或 112年4月，掩埋年度請寫成 2005。",
                "The period {text} is not understood. Write a month as 2023-04, or a year of deposit as 2005.",
            ),
            text=quoted(text),
        ) from None
    if history:
        return str(stated)
    if stated != year:
        raise _another_year(text, year)
    return ""


def _another_year(text: str, year: int) -> Refusal:
    message = Text("期間{text}不在盤查年度 {year} 之內。", "The period {text} is not in the inventory's year, {year}.")
    return Refusal(message, text=quoted(text), year=year_label(year))


def check_bridge(entry: EntryData, field: str, value: ValueData) -> None:
    """Refuse a mass for a fuel measured by volume, or the reverse, unless a density is stated."""
    term = entry.key.terms.get(field)
    if not (term and term.bridge and value.is_number):
        return
    bridge = entry.values.get((term.bridge, ""))
    conversion = term.conversion(value.unit)
    if (conversion and conversion.unit) != term.unit and not (bridge and bridge.is_number):
        raise UnitRefusal(
            Text(
                "此燃料以{own}計量。要使用{unit}，請同時填寫密度。",
                "This fuel is measured in {own}. To use {unit}, state its density as well.",
            ),
            own=parse_unit(term.unit).label,
            unit=quoted(value.unit),
        )
