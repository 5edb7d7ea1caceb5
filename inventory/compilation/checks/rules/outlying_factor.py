"""An entry's own factor is more than twice, or less than half, the registry's."""

from collections.abc import Iterator

from basics.quantities.numbers import plain
from basics.quantities.text import Text
from inventory.compilation.checks.findings import WARNING, Finding, Subject

FAR = 2


def check(subject: Subject) -> Iterator[Finding]:
    for line in subject.figures.lines.values():
        for name, own, usual in line.own_factors:
            if usual and not 1 / FAR <= own / usual <= FAR:
                term = line.key.terms[name]
                cause = Text(
                    "自填的{term}為 {own}，與係數庫的 {usual} 相差甚遠。",
                    "Its own “{term}”, {own}, is far from the registry's {usual}.",
                ).format(term=term.label, own=plain(own), usual=plain(usual))
                yield Finding("outlier", WARNING, cause, line.key, factor=term.factor)
