"""The county's own figure stands beside an estimate that may count the same emissions.

An estimate that surely does is removed when the figure arrives. These are the cases that only the officer can judge.
"""

from collections.abc import Iterator

from factors.numbers import fixed
from factors.text import COMMA, Text
from inventory.checks.findings import WARNING, Finding, Subject
from inventory.engine.entries import EntryKey
from inventory.estimate.replacing import INDUSTRY, covers
from inventory.estimate.rules import INCLUDED
from inventory.methods.other import PUBLISHED
from inventory.methods.terms import IMPORTED

RULE = "estimate-overlap"
_CAUSE = Text(
    "此推估值可能已包含另行填報的{sources}（{tonnes} 公噸）。請改填不含該部分的數值、刪除此推估值，或說明兩者為何不重複。",
    "This estimate may already include {sources} ({tonnes} t), entered separately. Replace it with a figure that leaves them out, remove it, or say why the two do not overlap.",
)


def _may_overlap(own: EntryKey, estimated: EntryKey) -> bool:
    if own.source in INCLUDED:
        return estimated.source == INCLUDED[own.source].host and not estimated.item
    # She may replace the facilities' total or one of light industry's fuels, and leave the rest.
    another_part = own.source == INDUSTRY and not own.name and own.item != estimated.item
    return own.source != PUBLISHED and not another_part and covers(own, estimated)


def check(subject: Subject) -> Iterator[Finding]:
    figures = subject.figures
    if not (estimated := [key for key, line in figures.lines.items() if line.estimated and figures.co2e(line)]):
        return
    own = {
        key: co2e
        for key, line in figures.lines.items()
        if not line.estimated and line.boundary != IMPORTED and (co2e := figures.co2e(line))
    }
    for key in estimated:
        if overlapping := [each for each in own if _may_overlap(each, key)]:
            sources = COMMA.join(dict.fromkeys(each.source_label for each in overlapping))
            tonnes = fixed(sum(own[each] for each in overlapping), 0)
            yield Finding(RULE, WARNING, _CAUSE.format(sources=sources, tonnes=tonnes), key)
