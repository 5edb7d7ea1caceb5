"""Keeping the estimates that a loaded file replaces whole set aside, whichever of the two came first."""

from collections.abc import Collection

from inventory.core.engine.edits import Difference, applied
from inventory.core.estimate.overlay import Entries
from inventory.core.estimate.whole_lists import with_lists
from inventory.models import Inventory, SourceFile, Upload


def under_lists(
    inventory: Inventory, stored: Entries, differences: Collection[Difference], undoing: int | None = None
) -> list[Difference]:
    """The differences, with each estimate among them set aside that a loaded file lists whole.

    The files of the upload `undoing` are no longer taken as loaded.
    """
    loaded = SourceFile.objects.filter(upload__state=Upload.State.LOADED, upload__counties=inventory.county_id)
    files = set(loaded.exclude(upload=undoing).values_list("pk", flat=True))
    entries = with_lists(applied(stored, differences), inventory.year, files, {each.key for each in differences})
    return [Difference(key, before, entries.get(key)) for key, before, _ in differences]
