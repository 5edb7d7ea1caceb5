from django.db import models
from django.db.models import Q

from inventory.core.engine.entries import NAME_LIMIT, EntryKey
from inventory.models.inventories import Inventory


class OfEntry(models.Model):
    """Names an entry by its key, which outlives the entry's row."""

    source = models.CharField(max_length=40, blank=True)
    item = models.CharField(max_length=40, blank=True)
    name = models.CharField(max_length=NAME_LIMIT, blank=True)

    class Meta:
        abstract = True

    @property
    def key(self) -> EntryKey:
        return EntryKey(self.source, self.item, self.name)


class Entry(OfEntry):
    inventory = models.ForeignKey(Inventory, models.CASCADE, related_name="entries")
    method = models.CharField(max_length=40, blank=True)
    tier = models.PositiveSmallIntegerField()
    reference = models.TextField(blank=True)
    note = models.TextField(blank=True)
    covered = models.TextField(blank=True, db_default="", help_text="The estimated values under its own, as JSON.")
    version = models.PositiveBigIntegerField(help_text="The inventory's revision when the entry last changed.")

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=("inventory", "source", "item", "name"), name="one_entry_a_key"),
            models.CheckConstraint(condition=Q(tier__in=(1, 2, 3)), name="entry_tier_1_to_3"),
        )

    def __str__(self) -> str:
        return str(self.key.label)


class Value(models.Model):
    """One entered value of an entry. A value that was not entered has no row."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="values", db_index=False)
    field = models.CharField(max_length=40)
    period = models.CharField(max_length=7, blank=True)
    content = models.CharField(max_length=100, help_text="A decimal as typed, a notation key or a factor's key.")
    unit = models.TextField(blank=True)
    tier = models.PositiveSmallIntegerField()
    reference = models.TextField(blank=True)
    author = models.CharField(max_length=150, blank=True)
    time = models.CharField(max_length=32, blank=True, help_text="ISO 8601, as calculations copy it.")
    file = models.ForeignKey("inventory.SourceFile", models.PROTECT, null=True, blank=True, related_name="+")
    sheet = models.TextField(blank=True)
    cells = models.TextField(blank=True)
    estimate = models.TextField(blank=True, db_default="", help_text="For an estimated value, its derivation as JSON.")

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=("entry", "field", "period"), name="one_value_a_slot"),
            models.CheckConstraint(condition=~Q(content=""), name="value_has_content"),
        )

    def __str__(self) -> str:
        return f"{self.content} {self.unit}"
