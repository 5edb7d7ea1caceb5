"""How much of the estimate a year's figures cover, and whether two years may be compared."""

from collections import defaultdict
from dataclasses import dataclass
from math import fsum
from typing import NamedTuple

from factors.text import Text
from inventory.engine.derived import once
from inventory.engine.figures import Figures, add, change
from inventory.engine.lines import Line
from inventory.methods.other import PUBLISHED

PARTIAL_SUM = Text("部分合計", "Partial sum")


def item_code(source: str, item: str) -> str:
    """The code under which one fuel or animal is weighed, such as fuel.road/diesel."""
    return f"{source}/{item}"


def source_of(code: str) -> str:
    """The source of a code, which is a source's own or an `item_code`."""
    return code.partition("/")[0]


class Scale(NamedTuple):
    """What sources are weighed with. A source without an estimate weighs nothing."""

    estimates: dict[str, float]
    """Tonnes CO2e of each source of the total, and of each of its items under its `item_code`."""
    threshold: float
    """In per cent."""

    def share(self, sources: set[str]) -> float:
        whole = fsum(tonnes for code, tonnes in self.estimates.items() if "/" not in code)
        return fsum(self.estimates.get(code, 0) for code in sources) / whole if whole else 0

    def exceeded_by(self, sources: set[str]) -> bool:
        return round(self.share(sources) * 100, 9) > self.threshold


class Lacking(NamedTuple):
    """The required sources of the total that have no figure for the whole year."""

    sources: tuple[str, ...] = ()
    """Also the `item_code` of each item that is `NE` in a source that has other figures."""
    fragments: tuple[str, ...] = ()
    """Those of them that still add something to the total, as half a year's months do."""


@dataclass(frozen=True, slots=True)
class Coverage:
    share: float
    """The part of the estimate whose sources are answered for."""
    partial: bool
    missing: tuple[str, ...]
    """Sources, the largest estimate first."""
    items: tuple[str, ...] = ()
    """The `item_code` of each item that is missing, where the rest of its source is not."""


def _answers(figures: Figures, lines: list[Line]) -> bool:
    if any(not line.notation and (line.gaps or (line.entered and figures.unfinished(line))) for line in lines):
        return False
    if any(figures.co2e(line) is not None for line in lines):
        return True
    keys = {line.notation for line in lines if line.notation}
    return bool(keys) and "NE" not in keys


def _unestimated_items(figures: Figures, lines: list[Line]) -> list[str]:
    """The items of one source that are `NE` and have no figure."""
    marked = [line.key for line in lines if line.notation == "NE" and line.key.item]
    counted = {line.key.item for line in lines if marked and figures.co2e(line) is not None}
    return list(dict.fromkeys(item_code(key.source, key.item) for key in marked if key.item not in counted))


@once
def lacking_in(figures: Figures) -> Lacking:
    """Finds the sources that lack a whole year's figure.

    A published total answers for its group's sources. `NO`, `IE` and `C` are answers, and `NE` is not.
    """
    by_source, published = defaultdict(list), set()
    for line in figures.lines.values():
        by_source[line.key.source].append(line)
        if line.key.source == PUBLISHED and figures.co2e(line) is not None:
            published.add(line.place)
    catalogue = figures.catalogue
    asked = [each.code for each in catalogue.required if each.place in catalogue.groups and each.place not in published]
    sources = [code for code in asked if not _answers(figures, by_source[code])]
    items = [item for code in asked if code not in sources for item in _unestimated_items(figures, by_source[code])]
    return Lacking((*sources, *items), tuple(code for code in sources if any(map(figures.co2e, by_source[code]))))


def coverage_of(lacking: Lacking, scale: Scale) -> Coverage:
    weighed = [code for code in lacking.sources if code == source_of(code) or scale.estimates.get(code)]
    weighed.sort(key=lambda code: -scale.estimates.get(code, 0))
    sources = tuple(dict.fromkeys(map(source_of, weighed)))
    items = tuple(code for code in weighed if code != source_of(code))
    return Coverage(1 - scale.share(set(weighed)), scale.exceeded_by(set(weighed)), sources, items)


def comparable(one: Lacking, other: Lacking, scale: Scale) -> bool:
    """Whether two years cover the same sources, within the threshold. Two fragments are never taken to be alike."""
    differing = set(one.sources) ^ set(other.sources)
    return not scale.exceeded_by(differing | {*one.fragments, *other.fragments})


def common_change(now: Figures, then: Figures) -> float | None:
    """The change over the sources that both years answer for. A published group counts whole or not at all."""
    sources = {
        code: each.catalogue.source(source_of(code)).place for each in (now, then) for code in lacking_in(each).sources
    }
    counted = (line for each in (now, then) for line, _, _ in each.emissions())
    groups = {line.place for line in counted if line.key.source == PUBLISHED} & set(sources.values())

    def is_common(line: Line) -> bool:
        codes = (line.key.source, item_code(line.key.source, line.key.item))
        return line.place not in groups and not any(code in sources for code in codes)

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
