"""A verifier's sample of lines, in which each tonne has the same chance (monetary unit sampling)."""

import hashlib
from math import fsum

from inventory.core.engine.figures import Figures
from inventory.core.engine.lines import Line

USUAL_SIZE, LARGEST_SIZE = 15, 200


def sample_of(figures: Figures, seed: str, size: int = USUAL_SIZE) -> list[tuple[Line, float]]:
    """`size` lines of the total with their tonnes, the largest first. The same seed gives the same lines.

    A line that is longer than the step between two draws is certain to be drawn, so it is taken first.
    """
    rest = sorted(((line, t) for line, t in figures.by_line() if t), key=lambda each: (-abs(each[1]), each[0].key))
    taken: list[tuple[Line, float]] = []
    remaining = fsum(abs(tonnes) for _line, tonnes in rest)
    while (
        rest
        and len(taken) < size
        and (len(taken) + len(rest) <= size or abs(rest[0][1]) * (size - len(taken)) >= remaining)
    ):
        taken.append(rest.pop(0))
        remaining -= abs(taken[-1][1])
    if len(taken) == size or not rest:
        return taken
    step = remaining / (size - len(taken))
    next_draw, passed = step * int(hashlib.sha256(seed.encode()).hexdigest()[:8], 16) / 16**8, 0.0
    for line, tonnes in rest:
        passed += abs(tonnes)
        if passed > next_draw:
            taken.append((line, tonnes))
            next_draw += step
    return taken
