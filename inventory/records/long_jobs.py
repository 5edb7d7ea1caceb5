"""Keeping long jobs out of the way of the short ones that an officer is waiting for.

An approval queues ten report files, of about a second each. The embedded server has one worker, so a save would get its
new total only after them. There they are handed to a thread of their own. A shared server gives them a low priority.
"""

import logging
import threading
from collections.abc import Callable
from contextvars import copy_context
from functools import partial
from queue import SimpleQueue

from django.db import connections

logger = logging.getLogger(__name__)

Job = Callable[[], None]
_handed_over: SimpleQueue[Job] | None = None


def run_long_job(job: Job) -> None:
    """Hands the job to the thread for long jobs. Where none was started, it runs the job at once."""
    if _handed_over is None:
        job()
    else:
        _handed_over.put(partial(copy_context().run, _logging_failure, job))  # the context has the request's id


def start_long_jobs() -> None:
    """Starts the thread. A job that shutdown cuts short is still waiting in the database, and is queued again."""
    global _handed_over
    _handed_over = SimpleQueue()
    threading.Thread(target=_work, args=(_handed_over,), name="long jobs", daemon=True).start()


def _work(jobs: SimpleQueue[Job]) -> None:
    while True:
        jobs.get()()
        connections.close_all()


def _logging_failure(job: Job) -> None:
    try:
        job()
    except Exception:
        logger.exception("A long job failed.")
