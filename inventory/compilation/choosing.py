"""Which compilation stands for an inventory."""

from inventory.compilation.draft import DraftCompilation
from inventory.compilation.listing import sources_of
from inventory.compilation.reading import Compilation
from inventory.compilation.submitted import SubmittedCompilation
from inventory.models import Inventory, Submission
from inventory.records.entries import Entries, read_entries


def compilation_of(
    inventory: Inventory, gwp: str = "", submission: Submission | None = None, *, with_inputs: bool = False
) -> Compilation:
    """The version given, or else the one in review or approved, or else the draft. `gwp` restates it."""
    if frozen := submission or inventory.submission:
        return SubmittedCompilation(frozen, gwp, inventory)
    return DraftCompilation(inventory, gwp, with_inputs=with_inputs)


def entries_of(inventory: Inventory, sector: str = "") -> Entries:
    """A year's entries, or one sector's. A frozen year's are its submission's, with the labels that they had."""
    if not inventory.submission:
        return read_entries(inventory, sources_of(sector) if sector else None)
    frozen = SubmittedCompilation(inventory.submission).inputs.entries
    entries = Entries()
    entries.update({key: entry for key, entry in frozen.items() if sector in ("", key.declared.sector)})
    return entries
