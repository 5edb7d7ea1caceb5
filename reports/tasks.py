"""Where Celery finds this package's tasks."""

from inventory.records.lazy_tasks import register
from reports.building import build_task
from reports.services.uncertainties import uncertainty_task

__all__ = ["build_task", "uncertainty_task"]

register(build_task, uncertainty_task)
