from typing import Any

from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate


class TanpanConfig(AppConfig):
    name = "tanpan"

    def ready(self) -> None:
        import tanpan.celery  # noqa: F401 - makes it the app that tasks are sent through

        post_migrate.connect(_load_registry, sender=apps.get_app_config("factors"))


def _load_registry(**signal: Any) -> None:
    from factors.shipped import load_shipped
    from tanpan.database import pending_migrations

    if not pending_migrations():
        load_shipped()
