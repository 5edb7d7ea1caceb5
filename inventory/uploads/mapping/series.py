"""What a series' heading says it is: which destination it names, and which other series it is the total of."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from decimal import Decimal
from functools import cache
from itertools import islice
from typing import NamedTuple

from basics.quantities.numbers import plain
from basics.quantities.text import DOT, NOTHING, Text, first_few, fold, quoted
from inventory.core.engine.entries import EntryKey
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.groups import FOREST
from inventory.core.methods.terms import Periods, Term
from inventory.uploads.mapping.shape import LabelledFigure, Table
from inventory.uploads.reading.headings import split_unit
from inventory.uploads.reading.sheet_mapping import Destination, Target
from inventory.uploads.reading.stated_units import measure_for
from inventory.uploads.reading.table_cells import Spot, disagreement, sum_of

EMISSIONS = "co2e"

# Words that point to a source, where its items alone cannot.
_HINTS = {
    "electricity.residential": "住宅",
    "electricity.services": "服務業 商業",
    "electricity.agriculture": "農林漁牧",
    "electricity.industry": "工業",
    "electricity.rail": "鐵路 捷運 軌道",
    "fuel.residential": "住宅 家用 家庭",
    "fuel.services": "服務業 商業",
    "fuel.agriculture": "農業 農牧",
    "fuel.fishery": "漁船 漁業",
    "fuel.industry": "工業 工廠",
    "fuel.road": "加油站 公路 道路 車 公路運輸 道路運輸 運輸",
    "fuel.rail": "鐵路 軌道 鐵路運輸 軌道運輸",
    "fuel.shipping": "水運 海運 船舶 水路運輸",
    "fuel.aviation": "航空 空運 航空運輸",
    "fuel.offroad": "非道路 非道路運輸",
    "forest.growth": "面積",
    "forest.harvest": "採伐 伐採",
    "waste.landfill": "掩埋",
    "waste.compost": "堆肥",
    "waste.incineration": "焚化",
}
_ITEM_WORDS = {
    "natural_gas": "天然瓦斯",
    "pig": "毛豬",
    "goat": "羊",
    "dairy_cattle": "乳牛",
    "population": "人口",
    "food_waste": "廚餘",
    "waste_generated": "垃圾產生量",
    "vessel_power": "馬力",
    "first_crop": "一期 1期",
    "second_crop": "二期 2期",
}
_SLAUGHTERED, _KEPT = re.compile("屠宰|slaughter"), re.compile("在養|現有")
_TOTAL = re.compile(r"[總合小共]計|總和|全部|總|^計|計$|(?<=[數量])計|(?:grand|sub)?total")
_FIGURES_COMPARED, _SERIES_COMPARED, _NO_COINCIDENCE = 200, 60, 100
_SAYS_TOTAL = re.compile("[總合小共]計|總和|總|^計$|全部|(?:grand|sub)?total")
_MOST_TOTALS = 60
_SHORT = Text(
    "{place}：所採用的統計項目相加為 {taken}，少於{name}的 {total}。{left}",
    "{place}: the series taken add up to {taken}, which falls short of {name}, {total}. {left}",
)
_LEFT = Text("未採用：{names}。", "Not taken: {names}.")


@cache
def destinations() -> dict[Destination, Text]:
    """Every field that a column can fill, by source, item and field."""
    found = {}
    for code, source in SOURCES.items():
        for item in [*(each.code for each in source.items), *([] if source.needs_item else [""])]:
            key = EntryKey(code, item)
            first = next(iter(key.methods.values()))
            reported = [key.terms[EMISSIONS]] if not source.items and EMISSIONS in key.terms else []
            for term in (*first.terms, *reported):
                if term.asked or (term.optional and not term.lead and term.name != "density"):
                    found[code, item, term.name] = DOT.join(dict.fromkeys([key.label, term.label]))
    return found


class Words(NamedTuple):
    """The words that name a destination: folded, and the longest first."""

    names: list[str]
    """One of these names the destination."""
    hints: list[str]
    """These tell it from the same item of another source."""


@cache
def words_for(source: str, item: str) -> Words:
    def folded(words: Iterable[str]) -> list[str]:
        return sorted({fold(word) for word in words if word}, key=lambda word: (-len(word), word))

    label = SOURCES[source].label
    hints = folded([label.zh, label.en, *_HINTS.get(source, "").split()])
    declared = next((each for each in SOURCES[source].items if each.code == item), None)
    if not declared:
        return Words(hints, [])
    return Words(folded([*declared.label.pair, *declared.spellings, *_ITEM_WORDS.get(item, "").split()]), hints)


def term_of(destination: Destination) -> Term:
    source, item, field = destination
    return EntryKey(source, item).terms[field]


def word_in(words: Iterable[str], text: str) -> str:
    return next((word for word in words if word in text), "")


def naming_word(destination: Destination, text: str, context: str = "") -> str:
    """The word of a folded text that names the destination, unless the text or its context is of something else."""
    source, item, _field = destination
    words = words_for(source, item)
    if not (word := word_in(words.names, text)):
        return ""
    if source.startswith("fuel.") and item and not word_in(words.hints, text + context):
        return ""
    if source == "livestock" and item:
        is_stock = term_of(destination).periods is Periods.WHOLE_YEAR
        right, wrong = (_KEPT, _SLAUGHTERED) if is_stock else (_SLAUGHTERED, _KEPT)
        if wrong.search(text) or (wrong.search(context) and not right.search(text)):
            return ""
    return word


def _by_name(total: str, part: str) -> bool:
    """Whether its name makes one series the total of another.

    人口數 and 人口數合計 are totals of 男性人口數, and 合計 is everything's. 營業用 is not 非營業用's.
    """
    name, other = split_unit(total)[0], split_unit(part)[0]
    stem, other_stem = _TOTAL.sub("", name), _TOTAL.sub("", other)
    if stem == other_stem:
        return name != stem and other == other_stem
    if not stem:
        return name != stem
    return stem in other_stem and f"非{stem}" not in other_stem


def _figures(tables: Sequence[Table]) -> dict[str, dict[object, Decimal]]:
    """The first of each series, by where they belong."""
    found: dict[str, dict[object, Decimal]] = {}
    for index, table in enumerate(tables):
        for figure in table.figures():
            own = found.setdefault(fold(figure.series), {})
            if len(own) < _FIGURES_COMPARED and not figure.total and (number := figure.at.figure) is not None:
                own[index, figure.county and figure.county.label, *figure.periods, figure.part] = number
    return found


def _adds_up(total: dict[object, Decimal], parts: list[dict[object, Decimal]]) -> bool:
    if len(parts) < 2 or not all(any(part.values()) for part in (parts[0], parts[-1])):
        return False
    if not all(number == sum(part.get(place, 0) for part in parts) for place, number in total.items()):
        return False
    return sum(map(bool, total.values())) > 2 or any(number >= _NO_COINCIDENCE for number in total.values())


def totals_among(chosen: Sequence[str], tables: Sequence[Table]) -> dict[str, str]:
    """For each of the folded series that is a part of another of them, that other. Names and figures both tell."""
    if len(chosen) < 2:
        return {}
    figures = _figures(tables)
    order = list(figures)[:_SERIES_COMPARED]
    found: dict[str, str] = {}
    for total in (each for each in chosen if each in figures):
        others = [each for each in chosen if each != total and each in figures]
        own = figures[total]
        for part in others:
            if _by_name(total, part) and all(
                number <= own.get(place, number) for place, number in figures[part].items()
            ):
                found.setdefault(part, total)
        beside = [each for each in order if each != total]
        runs = [beside[start:end] for start in range(len(beside)) for end in range(start + 2, len(beside) + 1)]
        for run in (others, *runs):
            if _adds_up(own, [figures[each] for each in run]):
                found |= {part: total for part in run if part in others and found.get(total) != part}
    return found


def _is_under(table: Table, part: LabelledFigure, total: LabelledFigure, term: Term) -> bool:
    """Whether a series could be a part of a total: it has the total's other headings, and its unit or its name."""
    words = [fold(word) for word in total.series.split()]
    if not {word for word in words if not _SAYS_TOTAL.search(word)} <= set(map(fold, part.series.split())):
        return False
    own, whole = (table.units.of(each.at.row, each.at.column, "", term).unit for each in (part, total))
    if whole:
        return measure_for("", term)(whole) == measure_for("", term)(own or whole) is not None
    return all(_SAYS_TOTAL.sub("", split_unit(word)[0]) in fold(part.series) for word in words)


