"""How much of the estimate a year's figures cover, and whether two years may be compared."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from math import fsum, inf
from typing import Any, NamedTuple

from basics.quantities.text import Text
from inventory.core.engine.catalogue import TODAY, Catalogue
from inventory.core.engine.figures import Figures, add, change
from inventory.core.engine.gaps import FRAGMENT, WHOLE, Gap, Gaps, item_code, source_of, whole_of
from inventory.core.engine.lines import Line
from inventory.core.engine.memoising import once
from inventory.core.engine.tallies import Tally
from inventory.core.methods.other import PUBLISHED

PARTIAL_SUM = Text("不完整總量", "Partial sum")


class Scale(NamedTuple):
    """What one year's sources are weighed with."""

    year: int
    estimates: dict[str, float]
    """Tonnes CO2e of each source of the total, and of each of its items under its `item_code`."""
    threshold: float
    """In per cent."""


def beyond(share: float, threshold: float) -> bool:
    return round(share * 100, 9) > threshold


@dataclass(frozen=True)
class Coverage:
    year: int
    share: float
    """The part of the estimate that has figures."""
    partial: bool
    missing: tuple[str, ...]
    """Sources, the most tonnes first."""
    items: tuple[str, ...]
    """The `item_code` of each item that is missing, where the rest of its source is not."""
    threshold: float
    estimate: float
    """The estimate's total."""
    gaps: dict[str, Gap]
    """By code. Those that weigh nothing are here too, since another year may have tonnes for them."""
    hosts: dict[str, str]
    """The source that holds each source or item that is `IE`."""
    tonnes: dict[str, float]
    """The year's own figure for each source, item and published group."""
    verdicts: dict[str, bool] = field(default_factory=dict)
    """For a submission, whether it was compared with each version that it names, by that one's `identity`."""

    @property
    def identity(self) -> str:
        """Tells apart years, and the versions of one whose figures differ."""
        return f"{self.year} {fsum(self.tonnes.values())!r}"

    def compares_with(self, other: "Coverage") -> bool:
        """Whether what only one of the two years lacks is within the threshold."""
        if other.identity in self.verdicts:
            return self.verdicts[other.identity]
        weights = (max(self._weight(code, other), other._weight(code, self)) for code in self.uncommon(other))
        return not beyond(min(1, fsum(weights)), self.threshold)

    def uncommon(self, other: "Coverage") -> set[str]:
        """The codes that the two years do not lack alike.

        Two fragments are never taken to be alike. Nor are two gaps of which one is mostly known not to occur.
        """

        def alike(code: str) -> bool:
            one, another = self.gaps.get(code), other.gaps.get(code)
            if not one or not another or one.kind != another.kind or one.kind == FRAGMENT:
                return False
            less, more = sorted((one, another), key=lambda gap: gap.tonnes)
            return one.kind != WHOLE or less.most is None or less.tonnes >= more.tonnes / 2

        return {code for code in (*self.gaps, *other.gaps) if not alike(code)}

    def _weight(self, code: str, other: "Coverage") -> float:
        """A gap's share of the estimate. Where the other year's figure is more, as it is without an estimate, that counts."""
        if not (gap := self.gaps.get(code)) or not self.estimate:
            return 0
        return max(gap.tonnes, min(other.tonnes.get(code, 0), inf if gap.most is None else gap.most)) / self.estimate

    def moved(self, other: "Coverage", catalogue: Catalogue) -> list[tuple[str, str]]:
        """Each source that one year has within a host and the other has elsewhere, with that host."""

        def counts(year: Coverage, code: str) -> bool:
            group = item_code(PUBLISHED, catalogue.source(source_of(code)).place)
            return bool(code in year.hosts or year.tonnes.get(code) or year.tonnes.get(group))

        return [
            (source_of(code), host)
            for one, another in ((self, other), (other, self))
            for code, host in one.hosts.items()
            if another.hosts.get(code) != host and counts(another, code)
        ]

    def to_json(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(Coverage)}

    @staticmethod
    def from_json(stored: dict[str, Any]) -> "Coverage":
        gaps = {code: Gap(*gap) for code, gap in stored["gaps"].items()}
        typed: dict[str, Any] = {"missing": tuple(stored["missing"]), "items": tuple(stored["items"]), "gaps": gaps}
        return Coverage(**stored | typed)


def coverage_of(tallies: Iterable[Tally], scale: Scale, catalogue: Catalogue = TODAY) -> Coverage:
    """Weighs a year against its estimate. Every page, list and file takes its coverage from here."""
    tallies = tuple(tallies)
    gaps, whole = Gaps(tallies, scale.estimates, catalogue), whole_of(scale.estimates)
    tonnes: dict[str, float] = defaultdict(float)
    for tally in filter(lambda each: each.tonnes, tallies):
        tonnes[tally.source] += tally.tonnes
        tonnes[item_code(tally.source, tally.item)] = tally.tonnes
    required = {each.code for each in catalogue.required}
    named = {code: gap for code, gap in gaps.found.items() if gap.tonnes or (code in required and gap.most is None)}
    lacking: dict[str, float] = defaultdict(float)
    for code, gap in named.items():
        lacking[source_of(code)] += gap.tonnes
    share = min(1, fsum(lacking.values()) / whole) if whole else 0
    items = (code for code in named if code.partition("/")[2])
    return Coverage(
        scale.year,
        1 - share,
        beyond(share, scale.threshold),
        tuple(sorted(lacking, key=lambda code: -lacking[code])),
        tuple(sorted(items, key=lambda code: -named[code].tonnes)),
        scale.threshold,
        whole,
        gaps.found,
        gaps.hosts,
        dict(tonnes),
    )


def common_change(now: Figures, then: Figures, uncommon: Iterable[str]) -> float | None:
    """The change over all but the `uncommon` codes. A published group counts whole or not at all."""
    places = {code: now.catalogue.source(source_of(code)).place for code in uncommon}
    counted = (line for each in (now, then) for line, _, _ in each.emissions())
    groups = {line.place for line in counted if line.key.source == PUBLISHED} & set(places.values())

    def is_common(line: Line) -> bool:
        codes = (line.key.source, item_code(line.key.source, line.key.item))
        return line.place not in groups and not any(code in places for code in codes)

    def common(figures: Figures) -> float | None:
        return add(co2e for line, _, co2e in figures.emissions() if is_common(line))

    return change(common(now), common(then))


def unanswered(figures: Figures) -> list[str]:
    """The required sources that have neither a value nor a notation key.

    A published group answers for all of its sources.
    """
    answered = [line for line in figures.lines.values() if line.entered or line.reason]
    sources = {line.key.source for line in answered}
    published = {line.place for line in answered if line.key.source == PUBLISHED}
    required = figures.catalogue.required
    return [each.code for each in required if each.code not in sources and each.place not in published]


@once
def progress(figures: Figures) -> tuple[int, int]:
    required = len(figures.catalogue.required)
    return required - len(unanswered(figures)), required
