"""One year as a submission keeps it. A submission keeps its own year, and its base year as that stood."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any

from inventory.engine.coverage import Scale
from inventory.engine.entries import EntryKey, InventoryData
from inventory.engine.figures import Figures
from inventory.engine.lines import Line
from inventory.submissions.catalogues import RecordedCatalogue


class FrozenYear(ABC):
    """One year inside a submission.

    Each format has a subclass, which says where the catalogue and the workings come from.
    """

    def __init__(self, stored: dict[str, Any]) -> None:
        self.stored = stored
        self.scale: Scale | None = None

    @property
    @abstractmethod
    def catalogue(self) -> RecordedCatalogue: ...

    @property
    @abstractmethod
    def inputs(self) -> InventoryData: ...

    def figures(self, gwp: str = "") -> Figures:
        result, catalogue = self.stored["result"], self.catalogue
        lines = (Line.from_json(line, catalogue.key) for line in result["lines"])
        figures = Figures(lines, result["statistics"], self.stored["gwp"], gwp, catalogue)
        figures.scale = self.scale
        return figures

    @cached_property
    def ranges(self) -> dict[EntryKey, tuple[float, float]]:
        return {self.catalogue.key(*key): (minus, plus) for key, (minus, plus) in self.stored["ranges"]}
