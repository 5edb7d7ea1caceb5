"""A landfill's history stops before the reporting year, so the later years count as no deposit."""

from collections.abc import Iterator

from basics.quantities.text import Text
from basics.quantities.years import year_label
from inventory.compilation.checks.findings import WARNING, Finding, Subject


def check(subject: Subject) -> Iterator[Finding]:
    for line in subject.figures.lines.values():
        if line.last_deposit and line.last_deposit < subject.year:
            cause = Text(
                "掩埋量只填到 {year}，之後視為沒有掩埋。若已封閉請填 0。",
                "The history ends in {year}, so nothing is counted as deposited since. Enter 0 if the site is closed.",
            )
            yield Finding("history-ends", WARNING, cause.format(year=year_label(line.last_deposit)), line.key)
