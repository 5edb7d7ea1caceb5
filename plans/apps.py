from django.apps import AppConfig


class PlansConfig(AppConfig):
    name = "plans"

    def ready(self) -> None:
        from inventory.uploads.sheets import KINDS

        KINDS.extend(["plans.sheets.yearly_results.Results", "plans.sheets.measures.Register"])
