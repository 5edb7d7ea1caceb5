from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _


class UnsavedForm(models.Model):
    """A form that was sent but could not be saved. Only its user sees it, until she sends it again or discards it."""

    class Cause(models.TextChoices):
        SIGNED_OUT = "signed_out", _("You were not signed in when you sent it.")
        EXPIRED = "expired", _("The form had expired.")
        FROZEN = "frozen", _("The year had been submitted or approved.")
        REFUSED = "refused", _("It was refused, or what it was about is gone.")
        FAILED = "failed", _("The server could not handle it.")

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    created = models.DateTimeField(auto_now_add=True)
    cause = models.CharField(max_length=10, choices=Cause)
    page = models.TextField(help_text="The address of the page that had the form.")
    action = models.TextField(help_text="The address that it was sent to.")
    fields = models.JSONField(help_text="Everything that was sent but passwords, as pairs of name and text.")
    typed = models.JSONField(help_text="Those of the pairs that the user wrote or chose herself.")

    def __str__(self) -> str:
        return self.action
