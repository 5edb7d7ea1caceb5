"""Where Celery finds this package's tasks."""

from inventory.calculations.recomputation import queue, recompute_task, stale
from inventory.services.notices import mail_notices
from inventory.services.upload_jobs import requeue_stalled, upload_task
from inventory.storage.job_queue import sweeping
from inventory.storage.lazy_tasks import register, task

__all__ = ["mail_notices", "recompute_task", "sweep", "sweeping", "upload_task"]


@task("inventory.sweep")
def sweep() -> None:
    queue(stale().values_list("pk", flat=True))
    requeue_stalled()
    sweeping.send(None)
    mail_notices()


register(mail_notices, recompute_task, sweep, upload_task)
