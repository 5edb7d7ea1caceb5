"""A first guess at where each of a table's series goes. In doubt there is none."""

import re

from basics.quantities.text import fold
from basics.quantities.units import parse_unit
from inventory.core.engine.entries import EntryKey
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.other import PUBLISHED
from inventory.core.methods.terms import Term
from inventory.uploads.mapping.series import destinations, naming_word, term_of, totals_among, word_in, words_for
from inventory.uploads.mapping.shape import LabelledFigure, Table
from inventory.uploads.reading.headings import split_unit
from inventory.uploads.reading.periods import month_alone, part_of_year, period_in
from inventory.uploads.reading.sheet_mapping import Destination, Target
from inventory.uploads.reading.stated_units import Stated, measure_for
from inventory.uploads.reading.unit_words import known_unit, unit_alone

MOST_SERIES = 300
_PLAIN_WORDS = re.compile(
    r"[總合共]計|含包燈|一般廢棄物|廢棄物|垃圾|戶籍登記|登記|現住|[年期月][底末]|[全當本]年度?|年度|部門|實際|種植|栽培|林地|面積|材積"
    r"|售電|用電|電力|消費|銷售|使用|處理|回收|再利用|產生|生產|排放|在養|飼養|現有|屠宰|燃料|家畜|家禽|畜禽|稻作|水稻|衛生|數值|重量"
    r"|能源|住商|運輸|交通|農業|畜牧|基本(?:資料|統計)|範疇[一二]?|耗用"
    r"|[頭隻人]數|各?縣市別?|[總計量數用產第作值]|[a-z\d\W_]"
)
"""Words that leave a series what its name says. Any other may make it a part, a count of plants or a rate."""
_PLAIN_ENGLISH = re.compile(
    r"total|amount|volume|weight|quantity|value|number|no\.|municipal|waste|sales|consumption|used?|head|area|sector"
    r"|electricity|treated|sanitary|year-?end|of|s|[\d\W_]"
)
_ANY_TRANSPORT = "運輸"
"""It points to road fuel only where nothing points to another kind of transport."""
_COUNTER = re.compile("[千萬]?[座處家場廠戶件輛個站艘臺]|[車人]?次")
"""A unit in which things are counted."""
_ANOTHER_THING = re.compile(
    r"歲|[男女]性|原住民|外籍|新住民|出生|死亡|遷[入出]|密度|[比增]率|[佔占]比|平均|每[人戶日]|增[減加]|成長|指數|金額|價格|電費|容量"
    r"|費用|經費|預算|單價|目標|預測|減[量碳]|節[電能約省]|係數|熱值|發電量|光電|設計|許可|公務[車用]|[車人]次"
    r"|\b(?:fe)?males?\b|\b(?:aged?|rate|ratio|share|per|density|average|growth|price|households?|meters|plants|farms)\b"
)
_COUNTS = re.compile("[戶家站廠座場表件施輛處]數")
_EMISSIONS = re.compile(
    "排放(?!源|清冊)|碳排|排碳|碳匯|溫室氣體(?!.*盤查)|二氧化碳|甲烷|氧化亞氮|co2|ch4|n2o|emission|ghg"
)
_ACTIVITY_DATA = re.compile("活動(?:數據|資料|強度|量)|activitydata")
_ACTIVITY = re.compile(
    "(?:焚化|掩埋|堆肥|處理|產生|回收|消[費耗]|進[廠場]|[用售電油氣煤汽圾餘物養伐採])總?量|[頭隻口]數|面積"
)
_SOME_AMOUNT = re.compile("(?<![計數總重動])量|產值|[售業]額")
_ANY_AMOUNT = re.compile("(?<!數)量|材積|用[油氣煤]|amount|volume|weight|tonnage|sales|consumption|generated")
_ELECTRICITY = re.compile("(?<!發)電(?!廠|話)|electric")
_OTHER_SUPPLY = re.compile("[然燃油供售用]氣|瓦斯|燃料|[汽柴]油|[用售供來]水|gas|water|fuel")


def _unit_for(table: Table, figure: LabelledFigure, destination: Destination, context: str) -> str | None:
    """The table's unit for a destination.

    Blank if the table states none or is not clear, and None if its unit or its words contradict the destination.
    """
    term = term_of(destination)
    stated = table.units.of(figure.at.row, figure.at.column, "", term)
    measure, (unit, doubt) = measure_for("", term), stated
    if _contradicts(term, stated, fold(figure.series), context + table.said_of_itself):
        return None
    if doubt:
        return "" if may_fit(doubt, term) and not term.named_substance else None
    if not unit:
        return None if term.named_substance else ""
    return unit if measure(unit) and term.formula_unit(term.read_unit(unit)) == term.unit else None


def _named(table: Table, figure: LabelledFigure, name: str, context: str, *, own: bool) -> list[tuple[str, Target]]:
    """The destinations that the series' `own` name, or else its context, names, with that word. The likeliest is first."""
    found = []
    for destination in destinations():
        source, item, field = destination
        if source == PUBLISHED or (SOURCES[source].items and not item):
            continue
        word = naming_word(destination, name, context) if own else naming_word(destination, context, name)
        if not word or field not in next(iter(EntryKey(source, item).methods.values())).leads:
            continue
        if (unit := _unit_for(table, figure, destination, context)) is None:
            continue
        hints = words_for(source, item).hints
        hint = word_in(hints, name) or word_in(hints, context)
        rank = (len(word), hint != _ANY_TRANSPORT, bool(word_in(hints, name)), len(hint))
        found.append((rank, word, Target(source, item, field, unit)))
    found.sort(key=lambda each: each[0], reverse=True)
    if len(found) > 1 and found[0][0] == found[1][0]:
        return []
    return [(word, target) for _, word, target in found]


