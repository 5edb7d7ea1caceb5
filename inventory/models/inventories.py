from urllib.parse import urlencode

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from basics.quantities.gwp import DEFAULT_SET, SETS
from basics.quantities.text import Text
from basics.quantities.years import year_label
from factors.models import County


def inventory_path(route: str, county: str, year: int, *args: object) -> str:
    """The address of one of a year's pages."""
    return reverse(route, args=(county, year, *args))


class Inventory(models.Model):
    """A county's reporting year."""

    class Status(models.TextChoices):
        DRAFT = "draft", _("Draft")
        SUBMITTED = "submitted", _("In review")
        RETURNED = "returned", _("Returned")
        APPROVED = "approved", _("Approved")

    class Publication(models.TextChoices):
        """How the public page shows one of its approved versions."""

        SHOWN = "", _("Shown as approved")
        CORRECTING = "correcting", _("Under correction")
        WITHDRAWN = "withdrawn", _("Withdrawn from publication")

    county = models.ForeignKey(County, models.PROTECT, related_name="inventories")
    year = models.PositiveSmallIntegerField()
    gwp = models.CharField(max_length=3, default=DEFAULT_SET)
    status = models.CharField(max_length=10, choices=Status, default=Status.DRAFT)
    revision = models.PositiveBigIntegerField(
        default=1, help_text="Raised by every change to what it is calculated from."
    )

    submission = models.ForeignKey(
        "inventory.Submission",
        models.PROTECT,
        null=True,
        related_name="+",
        help_text="The frozen copy that stands for it.",
    )
    correction = models.TextField(blank=True, help_text="Why an approved version is being replaced.")

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=("county", "year"), name="one_inventory_a_year"),
            models.CheckConstraint(condition=Q(gwp__in=SETS), name="known_gwp_set"),
            models.CheckConstraint(
                condition=Q(status__in=("draft", "returned"), submission=None)
                | Q(status__in=("submitted", "approved"), submission__isnull=False),
                name="frozen_unless_editable",
            ),
        )

    def __str__(self) -> str:
        return str(self.label)

    def get_absolute_url(self) -> str:
        return self.url("overview")

    @property
    def label(self) -> Text:
        return Text.of(" ").join([self.county.label, year_label(self.year)])

    @property
    def editable(self) -> bool:
        return self.submission_id is None

    def url(self, route: str, *args: object, **query: object) -> str:
        path = inventory_path(route, self.county_id, self.year, *args)
        return f"{path}?{urlencode(query)}" if query else path
