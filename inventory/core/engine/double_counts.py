"""Pairs of the county's own entries of which one includes the other, so that both cannot hold."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from basics.quantities.text import fold
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.figures import Figures
from inventory.core.engine.lines import Line
from inventory.core.methods.agriculture import ALL_ITEMS
from inventory.core.methods.hosts import INDUSTRY, OF_FACILITIES

Included = dict[EntryKey, list[EntryKey]]
"""For an entry, the others that it includes."""


class _Figured:
    """The entries that have a figure of the county's own, by source and by name."""

    def __init__(self, figures: Figures, sources: Iterable[str], wanted: Callable[[Line], bool]) -> None:
        self.of_source: dict[str, list[Line]] = {source: [] for source in sources}
        self.of_name: dict[tuple[str, str], list[Line]] = defaultdict(list)
        for key, line in figures.lines.items():
            if key.source in self.of_source and wanted(line) and not line.estimated and figures.co2e(line):
                self.of_source[key.source].append(line)
                self.of_name[key.source, fold(key.name)].append(line)


def totals_beside_items(figures: Figures) -> Included:
    """The totals of all items, such as a source's reported emissions, that stand beside one of those items.

    Two different names are two places. An entry without a name is the whole county, which includes every place.
    """
    totals = [
        key
        for key, line in figures.lines.items()
        if key.item in ALL_ITEMS and not (line.estimated or line.beside) and figures.co2e(line)
    ]
    items = _Figured(
        figures, {key.source for key in totals}, lambda line: line.key.item not in ALL_ITEMS and not line.beside
    )
    both_crops = [key for key in totals if key.item]
    found = {}
    for total in totals:
        source, name = total.source, fold(total.name)
        if source in OF_FACILITIES:
            lines = items.of_name[source, name] if name or source != INDUSTRY else []
        else:
            lines = items.of_name[source, name] + items.of_name[source, ""] if name else items.of_source[source]
        found[total] = [line.key for line in lines]
        if not total.item:
            found[total] += (key for key in both_crops if key.source == source and _same_place(key, total))
    return {total: keys for total, keys in found.items() if keys}


def totals_beside_plants(figures: Figures) -> Included:
    """The figures without a name, which are the whole county's, that stand beside named places of the same item.

    Not so where the officer has said of either that it counts in addition.
    """
    named, totals = defaultdict(list), []
    for key, line in figures.lines.items():
        if not (line.estimated or line.beside) and figures.co2e(line):
            kind = (key.source, key.item, line.boundary)
            if key.name:
                named[kind].append(key)
            else:
                totals.append((key, kind))
    return {key: named[kind] for key, kind in totals if kind in named}


def _same_place(one: EntryKey, other: EntryKey) -> bool:
    return not (one.name and other.name) or fold(one.name) == fold(other.name)


def keys_beside_figures(figures: Figures) -> Included:
    """The notation keys that say there is no figure for something which has one in another entry.

    A key without an item stands for every item, and one without a name for every place.
    """
    keyed = [line for line in figures.lines.values() if line.notation and not line.estimated]
    figured = _Figured(figures, {line.key.source for line in keyed}, lambda line: True)
    found = {}
    for noted in keyed:
        source, item, name = noted.key
        lines = figured.of_name[source, fold(name)] if name else figured.of_source[source]
        found[noted.key] = [
            line.key for line in lines if item in (*ALL_ITEMS, line.key.item) and line.boundary == noted.boundary
        ]
    return {noted: keys for noted, keys in found.items() if keys}
