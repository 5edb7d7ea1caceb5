from django.db import transaction

from basics.editing.permissions import EDIT, Actor, require
from basics.quantities.gwp import DEFAULT_SET
from basics.quantities.text import Refusal, Text
from basics.quantities.years import require_begun
from factors.models import County
from inventory.compilation.years import listed
from inventory.core.engine.edits import Difference, carried_over, has_history
from inventory.core.engine.entries import EntryData, EntryKey
from inventory.core.estimate.filling import own_part
from inventory.core.methods.other import PUBLISHED
from inventory.entering.services.entries import lock_for_edit, mark_changed, store
from inventory.models import Change, Inventory, Operation
from inventory.records import trail
from inventory.records.entries import Entries, read_entries
from inventory.records.recomputation import queue

_EXISTS = Text("{inventory} 的盤查已經存在。", "The inventory of {inventory} exists already.")


def require_new(county: County, year: int) -> None:
    if inventory := county.inventories.filter(year=year).first():
        raise Refusal(_EXISTS, inventory=inventory.label)


def previous_inventory(county: County, year: int) -> Inventory | None:
    return listed(county.inventories.filter(year__lt=year)).order_by("-year").first()


def create_inventory(operation: Operation, county: County, year: int, gwp: str = DEFAULT_SET) -> tuple[Inventory, bool]:
    require_begun(year)
    inventory, created = Inventory.objects.get_or_create(county=county, year=year, defaults={"gwp": gwp})
    if created:
        trail.record(operation, inventory, None, {"gwp": gwp})
        queue([inventory.pk])
    return inventory, created


def inheritance(previous: Inventory, structure: bool) -> dict[EntryKey, EntryData]:
    """Landfills always carry on into a new year. With `structure`, so does every itemised entry of her own."""
    return {
        key: carried_over(entry, previous.year)
        for key, entry in read_entries(previous).items()
        if key.source != PUBLISHED
        and (structure or has_history(entry))
        and not (entry.notation and not key.item and not key.name)
        and (has_history(entry) or not entry.estimated or own_part(entry))
    }


@transaction.atomic
def start_year(actor: Actor, county: County, year: int, *, structure: bool = False) -> Inventory:
    require(actor, EDIT, county)
    operation = trail.begin(actor, Operation.Action.START)
    inventory, created = create_inventory(operation, county, year)
    if not created:
        raise Refusal(_EXISTS, inventory=inventory.label)
    if previous := previous_inventory(county, year):
        entries = inheritance(previous, structure)
        store(operation, inventory, Entries(), [Difference(key, None, entry) for key, entry in entries.items()])
    return inventory


def set_gwp(operation: Operation, inventory: Inventory, gwp: str) -> None:
    """Changes a year's GWP set. `inventory` comes from `lock_for_edit`."""
    if gwp != inventory.gwp:
        trail.record(operation, inventory, {"gwp": inventory.gwp}, {"gwp": gwp})
        inventory.gwp = gwp
        inventory.save(update_fields=["gwp"])
        mark_changed(inventory)


@transaction.atomic
def change_settings(
    actor: Actor, inventory: Inventory, gwp: str, base_year: int | None, threshold: float, reason: str
) -> None:
    """Saves the settings page. The GWP set is the year's. The base year and its threshold are the county's."""
    require(actor, EDIT, inventory.county_id)
    county = inventory.county
    before, after = (
        {"base_year": year, "threshold": share}
        for year, share in ((county.base_year, county.threshold), (base_year, threshold))
    )
    if (gwp, after) == (inventory.gwp, before):
        return
    if after != before and not reason:
        raise Refusal(Text("變更基準年或其門檻須填寫理由。", "Changing the base year or its threshold needs a reason."))
    operation = trail.begin(actor, Operation.Action.SETTINGS, reason)
    if gwp != inventory.gwp:
        set_gwp(operation, lock_for_edit(actor, inventory), gwp)
    if after != before:
        trail.record(operation, inventory, before, after, kind=Change.Kind.COUNTY)
        County.objects.filter(pk=county.pk).update(**after)
