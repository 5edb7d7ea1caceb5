"""Which of a county's rows are added up, so that a total is never added to its own parts."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from basics.quantities.footnote_marks import unmarked
from basics.quantities.numbers import NIL, narrow, plain
from basics.quantities.text import Refusal, Text, fold, quoted
from factors.models import County
from inventory.uploads.reading.rows import Reading
from inventory.uploads.reading.table_cells import Spot
from inventory.uploads.reading.townships import Townships

TOTAL_ROWS = Text("合計列未計入", "Total rows are left out")
_WITHIN = Text("已含在其他列之內的細項未計入", "Rows that are parts of other rows are left out")
_TAKEN = Text("採用此合計。", "The total is taken.")
_NO_COINCIDENCE, _LONGEST_RUN = 1000, 50
TOWNSHIP = re.compile(r"[\u4e00-\u9fff]{1,8}(?<![地部])[鄉鎮市區]")
_MARKED_TOWNSHIP = re.compile(rf"[^\u4e00-\u9fff]*({TOWNSHIP.pattern})(?:\([^()]*\)|[^\u4e00-\u9fff]*)")
_VILLAGE = re.compile(r".+[村里]")
_SUBTOTAL = re.compile(r".+(?:[合小總]計|total)\)?")
_OF_WHICH = re.compile("其中|內含|ofwhich")
_COMPARISON = re.compile(
    "平均|中位數|同期|同月|[上去前]一?[年月期季]|增減|增加|減少|成長|變動|差[額異]|比[率例重較]|百分比|[占佔]比|累[計積]"
    "|最[高低大小]值?$|目標值?$|%|average|median|(?:previous|last)(?:year|month)|(?<![a-z])(?:mean|change)$"
)
_GROUP = re.compile("地區|區域|山地|平地|原住民|原鄉|偏[鄉遠]|[山海]線|[山海屯]區|沿海|都會")
_REMAINDER = re.compile("(?:其[他它餘](?:地區|鄉鎮市?區?)?|不詳|未分類|others?)$")
_NO_PART = Text(
    "{place}：{label}是比較數或數個鄉鎮的小計，未計入縣市的數值。",
    "{place}: {label} is a comparison or a group of townships, so it is not added to the county.",
)
_UNSURE = Text(
    "無法確定{label}是否為{county}的一部分，因此未加總。請更正名稱、刪除該列，或在欄位對應中將它列為不計入。",
    "It is not clear that {label} is a part of {county}, so nothing is added up. "
    "Correct its name, delete its row, or leave it out in the mapping.",
)


class Part(NamedTuple):
    at: Spot
    number: Decimal | None
    whole: bool = False
    """Its row bears the county's own name, and no township's."""


class UnsurePart(Refusal):
    """A row that may or may not belong in its county's sum."""

    def __init__(self, name: str, part: Part, county: County) -> None:
        super().__init__(_UNSURE.format(label=quoted(name), county=county.label))
        self.at = part.at


def township_in(label: str) -> str:
    """The township that a label names, without a mark, a number or a note beside it: ※泰安鄉. Blank if it names none."""
    found = _MARKED_TOWNSHIP.fullmatch(fold(unmarked(label)[0]))
    return found[1] if found and not _SUBTOTAL.fullmatch(found[0]) and not _COMPARISON.search(found[0]) else ""


def disagreement(parts: Iterable[Spot], total: Spot) -> Text | None:
    """Says so unless the parts add up to the printed total, allowing for each one's rounding."""
    figures = [each.figure for each in parts]
    printed, added = total.figure, sum(filter(None, figures), Decimal(0))
    if printed is None or not figures or narrow(total.text) in NIL:
        return None
    if abs(added - printed) <= (len(figures) + 1) * _last_digit(printed) / 2:
        return None
    warning = Text(
        "{place}：合計為 {printed}，但各項相加為 {added}。",
        "{place}: the total is {printed}, but its parts add up to {added}.",
    )
    return warning.format(place=total.place, printed=plain(float(printed)), added=plain(float(added)))


def _last_digit(number: Decimal) -> Decimal:
    """The size of the last digit that is printed.

    Never finer than a hundredth, which is as much as a sum of floats can be trusted.
    """
    return Decimal(1).scaleb(max(-2, min(0, int(number.as_tuple().exponent))))


