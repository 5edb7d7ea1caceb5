"""Emissions per person are more than three times, or under a third of, what is usual in the other counties.

A total within twice or half its estimate is not doubted: Yunlin's is rightly several times the others'.
"""

import math
from collections.abc import Iterator
from statistics import median

from basics.quantities.numbers import fixed
from basics.quantities.text import Text
from inventory.compilation.checks.findings import WARNING, Finding, Subject

FAR, FEWEST_PEERS = 3, 3
_A_STEP = 10
"""One of the steps to which the median is rounded, in tonnes a person. Each is twice the one before."""


def usual_among(peers: list[float]) -> float:
    """The median, to the nearest of … 2.5, 5, 10, 20 …

    A median is often one county's own figure. Rounded so, it cannot be found by trying totals until the warning appears.
    """
    return _A_STEP * 2.0 ** round(math.log2(median(peers) / _A_STEP))


def check(subject: Subject) -> Iterator[Finding]:
    """Warns of tonnes a person that are far from the other counties'.

    The warning gives no figure of the other counties, nor any that is calculated from theirs.
    """
    own = subject.figures.per_person
    if own is None or 1 / 2 <= (subject.figures.total or 0) / (subject.gauge.total or math.inf) <= 2:
        return
    peers = [each for each in subject.peers if each > 0]
    if len(peers) < FEWEST_PEERS:
        return
    usual = usual_among(peers)
    if not usual / FAR <= own <= usual * FAR:
        cause = Text(
            "人均排放 {own} 公噸，與其他縣市的一般水準相差甚遠。",
            "At {own} t a person, the total is far from what is usual in the other counties.",
        )
        yield Finding("outlier", WARNING, cause.format(own=fixed(own, 1)))
