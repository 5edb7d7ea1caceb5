"""Officers' uncertainty ranges, and the stored results of the analysis."""

from django.db import models

from inventory.models.entries import OfEntry
from inventory.models.inventories import Inventory


class ActivityRange(OfEntry):
    """An officer's 95% interval for an entry's activity data, in per cent."""

    inventory = models.ForeignKey(Inventory, models.CASCADE, related_name="ranges")
    minus = models.FloatField()
    plus = models.FloatField()

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=("inventory", "source", "item", "name"), name="one_range_an_entry"),
        )

    def __str__(self) -> str:
        return f"−{self.minus:g}% +{self.plus:g}%"


class Uncertainty(models.Model):
    """A worker's result. It can always be worked out again."""

    inventory = models.ForeignKey(Inventory, models.CASCADE, related_name="+")
    variant = models.CharField(max_length=20, help_text="Which submission, under which GWP set.")
    fingerprint = models.CharField(max_length=64)
    result = models.JSONField()

    class Meta:
        constraints = (models.UniqueConstraint(fields=("inventory", "variant"), name="one_uncertainty_a_variant"),)

    def __str__(self) -> str:
        return self.variant
