from uuid import uuid4

from django.conf import settings
from django.db import models
from django.urls import reverse

from factors.models import County
from inventory.models.entries import OfEntry
from inventory.models.inventories import Inventory


def stored_name(instance: models.Model, given: str) -> str:
    """Nothing that a user typed reaches the file system."""
    return f"{instance._meta.model_name}/{uuid4().hex}"


class KeptFile(models.Model):
    file = models.FileField(upload_to=stored_name)
    filename = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.filename

    def read(self) -> bytes:
        with self.file.storage.open(self.file.name or "") as file:
            return bytes(file.read())


class Upload(KeptFile):
    county = models.ForeignKey(County, models.PROTECT, null=True, related_name="+", help_text="Selects or supplies it.")
    year = models.PositiveSmallIntegerField(null=True, help_text="Selects or supplies it.")
    counties = models.ManyToManyField(County, related_name="+", help_text="Those for which values were loaded.")
    confirmed = models.DateTimeField(null=True)

    def get_absolute_url(self) -> str:
        return reverse("upload", args=[self.pk])


class Evidence(KeptFile, OfEntry):
    inventory = models.ForeignKey(Inventory, models.CASCADE, related_name="evidence")
    removed = models.BooleanField(default=False, help_text="The file is kept for the audit trail.")
