"""Format 2: a year carries its own catalogue, each line's working and each landfill's curve."""

import json
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from basics.quantities.text import Text
from factors.facts import FactorFact
from inventory.core.engine.calculate import work_out
from inventory.core.engine.decay import curve, decay_method
from inventory.core.engine.entries import EntryKey, InventoryData, WorkedInputs
from inventory.core.engine.figures import Figures
from inventory.core.methods.declaration import Method, Release
from inventory.core.methods.expression import Expr, Number, Operation, Step, walk
from inventory.core.methods.terms import Input
from inventory.core.submissions.catalogues import RecordedCatalogue, write_catalogue
from inventory.core.submissions.years import FrozenYear

_ALWAYS_LISTED = ("CO2", "CH4", "N2O")
NUMBER, INPUT, STEP = "number", "input", "step"


def write_year(
    inputs: InventoryData, figures: Figures, ranges: Mapping[EntryKey, tuple[float, float]]
) -> dict[str, Any]:
    """Everything that is needed to show these figures and explain them."""
    workings, curves, gases = [], [], set(_ALWAYS_LISTED)
    for key, line in figures.lines.items():
        entry = inputs.entries[key]
        worked = {code: write_working(work_out(entry, key.methods[code], inputs).releases) for code in line.results}
        # As text, so that reading a total does not parse every working.
        workings.append([key, json.dumps(worked, ensure_ascii=False, separators=(",", ":"), allow_nan=False)])
        gases.update(emission.gas for emissions in line.results.values() for emission in emissions)
        if method := decay_method(line):
            curves.append([key, [[year, *tonnes] for year, tonnes in curve(entry, method, inputs).items()]])
    # An entry without its item may name a method that only the source's items offer.
    first_items = [
        key._replace(item=item.code)
        for key, entry in inputs.entries.items()
        if entry.method not in key.methods
        for item in key.declared.items[:1]
    ]
    return {
        "year": inputs.year,
        "gwp": figures.own_gwp,
        "inputs": inputs.to_json(),
        "result": {"lines": [line.to_json() for line in figures.lines.values()], "statistics": figures.statistics},
        "ranges": sorted(ranges.items()),
        "catalogue": write_catalogue(figures.catalogue, [*inputs.entries, *first_items], inputs.factors, gases),
        "workings": workings,
        "curves": curves,
    }


class Year(FrozenYear):
    @cached_property
    def catalogue(self) -> RecordedCatalogue:
        return RecordedCatalogue(self.stored["catalogue"])

    @cached_property
    def inputs(self) -> InventoryData:
        inputs = WorkedInputs(*InventoryData.from_json(self.stored["inputs"], self.catalogue.key))
        workings = {EntryKey(*key): text for key, text in self.stored["workings"]}

        def releases(key: EntryKey, method: Method) -> list[Release]:
            return read_working(json.loads(workings[key])[method.code], method, inputs.factors)

        inputs.releases = releases
        inputs.curves = {
            EntryKey(*key): {year: (deposit, methane) for year, deposit, methane in rows}
            for key, rows in self.stored["curves"]
        }
        return inputs


def write_working(releases: list[Release]) -> dict[str, Any]:
    """An entry's working as JSON: the formula's tree with its numbers, not the code that built it.

    Nodes stand in one list, operands first, and refer to each other by position. A node that two releases
    share is therefore shared again when it is read.
    """
    positions = {node: position for position, node in enumerate(walk(*(each.tonnes for each in releases)))}

    def stored(node: Expr) -> list[Any]:
        if isinstance(node, Number):
            return [NUMBER, node.value, node.spelling, *node.name.pair]
        if isinstance(node, Step):
            return [STEP, positions[node.expr], node.unit, *node.label.pair]
        if isinstance(node, Operation):
            return [node.sign, positions[node.left], positions[node.right]]
        assert isinstance(node, Input)
        return [INPUT, node.term.name, node.value, node.unit, node.periods, node.gwp, node.year, node.key]

    return {
        "nodes": [stored(node) for node in positions],
        "releases": [[each.gas, positions[each.tonnes], each.part, each.place, each.basis] for each in releases],
    }


def read_working(stored: dict[str, Any], method: Method, factors: Mapping[str, FactorFact]) -> list[Release]:
    terms = {term.name: term for term in method.terms}
    nodes: list[Expr] = []
    for kind, *parts in stored["nodes"]:
        if kind == NUMBER:
            value, spelling, zh, en = parts
            nodes.append(Number(value, spelling, Text(zh, en)))
        elif kind == STEP:
            position, unit, zh, en = parts
            nodes.append(Step(Text(zh, en), nodes[position], unit))
        elif kind == INPUT:
            name, value, unit, periods, gwp, year, key = parts
            nodes.append(Input(terms[name], value, unit, tuple(periods), gwp, year, key=key, fact=factors.get(key)))
        else:
            left, right = parts
            nodes.append(Operation(kind, nodes[left], nodes[right]))
    return [
        Release(gas, nodes[position], part, place, basis) for gas, position, part, place, basis in stored["releases"]
    ]
