"""Telling the officer what a change of her figures does to the estimates under them."""

from collections.abc import Collection

from basics.quantities.numbers import fixed
from basics.quantities.text import NOTHING, Text, first_few
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.figures import Figures

_NAMED = 8
_TAKEN_OUT = Text(
    "為免重複計算，您的數值{tonnes}自這些推估值中扣除，其餘仍以推估計入：{labels}。",
    "Your figures{tonnes} are taken out of these estimates, whose rest still counts: {labels}.",
)
_SET_ASIDE = Text(
    "這些推估值{tonnes}由您的數值取代，不再計入：{labels}。",
    "Your figures replace these estimates{tonnes}, which no longer count: {labels}.",
)
_BACK = Text("這些推估值{tonnes}恢復計入：{labels}。", "These estimates{tonnes} count again: {labels}.")


def _estimates(figures: Figures) -> dict[EntryKey, float]:
    return {key: figures.co2e(line) or 0 for key, line in figures.lines.items() if line.estimated}


def overlay_notice(before: Figures, after: Figures, edited: Collection[EntryKey]) -> Text:
    """Names the estimates that count less or more than before, with the tonnes. Blank if there are none.

    That an `edited` entry's own estimate gives way goes without saying, unless others go with it.
    """
    was, now = _estimates(before), _estimates(after)
    others = [key for key in was if key not in edited]
    moved = {key: now[key] - was[key] for key in others if key in now and round(now[key] - was[key], 3)}
    reduced = {key: -tonnes for key, tonnes in moved.items() if (tonnes < 0) == (was[key] > 0) and was[key]}
    aside = {key: was[key] for key in was if key not in now} if set(others) - now.keys() else {}
    back = {key: tonnes for key, tonnes in moved.items() if key not in reduced}
    back |= {key: tonnes for key, tonnes in now.items() if key not in was}
    sentences = [
        sentence.format(tonnes=_tonnes(sum(lines.values())), labels=first_few([key.label for key in lines], _NAMED))
        for sentence, lines in ((_TAKEN_OUT, reduced), (_SET_ASIDE, aside), (_BACK, back))
        if lines
    ]
    return Text("", " ").join(sentences) if sentences else NOTHING


def leaves_a_gap(before: Figures, after: Figures) -> bool:
    """Whether the figures that replace estimates come to less than half of them."""
    now = _estimates(after)
    replaced = sum(tonnes for key, tonnes in _estimates(before).items() if key not in now)
    return 0 < replaced < 2 * ((before.total or 0) - (after.total or 0))


def _tonnes(co2e: float) -> Text:
    return Text("（共 {co2e} 公噸 CO₂e）", " ({co2e} t CO₂e in all)").format(co2e=fixed(co2e, 0)) if co2e else NOTHING
