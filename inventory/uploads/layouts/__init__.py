"""The government's files that are recognised with no set-up, by their content."""

from inventory.uploads.layouts import balance, electricity, facilities, farming, fuel, population, waste

LAYOUTS = (
    electricity.WIDE,
    electricity.LONG,
    fuel.STATIONS,
    fuel.BALANCE,
    balance.ENERGY_BALANCE,
    population.BY_AGE,
    population.BY_TOWNSHIP,
    waste.MUNICIPAL,
    facilities.OPEN_DATA,
    facilities.REGISTRY,
    farming.RICE,
    farming.VESSELS,
)
