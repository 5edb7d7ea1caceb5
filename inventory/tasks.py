"""Where Celery finds this package's tasks."""

from celery import shared_task
from django.dispatch import Signal

from inventory.calculations.recomputation import queue, recompute_task, stale
from inventory.services.notices import mail_notices
from inventory.services.uncertainties import uncertainty_task
from inventory.services.upload_jobs import requeue_stalled, upload_task

__all__ = ["mail_notices", "recompute_task", "sweep", "uncertainty_task", "upload_task"]

sweeping = Signal()
"""For packages above this one that have work to queue again."""


@shared_task(name="inventory.sweep")
def sweep() -> None:
    queue(stale().values_list("pk", flat=True))
    requeue_stalled()
    sweeping.send(None)
    mail_notices()
