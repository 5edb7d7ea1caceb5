"""The year passes as whole, or as comparable with its base year, only because the county raised its threshold."""

from collections.abc import Iterator
from dataclasses import replace

from basics.quantities.numbers import percent, plain
from basics.quantities.text import Text
from factors.models import USUAL_THRESHOLD
from inventory.compilation.checks.findings import WARNING, Finding, Subject
from inventory.core.engine.coverage import beyond

RULE = "threshold"
_CAUSE = Text(
    "本縣市的門檻設為 {threshold}%，本年度涵蓋推估總量的 {share}。若依預設的 {usual}%，{consequence}。",
    "The county's threshold is set to {threshold}%, and this year covers {share} of the estimate. At the usual {usual}%, {consequence}.",
)
_PARTIAL = Text("本年度只能算是不完整總量", "it would be only a partial sum")
_UNLIKE = Text("本年度不能與基準年比較", "it would not be compared with its base year")


def check(subject: Subject) -> Iterator[Finding]:
    coverage = subject.coverage
    if coverage.threshold <= USUAL_THRESHOLD or subject.figures.total is None or coverage.partial:
        return
    usual, base = replace(coverage, threshold=USUAL_THRESHOLD), subject.base_coverage
    if beyond(1 - coverage.share, USUAL_THRESHOLD):
        consequence = _PARTIAL
    elif base is not coverage and coverage.compares_with(base) and not usual.compares_with(base):
        consequence = _UNLIKE
    else:
        return
    cause = _CAUSE.format(
        threshold=plain(coverage.threshold),
        share=percent(coverage.share),
        usual=USUAL_THRESHOLD,
        consequence=consequence,
    )
    yield Finding(RULE, WARNING, cause, stake=subject.gauge.total * (1 - coverage.share))
