"""One quantity given twice. Only one of the two is ever counted."""

from collections.abc import Iterator

from factors.text import Text
from inventory.review.findings import ERROR, Finding, Subject

_DISPLACED = Text(
    "此類別已有細項，已公布總量未計入。請擇一保留。",
    "This group is also itemised, so its published total is not counted. Keep one or the other.",
)


def check(subject: Subject) -> Iterator[Finding]:
    for line in subject.figures.lines.values():
        for cause in (_DISPLACED,) if line.displaced else line.overlaps:
            yield Finding("double-count", ERROR, cause, line.key)
