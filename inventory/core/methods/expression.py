"""Arithmetic that remembers how it was written.

A formula builds an `Expr` with ordinary operators. The same tree is then evaluated (on floats or
on arrays) and written out (in words, with its numbers, or as a spreadsheet formula).
"""

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from basics.quantities.text import NOTHING, Text


class Expr:
    __slots__ = ()

    def __add__(self, other: "Expr | float") -> "Expr":
        return _operation("+", self, other)

    def __radd__(self, other: float) -> "Expr":
        return _operation("+", other, self)

    def __sub__(self, other: "Expr | float") -> "Expr":
        return _operation("-", self, other)

    def __rsub__(self, other: float) -> "Expr":
        return _operation("-", other, self)

    def __mul__(self, other: "Expr | float") -> "Expr":
        return _operation("*", self, other)

    def __rmul__(self, other: float) -> "Expr":
        return _operation("*", other, self)

    def __truediv__(self, other: "Expr | float") -> "Expr":
        return _operation("/", self, other)

    def __pow__(self, other: "Expr | float") -> "Expr":
        return _operation("^", self, other)

    def __neg__(self) -> "Expr":
        return _operation("*", -1, self)


class Variable(Expr):
    """A leaf whose value comes from outside the formula."""

    __slots__ = ()


@dataclass(slots=True, eq=False)
class Number(Expr):
    value: float
    spelling: str = ""
    """How publications print it, such as 44/12."""
    name: Text = NOTHING
    """What the formula in words calls it."""


@dataclass(slots=True, eq=False)
class Operation(Expr):
    sign: str
    left: Expr
    right: Expr


@dataclass(slots=True, eq=False)
class Step(Expr):
    """An intermediate result, which an explanation shows on a line of its own."""

    label: Text
    expr: Expr
    unit: str


def _operation(sign: str, left: Expr | float, right: Expr | float) -> Expr:
    return Operation(
        sign,
        left if isinstance(left, Expr) else Number(left),
        right if isinstance(right, Expr) else Number(right),
    )


def total(terms: Iterable[Expr]) -> Expr:
    first, *rest = terms
    return sum(rest, first)


def exp(power: Expr) -> Expr:
    return Number(math.e, "e") ** power


def walk(*roots: Expr) -> Iterator[Expr]:
    """Each node once, operands before what is made of them."""
    seen: set[Expr] = set()
    pending = [(root, False) for root in reversed(roots)]
    while pending:
        node, ready = pending.pop()
        if ready:
            yield node
        elif node not in seen:
            seen.add(node)
            pending.append((node, True))
            if isinstance(node, Operation):
                pending += ((node.right, False), (node.left, False))
            elif isinstance(node, Step):
                pending.append((node.expr, False))


def variables(*roots: Expr) -> list[Variable]:
    """The variables that `walk` gives, in its order, without the cost of ordering the other nodes."""
    found: dict[Variable, None] = {}
    steps: set[Step] = set()
    pending = list(reversed(roots))
    while pending:
        node = pending.pop()
        while type(node) is Operation:
            pending.append(node.right)
            node = node.left
        if isinstance(node, Variable):
            found[node] = None
        elif isinstance(node, Step) and node not in steps:
            steps.add(node)
            pending.append(node.expr)
    return list(found)


_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
}


def evaluate(expr: Expr, value_of: Callable[[Any], Any]) -> Any:
    """Works out an expression. `value_of` gives each variable a float, or an array of draws."""
    if isinstance(expr, Operation):
        return _OPERATORS[expr.sign](evaluate(expr.left, value_of), evaluate(expr.right, value_of))
    if isinstance(expr, Step):
        return evaluate(expr.expr, value_of)
    return expr.value if isinstance(expr, Number) else value_of(expr)


_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "^": 3}
PRINTED_SIGNS = {"+": " + ", "-": " − ", "*": " × ", "/": " ÷ ", "^": "^"}


def write(expr: Expr, leaf: Callable[[Expr], str], signs: Mapping[str, str] = PRINTED_SIGNS) -> str:
    """The formula as text. `leaf` names each number, variable and step."""
    if not isinstance(expr, Operation):
        return leaf(expr)

    def operand(node: Expr, loosest: int) -> str:
        text = write(node, leaf, signs)
        if isinstance(node, Operation):
            return f"({text})" if _BINDING[node.sign] < loosest else text
        return f"({text})" if text.startswith("-") else text

    binding = _BINDING[expr.sign]
    left = operand(expr.left, binding + (expr.sign == "^"))
    right = operand(expr.right, binding + (expr.sign in "-/^"))
    return left + signs[expr.sign] + right
