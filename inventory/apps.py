from django.apps import AppConfig


class InventoryConfig(AppConfig):
    name = "inventory"

    def ready(self) -> None:
        from factors import keys, services
        from factors.library import series
        from factors.library.services import revised as library_revised
        from inventory.calculations.recomputation import queue_stale
        from inventory.library.fuel_use import FUEL_USE
        from inventory.methods.catalog import factor_keys
        from inventory.storage.library_trail import record_statistics
        from inventory.storage.trail import record_factors

        keys.declare(factor_keys)
        services.revised.connect(queue_stale)
        services.revised.connect(record_factors)
        series.declare(FUEL_USE)
        library_revised.connect(queue_stale)
        library_revised.connect(record_statistics)
