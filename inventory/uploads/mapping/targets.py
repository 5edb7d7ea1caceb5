"""A first guess at where each of a table's series goes. In doubt there is none."""

import re

from basics.quantities.text import fold
from inventory.core.engine.entries import EntryKey
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.other import PUBLISHED
from inventory.uploads.mapping.contradictions import contradicts, is_another_measure, may_fit
from inventory.uploads.mapping.series import Destination, destinations, naming_word, totals_among, word_in, words_for
from inventory.uploads.mapping.shape import LabelledFigure, Table
from inventory.uploads.reading.headings import split_unit
from inventory.uploads.reading.periods import month_alone, period_in
from inventory.uploads.reading.sheet_mapping import Target
from inventory.uploads.reading.stated_units import measure_for
from inventory.uploads.reading.unit_words import unit_alone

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


def _unit_for(table: Table, figure: LabelledFigure, destination: Destination, context: str) -> str | None:
    """The table's unit for a destination.

    Blank if the table states none or is not clear, and None if its unit or its words contradict the destination.
    """
    source, item, field = destination
    term = EntryKey(source, item).terms[field]
    stated = table.units.of(figure.at.row, figure.at.column, "", term)
    measure, (unit, doubt) = measure_for("", term), stated
    if contradicts(term, stated, fold(figure.series), context + table.said_of_itself):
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
    if is_another_measure(figure, name, context, named=bool(own)):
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
