"""A source of the total or the forest has neither a value nor a notation key with its reason.

A year as published has what its publication has, so nothing more is asked of it. Its coverage says what it lacks.
"""

from collections.abc import Iterator

from basics.quantities.text import Text
from inventory.compilation.checks.findings import ERROR, Finding, Subject
from inventory.core.engine.catalogue import TODAY
from inventory.core.engine.coverage import unanswered

RULE = "missing-source"
REQUIRED = tuple(TODAY.required)


def check(subject: Subject) -> Iterator[Finding]:
    without_reason = [line for line in subject.figures.lines.values() if line.notation and not line.reason]
    for line in without_reason:
        cause = Text(
            "註記 {key} 須在「資料來源」寫明理由。", "The notation key {key} needs its reason, given as the reference."
        )
        yield Finding(RULE, ERROR, cause.format(key=line.notation), line.key)
    for code in () if subject.publications else unanswered(subject.figures):
        if not any(line.key.source == code for line in without_reason):
            cause = Text("{source}尚未填寫數值或註記。", "{source} has neither a value nor a notation key.")
            yield Finding(RULE, ERROR, cause.format(source=subject.figures.catalogue.sources[code].label), source=code)
