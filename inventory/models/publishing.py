from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from inventory.models.files import KeptFile
from inventory.models.inventories import Inventory
from inventory.models.review import Submission


class Passage(models.Model):
    """An officer's text for one section of the report. Later years use it until they have their own."""

    inventory = models.ForeignKey(Inventory, models.CASCADE, related_name="passages")
    language = models.CharField(max_length=7)
    section = models.CharField(max_length=20)
    text = models.TextField(blank=True, help_text="Blank where the standard wording was chosen again.")
    marked = models.BooleanField(default=False, help_text="Whether its marks make subheadings, bold and tables.")

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=("inventory", "language", "section"), name="one_passage_a_section"),
        )

    def __str__(self) -> str:
        return self.text


class ReportFile(KeptFile):
    """A report that a worker builds. One of an approved version is kept, and the database guards it."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Being built")
        READY = "ready", _("Ready")
        FAILED = "failed", _("Failed")

    inventory = models.ForeignKey(Inventory, models.CASCADE, related_name="report_files")
    approved = models.ForeignKey(Submission, models.PROTECT, null=True, related_name="report_files")
    kind = models.CharField(max_length=4)
    language = models.CharField(max_length=7)
    edition = models.CharField(max_length=80, help_text="Names what it was built from, to tell when it is out of date.")
    state = models.CharField(max_length=10, choices=State, default=State.WAITING, db_index=True)
    progress = models.PositiveSmallIntegerField(default=0)
    tries = models.PositiveSmallIntegerField(default=0)
    heartbeat = models.DateTimeField(default=timezone.now)
    reissue = models.BooleanField(
        default=False, db_default=False, help_text="The public gets it in place of a kept file that shows too much."
    )

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=("approved", "kind", "language", "reissue"), name="one_kept_file_a_kind"),
            models.UniqueConstraint(
                fields=("inventory", "kind", "language"), condition=Q(approved=None), name="one_draft_file_a_kind"
            ),
        )
