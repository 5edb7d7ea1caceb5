"""Telling people what waits for them: in the product, and by e-mail where a mail server is set."""

import logging
import smtplib

from celery import shared_task
from django.conf import settings
from django.contrib.auth import get_user_model
from django.core.mail import send_mail

from factors.access import Actor
from factors.text import Text
from inventory.jobs import send_after_commit
from inventory.models import Inventory, Notice

logger = logging.getLogger(__name__)


def notify(actor: Actor, permission: str, inventory: Inventory, subject: Text, url: str, body: str = "") -> None:
    """Everyone with that permission in the county, but for whoever acted."""
    users = get_user_model().objects.holding(permission, inventory.county_id).exclude(pk=actor.pk)
    worded = subject.format(inventory=inventory.label)
    notices = Notice.objects.bulk_create(
        Notice(user=user, subject=worded.pair, body=body, url=url, to_mail=bool(settings.EMAIL_URL and user.email))
        for user in users
    )
    if any(notice.to_mail for notice in notices):
        send_after_commit(mail_notices, [()])


@shared_task(name="inventory.mail")
def mail_notices() -> None:
    """One that cannot be sent now is tried again at each sweep."""
    for notice in Notice.objects.filter(to_mail=True).select_related("user").order_by("pk"):
        claimed = Notice.objects.filter(pk=notice.pk)
        if not claimed.filter(to_mail=True).update(to_mail=False):
            continue
        chinese, english = (" ".join(each.split()) for each in notice.subject)
        body = "\n\n".join(filter(None, (f"{chinese}\n{english}", notice.body, settings.PUBLIC_URL + notice.url)))
        try:
            send_mail(f"[碳盤] {chinese}", body, None, [notice.user.email])
        except (smtplib.SMTPRecipientsRefused, ValueError):
            logger.warning("The address of notice %s was refused.", notice.pk)
        except OSError as error:
            claimed.update(to_mail=True)
            logger.warning("The mail server cannot be reached: %s", error)
            return
