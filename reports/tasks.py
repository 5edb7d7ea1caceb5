"""Where Celery finds this package's tasks."""

from reports.building import build_task

__all__ = ["build_task"]
