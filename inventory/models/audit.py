from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from factors.models import County
from inventory.models.entries import OfEntry


class Operation(models.Model):
    """One action of one person."""

    class Action(models.TextChoices):
        START = "start", _("Started a year")
        DELETE = "delete", _("Deleted a year")
        EDIT = "edit", _("Edited")
        UPLOAD = "upload", _("Loaded a file")
        UNDO = "undo", _("Undid an upload")
        FILL = "fill", _("Filled in from the estimate")
        UPDATE_ESTIMATE = "update_estimate", _("Updated the estimated figures")
        UNDO_FILL = "undo_fill", _("Undid a use of the estimate")
        SHARE_HISTORY = "share_history", _("Shared a landfill's history")
        LIBRARY = "library", _("Changed the statistics library")
        FACTORS = "factors", _("Changed factors")
        RESTORE = "restore", _("Restored a value")
        ANSWER = "answer", _("Answered warnings")
        SUBMIT = "submit", _("Submitted")
        WITHDRAW = "withdraw", _("Took back a submission")
        RETURN = "return", _("Returned a submission")
        APPROVE = "approve", _("Approved a submission")
        CORRECT = "correct", _("Started a correction")
        EVIDENCE = "evidence", _("Changed the evidence")
        REQUEST = "request", _("Changed a request for data")
        VERIFY = "verify", _("Third-party verification")
        REPORT = "report", _("Edited the report")
        PLAN = "plan", _("Changed targets or measures")
        RESULTS = "results", _("Filled in measures' yearly figures")
        DOCUMENT = "document", _("Edited a statutory document")
        FINALISE = "finalise", _("Finalised a statutory document")
        SIGN_IN = "sign_in", _("Signed in")
        SIGN_IN_FAILED = "sign_in_failed", _("Failed to sign in")
        LOCK = "lock", _("Locked after failed sign-ins")
        PASSWORD = "password", _("Changed a password")
        ACCOUNT = "account", _("Changed an account")
        SETTINGS = "settings", _("Changed the settings")

    action = models.CharField(max_length=20, choices=Action)
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    command = models.CharField(
        max_length=150, blank=True, db_default="", default="", help_text="Who ran which command, where no user acted."
    )
    time = models.DateTimeField(auto_now_add=True)
    reason = models.TextField(blank=True)
    upload = models.ForeignKey("inventory.Upload", models.PROTECT, null=True, related_name="operations")
    undoes = models.OneToOneField("self", models.PROTECT, null=True, related_name="undone_by")

    def __str__(self) -> str:
        return f"{self.action} {self.time}"

    @property
    def who(self) -> str:
        return str(self.actor or self.command)


class Change(OfEntry):
    """What an operation did to one thing. `before` and `after` are null where it did not exist.

    For an entry they hold its attributes and only those of its values that changed.
    """

    class Kind(models.TextChoices):
        ENTRY = "entry"
        REPEATED = "repeated"
        """An upload gave values that an earlier one had given. They stay when only that one is undone."""
        EVIDENCE = "evidence"
        INVENTORY = "inventory"
        FACTOR = "factor"
        STATISTIC = "statistic"
        COUNTY = "county"
        ANSWER = "answer"
        REPORT = "report"
        RANGE = "range"
        PLAN = "plan"
        PROGRESS = "progress"
        ACCOUNT = "account"
        SUBMISSION = "submission"
        STATEMENT = "statement"
        REQUEST = "request"

    kind = models.CharField(max_length=12, choices=Kind)
    operation = models.ForeignKey(Operation, models.PROTECT, related_name="changes")
    county = models.ForeignKey(County, models.PROTECT, null=True, related_name="+", db_index=False)
    year = models.PositiveSmallIntegerField(null=True)
    before = models.JSONField(null=True)
    after = models.JSONField(null=True)

    class Meta:
        indexes = (models.Index(fields=("county", "year", "source")),)

    def __str__(self) -> str:
        return f"{self.before} → {self.after}"
