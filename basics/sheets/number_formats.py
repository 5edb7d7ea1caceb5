"""What a number format makes a person see. A value keeps all its digits, but takes the scale that is shown."""

import operator
import re
from collections.abc import Callable
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from basics.quantities.text import Text, quoted
from basics.sheets.cells import Remarked, Unreadable
from basics.sheets.values import date_text, number_text

DATE, YEAR, PERCENT, PLAIN = "date", "year", "percent", "plain"

_TOKEN = re.compile(r'"(?P<quoted>[^"]*)"?|[\\!](?P<escaped>.)|[_*].|\[(?P<bracketed>[^\]]*)\]|(?P<code>.)', re.DOTALL)
_GENERAL = re.compile("general|g/通用格式|g/標準", re.IGNORECASE)
_CONDITION = re.compile(r"(<=|>=|<>|<|>|=) *(-?\d+(?:\.\d+)?)")
_COMPARISONS = {"<=": operator.le, ">=": operator.ge, "<>": operator.ne, "<": operator.lt, ">": operator.gt}
_MULTIPLE = re.compile(r"[十百千仟萬万億]|thousand|million|billion", re.IGNORECASE)
_POINT = "·"
"""Stands for a full stop that is printed between digits, as in 0"."0000, which shows ten thousands."""
_LAST_DAY = 2_958_465
_SCALED = Text(
    "以千、萬或百萬為倍數顯示的儲存格，依顯示的數值讀取",
    "Cells whose format shows thousands or millions are read as shown",
)
_UNCLEAR = Text(
    "儲存格的數值格式加上了{word}，無法確定其倍數。請改用一般的數值格式，並把單位寫在標題中。",
    "The cell's number format adds {word}, so its scale is not certain. Give it a plain format, and put the unit in its heading.",
)


class Section(NamedTuple):
    """One of a format's parts, which semicolons divide."""

    kind: str = PLAIN
    exponent: int = 0
    """The number is shown times ten to this power."""
    decimals: int = 0
    words: str = ""
    """What is printed beside the digits."""
    condition: tuple[Callable[[float, float], bool], float] | None = None
    has_digits: bool = True

    def text(self, number: float) -> str:
        shown = number_text(number)
        if self.exponent and number:
            shown = f"{Decimal(shown).scaleb(self.exponent):f}"
        if number and (_MULTIPLE.search(self.words) or (self.exponent and any(map(str.isalpha, self.words)))):
            return Unreadable(f"{shown}{self.words}", _UNCLEAR.format(word=quoted(self.words)))
        if self.kind == PERCENT:
            return number_text(float(shown), percent=True)
        if self.words == "%":
            return f"{shown}%"
        if self.exponent and number:
            return Remarked(shown, _SCALED)
        if self.decimals == 2 and re.fullmatch(r"\d{2,4}\.1", shown):
            return f"{shown}0"  # 112.10 is October, and 112.1 could be January
        return shown


def _section(code: str, words: str, brackets: list[str]) -> Section:
    condition = None
    for match in filter(None, map(_CONDITION.fullmatch, brackets)):
        condition = (_COMPARISONS.get(match[1], operator.eq), float(match[2]))
    code = _GENERAL.sub("#", code).lower()
    digits = bool(re.search("[0#?]", code))
    if re.search("[mdhs]", code):
        return Section(DATE, condition=condition)
    if re.search("[ye]", code) and not digits:
        return Section(YEAR, condition=condition)
    exponent = -3 * sum(map(len, re.findall(r"(?<=[0#?.]),+(?![0#?,])", code)))
    if "." not in code and (after_point := re.fullmatch(f"[^{_POINT}]*[0#?]{_POINT}([0#?]+)[^{_POINT}]*", code)):
        exponent -= len(after_point[1])
    decimals = re.search(r"\.(0*)", code)
    words += "".join(letter for letter in code if letter.isalpha() and not letter.isascii())
    kind = PERCENT if "%" in code else PLAIN
    return Section(kind, exponent, len(decimals[1]) if decimals else 0, words.strip(), condition, digits)


def _sections(format_code: str) -> list[Section]:
    sections: list[Section] = []
    code = words = ""
    brackets: list[str] = []
    for token in _TOKEN.finditer(format_code[:255]):
        printed = token["quoted"] or token["escaped"]
        if token["code"] == ";":
            sections.append(_section(code, words, brackets))
            code, words, brackets = "", "", []
        elif token["code"]:
            code += token["code"]
        elif token["bracketed"]:
            brackets.append(token["bracketed"])
        elif printed == ".":
            code += _POINT
        elif printed:
            words += printed
    return [*sections, _section(code, words, brackets)][:3]  # a fourth is for text


class NumberFormat:
    def __init__(self, code: str) -> None:
        self.sections = _sections(code)
        self.kind = self.sections[0].kind
        self._conditional = any(section.condition for section in self.sections)

    def _section_for(self, number: float) -> Section:
        first, *others = self.sections
        if self._conditional:
            fitting = (
                each for each in self.sections if not each.condition or each.condition[0](number, each.condition[1])
            )
            return next(fitting, Section())
        return others[0] if number < 0 and others and others[0].has_digits else first

    def text(self, number: float, date_1904: bool = False) -> str:
        """The cell's text, for a number. In a date format the number counts days."""
        section = self._section_for(number)
        if section.kind not in (DATE, YEAR):
            return section.text(number)
        if not 1 <= number <= _LAST_DAY - 1462:
            return number_text(number)
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel  # slow to import, and dates are rare

        seconds = round(number * 86_400)
        return self.date(date_text(from_excel(seconds / 86_400, MAC_EPOCH if date_1904 else WINDOWS_EPOCH)))

    def date(self, iso: str) -> str:
        """The cell's text, for a date. One that shows only its year is that year, and not its January."""
        return iso[:4] if self.kind == YEAR else re.sub(r"T00:00:00(\.0+)?Z?$", "", iso)


@cache
def number_format(code: str) -> NumberFormat:
    return NumberFormat(code)


GENERAL = number_format("")