def counted(named: dict[str, Part], reading: Reading, county: County) -> list[Part]:
    """The parts to add, of those that one county has for one figure, by their folded labels.

    Raises `UnsurePart` for a row that cannot be placed, unless the county's own row settles the figure.
    """
    if len(named) < 2:
        return list(named.values())
    wholes = [part for part in named.values() if part.whole]
    others = {name: part for name, part in named.items() if not part.whole}
    townships = Townships(county)
    rest, unsure = _sure_parts(others, reading, townships)
    if unsure and not any(part.number for part in wholes):
        raise UnsurePart(unsure[0], named[unsure[0]], county)
    for name in unsure:
        reading.remark(_WITHIN, named[name].at.place)
    if not wholes:
        # A township may happen to equal all the others together.
        return rest if any(map(townships.is_one, others)) else _without_unlabelled_total(rest, reading)
    if not rest:
        return wholes  # counties that have merged since
    if len(wholes) == 1 and all(part.number is not None for part in rest):
        printed = wholes[0].at
        warning = disagreement((part.at for part in rest), printed)
        if printed.figure is None or narrow(printed.text) in NIL or (not warning and _is_integer(printed.figure)):
            reading.remark(TOTAL_ROWS, printed.place)
            return rest
        if warning:
            reading.warnings.append(Text("", " ").join([warning, _TAKEN]))
    for part in rest:
        reading.remark(_WITHIN, part.at.place)
    return wholes


def _is_integer(number: Decimal) -> bool:
    return number == number.to_integral_value()


def _sure_parts(named: dict[str, Part], reading: Reading, townships: Townships) -> tuple[list[Part], list[str]]:
    """The rows that are parts of the county, and the labels of those that cannot be placed."""
    compared = [name for name in named if _COMPARISON.search(name)]
    if len(compared) == len(named):
        return [], compared
    kept = _one_level({name: part for name, part in named.items() if name not in compared}, reading)
    strangers = []
    if any(map(townships.is_one, kept)):
        strangers = [name for name in kept if not townships.names_one(name) and not _REMAINDER.search(name)]
    groups = [name for name in strangers if _GROUP.search(name)]
    for name in (*compared, *groups):
        reading.warnings.append(_NO_PART.format(place=named[name].at.place, label=quoted(name)))
    unsure = [name for name in strangers if name not in groups]
    return [part for name, part in kept.items() if name not in strangers], unsure


def _one_level(named: dict[str, Part], reading: Reading) -> dict[str, Part]:
    """Leaves out what the labels show to be subtotals, or parts of another row."""
    has_townships = any(TOWNSHIP.fullmatch(name[-4:]) for name in named)
    parts = list(named.values())
    kept = []
    longer: dict[str, list[Spot]] = {}
    for index, (name, part) in enumerate(named.items()):
        is_place = bool(TOWNSHIP.fullmatch(name[-4:]) or _REMAINDER.search(name))
        parents = [name[:end] for end in range(1, len(name)) if name[:end] in named]
        for parent in parents:
            longer.setdefault(parent, []).append(part.at)
        within = any(TOWNSHIP.fullmatch(parent[-4:]) for parent in parents)
        if within or _OF_WHICH.search(name) or (has_townships and _VILLAGE.fullmatch(name)):
            reading.remark(_WITHIN, part.at.place)
        elif _SUBTOTAL.fullmatch(name) or (has_townships and not is_place and _sums_neighbours(parts, index)):
            reading.remark(TOTAL_ROWS, part.at.place)
        else:
            kept.append(name)
    # 甲廠 is a total if it equals 甲廠一號機 and 甲廠二號機 together.
    namesakes = (name for name in kept if name in longer and named[name].number is not None)
    totals = dict.fromkeys(name for name in namesakes if not disagreement(longer[name], named[name].at))
    for name in totals:
        reading.remark(TOTAL_ROWS, named[name].at.place)
    return {name: named[name] for name in kept if name not in totals} or named


def _sums_neighbours(parts: list[Part], index: int) -> bool:
    """Whether a row, such as a region's, equals two or more rows right under it or right above it."""
    for run in (parts[index + 1 : index + _LONGEST_RUN], parts[max(0, index - _LONGEST_RUN) : index][::-1]):
        added = Decimal(0)
        for count, part in enumerate(run, 1):
            added += part.number or 0
            if count > 1 and added and added == parts[index].number:
                return True
    return False


def _without_unlabelled_total(parts: list[Part], reading: Reading) -> list[Part]:
    numbers = [part.number for part in parts if part.number]
    for total in (parts[0], parts[-1]) if len(numbers) > 2 else ():
        if total.number and total.number >= _NO_COINCIDENCE and 2 * total.number == sum(numbers):
            warning = Text(
                "{place}：此值等於其他各列之和，視為合計而未計入。",
                "{place}: this equals the sum of the other rows, so it is left out as their total.",
            )
            reading.warnings.append(warning.format(place=total.at.place))
            return [part for part in parts if part is not total]
    return parts
