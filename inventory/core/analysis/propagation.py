"""Error propagation (IPCC approach 1), and what a better source or factor would gain."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from inventory.core.analysis.quantities import ASSUMED_FOR_ACTIVITY, ASSUMED_FOR_FACTOR, Quantity, UncertainLine
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.grade import OWN_FACTOR_TIER, score

_STEP = 1e-20

Exposure = dict[Quantity, float]
"""By how much a figure moves when a quantity grows by its own size, to first order."""


def exposure_of(line: UncertainLine) -> Exposure:
    """How strongly a line's emissions follow each of its quantities.

    A complex step gives each derivative exactly. For a product, it is the line's own emissions.
    """
    found = dict.fromkeys((line.activity, *line.shared), line.co2e)
    for quantity in dict.fromkeys(line.factors.values()):
        nudged = {
            given: (given.value or 0) * (1 + _STEP * 1j) for given, its in line.factors.items() if its == quantity
        }
        found[quantity] = complex(line.at(nudged)).imag / _STEP
    return found


def combined(parts: Iterable[tuple[Exposure, float]]) -> Exposure:
    """The uncertainty of a weighted sum. Lines that share a factor are added before its uncertainty applies."""
    whole: Exposure = defaultdict(float)
    for exposure, weight in parts:
        for quantity, tonnes in exposure.items():
            whole[quantity] += tonnes * weight
    return whole


def half_width(exposure: Exposure) -> float:
    return math.hypot(*(tonnes * quantity.width for quantity, tonnes in exposure.items()))


ACTIVITY, FACTOR = "activity", "factor"


class Improvement(NamedTuple):
    key: EntryKey
    of: str
    grade: float
    uncertainty: float
    """By how much each would fall."""


def improvements(lines: Sequence[tuple[UncertainLine, Exposure]], grade: float | None) -> list[Improvement]:
    """The lines whose better data would help most.

    Best first, by the sum of the two gains, each relative to what it improves.
    """
    whole, total = combined((exposure, 1) for _line, exposure in lines), abs(sum(line.co2e for line, _ in lines))
    spread, graded = half_width(whole), sum(abs(line.co2e) for line, _ in lines if score(line.line))
    if not (grade and total and spread):
        return []

    def narrower(own: Exposure, best: float) -> float:
        """The uncertainty of the total, with the line's wider quantities replaced by ones of its own."""
        saved = sum(
            (whole[each] * each.width) ** 2 - ((whole[each] - tonnes) * each.width) ** 2 - (tonnes * best) ** 2
            for each, tonnes in own.items()
            if each.width > best
        )
        return (spread - math.sqrt(max(0, spread**2 - saved))) / total

    def options() -> Iterator[Improvement]:
        for each, exposure in lines:
            line, weight = each.line, abs(each.co2e) / graded
            if not (points := score(line)) or not weight:
                continue
            if line.tier > 1:
                gain = narrower({each.activity: each.co2e}, ASSUMED_FOR_ACTIVITY[1])
                yield Improvement(line.key, ACTIVITY, weight * (points - points / line.tier), gain)
            if each.factors and line.factor_tier != OWN_FACTOR_TIER:
                factors = {quantity: exposure[quantity] for quantity in each.factors.values()}
                gain = narrower(factors, ASSUMED_FOR_FACTOR[OWN_FACTOR_TIER])
                yield Improvement(line.key, FACTOR, weight * (points - line.tier), gain)

    return sorted(options(), key=lambda each: -(each.grade / grade + each.uncertainty * total / spread))
