"""Tonnes that the estimate expects are in no line, although their source has an answer."""

from collections.abc import Iterator
from math import fsum

from factors.numbers import fixed, percent
from factors.text import DOT, Text
from inventory.checks.findings import WARNING, Finding, Subject
from inventory.checks.gauge import Gauge, Part
from inventory.estimate.rules import INDUSTRY
from inventory.methods.catalog import SOURCES
from inventory.methods.groups import GROUPS
from inventory.methods.other import PUBLISHED

RULE = "left-out"
LEAST_FOUND = 0.5
"""The part of the expected tonnes that must show as a surplus elsewhere. Estimates are too rough to ask for all."""

_UNDER_A_KEY = Text(
    "註記為 {key}，其推估值為 {estimate} 公噸，占推估總量 {share}，但其他排放源並未多出相當的排放量，總量可能因此少算。"
    "若只是尚無資料，請改用推估值或註記 NE。",
    "It is marked {key}. Its estimate is {estimate} t, {share} of the estimate's total, and no other source is higher by that much, "
    "so the total may be too low. If the figure is only unknown, use the estimate or NE.",
)
_NOT_ENTERED = Text(
    "{what}未填報，其推估值為 {estimate} 公噸，占推估總量 {share}，總量可能因此少算。請補上數值，或加上註記代號。",
    "{what} is not entered. Its estimate is {estimate} t, {share} of the estimate's total, so the total may be too low. "
    "Give its figure or a notation key.",
)


def check(subject: Subject) -> Iterator[Finding]:
    gauge = subject.gauge
    in_total = [part for part in gauge.parts if SOURCES[part.sources[0]].place in GROUPS]
    yield from _under_a_key(gauge, in_total)
    for part in in_total:
        yield from _items_not_entered(gauge, part)


def _under_a_key(gauge: Gauge, parts: list[Part]) -> Iterator[Finding]:
    """Finds what is marked `IE` or `C`, where the other sources have no surplus that could hold it."""
    surplus = fsum(max(0, part.tonnes - gauge.estimate(part.sources)) for part in parts)
    published = {line.place for line in gauge.lines.get(PUBLISHED, ()) if gauge.figures.co2e(line) is not None}
    for source, lines in gauge.lines.items():
        if source not in gauge.yardsticks or SOURCES[source].place not in GROUPS.keys() - published:
            continue
        marked = [line for line in lines if line.notation in ("IE", "C")]
        expected = {}
        if marked and not gauge.tonnes(lines):
            expected = {marked[0].key: gauge.estimate([source])}
        elif marked:
            counted = {line.key.item for line in lines if gauge.figures.co2e(line)}
            by_item = gauge.by_item(source)
            expected = {each.key: by_item.get(each.key.item, 0) for each in marked if each.key.item not in counted}
        for key, estimate in expected.items():
            own_estimate_is_met = gauge.tonnes(lines) >= gauge.estimate([source]) - LEAST_FOUND * estimate
            if gauge.matters(estimate) and surplus < LEAST_FOUND * estimate and not own_estimate_is_met:
                cause = _UNDER_A_KEY.format(
                    key=gauge.figures.lines[key].notation,
                    estimate=fixed(estimate, 0),
                    share=percent(estimate / gauge.total, 0),
                )
                yield Finding(RULE, WARNING, cause, key, stake=estimate)


def _items_not_entered(gauge: Gauge, part: Part) -> Iterator[Finding]:
    """Finds a fuel or an animal that has no line, in a source that falls short of its estimate by about that much."""
    source = part.sources[0]
    lines = gauge.lines.get(source, [])
    if not part.whole or len(part.sources) > 1 or source == INDUSTRY or not gauge.tonnes(lines):
        return
    items = {line.key.item for line in lines if line.entered or line.notation}
    if "" in items:  # a figure without an item may hold any of them
        return
    shortfall = gauge.estimate([source]) - part.tonnes
    for item, estimate in gauge.by_item(source).items():
        if item and item not in items and gauge.matters(estimate) and shortfall > LEAST_FOUND * estimate:
            what = DOT.join([SOURCES[source].label, SOURCES[source].item_label(item)])
            cause = _NOT_ENTERED.format(
                what=what, estimate=fixed(estimate, 0), share=percent(estimate / gauge.total, 0)
            )
            yield Finding(RULE, WARNING, cause, source=source, aspect=f"{source} {item}", stake=estimate)
