"""The year and month that a cell or a title gives, and the titles that give only a part of a year."""

import re
from contextlib import suppress
from functools import lru_cache

from basics.quantities.footnote_marks import unmarked
from basics.quantities.numbers import narrow
from basics.quantities.text import Refusal, fold
from basics.quantities.years import FIRST_HISTORY_YEAR, LAST_YEAR, MONTH_NAMES, find_month, in_digits, parse_year

Period = tuple[int, int | None]
"""A year, and perhaps a month."""

_TO = r"(?:[-~–—─〜至到]|to)+"
_ENGLISH_MONTH = rf"(?:{'|'.join(MONTH_NAMES)})[a-z]{{0,6}}\.?"
_WHOLE_YEAR = re.compile(
    rf"\(?(?:(?<!\d)0?1月?份?{_TO}12月份?(?:累計|合計)?|截至12月底?止?|12月份?底?累計|全年度?|jan[a-z]*\.?{_TO}dec[a-z]*\.?)\)?"
)
_SAME_YEAR_TWICE = re.compile(rf"(?<!\d)(\d{{2,4}})年(\d{{1,2}}月份?{_TO})\1年")
_PART_OF_YEAR = re.compile(
    rf"(?<!\d)\d{{1,2}}月?份?(?:\d{{1,2}}日)?(?:{_TO}|[、,及與和])(?:\d{{2,4}}年)?\d{{1,2}}月"
    r"|(?:截至|累計至|迄)(?:民國)?(?:\d{2,4}年)?(?:0?[1-9]|1[01])月|(?<!\d)(?:0?[1-9]|1[01])月份?底?(?:止|\(?累[計積])"
    r"|前\d{1,2}個?月|第?[1-4一二三四]季|前[1-3一二三]季|[上下]半年|(?<![a-z])(?:q[1-4]|h[12])(?![a-z\d])"
    rf"|(?<![a-z]){_ENGLISH_MONTH}{_TO}{_ENGLISH_MONTH}|(?<!\d)\d{{3,4}}[/.m]\d{{1,2}}[~–—至到](?:\d{{3,4}}[/.m])?\d{{1,2}}"
)
_CUMULATIVE = re.compile("累[計積]")
_PRINTED_ON = re.compile(
    r"(?:製表|列印|編製|更新|發布|公布|下載|查詢|填表|修訂)(?:日期|時間|日)?:?(?:中華民國|民國)?[\d年月日/.-]+"
    r"|\([\d年月日/.]+(?:填報|製表|更新|修正)\)"
)
_YEAR_IN_TITLE = re.compile(r"(?<![\d.])(\d{2,4})年度?(?:(\d{1,2})月)?")
_MONTH_IN_TITLE = re.compile(r"(?<!\d)(\d{1,2})月")
_ROLE = r"(?:基準年度?|基期年?|盤查年度?|現況年?|實績值?|實際值|baseyear|baseline)"
_YEARS_ROLE = re.compile(rf"\(?{_ROLE}\)?$|^{_ROLE}(?:\((.+)\)$|:?)")
"""What a heading says its year is to the county, as in 95年(基準年) and 基準年(2005)."""
_AMONG_WORDS = re.compile(
    r"(?:民國|西元|FY)?(?<![\d.])(?:(?:\d{2,4} ?年度? ?)?\d{1,2} ?月份?|\d{2,4} ?年度?)[底末]?(?!以?[上下前後])"
    r"|(?:FY)?(?<![\d.])(?:19|20)\d\d(?![\d.a-z公噸以])|(?<=[量數積_])1[01]\d(?=$|\()"
)
_COMPARED = re.compile(r"較|相?比(?=\d|基)|增減|vs|change|since")
_WITH_WESTERN = re.compile(r"(.+[年月底末])\(?(?:endof)?(?:" + _ENGLISH_MONTH + r",?)?(\d{4})?\)?")


