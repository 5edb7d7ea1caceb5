"""A county's scenarios, and the nation's targets for the grid factor."""

from django.db import models

from factors.models import County
from inventory.models.measures import Measure


class Scenario(models.Model):
    """A named set of measures and growth rates.

    The plan holds every measure that it does not switch off, each at its own size. Any other scenario holds only those
    that it switches on.
    """

    county = models.ForeignKey(County, models.PROTECT, related_name="scenarios")
    name = models.CharField(max_length=100)
    is_plan = models.BooleanField(default=False)
    growth = models.JSONField(default=dict, help_text="Per cent a year, by group.")
    version = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ("-is_plan", "pk")
        constraints = (
            models.UniqueConstraint(fields=("county", "name"), name="one_scenario_a_name"),
            models.UniqueConstraint(fields=("county",), condition=models.Q(is_plan=True), name="one_plan_a_county"),
        )

    def __str__(self) -> str:
        return self.name


class ScenarioMeasure(models.Model):
    """Whether a scenario holds a measure, and at what size if not at its own."""

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="choices")
    measure = models.ForeignKey(Measure, models.CASCADE, related_name="+")
    included = models.BooleanField()
    size = models.FloatField(null=True)
    unit = models.CharField(max_length=40, blank=True, help_text="The size holds while the measure keeps this unit.")

    class Meta:
        constraints = (models.UniqueConstraint(fields=("scenario", "measure"), name="one_choice_a_measure"),)

    def __str__(self) -> str:
        return f"{self.scenario} {self.measure}"


class GridTarget(models.Model):
    """The steward's target for one year. It replaces a shipped one, and without a factor it withdraws that."""

    year = models.PositiveSmallIntegerField(unique=True)
    factor = models.FloatField(null=True, help_text="kg CO2e a kWh.")
    publication = models.TextField(blank=True)

    class Meta:
        ordering = ("year",)

    def __str__(self) -> str:
        return str(self.year)
