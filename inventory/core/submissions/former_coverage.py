"""Coverage as the releases that wrote formats 1 and 2 judged it. They stored no verdict, so their rule is kept here.

It is a record, and is never edited: `NO`, `IE`, `C` and zero are answers, and only `NE` or no figure is missing.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from math import fsum
from typing import Any

from inventory.core.engine.catalogue import Catalogue
from inventory.core.engine.coverage import Coverage, Scale, beyond, coverage_of
from inventory.core.engine.figures import Figures
from inventory.core.engine.gaps import item_code, source_of, whole_of
from inventory.core.engine.lines import Line
from inventory.core.engine.tallies import tallies_of
from inventory.core.methods.other import PUBLISHED


@dataclass(frozen=True)
class FormerCoverage(Coverage):
    """Two of these compare as they did. A later year is compared with one by today's rule, through its `gaps`."""

    estimates: dict[str, float] = field(default_factory=dict)
    lacking: frozenset[str] = frozenset()
    fragments: frozenset[str] = frozenset()
    """Those that are lacking and still add something to the total, as half a year's months do."""

    def compares_with(self, other: Coverage) -> bool:
        if not isinstance(other, FormerCoverage):
            return super().compares_with(other)
        differing = (self.lacking ^ other.lacking) | self.fragments | other.fragments
        return not beyond(_share(self.estimates, differing), self.threshold)

    def uncommon(self, other: Coverage) -> set[str]:
        return set(self.lacking | other.lacking) if isinstance(other, FormerCoverage) else super().uncommon(other)

    def moved(self, other: Coverage, catalogue: Catalogue) -> list[tuple[str, str]]:
        return [] if isinstance(other, FormerCoverage) else super().moved(other, catalogue)


def _share(estimates: dict[str, float], codes: frozenset[str]) -> float:
    whole = whole_of(estimates)
    return fsum(estimates.get(code, 0) for code in codes) / whole if whole else 0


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


def former_coverage(figures: Figures, scale: Scale) -> FormerCoverage:
    by_source, published = defaultdict(list), set()
    for line in figures.lines.values():
        by_source[line.key.source].append(line)
        if line.key.source == PUBLISHED and figures.co2e(line) is not None:
            published.add(line.place)
    catalogue, estimates = figures.catalogue, scale.estimates
    asked = [each.code for each in catalogue.required if each.place in catalogue.groups and each.place not in published]
    sources = [code for code in asked if not _answers(figures, by_source[code])]
    items = [item for code in asked if code not in sources for item in _unestimated_items(figures, by_source[code])]
    weighed = sorted([*sources, *filter(estimates.get, items)], key=lambda code: -estimates.get(code, 0))
    share = _share(estimates, frozenset(weighed))
    stated: dict[str, Any] = {
        "share": 1 - share,
        "partial": beyond(share, scale.threshold),
        "missing": tuple(dict.fromkeys(map(source_of, weighed))),
        "items": tuple(code for code in weighed if code in items),
    }
    return FormerCoverage(
        **coverage_of(tallies_of(figures), scale, catalogue).to_json() | stated,
        estimates=estimates,
        lacking=frozenset((*sources, *items)),
        fragments=frozenset(code for code in sources if any(map(figures.co2e, by_source[code]))),
    )
