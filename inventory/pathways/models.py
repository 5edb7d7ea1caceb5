"""A county's reduction targets and its measures."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from factors.models import County


class Target(models.Model):
    county = models.ForeignKey(County, models.PROTECT, related_name="targets")
    year = models.PositiveSmallIntegerField()
    reduction = models.FloatField(help_text="Per cent below the county's base year.")
    basis = models.TextField(blank=True)
    version = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ("year",)
        constraints = (models.UniqueConstraint(fields=("county", "year"), name="one_target_a_year"),)

    def __str__(self) -> str:
        return str(self.year)


class Measure(models.Model):
    """Budgets are in thousands of New Taiwan dollars, and reductions in tonnes CO2e a year."""

    class Status(models.TextChoices):
        PLANNED = "planned", _("Planned")
        RUNNING = "running", _("Under way")
        DONE = "done", _("Completed")
        STOPPED = "stopped", _("Stopped")

    county = models.ForeignKey(County, models.PROTECT, related_name="measures")
    area = models.CharField(max_length=40)
    name = models.CharField(max_length=200)
    agency = models.CharField(max_length=200, blank=True)
    first_year = models.PositiveSmallIntegerField(null=True)
    last_year = models.PositiveSmallIntegerField(null=True)
    central_budget = models.FloatField(null=True)
    county_budget = models.FloatField(null=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.PLANNED)
    expected = models.FloatField(null=True)
    achieved = models.FloatField(null=True)
    version = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ("pk",)
        constraints = (models.UniqueConstraint(fields=("county", "area", "name"), name="one_measure_a_name"),)

    def __str__(self) -> str:
        return self.name
