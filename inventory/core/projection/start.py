"""The inventory that a projection starts from, with what each entry's own formula makes of the years to come.

Whatever goes with an entry's activity, like recovered methane or power sold, is taken to follow it. Every formula is
then proportional to the activity, so the engine works out one unit of each entry, for all years at once.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from math import fsum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from basics.quantities.text import Refusal, Text
from inventory.core.engine.binding import arguments_of
from inventory.core.engine.calculate import Working, calculate, value_of, work_out
from inventory.core.engine.catalogue import TODAY
from inventory.core.engine.decay import HORIZON
from inventory.core.engine.entries import EntryData, EntryKey, InventoryData, ValueData
from inventory.core.engine.figures import Figures
from inventory.core.methods.declaration import Method, Release
from inventory.core.methods.electricity import APART, GRID
from inventory.core.methods.expression import evaluate
from inventory.core.methods.reported import REPORTED
from inventory.core.methods.terms import AMOUNT, Input, Periods, Term
from inventory.core.methods.waste import RECOVERED
from inventory.core.projection.measures import Activity

Array = NDArray[np.float64]

_WITHOUT_AMOUNT = ("share", "energy")
"""The fuel methods that reach the fuel used in another way, whatever amount the entry has beside."""
_NOT_CALCULABLE = Text(
    "起始年沒有「{source}」的活動數據，僅憑係數庫亦無法計算其排放量，因此無法轉移至此排放源。",
    "The start year has no activity for “{source}”, and the registry's factors alone do not calculate it, so nothing can be shifted to it.",
)


def years_from(start: int) -> range:
    """The years of a projection, its start among them."""
    return range(start, max(start, HORIZON) + 1)


def grid_path(start: int, published: Mapping[int, float], targets: Mapping[int, float]) -> dict[int, float]:
    """Each year's grid factor: straight from the last published one to each later target, and flat after the last.

    Empty where nothing is published, since a target alone does not say how far there is to go.
    """
    if not published:
        return {}
    points = dict(published) | {year: factor for year, factor in targets.items() if year > max(published)}
    known = sorted(points)
    years = years_from(start)
    return dict(zip(years, np.interp(years, known, [points[year] for year in known]).tolist(), strict=True))


class Decay(NamedTuple):
    """A landfill's tonnes CO2e by year from the start: its old deposits go on decaying, and each new one adds its own."""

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


def is_electricity(source: str) -> bool:
    return source.startswith("electricity.")


def _activity_term(key: EntryKey) -> Term | None:
    """The term in which a source's activity is counted, if it has one."""
    return TODAY.terms(key.source, key.item).get(AMOUNT)


@dataclass(frozen=True, slots=True)
class Stream:
    """One entry of the total, ready to be projected."""

    key: EntryKey
    group: str
    tonnes: float
    """In the start year."""
    activity: float
    """In the start year. It is 1 where only the emissions are known."""
    unit: str | None
    per_unit: Array
    """Tonnes CO2e of one unit in each year, at the start year's grid factor."""
    per_unit_at_grid: Array
    decay: Decay | None = None
    implied: bool = False
    """Its activity is worked back from reported emissions, with the registry's factors."""

    def held(self, activity: Array) -> Array:
        """The tonnes of that activity in each year, with the start year's factors held."""
        return self.decay.of(activity) if self.decay else activity * self.per_unit


