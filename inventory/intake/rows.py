"""What a file says, one value at a time, whatever its layout."""

from dataclasses import dataclass, field
from typing import NamedTuple

from factors.models import County
from factors.sheets.cells import Fault
from factors.text import Text
from inventory.engine.entries import EntryKey, Slot, ValueData


class Wanted(NamedTuple):
    """The county and year to select from a file, or to supply where it names none."""

    county: County | None = None
    year: int | None = None


class Row(NamedTuple):
    county: County
    year: int
    key: EntryKey
    slot: Slot | None
    """None for a row that only states its entry."""
    value: ValueData
    """Its origin gives the sheet and cells."""
    method: str = ""
    note: str = ""
    gwp: str = ""

    def fault(self, cause: Text) -> Fault:
        return Fault(self.value.origin.sheet, self.value.origin.cells, cause)


@dataclass(slots=True)
class Reading:
    rows: list[Row] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    notices: list[Text] = field(default_factory=list)
    """What was passed over, so that nothing is dropped silently."""
