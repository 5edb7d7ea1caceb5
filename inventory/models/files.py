import json
from typing import Any, Self
from uuid import uuid4

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from basics.quantities.compact_json import to_text
from basics.quantities.text import well_formed
from factors.models import County
from inventory.models.entries import OfEntry
from inventory.models.inventories import Inventory

NAMES_SHOWN = 2


def stored_name(instance: models.Model, given: str) -> str:
    """The path under which a file is stored. Nothing that a user typed reaches the file system."""
    return f"{instance._meta.model_name}/{uuid4().hex}"


class KeptFile(models.Model):
    file = models.FileField(upload_to=stored_name)
    filename = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.filename

    def read(self) -> bytes:
        with self.file.storage.open(self.file.name or "") as file:
            return bytes(file.read())


class Upload(models.Model):
    """Files that are previewed together and loaded in one transaction."""

    class State(models.TextChoices):
        READING = "reading", _("Being read")
        ASKING = "asking", _("Needs your answers")
        PREVIEW = "preview", _("Not confirmed")
        LOADING = "loading", _("Being loaded")
        LOADED = "loaded", _("Loaded")
        UNDONE = "undone", _("Undone")
        FAILED = "failed", _("Failed")

    WORKING = (State.READING, State.LOADING)
    SETTLED = (State.LOADED, State.UNDONE)

    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)
    state = models.CharField(max_length=10, choices=State, default=State.READING, db_index=True)
    options = models.JSONField(default=dict, help_text="The counties and years to take.")
    job = models.PositiveIntegerField(default=1, help_text="Raised for each new piece of work, so an older one stops.")
    tries = models.PositiveSmallIntegerField(default=0)
    progress = models.PositiveSmallIntegerField(default=0)
    heartbeat = models.DateTimeField(default=timezone.now)
    preview = models.JSONField(default=dict)
    counties = models.ManyToManyField(County, related_name="+", help_text="Those for which values were loaded.")
    confirmed = models.DateTimeField(null=True)

    def __str__(self) -> str:
        names = [file.filename for file in self.files.all()]
        if len(names) > NAMES_SHOWN + 1:
            names[NAMES_SHOWN:] = [_("%(count)s more files") % {"count": len(names) - NAMES_SHOWN}]
        return ", ".join(names) or str(_("Check for new figures"))

    def get_absolute_url(self) -> str:
        return reverse("upload", args=[self.pk])

    @classmethod
    def from_db(cls, *args: Any, **kwargs: Any) -> Self:
        """Mends a preview in which an earlier release stored a lone surrogate, which no page can show."""
        upload = super().from_db(*args, **kwargs)
        if "preview" not in upload.get_deferred_fields():
            try:
                to_text(upload.preview)
            except UnicodeEncodeError:
                upload.preview = json.loads(well_formed(json.dumps(upload.preview, ensure_ascii=False)))
        return upload


class SourceFile(KeptFile):
    upload = models.ForeignKey(Upload, models.CASCADE, related_name="files")
    answers = models.JSONField(default=dict, help_text="What the file does not say, such as its year.")
    mapping = models.JSONField(null=True, blank=True)
    public = models.BooleanField(default=False, help_text="It is a government's published table.")
    counties = models.JSONField(default=list, help_text="The codes of all whose figures it holds.")

    class Meta:
        ordering = ("pk",)


class SavedMapping(models.Model):
    """How to read a table that no layout knows.

    Offered to the officers of the counties in which its author could edit.
    """

    signature = models.TextField()
    mapping = models.JSONField()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    counties = models.ManyToManyField(County, related_name="+")

    def __str__(self) -> str:
        return str(self.mapping["name"])


class Evidence(KeptFile, OfEntry):
    inventory = models.ForeignKey(Inventory, models.CASCADE, related_name="evidence")
    removed = models.BooleanField(default=False, help_text="The file is kept for the audit trail.")


class DeletedEvidence(KeptFile, OfEntry):
    """The evidence of a deleted year, kept so that the year can be restored whole."""

    operation = models.ForeignKey("inventory.Operation", models.PROTECT, related_name="+")
    removed = models.BooleanField(default=False)
