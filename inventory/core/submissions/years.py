"""One year as a submission keeps it. A submission keeps its own year, and its base year as that stood."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any

from inventory.core.engine.coverage import Coverage, Scale
from inventory.core.engine.entries import EntryKey, InventoryData
from inventory.core.engine.figures import Figures
from inventory.core.engine.lines import Line
from inventory.core.submissions.catalogues import RecordedCatalogue
from inventory.core.submissions.former_coverage import former_coverage


class FrozenFigures(Figures):
    coverage: Coverage
    """As the submission states it. A draft's follows the library, so its compilation works it out."""


class FrozenYear(ABC):
    """One year inside a submission.

    Each format has a subclass, which says where the catalogue and the workings come from.
    """

    def __init__(self, stored: dict[str, Any], scale: Scale) -> None:
        self.stored, self.scale = stored, scale

    @property
    @abstractmethod
    def catalogue(self) -> RecordedCatalogue: ...

    @property
    @abstractmethod
    def inputs(self) -> InventoryData: ...

    def _figures(self, gwp: str = "") -> FrozenFigures:
        result, catalogue = self.stored["result"], self.catalogue
        lines = (Line.from_json(line, catalogue.key) for line in result["lines"])
        return FrozenFigures(lines, result["statistics"], self.stored["gwp"], gwp, catalogue)

    def figures(self, gwp: str = "") -> FrozenFigures:
        figures = self._figures(gwp)
        figures.coverage = self.coverage
        return figures

    @cached_property
    def coverage(self) -> Coverage:
        """What it stated. Formats 1 and 2 did not store that."""
        stored = self.stored.get("coverage")
        return Coverage.from_json(stored) if stored else former_coverage(self._figures(), self.scale)

    @cached_property
    def ranges(self) -> dict[EntryKey, tuple[float, float]]:
        return {self.catalogue.key(*key): (minus, plus) for key, (minus, plus) in self.stored["ranges"]}
