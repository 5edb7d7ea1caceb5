from typing import Any

from django.apps import AppConfig

# The writers' libraries take long to import, and most commands need none of them.


def _order_all(**signal: Any) -> None:
    from reports.building import order_all

    order_all(**signal)


def _requeue(**signal: Any) -> None:
    from reports.building import requeue_stalled

    requeue_stalled()


class ReportsConfig(AppConfig):
    name = "reports"

    def ready(self) -> None:
        from inventory.services.workflow import version_approved
        from inventory.tasks import sweeping

        version_approved.connect(_order_all)
        sweeping.connect(_requeue)
