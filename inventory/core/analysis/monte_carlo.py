"""Monte Carlo (IPCC approach 2): the methods' own formulas, evaluated on arrays of draws."""

import math
from collections.abc import Hashable

import numpy as np
from numpy.typing import NDArray

from inventory.core.analysis.quantities import Quantity, UncertainLine

DRAWS, SEED = 10_000, 1
_Z, _WIDE = 1.959964, 0.30

Draws = NDArray[np.float64]


class Simulation:
    def __init__(self, seed: int = SEED, draws: int = DRAWS) -> None:
        self.random, self.size = np.random.default_rng(seed), draws
        self.factors: dict[Hashable, Draws] = {}

    def draw(self, quantity: Quantity) -> Draws:
        """Multiples of its value. A skewed or wide range is lognormal on each side of it, so both bounds hold."""
        normal = self.random.standard_normal(self.size)
        if quantity.minus == quantity.plus <= _WIDE:
            normal *= quantity.plus / _Z
            normal += 1
            return normal
        up = math.log1p(quantity.plus) / _Z
        # No lognormal reaches zero, so −100% mirrors the upper side.
        down = -math.log1p(-quantity.minus) / _Z if quantity.minus < 1 else max(up, math.log(2) / _Z)
        drawn: Draws = np.exp(normal * down + np.maximum(normal, 0) * (up - down))
        return drawn

    def shared(self, quantity: Quantity) -> Draws:
        """The same draws for every line that has the quantity."""
        if quantity.identity not in self.factors:
            self.factors[quantity.identity] = self.draw(quantity)
        return self.factors[quantity.identity]

    def line(self, line: UncertainLine) -> Draws:
        values = {}
        for given, quantity in line.factors.items():
            values[given] = drawn = self.shared(quantity) * (given.value or 0)
            if given.term.maximum is not None:
                np.minimum(drawn, given.term.maximum, out=drawn)
        with np.errstate(all="ignore"):
            co2e: Draws = line.at(values) * self.draw(line.activity)
        for quantity in line.shared:
            co2e *= self.shared(quantity)
        return co2e


def interval(draws: Draws) -> list[float] | None:
    """The middle 95%. None where a formula fails for some of the draws."""
    ordered, tail = np.sort(draws), len(draws) // 40
    return [float(ordered[tail]), float(ordered[-1 - tail])] if np.isfinite(ordered[[0, -1]]).all() else None
