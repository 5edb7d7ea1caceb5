"""Queries whose SQL is written once.

Django takes several times as long to build a small query as the database takes to answer it. That matters only for the
few that every page makes.
"""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, NamedTuple, ParamSpec, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Model, QuerySet
from django.db.models.query import get_related_populators
from django.db.models.sql.compiler import SQLCompiler

from factors.rereading import read_once

P = ParamSpec("P")
M = TypeVar("M", bound=Model)

_FIRST_STAND_IN = 20_000
"""A number that fits every integer column, and that no query has as a constant."""


class _Statement(NamedTuple):
    compiler: SQLCompiler
    """It knows the columns, and how each is converted."""
    sql: str
    parameters: list[tuple[int | None, Any]]
    """For each, the position of the argument that gives it, or else None and its constant value."""

    def rows(self, arguments: tuple[Any, ...]) -> list[tuple[Any, ...]]:
        parameters = [constant if position is None else arguments[position] for position, constant in self.parameters]
        with connections[DEFAULT_DB_ALIAS].cursor() as cursor:
            cursor.execute(self.sql, parameters)
            return list(cursor.fetchall())


@lru_cache(maxsize=1024)
def _compiled(build: Callable[..., QuerySet[Any]], kinds: tuple[type, ...]) -> _Statement:
    """Builds the query with a stand-in for each argument, and notes where the stand-ins end up."""
    stand_ins = {kind(_FIRST_STAND_IN + position): position for position, kind in enumerate(kinds)}
    compiler = build(*stand_ins).query.get_compiler(DEFAULT_DB_ALIAS)
    sql, parameters = compiler.as_sql()
    assert stand_ins.keys() <= set(parameters), "Each argument must reach the database as it is."
    return _Statement(compiler, sql, [(stand_ins.get(each), each) for each in parameters])


@lru_cache(maxsize=1024)
def _maker(compiler: Any) -> Callable[[list[tuple[Any, ...]]], list[Any]]:
    """The function that makes a query's objects from its rows, as iterating over a queryset would."""
    columns = [column for column, _sql, _alias in compiler.select]
    converters = compiler.get_converters(columns)
    model, positions = compiler.klass_info["model"], compiler.klass_info["select_fields"]
    names, own = [columns[each].target.attname for each in positions], slice(positions[0], positions[-1] + 1)
    joins = get_related_populators(compiler.klass_info, compiler.select, DEFAULT_DB_ALIAS)  # type: ignore[call-arg]

    def objects(rows: list[tuple[Any, ...]]) -> list[Any]:
        made = []
        for row in compiler.apply_converters(rows, converters) if converters else rows:
            made.append(model.from_db(DEFAULT_DB_ALIAS, names, row[own]))
            for join in joins:
                join.populate(row, made[-1])
            for annotation, position in compiler.annotation_col_map.items():
                setattr(made[-1], annotation, row[position])
        return made

    return objects


def prepared(build: Callable[P, QuerySet[M]]) -> Callable[P, list[M]]:
    """Turns a function that builds a query into one that gives its objects. `prefetch_related` is not supported.

    The arguments are ids, years and text, given by position. `build` may use them only in comparisons.
    """

    @wraps(build)
    def run(*arguments: P.args, **named: P.kwargs) -> list[M]:
        statement = _compiled(build, tuple(map(type, arguments)))
        return _maker(statement.compiler)(statement.rows(arguments))

    return run


def prepared_rows(build: Callable[P, QuerySet[Any, Any]]) -> Callable[P, list[tuple[Any, ...]]]:
    """Like `prepared`, for a `values_list`. Only numbers and text come back alike from both kinds of database."""

    @wraps(build)
    def run(*arguments: P.args, **named: P.kwargs) -> list[tuple[Any, ...]]:
        return _compiled(build, tuple(map(type, arguments))).rows(arguments)

    return run


@read_once
def state_of(model: type[Model]) -> str:
    """A stamp of a table to which rows are only added: their count, and the last one's time in the column `created`.

    The count rises with each commit, in whichever process. The time tells a restored database apart.
    """
    table = model._meta.db_table
    count, last = f"SELECT COUNT(*) FROM {table}", f"SELECT created FROM {table} ORDER BY id DESC LIMIT 1"  # noqa: S608
    with connections[DEFAULT_DB_ALIAS].cursor() as cursor:
        cursor.execute(f"SELECT ({count}), ({last})")
        return "-".join(map(str, cursor.fetchone()))
