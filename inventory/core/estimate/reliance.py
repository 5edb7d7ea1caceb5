"""How far an inventory rests on the estimate. It reads only the lines, so it serves a frozen year too."""

import math
from collections import defaultdict
from typing import NamedTuple

from inventory.core.analysis.quantities import ASSUMED_FOR_ACTIVITY
from inventory.core.engine.figures import Figures, ratio
from inventory.core.engine.lines import Line


class Reliance(NamedTuple):
    tonnes: float
    """The part of the total that is estimated."""
    share: float | None
    source: str
    """The one most worth replacing. Blank where nothing in the total is estimated."""
    source_tonnes: float


def reliance_of(figures: Figures) -> Reliance:
    """How much of a year's total is estimated, and which source to replace first.

    The source most worth replacing is the one with the most tonnes in doubt, by the range assumed for its tier.
    """
    by_source: dict[str, list[tuple[Line, float]]] = defaultdict(list)
    for line, _, co2e in figures.emissions():
        if line.estimated and co2e:
            by_source[line.key.source].append((line, co2e))

    def doubt(source: str) -> float:
        return math.fsum(abs(co2e) * ASSUMED_FOR_ACTIVITY[line.tier] for line, co2e in by_source[source])

    tonnes = math.fsum(co2e for parts in by_source.values() for _, co2e in parts)
    source = max(by_source, key=doubt, default="")
    return Reliance(tonnes, ratio(tonnes, figures.total), source, math.fsum(co2e for _, co2e in by_source[source]))
