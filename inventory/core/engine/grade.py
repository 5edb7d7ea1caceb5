"""The data-quality grade. The whole rule lives here.

It follows the guideline as the Miaoli report for 2023 applies it. That report calls a grade of
3.68 "level 3", so the level is the whole part; we have not seen the guideline's own bands.
"""

import math
from collections.abc import Iterable

from inventory.core.engine.lines import Line
from inventory.core.methods.terms import Input

OWN_FACTOR_TIER = 1
NO_FACTOR_TIER = 2
"""For reported emissions, and any other line that uses no factor."""


def factor_tier(inputs: Iterable[Input]) -> int:
    """The tier of a line's factors. The worst among the factors and the assumed defaults that the formula used."""
    tiers = [
        each.fact.tier if each.fact else OWN_FACTOR_TIER
        for each in inputs
        if (each.term.factor and each.term.graded and each.value is not None) or (each.term.assumed and each.fact)
    ]
    return max(tiers, default=NO_FACTOR_TIER)


def score(line: Line) -> int | None:
    """A line's data-quality score. 1 is best, 9 worst. Published totals and lines without a figure have none."""
    return line.tier * line.factor_tier if line.factor_tier and line.emissions is not None else None


def grade(lines: Iterable[tuple[Line, float]]) -> float | None:
    """The mean score of lines, weighted by their emissions."""
    scored = [(points, abs(co2e)) for line, co2e in lines if (points := score(line))]
    weight = math.fsum(co2e for _, co2e in scored)
    return math.fsum(points * co2e for points, co2e in scored) / weight if weight else None


def level(grade: float) -> int:
    return math.floor(round(grade, 9))
