"""Years and months, in the Western calendar or the Republic's (民國)."""

import calendar
import re
from functools import lru_cache

from factors.numbers import narrow
from factors.text import Refusal, Text, quoted

ROC_OFFSET = 1911
FIRST_REPORTING_YEAR, FIRST_HISTORY_YEAR, LAST_YEAR = 1990, 1950, 2100

_ERA = r"(?:中華民國|民國|西元)?"
_YEAR = re.compile(_ERA + r"(\d{2,4})(?:\.0+)?(?:年度?)?(?:\((\d{4})\))?", re.ASCII)
_MONTH = re.compile(_ERA + r"(\d{2,4})[-/年](\d{1,2})(?:月份?|[-/月](\d{1,2})日?(?:T?00:00:00)?)?", re.ASCII)
_PACKED_MONTH = re.compile(r"(\d{3,4})\.?(\d{2})", re.ASCII)
_BARE_MONTH = re.compile(r"(\d{1,2})月份?", re.ASCII)
# Excel saves 2023-04 to CSV as Apr-23.
_NAMED_MONTH = re.compile(r"([a-z]{3})-(\d{2}|\d{4})", re.ASCII)
_MONTH_NAMES = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def _western(year: int) -> int:
    return year + ROC_OFFSET if year < 1000 else year


def parse_year(text: str, first: int = FIRST_REPORTING_YEAR) -> int:
    match = _YEAR.fullmatch(narrow(text).replace(" ", ""))
    year = _western(int(match[1])) if match else 0
    if not match or not first <= year <= LAST_YEAR or (match[2] and int(match[2]) != year):
        raise Refusal(
            Text(
                "{text}不是 {first} 至 {last} 年間的年度。請寫成 2023、112 或 民國112年。",
                "{text} is not a year from {first} to {last}. Write it as 2023 or 112.",
            ),
            text=quoted(text),
            first=first,
            last=LAST_YEAR,
        )
    return year


@lru_cache(maxsize=4096)
def find_month(text: str, year: int) -> tuple[int, int] | None:
    """The year and month that `text` spells, if any. `year` serves a bare 4月."""
    spelling = narrow(text).replace(" ", "")
    if match := _BARE_MONTH.fullmatch(spelling):
        month, day = int(match[1]), 1
    elif (match := _NAMED_MONTH.fullmatch(spelling.lower())) and match[1] in _MONTH_NAMES:
        year = int(match[2]) + (2000 if len(match[2]) == 2 else 0)
        month, day = _MONTH_NAMES.index(match[1]) + 1, 1
    elif match := _MONTH.fullmatch(spelling):
        year, month, day = _western(int(match[1])), int(match[2]), int(match[3] or 1)
    elif match := _PACKED_MONTH.fullmatch(spelling):
        year, month, day = _western(int(match[1])), int(match[2]), 1
    else:
        return None
    if 1 <= month <= 12 and day in (1, calendar.monthrange(year, month)[1]):
        return year, month
    return None


def year_label(year: int) -> Text:
    return Text(f"{year - ROC_OFFSET}年 ({year})", str(year))


def month_label(month: int) -> Text:
    return Text(f"{month}月", _MONTH_NAMES[month - 1].title())


def period_label(period: str) -> Text:
    """A stored period: blank, a month (`2023-04`), a year (`2023`) or a day (`007`)."""
    if "-" in period:
        return month_label(int(period[5:]))
    if 0 < len(period) < 4:
        return Text(f"第{int(period)}天", f"Day {int(period)}")
    return year_label(int(period)) if period else Text("", "")


def span_label(first: int, last: int) -> Text:
    if first == last:
        return year_label(first)
    return Text(f"{first - ROC_OFFSET}–{last - ROC_OFFSET}年 ({first}–{last})", f"{first}–{last}")
