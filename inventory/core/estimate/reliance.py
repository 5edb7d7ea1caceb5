"""How far an inventory rests on the estimate. It reads only the lines, so it serves a frozen year too."""

import math
from collections import defaultdict
from typing import NamedTuple

from inventory.core.analysis.quantities import ASSUMED_FOR_ACTIVITY, FIRST_SOUND_YEAR
from inventory.core.engine.figures import Figures, ratio
from inventory.core.engine.lines import Line

_LEANING = 0.1
"""With less of its total estimated, a year is as sound as its own figures. Our own assumption."""


class Reliance(NamedTuple):
    tonnes: float
    """The part of the total that is estimated."""
    share: float | None
    source: str
    """The one most worth replacing. Blank where nothing in the total is estimated."""
    source_tonnes: float
    provisional: bool
    """Whether any line, in the total or apart from it, rests on another year's figure."""
    carried_tonnes: float
    """The part of the total that does."""
    carried_share: float | None

    def is_rough(self, year: int) -> bool:
        """Whether the year's total leans on the estimate of a year in which estimates run well below the truth."""
        return year < FIRST_SOUND_YEAR and (self.share or 0) > _LEANING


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
    carried = math.fsum(co2e for parts in by_source.values() for line, co2e in parts if line.carried_from)
    return Reliance(
        tonnes=tonnes,
        share=ratio(tonnes, figures.total),
        source=source,
        source_tonnes=math.fsum(co2e for _, co2e in by_source[source]),
        provisional=any(line.carried_from for line in figures.lines.values()),
        carried_tonnes=carried,
        carried_share=ratio(carried, figures.total),
    )
