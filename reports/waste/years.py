"""What the Waste page needs of each of the county's years."""

from typing import NamedTuple

from inventory.compilation import Compilation
from inventory.engine.figures import Figures
from inventory.engine.lines import Line
from inventory.engine.selection import Selection
from inventory.methods.catalog import SOURCES
from inventory.methods.other import PUBLISHED
from inventory.summaries import Derive, T, of_each

WASTE = Selection("waste")
WASTE_SOURCES = [*(source for source in SOURCES.values() if source.place == "waste"), SOURCES[PUBLISHED]]


class SectorYear(NamedTuple):
    total: float | None
    waste: float | None
    by_source: dict[str, float | None]


def sector_year(figures: Figures) -> SectorYear:
    by_source = {source.code: figures.sum(WASTE.narrowed(source=source.code)) for source in WASTE_SOURCES}
    return SectorYear(figures.total, figures.sum(WASTE), by_source)


def waste_lines(figures: Figures) -> list[Line]:
    return [line for line in figures.lines.values() if SOURCES[line.key.source].place == "waste"]


def plant_results(figures: Figures) -> dict[tuple[str, ...], dict[str, float]]:
    """By plant and method."""
    return {tuple(line.key): figures.methods(line) for line in waste_lines(figures)}


def each_year(compilation: Compilation, derive: Derive[T]) -> dict[int, T]:
    """Oldest first. The compilation's own year is the version that the rest of the page shows."""
    others = (each for year, each in compilation.years.items() if year != compilation.year)
    found = {each.year: derived for each, derived in of_each(derive, others, compilation.gwp).items()}
    return dict(sorted((found | {compilation.year: derive(compilation.figures)}).items()))
