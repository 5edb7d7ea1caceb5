"""Locking a year's row, which every change of the year and every stored calculation takes first."""

from inventory.models import Inventory


def locked(inventory_id: int) -> Inventory | None:
    """The inventory as it is now, held until the transaction ends. None if it has been deleted."""
    return Inventory.objects.select_for_update().filter(pk=inventory_id).first()
