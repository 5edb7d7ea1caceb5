from django.apps import AppConfig


class InventoryConfig(AppConfig):
    name = "inventory"

    def ready(self) -> None:
        from factors import keys, services
        from inventory.methods.catalog import factor_keys
        from inventory.recomputation import factors_revised

        keys.declare(factor_keys)
        services.revised.connect(factors_revised)
