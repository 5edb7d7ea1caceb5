"""Celery tasks that load Celery only when one is queued. Most commands queue none, and it is slow to import."""

from collections.abc import Callable
from functools import cached_property, partial
from importlib import import_module
from typing import Any

from django.conf import settings


class LazyTask:
    """A function that a worker can run. It answers for its Celery task: `delay`, `apply_async` and the rest."""

    def __init__(self, name: str, work: Callable[..., None]) -> None:
        self.name, self.work = name, work

    @cached_property
    def registered(self) -> Any:
        app = import_module(settings.TASK_APP_MODULE).app
        return app.task(name=self.name, shared=False)(self.work)

    def __call__(self, *arguments: Any, **named: Any) -> None:
        self.work(*arguments, **named)

    def __getattr__(self, attribute: str) -> Any:
        return getattr(self.registered, attribute)


def task(name: str) -> Callable[[Callable[..., None]], LazyTask]:
    """Declares a task. Its package's `tasks` module must also `register` it."""
    return partial(LazyTask, name)


def register(*tasks: LazyTask) -> list[Any]:
    """Makes the tasks known to a worker, which is sent only their names."""
    return [each.registered for each in tasks]
