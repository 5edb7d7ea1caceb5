"""The Celery application, and the worker thread that runs it when there is no Redis."""

import os
import threading
import time
from contextlib import closing
from typing import Any

from celery import Celery
from celery.signals import before_task_publish, setup_logging, task_prerun, worker_ready

from tanpan.logs import request_id

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tanpan.settings")

app = Celery("tanpan")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
app.autodiscover_tasks()


@setup_logging.connect
def _keep_logging(**signal: Any) -> None:
    """Does nothing. A receiver stops Celery from replacing the logging that the settings describe."""


@before_task_publish.connect
def _pass_on_request_id(headers: dict[str, Any], **signal: Any) -> None:
    headers["request_id"] = request_id.get()


@task_prerun.connect
def _take_over_request_id(task: Any, **signal: Any) -> None:
    if not task.request.is_eager:
        request_id.set(getattr(task.request, "request_id", "-"))


@worker_ready.connect
def _catch_up(**signal: Any) -> None:
    app.send_task("inventory.sweep")


@worker_ready.connect
def _finish_upgrade(**signal: Any) -> None:
    """A shared server runs no command as it starts, so its worker finishes what a killed `migrate` left undone."""
    from django.db import connection

    from tanpan.database import restore_guards

    with closing(connection):
        restore_guards()


def _work() -> None:
    worker = app.WorkController(
        pool_cls="solo",
        concurrency=1,
        prefetch_multiplier=0,  # a limit would stall a burst of saves until the next idle poll
        without_heartbeat=True,
        without_mingle=True,
        without_gossip=True,
    )
    worker.start()


def _keep_sweeping(seconds: float) -> None:
    while True:
        app.send_task("inventory.sweep")
        time.sleep(seconds)


def start_embedded_worker(sweep_seconds: float) -> None:
    """Starts the worker and the sweep in this process.

    Daemon threads: a job cut short by shutdown is found stale at the next start.
    """
    from inventory.records.long_jobs import start_long_jobs  # which needs Django to be set up

    start_long_jobs()
    threading.Thread(target=_work, name="worker", daemon=True).start()
    threading.Thread(target=_keep_sweeping, args=(sweep_seconds,), name="sweep", daemon=True).start()
