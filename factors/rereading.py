"""Sparing a page the queries that it would repeat.

Many parts of one page ask for the counties, or for the state of the library. Inside `one_reading()`, a function marked
`@read_once` asks the database the first time and repeats its answer. Outside, it always asks. So no answer outlives its
request, or passes from one user to another.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

_answers: ContextVar[dict[Hashable, Any] | None] = ContextVar("answers", default=None)


@contextmanager
def one_reading() -> Iterator[None]:
    """Marks work that changes no county, entry, factor or statistic, such as answering a GET request."""
    token = _answers.set(_answers.get() or {})
    try:
        yield
    finally:
        _answers.reset(token)


def read_once(read: Callable[P, T]) -> Callable[P, T]:
    """Repeats the function's answer inside `one_reading()`. Its callers share that answer, and must not change it."""

    @wraps(read)
    def answer(*arguments: P.args, **named: P.kwargs) -> T:
        answers = _answers.get()
        if answers is None:
            return read(*arguments, **named)
        question = (read, arguments, *named.items())
        if question not in answers:
            answers[question] = read(*arguments, **named)
        found: T = answers[question]
        return found

    return answer
