"""Changing a county's targets and measures."""

from collections.abc import Iterable
from typing import Any

from django.db import transaction

from basics.editing.permissions import Actor
from basics.quantities.text import DOT, Refusal, Text
from inventory.models import Change, Inventory, Measure, Operation, Target
from inventory.records import trail
from inventory.records.conflicts import Conflict
from inventory.records.locks import lock_county
from inventory.records.plan_fields import MEASURE_FIELDS, TARGET_FIELDS

Item = Target | Measure


def values_of(item: Item) -> dict[str, Any]:
    fields = TARGET_FIELDS if isinstance(item, Target) else MEASURE_FIELDS
    return {name: getattr(item, name) for name in fields}


def require_new(item: Item) -> None:
    """Refuses a second target for one year, or a second measure of one area and name."""
    same = {"year": item.year} if isinstance(item, Target) else {"area": item.area, "name": item.name}
    if type(item).objects.filter(county=item.county_id, **same).exclude(pk=item.pk or 0).exists():
        raise Refusal(Text("「{name}」已經存在。", "“{name}” exists already."), name=item)


def record_item(operation: Operation, inventory: Inventory, item: Item, before: Any, after: Any) -> None:
    kind = Text("減量目標", "Target") if isinstance(item, Target) else Text("減量措施", "Measure")
    about = {"subject": DOT.join([kind, item]).pair}
    trail.record(operation, inventory, before, (after or {}) | about, kind=Change.Kind.PLAN)


def as_seen(item: Item) -> Item | None:
    """The item as it is stored. Refuses one that is no longer at `item.version`, which the editor saw."""
    stored = type(item).objects.filter(pk=item.pk, version=item.version).first()
    if item.pk and not stored:
        raise Conflict
    return stored


@transaction.atomic
def save_items(actor: Actor, inventory: Inventory, items: Iterable[Item], operation: Operation | None = None) -> int:
    """They are the county's; `inventory` is where the audit trail lists them. Returns how many changed."""
    lock_county(actor, inventory)
    count = 0
    for item in items:
        item.county_id = inventory.county_id
        if isinstance(item, Measure):
            item.place_by_area()
        stored = as_seen(item)
        before, after = values_of(stored) if stored else None, values_of(item)
        if before == after:
            continue
        require_new(item)
        item.version += 1
        item.save()
        operation, count = operation or trail.begin(actor, Operation.Action.PLAN), count + 1
        record_item(operation, inventory, item, before, after)
    return count
