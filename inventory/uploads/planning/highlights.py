"""The few values of a plan that matter most: those that move a total most, and those that look wrong."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from basics.quantities.text import DOT, NOTHING
from basics.quantities.units import parse_unit
from basics.quantities.years import year_label
from inventory.core.engine.edits import Difference
from inventory.core.engine.figures import Figures
from inventory.core.engine.selection import Selection
from inventory.core.estimate.overlay import host_of
from inventory.core.methods.other import STATISTIC
from inventory.records.recomputation import figures_of
from inventory.uploads.planning.plan import YearPlan
from inventory.uploads.reading.amounts import (
    NEAR,
    Amount,
    AmountSubject,
    amount_in,
    estimated_amounts,
    figure_of,
    like,
    stored_amounts,
    times_apart,
)

SHOWN, COMPARED, STATISTICS_RECALCULATED = 8, 300, 30
_A_TONNE = 1


@dataclass(slots=True)
class Move:
    """What a plan does to one entry."""

    planned: YearPlan
    difference: Difference
    effect: float | None
    """On the inventory's total, in tonnes CO2e."""
    total_after: float | None = None
    """Set for a statistic that moves other entries, whose effect is still to be worked out."""


@dataclass(slots=True)
class _Compared:
    move: Move
    subject: AmountSubject
    before: Amount
    after: Amount
    last_year: float | None = None
    estimate: float | None = None
    estimate_year: int = 0

    @property
    def apart(self) -> float:
        """How many times it is off the nearer of last year's figure and the estimate, or else off what it replaces."""
        known = [each for each in (self.last_year, self.estimate) if each is not None]
        if not known and self.before.keys() == self.after.keys():
            known = [figure_of(self.before) or 0]
        return min((times_apart(figure_of(self.after) or 0, each) for each in known), default=1)


def moves_of(planned: YearPlan, before: Figures, after: Figures) -> list[Move]:
    old, new = ({line.key: co2e for line, co2e in figures.by_line()} for figures in (before, after))
    moves = []
    for each in planned.differences:
        counts = old.get(each.key) is not None or new.get(each.key) is not None
        moves.append(Move(planned, each, (new.get(each.key) or 0) - (old.get(each.key) or 0) if counts else None))
    _net_of_estimates(moves, before, after)
    unexplained = (after.total or 0) - (before.total or 0) - sum(move.effect or 0 for move in moves)
    for move in moves if abs(unexplained) >= _A_TONNE else ():
        if move.difference.key.source == STATISTIC:
            move.total_after = after.total
    return moves


def _net_of_estimates(moves: list[Move], before: Figures, after: Figures) -> None:
    """Takes what a source's other estimates lose or gain into the effects of the county's figures that cause it."""
    causes: dict[str, list[Move]] = defaultdict(list)
    for move in moves:
        line = after.lines.get(move.difference.key)
        if line and not line.estimated and move.effect is not None:
            causes[host_of(line.key.source)].append(move)
    own = {move.difference.key for each in causes.values() for move in each}
    for host, causing in causes.items():
        was, now = (
            sum(
                co2e or 0
                for line, co2e in side.by_line(Selection(source=host))
                if line.estimated and line.key not in own
            )
            for side in (before, after)
        )
        size = sum(map(_size, causing))
        for move in causing if was != now else ():
            move.effect = (move.effect or 0) + (now - was) * (_size(move) / size if size else 1 / len(causing))


def _effect_of_statistic(move: Move) -> float:
    """The tonnes by which a statistic moves the total.

    A population emits nothing itself, but moves what is shared out by it.
    """
    planned, key = move.planned, move.difference.key
    entries = {each: entry for each, entry in planned.entries_after.items() if each != key}
    if move.difference.before:
        entries[key] = move.difference.before
    without = figures_of(planned.county.code, planned.year, planned.gwp, entries, planned.drafts)
    return (move.total_after or 0) - (without.total or 0)


def _compared(move: Move) -> _Compared | None:
    """The figures by which a change is shown.

    By the entry's activity figure if that changes, or else by the first field that does.
    """
    difference, year = move.difference, move.planned.year
    for term in sorted(difference.key.terms.values(), key=lambda term: not term.lead):
        before, after = (amount_in(entry, term.name, year) for entry in (difference.before, difference.after))
        if after and after != before:
            return _Compared(move, AmountSubject(move.planned.county.code, difference.key, term.name), before, after)
    return None


def _size(move: Move) -> float:
    return abs(move.effect or 0)


def highlights_of(moves: list[Move]) -> list[dict[str, Any]]:
    """The values to show first, as the preview stores them. Those far from what is expected lead."""
    moving = [move for move in moves if move.total_after is not None]
    for move in moving[:STATISTICS_RECALCULATED]:
        move.effect = _effect_of_statistic(move) or None
    statistics = [move for move in moves if move.difference.key.source == STATISTIC]
    others = sorted((move for move in moves if move.difference.key.source != STATISTIC), key=_size, reverse=True)
    statistics.sort(key=lambda move: -move.planned.year)
    compared = list(filter(None, map(_compared, (*others[:COMPARED], *statistics[:COMPARED]))))
    stored = stored_amounts({each.subject for each in compared}, (each.move.planned.year - 1 for each in compared))
    estimates = estimated_amounts((each.subject, each.move.planned.year) for each in compared)
    for each in compared:
        year = each.move.planned.year
        each.last_year = like(each.after, stored.get(each.subject, {}).get(year - 1, {}))
        each.estimate_year, estimate = estimates.get((each.subject, year), (year, {}))
        each.estimate = like(each.after, estimate)
    compared.sort(key=lambda each: (_size(each.move), each.apart), reverse=True)
    far = sorted((each for each in compared if each.apart > NEAR), key=lambda each: -each.apart)[:SHOWN]
    largest = [each for each in compared[:SHOWN] if not any(each is other for other in far)]
    return [_shown(each) for each in (*sorted(far, key=lambda each: -_size(each.move)), *largest)]


def _rounded(figure: float | None) -> float | None:
    """Rounds an amount for display. A share of a year has decimals that mean nothing."""
    if figure is None:
        return None
    return round(figure) if abs(figure) >= 1000 else float(f"{figure:.4g}")


def _shown(compared: _Compared) -> dict[str, Any]:
    key, planned = compared.subject.key, compared.move.planned
    term = key.terms[compared.subject.field]
    return {
        "inventory": DOT.join([planned.county.label, year_label(planned.year)]).pair,
        "entry": DOT.join([key.label, NOTHING if term.lead else term.label]).pair,
        "unit": parse_unit(term.unit).label.pair,
        "months": 0 if None in compared.after or len(compared.after) == 12 else len(compared.after),
        "before": figure_of(compared.before),
        "after": figure_of(compared.after),
        "last_year": _rounded(compared.last_year),
        "estimate": _rounded(compared.estimate),
        "estimate_year": None if compared.estimate_year == planned.year else year_label(compared.estimate_year).pair,
        "effect": compared.move.effect,
        "far": compared.apart > NEAR,
    }
