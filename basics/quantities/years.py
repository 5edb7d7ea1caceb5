"""Years and months, in the Western calendar or the Republic's (民國)."""

import calendar
import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta, timezone
from functools import lru_cache

from basics.quantities.numbers import narrow
from basics.quantities.text import COMMA, Refusal, Text, quoted

ROC_OFFSET = 1911
FIRST_REPORTING_YEAR, FIRST_HISTORY_YEAR, LAST_YEAR = 1990, 1950, 2100

_TAIWAN = timezone(timedelta(hours=8))
_ERA = r"(?:中華民國|民國?|西元|(?i:r\.?o\.?c\.?))?"
_YEAR = re.compile(_ERA + r"(\d{2,4})(?:\.0+)?(?:年度?|[Yy])?(?:\((?:民國)?(\d{3,4})年?\))?", re.ASCII)
_MONTH = re.compile(
    _ERA + r"(\d{2,4})(?:[-/]|年度?[-/.]?|\.(?=\d+[.月]|0\d|1[0-2]|[2-9]$))(\d{1,2})"
    r"(?:月份?|(?:[-/.]|月[-/.]?)(\d{1,2})[日號.]?(?:\((?:星期|週)?[一二三四五六日]\))?(?:[Tt]?\d\d:\d\d(?::\d\d)?)?)?",
    re.ASCII,
)
_SEPARATORS = str.maketrans("‧・·•。、_–—−\\", ".......---/")
_SPACED_DATE = re.compile(r"\d{2,4}(?: \d{1,2}){1,2}", re.ASCII)
_PACKED_MONTH = re.compile(_ERA + r"(\d{3,4})(\d{2})|(\d{3,4})(\d{2})\.0+", re.ASCII)
_PACKED_DAY = re.compile(_ERA + r"(0?[89]\d|1\d{2}|(?:19|20)\d{2})(\d{2})(\d{2})", re.ASCII)
_LETTERED_MONTH = re.compile(r"(\d{2,4})(?:y(\d{1,2})m|-?m(\d{1,2}))", re.ASCII)
_BARE_MONTH = re.compile(r"(\d{1,2})月份?", re.ASCII)
# Excel saves 2023-04 to CSV as Apr-23.
_NAMED_MONTH = re.compile(r"(?:(\d{4})[-/]?)?([a-z]{3,9})\.?(?:-(\d{2})|[-,/]?(\d{4}))?", re.ASCII)
_LABEL = re.compile(r"(?<!\d)(\d{2,3})年 \((\d{4})\) ?", re.ASCII)
_FULL_NAMES = "january february march april may june july august september october november december".split()  # noqa: SIM905
MONTH_NAMES = tuple(name[:3] for name in _FULL_NAMES)
_NUMERALS = str.maketrans("〇○零一二三四五六七八九", "000123456789")
_IN_NUMERALS = re.compile("[〇○零一二三四五六七八九十百]{2,5}(?=年)|(?:十[一二]?|[一二三四五六七八九元])(?=月)")


def in_digits(text: str) -> str:
    """Years and months that are written in Chinese numerals, as digits: 一一二年十一月 is 112年11月."""

    def digits(match: re.Match[str]) -> str:
        numeral = match[0].replace("元", "一").translate(_NUMERALS)
        if numeral.isdigit():
            return numeral
        found = re.fullmatch(r"(?:(\d)百)?0?(?:(\d?)(十))?(\d?)", numeral)
        if not found:
            return match[0]
        tens = int(found[2] or 1) if found[3] else 0
        return str(int(found[1] or 0) * 100 + tens * 10 + int(found[4] or 0))

    return text if text.isascii() else _IN_NUMERALS.sub(digits, text)


def _western(year: int) -> int:
    return year + ROC_OFFSET if year < 1000 else year


def parse_year(text: str, first: int = FIRST_REPORTING_YEAR) -> int:
    match = _YEAR.fullmatch(narrow(text).replace(" ", ""))
    year = _western(int(match[1])) if match else 0
    if not match or not first <= year <= LAST_YEAR or (match[2] and _western(int(match[2])) != year):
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


