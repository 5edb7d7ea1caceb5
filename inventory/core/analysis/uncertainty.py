"""Both approaches, for each line, each group, the total and its change, as a result that can be stored."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, TypedDict

import numpy as np

from inventory.core.analysis.monte_carlo import SEED, Draws, Simulation, interval
from inventory.core.analysis.propagation import Exposure, combined, exposure_of, half_width, improvements
from inventory.core.analysis.quantities import UncertainLine

_LISTED, _BINS = 15, 40


class Band(TypedDict):
    propagation: float | None
    """Half the 95% interval, as a fraction of the figure. For the change, in the change's own terms."""
    monte_carlo: list[float] | None


def _band(value: float, exposure: Exposure, draws: Draws) -> Band:
    return {"propagation": half_width(exposure) / abs(value) if value else None, "monte_carlo": interval(draws)}


def _histogram(draws: Draws) -> list[list[float]]:
    """The middle of each bin, and its share of the draws."""
    if not np.isfinite(draws).all() or np.ptp(draws) <= 1e-9 * abs(draws[0]):
        return []
    low, high = np.quantile(draws, (0.001, 0.999))
    counts, edges = np.histogram(draws, _BINS, (low, high))
    return [[float(edges[n] + edges[n + 1]) / 2, int(count) / len(draws)] for n, count in enumerate(counts)]


def _change(
    total: float, exposure: Exposure, draws: Draws, base: list[UncertainLine], simulation: Simulation
) -> Band | None:
    """The uncertainty of the change from the base year.

    A factor that both years use is drawn once, so most of its error cancels.
    """
    if (then := sum(each.co2e for each in base)) <= 0:
        return None
    moved = combined([(exposure, 1 / then), *((exposure_of(each), -total / then**2) for each in base)])
    with np.errstate(all="ignore"):
        return {"propagation": half_width(moved), "monte_carlo": interval(draws / sum(map(simulation.line, base)) - 1)}


def analyse(
    lines: Sequence[UncertainLine], base: Sequence[UncertainLine], grade: float | None, seed: int = SEED
) -> dict[str, Any]:
    simulation, exposed = Simulation(seed), [(each, exposure_of(each)) for each in lines]
    by_place: dict[str, Draws] = defaultdict(lambda: np.zeros(simulation.size))
    result: dict[str, Any] = {"seed": seed, "draws": simulation.size, "lines": [], "places": {}}
    for each, exposure in exposed:
        draws = simulation.line(each)
        by_place[each.line.place] += draws
        result["lines"].append([list(each.line.key), _band(each.co2e, exposure, draws)])
    for place, draws in by_place.items():
        own = [(each.co2e, exposure) for each, exposure in exposed if each.line.place == place]
        result["places"][place] = _band(sum(co2e for co2e, _ in own), combined((part, 1) for _, part in own), draws)
    counted = [(each, exposure) for each, exposure in exposed if each.in_total]
    total, whole = sum(each.co2e for each, _ in counted), combined((exposure, 1) for _, exposure in counted)
    groups = counted[0][0].line.key.catalogue.groups if counted else ()
    draws = sum((by_place[place] for place in groups if place in by_place), np.zeros(simulation.size))
    variance = half_width(whole) ** 2
    shares = {each: (tonnes * each.width) ** 2 / variance for each, tonnes in whole.items()} if variance else {}
    base_counted = [each for each in base if each.in_total]
    return result | {
        "total": _band(total, whole, draws) if counted else None,
        "change": _change(total, whole, draws, base_counted, simulation) if counted else None,
        "histogram": _histogram(draws),
        "assumed": sum(share for each, share in shares.items() if each.assumed),
        "contributors": [
            [each.label.pair, shares[each], each.minus, each.plus, each.assumed]
            for each in sorted(shares, key=lambda each: -shares[each])[:_LISTED]
        ],
        "improvements": [[list(key), *rest] for key, *rest in improvements(counted, grade)[:_LISTED]],
    }
