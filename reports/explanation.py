"""How one line was calculated, from the very inputs that its calculation read."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from django.utils.dateparse import parse_datetime

from basics.quantities.gwp import CO2E
from basics.quantities.numbers import plain
from basics.quantities.text import DOT, NOTHING, Text
from basics.quantities.units import parse_unit
from basics.quantities.years import period_label
from basics.sheets.cells import place_label
from factors.facts import FactorFact
from inventory.core.engine.calculate import inputs_of, value_of, work_out
from inventory.core.engine.catalogue import TODAY, Catalogue
from inventory.core.engine.entries import EntryData, EntryKey, InventoryData, Origin, ValueData
from inventory.core.engine.lines import Emission
from inventory.core.methods.declaration import MASS, Method, Release
from inventory.core.methods.expression import Expr, Number, Operation, Step, write
from inventory.core.methods.other import STATISTIC
from inventory.core.methods.terms import AMOUNT, Input, Term
from inventory.records.trail import value_label
from reports.activity import steps_of

LONG_SUM, FILES_SHOWN = 4, 2


def _number(node: Number) -> str:
    return node.spelling or plain(node.value)


def in_words(expr: Expr) -> str:
    def leaf(node: Expr) -> str:
        if isinstance(node, Number):
            return str(node.name) or _number(node)
        assert isinstance(node, Input | Step)
        return str(node.term.label if isinstance(node, Input) else node.label)

    steps = _summed_steps(expr)
    return f"{leaf(steps[0])} + … + {leaf(steps[-1])}" if len(steps) > LONG_SUM else write(expr, leaf)


def _summed_steps(expr: Expr) -> list[Expr]:
    if isinstance(expr, Operation) and expr.sign == "+" and isinstance(expr.right, Step):
        left = _summed_steps(expr.left)
        return [*left, expr.right] if left else []
    return [expr] if isinstance(expr, Step) else []


def known_value(expr: Expr) -> float | None:
    try:
        return value_of(expr) if all(each.given for each in inputs_of(expr)) else None
    except ArithmeticError:
        return None


def in_numbers(expr: Expr) -> str:
    def leaf(node: Expr) -> str:
        if isinstance(node, Number):
            return _number(node)
        value = known_value(node)
        unit = parse_unit(node.unit).label if isinstance(node, Input | Step) else NOTHING
        return "?" if value is None else f"{plain(value)}\u00a0{unit}".strip()

    return write(expr, leaf)


@dataclass(frozen=True, slots=True)
class Equation:
    label: Text
    words: str
    """Blank where it repeats the equation before."""
    numbers: str
    value: float | None
    unit: Text


@dataclass(frozen=True, slots=True)
class Weighing:
    label: Text
    tonnes: float
    gwp: float | None
    """None for a figure that is already in CO2e."""
    co2e: float | None
    apart: Text


@dataclass(frozen=True, slots=True)
class Provenance:
    """One stored value, and where it came from."""

    period: Text
    figure: Text
    value: ValueData

    @property
    def place(self) -> Text:
        return place_label(self.value.origin.sheet, self.value.origin.cells)

    @property
    def time(self) -> object:
        return parse_datetime(self.value.origin.time)


@dataclass(slots=True)
class TermUse:
    term: Term
    values: list[Provenance] = field(default_factory=list)
    statistic: bool = False
    fact: FactorFact | None = None
    missing_key: str = ""
    default: float | None = None
    catalogue: Catalogue = TODAY

    @property
    def label(self) -> Text:
        return self.catalogue.factor_key(self.fact.key).label if self.fact else self.term.label

    @property
    def figure(self) -> Text:
        if self.fact:
            return self.fact.printed(self.term.unit)
        if self.default is None:
            return NOTHING
        return Text.of(" ").join([plain(self.default), parse_unit(self.term.unit).label])


@dataclass(frozen=True, slots=True)
class Explanation:
    method: Method
    equations: list[Equation]
    weighings: list[Weighing]
    terms: list[TermUse]

    @property
    def files(self) -> list[Origin]:
        """The first few sheets that its values came from, each with those values' cells."""
        cells: dict[Origin, list[str]] = {}
        for origin in (each.value.origin for use in self.terms for each in use.values if each.value.origin.file_id):
            cells.setdefault(Origin(file_id=origin.file_id, file=origin.file, sheet=origin.sheet), []).append(
                origin.cells
            )
        return [origin._replace(cells=",".join(names)) for origin, names in cells.items()][:FILES_SHOWN]


