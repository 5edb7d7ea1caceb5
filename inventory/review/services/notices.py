"""Telling people what waits for them: in the product, and by e-mail where a mail server is set."""

import logging
import smtplib
from datetime import timedelta
from enum import Enum, auto

from django.conf import settings
from django.contrib.auth import get_user_model
from django.core.cache import cache
from django.core.mail import send_mail
from django.utils import timezone

from basics.editing.permissions import Actor
from basics.quantities.text import Text
from basics.quantities.years import runs_label
from inventory.models import Inventory, Notice, Submission
from inventory.records.job_queue import send_after_commit
from inventory.records.lazy_tasks import task

logger = logging.getLogger(__name__)

EAGER_FOR, RETRY_EVERY, GIVE_UP_AFTER = timedelta(minutes=10), timedelta(minutes=30), timedelta(days=5)
_CLOSING, _PERMANENT = 421, 500
_SIGN_IN_FIRST = (530, 534, 535, 538)  # RFC 4954


def notify(actor: Actor, permission: str, inventory: Inventory, subject: Text, url: str, body: str = "") -> None:
    """Sends a notice to everyone with that permission in the county, but for whoever acted."""
    users = get_user_model().objects.holding(permission, inventory.county_id).exclude(pk=actor.pk)
    worded = subject.format(inventory=inventory.label)
    notices = Notice.objects.bulk_create(
        Notice(user=user, subject=worded.pair, body=body, url=url, to_mail=bool(settings.EMAIL_URL and user.email))
        for user in users
    )
    if any(notice.to_mail for notice in notices):
        send_after_commit(mail_notices, [()])


def notify_of(
    actor: Actor, permission: str, submissions: list[Submission], subject: Text, url: str, body: str = ""
) -> None:
    """Sends one notice for all the submissions of one decision. Its subject is about the first, and lists the others."""
    if others := [each.inventory.year for each in submissions[1:]]:
        subject = Text("", "").join(
            [subject, Text("，連同 {years}", ", with {years}").format(years=runs_label(others))]
        )
    notify(actor, permission, submissions[0].inventory, subject, url, body)


class _Outcome(Enum):
    """The result of one try to send a notice."""

    DONE = auto()
    """It was accepted, or refused for good."""
    LATER = auto()
    """It was refused for now. Other notices may well be accepted."""
    CUT_OFF = auto()
    """The server hung up, which may or may not be about this notice."""
    NO_SERVER = auto()
    """No notice can be sent until the server, or our settings for it, are mended."""


@task("inventory.mail")
def mail_notices() -> None:
    """Sends the waiting notices. One that the server refuses never holds up the others."""
    for notice in Notice.objects.filter(to_mail=True).select_related("user").order_by("pk"):
        claimed = Notice.objects.filter(pk=notice.pk)
        if cache.get(_resting(notice)) or not claimed.filter(to_mail=True).update(to_mail=False):
            continue
        outcome = _mail(notice)
        if outcome is _Outcome.NO_SERVER:
            claimed.update(to_mail=True)
        elif outcome is not _Outcome.DONE:
            _try_later(notice)
        if outcome in (_Outcome.NO_SERVER, _Outcome.CUT_OFF):
            return


def _mail(notice: Notice) -> _Outcome:
    chinese, english = (" ".join(each.split()) for each in notice.subject)
    body = "\n\n".join(filter(None, (f"{chinese}\n{english}", notice.body, settings.PUBLIC_URL + notice.url)))
    try:
        send_mail(f"[碳盤] {chinese}", body, None, [notice.user.email])
    except (OSError, ValueError) as error:
        logger.warning("Notice %s was not mailed: %r", notice.pk, error)
        return _outcome_of(error)
    return _Outcome.DONE


def _outcome_of(error: Exception) -> _Outcome:
    """What a mail server's refusal means.

    By RFC 5321, section 4.2.1: a reply of 4yz is temporary, and one of 5yz is permanent.
    """
    if isinstance(error, ValueError):  # not an address
        return _Outcome.DONE
    if isinstance(error, smtplib.SMTPServerDisconnected):
        return _Outcome.CUT_OFF
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        code = min((reply[0] for reply in error.recipients.values()), default=_PERMANENT)
    elif isinstance(error, smtplib.SMTPSenderRefused | smtplib.SMTPDataError):
        code = error.smtp_code
    else:
        return _Outcome.NO_SERVER
    if code in _SIGN_IN_FIRST:
        return _Outcome.NO_SERVER
    if code == _CLOSING:
        return _Outcome.CUT_OFF
    return _Outcome.DONE if code >= _PERMANENT else _Outcome.LATER


def _resting(notice: Notice) -> str:
    return f"mail-resting-{notice.pk}"


def _try_later(notice: Notice) -> None:
    """Sets the next try: at each sweep while the notice is new, and then at the pace of RFC 5321, section 4.5.4.1."""
    age = timezone.now() - notice.created
    if age > GIVE_UP_AFTER:
        logger.warning("Notice %s is given up, and stays in the product only.", notice.pk)
        return
    Notice.objects.filter(pk=notice.pk).update(to_mail=True)
    if age > EAGER_FOR:
        cache.set(_resting(notice), True, RETRY_EVERY.total_seconds())
