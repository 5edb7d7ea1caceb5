"""The year passes as whole, or as comparable with its base year, only because the county raised its threshold."""

from collections.abc import Iterator

from factors.models import USUAL_THRESHOLD
from factors.numbers import percent, plain
from factors.text import Text
from inventory.checks.findings import WARNING, Finding, Subject
from inventory.engine.coverage import comparable, coverage_of, lacking_in

RULE = "threshold"
_CAUSE = Text(
    "本縣市的門檻設為 {threshold}%，本年度涵蓋推估總量的 {share}。若依預設的 {usual}%，{consequence}。",
    "The county's threshold is set to {threshold}%, and this year covers {share} of the estimate. At the usual {usual}%, {consequence}.",
)
_PARTIAL = Text("本年度只能算是部分合計", "it would be only a partial sum")
_UNLIKE = Text("本年度不能與基準年比較", "it would not be compared with its base year")


def check(subject: Subject) -> Iterator[Finding]:
    scale = subject.scale
    if scale.threshold <= USUAL_THRESHOLD or subject.figures.total is None or subject.coverage.partial:
        return
    usual, lacking = scale._replace(threshold=USUAL_THRESHOLD), lacking_in(subject.figures)
    of_base = lacking_in(subject.base) if subject.base and subject.base_year != subject.year else None
    if coverage_of(lacking, usual).partial:
        consequence = _PARTIAL
    elif of_base and comparable(lacking, of_base, scale) and not comparable(lacking, of_base, usual):
        consequence = _UNLIKE
    else:
        return
    cause = _CAUSE.format(
        threshold=plain(scale.threshold),
        share=percent(subject.coverage.share),
        usual=USUAL_THRESHOLD,
        consequence=consequence,
    )
    yield Finding(RULE, WARNING, cause, stake=subject.gauge.total * (1 - subject.coverage.share))
