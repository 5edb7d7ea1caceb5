"""The inventory that a projection starts from, with what each entry's own formula makes of the years to come.

Whatever goes with an entry's activity, like recovered methane or power sold, is taken to follow it. Every formula is
then proportional to the activity, so the engine works out one unit of each entry, for all years at once.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from math import fsum

import numpy as np

from basics.quantities.text import Refusal, Text
from inventory.core.engine.binding import arguments_of
from inventory.core.engine.calculate import Working, calculate, work_out
from inventory.core.engine.catalogue import TODAY
from inventory.core.engine.entries import EntryData, EntryKey, InventoryData, ValueData
from inventory.core.engine.figures import Figures
from inventory.core.methods.declaration import Method
from inventory.core.methods.electricity import APART, GRID
from inventory.core.methods.expression import evaluate
from inventory.core.methods.reported import REPORTED
from inventory.core.methods.terms import AMOUNT, Input, Periods, Term
from inventory.core.projection.grid import years_from
from inventory.core.projection.landfills import Array, Decay, decay_of
from inventory.core.projection.measures import Activity

_WITHOUT_AMOUNT = ("share", "energy")
"""The fuel methods that reach the fuel used in another way, whatever amount the entry has beside."""
_NOT_CALCULABLE = Text(
    "起始年沒有「{source}」的活動數據，僅憑係數庫亦無法計算其排放量，因此無法轉移至此排放源。",
    "The start year has no activity for “{source}”, and the registry's factors alone do not calculate it, so nothing can be shifted to it.",
)


def is_electricity(source: str) -> bool:
    return source.startswith("electricity.")


def activity_term(source: str, item: str) -> Term | None:
    """The term in which a source's activity is counted, if it has one."""
    return TODAY.terms(source, item).get(AMOUNT)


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
        self.counted = counted if counted is not None else counted_in(self._figures())
        first = grid.get(self.year)
        self.grid_change = np.array([grid[year] / first if first else 1.0 for year in self.years])
        self._new: dict[Activity, Stream] = {}

    @cached_property
    def at_present_grid(self) -> "Start":
        """The same start, with the last published factor held."""
        held = {year: self.grid[min(year, self.last_published)] for year in self.grid}
        return self if held == self.grid else Start(self.data, self.gwp, held, self.counted, self.last_published)

    def _figures(self) -> Figures:
        result = calculate(self.data)
        return Figures(result.lines, result.statistics, self.gwp)

    @cached_property
    def streams(self) -> tuple[Stream, ...]:
        keys = sorted(self.counted, key=lambda key: (key.rank, key))
        return tuple(self._stream(self.data.entries[key], self.counted[key]) for key in keys)

    def new_stream(self, activity: Activity) -> Stream:
        """A source that the start year lacks, with no activity yet, by its usual method and the registry's factors."""
        if activity not in self._new:
            self._new[activity] = self._new_stream(activity)
        return self._new[activity]

    def _new_stream(self, activity: Activity) -> Stream:
        entry = self._one_unit(EntryData.blank(activity.key))
        if not entry or (tonnes := self._tonnes(entry)) is None:
            raise Refusal(_NOT_CALCULABLE, source=activity.label)
        stream = self._stream(entry, tonnes)
        decay = stream.decay and stream.decay._replace(of_old_deposits=np.zeros(len(self.years)))
        return replace(stream, tonnes=0.0, activity=0.0, decay=decay)

    def _stream(self, entry: EntryData, tonnes: float) -> Stream:
        key, flat = entry.key, np.ones(len(self.years))
        working = work_out(entry, entry.counted, self.data)
        calculable = working.emissions is not None
        own = self._own_activity(entry)
        term = activity_term(key.source, key.item)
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
        method = _usual_method(entry.key)
        term = activity_term(entry.key.source, entry.key.item)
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
        method, term = _usual_method(entry.key), activity_term(entry.key.source, entry.key.item)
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
