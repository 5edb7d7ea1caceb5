"""Figures rounded as a reader would say them, for summaries and charts. Tables keep their decimals."""

from decimal import ROUND_HALF_UP, Decimal

from basics.quantities.text import Text

TONNES = Text("公噸", "tonnes")
_TEN_THOUSAND, _MILLION, _HUNDRED_MILLION, _BILLION = (Decimal(10) ** power for power in (4, 6, 8, 9))


def _to_places(number: Decimal, places: int) -> Decimal:
    return number.scaleb(places).to_integral_value(ROUND_HALF_UP).scaleb(-places)


def _three_digits(number: Decimal) -> Decimal:
    return _to_places(number, 2 - number.adjusted())


def _small(number: Decimal) -> str:
    """Whole from a hundred up, and three digits below."""
    rounded = _to_places(number, 0) if number >= 100 else _three_digits(number)
    return f"{rounded.normalize():,f}"


def _chinese(number: Decimal) -> tuple[str, str]:
    if _to_places(number, 0) < _TEN_THOUSAND:
        return _small(number), ""
    if (myriads := _to_places(number / _TEN_THOUSAND, 1)) < _TEN_THOUSAND:
        digits = f"{myriads:,.1f}"
        return digits.removesuffix(".0") if myriads >= 1000 else digits, "萬"
    return f"{_to_places(number / _HUNDRED_MILLION, 2):,.2f}", "億"


def _english(number: Decimal) -> str:
    if _to_places(number, 0) < _TEN_THOUSAND:
        return _small(number)
    if (rounded := _three_digits(number)) < _MILLION:
        return f"{rounded:,.0f}"
    scale, word = (_MILLION, "million") if rounded < _BILLION else (_BILLION, "billion")
    scaled = rounded / scale
    return f"{scaled:,.{max(0, 2 - scaled.adjusted())}f} {word}"


def readable_parts(value: float, unit: Text = TONNES, *, signed: bool = False) -> tuple[Text, Text]:
    """The number and its unit apart, for a page that sets them in two sizes: 764.6 and 萬公噸, or 7.65 and million tonnes."""
    number = abs(Decimal(f"{value:.15g}"))
    sign = "-" if value < 0 else "+" if signed and value > 0 else ""
    digits, myriad = _chinese(number)
    english, _, word = _english(number).partition(" ")
    return Text(sign + digits, sign + english), Text(myriad + unit.zh, f"{word} {unit.en}".strip())


def readable(value: float, unit: Text = TONNES, *, signed: bool = False) -> Text:
    """7,646,010 is 764.6 萬公噸 or 7.65 million tonnes. Chinese counts in 萬 and 億, and English keeps three digits."""
    return Text.of(" ").join(readable_parts(value, unit, signed=signed))
