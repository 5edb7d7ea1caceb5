"""Values that cannot all be true. Their line has no figure until they are mended."""

from collections.abc import Iterator

from inventory.compilation.checks.findings import ERROR, Finding, Subject


def check(subject: Subject) -> Iterator[Finding]:
    for line in subject.figures.lines.values():
        for cause in line.impossible:
            yield Finding("impossible", ERROR, cause, line.key)
