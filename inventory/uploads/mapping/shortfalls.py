"""Whether the series that a mapping takes fall short of the table's own total of them."""

import re
from collections.abc import Iterator, Mapping, Sequence, Set
from decimal import Decimal
from itertools import islice

from basics.quantities.numbers import plain
from basics.quantities.text import NOTHING, Text, first_few, fold, quoted
from inventory.core.engine.entries import EntryKey
from inventory.core.methods.groups import FOREST
from inventory.core.methods.terms import Term
from inventory.uploads.mapping.shape import LabelledFigure, Table
from inventory.uploads.reading.headings import split_unit
from inventory.uploads.reading.sheet_mapping import Target
from inventory.uploads.reading.stated_units import measure_for
from inventory.uploads.reading.table_cells import Spot, disagreement

_TOTAL = re.compile("[總合小共]計|總和|總|^計$|全部|(?:grand|sub)?total")
_MOST_TOTALS = 60
_SHORT = Text(
    "{place}：所採用的數列相加為 {taken}，少於{name}的 {total}。{left}",
    "{place}: the series taken add up to {taken}, which falls short of {name}, {total}. {left}",
)
_LEFT = Text("未採用：{names}。", "Not taken: {names}.")


def _is_under(table: Table, part: LabelledFigure, total: LabelledFigure, term: Term) -> bool:
    """Whether a series could be a part of a total: it has the total's other headings, and its unit or its name."""
    words = [fold(word) for word in total.series.split()]
    if not {word for word in words if not _TOTAL.search(word)} <= set(map(fold, part.series.split())):
        return False
    own, whole = (table.units.of(each.at.row, each.at.column, "", term).unit for each in (part, total))
    if whole:
        return measure_for("", term)(whole) == measure_for("", term)(own or whole) is not None
    return all(_TOTAL.sub("", split_unit(word)[0]) in fold(part.series) for word in words)


def shortfalls(
    table: Table, figures: Sequence[LabelledFigure], targets: Mapping[str, Target | None], loaded: Set[object]
) -> Iterator[Text]:
    """A warning for each series of totals that is more than its parts that are taken, in the `loaded` places."""
    totals = (name for name, each in table.series.items() if any(map(_TOTAL.search, map(fold, each.series.split()))))
    terms = {
        name: EntryKey(target.source, target.item).terms[target.field]
        for name, target in targets.items()
        if target and name in table.series and target.item != FOREST
    }
    cells: dict[object, dict[str, Spot]] = {}
    for name in islice(totals, _MOST_TOTALS):
        total = table.series[name]
        taken = [each for each in terms if each != name and _is_under(table, table.series[each], total, terms[each])]
        for figure in figures if taken and not cells else ():
            if figure.place in loaded and not figure.total:
                cells.setdefault(figure.place, {})[fold(figure.series)] = figure.at
        rows = [(row[name], [row[each] for each in taken if each in row]) for row in cells.values() if name in row]
        short = [(at, parts) for at, parts in rows if disagreement(parts, at) and _sum(parts) < _sum([at])]
        if short:
            others = (each for key, each in table.series.items() if key != name and not targets.get(key))
            left = [quoted(each.series) for each in others if _is_under(table, each, total, terms[taken[0]])]
            yield _SHORT.format(
                place=short[0][0].place,
                taken=plain(float(_sum(short[0][1]))),
                name=quoted(total.series),
                total=plain(float(_sum([short[0][0]]))),
                left=_LEFT.format(names=first_few(left)) if left else NOTHING,
            )


def _sum(cells: Sequence[Spot]) -> Decimal:
    return sum((each.figure or Decimal(0) for each in cells), Decimal(0))
