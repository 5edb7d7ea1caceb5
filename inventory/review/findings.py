"""What a check looks at, and what it reports."""

from dataclasses import dataclass

from factors.text import Text
from inventory.engine.entries import EntryKey
from inventory.engine.figures import Figures

ERROR, WARNING = "error", "warning"


@dataclass(frozen=True, slots=True)
class Subject:
    year: int
    figures: Figures
    base_year: int
    base: Figures | None


@dataclass(frozen=True, slots=True)
class Finding:
    rule: str
    severity: str
    cause: Text
    key: EntryKey | None = None
    """The entry in which it is fixed."""
    source: str = ""
    """For a source that has no entry yet."""
    factor: str = ""
    """The registry key that is missing."""

    @property
    def message(self) -> Text:
        return Text("：", ": ").join([self.key.label, self.cause]) if self.key else self.cause
