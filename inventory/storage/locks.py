"""Locking a year's row, which every change of the year and every stored calculation takes first."""

from django.db import connection, transaction
from django.db.models import QuerySet

from factors.prepared import prepared
from inventory.models import Inventory


@prepared
def _for_update(inventory: int) -> QuerySet[Inventory]:
    return Inventory.objects.select_for_update().filter(pk=inventory)


def locked(inventory_id: int) -> Inventory | None:
    """The inventory as it is now, held until the transaction ends. None if it has been deleted."""
    if connection.features.has_select_for_update and not connection.in_atomic_block:
        raise transaction.TransactionManagementError("A lock needs a transaction.")
    return next(iter(_for_update(inventory_id)), None)
