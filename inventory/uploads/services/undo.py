"""Taking back an upload. What anyone has changed since stays as it is."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q

from basics.editing.permissions import EDIT, Actor
from basics.quantities.text import Refusal, Text
from factors.library.keys import NATIONAL, is_national
from factors.library.services import may_write
from inventory.entering.services.evidence import remove_evidence
from inventory.entering.services.undoing import undo_year
from inventory.models import Change, Evidence, Inventory, Operation, Upload
from inventory.records import trail
from inventory.records.conflicts import Frozen
from inventory.uploads.services.library_undo import undo_statistics
from inventory.uploads.sheets.kind import UNDO_REASON
from inventory.uploads.sheets.uploaded import undo_sheets

_REMAINING = "not_undone"
"""Where an upload notes the county and year of each inventory that was frozen when it was undone."""


def may_undo(actor: Actor, upload: Upload) -> bool:
    counties = list(upload.counties.all())
    of_registry = Q(kind=Change.Kind.FACTOR) & ~Q(name__startswith=NATIONAL)
    shared = Change.objects.filter(Q(kind=Change.Kind.STATISTIC) | of_registry, operation__upload=upload, county=None)
    if shared.exists() and not may_write(actor, None):
        return False
    return all(actor.has_perm(EDIT, county) for county in counties) if counties else may_write(actor, None)


def _is_of_sheet(change: Change) -> bool:
    is_factor = change.kind == Change.Kind.FACTOR and not is_national(change.name)
    return is_factor or change.kind in (Change.Kind.PLAN, Change.Kind.PROGRESS)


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
    of_sheets = [each for each in changes if _is_of_sheet(each) and _REMAINING not in loaded.preview]
    changes = [each for each in changes if not _is_of_sheet(each)]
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
    if frozen and len(frozen) == len(by_year) and not (statistics or of_sheets):
        raise Frozen(frozen[0])
    operation = trail.begin(actor, Operation.Action.UNDO, upload=upload)
    for evidence in Evidence.objects.filter(pk__in=loaded.options.get("evidence", ())):
        if evidence.inventory.editable:
            remove_evidence(actor, evidence)
    left = sum(undo_year(actor, operation, each, own) for each, own in by_year.items() if each.editable)
    left += undo_statistics(actor, operation, statistics, UNDO_REASON) + undo_sheets(actor, operation, of_sheets)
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
