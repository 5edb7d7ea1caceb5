"""The row locks that every change takes first: a year's, or for what its years share, the county's."""

from basics.editing.permissions import EDIT, Actor, require
from factors.models import County
from inventory.models import Inventory


def locked(inventory_id: int) -> Inventory | None:
    """The inventory as it is now, held until the transaction ends. None if it has been deleted."""
    return Inventory.objects.select_for_update().filter(pk=inventory_id).first()


def lock_years(actor: Actor, county: str) -> dict[int, Inventory]:
    """All of a county's years. They are locked in the order in which uploads lock them, against deadlock."""
    require(actor, EDIT, county)
    return {each.year: each for each in Inventory.objects.select_for_update().filter(county=county).order_by("pk")}


def lock_county(actor: Actor, inventory: Inventory) -> County:
    """The inventory's county as it is now, which nobody else can change until the transaction ends."""
    require(actor, EDIT, inventory.county_id)
    return County.objects.select_for_update(no_key=True).get(pk=inventory.county_id)
