"""Why emissions changed between two years: additive LMDI, line by line, with no residual."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from basics.quantities.text import Text
from inventory.core.analysis.key_categories import published_groups
from inventory.core.analysis.quantities import UncertainLine, is_factor, uncertain_lines
from inventory.core.analysis.sites import MatchedSites
from inventory.core.engine.calculate import inputs_of
from inventory.core.engine.entries import TIERS, EntryKey, InventoryData
from inventory.core.engine.figures import Figures
from inventory.core.engine.grouping import Grouping
from inventory.core.engine.lines import Line
from inventory.core.engine.selection import Selection
from inventory.core.methods.hosts import SITE_KINDS, register_of
from inventory.core.methods.reported import REPORTED
from inventory.core.methods.terms import Input, Periods

ACTIVITY, GRID, FACTOR, SITES, METHOD, UNDIVIDED = "activity", "grid", "factor", "sites", "method", "undivided"
ESTIMATE = "estimate"
EFFECTS = {
    ACTIVITY: Text("活動量", "Activity"),
    GRID: Text("電力排碳係數", "Grid factor"),
    FACTOR: Text("其他係數", "Other factors"),
    SITES: Text("個別事業", "Named sites"),
    ESTIMATE: Text("推估值的變動", "Moves of the estimate"),
    METHOD: Text("方法或範圍調整", "Method or boundary"),
    UNDIVIDED: Text("無法細分", "Not divisible"),
}


class Year(NamedTuple):
    data: InventoryData
    figures: Figures


def _factors(line: UncertainLine) -> dict[tuple[str, int], Input]:
    inputs = filter(is_factor, inputs_of(*(tonnes for tonnes, _weight in line.releases)))
    return {(each.term.name, each.year if each.term.periods is Periods.HISTORY else 0): each for each in inputs}


def _factor_effect(then: UncertainLine, now: UncertainLine) -> float:
    """The part of a change that comes from the factors.

    The factors' index is what they do to the later year's activity. For a product, that is their ratio.
    """
    old = _factors(then)
    try:
        unrevised = float(now.at({given: old[name].value for name, given in _factors(now).items() if name in old}))
    except ArithmeticError:
        return 0
    if math.isclose(unrevised, now.co2e, rel_tol=1e-13):
        return 0
    if min(then.co2e, now.co2e, unrevised) > 0:
        same = math.isclose(now.co2e, then.co2e, rel_tol=1e-9)
        mean = now.co2e if same else (now.co2e - then.co2e) / math.log(now.co2e / then.co2e)
        return mean * math.log(now.co2e / unrevised)
    # LMDI's limit: the whole change goes to whichever came from zero, or went to it.
    return now.co2e - then.co2e if 0 in (now.co2e, unrevised) else 0


def _stands_in(line: Line) -> bool:
    """Whether its amount is shared out from the nation's or carried from another year, and so was not observed."""
    return line.method == "share" or (line.estimated and (line.tier == max(TIERS) or bool(line.carried_from)))


def _effects(key: EntryKey, lines: list[UncertainLine | None], years: tuple[Year, Year]) -> Iterator[tuple[str, float]]:
    then, now = lines
    difference = (now.co2e if now else 0) - (then.co2e if then else 0)
    standing_in = [_stands_in(each.line) for each in lines if each]
    if not (then and now):
        absent = years[1 if then else 0].figures.lines.get(key)
        yield ACTIVITY if absent and absent.notation == "NO" and not any(standing_in) else METHOD, difference
    elif (then.line.method, then.line.boundary) != (now.line.method, now.line.boundary):
        yield METHOD, difference
    elif now.line.method == REPORTED:
        yield ESTIMATE if all(standing_in) else UNDIVIDED, difference
    else:
        by_factors = _factor_effect(then, now)
        yield GRID if key.source.startswith("electricity.") else FACTOR, by_factors
        if any(standing_in):
            yield ESTIMATE if all(standing_in) else METHOD, difference - by_factors
        else:
            yield ACTIVITY, difference - by_factors


class SiteLine(NamedTuple):
    """What one line of registered emissions adds to the change. That of the earlier year takes away."""

    later: bool
    key: EntryKey
    group: str
    site: str
    """Blank for one that is compared only among the other sites."""
    effect: str
    tonnes: float


def site_lines(then: Year, now: Year, grouping: Grouping) -> Iterator[SiteLine]:
    """The lines that are compared site by site, or together with the other sites, and not with the same entry.

    A site that only one year has joined or left the register, which is a change of boundary.
    """
    sites, whole_groups = (
        MatchedSites(then.figures, now.figures, then.data),
        published_groups(then.figures, now.figures),
    )
    pooled = {
        EntryKey(register_of(key.source))
        for year in sites.years
        for key, number in year.numbers.items()
        if number in sites.among_others
    }
    if sites.names:
        rests = (
            {key for key, line in year.figures.lines.items() if line.rest and key.source in SITE_KINDS and not key.item}
            for year in (then, now)
        )
        pooled |= set.intersection(*rests)
    carried = {n for year in sites.years for key, n in year.numbers.items() if year.figures.lines[key].carried_from}
    for later, year in zip((False, True), sites.years, strict=True):
        for key in (*year.numbers, *sorted(pooled & year.figures.lines.keys())):
            line, number = year.figures.lines[key], year.numbers.get(key, "")
            if line.place not in grouping.heads.keys() - whole_groups or (tonnes := year.figures.co2e(line)) is None:
                continue
            if name := sites.names.get(number, ""):
                effect = SITES if number in sites.in_both else METHOD
                effect = ESTIMATE if effect == SITES and number in carried else effect
            elif key in pooled or number in sites.among_others:
                effect = UNDIVIDED
            else:
                continue
            yield SiteLine(later, key, grouping.heads[line.place], name, effect, tonnes if later else -tonnes)


def decompose(then: Year, now: Year, grouping: Grouping) -> dict[str, dict[str, float]]:
    """Divides the change between two years by group and effect. Both must be under one GWP set.

    A source that moved into a host, or out of one, cannot be told from it, so the change of both is not divided.
    """
    whole_groups = published_groups(then.figures, now.figures)
    heads = grouping.heads
    parts: dict[str, dict[str, list[float]]] = {head: defaultdict(list) for head in grouping.labels}
    for group in whole_groups & heads.keys():
        now_and_then = (now.figures.sum(Selection(group)) or 0, -(then.figures.sum(Selection(group)) or 0))
        parts[heads[group]][UNDIVIDED] += now_and_then
    lines = [{each.line.key: each for each in uncertain_lines(*year, {})} for year in (then, now)]
    for site in site_lines(then, now, grouping):
        lines[site.later].pop(site.key, None)
        parts[site.group][site.effect].append(site.tonnes)
    for key, each in (lines[0] | lines[1]).items():
        if (place := each.line.place) in heads and place not in whole_groups:
            for effect, tonnes in _effects(key, [year.get(key) for year in lines], (then, now)):
                parts[heads[place]][UNDIVIDED if key.source in grouping.sources else effect].append(tonnes)
    return {
        group: {effect: math.fsum(each) for effect, each in effects.items()}
        for group, effects in parts.items()
        if effects
    }
