"""A line as a reader checks it: its activity data as entered, times one factor, gives its result."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal

from basics.quantities.text import Text
from basics.quantities.units import Unit, parse_unit
from inventory.core.engine.calculate import Working, value_of, work_out
from inventory.core.engine.entries import EntryData, EntryKey, InventoryData
from inventory.core.engine.figures import Figures
from inventory.core.engine.lines import Line
from inventory.core.methods.declaration import KG_PER_T, MASS, Release
from inventory.core.methods.electricity import APART
from inventory.core.methods.expression import Expr, Number, Operation, Step, walk
from inventory.core.methods.terms import AMOUNT, Input


@dataclass(frozen=True, slots=True)
class Quantity:
    """One figure of activity for the whole year. Months and daily readings are added up."""

    label: Text
    number: Decimal
    unit: Unit
    typed: bool
    """False for a figure that was worked out, and so has no decimals of its own."""
    node: Input | Step
    """Where it stands in the formula."""

    @property
    def name(self) -> str:
        """The same for this quantity in another year."""
        return self.node.term.name if isinstance(self.node, Input) else AMOUNT

    @property
    def kind(self) -> tuple[object, ...]:
        """The same for quantities that can be added up or compared."""
        return self.name, self.unit.kind, self.unit.substance

    @property
    def in_formula(self) -> float:
        """What one of its units is in the unit that the formula takes."""
        return float(self.unit.convert(Decimal(1), parse_unit(self.node.unit)))


def steps_of(releases: Iterable[Release]) -> list[Step]:
    return [node for node in walk(*(release.tonnes for release in releases)) if isinstance(node, Step)]


def quantity_of(given: Input, entry: EntryData) -> Quantity:
    """In the unit in which it was entered. Months in several units are given in the first one's."""
    values = [entry.values[given.term.name, period] for period in given.periods]
    if not values:
        return Quantity(given.term.label, Decimal(f"{given.value:.15g}"), parse_unit(given.unit), False, given)
    unit = given.term.read_unit(values[0].unit)
    number = sum((given.term.read_unit(each.unit).convert(each.number, unit) for each in values), Decimal(0))
    return Quantity(given.term.label, number, unit, not any(each.origin.estimate for each in values), given)


def _value_with(expr: Expr, values: Mapping[Expr, float]) -> float:
    """The formula's value with some of its inputs or steps set to other numbers."""
    if expr in values:
        return values[expr]
    if isinstance(expr, Step):
        return _value_with(expr.expr, values)
    if isinstance(expr, Operation):
        left, right = (Number(_value_with(each, values)) for each in (expr.left, expr.right))
        return value_of(Operation(expr.sign, left, right))
    return value_of(expr)


@dataclass(frozen=True, slots=True)
class Activity:
    """One counted line, with what it was worked out from."""

    line: Line
    entry: EntryData
    working: Working
    figures: Figures
    quantities: list[Quantity]
    """Usually one. A reported line has one a gas, and a landfill that took nothing this year has none."""

    @property
    def co2e(self) -> float | None:
        return self.figures.co2e(self.line)

    def _weights(self) -> list[tuple[Expr, float, str]]:
        """Each release that counts in the line's result, with its GWP and its basis."""
        pairs = zip(self.working.releases, self.working.emissions or (), strict=True)
        return [
            (release.tonnes, emission.weight(self.figures.gwp, self.figures.catalogue) or 0, emission.basis)
            for release, emission in pairs
            if emission.place == self.line.place
        ]

    def factors(self) -> list[float] | None:
        """Kilograms of CO2e for one unit of each quantity: the formula's result for that one unit.

        None where the result is not in proportion to the activity, as with a landfill's decay or recovered methane.
        """
        if self.entry.counted.cumulative or not self.quantities:
            return None
        nothing: dict[Expr, float] = {each.node: 0.0 for each in self.quantities}
        weights = self._weights()

        def kilograms(values: dict[Expr, float]) -> float:
            return KG_PER_T * math.fsum(_value_with(tonnes, values) * gwp for tonnes, gwp, _basis in weights)

        try:
            factors = [kilograms(nothing | {each.node: each.in_formula}) for each in self.quantities]
            offset = kilograms(nothing)
        except ArithmeticError:
            return None
        product = math.fsum(float(each.number) * factor for each, factor in zip(self.quantities, factors, strict=True))
        proportional = not offset and math.isclose(product / KG_PER_T, self.co2e or 0, rel_tol=1e-9, abs_tol=1e-9)
        return factors if proportional else None

    def potential(self, quantity: Quantity) -> float | None:
        """For a reported mass of gas, its GWP. None for a figure that is in CO2e already."""
        found = (gwp for tonnes, gwp, basis in self._weights() if basis == MASS and quantity.node in set(walk(tonnes)))
        return next(found, None)

    @property
    def parameters(self) -> list[Input]:
        """What the formula took besides the activity and the registry's factors."""
        shown = {each.node for each in self.quantities if not self.entry.counted.cumulative}
        others = (each for each in self.working.inputs if each not in shown and not each.fact)
        return [each for each in others if each.periods or each.value or (each.given and each.term.is_share)]


def _quantities(entry: EntryData, working: Working, year: int) -> list[Quantity]:
    # A share, like that of sewage in septic tanks, is no activity: there the population is.
    leads = [each for each in working.inputs if each.term.lead and not each.term.is_share]
    worked_out = any(each.term.factor for each in leads) or APART.name in entry.counted.fields
    if worked_out and (amount := entry.key.terms.get(AMOUNT)):
        # The county's activity is its share of the nation's fuel, or a sector's sales less what is listed apart.
        steps = steps_of(working.releases)
        if used := next((each for each in steps if each.label == amount.label), None):
            return [Quantity(used.label, Decimal(f"{value_of(used):.15g}"), parse_unit(used.unit), False, used)]
    if entry.counted.cumulative:
        return [quantity_of(each, entry) for each in leads if each.year == year]
    statistics = [each for each in working.inputs if each.term.statistic]
    return [quantity_of(each, entry) for each in leads or statistics[:1]]


def activities_of(data: InventoryData, figures: Figures) -> dict[EntryKey, Activity]:
    """Each line that has a figure, worked out again from the inputs that its calculation read."""
    found = {}
    for key, line in figures.lines.items():
        if line.emissions is not None and not figures.unfinished(line):
            entry = data.entries[key]
            working = work_out(entry, entry.counted, data)
            found[key] = Activity(line, entry, working, figures, _quantities(entry, working, data.year))
    return found
