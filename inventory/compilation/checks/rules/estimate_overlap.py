"""The county's own figure is counted in addition to an estimate that would otherwise give it up."""

from collections.abc import Iterator

from basics.quantities.numbers import fixed
from basics.quantities.text import Text
from inventory.compilation.checks.findings import WARNING, Finding, Subject
from inventory.core.estimate.overlay import host_of, labels_of

RULE = "estimate-overlap"
_CAUSE = Text(
    "此推估值可能已包含另計的{entries}（{tonnes} 公噸）。請在該項目的頁面取消另計，或說明兩者為何不重複。",
    "This estimate may already include {entries} ({tonnes} t), counted in addition. Have it taken out, on its own page, or say why the two do not overlap.",
)


def check(subject: Subject) -> Iterator[Finding]:
    figures = subject.figures
    added = {key: co2e for key, line in figures.lines.items() if line.beside and (co2e := figures.co2e(line))}
    for source in dict.fromkeys(host_of(key.source) for key in added):
        own = [key for key in added if host_of(key.source) == source]
        items = {"", *(key.item for key in own)}
        estimates = [key for key, line in figures.lines.items() if line.estimated and figures.co2e(line)]
        for key in [each for each in estimates if each.source == source and each.item in items][:1]:
            cause = _CAUSE.format(entries=labels_of(own), tonnes=fixed(sum(added[each] for each in own), 0))
            yield Finding(RULE, WARNING, cause, key)
