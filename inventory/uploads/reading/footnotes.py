"""A table's notes, and what they say of the time that its figures cover."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from basics.quantities.text import fold
from basics.quantities.years import in_digits
from basics.sheets.cells import Sheet, SheetRow
from inventory.uploads.reading.periods import month_alone, part_of_year, period_in, years_in_title
from inventory.uploads.reading.stated_units import NOTE
from inventory.uploads.reading.table_cells import figure_in, filled, is_figure

OF_THE_TABLE = re.compile("本表|表列|表內|本資料|本統計|thistable")
_SENTENCE_END = re.compile(r"[。；;\n]")
_NUMBERING = re.compile(r"(?<![\d.])\d{1,2}\.(?=\d{2,4}年)")
_UP_TO_A_MONTH = re.compile(
    r"(?:[至到迄為係]|僅有?)(?:民國)?(?:\d{2,4}年)?(?:0?[1-9]|1[01])月(?:底|\d{1,2}日|份?(?=之?的?(?:資料|數|[,)]|$)))"
    r"|(?:僅|只)\D{0,4}(?:[1-9]|1[01])個月|(?:through|upto|until)(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov)[a-z]*"
)
_CUMULATIVE = re.compile("累[計積]|cumulative|year-?to-?date")
_OF_EACH_MONTH = re.compile("[各每]月")
_OF_SOMETHING_ELSE = re.compile("期作|[次翌]年|發布|公布|出版|[月季]份?(?:起|以[前後])(?!至|累|迄)")
"""A crop's season, the day of publication, or the start of a new definition."""
_OF_MONTHS = re.compile("月|期|month|date|period")


def sentences_of(text: str) -> list[str]:
    return [_NUMBERING.sub("", sentence) for each in _SENTENCE_END.split(text) if (sentence := fold(each))]


def footnotes_of(sheet: Sheet, head: Sequence[SheetRow]) -> list[str]:
    """The folded sentences of the notes under a table's header, and of those outside its cells."""
    texts = list(sheet.notes)
    for row in sheet.rows:
        cells = filled(row)
        if row.number <= head[-1].number or any(map(is_figure, reversed(cells[1:]))):
            continue
        if len(cells) < 3 or NOTE.match(fold(cells[0])):
            texts.append("".join(cells))
    return [sentence for text in dict.fromkeys(texts) for sentence in sentences_of(text)]


class _Claim(NamedTuple):
    """What one sentence says."""

    sentence: str
    years: set[int]
    """Empty if it names none, and so is about every year."""
    span: str
    """Its words for a part of a year, if any."""
    cumulative: str


@lru_cache(maxsize=4096)
def _claim(sentence: str) -> _Claim | None:
    cumulative = _CUMULATIVE.search(sentence)
    said = ",".join(clause for clause in sentence.split(",") if cumulative or not _OF_SOMETHING_ELSE.search(clause))
    up_to = _UP_TO_A_MONTH.search(in_digits(said))
    span = part_of_year(said) or (up_to[0] if up_to else "")
    if not (span or cumulative):
        return None
    return _Claim(sentence, years_in_title(said), span, cumulative[0] if cumulative else "")


class NotedSpans:
    """Finds the figures that a note makes a part of a year, or a running total."""

    def __init__(self, sheet: Sheet, head: Sequence[SheetRow]) -> None:
        self._claims = list(filter(None, map(_claim, footnotes_of(sheet, head))))
        headings = [(column, fold(cell)) for row in head for column, cell in enumerate(row.cells) if cell]
        self._note_columns = [column for column, heading in headings if NOTE.match(heading)]
        self._has_running_total = any(_CUMULATIVE.search(heading) for _, heading in headings)
        labels = (cell for row in sheet.rows[:200] if row.number >= head[0].number for cell in row.cells[:4])
        has_month_heading = any(_OF_MONTHS.search(heading) for _, heading in headings)
        self._lists_months = has_month_heading or any(map(_is_month, labels))

    def of(self, row: SheetRow, year: int, month: int | None) -> str:
        """The note's words, if a figure in that row is not of that whole year, or of that one month."""
        beside = (_claim(each) for column in self._note_columns for each in sentences_of(row.at(column)))
        own = list(filter(None, beside))
        for claim in (*own, *self._claims):
            if claim.years and year not in claim.years:
                continue
            if not month and claim.span:
                return claim.span
            if month and self._denies_month(claim, month, in_row=claim in own):
                return claim.span or claim.cumulative
        return ""

    def _denies_month(self, claim: _Claim, month: int, *, in_row: bool) -> bool:
        """Where a table lists months, a range of months only says which of them it has."""
        of_table = bool(OF_THE_TABLE.search(claim.sentence))
        if claim.cumulative and not self._has_running_total:
            of_months = in_row or of_table or not self._lists_months or _OF_EACH_MONTH.search(claim.sentence)
            return bool(of_months and (month > 1 or (claim.span and not self._lists_months)))
        return of_table and not self._lists_months and bool(claim.span and part_of_year(claim.sentence))


def _is_month(text: str) -> bool:
    period = period_in(text) if text and figure_in(text) is None else None
    return bool((period and period[1]) or ("月" in text and month_alone(text)))
