"""An inventory's lines under one GWP set. Every total, table and chart is read from here."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from factors.gwp import CO2E, SETS
from inventory.engine import grade as grading
from inventory.engine.catalogue import TODAY, Catalogue
from inventory.engine.entries import EntryKey
from inventory.engine.lines import Emission, Emissions, Line
from inventory.engine.selection import TOTAL, Selection
from inventory.methods.declaration import MASS, STATED_CO2E

if TYPE_CHECKING:
    from inventory.engine.coverage import Scale


def add(figures: Iterable[float | None]) -> float | None:
    """Adds up the figures that are known. None when nothing is known, which is not the same as zero."""
    known = [figure for figure in figures if figure is not None]
    return math.fsum(known) if known else None


def change(figure: float | None, base: float | None) -> float | None:
    return (figure - base) / abs(base) if figure is not None and base else None


def ratio(part: float | None, whole: float | None) -> float | None:
    return part / whole if part is not None and whole else None


class Figures:
    scale: "Scale | None" = None
    """What a submission's coverage is judged with. A draft follows the library."""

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
        self._weighted: dict[EntryKey, list[tuple[Emission, float]]] = {
            key: weighted for key, line in self.lines.items() if (weighted := self._weigh(line.emissions)) is not None
        }

    def _weigh(self, emissions: Emissions | None) -> list[tuple[Emission, float]] | None:
        if emissions is None:
            return None
        weighted = []
        for emission in emissions:
            weight = emission.weight(self.gwp, self.catalogue)
            if weight is None:
                return None
            weighted.append((emission, emission.tonnes * weight))
        return weighted

    def emissions(self, selection: Selection = TOTAL) -> Iterator[tuple[Line, Emission, float]]:
        keys = [selection.key] if selection.key else self._weighted
        for key in keys:
            if key in self._weighted and selection.takes_line(line := self.lines[key]):
                for emission, co2e in self._weighted[key]:
                    if selection.takes(emission, self.catalogue) and selection.takes_gpc(line, emission.place):
                        yield line, emission, co2e

    def sum(self, selection: Selection) -> float | None:
        return add(co2e for _, _, co2e in self.emissions(selection))

    def by_place(self) -> dict[str, float]:
        """`sum(Selection(place))` for every place that has a figure, in one pass."""
        parts: dict[str, list[float]] = defaultdict(list)
        for weighted in self._weighted.values():
            for emission, co2e in weighted:
                parts[emission.place].append(co2e)
        return {place: math.fsum(each) for place, each in parts.items()}

    def by_line(self, selection: Selection = TOTAL) -> list[tuple[Line, float | None]]:
        """The selected lines, with those that have no figure: a breakdown leaves nothing out."""
        parts: dict[EntryKey, list[float]] = defaultdict(list)
        for line, _, co2e in self.emissions(selection):
            parts[line.key].append(co2e)
        return [
            (line, add(parts[key]))
            for key, line in self.lines.items()
            if key in parts
            or (
                key not in self._weighted
                and selection.takes_line(line)
                and selection.takes_place(line.place, self.catalogue)
                and selection.takes_gpc(line, line.place)
            )
        ]

    @cached_property
    def total(self) -> float | None:
        return self.sum(TOTAL)

    @property
    def per_person(self) -> float | None:
        return ratio(self.total, self.statistics.get("population"))

    def co2e(self, line: Line) -> float | None:
        return add(co2e for emission, co2e in self._weighted.get(line.key, ()) if emission.place == line.place)

    def gases(self, line: Line) -> dict[str, float]:
        """Tonnes of each gas. What is known only in CO2e stands under that name."""
        tonnes: dict[str, list[float]] = defaultdict(list)
        for emission in line.emissions or ():
            if emission.place == line.place:
                tonnes[emission.gas if emission.basis == MASS else CO2E].append(emission.tonnes)
        return {gas: math.fsum(parts) for gas, parts in tonnes.items()}

    def methods(self, line: Line) -> dict[str, float]:
        weighted = {code: self._weigh(emissions) for code, emissions in line.results.items()}
        return {
            code: math.fsum(co2e for emission, co2e in pairs if emission.place == line.place)
            for code, pairs in weighted.items()
            if pairs is not None
        }

    def unfinished(self, line: Line) -> bool:
        return not line.notation and line.key not in self._weighted

    def gases_without_gwp(self, line: Line) -> list[str]:
        return sorted({each.gas for each in line.emissions or () if each.weight(self.gwp, self.catalogue) is None})

    @cached_property
    def complete(self) -> bool:
        return not any(self.unfinished(line) for line in self.lines.values())

    def grade(self, selection: Selection = TOTAL) -> float | None:
        return grading.grade((line, co2e) for line, co2e in self.by_line(selection) if co2e is not None)

    @cached_property
    def in_co2e(self) -> float:
        """The part of the total that is known only in CO2e, and so follows no GWP set."""
        return math.fsum(co2e for _, emission, co2e in self.emissions() if emission.basis != MASS)

    @cached_property
    def foreign(self) -> dict[str, float]:
        """The part of the total that was stated in another GWP set, by set."""
        parts: dict[str, list[float]] = defaultdict(list)
        for _, emission, co2e in self.emissions():
            stated = self.own_gwp if emission.basis == STATED_CO2E else emission.basis
            if stated in SETS and stated != self.gwp and co2e:
                parts[stated].append(co2e)
        return {stated: math.fsum(parts[stated]) for stated in SETS if stated in parts}
