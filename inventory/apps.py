from django.apps import AppConfig


class InventoryConfig(AppConfig):
    name = "inventory"

    def ready(self) -> None:
        from factors import keys, services
        from factors.library import series
        from factors.library.services import revised as library_revised
        from inventory.core.methods.catalog import factor_keys
        from inventory.records.library_trail import record_statistics
        from inventory.records.recomputation import queue_stale
        from inventory.records.trail import record_factors
        from inventory.statistics.fuel_use import FUEL_USE

        keys.declare(factor_keys)
        services.revised.connect(queue_stale)
        services.revised.connect(record_factors)
        series.declare(FUEL_USE)
        library_revised.connect(queue_stale)
        library_revised.connect(record_statistics)
