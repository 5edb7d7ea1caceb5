"""Taking back an upload. What anyone has changed since stays as it is."""

from django.core.exceptions import PermissionDenied
from django.db import transaction

from basics.editing.permissions import EDIT, Actor
from basics.quantities.text import Refusal, Text
from factors.services import may_change
from inventory.entering.services.undoing import undo_year
from inventory.models import Change, Inventory, Operation, Upload
from inventory.records import trail
from inventory.records.conflicts import Frozen
from inventory.uploads.services.library_undo import undo_statistics

_REASON = "復原上傳"  # wording.csv has its English
_REMAINING = "not_undone"
"""Where an upload notes the county and year of each inventory that was frozen when it was undone."""


def may_undo(actor: Actor, upload: Upload) -> bool:
    counties = list(upload.counties.all())
    shared = Change.objects.filter(operation__upload=upload, kind=Change.Kind.STATISTIC, county=None)
    if shared.exists() and not may_change(actor, None):
        return False
    return all(actor.has_perm(EDIT, county) for county in counties) if counties else may_change(actor, None)


@transaction.atomic
def undo_upload(actor: Actor, upload: Upload) -> int:
    """Takes back an upload in every year that is open. Returns how many values were left because they have changed since.

    A submitted or approved year keeps its values. The upload then stays loaded, and can be undone for that year
    once it is open again.
    """
    if not may_undo(actor, upload):
        raise PermissionDenied
    loaded = Upload.objects.select_for_update().filter(pk=upload.pk, state=Upload.State.LOADED).first()
    if not loaded:
        raise Refusal(Text("此次上傳尚未載入，或已經復原。", "This upload is not loaded, or is undone already."))
    changes = list(
        Change.objects.filter(operation__upload=upload, operation__action=Operation.Action.UPLOAD).order_by("pk")
    )
    if (remaining := loaded.preview.get(_REMAINING)) is not None:
        changes = [change for change in changes if [change.county_id, change.year] in remaining]
    inventories = {(each.county_id, each.year): each for each in Inventory.objects.select_for_update().order_by("pk")}
    by_year: dict[Inventory, list[Change]] = {}
    for change in changes:
        if inventory := inventories.get((change.county_id or "", change.year or 0)):
            by_year.setdefault(inventory, []).append(change)
    frozen = [inventory for inventory in by_year if not inventory.editable]
    statistics = [
        each for each in changes if each.kind in (Change.Kind.STATISTIC, Change.Kind.FACTOR) and remaining is None
    ]
    if frozen and len(frozen) == len(by_year) and not statistics:
        raise Frozen(frozen[0])
    operation = trail.begin(actor, Operation.Action.UNDO, upload=upload)
    left = sum(undo_year(actor, operation, each, own) for each, own in by_year.items() if each.editable)
    left += undo_statistics(actor, operation, statistics, _REASON)
    if frozen:
        loaded.preview[_REMAINING] = [[each.county_id, each.year] for each in frozen]
    else:
        loaded.state = Upload.State.UNDONE
    loaded.save(update_fields=["state", "preview"])
    return left


def not_undone(upload: Upload) -> list[Inventory]:
    """The years that still have an upload's values after it was undone for the others."""
    wanted = upload.preview.get(_REMAINING, []) if upload.state == Upload.State.LOADED else []
    found = Inventory.objects.filter(county__in=[county for county, _year in wanted]).select_related("county")
    return [each for each in found.order_by("county", "year") if [each.county_id, each.year] in wanted]
