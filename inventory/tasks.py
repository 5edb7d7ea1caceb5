"""Where Celery finds this package's tasks."""

from inventory.records.job_queue import sweeping
from inventory.records.lazy_tasks import register, task
from inventory.records.recomputation import queue, recompute_task, stale
from inventory.review.services.notices import mail_notices
from inventory.uploads.services.jobs import requeue_stalled, upload_task

__all__ = ["mail_notices", "recompute_task", "sweep", "sweeping", "upload_task"]


@task("inventory.sweep")
def sweep() -> None:
    queue(stale().values_list("pk", flat=True))
    requeue_stalled()
    sweeping.send(None)
    mail_notices()


register(mail_notices, recompute_task, sweep, upload_task)
