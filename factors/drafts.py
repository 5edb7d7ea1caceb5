"""A factor as a form, a sheet or a data file states it, checked before anything is stored."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, fields, replace
from decimal import Decimal
from functools import partial
from typing import Any, TypeVar

from basics.quantities.numbers import narrow, parse_number
from basics.quantities.text import Refusal, Text, fold, tidy
from basics.quantities.years import FIRST_HISTORY_YEAR, parse_year
from basics.sheets.cells import Unreadable
from factors.county_names import CountyNames
from factors.facts import FactorFact
from factors.keys import find_key
from factors.models import ALWAYS_FROM, ALWAYS_TO, Revision

T = TypeVar("T")
TEXT_LIMIT = 1000
_NO_PUBLICATION = Text("請註明係數的出處。", "Name the publication that gives the factor.")


class FieldRefusal(Refusal):
    def __init__(self, field: str, message: Text) -> None:
        super().__init__(message)
        self.field = field


@dataclass(frozen=True, slots=True)
class Span:
    """What identifies a factor."""

    key: str
    county_id: str | None
    first_year: int
    last_year: int

    def covers(self, county: str, year: int) -> bool:
        return self.county_id in (None, county) and self.first_year <= year <= self.last_year


@dataclass(frozen=True, slots=True)
class Statement:
    """What a revision says."""

    value: str
    unit: str
    tier: int
    minus_percent: float | None
    plus_percent: float | None
    publication: str
    note: str
    assumed: bool
    withdrawn: bool

    @staticmethod
    def of(revision: Revision) -> "Statement":
        return Statement(**{each.name: getattr(revision, each.name) for each in fields(Statement)})

    def agrees_with(self, revision: Revision) -> bool:
        same_figure = Decimal(self.value) == Decimal(revision.value)
        return same_figure and replace(self, value=revision.value) == Statement.of(revision)


@dataclass(frozen=True, slots=True)
class Draft:
    span: Span
    statement: Statement
    reason: str = ""

    @property
    def fact(self) -> FactorFact:
        """The draft as a fact, as a calculation would read it once saved."""
        stated = {name: value for name, value in asdict(self.statement).items() if name != "withdrawn"}
        return FactorFact(self.span.key, 0, 0, self.span.county_id or "", **stated)


def parse_tier(text: str, blank: int) -> int:
    spelling = narrow(text).removeprefix("第").removesuffix("級").strip()
    with suppress(Refusal):
        if (tier := parse_number(spelling) if spelling else blank) in (1, 2, 3):
            return int(tier)
    raise Refusal(Text("等級只能是 1、2 或 3。", "The tier must be 1, 2 or 3."))


def _yes(text: str) -> bool:
    if fold(text) not in ("", "yes", "no", "是", "否", "true", "false", "1", "0"):
        raise Refusal(Text("請填「是」、「否」或留白。", "Write yes or no, or leave it blank."))
    return fold(text) in ("yes", "是", "true", "1")


def _percent(text: str, most: int) -> float | None:
    if not text:
        return None
    number = parse_number(narrow(text).removesuffix("%"))
    if not 0 <= number <= most:
        raise Refusal(Text("請填 0 至 {most} 的百分比。", "Give a percentage from 0 to {most}."), most=most)
    return float(number)


def required_text(limit: int, missing: Text, text: str) -> str:
    if tidied := tidy(text, limit):
        return tidied
    raise Refusal(missing)


def read_field(cells: Mapping[str, Any], field: str, parse: Callable[[str], T]) -> T:
    """Parses one of a form's or a sheet's cells. Its refusal names the field."""
    return read_cell(field, parse, str(cells.get(field, "")).strip())


def read_cell(field: str, parse: Callable[[str], T], cell: str) -> T:
    if isinstance(cell, Unreadable):
        raise FieldRefusal(field, cell.cause)
    try:
        return parse(cell)
    except Refusal as refusal:
        raise FieldRefusal(field, refusal.message) from None


def read_span(cells: Mapping[str, Any], counties: CountyNames) -> Span:
    read = partial(read_field, cells)
    span = Span(
        read("key", find_key).code,
        read("county", lambda text: counties.find(text).code if text else None),
        read("first_year", lambda text: parse_year(text, FIRST_HISTORY_YEAR) if text else ALWAYS_FROM),
        read("last_year", lambda text: parse_year(text, FIRST_HISTORY_YEAR) if text else ALWAYS_TO),
    )
    if span.first_year > span.last_year:
        raise FieldRefusal("last_year", Text("迄年不可早於起年。", "The last year is before the first."))
    return span


def read_draft(cells: Mapping[str, Any], counties: CountyNames) -> Draft:
    """Reads a factor from a form's or a sheet's cells. Raises a `FieldRefusal` for the first field that is wrong."""
    read, span = partial(read_field, cells), read_span(cells, counties)
    key = find_key(span.key)
    unit = read("unit", lambda text: tidy(narrow(text), 60))
    percent_sign = read("value", narrow).endswith("%") and unit in ("", "%")
    unit = "%" if percent_sign else unit
    number = read("value", lambda text: parse_number(narrow(text)[:-1] if percent_sign else text))
    read("unit", lambda _: key.check(Decimal(0), unit))
    if not (withdrawn := read("withdrawn", _yes)):  # or one that an earlier release let in could not be withdrawn
        read("value", lambda _: key.check(number, unit))
    statement = Statement(
        f"{number:f}",
        unit,
        read("tier", lambda text: parse_tier(text, 1 if span.county_id else 2)),
        read("minus_percent", lambda text: _percent(text, 100)),
        read("plus_percent", lambda text: _percent(text, 10_000)),
        read("publication", partial(required_text, TEXT_LIMIT, _NO_PUBLICATION)),
        read("note", lambda text: tidy(text, TEXT_LIMIT)),
        read("assumed", _yes),
        withdrawn,
    )
    if (statement.minus_percent is None) != (statement.plus_percent is None):
        blank = "minus_percent" if statement.minus_percent is None else "plus_percent"
        raise FieldRefusal(blank, Text("不確定性的上下限請一起填寫。", "Give both ends of the uncertainty range."))
    return Draft(span, statement, read("reason", lambda text: tidy(text, TEXT_LIMIT)))
