"""A landfill after the start year: its old deposits go on decaying, and each new one adds its own decay."""

from dataclasses import replace
from math import fsum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from inventory.core.engine.binding import arguments_of
from inventory.core.engine.calculate import value_of
from inventory.core.engine.catalogue import TODAY
from inventory.core.engine.entries import EntryData, InventoryData
from inventory.core.methods.declaration import Method, Release
from inventory.core.methods.terms import AMOUNT, Input
from inventory.core.methods.waste import RECOVERED
from inventory.core.projection.grid import years_from

Array = NDArray[np.float64]


class Decay(NamedTuple):
    """In tonnes CO2e, by year from the start."""

    of_old_deposits: Array
    of_a_tonne: Array
    """A row is a year of emission, and a column the year in which the tonne is deposited."""

    def of(self, deposits: Array) -> Array:
        return self.of_old_deposits + self.of_a_tonne @ deposits


def _emitted(method: Method, arguments: dict[str, Any], year: int, gwp: str) -> float:
    releases = (each for each in method.formula(**arguments | {"year": year}) if isinstance(each, Release))
    return fsum(value_of(each.tonnes) * (TODAY.potential(each.gas, gwp) or 0) for each in releases)


def decay_of(entry: EntryData, data: InventoryData, gwp: str, counted: float) -> Decay:
    """Runs the site's own method for each year. `counted` is its figure in the start year.

    The site goes on recovering the same share of its methane: the same tonnes would soon be more than it makes.
    """
    method, years = entry.counted, years_from(data.year)
    site = arguments_of(entry, method, data)
    site[RECOVERED.name] = Input(RECOVERED, 0.0, RECOVERED.unit)
    old = np.array([_emitted(method, site, year, gwp) for year in years])

    tonne = replace(site[AMOUNT][0], value=1.0, year=data.year + 1)
    new_site = site | {AMOUNT: (tonne,), "opened": replace(site["opened"], value=None)}
    by_age = [_emitted(method, new_site, year, gwp) for year in years[1:]]
    of_a_tonne = np.zeros((len(years), len(years)))
    for deposited in range(1, len(years)):
        of_a_tonne[deposited:, deposited] = by_age[: len(years) - deposited]

    escaping = counted / old[0] if old[0] else 1.0
    return Decay(old * escaping, of_a_tonne * escaping)
