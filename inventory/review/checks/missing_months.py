"""A monthly series or a landfill's history has a gap."""

from collections.abc import Iterator

from factors.text import COMMA, Text
from factors.years import period_label
from inventory.review.findings import ERROR, Finding, Subject


def check(subject: Subject) -> Iterator[Finding]:
    for line in subject.figures.lines.values():
        if line.gaps:
            cause = Text("缺少 {periods} 的數值；若無請填 0。", "No value for {periods}. Enter 0 where there was none.")
            periods = COMMA.join(map(period_label, line.gaps))
            yield Finding("missing-months", ERROR, cause.format(periods=periods), line.key)
