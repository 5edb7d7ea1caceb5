"""What measures do together to the baseline's activity, and how that is shared among them so that their wedges add up.

Cuts come first, each on what the others leave. Shifts then divide what is left, and what they bring to another source
is neither cut nor shifted again. Renewables supply the electricity that results. Measures enter only through sums and
products, so their order means nothing, and one can be taken out without going through the others again.
"""

from collections.abc import Callable, Iterable
from copy import deepcopy
from typing import NamedTuple

import numpy as np

from inventory.core.projection.measure_sources import Ledger, Tie
from inventory.core.projection.measures import Cut, Renewables
from inventory.core.projection.start import Array

_ROUNDING = 1e-9


class Outcome(NamedTuple):
    """Each array has a row for each entry of the ledger, and a column for each year."""

    activity: Array
    tonnes: Array
    overcut: Array
    """Not zero where the measures ask for more than there is."""
    overshifted: Array
    oversupplied: Array


class Demands:
    """The sums and products of some measures, by entry and year."""

    def __init__(self, ledger: Ledger, ties: Iterable[Tie]) -> None:
        shape = ledger.baseline.shape
        self.kept = np.ones(shape)
        """What the cuts by a share leave, without those that leave nothing, by which one could not divide."""
        self.emptied = np.zeros(shape)
        self.cut = np.zeros(shape)
        self.shifted_share, self.shifted = np.zeros(shape), np.zeros(shape)
        self.renewable = np.zeros(shape)
        self.routes: dict[bytes, _Route] = {}
        for tie in ties:
            self._count(tie, 1)

    def without(self, tie: Tie) -> "Demands":
        others = deepcopy(self)
        others._count(tie, -1)
        return others

    def _count(self, tie: Tie, times: int) -> None:
        rows = tie.rows
        if isinstance(tie.measure.effect, Renewables):
            self.renewable[rows] += times * tie.share
        elif isinstance(tie.measure.effect, Cut):
            whole = tie.share >= 1
            self.emptied[rows] += times * whole
            self.kept[rows] *= np.where(whole, 1, 1 - tie.share) ** times
            self.cut[rows] += times * tie.amount
        else:
            self.shifted_share[rows] += times * tie.share
            self.shifted[rows] += times * tie.amount
            self._route(tie, times)

    def _route(self, tie: Tie, times: int) -> None:
        assert tie.arrivals is not None
        if not (ratio := tie.arrivals.sum()):
            return
        receivers = np.flatnonzero(tie.arrivals).tobytes()
        if receivers not in self.routes:
            self.routes[receivers] = _Route(tie.arrivals / ratio, np.zeros_like(self.cut), np.zeros_like(self.cut))
        self.routes[receivers].share[tie.rows] += times * ratio * tie.share
        self.routes[receivers].amount[tie.rows] += times * ratio * tie.amount


class _Route(NamedTuple):
    """All shifts to the same entries, each times its ratio."""

    receivers: Array
    share: Array
    amount: Array


class Emitting:
    """Turns the activity of a ledger's entries into tonnes, at the grid's path."""

    def __init__(self, ledger: Ledger) -> None:
        self.baseline = ledger.baseline
        self.per_unit = np.array([each.per_unit_at_grid for each in ledger.streams]).reshape(self.baseline.shape)
        self.landfills = {row: each.decay for row, each in enumerate(ledger.streams) if each.decay}

    def under(self, demands: Demands) -> Outcome:
        after_shares = self.baseline * np.where(demands.emptied > 0, 0, demands.kept)
        left = np.maximum(after_shares - demands.cut, 0)
        wanted = np.maximum(left * demands.shifted_share + demands.shifted, 0)
        granted = np.divide(left, wanted, out=np.ones_like(left), where=wanted > left)
        activity = np.maximum(left - wanted, 0)
        for route in demands.routes.values():
            arriving = ((left * route.share + route.amount) * granted).sum(axis=0)
            activity += np.outer(route.receivers, np.maximum(arriving, 0))

        tonnes = activity * self.per_unit * (1 - np.clip(demands.renewable, 0, 1))
        for row, decay in self.landfills.items():
            tonnes[row] = decay.of(activity[row])
        return Outcome(
            activity,
            tonnes,
            _excess(demands.cut, after_shares),
            _excess(wanted, left),
            _excess(demands.renewable, np.ones_like(left)),
        )


def _excess(asked: Array, there: Array) -> Array:
    return np.maximum(asked - there * (1 + _ROUNDING), 0)


def overlapping(ties: list[Tie]) -> list[list[Tie]]:
    """The sets of measures that change each other's effect. A measure is scaled only with those of its own set.

    Measures overlap where they act on the same entry, and where one shifts to electricity that another supplies.
    """
    supplied = {row for tie in ties if isinstance(tie.measure.effect, Renewables) for row in tie.rows.tolist()}
    leader = list(range(len(ties)))

    def leader_of(index: int) -> int:
        while leader[index] != index:
            leader[index] = leader[leader[index]]
            index = leader[index]
        return index

    first_on_row: dict[int, int] = {}
    for index, tie in enumerate(ties):
        receivers = set() if tie.arrivals is None else supplied.intersection(np.flatnonzero(tie.arrivals).tolist())
        for row in {*tie.rows.tolist(), *receivers}:
            leader[leader_of(first_on_row.setdefault(row, index))] = leader_of(index)
    sets: dict[int, list[Tie]] = {}
    for index, tie in enumerate(ties):
        sets.setdefault(leader_of(index), []).append(tie)
    return list(sets.values())


def scaled(marginal: Array, together: Array, alone: Callable[[], Array]) -> Array:
    """Each measure's row of `marginal`, scaled so that each year's column adds up to `together`.

    What is to be made up is shared by size. That is plain scaling while all reduce, and stays finite where one that
    raises emissions cancels the others. Measures that each make the others needless, like two bans on one fuel,
    have no margin at all, and share by what each would do `alone`.
    """
    weights = np.abs(marginal)
    needless = weights.sum(axis=0) <= _ROUNDING * np.abs(together)
    if (needless & (together != 0)).any():
        weights = np.where(needless, np.abs(alone()), weights)
    whole = weights.sum(axis=0)
    shares = np.divide(weights, whole, out=np.full_like(weights, 1 / len(weights)), where=whole > 0)
    made_up: Array = shares * (together - marginal.sum(axis=0))
    return marginal + made_up