class Start:
    def __init__(
        self,
        data: InventoryData,
        gwp: str,
        grid: Mapping[int, float],
        counted: Mapping[EntryKey, float] | None = None,
        last_published: int = 0,
    ) -> None:
        """`grid` is the factor of each year. `counted` gives the entries' tonnes where a submission has fixed them.

        After `last_published`, the grid's factors are only aimed at.
        """
        self.last_published = max(last_published, data.year)
        self.data, self.gwp, self.grid = data, gwp, grid
        self.year, self.years = data.year, years_from(data.year)
        self.counted = counted if counted is not None else counted_in(Figures(calculate(data).lines, {}, gwp))
        first = grid.get(self.year)
        self.grid_change = np.array([grid[year] / first if first else 1.0 for year in self.years])
        self._new: dict[Activity, Stream] = {}

    @cached_property
    def at_present_grid(self) -> "Start":
        """The same start, with the last published factor held."""
        held = {year: self.grid[min(year, self.last_published)] for year in self.grid}
        return self if held == self.grid else Start(self.data, self.gwp, held, self.counted, self.last_published)

    @cached_property
    def streams(self) -> tuple[Stream, ...]:
        keys = sorted(self.counted, key=lambda key: (key.rank, key))
        return tuple(self._stream(self.data.entries[key], self.counted[key]) for key in keys)

    def new_stream(self, activity: Activity) -> Stream:
        """A source that the start year lacks, with no activity yet, by its usual method and the registry's factors."""
        if activity not in self._new:
            entry = self._one_unit(EntryData.blank(activity.key))
            if not entry or (tonnes := self._tonnes(entry)) is None:
                raise Refusal(_NOT_CALCULABLE, source=activity.label)
            stream = self._stream(entry, tonnes)
            decay = stream.decay and stream.decay._replace(of_old_deposits=np.zeros(len(self.years)))
            self._new[activity] = replace(stream, tonnes=0.0, activity=0.0, decay=decay)
        return self._new[activity]

    def _stream(self, entry: EntryData, tonnes: float) -> Stream:
        key, flat = entry.key, np.ones(len(self.years))
        working = work_out(entry, entry.counted, self.data)
        calculable = working.emissions is not None
        own = self._own_activity(entry)
        term = _activity_term(key)
        if entry.counted.cumulative and calculable and term:
            decay = decay_of(entry, self.data, self.gwp, tonnes)
            return Stream(key, entry.place, tonnes, own or 0.0, term.unit, flat * 0, flat * 0, decay)

        known = own or self._implied_activity(entry, tonnes)
        per_unit = flat * tonnes / (known or 1)
        if is_electricity(key.source) and not (calculable and entry.counted.code != REPORTED):
            at_grid = per_unit * self.grid_change
        elif calculable:
            moved = self._evaluated(working, entry, self.grid_change)
            at_grid = per_unit + (moved - moved[0]) / (known or 1)
        else:
            at_grid = per_unit
        unit = term.unit if term and (known or not tonnes) else None
        activity = known or (0.0 if unit else 1.0)
        implied = bool(known) and not own and entry.counted.code not in _WITHOUT_AMOUNT
        return Stream(key, entry.place, tonnes, activity, unit, per_unit, at_grid, implied=implied)

    def _evaluated(self, working: Working, entry: EntryData, grid_change: Array) -> Array:
        """The entry's tonnes in the total, with its grid factor changed by that ratio in each year."""

        def value(each: Input) -> float | Array:
            return (each.value or 0.0) * grid_change if each.term.factor == GRID.factor else each.value or 0.0

        tonnes = np.zeros(len(grid_change))
        for release, emission in zip(working.releases, working.emissions or (), strict=True):
            if emission.place in TODAY.groups:
                tonnes += evaluate(release.tonnes, value) * (emission.weight(self.gwp) or 0)
        return tonnes

    def _tonnes(self, entry: EntryData) -> float | None:
        working = work_out(entry, entry.counted, self.data)
        return None if working.emissions is None else float(self._evaluated(working, entry, np.ones(1))[0])

    def _own_activity(self, entry: EntryData) -> float | None:
        """The start year's amount, where the entry gives all of it in the formula's own unit."""
        method, term = _usual_method(entry.key), _activity_term(entry.key)
        if not method or not term or entry.counted.code in _WITHOUT_AMOUNT:
            return None
        arguments = arguments_of(entry, method, self.data)
        given, apart = arguments[AMOUNT], arguments.get(APART.name)
        amounts = [each for each in (given if term.plural else [given]) if each.given and each.year == self.year]
        if not amounts or any(each.unit != term.unit for each in amounts):
            return None
        return fsum(each.value for each in amounts) - (apart.value if apart else 0)

    def _implied_activity(self, entry: EntryData, tonnes: float) -> float | None:
        """The amount that would give the same tonnes: of a fuel that is shared out, for one, or of reported CO2."""
        one = self._one_unit(entry)
        per_unit = self._tonnes(one) if one and not one.counted.cumulative else None
        return tonnes / per_unit if per_unit and tonnes / per_unit > 0 else None

    def _one_unit(self, entry: EntryData) -> EntryData | None:
        """The entry with its own factors and one unit of activity, under the source's usual method."""
        method, term = _usual_method(entry.key), _activity_term(entry.key)
        if not method or not term:
            return None
        flows = {each.name for each in entry.key.terms.values() if each.lead or each.periods is Periods.MONTHS}
        values = {slot: value for slot, value in entry.values.items() if slot[0] not in flows}
        period = str(self.year) if term.periods is Periods.HISTORY else ""
        return entry._replace(method=method.code, values=values | {(AMOUNT, period): ValueData("1", term.unit)})


def _usual_method(key: EntryKey) -> Method | None:
    """The first that calculates from an amount."""
    return next((each for each in key.methods.values() if any(term.name == AMOUNT for term in each.terms)), None)


def counted_in(figures: Figures) -> dict[EntryKey, float]:
    """Each entry's tonnes in the total."""
    return {line.key: tonnes for line, tonnes in figures.by_line() if tonnes is not None}
