"""The words for units in one cell's text, however they are bracketed or introduced."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from basics.quantities.text import Refusal
from basics.quantities.units import MULTIPLES, SPELLINGS, SUBSTANCES, Unit, parse_unit, spelt_out


class Force(Enum):
    STATED = auto()
    """It is given as the unit: 單位：千公噸, or (千公噸)."""
    MENTIONED = auto()
    """It stands in a sentence, which may or may not be about the figures."""
    UNKNOWN = auto()
    """It is given as the unit, but is none that we know: 單位：戶."""
    SCALE = auto()
    """It multiplies the figures without saying of what: (千), or in thousands."""


class UnitWord(NamedTuple):
    text: str
    force: Force


def _any_of(spellings: list[str]) -> str:
    """A pattern for any of the words: longest first, and with any spaces between the letters, as headings are spread
    out.
    """
    return "|".join(r"\s*".join(map(re.escape, each)) for each in sorted(spellings, key=len, reverse=True))


_TIMES = ("years", "days", "minutes")
_BASES = [each for each, unit in SPELLINGS.items() if each and unit.kind not in _TIMES and each != "fraction"]
_BASES.append("mt")  # which is found only to be asked about
_MULTIPLE = _any_of(list(MULTIPLES))
_UNIT = re.compile(
    rf"(?P<multiple>(?<![\d,.])(?:{_MULTIPLE})\s*(?:of\s+)?)?(?(multiple)|(?:(?<![a-z])|(?![a-z])))"
    rf"(?P<base>{_any_of(_BASES)})(?:\s*-?\s*(?:{_any_of(list(SUBSTANCES))}))?(?:(?<![a-z])|(?![a-z]))"
    r"(?P<per>\s*/\s*[^\s(),;、。]+)?"
)
_SCALE = re.compile(rf"(?:in\s*|[x×*]\s*)?(?:{_MULTIPLE}|'?000s?)")
_IN_THOUSANDS = re.compile(r"\bin (?:thousand|million)s\b|以(?:千|仟|萬|百萬)(?:計|為單位)|×\s*(?:1,?000|10\^\d)")
_INTRODUCED = re.compile(
    r"(?P<lead>[\u4e00-\u9fff]*?)(?:單\s*位|(?<![a-z])units?(?![a-z]))\s*(?:\(?units?\)?\s*)?(?P<sign>[:=為是-]\s*|(?<=\s)|(?=\())"
    r"(?P<unit>(?:(?!單\s*位|(?<![a-z])units?\b|資料來源|\s{3})[^。\n])*)"
)
_OTHER_SCALE = re.compile(r"\b(?:tens?|hundreds?|[bt]r?illions?|mn|bn|per|k)\b|(?<![\d.])\d[\d,]*0(?![\d.,])|10\^\d+")
"""Words that, beside a unit, make it another one."""
_FOREIGN = re.compile(
    r"加侖|[千萬]桶|\(桶\)|^桶$|公石|[台臺]斤|英[噸畝]|油當量|\b(?:gallons?|barrels?|bbl|lbs?|pounds|acres?)\b"
)
_BRACKETED = re.compile(r"\(([^()]*)\)")
_BRACKETS = str.maketrans("[【〔〈《<{「『]】〕〉》>}」』︰∶单万亿吨头顷", "((((((((()))))))))::單萬億噸頭頃")
_OF_THE_TABLE = ("", "本表", "計量", "數量", "統計", "數值", "資料")
_AGENCY = re.compile(r"[局處署部府科室所會司隊組課廠]|中心")
_BETWEEN_UNITS = re.compile(r"新[臺台]幣|[千萬]?[戶站件家座輛艘場個次]|[及與和]|[^\u4e00-\u9fff]")
_QUANTITY = re.compile(r"\s*(?!10\^)[\d,]*(?:\.\d+|[1-9])[\u4e00-\u9fff]")
_A_SIZE = re.compile(r"\s*(?:以[上下內]|級)")
_NUMBER = re.compile(r"[\d\s.,+-]*")
_POWER = re.compile("(?<=10)[³⁴⁶]")
_LONGEST = 400
LABELS = re.compile(r"\(?(?:計量|數量)?(?:單位別?(?:\(?units?\)?)?|units?)\)?[:︰]?")
"""A folded cell that only announces a unit, which stands in the next cell or in the column below."""


def _plain(text: str) -> str:
    text = _POWER.sub(lambda power: f"^{power[0]}", spelt_out(text[:_LONGEST]))
    return unicodedata.normalize("NFKC", text).casefold().translate(_BRACKETS).strip()


def known_unit(spelling: str) -> Unit | None:
    with suppress(Refusal):
        return parse_unit(spelling)
    return None


def _word(match: re.Match[str], force: Force) -> UnitWord:
    spelling = "".join(re.sub(r"\bof\s", "", match[0]).split())
    return UnitWord(spelling, force if known_unit(spelling) else Force.UNKNOWN)


def _listed(text: str, force: Force) -> Iterator[UnitWord]:
    """The units of a text that should be nothing but units. Among other words they are only mentioned."""
    rest = _UNIT.sub(" ", text)
    if _BETWEEN_UNITS.sub("", rest) or _QUANTITY.match(text):
        yield from _mentioned(text)
        return
    yield from (_word(match, force) for match in _UNIT.finditer(text))
    scales = [each for each in re.split(r"[\s(),;、:]+", rest.replace(",000", "000")) if _SCALE.fullmatch(each)]
    if force is Force.STATED and _UNIT.search(text):
        scales += [each for each in _OTHER_SCALE.findall(rest) if not re.fullmatch("(19|20)[1-9]0", each)]
    yield from (UnitWord(each, Force.SCALE) for each in scales)


def _mentioned(text: str, last: Force = Force.MENTIONED) -> Iterator[UnitWord]:
    """The units that a sentence mentions.

    In a sentence one character is no unit (年度), and nor is a quantity (2.38平方公里) or a rate (每千人).
    """
    for match in _UNIT.finditer(text):
        before, after = text[: match.start()].rstrip(), text[match.end() :]
        is_quantity = before[-1:].isdigit() and (after.strip() or text[match.start() - 1].isdigit())
        if len(match[0]) < 2 or before.endswith("每") or is_quantity or _A_SIZE.match(after):
            continue
        if before and _OTHER_SCALE.fullmatch(before.split()[-1]):
            yield UnitWord(before.split()[-1], Force.SCALE)
        word = _word(match, Force.MENTIONED if after.strip() else last)
        if word.force is not Force.UNKNOWN or not after.strip():
            yield word
    yield from (UnitWord(each, Force.SCALE) for each in _IN_THOUSANDS.findall(text))


def unit_alone(text: str) -> str:
    """The unit of a cell that holds one unit and nothing else, but for brackets."""
    match = _UNIT.fullmatch(_plain(text).strip("() ").removeprefix("單位:").strip())
    word = match and _word(match, Force.STATED)
    return word.text if word and word.force is Force.STATED else ""


def unit_words(text: str, *, heading: bool = False) -> tuple[UnitWord, ...]:
    """Finds the unit words in a text.

    `heading` says that the text names the figures, so that a unit at its end is theirs.
    """
    return () if _NUMBER.fullmatch(text) else _unit_words(str(text), heading)


@lru_cache(maxsize=8192)
def _unit_words(text: str, heading: bool) -> tuple[UnitWord, ...]:
    if alone := unit_alone(text):
        return (UnitWord(alone, Force.STATED),)
    plain, words = _plain(text), list[UnitWord]()
    if plain.strip("() ") in MULTIPLES:
        return (UnitWord(plain.strip("() "), Force.SCALE),)
    for match in _INTRODUCED.finditer(plain):
        of_all = heading or match["lead"] in _OF_THE_TABLE
        found = list(_listed(match["unit"], Force.STATED if of_all else Force.MENTIONED))
        name = match["unit"].strip("() ")
        if not found and name and of_all and match["sign"].startswith(":") and not _AGENCY.search(name):
            found = [UnitWord(name[:20], Force.UNKNOWN)]
        words += found
    foreign = _FOREIGN.findall(plain) if heading else []
    plain = _INTRODUCED.sub(r"\g<lead>;", plain)
    for inside in _BRACKETED.findall(plain):
        words += _listed(inside, Force.STATED if heading else Force.MENTIONED)
    words += _mentioned(_BRACKETED.sub(" ", plain), Force.STATED if heading else Force.MENTIONED)
    if not any(word.force in (Force.STATED, Force.UNKNOWN) for word in words):
        words += [UnitWord(each.strip("()"), Force.UNKNOWN) for each in foreign]
    return tuple(dict.fromkeys(words))


def without_units(text: str) -> str:
    """A heading without the units that follow it, in brackets or not."""
    plain = _plain(text)
    shorter = _BRACKETED.sub(lambda match: "" if _only_units(match[1]) else match[0], plain)
    shorter = _INTRODUCED.sub(lambda match: match["lead"] if _only_units(match["unit"]) else match[0], shorter).strip()
    for match in _UNIT.finditer(shorter):
        set_off = shorter[: match.start()].endswith(tuple(" \n_/-:,"))
        if match.start() and match.end() == len(shorter) and (set_off or len(match[0]) > 1):
            return shorter[: match.start()].rstrip(" \n_/-:,")
    return shorter


def _only_units(text: str) -> bool:
    rest = re.sub(r"單\s*位|units?", "", text)
    has_unit = _UNIT.search(rest) or _SCALE.search(rest)
    return bool(has_unit) and not _SCALE.sub("", _UNIT.sub("", rest)).strip(" (),;、:")
