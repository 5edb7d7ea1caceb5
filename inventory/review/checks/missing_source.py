"""A source of the total or the forest has neither a value nor a notation key with its reason."""

from collections.abc import Iterator

from factors.text import Text
from inventory.engine.catalogue import TODAY
from inventory.engine.figures import Figures
from inventory.methods.other import PUBLISHED
from inventory.review.findings import ERROR, Finding, Subject

RULE = "missing-source"
REQUIRED = tuple(TODAY.required)


def unanswered(figures: Figures) -> list[str]:
    """A published group answers for all of its sources."""
    answered = [line for line in figures.lines.values() if line.entered or line.reason]
    sources = {line.key.source for line in answered}
    published = {line.place for line in answered if line.key.source == PUBLISHED}
    required = figures.catalogue.required
    return [each.code for each in required if each.code not in sources and each.place not in published]


def progress(figures: Figures) -> tuple[int, int]:
    required = len(figures.catalogue.required)
    return required - len(unanswered(figures)), required


def check(subject: Subject) -> Iterator[Finding]:
    without_reason = [line for line in subject.figures.lines.values() if line.notation and not line.reason]
    for line in without_reason:
        cause = Text(
            "註記 {key} 須在「資料來源」寫明理由。", "The notation key {key} needs its reason, given as the reference."
        )
        yield Finding(RULE, ERROR, cause.format(key=line.notation), line.key)
    for code in unanswered(subject.figures):
        if not any(line.key.source == code for line in without_reason):
            cause = Text("{source}尚未填寫數值或註記。", "{source} has neither a value nor a notation key.")
            yield Finding(RULE, ERROR, cause.format(source=subject.figures.catalogue.sources[code].label), source=code)
