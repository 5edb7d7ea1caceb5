from decimal import Decimal

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.urls import reverse

from basics.quantities.text import Text
from basics.quantities.units import unit_for
from basics.quantities.years import year_label
from factors.keys import Key, all_keys
from factors.library.keys import NATIONAL, is_national, subject_of
from factors.library.models import subject_url  # importing it is also how Django finds the library's table

ALWAYS_FROM, ALWAYS_TO = 0, 9999

FACTOR_TIERS = {
    1: Text("區域係數", "Regional"),
    2: Text("國家係數", "National"),
    3: Text("國際或文獻係數", "International or literature"),
}
USUAL_THRESHOLD = 3
"""In per cent. A county can set its own."""


class County(models.Model):
    """One of the 22 counties and cities. It lives in this package because a regional factor belongs to one."""

    code = models.CharField(primary_key=True, max_length=5)
    name_zh = models.CharField(max_length=10)
    name_en = models.CharField(max_length=40)
    former_names = models.JSONField(default=list)
    position = models.PositiveSmallIntegerField()
    base_year = models.PositiveSmallIntegerField(null=True, blank=True)
    threshold = models.FloatField(
        default=USUAL_THRESHOLD, help_text="The per cent by which a base year may move unrecalculated."
    )
    public = models.BooleanField(default=False, help_text="Whether anyone may read its approved years.")

    class Meta:
        ordering = ("position",)

    def __str__(self) -> str:
        return str(self.label)

    @property
    def label(self) -> Text:
        return Text(self.name_zh, self.name_en)


class Factor(models.Model):
    """One quantity, for a span of years, in one county or the nation. Its revisions hold the value."""

    key = models.CharField(max_length=100, db_index=True)
    county = models.ForeignKey(County, models.PROTECT, null=True, blank=True)
    first_year = models.PositiveSmallIntegerField(default=ALWAYS_FROM)
    last_year = models.PositiveSmallIntegerField(default=ALWAYS_TO)
    revision = models.PositiveIntegerField(default=1, help_text="The number of the revision in force.")

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=("key", "county", "first_year", "last_year"), name="one_regional_factor"),
            models.UniqueConstraint(
                fields=("key", "first_year", "last_year"), condition=Q(county=None), name="one_national_factor"
            ),
            models.CheckConstraint(condition=Q(first_year__lte=F("last_year")), name="factor_years_in_order"),
        )

    def __str__(self) -> str:
        return str(self.definition.label)

    def get_absolute_url(self) -> str:
        if not is_national(self.key):
            return reverse("factor", args=[self.pk])
        subject = subject_of(self.key, self.first_year)
        return subject_url(subject) if self.first_year == self.last_year else reverse("series", args=[subject.series])

    @property
    def definition(self) -> Key:
        return all_keys()[self.key]

    @property
    def years(self) -> Text:
        first, last = year_label(self.first_year), year_label(self.last_year)
        if self.first_year == self.last_year:
            return first
        spans = {
            (True, True): Text("所有年度", "All years"),
            (True, False): Text("至 {last}", "Until {last}"),
            (False, True): Text("自 {first}", "From {first}"),
            (False, False): Text("{first} 至 {last}", "{first} to {last}"),
        }
        return spans[self.first_year == ALWAYS_FROM, self.last_year == ALWAYS_TO].format(first=first, last=last)


class RevisionQuerySet(models.QuerySet["Revision"]):
    def current(self) -> "RevisionQuerySet":
        """The revisions in force.

        Without national statistics. The library holds those, and their rows here are only history.
        """
        return self.filter(number=F("factor__revision")).exclude(factor__key__startswith=NATIONAL)


class Revision(models.Model):
    """One value of a factor, with its publication. Never edited: a correction is the next revision."""

    factor = models.ForeignKey(Factor, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    value = models.CharField(max_length=60, help_text="A decimal as typed; SQLite would round a number.")
    unit = models.CharField(max_length=60, blank=True)
    tier = models.PositiveSmallIntegerField()
    minus_percent = models.FloatField(null=True, blank=True)
    plus_percent = models.FloatField(null=True, blank=True)
    publication = models.TextField()
    note = models.TextField(blank=True)
    assumed = models.BooleanField(default=False)
    withdrawn = models.BooleanField(default=False)
    reason = models.TextField(blank=True)
    shipped = models.BooleanField(default=False, help_text="Loaded from the data files of a release.")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    objects = RevisionQuerySet.as_manager()

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=("factor", "number"), name="one_revision_a_number"),
            models.CheckConstraint(condition=Q(tier__in=(1, 2, 3)), name="factor_tier_1_to_3"),
        )

    def __str__(self) -> str:
        return f"{self.factor} #{self.number}"

    @property
    def printed(self) -> str:
        return f"{Decimal(self.value):,f}"

    @property
    def unit_label(self) -> Text:
        return unit_for(self.unit, self.factor.definition.unit).label

    @property
    def tier_label(self) -> Text:
        return FACTOR_TIERS[self.tier]
