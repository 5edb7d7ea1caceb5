"""Where Celery finds this package's tasks."""

from inventory.services.uncertainties import uncertainty_task
from inventory.storage.lazy_tasks import register
from reports.building import build_task

__all__ = ["build_task", "uncertainty_task"]

register(build_task, uncertainty_task)
