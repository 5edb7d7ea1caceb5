"""Storing, closing and removing requests for data."""

from django.db import transaction
from django.db.models import Prefetch
from django.utils import timezone

from basics.editing.permissions import Actor
from basics.quantities.text import COMMA, Refusal, Text
from inventory.entering.services.entries import lock_for_edit
from inventory.models import Change, DataRequest, Inventory, Operation, Upload
from inventory.records import trail


def requests_of(inventory: Inventory) -> list[DataRequest]:
    """Those that still wait come first, by their due dates."""
    replies = Prefetch("replies", Upload.objects.defer("preview"))
    found = inventory.county.data_requests.filter(year=inventory.year).prefetch_related(replies)
    return sorted(found, key=lambda each: bool(each.answered))


def _in_words(request: DataRequest | None) -> dict[str, str]:
    if not request:
        return {}
    told = {name: str(getattr(request, name) or "") for name in ("agency", "contact", "number", "due", "closed")}
    return {name: text for name, text in told.items() if text} | {
        "asked": COMMA.join(key.label for key in request.keys).zh
    }


def _record(actor: Actor, inventory: Inventory, before: DataRequest | None, after: DataRequest | None) -> None:
    subject = Text("函詢：{agency}", "Request to {agency}").format(agency=after or before)
    if _in_words(before) != _in_words(after):
        operation, now = trail.begin(actor, Operation.Action.REQUEST), _in_words(after) | {"subject": subject.pair}
        trail.record(operation, inventory, _in_words(before), now, kind=Change.Kind.REQUEST)


@transaction.atomic
def save_request(actor: Actor, inventory: Inventory, request: DataRequest) -> None:
    inventory = lock_for_edit(actor, inventory)
    before = DataRequest.objects.filter(pk=request.pk).first()
    request.save()
    _record(actor, inventory, before, request)


def close_request(actor: Actor, inventory: Inventory, request: DataRequest, *, closed: bool) -> None:
    """For a reply that came without a file, or one that will not come."""
    request.closed = timezone.localdate() if closed else None
    save_request(actor, inventory, request)


@transaction.atomic
def remove_request(actor: Actor, inventory: Inventory, request: DataRequest) -> None:
    inventory = lock_for_edit(actor, inventory)
    if request.answered:
        raise Refusal(Text("已結案的函詢不能刪除。", "A request that is closed cannot be removed."))
    _record(actor, inventory, request, None)
    request.delete()
