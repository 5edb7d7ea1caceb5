"""Queries whose SQL is written once.

Django takes several times as long to build a small query as the database takes to answer it. That matters only for the
few that every page makes.
"""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, NamedTuple, ParamSpec, TypeVar

from django.db import connection
from django.db.models import Model, QuerySet

P = ParamSpec("P")
M = TypeVar("M", bound=Model)

_FIRST_STAND_IN = 20_000
"""A number that fits every integer column, and that no query has as a constant."""


class _Statement(NamedTuple):
    model: Any
    sql: str
    parameters: list[tuple[int | None, Any]]
    """For each, the position of the argument that gives it, or else None and its constant value."""

    def parameters_for(self, arguments: tuple[Any, ...]) -> list[Any]:
        return [constant if position is None else arguments[position] for position, constant in self.parameters]


@lru_cache(maxsize=1024)
def _compiled(build: Callable[..., QuerySet[Any]], kinds: tuple[type, ...]) -> _Statement:
    """Builds the query with a stand-in for each argument, and notes where the stand-ins end up."""
    stand_ins = {kind(_FIRST_STAND_IN + position): position for position, kind in enumerate(kinds)}
    queryset = build(*stand_ins)
    sql, parameters = queryset.query.sql_with_params()
    assert stand_ins.keys() <= set(parameters), "Each argument must reach the database as it is."
    return _Statement(queryset.model, sql, [(stand_ins.get(each), each) for each in parameters])


def prepared(build: Callable[P, QuerySet[M]]) -> Callable[P, list[M]]:
    """Turns a function that builds a query into one that gives its objects. `select_related` is not supported.

    The arguments are ids, years and text, given by position. `build` may use them only in comparisons.
    """

    @wraps(build)
    def run(*arguments: P.args, **named: P.kwargs) -> list[M]:
        statement = _compiled(build, tuple(map(type, arguments)))
        return list(statement.model.objects.raw(statement.sql, statement.parameters_for(arguments)))

    return run


def prepared_rows(build: Callable[P, QuerySet[Any, Any]]) -> Callable[P, list[tuple[Any, ...]]]:
    """Like `prepared`, for a `values_list`. Only numbers and text come back alike from both kinds of database."""

    @wraps(build)
    def run(*arguments: P.args, **named: P.kwargs) -> list[tuple[Any, ...]]:
        statement = _compiled(build, tuple(map(type, arguments)))
        with connection.cursor() as cursor:
            cursor.execute(statement.sql, statement.parameters_for(arguments))
            return list(cursor.fetchall())

    return run


def state_of(model: type[Model]) -> str:
    """A stamp of a table to which rows are only added: their count, and the latest time in its column `created`.

    The count rises with each commit, in whichever process. The time tells a restored database apart.
    """
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT COUNT(*), MAX(created) FROM {model._meta.db_table}")  # noqa: S608
        count, latest = cursor.fetchone()
    return f"{count}-{latest}"
