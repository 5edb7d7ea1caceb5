"""Queries whose SQL is written once.

Django takes several times as long to build a small query as the database takes to answer it. That matters only for the
few that every page makes.
"""

from collections.abc import Callable
from functools import cache, wraps
from typing import Any, ParamSpec, TypeVar

from django.db import connection
from django.db.models import Model, QuerySet

P = ParamSpec("P")
M = TypeVar("M", bound=Model)

_FIRST_STAND_IN = 32_100
"""A number that fits every integer column, and that no query has as a constant."""


@cache
def _compiled(
    build: Callable[..., QuerySet[Any]], kinds: tuple[type, ...]
) -> tuple[Any, str, tuple[Any, ...], list[Any]]:
    """The model, SQL and parameters of the query when it is built with stand-ins, and those stand-ins."""
    stand_ins = [kind(_FIRST_STAND_IN + index) for index, kind in enumerate(kinds)]
    queryset = build(*stand_ins)
    sql, parameters = queryset.query.sql_with_params()
    assert all(each in parameters for each in stand_ins), "Each argument must reach the database as it is."
    return queryset.model, sql, parameters, stand_ins


def _statement(build: Callable[..., QuerySet[Any]], arguments: tuple[Any, ...]) -> tuple[Any, str, list[Any]]:
    model, sql, parameters, stand_ins = _compiled(build, tuple(map(type, arguments)))
    return model, sql, [arguments[stand_ins.index(each)] if each in stand_ins else each for each in parameters]


def prepared(build: Callable[P, QuerySet[M]]) -> Callable[P, list[M]]:
    """Turns a function that builds a query into one that gives its objects. `select_related` is not supported.

    The arguments are ids and codes of stored things, given by position. `build` may use them only in comparisons.
    """

    @wraps(build)
    def run(*arguments: P.args, **named: P.kwargs) -> list[M]:
        model, sql, parameters = _statement(build, arguments)
        return list(model.objects.raw(sql, parameters))

    return run


def prepared_rows(build: Callable[P, QuerySet[Any, Any]]) -> Callable[P, list[tuple[Any, ...]]]:
    """Like `prepared`, for a `values_list`. Only numbers and text come back alike from both kinds of database."""

    @wraps(build)
    def run(*arguments: P.args, **named: P.kwargs) -> list[tuple[Any, ...]]:
        _model, sql, parameters = _statement(build, arguments)
        with connection.cursor() as cursor:
            cursor.execute(sql, parameters)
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
