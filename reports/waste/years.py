"""What the Waste page needs of each of the county's years."""

from typing import NamedTuple

from inventory.core.engine.catalogue import Catalogue
from inventory.core.engine.figures import Figures
from inventory.core.engine.lines import Line
from inventory.core.engine.selection import Selection
from inventory.core.methods.declaration import Source
from inventory.core.methods.other import PUBLISHED

WASTE = Selection("waste")


def waste_sources(catalogue: Catalogue) -> list[Source]:
    own = (source for source in catalogue.sources.values() if source.place == "waste")
    return [*own, catalogue.source(PUBLISHED)]


class SectorYear(NamedTuple):
    total: float | None
    waste: float | None
    by_source: dict[str, float | None]


def sector_year(figures: Figures) -> SectorYear:
    sources = waste_sources(figures.catalogue)
    by_source = {source.code: figures.sum(WASTE.narrowed(source=source.code)) for source in sources}
    return SectorYear(figures.total, figures.sum(WASTE), by_source)


def waste_lines(figures: Figures) -> list[Line]:
    return [line for line in figures.lines.values() if line.key.declared.place == "waste"]


def plant_results(figures: Figures) -> dict[tuple[str, ...], dict[str, float]]:
    """A year's results by plant and method."""
    return {tuple(line.key): figures.methods(line) for line in waste_lines(figures)}
