"""A county's reduction targets and its measures."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from basics.quantities.text import Text
from factors.models import County
from inventory.core.projection.six_sectors import sector_named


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

    class Kind(models.TextChoices):
        CUT = "cut", _("Use or produce less")
        SHIFT = "shift", _("Replace with something else")
        RENEWABLES = "renewables", _("Supply electricity from renewables")
        STATED = "stated", _("State the tonnes, or leave them out")

    county = models.ForeignKey(County, models.PROTECT, related_name="measures")
    area = models.CharField(max_length=40, help_text="The county's own heading. Often the name of its sector.")
    sector = models.CharField(max_length=20, blank=True, default="", help_text="One of the six, where it is known.")
    name = models.CharField(max_length=200)
    description = models.TextField(blank=True, default="")
    agency = models.CharField(max_length=200, blank=True)
    co_agencies = models.CharField(max_length=200, blank=True, default="")
    first_year = models.PositiveSmallIntegerField(null=True)
    last_year = models.PositiveSmallIntegerField(null=True)
    central_budget = models.FloatField(null=True)
    county_budget = models.FloatField(null=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.PLANNED)
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.STATED)
    expected = models.FloatField(null=True, help_text="The size of a stated measure.")
    achieved = models.FloatField(null=True, help_text="Tonnes that wait for their year, and then move to its row.")
    sources = models.JSONField(default=list, help_text="Each is [source, item, name]. A blank stands for all.")
    size = models.FloatField(null=True, help_text="What it cuts, shifts or supplies from its last year on.")
    unit = models.CharField(max_length=20, default="%", help_text="Of its size.")
    destination = models.JSONField(default=list, help_text="The [source, item, name] that a shift leads to.")
    ratio = models.FloatField(null=True, help_text="How much of the destination stands in for one of the source.")
    ratio_unit = models.CharField(max_length=41, blank=True, default="", help_text="Such as kWh/L.")
    indicator = models.CharField(max_length=200, blank=True, default="")
    indicator_unit = models.CharField(max_length=40, blank=True, default="")
    lower_is_better = models.BooleanField(default=False, help_text="Its indicator meets a target by staying under it.")
    illustration = models.BooleanField(default=False, help_text="It is made up, to show how measures work.")
    version = models.PositiveIntegerField(default=0)

    left_out = False
    """Whether the county's plan has switched it off. Not stored: `yearly.rows_to_report` sets it."""

    class Meta:
        ordering = ("pk",)
        constraints = (models.UniqueConstraint(fields=("county", "area", "name"), name="one_measure_a_name"),)

    def __str__(self) -> str:
        return self.name

    def place_by_area(self) -> None:
        """Gives a measure that has no sector the one that its area names, if any."""
        self.sector = self.sector or sector_named(self.area)

    @property
    def calculated(self) -> bool:
        """Whether its tonnes follow from its sources, and are not stated."""
        return self.kind != Measure.Kind.STATED

    @property
    def stopped(self) -> bool:
        return self.status == Measure.Status.STOPPED

    @property
    def indicator_label(self) -> str:
        """Its indicator with the unit in brackets."""
        if self.indicator and self.indicator_unit:
            return str(
                Text("{what}（{unit}）", "{what} ({unit})").format(what=self.indicator, unit=self.indicator_unit)
            )
        return self.indicator or self.indicator_unit

    @property
    def budget(self) -> float | None:
        """Over all its years: central and county funds or, where neither is given, the sum of its yearly budgets."""
        funds = [each for each in (self.central_budget, self.county_budget) if each is not None]
        if not funds and self.pk:
            funds = [each.budget for each in self.years.all() if each.budget is not None]
        return sum(funds) if funds else None


class MeasureYear(models.Model):
    """One year of a measure: its indicator's target and result, and its money in thousands of New Taiwan dollars."""

    measure = models.ForeignKey(Measure, models.CASCADE, related_name="years")
    year = models.PositiveSmallIntegerField()
    target = models.FloatField(null=True)
    result = models.FloatField(null=True)
    budget = models.FloatField(null=True)
    spending = models.FloatField(null=True)
    achieved = models.FloatField(null=True, help_text="The tonnes CO2e that it took off in this year.")
    remark = models.TextField(blank=True)

    class Meta:
        ordering = ("year",)
        constraints = (models.UniqueConstraint(fields=("measure", "year"), name="one_row_a_measure_and_year"),)

    def __str__(self) -> str:
        return f"{self.measure} {self.year}"

    @property
    def reported(self) -> bool:
        """Whether the agency has said anything of how the year went."""
        return any(each is not None for each in (self.result, self.spending, self.achieved)) or bool(self.remark)

    @property
    def begun(self) -> bool:
        """Whether the measure was under way in this year, by its results or else by its status and first year."""
        planned = self.measure.status == Measure.Status.PLANNED or (self.measure.first_year or 0) > self.year
        return bool(self.result or self.spending or self.achieved) or not planned

    @property
    def met(self) -> bool | None:
        """Whether the result reaches the target. None while either is missing."""
        if self.target is None or self.result is None:
            return None
        return self.result <= self.target if self.measure.lower_is_better else self.result >= self.target
