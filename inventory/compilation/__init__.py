"""An inventory as it stands: its figures, its base year's, and what the checks find.

Pages, tables and files read a `Compilation`. A draft's comes from its calculation and a submitted or approved
year's from its frozen copy; `compilation_of` picks the one that stands for an inventory.
"""

from inventory.compilation.choosing import compilation_of, entries_of
from inventory.compilation.draft import DraftCompilation, DraftOfEntry, DraftReport
from inventory.compilation.reading import Compilation
from inventory.compilation.submitted import SubmittedCompilation
from inventory.compilation.years import approved_years, base_year_of, drift_of, last_approved, listed, with_emissions

__all__ = [
    "Compilation",
    "DraftCompilation",
    "DraftOfEntry",
    "DraftReport",
    "SubmittedCompilation",
    "approved_years",
    "base_year_of",
    "compilation_of",
    "drift_of",
    "entries_of",
    "last_approved",
    "listed",
    "with_emissions",
]
