"""Sharing what measures achieve together among them, so that their wedges add up."""

from collections.abc import Callable

import numpy as np

from inventory.core.projection.landfills import Array
from inventory.core.projection.measure_sources import Tie
from inventory.core.projection.measures import Renewables

_NEGLIGIBLE = 1e-9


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
    needless = weights.sum(axis=0) <= _NEGLIGIBLE * np.abs(together)
    if (needless & (together != 0)).any():
        weights = np.where(needless, np.abs(alone()), weights)
    whole = weights.sum(axis=0)
    shares = np.divide(weights, whole, out=np.full_like(weights, 1 / len(weights)), where=whole > 0)
    made_up: Array = shares * (together - marginal.sum(axis=0))
    return marginal + made_up
