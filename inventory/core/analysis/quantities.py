"""What is uncertain in an inventory: each entry's activity, and each factor, however many lines use it."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from basics.quantities.text import DOT, Text
from factors.grid_factors import ISLAND
from inventory.core.engine.calculate import work_out
from inventory.core.engine.catalogue import Catalogue
from inventory.core.engine.entries import EntryKey, InventoryData
from inventory.core.engine.figures import Figures
from inventory.core.engine.grade import OWN_FACTOR_TIER
from inventory.core.engine.lines import Line
from inventory.core.methods.electricity import GRID
from inventory.core.methods.expression import Expr, evaluate
from inventory.core.methods.groups import FOREST
from inventory.core.methods.other import PUBLISHED
from inventory.core.methods.reported import REPORTED
from inventory.core.methods.terms import Input

ASSUMED_FOR_ACTIVITY = {1: 0.02, 2: 0.05, 3: 0.15}
ASSUMED_FOR_FACTOR = {1: 0.05, 2: 0.10, 3: 0.30}
ASSUMED_FOR_AN_ISLAND = 0.10
"""The islands' grid factors since 2015 lie within a tenth of their middle: from 0.61 to 0.74 kg/kWh."""
ASSUMED_FOR_REPORTED = {"agriculture": 0.30, FOREST: 0.30, "waste": 0.40}
ASSUMED_FOR_OTHER_REPORTED, ASSUMED_FOR_BIOLOGICAL = 0.15, 1.0
"""Whoever reported emissions used factors too. Each range is at least that of the registry's factors for such sources."""
_BIOLOGICAL = ("waste.compost", "waste.digestion")
FIRST_SOUND_YEAR = 2015
"""Before it, the register of facilities and Taipower's sales by sector are other years'."""

Ranges = Mapping[EntryKey, tuple[float, float]]
"""The officers' own, in per cent below and above."""


class Quantity(NamedTuple):
    identity: Hashable
    """The same wherever one draw must serve, also in another year."""
    label: Text
    minus: float
    plus: float
    """The 95% interval, as fractions of the value."""
    assumed: bool

    @property
    def width(self) -> float:
        """The range as one figure. Error propagation knows no skew, so it takes the wider side."""
        return max(self.minus, self.plus)


# How far published totals lie from the estimate, and how far carrying moved one at worst: see docs/analysis.md.
_ESTIMATE = Quantity("estimate", Text("推估值的實測誤差", "Measured error of the estimate"), 0.02, 0.16, False)
_ROUGH = Quantity("rough", Text("粗估年度的實測誤差", "Measured error of a rough year's estimate"), 0.02, 0.27, False)
_CARRIED = Quantity("carried", Text("沿用其他年度的統計", "Statistics carried from another year"), 0.16, 0.16, True)


@dataclass(frozen=True, slots=True)
class UncertainLine:
    line: Line
    co2e: float
    activity: Quantity
    factors: dict[Input, Quantity]
    releases: list[tuple[Expr, float]]
    """Each with its GWP."""
    shared: tuple[Quantity, ...] = ()
    """The errors that it shares with other lines, each of which scales the whole line."""

    @property
    def in_total(self) -> bool:
        return self.line.place in self.line.key.catalogue.groups

    def at(self, values: Mapping[Input, Any]) -> Any:
        """Its CO2e with these values, or arrays of them, in place of its own."""

        def value_of(given: Input) -> Any:
            return values.get(given, given.value)

        first, *rest = (evaluate(tonnes, value_of) * weight for tonnes, weight in self.releases)
        return sum(rest, first)


def is_factor(given: Input) -> bool:
    return bool(given.term.factor and given.term.graded)


def _factor(given: Input, catalogue: Catalogue) -> Quantity:
    if not (fact := given.fact):
        width = ASSUMED_FOR_FACTOR[OWN_FACTOR_TIER]
        label = Text("{term}（自填係數）", "{term} (own factor)").format(term=given.term.label)
        return Quantity((given.term.factor, given.value), label, width, width, True)
    stated = [each / 100 for each in (fact.minus_percent, fact.plus_percent) if each is not None]
    assumed = ASSUMED_FOR_AN_ISLAND if fact.key == ISLAND else ASSUMED_FOR_FACTOR[fact.tier]
    minus, plus = (stated[0], stated[-1]) if stated else (assumed, assumed)
    if fact.key != ISLAND and fact.key.startswith(
        f"{GRID.factor}:"
    ):  # the tariffs' factors divide one grid's emissions
        return Quantity((GRID.factor, given.year), catalogue.factor_key(GRID.factor).label, minus, plus, not stated)
    return Quantity((fact.factor_id, fact.revision), catalogue.factor_key(fact.key).label, minus, plus, not stated)


def _shared_errors(line: Line, year: int) -> tuple[Quantity, ...]:
    """The estimate runs low in all its lines at once, and those who report one source use much the same factors."""
    if line.estimated and line.place != FOREST:
        if year < FIRST_SOUND_YEAR:
            return (_ROUGH,)
        return (_ESTIMATE, _CARRIED._replace(identity=("carried", year))) if line.carried_from else (_ESTIMATE,)
    if line.method != REPORTED:
        return ()
    key = line.key
    width = ASSUMED_FOR_REPORTED.get(line.place, ASSUMED_FOR_OTHER_REPORTED)
    width = ASSUMED_FOR_BIOLOGICAL if key.source in _BIOLOGICAL else width
    name = key.item_label if key.source == PUBLISHED else key.source_label
    label = DOT.join([name, Text("申報者所用的係數", "the factors behind reported emissions")])
    return (Quantity((REPORTED, key.source, line.place), label, width, width, True),)


def uncertain_lines(data: InventoryData, figures: Figures, ranges: Ranges) -> Iterator[UncertainLine]:
    """The lines of the total and of the forest that have a figure."""
    for key, line in figures.lines.items():
        if (line.place not in figures.catalogue.groups and line.place != FOREST) or (
            co2e := figures.co2e(line)
        ) is None:
            continue
        entry = data.entries[key]
        working = work_out(entry, entry.counted, data)
        releases = [
            (release.tonnes, emission.weight(figures.gwp, figures.catalogue) or 0)
            for release, emission in zip(working.releases, working.emissions or (), strict=False)
            if emission.place == line.place
        ]
        minus, plus = (each / 100 for each in ranges[key]) if key in ranges else (ASSUMED_FOR_ACTIVITY[line.tier],) * 2
        label = DOT.join([key.label, Text("活動數據", "activity")])
        activity = Quantity((data.year, key), label, minus, plus, key not in ranges)
        factors = {
            given: _factor(given, figures.catalogue) for given in working.inputs if is_factor(given) and given.value
        }
        if releases:
            yield UncertainLine(line, co2e, activity, factors, releases, _shared_errors(line, data.year))
