from django.db import models

from factors.models import Factor
from inventory.models.inventories import Inventory


class Calculation(models.Model):
    """The lines of an inventory, with the inputs that gave them."""

    inventory = models.OneToOneField(Inventory, models.CASCADE, primary_key=True, related_name="calculation")
    revision = models.PositiveBigIntegerField(help_text="The inventory's revision that was calculated.")
    engine = models.CharField(max_length=64, help_text="A hash of the formulas' code.")
    fingerprint = models.CharField(max_length=64, help_text="A hash of the engine and the inputs.")
    finished = models.DateTimeField()
    summary = models.JSONField(null=True, help_text="For lists and trends. Written with the lines, and only with them.")
    result = models.JSONField()
    inputs = models.JSONField()

    def __str__(self) -> str:
        return self.fingerprint


class FactorUse(models.Model):
    """A registry key on which a calculation depends, so that a revision finds its users."""

    inventory = models.ForeignKey(Inventory, models.CASCADE, related_name="factor_uses")
    key = models.CharField(max_length=100, db_index=True)
    factor = models.ForeignKey(Factor, models.CASCADE, null=True, related_name="+", help_text="Null if it was missing.")

    def __str__(self) -> str:
        return self.key
