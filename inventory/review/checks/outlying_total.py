"""Emissions per person are more than three times, or under a third of, the other counties' median."""

from collections.abc import Iterator
from statistics import median

from factors.numbers import fixed
from factors.text import Text
from inventory.review.findings import WARNING, Finding, Subject

FAR, FEWEST_PEERS = 3, 3


def check(subject: Subject) -> Iterator[Finding]:
    own = subject.figures.per_person
    if own is None or len(subject.peers) < FEWEST_PEERS:
        return
    usual = median(subject.peers)
    if not usual / FAR <= own <= usual * FAR:
        cause = Text(
            "人均排放 {own} 公噸，與其他縣市的中位數 {usual} 公噸相差甚遠。",
            "At {own} t a person, the total is far from the other counties' median of {usual} t.",
        )
        yield Finding("outlier", WARNING, cause.format(own=fixed(own, 1), usual=fixed(usual, 1)))
