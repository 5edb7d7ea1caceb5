"""The sources without a whole year's figure come to more than the county's threshold of the estimate."""

from collections.abc import Iterator

from inventory.checks.coverage_notices import partial_notice
from inventory.checks.findings import WARNING, Finding, Subject

RULE = "partial"


def check(subject: Subject) -> Iterator[Finding]:
    if notice := partial_notice(subject.figures, subject.coverage):
        yield Finding(RULE, WARNING, notice, stake=subject.gauge.estimate(subject.coverage.missing))
