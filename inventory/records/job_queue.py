"""Queueing work. The database says what is left to do, so a message that is lost is sent again by the sweep."""

import logging
from collections.abc import Callable, Sequence
from datetime import timedelta
from typing import Any, TypeVar

from django.conf import settings
from django.db import DatabaseError, transaction
from django.db.models import F, QuerySet
from django.dispatch import Signal
from django.utils import timezone

from inventory.models import ReportFile, Upload

logger = logging.getLogger(__name__)

Job = TypeVar("Job", Upload, ReportFile)
STALLED_AFTER = timedelta(seconds=2 * settings.SWEEP_SECONDS)

sweeping = Signal()
"""Sent by each sweep, for packages above this one that have work to queue again."""


def send_after_commit(task: Any, calls: Sequence[tuple[object, ...]]) -> None:
    """Queues a task once the transaction is committed. A broker that is down delays the work but fails nothing."""

    def send() -> None:
        from kombu.exceptions import OperationalError  # like Celery, loaded only to queue something

        try:
            for arguments in calls:
                task.apply_async(arguments, retry=False)
        except OperationalError:
            logger.warning("The broker cannot be reached; the next sweep will queue the work.")

    transaction.on_commit(send)


def send_stalled(task: Any, waiting: QuerySet[Job], *arguments: str) -> None:
    """Queues again those that show no sign of life. `arguments` are the fields that the task takes."""
    stalled = waiting.filter(heartbeat__lt=timezone.now() - STALLED_AFTER)
    calls = list(stalled.values_list(*arguments))
    stalled.update(heartbeat=timezone.now())
    send_after_commit(task, calls)


def mark_interrupted() -> None:
    """Has the next sweep queue every unfinished job. It is for the embedded server's start, when none can be running."""
    long_ago = timezone.now() - 2 * STALLED_AFTER
    Upload.objects.filter(state__in=Upload.WORKING).update(heartbeat=long_ago)
    ReportFile.objects.filter(state=ReportFile.State.WAITING).update(heartbeat=long_ago)


def attempt(waiting: QuerySet[Job], work: Callable[[Job], None], most_tries: int) -> None:
    """Runs a job and counts the try.

    `waiting` holds the job for as long as it is still to be done. One that keeps killing its worker is given up.
    """
    waiting.update(tries=F("tries") + 1, heartbeat=timezone.now())
    if not (job := waiting.first()):
        return
    if job.tries > most_tries:
        waiting.update(state=job.State.FAILED)
        return
    try:
        work(job)
    except DatabaseError:
        raise  # it keeps waiting, and the sweep tries again
    except Exception:
        if waiting.update(state=job.State.FAILED):
            logger.exception("%s %s failed.", type(job).__name__, job.pk)
