"""Sorting a table on the server, by links in its head.

An order is a column's key, with `-` before it for the largest first: `-total`.
"""

from collections.abc import Mapping
from typing import NamedTuple

from django.utils.http import urlencode

from reports.tables.table import Column, Table

AS_LISTED = "name"
"""The key of the column of labels, which stands for the order in which the rows were added."""


class Head(NamedTuple):
    column: Column
    url: str
    order: str
    """The value of `aria-sort`, or blank if the table is not sorted by this column."""


def sort(table: Table, order: str, default: str = AS_LISTED) -> str:
    """Sorts the rows, and returns the order used: `default`, if the table has no such column.

    Rows without a figure come last either way, and totals stay below them.
    """
    indexes = {column.key: index for index, column in enumerate(table.columns) if column.key}
    order = next((each for each in (order, default) if each.removeprefix("-") in (AS_LISTED, *indexes)), AS_LISTED)
    key, descending = order.removeprefix("-"), order.startswith("-")
    rows = [row for row in table.rows if not row.weight]
    if key == AS_LISTED:
        rows = rows[::-1] if descending else rows
    else:
        sign, index = -1 if descending else 1, indexes[key]
        ranks = [
            (0, sign * value) if isinstance(value := row.cells[index].value, int | float) else (1, 0) for row in rows
        ]
        rows = [rows[place] for place in sorted(range(len(rows)), key=ranks.__getitem__)]
    table.rows = rows + [row for row in table.rows if row.weight]
    return order


def heads_of(table: Table, order: str, query: Mapping[str, str]) -> list[Head]:
    """A table's column heads, as links.

    Each leads to the page of `query`, sorted by its column: figures largest first, and reversed when chosen again.
    """
    heads = []
    for column in (Column(table.stub, numeric=False, key=AS_LISTED), *table.columns):
        ascending, descending = column.key, f"-{column.key}"
        first, second = (descending, ascending) if column.numeric else (ascending, descending)
        url = f"?{urlencode({**query, 'sort': second if order == first else first})}#{table.slug}"
        state = {ascending: "ascending", descending: "descending"}.get(order, "")
        heads.append(Head(column, url if column.key else "", state))
    return heads
