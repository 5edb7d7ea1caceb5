"""An inventory's lines under one GWP set. Every total, table and chart is read from here."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from basics.quantities.gwp import CO2E, SETS
from inventory.core.engine.catalogue import TODAY, Catalogue
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.grade import grade
from inventory.core.engine.lines import Emission, Emissions, Line
from inventory.core.engine.selection import TOTAL, Selection
from inventory.core.methods.declaration import MASS, STATED_CO2E


def add(figures: Iterable[float | None]) -> float | None:
    """Adds up the figures that are known. None when nothing is known, which is not the same as zero."""
    known = [figure for figure in figures if figure is not None]
    return math.fsum(known) if known else None


def change(figure: float | None, base: float | None) -> float | None:
    return (figure - base) / abs(base) if figure is not None and base else None


def ratio(part: float | None, whole: float | None) -> float | None:
    return part / whole if part is not None and whole else None


class _Alike(NamedTuple):
    """Emissions that differ only in their entry's name, so that a selection without a name takes all or none."""

    line: Line
    emission: Emission
    """The first of them, like `line`."""
    keys: list[EntryKey]
    co2e: list[float]


class Figures:
    """Pages share one between requests, so nothing may change it once it is made."""

    def __init__(
        self,
        lines: Iterable[Line],
        statistics: dict[str, float],
        own_gwp: str,
        gwp: str = "",
        catalogue: Catalogue = TODAY,
    ) -> None:
        """`own_gwp` is the inventory's set; `gwp`, if given, restates it."""
        self.lines = {line.key: line for line in lines}
        self.statistics = statistics
        self.catalogue = catalogue
        self.own_gwp = own_gwp
        self.gwp = gwp or own_gwp
        self._potentials = catalogue.potentials.get(self.gwp, {})
        self._weighted: dict[EntryKey, tuple[float, ...]] = {
            key: weighted for key, line in self.lines.items() if (weighted := self._weigh(line.emissions)) is not None
        }
        """For each line that has a figure, the tonnes CO2e of each of its emissions."""
        self.derived: dict[object, Any] = {}
        """The results of the functions that are worked out `once`."""

    def of_lines(self, lines: Iterable[Line]) -> "Figures":
        """The figures of only some of its lines."""
        return Figures(lines, self.statistics, self.own_gwp, self.gwp, self.catalogue)

    def _weigh(self, emissions: Emissions | None) -> tuple[float, ...] | None:
        if emissions is None:
            return None
        weighted = []
        for emission in emissions:
            weight = self._potentials.get(emission.gas) if emission.basis == MASS else 1.0
            if weight is None:
                return None
            weighted.append(emission.tonnes * weight)
        return tuple(weighted)

    def _weighed(self, key: EntryKey) -> Iterator[tuple[Emission, float]]:
        """Each emission of a line with its tonnes CO2e. Nothing for a line without a figure."""
        if key not in self._weighted:
            return iter(())
        line = self.lines[key]
        return zip(line.results[line.method], self._weighted[key], strict=True)

    @cached_property
    def _by_place(self) -> dict[str, list[_Alike]]:
        """An index, so that a sum tests each kind of emission once, however many entries there are of the kind."""
        kinds: dict[tuple[str, ...], _Alike] = {}
        for key in self._weighted:
            line = self.lines[key]
            of_line = (key.source, key.item, line.scope, line.boundary)
            for emission, co2e in self._weighed(key):
                kind = (*of_line, emission.place, emission.part, emission.gas, emission.basis)
                if alike := kinds.get(kind):
                    alike.keys.append(key)
                    alike.co2e.append(co2e)
                else:
                    kinds[kind] = _Alike(line, emission, [key], [co2e])
        by_place: dict[str, list[_Alike]] = {}
        for alike in kinds.values():
            by_place.setdefault(alike.emission.place, []).append(alike)
        return by_place

    def _taken(self, selection: Selection) -> Iterator[_Alike]:
        """What the selection takes, in no order."""
        if selection.name is not None:
            for line, emission, co2e in self.emissions(selection):
                yield _Alike(line, emission, [line.key], [co2e])
            return
        for place, kinds in self._by_place.items():
            if selection.takes_place(place, self.catalogue):
                for each in kinds:
                    taken = selection.takes_line(each.line) and selection.takes_gas(each.emission, self.catalogue)
                    if taken and selection.takes_gpc(each.line, place):
                        yield each

    def _candidates(self, selection: Selection) -> Iterable[EntryKey]:
        """The lines in which the selection may find something, in their order."""
        if selection.name is not None:
            return [selection.key] if selection.key else self._weighted
        return sorted({key for each in self._taken(selection) for key in each.keys}, key=self._positions.__getitem__)

    def emissions(self, selection: Selection = TOTAL) -> Iterator[tuple[Line, Emission, float]]:
        """Each selected emission with its line and its tonnes CO2e, in the order of the lines."""
        for key in self._candidates(selection):
            if key in self._weighted and selection.takes_line(line := self.lines[key]):
                for emission, co2e in self._weighed(key):
                    if selection.takes(emission, self.catalogue) and selection.takes_gpc(line, emission.place):
                        yield line, emission, co2e

    def sum(self, selection: Selection) -> float | None:
        parts: list[float] = []
        for each in self._taken(selection):
            parts += each.co2e
        return math.fsum(parts) if parts else None

    def by_place(self) -> dict[str, float]:
        """`sum(Selection(place))` for every place that has a figure, in one pass."""
        return {
            place: math.fsum(co2e for each in kinds for co2e in each.co2e) for place, kinds in self._by_place.items()
        }

    @cached_property
    def _positions(self) -> dict[EntryKey, int]:
        return {key: position for position, key in enumerate(self.lines)}

    @cached_property
    def _without_figure(self) -> list[Line]:
        return [line for key, line in self.lines.items() if key not in self._weighted]

    def by_line(self, selection: Selection = TOTAL) -> list[tuple[Line, float | None]]:
        """The selected lines, with those that have no figure: a breakdown leaves nothing out."""
        return list(self._lines_of_total) if selection is TOTAL else self._lines_of(selection)

    @cached_property
    def _lines_of_total(self) -> list[tuple[Line, float | None]]:
        return self._lines_of(TOTAL)

    def _lines_of(self, selection: Selection) -> list[tuple[Line, float | None]]:
        parts: dict[EntryKey, list[float]] = defaultdict(list)
        for each in self._taken(selection):
            for key, co2e in zip(each.keys, each.co2e, strict=True):
                parts[key].append(co2e)
        found: dict[EntryKey, float | None] = {key: math.fsum(each) for key, each in parts.items()}
        for line in self._without_figure:
            in_place = selection.takes_place(line.place, self.catalogue)
            if in_place and selection.takes_line(line) and selection.takes_gpc(line, line.place):
                found[line.key] = None
        return [(self.lines[key], found[key]) for key in sorted(found, key=self._positions.__getitem__)]

    @cached_property
    def total(self) -> float | None:
        return self.sum(TOTAL)

    @property
    def per_person(self) -> float | None:
        return ratio(self.total, self.statistics.get("population"))

    def co2e(self, line: Line) -> float | None:
        """The line's tonnes CO2e in its own place. Every check asks for them, so they are summed once."""
        return self._of_each_line[line.key] if self.lines.get(line.key) is line else self._in_place(line)

    def co2e_of(self, key: EntryKey) -> float | None:
        """The `co2e` of an entry's line. None if it has no line."""
        return self._of_each_line.get(key)

    def _in_place(self, line: Line) -> float | None:
        parts = [co2e for emission, co2e in self._weighed(line.key) if emission.place == line.place]
        return math.fsum(parts) if parts else None

    @cached_property
    def _of_each_line(self) -> dict[EntryKey, float | None]:
        return {key: self._in_place(line) for key, line in self.lines.items()}

    def gases(self, line: Line) -> dict[str, float]:
        """Tonnes of each gas. What is known only in CO2e stands under that name."""
        tonnes: dict[str, list[float]] = defaultdict(list)
        for emission in line.emissions or ():
            if emission.place == line.place:
                tonnes[emission.gas if emission.basis == MASS else CO2E].append(emission.tonnes)
        return {gas: math.fsum(parts) for gas, parts in tonnes.items()}

    def methods(self, line: Line) -> dict[str, float]:
        """The line's tonnes CO2e under each method that gives a figure."""
        found = {}
        for code, emissions in line.results.items():
            if (weighted := self._weigh(emissions)) is not None:
                pairs = zip(emissions, weighted, strict=True)
                found[code] = math.fsum(co2e for emission, co2e in pairs if emission.place == line.place)
        return found

    def unfinished(self, line: Line) -> bool:
        return not line.notation and line.key not in self._weighted

    def gases_without_gwp(self, line: Line) -> list[str]:
        if line.key in self._weighted and line is self.lines[line.key]:
            return []
        return sorted({each.gas for each in line.emissions or () if each.weight(self.gwp, self.catalogue) is None})

    @cached_property
    def complete(self) -> bool:
        return not any(self.unfinished(line) for line in self._without_figure)

    def grade(self, selection: Selection = TOTAL) -> float | None:
        return grade((line, co2e) for line, co2e in self.by_line(selection) if co2e is not None)

    @cached_property
    def in_co2e(self) -> float:
        """The part of the total that is known only in CO2e, and so follows no GWP set."""
        return math.fsum(co2e for each in self._taken(TOTAL) if each.emission.basis != MASS for co2e in each.co2e)

    @cached_property
    def foreign(self) -> dict[str, float]:
        """The part of the total that was stated in another GWP set, by set."""
        parts: dict[str, list[float]] = defaultdict(list)
        for each in self._taken(TOTAL):
            stated = self.own_gwp if each.emission.basis == STATED_CO2E else each.emission.basis
            if stated in SETS and stated != self.gwp and any(each.co2e):
                parts[stated] += each.co2e
        return {stated: math.fsum(parts[stated]) for stated in SETS if stated in parts}
