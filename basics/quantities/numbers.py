"""Numbers as people type them, and as reports print them."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal

from basics.quantities.text import Refusal, Text, quoted

LINE_PLACES = 4
TOTAL_PLACES = 3

# Not NFKC, which would read 10² as 102.
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x2212: ord("-")}
_NUMBER = re.compile(
    r"[+-]?(?:(?:[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d{0,2}(?: \d{3})+|\d+)(?:\.\d*)?|\.\d+)"
    r"(?:[eE][+-]?\d{1,3})?",
    re.ASCII,
)
_LARGEST, _SMALLEST, _MOST_DIGITS = Decimal("1e15"), Decimal("1e-20"), 30
_WIDE = Context(prec=400)


NIL = ("-", "–", "—", "─")
"""How Taiwan's statistics print none."""
UNKNOWN = ("…", "..", "...", "……", "⋯", "--", "---", "––", "——", "──", "null", "(null)", "n.a.", "n/a", "\\n")
"""How they print a figure that is not known, or that would mean nothing."""
_NEGATIVE = re.compile(r"\( ?([\d.][^()]*?) ?\)|([\d.][\d.,]*)-|–([\d.][\d.,]*)", re.ASCII)
"""How accounts print a negative figure."""


def narrow(text: str) -> str:
    """Full-width digits and punctuation as ASCII, with single spaces."""
    if text.isascii():
        return " ".join(text.split())
    return " ".join(text.translate(_NARROW).replace("\u200b", "").split())


def is_unknown(text: str) -> bool:
    return narrow(text).lower() in UNKNOWN


def parse_number(text: str) -> Decimal:
    spelling = narrow(text)
    if negative := _NEGATIVE.fullmatch(spelling):
        spelling = "-" + "".join(negative.groups(""))
    if not _NUMBER.fullmatch(spelling):
        raise Refusal(
            Text(
                "{text}不是數字。請寫成 1234.5 或 1,234.5。",
                "{text} is not a number. Write it as 1234.5 or 1,234.5.",
            ),
            text=quoted(text),
        )
    number = Decimal(spelling.replace(",", "").replace(" ", ""))
    if not number:
        return Decimal(0)
    if not _SMALLEST <= abs(number) < _LARGEST or len(number.as_tuple().digits) > _MOST_DIGITS:
        raise Refusal(
            Text("{text}過大、過小或位數過多。", "{text} is too large, too small or too long."),
            text=quoted(text),
        )
    return number


def fixed(value: float, places: int) -> str:
    """A number with so many decimals, rounded half up, with thousands separators.

    The float is first cut to the 15 digits that a spreadsheet keeps, so both round alike.
    """
    return fixed_decimal(Decimal(f"{value:.15g}"), places)


def fixed_decimal(number: Decimal, places: int) -> str:
    rounded = number.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP, _WIDE)
    return f"{rounded or abs(rounded):,f}"


def percent(share: float, places: int = 1, *, signed: bool = False) -> str:
    text = fixed(share * 100, places)
    return f"+{text}%" if signed and share > 0 else f"{text}%"


def share_in_words(share: float | None) -> str:
    """A share in per cent, which never rounds a part to nothing or to the whole."""
    if share is None:
        return "—"
    text = percent(share)
    if share and text == percent(0):
        return "<0.1%"
    return ">99.9%" if text == percent(1) and 1 - share > 1e-9 else text


def plain(value: float) -> str:
    """A number inside a formula: twelve significant digits, no trailing zeros."""
    return f"{Decimal(f'{value:.12g}'):,f}"


def whole_number(text: object, fallback: int = -1) -> int:
    """Reads a counter that came back from a page, such as an entry's version."""
    spelling = str(text)
    return int(spelling) if spelling.isascii() and spelling.isdigit() and len(spelling) < 18 else fallback


def parse_percent(text: str, least: float = 0, most: float = 100) -> float:
    number = float(parse_number(narrow(text).removeprefix("±").removesuffix("%")))
    if not least <= number <= most:
        raise Refusal(
            Text("請填 {least} 至 {most} 的百分比。", "Give a percentage from {least} to {most}."),
            least=least,
            most=most,
        )
    return number


def whole_tonnes(value: float) -> str:
    """What is too little to round to a tonne does not read as nothing."""
    if 0.0005 <= abs(value) < 0.5:
        return "< 1" if value > 0 else "> -1"
    return fixed(value, 0)