def shortfalls(
    table: Table, figures: Sequence[LabelledFigure], targets: Mapping[str, Target | None], loaded: Set[object]
) -> Iterator[Text]:
    """A warning for each series of totals that is more than its parts that are taken, in the `loaded` places."""
    totals = (
        name for name, each in table.series.items() if any(map(_SAYS_TOTAL.search, map(fold, each.series.split())))
    )
    terms = {
        name: term_of(target.destination)
        for name, target in targets.items()
        if target and name in table.series and target.item != FOREST
    }
    cells: dict[object, dict[str, Spot]] = {}
    for name in islice(totals, _MOST_TOTALS):
        total = table.series[name]
        taken = [each for each in terms if each != name and _is_under(table, table.series[each], total, terms[each])]
        for figure in figures if taken and not cells else ():
            if figure.place in loaded and not figure.total:
                cells.setdefault(figure.place, {})[fold(figure.series)] = figure.at
        rows = [(row[name], [row[each] for each in taken if each in row]) for row in cells.values() if name in row]
        short = [(at, parts) for at, parts in rows if disagreement(parts, at) and sum_of(parts) < sum_of([at])]
        if short:
            others = (each for key, each in table.series.items() if key != name and not targets.get(key))
            left = [quoted(each.series) for each in others if _is_under(table, each, total, terms[taken[0]])]
            yield _SHORT.format(
                place=short[0][0].place,
                taken=plain(float(sum_of(short[0][1]))),
                name=quoted(total.series),
                total=plain(float(sum_of([short[0][0]]))),
                left=_LEFT.format(names=first_few(left)) if left else NOTHING,
            )
