"""Giving a landfill's history to every draft year, and taking that back."""

from django.db import transaction
from django.db.models import QuerySet

from basics.editing.permissions import Actor
from basics.quantities.text import Refusal, Text, fold
from inventory.core.engine.entries import EntryKey
from inventory.entering.services.entries import lock_for_edit, store
from inventory.entering.services.undoing import undo_year
from inventory.models import Change, Operation
from inventory.records import trail
from inventory.records.landfill_histories import Histories, Site
from inventory.records.locks import lock_years

_OVERTAKEN = Text(
    "預覽之後，此掩埋場或其中某一年度已有變動，尚未套用。請重新確認預覽。",
    "This landfill or one of the years has changed since the preview, so nothing was applied. Look at the preview again.",
)


@transaction.atomic
def share_history(actor: Actor, county: str, key: EntryKey, chosen: dict[int, int], basis: str) -> list[int]:
    """Gives a landfill one history in all draft years.

    Returns the years that changed. `chosen` is as for `Site.history`, and `basis` is the preview's.
    """
    lock_years(actor, county)
    histories = Histories(county)
    site = Site(histories, key)
    if site.basis != basis:
        raise Refusal(_OVERTAKEN)
    passings = list(site.passings(site.history(chosen)))
    if passings:
        operation = trail.begin(actor, Operation.Action.SHARE_HISTORY)
        for inventory, difference in passings:
            store(operation, lock_for_edit(actor, inventory), histories.landfills[inventory.year], [difference])
    return [each.inventory.year for each in passings]


def sharings(county: str, key: EntryKey) -> QuerySet[Operation]:
    """The times that a site's history was shared and not undone, latest first."""
    standing = Operation.objects.filter(action=Operation.Action.SHARE_HISTORY, undone_by=None)
    changes = Change.objects.filter(operation__in=standing, county=county, source=key.source)
    of_site = {pk for pk, name in changes.values_list("operation", "name") if fold(name) == fold(key.name)}
    return standing.filter(pk__in=of_site).order_by("-pk")


@transaction.atomic
def undo_sharing(actor: Actor, county: str, key: EntryKey, number: int) -> int:
    """Undoes the sharing of a history.

    Returns how many values were left, because they have been changed since or their year is frozen.
    """
    years = lock_years(actor, county)
    shared = sharings(county, key).filter(pk=number).first()
    if not shared:
        raise Refusal(Text("此操作已經復原。", "That is undone already."))
    operation = Operation.objects.create(action=Operation.Action.RESTORE, actor_id=actor.pk, undoes=shared)
    left = 0
    for inventory in years.values():
        changes = list(shared.changes.filter(year=inventory.year))
        if changes and inventory.editable:
            left += undo_year(actor, operation, inventory, changes)
        else:
            left += sum(len(list(trail.difference_of(change).values())) for change in changes)
    return left
