from typing import Any

from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate, pre_migrate


class TanpanConfig(AppConfig):
    name = "tanpan"

    def ready(self) -> None:
        from inventory.records.job_queue import sweeping
        from tanpan.health import note_sweep

        sweeping.connect(note_sweep)
        pre_migrate.connect(_lift_guards, sender=apps.get_app_config("factors"))
        post_migrate.connect(_finish, sender=apps.get_app_config("factors"))


def _lift_guards(plan: list[Any], **signal: Any) -> None:
    from inventory.records import triggers

    if plan:
        triggers.remove()


def _finish(**signal: Any) -> None:
    from tanpan.database import finish_setup, pending_migrations

    if not pending_migrations():
        finish_setup()
