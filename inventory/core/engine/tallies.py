"""What a year says of each source and item: its tonnes, and what stands in place of a figure.

Tallies need no estimate, so they are stored with a draft's lines. `coverage` weighs them.
"""

from collections import defaultdict
from math import fsum
from typing import NamedTuple

from inventory.core.engine.figures import Figures
from inventory.core.engine.lines import Line
from inventory.core.engine.memoising import once
from inventory.core.methods.other import PUBLISHED


class Tally(NamedTuple):
    """The lines of one source and item, whatever their names."""

    source: str
    item: str
    tonnes: float = 0
    """CO2e, under the year's own GWP set."""
    unknown: bool = False
    """One of them is `NE` or `C`, or cannot be calculated: there are emissions, and no figure."""
    denied: bool = False
    """It is said to be `NO` or zero. One named plant at zero, beside others, does not say so."""
    host: str | None = None
    """The source that holds one that is `IE`. Blank where it names none."""
    absent_part: float = 0
    """The part of the year for which all of them lack a figure."""
    absent_tonnes: float = 0
    """What the months without a figure would add, at the rate of the others."""
    idle_tonnes: float = 0
    """The same for the months at zero, in a source that may rightly pause."""
    uneven: bool = False
    """Some months are far from the rest, which may be because the smaller lost digits."""
    estimated: float = 0
    """The tonnes of the lines that are still the estimate's. They say nothing of the figures beside them."""


def _absent_part(line: Line) -> float:
    """A year of deposit that is missing puts a landfill's whole figure in doubt."""
    return len(line.gaps) / 12 if all("-" in period for period in line.gaps) else 1


def _at_same_rate(tonnes: float, part: float) -> float:
    return tonnes * part / (1 - part) if part < 1 else tonnes


def _tally(figures: Figures, lines: list[Line]) -> Tally:
    counted = [(line, co2e) for line in lines if (co2e := figures.co2e(line)) is not None]
    tonnes = fsum(co2e for _, co2e in counted)
    own = [line for line, _ in counted if line.gaps or not line.estimated]
    nothing = [line for line in lines if line.notation == "NO" or figures.co2e(line) == 0]
    idle = ((co2e, {month for _, month in line.empty_months} - set(line.gaps)) for line, co2e in counted)
    return Tally(
        *lines[0].key[:2],
        tonnes,
        unknown=any(line.notation in ("NE", "C") or (line.entered and figures.unfinished(line)) for line in lines),
        denied=any(not (tonnes and line.key.name) for line in nothing),
        host=next((line.host for line in lines if line.notation == "IE"), None),
        absent_part=min(map(_absent_part, own), default=0),
        absent_tonnes=fsum(_at_same_rate(co2e, _absent_part(line)) for line, co2e in counted if line.gaps),
        idle_tonnes=fsum(_at_same_rate(co2e, len(months) / 12) for co2e, months in idle if months),
        uneven=any(line.towering_months for line, _ in counted),
        estimated=fsum(co2e for line, co2e in counted if line.estimated and not line.gaps),
    )


@once
def tallies_of(figures: Figures) -> tuple[Tally, ...]:
    """Tallies the sources of the total. Restating a year does not change them."""
    catalogue = figures.catalogue
    if figures.gwp != figures.own_gwp:
        figures = Figures(figures.lines.values(), figures.statistics, figures.own_gwp, catalogue=catalogue)
    kinds = defaultdict(list)
    for key, line in figures.lines.items():
        if (line.entered or line.notation) and not line.displaced:
            kinds[key[:2]].append(line)
    return tuple(
        _tally(figures, lines)
        for (source, item), lines in kinds.items()
        if (item if source == PUBLISHED else catalogue.source(source).place) in catalogue.groups
    )
