import json
from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from basics.quantities.text import Text
from basics.quantities.years import day_label, year_label
from inventory.models.entries import OfEntry
from inventory.models.files import KeptFile
from inventory.models.inventories import Inventory


class Submission(models.Model):
    """A frozen copy of an inventory. The database lets nothing change but its one decision and its publication."""

    class State(models.TextChoices):
        SUBMITTED = "submitted", _("In review")
        WITHDRAWN = "withdrawn", _("Taken back")
        RETURNED = "returned", _("Returned")
        APPROVED = "approved", _("Approved")

    inventory = models.ForeignKey(Inventory, models.PROTECT, related_name="submissions")
    number = models.PositiveIntegerField(help_text="Counts the inventory's submissions.")
    version = models.PositiveIntegerField(help_text="One more than the approvals before it.")
    content = models.TextField(help_text="JSON, kept as the very text that was hashed.")
    sha256 = models.CharField(max_length=64)
    submitter = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    submitted = models.DateTimeField(auto_now_add=True)
    state = models.CharField(max_length=10, choices=State, default=State.SUBMITTED)
    decider = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    decided = models.DateTimeField(null=True)
    comment = models.TextField(blank=True)
    submitted_with = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        related_name="+",
        help_text="The first of the submissions that go to one decision with it. That one names none.",
    )
    base_withheld = models.BooleanField(
        default=False, db_default=False, help_text="It holds an unapproved base year, and was approved without it."
    )
    summary = models.TextField(
        blank=True,
        db_default="",
        default="",
        help_text="JSON summed from the content, for lists. Older ones have none.",
    )
    publication = models.CharField(max_length=10, choices=Inventory.Publication, blank=True, db_default="", default="")
    publication_reason = models.TextField(blank=True, db_default="", default="")

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=("inventory", "number"), name="one_submission_a_number"),
            models.UniqueConstraint(fields=("inventory",), condition=Q(state="submitted"), name="one_in_review"),
            models.UniqueConstraint(
                fields=("inventory", "version"), condition=Q(state="approved"), name="one_approval_a_version"
            ),
        )

    def __str__(self) -> str:
        return str(self.label)

    def get_absolute_url(self) -> str:
        return self.inventory.url("submission", self.number)

    @property
    def label(self) -> Text:
        label = Text("第 {version} 版（第 {number} 次送審）", "Version {version} (submission {number})")
        return label.format(version=self.version, number=self.number)

    @property
    def unpublished(self) -> bool:
        """Whether this version is withdrawn from publication."""
        return self.publication == Inventory.Publication.WITHDRAWN

    @cached_property
    def frozen(self) -> dict[str, Any]:
        content: dict[str, Any] = json.loads(self.content)
        return content


class Answer(models.Model):
    """An officer's answer to a warning. It holds only while the warning says the same."""

    inventory = models.ForeignKey(Inventory, models.CASCADE, related_name="answers")
    topic = models.CharField(max_length=16)
    wording = models.CharField(max_length=16)
    question = models.CharField(max_length=16, blank=True, db_default="", default="", help_text="The same in any year.")
    text = models.TextField()

    class Meta:
        constraints = (models.UniqueConstraint(fields=("inventory", "topic"), name="one_answer_a_warning"),)

    def __str__(self) -> str:
        return self.text


class Comment(OfEntry):
    """A remark by an officer or a reviewer. Each entry has one thread, which runs on through its submissions.

    One that names a submission is of another thread: a verifier's finding on that line, or an answer to it.
    """

    class Step(models.TextChoices):
        RAISED = "raised", _("Waits for an answer")
        ANSWERED = "answered", _("Answered")
        CLOSED = "closed", _("Closed")

    inventory = models.ForeignKey(Inventory, models.CASCADE, related_name="comments")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created = models.DateTimeField(auto_now_add=True)
    text = models.TextField()
    submission = models.ForeignKey(Submission, models.PROTECT, null=True, related_name="verifier_comments")
    step = models.CharField(max_length=10, choices=Step, blank=True, db_default="", default="")

    def __str__(self) -> str:
        return self.text


class Statement(KeptFile):
    """A third party's statement on one submission. It is no part of what was frozen, and changes none of it."""

    class Assurance(models.TextChoices):
        REASONABLE = "reasonable", _("Reasonable assurance")
        LIMITED = "limited", _("Limited assurance")

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="statements")
    body = models.CharField(max_length=200)
    date = models.DateField()
    assurance = models.CharField(max_length=10, choices=Assurance)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    by_verifier = models.BooleanField(
        default=False, help_text="Otherwise the county attached it, and its citation says so."
    )
    removed = models.BooleanField(default=False, help_text="The file is kept for the audit trail.")

    class Meta:
        ordering = ("date", "pk")

    @property
    def citation(self) -> Text:
        level = (
            Text("合理保證", "reasonable")
            if self.assurance == self.Assurance.REASONABLE
            else Text("有限保證", "limited")
        )
        sentence = Text(
            "{year}第 {version} 版經{body}查證，於 {day}出具{level}等級的查證聲明。",
            "Version {version} of {year} was verified by {body}, whose statement of {day} gives {level} assurance.",
        )
        year, version = year_label(self.submission.inventory.year), self.submission.version
        cited = sentence.format(year=year, version=version, body=self.body, day=day_label(self.date), level=level)
        by_county = Text("（聲明由縣市政府提供）", " (The statement is supplied by the county.)")
        return cited if self.by_verifier else Text.of("").join([cited, by_county])


class Notice(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    created = models.DateTimeField(auto_now_add=True)
    subject = models.JSONField(help_text="In Chinese and English.")
    body = models.TextField(blank=True)
    url = models.TextField()
    read = models.BooleanField(default=False)
    to_mail = models.BooleanField(default=False, db_index=True)

    def __str__(self) -> str:
        return str(Text(*self.subject))
