"""The library's one table."""

from decimal import Decimal

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.http import urlencode

from basics.quantities.text import Text
from basics.quantities.units import unit_for
from basics.quantities.years import period_label
from basics.sheets.cells import place_label
from factors.library.observations import Observation, Subject
from factors.library.series import SERIES

SHARED = ""
"""The holder of a figure that serves the whole installation."""


class StatisticRevision(models.Model):
    """What the library says of one subject. Never edited: a correction is the next revision, and the last holds."""

    series = models.CharField(max_length=30)
    item = models.CharField(max_length=60, blank=True)
    county = models.CharField(max_length=5, blank=True, help_text="Blank for the nation.")
    period = models.CharField(max_length=7)
    holder = models.CharField(
        max_length=5,
        blank=True,
        default=SHARED,
        help_text="The county whose officer gave this national figure. It serves only that county's `share` entries.",
    )
    number = models.PositiveIntegerField()

    value = models.CharField(max_length=60, help_text="A decimal as text; SQLite would round a number.")
    unit = models.CharField(max_length=60, blank=True)
    publisher = models.TextField()
    withdrawn = models.BooleanField(default=False)
    shipped = models.BooleanField(default=False, help_text="A release may replace it, since nobody here has set it.")
    file_id = models.PositiveBigIntegerField(null=True, blank=True, help_text="The uploaded file that gave it.")
    file = models.CharField(max_length=255, blank=True)
    sheet = models.TextField(blank=True)
    cells = models.TextField(blank=True)
    name = models.TextField(blank=True, default="", help_text="Of a registered site, as are its kind and industry.")
    kind = models.CharField(max_length=60, blank=True, default="")
    industry = models.TextField(blank=True, default="")
    as_factor = models.JSONField(
        null=True, blank=True, help_text="For a national figure stated as a factor: its years, tier, note and so on."
    )

    reason = models.TextField(blank=True)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        constraints = (
            models.UniqueConstraint(
                fields=("series", "item", "county", "period", "holder", "number"), name="one_statistic_a_number"
            ),
        )

    def __str__(self) -> str:
        return f"{self.subject.label} #{self.number}"

    def get_absolute_url(self) -> str:
        return subject_url(self.subject)

    @property
    def subject(self) -> Subject:
        return Subject(self.series, self.item, self.county, self.period)

    @property
    def observation(self) -> Observation:
        source = (self.file, self.cells, self.sheet, self.file_id)
        site = (self.name, self.kind, self.industry)
        return Observation(*self.subject, self.value, self.unit, self.publisher, self.number, *source, *site)

    @property
    def period_label(self) -> Text:
        return period_label(self.period)

    @property
    def place(self) -> Text:
        return place_label(self.sheet, self.cells)

    @property
    def printed(self) -> str:
        return f"{Decimal(self.value):,f}"

    @property
    def unit_label(self) -> Text:
        usual = SERIES[self.series].unit_of(self.item)
        return unit_for(self.unit, usual, gas=usual == "m3").label


def subject_url(subject: Subject) -> str:
    """The page of an observation and its revisions."""
    query = urlencode({name: value for name in ("item", "county") if (value := getattr(subject, name))})
    return reverse("statistic", args=[subject.series, subject.period]) + (f"?{query}" if query else "")
