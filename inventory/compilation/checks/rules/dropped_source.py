"""A source that was worth over 1% of the previous inventory has no figure now."""

from collections import defaultdict
from collections.abc import Iterator
from math import fsum

from basics.quantities.numbers import fixed, percent
from basics.quantities.text import Text
from basics.quantities.years import year_label
from inventory.compilation.checks.findings import WARNING, Finding, Subject
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.gaps import MATERIAL
from inventory.core.methods.electricity import SOLD_UNDER
from inventory.core.methods.other import PUBLISHED

RULE = "dropped-source"
_CAUSE = Text(
    "{what}在 {year} 有 {tonnes} 公噸，占總量 {share}，本年度卻沒有數值。若是漏填，請補上或改用推估值，否則總量會像是減少了。",
    "{what} had {tonnes} t in {year}, {share} of the total, and has no figure now. If it was left out, enter it or use the estimate, or the total will seem to have fallen.",
)


def check(subject: Subject) -> Iterator[Finding]:
    if not subject.previous_whole or not (total := subject.previous_whole[1].total):
        return
    year, earlier = subject.previous_whole
    figures = subject.figures
    counted = [line for line in figures.lines.values() if figures.co2e(line) is not None or line.notation == "IE"]
    sources, places = {line.key.source for line in counted}, {line.place for line in counted}
    published = {line.place for line in counted if line.key.source == PUBLISHED}
    dropped: dict[Text, dict[EntryKey, float]] = defaultdict(dict)
    for line, tonnes in earlier.by_line():
        key = EntryKey(*line.key)
        if key.source == PUBLISHED:
            if tonnes and line.place not in places:
                dropped[key.item_label][key] = tonnes
        elif tonnes and sources.isdisjoint({key.source, SOLD_UNDER.get(key.source)}) and line.place not in published:
            dropped[key.source_label][key] = tonnes
    for what, lines in dropped.items():
        if (then := fsum(lines.values())) > MATERIAL * total:
            largest = max(lines, key=lines.__getitem__)
            marked = (key for key, line in figures.lines.items() if key.source == largest.source and line.notation)
            key = largest if largest.source == PUBLISHED else next(marked, largest)
            cause = _CAUSE.format(
                what=what, tonnes=fixed(then, 0), year=year_label(year), share=percent(then / total, 0)
            )
            yield Finding(RULE, WARNING, cause, key, stake=then)
