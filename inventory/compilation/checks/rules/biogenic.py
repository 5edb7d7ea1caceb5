"""The counted method includes biogenic CO2, which inventories leave out."""

from collections.abc import Iterator

from basics.quantities.text import Text
from inventory.compilation.checks.findings import WARNING, Finding, Subject

_CAUSE = Text(
    "「{method}」含生質 CO₂，盤查通常不計入，宜僅供比較。",
    "“{method}” includes biogenic CO₂, which inventories leave out. It is meant for comparison.",
)


def check(subject: Subject) -> Iterator[Finding]:
    for line in subject.figures.lines.values():
        method = line.key.methods.get(line.method)
        if method and method.biogenic and not line.notation:
            yield Finding("biogenic", WARNING, _CAUSE.format(method=method.label), line.key)
