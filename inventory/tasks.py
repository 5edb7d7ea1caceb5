"""Where Celery finds this package's tasks."""

from inventory.recomputation import recompute_task, sweep

__all__ = ["recompute_task", "sweep"]
