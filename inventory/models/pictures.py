from django.conf import settings
from django.db import models

from factors.models import County
from inventory.models.files import KeptFile


class Picture(KeptFile):
    """A picture that a county's texts place by its number. It is never changed, and the database guards it.

    An erased picture keeps its row without a file, so that its number is never given to another.
    """

    county = models.ForeignKey(County, models.PROTECT, related_name="pictures")
    number = models.PositiveIntegerField()
    kind = models.CharField(max_length=4)
    width = models.PositiveIntegerField()
    height = models.PositiveIntegerField()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    removed = models.BooleanField(default=False, help_text="It is no longer offered. Texts that place it keep it.")

    class Meta:
        ordering = ("number",)
        constraints = (models.UniqueConstraint(fields=("county", "number"), name="one_picture_a_number"),)


class Cover(models.Model):
    """What a county puts on the cover of each of its documents, and what they and its letters say about it."""

    county = models.OneToOneField(County, models.PROTECT, related_name="+")
    bureau_zh = models.CharField(max_length=60, blank=True)
    bureau_en = models.CharField(max_length=120, blank=True)
    logo = models.PositiveIntegerField(null=True, help_text="The number of one of its pictures.")
    compiler = models.CharField(max_length=100, blank=True, db_default="")
    phone = models.CharField(max_length=60, blank=True, db_default="")
    email = models.CharField(max_length=254, blank=True, db_default="")
    address = models.CharField(max_length=200, blank=True, db_default="")
    website = models.CharField(max_length=200, blank=True, db_default="")
    area = models.FloatField(null=True, help_text="Its land, in square kilometres.")

    def __str__(self) -> str:
        return self.bureau_zh
