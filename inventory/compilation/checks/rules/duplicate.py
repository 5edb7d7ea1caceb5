"""Two plants, or two years, with the same figures: often a row that was copied and not edited."""

from collections.abc import Iterator

from basics.quantities.text import Text
from basics.quantities.years import year_label
from inventory.compilation.checks.findings import WARNING, Finding, Subject
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.spellings import Spellings
from inventory.core.methods.forest import GROWTH
from inventory.core.methods.groups import FOREST

RULE = "duplicate"


def check(subject: Subject) -> Iterator[Finding]:
    first: dict[tuple[str, str, str], EntryKey] = {}
    spellings = Spellings(subject.previous[1].lines if subject.previous else ())
    for key, line in subject.figures.lines.items():
        if not line.signature or line.estimated:
            continue
        twin = first.setdefault((key.source, key.item, line.signature), key)
        if twin != key:
            cause = Text("數值與「{twin}」完全相同。", "Its figures are exactly those of “{twin}”.")
            yield Finding(RULE, WARNING, cause.format(twin=twin.label), key, aspect="entry")
        # Forests are surveyed only every several years, so their area is expected to repeat.
        surveyed = key.source == GROWTH or key.item == FOREST
        earlier = subject.previous[1].lines.get(spellings.of(key)) if subject.previous and not surveyed else None
        if subject.previous and earlier and earlier.signature == line.signature:
            cause = Text("數值與 {year} 完全相同。", "Its figures are exactly those of {year}.")
            yield Finding(RULE, WARNING, cause.format(year=year_label(subject.previous[0])), key, aspect="year")
