"""Which rows of GPC BASIC an inventory answers, and through which sources it can answer the rest."""

from collections import defaultdict
from typing import NamedTuple

from inventory.core.engine.figures import Figures, add
from inventory.core.engine.lines import Line
from inventory.core.methods.declaration import Source
from inventory.core.methods.gpc import BASIC, Reference


class BasicRow(NamedTuple):
    reference: Reference
    sources: list[Source]
    """Those that take its notation key: its required sources, or else its first."""
    lines: list[Line]
    """Those that have a figure, some values or a notation key."""
    co2e: float | None

    @property
    def keys(self) -> list[str]:
        return sorted({line.notation for line in self.lines if line.notation})


def basic_rows(figures: Figures) -> dict[str, BasicRow]:
    catalogue, lines = figures.catalogue, defaultdict(list)
    for line in figures.lines.values():
        if line.entered or line.notation:
            lines[catalogue.gpc_row(line.key.source, line.boundary, line.place)].append(line)
    rows = {}
    for code, reference in catalogue.gpc_rows.items():
        if BASIC in reference.totals:
            sources = [source for source in catalogue.sources.values() if source.gpc == code]
            answering = [source for source in sources if source.required] or sources[:1]
            rows[code] = BasicRow(reference, answering, lines[code], add(map(figures.co2e, lines[code])))
    return rows
