"""An entry's working written down as JSON: the formula's tree with its numbers, not the code that built it.

Nodes stand in one list, operands first, and refer to each other by position. A node that two releases
share is therefore shared again when it is read.
"""

from collections.abc import Mapping
from typing import Any

from basics.quantities.text import Text
from factors.facts import FactorFact
from inventory.core.methods.declaration import Method, Release
from inventory.core.methods.expression import Expr, Number, Operation, Step, walk
from inventory.core.methods.terms import Input

NUMBER, INPUT, STEP = "number", "input", "step"


def write_working(releases: list[Release]) -> dict[str, Any]:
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
