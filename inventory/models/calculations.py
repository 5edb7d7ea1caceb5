from django.db import models

from inventory.models.inventories import Inventory


class Calculation(models.Model):
    """The lines of an inventory, with the inputs that gave them."""

    inventory = models.OneToOneField(Inventory, models.CASCADE, primary_key=True, related_name="calculation")
    revision = models.PositiveBigIntegerField(help_text="The inventory's revision that was calculated.")
    engine = models.CharField(max_length=64, help_text="A hash of the formulas' code.")
    registry = models.CharField(max_length=200, default="", help_text="The state of the registry that it read.")
    factors = models.JSONField(
        default=dict, help_text="Each registry key that it looked up, with the id of the factor that it found, if any."
    )
    fingerprint = models.CharField(max_length=64, help_text="A hash of the engine and the inputs.")
    finished = models.DateTimeField()
    summary = models.JSONField(null=True, help_text="For lists and trends. Written with the lines, and only with them.")
    result = models.JSONField()
    inputs = models.JSONField()

    def __str__(self) -> str:
        return self.fingerprint