def this_year() -> int:
    """The year that it now is in Taiwan."""
    return datetime.now(_TAIWAN).year


def require_begun(year: int) -> None:
    """Refuses a reporting year that lies in the future, such as 121 typed for 112."""
    if year > this_year():
        message = Text("{year} 尚未開始，請檢查年度。", "The year {year} has not begun. Check the year.")
        raise Refusal(message, year=year_label(year))


@lru_cache(maxsize=4096)
def find_month(text: str, year: int) -> tuple[int, int] | None:
    """The year and month that `text` spells, if any. A date gives its month, and `year` serves a bare 4月."""
    spaced, day = narrow(text).translate(_SEPARATORS), 1
    spelling = in_digits(spaced.replace(" ", "/" if _SPACED_DATE.fullmatch(spaced) else ""))
    if match := _BARE_MONTH.fullmatch(spelling):
        month = int(match[1])
    elif (match := _NAMED_MONTH.fullmatch(spelling.lower())) and match[2][:3] in MONTH_NAMES:
        month = MONTH_NAMES.index(match[2][:3]) + 1
        if not _FULL_NAMES[month - 1].startswith(match[2]) or (match[1] and (match[3] or match[4])):
            return None
        if match[3]:
            year = 2000 + int(match[3])
        elif stated := match[1] or match[4]:
            year = _western(int(stated))
    elif match := _MONTH.fullmatch(spelling) or _PACKED_DAY.fullmatch(spelling):
        year, month, day = _western(int(match[1])), int(match[2]), int(match[3] or 1)
    elif match := _PACKED_MONTH.fullmatch(spelling) or _LETTERED_MONTH.fullmatch(spelling.lower()):
        year, month = map(int, filter(None, match.groups()))
        year = _western(year)
    else:
        return None
    if 1 <= month <= 12 and 1 <= day <= calendar.monthrange(year, month)[1]:
        return year, month
    return None


def year_label(year: int) -> Text:
    return Text(f"{year - ROC_OFFSET}年 ({year})", str(year))


def years_in_prose(text: str) -> str:
    """The text with each `year_label` as a sentence writes it: 108年 (2019) becomes 108 年（2019）."""

    def in_prose(match: re.Match[str]) -> str:
        return f"{match[1]} 年（{match[2]}）" if int(match[1]) + ROC_OFFSET == int(match[2]) else match[0]

    return _LABEL.sub(in_prose, text)


def month_label(month: int) -> Text:
    return Text(f"{month}月", MONTH_NAMES[month - 1].title())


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


def runs_label(years: Iterable[int]) -> Text:
    """Years in order, with those that follow one another as a span."""
    runs: list[list[int]] = []
    for year in sorted(years):
        if runs and runs[-1][-1] == year - 1:
            runs[-1].append(year)
        else:
            runs.append([year])
    return COMMA.join(span_label(run[0], run[-1]) for run in runs)


_MONTH_NAMES = (
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
)


def day_label(day: date) -> Text:
    return Text(
        f"{day.year - ROC_OFFSET} 年 {day.month} 月 {day.day} 日", f"{day.day} {_MONTH_NAMES[day.month - 1]} {day.year}"
    )


def parse_day(text: str) -> date:
    """A date in either calendar, such as 115/3/2, 2026-03-02, 115年3月2日 or 1150302."""
    spelling = narrow(text).replace(" ", "").removeprefix("中華").removeprefix("民國")
    found = re.fullmatch(r"(\d{2,4})[-/.年](\d\d?)[-/.月](\d\d?)日?|(\d{3,4})(\d\d)(\d\d)", spelling, re.ASCII)
    try:
        year, month, day = (int(each) for each in (found.groups() if found else ()) if each)
        return date(parse_year(str(year)), month, day)
    except ValueError:
        message = Text(
            "{text}不是日期。請寫成 115/3/2 或 2026-03-02。", "{text} is not a date. Write it as 2026-03-02 or 115/3/2."
        )
        raise Refusal(message, text=quoted(text)) from None