def _candidate(table: Table, figure: LabelledFigure) -> tuple[Target | None, bool]:
    """What one series is, and whether its own heading says so. It is nothing unless all its words are accounted for."""
    name = fold("".join(split_unit(word)[0] for word in figure.series.split() if not unit_alone(word)))
    context = table.title + fold(table.sheet.name)
    own = _named(table, figure, name, context, own=True)
    if _is_another_measure(figure, name, context, named=bool(own)):
        return None, False
    named = own or _named(table, figure, name, context, own=False)
    if not named or any(word not in named[0][0] for word, _ in named[1:]):
        return None, False
    target = named[0][1]
    words = words_for(target.source, target.item)
    # Beside Chinese, English is its translation.
    plain = _PLAIN_ENGLISH if name.isascii() else _PLAIN_WORDS
    for word in (*words.names, *words.hints):
        name = name.replace(word, "")
    return (None, False) if plain.sub("", name) else (target, bool(own))


def _fineness(figure: LabelledFigure) -> tuple[bool, bool]:
    """Whether a figure is of a month, and whether it has a period at all."""
    months = (month_alone(text) or (period_in(text) or (0, None))[1] for text in figure.periods)
    return any(months), bool(figure.periods)


def propose_targets(table: Table) -> dict[str, Target]:
    """Proposes a destination for each folded series.

    Of several for one destination it proposes their total alone, or else none.
    """
    candidates = {series: _candidate(table, figure) for series, figure in list(table.series.items())[:MOST_SERIES]}
    headed = {target.destination for target, own in candidates.values() if target and own}
    rivals: dict[Destination, dict[str, Target]] = {}
    for series, (target, own) in candidates.items():
        # Under a title of pigs, 合計 is not of pigs if another column is of goats.
        if target and (own or headed <= {target.destination}):
            rivals.setdefault(target.destination, {})[series] = target
    proposed = {}
    for alike in rivals.values():
        # Months across are taken before their 合計, which may be of fewer than twelve.
        finest = max(_fineness(table.series[series]) for series in alike)
        targets = {series: target for series, target in alike.items() if _fineness(table.series[series]) == finest}
        parts = totals_among(list(targets), [table])
        if len(wholes := [series for series in targets if series not in parts]) == 1:
            proposed[wholes[0]] = targets[wholes[0]]
    return proposed


def _is_another_measure(figure: LabelledFigure, name: str, context: str, *, named: bool) -> bool:
    """Whether a series is a count, a rate, a price, a target or the like, which no destination takes.

    `name` is its folded heading without units, and `named` says that this names a destination by itself.
    """
    spaced = figure.series.casefold().replace("_", " ")
    if _ANOTHER_THING.search(spaced) or _COUNTS.search(name) or part_of_year(name):
        return True
    if any(_COUNTER.fullmatch(fold(cell)) for cell in figure.at.row.cells):
        return True
    # A title may list what other columns hold, as in 人口數及人口密度.
    if _ANOTHER_THING.search(context) and not (named and re.search("[及與、按]", context)):
        return True
    return bool(_COUNTS.search(context)) and not (named and (_ACTIVITY.search(name) or re.search("[及與、]", context)))


def _is_of_another_amount(title: str, term: Term) -> bool:
    """Whether a title names amounts, none of which is an activity's: a furnace's ash, or the value of the pigs."""
    return bool(_SOME_AMOUNT.search(title)) and not _ACTIVITY.search(title) and fold(term.label.zh) not in title


def may_fit(doubt: tuple[str, ...], term: Term) -> bool:
    """Whether any of the words that leave a unit unclear could be a unit of the term."""
    measure = measure_for("", term)
    return any(measure(word) or not ((word and known_unit(word)) or _COUNTER.fullmatch(word)) for word in doubt)


def _contradicts(term: Term, stated: Stated, heading: str, context: str) -> bool:
    """Whether the folded heading or title says that a figure is not the term's, though its unit would fit."""
    if parse_unit(term.unit).substance:
        return False
    could_be_emissions = not stated.unit or measure_for("t")(stated.unit)
    of_emissions = _EMISSIONS.search(context) and not (_ACTIVITY.search(heading) or _ACTIVITY_DATA.search(context))
    if could_be_emissions and (of_emissions or _EMISSIONS.search(heading)):
        return True
    if could_be_emissions and not _ACTIVITY.search(heading) and _is_of_another_amount(context, term):
        return True
    # 度 measures electricity, gas and water alike.
    if term.unit == "kWh":
        if _ELECTRICITY.search(heading) or (stated.unit and not stated.unit.endswith("度")):
            return False
        return bool(_OTHER_SUPPLY.search(context) or not _ELECTRICITY.search(context))
    if stated.unit.endswith("度") and _ELECTRICITY.search(heading + context) and not _OTHER_SUPPLY.search(heading):
        return True
    # With neither a unit nor a word for an amount, 掩埋 may as well be a number of landfills.
    is_measured = parse_unit(term.unit).kind in ("mass", "volume")
    return is_measured and not (stated.unit or stated.doubt or _ANY_AMOUNT.search(heading + context))
