from django.apps import AppConfig


class InventoryConfig(AppConfig):
    name = "inventory"

    def ready(self) -> None:
        from factors import keys, services
        from inventory.methods.catalog import factor_keys
        from inventory.recomputation import factors_revised
        from inventory.review.trail import record_factors

        keys.declare(factor_keys)
        services.revised.connect(factors_revised)
        services.revised.connect(record_factors)