@lru_cache(maxsize=4096)
def period_in(text: str) -> Period | None:
    """The year, and perhaps the month, that a whole cell spells."""
    spelling = _YEARS_ROLE.sub(r"\1", in_digits(fold(unmarked(text)[0])))
    spelling = _WHOLE_YEAR.sub("", _SAME_YEAR_TWICE.sub(r"\1年\2", spelling))
    if found := _period(spelling):
        return found
    if (both := _WITH_WESTERN.fullmatch(spelling)) and (found := _period(both[1])):
        return found if both[2] in (None, str(found[0])) else None
    return None


def _period(spelling: str) -> Period | None:
    spelling = re.sub(r"(?<=[年月])(底|末)$", "", spelling)
    with suppress(Refusal):
        return parse_year(spelling, FIRST_HISTORY_YEAR), None
    if (month := find_month(spelling, 1)) and FIRST_HISTORY_YEAR <= month[0] <= LAST_YEAR:
        return month
    return None


def month_alone(text: str) -> int | None:
    """The month of a cell that gives no year, such as 4月 or 四月 Apr."""
    spelling = re.sub(rf"(?<=月)[底末]?(?:{_ENGLISH_MONTH})?$", "", fold(unmarked(text)[0]))
    found = find_month(spelling, 1)
    return found[1] if found and found[0] == 1 else None


@lru_cache(maxsize=4096)
def split_period(heading: str) -> tuple[str, str]:
    """The period in a heading, and its other words: 用煤量2023 is 2023 and 用煤量.

    The period is blank if there are several, or if the heading compares with it or gives a part of a year.
    """
    if period_in(heading) or month_alone(heading):
        return heading, ""
    text = in_digits(narrow(heading))
    found = [(match, match[0].removeprefix("FY")) for match in _AMONG_WORDS.finditer(text)]
    if len(found) != 1 or _COMPARED.search(fold(text)) or part_of_year(fold(text)):
        return "", heading
    ((match, period),) = found
    if not (period_in(period) or month_alone(period)):
        return "", heading
    rest = re.sub(rf"\({_ROLE}?\)", "", text[: match.start()] + text[match.end() :])
    return period, rest.strip(" _-/:")


def _dates_of(title: str) -> str:
    """A folded title without the day on which it was printed, and with its numbers in digits."""
    return _SAME_YEAR_TWICE.sub(r"\1年\2", _PRINTED_ON.sub("", in_digits(title)))


def part_of_year(title: str) -> str:
    """The words of a folded title that make it several months, but not a whole year: 1月至11月, 第3季."""
    dates = _WHOLE_YEAR.sub("|", _dates_of(title))
    if found := _PART_OF_YEAR.search(dates):
        return found[0]
    month = _MONTH_IN_TITLE.search(dates)
    return f"{month[0]}累計" if month and _CUMULATIVE.search(dates) and int(month[1]) not in (1, 12) else ""


def is_whole_year(title: str) -> bool:
    """Whether a folded title says outright that it covers all twelve months."""
    dates = _dates_of(title)
    return bool(_WHOLE_YEAR.search(dates) or ("12月" in dates and _CUMULATIVE.search(dates)))


def years_in_title(title: str) -> set[int]:
    return {found[0] for match in _YEAR_IN_TITLE.finditer(_dates_of(title)) if (found := period_in(match[0]))}


def period_in_title(title: str) -> Period | None:
    """The period that a title gives.

    Only if the folded title names one period and no other. Several months give their year alone.
    """
    dates = _dates_of(title)
    periods = {period_in(match[0]) for match in _YEAR_IN_TITLE.finditer(dates)}
    years = {period and period[0] for period in periods}
    if len(years) != 1 or not (year := years.pop()):
        return None
    if is_whole_year(title) or part_of_year(title):
        return year, None
    months = {int(month) for month in _MONTH_IN_TITLE.findall(dates)}
    if len(months) > 1 or not months <= set(range(1, 13)):
        return None
    return year, months.pop() if months else None
