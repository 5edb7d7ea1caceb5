from django.conf import settings
from django.db import models

from factors.models import County
from inventory.models.files import KeptFile


class PlanDocument(models.Model):
    """What the officers have written for a reduction programme, or for a year's progress report."""

    county = models.ForeignKey(County, models.PROTECT, related_name="plan_documents")
    kind = models.CharField(max_length=10)
    year = models.PositiveSmallIntegerField(help_text="A programme's first year, or the year that is reported on.")
    language = models.CharField(max_length=7)
    last_year = models.PositiveSmallIntegerField(null=True, help_text="A programme's, unless it runs for five years.")
    public_version = models.PositiveSmallIntegerField(null=True, help_text="The one that the public page offers.")
    texts = models.JSONField(default=dict, help_text="By chapter.")

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=("county", "kind", "year", "language"), name="one_plan_document_a_year"),
        )

    def __str__(self) -> str:
        return f"{self.kind} {self.year}"


class PlanStep(models.Model):
    """A step of the law's procedure that a document has gone through, in whichever language."""

    county = models.ForeignKey(County, models.PROTECT, related_name="plan_steps")
    kind = models.CharField(max_length=10)
    year = models.PositiveSmallIntegerField()
    step = models.CharField(max_length=10)
    date = models.DateField()
    place = models.CharField(max_length=200, blank=True, help_text="The meeting, the letter's number or the address.")

    class Meta:
        constraints = (models.UniqueConstraint(fields=("county", "kind", "year", "step"), name="one_date_a_plan_step"),)

    def __str__(self) -> str:
        return f"{self.step} {self.date}"


class PlanFile(KeptFile):
    """One format of a finalised version of a document. The database guards it."""

    document = models.ForeignKey(PlanDocument, models.PROTECT, related_name="files")
    version = models.PositiveSmallIntegerField()
    kind = models.CharField(max_length=4)
    edition = models.CharField(max_length=64, help_text="A hash of what it says, to tell when the draft has moved on.")
    finaliser = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    finalised = models.DateTimeField()
    reason = models.TextField(blank=True, help_text="Why it replaces an earlier version.")

    class Meta:
        ordering = ("-version", "pk")
        constraints = (models.UniqueConstraint(fields=("document", "version", "kind"), name="one_plan_file_a_kind"),)
