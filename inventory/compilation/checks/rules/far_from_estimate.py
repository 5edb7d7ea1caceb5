"""A source differs from its yardstick by over 1% of the total.

Against the county's own published statistic that is enough. Against any other estimate it must also be above twice or
below half of it.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain

from basics.quantities.numbers import fixed, percent
from basics.quantities.text import Text
from basics.quantities.years import year_label
from inventory.compilation.checks.against_estimate import Gauge, Part
from inventory.compilation.checks.findings import WARNING, Finding, Subject
from inventory.compilation.checks.slips import likely_slip
from inventory.compilation.checks.statistics import REGISTER, Piece, Statistic, registered_sites, statistics_of
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.lines import Line
from inventory.core.methods.hosts import INDUSTRY
from inventory.core.methods.other import PUBLISHED

RULE = "far-from-estimate"
FAR = 2
FAR_FOR_AN_ITEM = 20
"""One fuel's slip can hide in its source's sum. The estimate of an item is rougher, so it has more room."""
UNCHECKED_TIMES = 2
"""So many times the usual 1% of the total may go without a question where nothing sharper can be said."""

_REGISTER = Piece(INDUSTRY, REGISTER)
_UNCHECKED = Text(
    "排放量為 {tonnes} 公噸，達推估總量的 {share}，但沒有推估值或去年的數值可以核對。請確認單位與位數。",
    "Emissions are {tonnes} t, or {share} of the estimated total, with no estimate or last year's figure to check them by. Check the unit and the digits.",
)
_CAUSE = Text(
    "{what}為 {tonnes} 公噸，{year} 的推估值為 {estimate} 公噸。{slip}",
    "{what}: {tonnes} t, against an estimate of {estimate} t for {year}.{slip}",
)
_ABOVE_GROUP = Text(
    "{what}為 {tonnes} 公噸。此排放源沒有推估值，但所屬類別整體在 {year} 的推估值只有 {estimate} 公噸。{slip}",
    "{what}: {tonnes} t. It has no estimate, but its whole group is estimated at {estimate} t for {year}.{slip}",
)
_AGAINST_STATISTIC = Text(
    "{what}為 {tonnes} 公噸，但統計資料庫中本縣市同年度的公布統計（{publisher}）為 {published} 公噸。{slip}",
    "{what}: {tonnes} t, against {published} t by the county's published statistic of that year ({publisher}), as the library has it.{slip}",
)


def check(subject: Subject) -> Iterator[Finding]:
    gauge = subject.gauge
    differing = _differing(gauge)
    questioned = {each.piece.source for each in differing}
    yield from (_against_statistic(gauge, each) for each in differing)
    yield from _far_from_their_last(gauge)
    for part in gauge.parts:
        if len(part.sources) == 1 and part.sources[0] in questioned:
            continue
        estimate = gauge.estimate(part.sources)
        ceiling = estimate + gauge.estimate(part.may_include)
        above = abs(part.tonnes) > FAR * abs(ceiling)
        below = part.whole and (abs(part.tonnes) < abs(estimate) / FAR or part.tonnes * estimate < 0)
        if (above or below) and gauge.matters(part.tonnes - estimate):
            yield _finding(gauge, part, estimate, _suspects(gauge, part))
        elif part.of_group and gauge.matters(part.tonnes / UNCHECKED_TIMES) and not _had_it(subject, part):
            cause = _UNCHECKED.format(tonnes=fixed(part.tonnes, 0), share=percent(abs(part.tonnes) / gauge.total))
            yield Finding(RULE, WARNING, cause, gauge.largest(part.lines), stake=abs(part.tonnes))
        elif part.whole and part.lines[0].key.source != PUBLISHED:
            yield from _of_items(gauge, part)


def _sites(gauge: Gauge, year: int) -> list[Statistic]:
    found = registered_sites(gauge, year)
    return [each for each in found if each.piece == _REGISTER and all(map(gauge.claims, each.lines))]


def _far_from_their_last(gauge: Gauge) -> Iterator[Finding]:
    """While the year's register is not out, each site is held against its carried figure, within an estimate's limits."""
    year = max((line.carried_from for line in gauge.estimate_of_year.lines.values() if line.site), default=0)
    for site in _sites(gauge, year) if year else ():
        if gauge.matters(site.unexplained) and not site.published / FAR <= site.tonnes <= site.published * FAR:
            figures = {"tonnes": fixed(site.tonnes, 0), "estimate": fixed(site.published, 0), "year": year_label(year)}
            cause = _CAUSE.format(
                what=Text("排放量", "Emissions"), slip=likely_slip(site.tonnes, site.published), **figures
            )
            yield Finding(RULE, WARNING, cause, gauge.largest(site.lines), stake=site.unexplained)


def _differing(gauge: Gauge) -> list[Statistic]:
    """Those that differ by over 1% of the total. Where smaller differences add up to 2%, the largest of them too."""
    compared = {each.piece: [each] for each in statistics_of(gauge)}
    sites = _sites(gauge, gauge.year)
    in_all = sum(each.unexplained for each in compared.get(_REGISTER, ()))
    if not gauge.matters(in_all) and sum(each.unexplained for each in sites) > in_all:
        compared[_REGISTER] = sites  # their slips cancel in the sum
    ranked = sorted(chain(*compared.values()), key=lambda each: -each.unexplained)
    large = [each for each in ranked if gauge.matters(each.unexplained)]
    small = ranked[len(large) :]
    return large + small[:1] if gauge.matters(sum(each.unexplained for each in small) / UNCHECKED_TIMES) else large


def _had_it(subject: Subject, part: Part) -> bool:
    """Whether last year has a figure for one of its lines, against which a jump would show."""
    if not subject.previous or subject.previous[0] != subject.year - 1:
        return False
    earlier = subject.previous[1]
    return any(earlier.co2e(earlier.lines[line.key]) for line in part.lines if line.key in earlier.lines)


def _named(label: Text, key: EntryKey) -> Text:
    """What is compared. A finding's message starts with its entry's name, which is not said twice."""
    return Text("排放量", "Emissions") if label == key.label else label


def _against_statistic(gauge: Gauge, statistic: Statistic) -> Finding:
    estimate = gauge.estimate_of_year

    def difference(line: Line) -> float:
        expected = estimate.co2e(estimate.lines[line.key]) if line.key in estimate.lines else 0
        return 0 if line.estimated else abs((gauge.figures.co2e(line) or 0) - (expected or 0))

    suspect = max(filter(gauge.claims, statistic.lines), key=difference)
    cause = _AGAINST_STATISTIC.format(
        what=_named(suspect.key.label if statistic.of_one_site else statistic.label, suspect.key),
        tonnes=fixed(statistic.tonnes, 0),
        published=fixed(statistic.published, 0),
        publisher=statistic.publisher,
        slip=likely_slip(statistic.tonnes, statistic.published),
    )
    return Finding(RULE, WARNING, cause, suspect.key, stake=statistic.unexplained)


def _finding(gauge: Gauge, part: Part, estimate: float, suspects: tuple[list[Line], float]) -> Finding:
    lines, expected = suspects
    cause = (_ABOVE_GROUP if part.of_group else _CAUSE).format(
        what=_named(part.label, gauge.largest(lines)),
        tonnes=fixed(part.tonnes, 0),
        estimate=fixed(estimate, 0),
        year=year_label(gauge.year_of(part.sources)),
        slip=likely_slip(gauge.tonnes(lines), expected),
    )
    return Finding(RULE, WARNING, cause, gauge.largest(lines), stake=abs(part.tonnes - estimate))


def _items(gauge: Gauge, part: Part) -> list[tuple[list[Line], float]]:
    """The lines of each item that the estimate has too, with that item's estimate."""
    if len(part.sources) > 1:
        return []
    source, lines = part.sources[0], defaultdict(list)
    for line in part.lines:
        if line.key.source == source:
            lines[line.key.item].append(line)
    # Outside industry, a figure without an item may hold any of them.
    if source != INDUSTRY and gauge.tonnes(lines.get("", ())):
        return []
    return [(lines[item], estimate) for item, estimate in gauge.by_item(source).items() if item in lines]


def _suspects(gauge: Gauge, part: Part) -> tuple[list[Line], float]:
    """The item that explains most of the gap, with its estimate. Failing that, the whole part."""
    if part.of_group:
        return part.lines, 0
    estimate = gauge.estimate(part.sources)
    gap = part.tonnes - estimate
    for lines, expected in _items(gauge, part):
        if part.tonnes and (gauge.tonnes(lines) - expected) / gap > 0.5:
            return lines, expected
    return part.lines, estimate


def _of_items(gauge: Gauge, part: Part) -> Iterator[Finding]:
    for lines, estimate in _items(gauge, part):
        tonnes, key = gauge.tonnes(lines), lines[0].key
        # Industry's estimate has only light industry's fuels by item, and the rest as the facilities' total.
        industry = key.source == INDUSTRY
        above = not industry and abs(tonnes) > FAR_FOR_AN_ITEM * abs(estimate)
        below = abs(tonnes) < abs(estimate) / FAR_FOR_AN_ITEM and bool(tonnes or not industry)
        if (above or below) and gauge.matters(tonnes - estimate):
            item = Part(key.item_label or key.source_label, lines, tonnes, part.sources)
            yield _finding(gauge, item, estimate, (lines, estimate))
