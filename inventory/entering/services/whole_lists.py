"""Keeping the estimates that a loaded file replaces whole set aside, whichever of the two came first."""

from collections.abc import Collection, Iterable, Mapping

from inventory.core.engine.edits import Difference, applied
from inventory.core.engine.entries import EntryKey, Slot, ValueData
from inventory.core.estimate.overlay import Entries
from inventory.core.estimate.whole_lists import Given, with_lists
from inventory.core.methods.hosts import SITE_KINDS, USUAL_HOSTS
from inventory.models import Change, Inventory, Operation, SourceFile, Upload
from inventory.records.trail import difference_of


def _sites_given(inventory: Inventory, files: Iterable[int]) -> Mapping[int, Given]:
    """What each of the files gave the year for named sites, as the trail has it."""
    given: dict[int, dict[EntryKey, dict[Slot, ValueData]]] = {file: {} for file in files}
    changes = Change.objects.filter(
        county=inventory.county_id,
        year=inventory.year,
        kind__in=(Change.Kind.ENTRY, Change.Kind.REPEATED),
        source__in=(*SITE_KINDS, *USUAL_HOSTS),
        operation__action=Operation.Action.UPLOAD,
    )
    for change in changes.exclude(name="").order_by("pk") if given else ():
        for slot, _, value in difference_of(change).values():
            if value and value.origin.file_id in given:
                given[value.origin.file_id].setdefault(change.key, {})[slot] = value
    return given


def under_lists(
    inventory: Inventory, stored: Entries, differences: Collection[Difference], undoing: int | None = None
) -> list[Difference]:
    """The differences, with each estimate among them set aside that a loaded file lists whole.

    The files of the upload `undoing` are no longer taken as loaded.
    """
    loaded = SourceFile.objects.filter(upload__state=Upload.State.LOADED, upload__counties=inventory.county_id)
    files = _sites_given(inventory, loaded.exclude(upload=undoing).values_list("pk", flat=True))
    entries = with_lists(applied(stored, differences), inventory.year, files, {each.key for each in differences})
    return [Difference(key, before, entries.get(key)) for key, before, _ in differences]