def release_label(release: Release, catalogue: Catalogue) -> Text:
    gas = Text("排放量", "Emissions") if release.gas == CO2E else catalogue.gas_label(release.gas)
    return DOT.join([gas, catalogue.parts.get(release.part, ""), catalogue.places.get(release.place, "")])


def _named_results(releases: list[Release], catalogue: Catalogue) -> Iterator[tuple[Text, Expr, str]]:
    """The label, formula and unit of each step, and then of each release."""
    yield from ((step.label, step.expr, step.unit) for step in steps_of(releases))
    for each in releases:
        yield release_label(each, catalogue), each.tonnes, "t" if each.basis == MASS else "tCO2e"


def _equations(releases: list[Release], catalogue: Catalogue) -> list[Equation]:
    equations, last = [], ""
    for label, expr, unit in _named_results(releases, catalogue):
        words = in_words(expr)
        equations.append(
            Equation(label, "" if words == last else words, in_numbers(expr), known_value(expr), parse_unit(unit).label)
        )
        last = words
    return equations


def formulas_in_words(releases: list[Release], catalogue: Catalogue) -> list[str]:
    """Of steps that differ only in their year, the first stands for all."""
    written: dict[str, str] = {}
    for label, expr, _unit in _named_results(releases, catalogue):
        equation = f"{label} = {in_words(expr)}"
        written.setdefault(re.sub(r"\d+", "", equation), equation)
    return list(written.values())


def _weighing(release: Release, emission: Emission, own_place: str, gwp: str, catalogue: Catalogue) -> Weighing:
    weight = emission.weight(gwp, catalogue)
    return Weighing(
        release_label(release, catalogue),
        emission.tonnes,
        weight if emission.basis == MASS else None,
        None if weight is None else emission.tonnes * weight,
        NOTHING if emission.place == own_place else catalogue.places[emission.place],
    )


def provenances(entry: EntryData, name: str, periods: list[str]) -> list[Provenance]:
    values = ((period, entry.values[name, period]) for period in periods)
    return [Provenance(period_label(period), value_label(entry.key, name, value), value) for period, value in values]


def _term_uses(entry: EntryData, method: Method, inputs: list[Input], data: InventoryData) -> list[TermUse]:
    uses = []
    for term in method.terms:
        found = [each for each in inputs if each.term is term]
        # A year of opening shapes the formula without standing in it.
        shaping = term.calendar_year and (term.name, "") in entry.values
        if not found and not shaping:
            continue
        use = TermUse(term, catalogue=entry.key.catalogue)
        if periods := [""] if shaping else sorted(period for each in found for period in each.periods):
            use.values = provenances(entry, term.name, periods)
        elif found[0].key:
            use.fact, use.missing_key = found[0].fact, "" if found[0].fact else found[0].key
        elif term.statistic and found[0].given:
            source = data.entries[EntryKey(STATISTIC, term.statistic)]
            use.values, use.statistic = provenances(source, AMOUNT, sorted(source.series(AMOUNT))), True
        else:
            use.default = found[0].value
        uses.append(use)
    return uses


def explain(entry: EntryData, method: Method, data: InventoryData, gwp: str) -> Explanation:
    working = work_out(entry, method, data)
    place, catalogue = entry.place, entry.key.catalogue
    pairs = zip(working.releases, working.emissions or (), strict=False)
    return Explanation(
        method,
        _equations(working.releases, catalogue),
        [_weighing(release, emission, place, gwp, catalogue) for release, emission in pairs],
        _term_uses(entry, method, working.inputs, data),
    )
