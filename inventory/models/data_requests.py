from datetime import date
from typing import NamedTuple

from django.db import models
from django.utils import timezone

from factors.models import County
from inventory.core.engine.entries import EntryKey
from inventory.models.files import Upload


class Asked(NamedTuple):
    """One figure that a request asks for."""

    key: EntryKey
    method: str
    field: str


class DataRequest(models.Model):
    """A letter (函詢) that asks another agency or a firm for figures. It outlives a year that is deleted and restored."""

    county = models.ForeignKey(County, models.PROTECT, related_name="data_requests")
    year = models.PositiveSmallIntegerField()
    holder = models.CharField(max_length=220, blank=True, help_text="The code of the proposal that it was made from.")
    agency = models.CharField(max_length=200)
    contact = models.CharField(max_length=200, blank=True)
    rows = models.JSONField(default=list, help_text="The source, item, name, method and field of each figure.")
    number = models.CharField(max_length=60, blank=True, help_text="The letter's 文號.")
    due = models.DateField()
    replies = models.ManyToManyField(Upload, related_name="+")
    closed = models.DateField(null=True, help_text="When an officer closed it without a file.")

    class Meta:
        ordering = ("due", "pk")

    def __str__(self) -> str:
        return self.agency

    @property
    def asked(self) -> list[Asked]:
        return [Asked(EntryKey(*row[:3]), *row[3:]) for row in self.rows]

    @property
    def keys(self) -> list[EntryKey]:
        return list(dict.fromkeys(each.key for each in self.asked))

    @property
    def reply(self) -> Upload | None:
        """The latest upload that answers it, and that is not undone."""
        loaded = (each for each in self.replies.all() if each.state == Upload.State.LOADED)
        return max(loaded, key=lambda each: each.pk, default=None)

    @property
    def answered(self) -> date | None:
        return timezone.localdate(reply.created) if (reply := self.reply) else self.closed

    @property
    def overdue(self) -> bool:
        return not self.answered and self.due < timezone.localdate()
