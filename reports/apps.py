from django.apps import AppConfig


class ReportsConfig(AppConfig):
    name = "reports"

    def ready(self) -> None:
        from inventory.records.job_queue import sweeping
        from inventory.review.services.workflow import version_approved
        from reports.building import order_all, requeue_stalled

        version_approved.connect(order_all)
        sweeping.connect(requeue_stalled)
