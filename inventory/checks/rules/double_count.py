"""One quantity given twice: in one entry, as a group's total and its sources, or as a crop of rice and both crops."""

from collections.abc import Iterator

from factors.text import COMMA, Text
from inventory.checks.findings import ERROR, Finding, Subject
from inventory.methods.agriculture import BOTH_CROPS

_DISPLACED = Text(
    "此類別已有細項，已公布總量未計入。請擇一保留。",
    "This group is also itemised, so its published total is not counted. Keep one or the other.",
)
_CROP_TWICE = Text(
    "兩期作合計已包含另行填報的{crops}。請只保留合計，或只保留各期作。",
    "This includes what is entered separately as {crops}. Keep either both crops together or each crop.",
)


def check(subject: Subject) -> Iterator[Finding]:
    for line in subject.figures.lines.values():
        for cause in (_DISPLACED,) if line.displaced else line.overlaps:
            yield Finding("double-count", ERROR, cause, line.key)
    yield from _crops_twice(subject)


def _crops_twice(subject: Subject) -> Iterator[Finding]:
    """Finds a crop that is counted twice.

    Entries with two different names are two places. An estimate beside a crop is left to `estimate-overlap`.
    """
    gauge = subject.gauge
    keys = [line.key for line in gauge.lines.get("rice", ()) if not line.estimated and gauge.figures.co2e(line)]
    crops = [key for key in keys if key.item not in ("", BOTH_CROPS)]
    for both in (key for key in keys if key.item == BOTH_CROPS):
        if twice := [key.item_label for key in crops if key.name == both.name or not (key.name and both.name)]:
            yield Finding("double-count", ERROR, _CROP_TWICE.format(crops=COMMA.join(dict.fromkeys(twice))), both)
