"""Short ways to make a start year and project it, with round factors that a test can multiply itself."""

from factors.facts import FactorFact
from inventory.core.engine.entries import EntryData, EntryKey, InventoryData, ValueData
from inventory.core.projection.measures import Activity, Scenario
from inventory.core.projection.projecting import project
from inventory.core.projection.start import Start, grid_path

FACTORS = {
    "grid": ("0.5", "kgCO2e/kWh"),
    "national.fuel.residential.lpg": ("1000000", "L"),
    "national.population": ("1000", "person"),
    "landfill.k": ("0.05", "1/year"),
    "landfill.l0": ("100", "m3/t"),
    "landfill.density": ("0.0007", "t/m3"),
    "compost.ch4": ("4", "kgCH4/t"),
    "compost.n2o": ("0.3", "kgN2O/t"),
}
for fuel in ("gasoline.mobile", "diesel.mobile", "lpg.stationary", "diesel.stationary"):
    FACTORS[f"fuel.{fuel.partition('.')[0]}.heat"] = ("8000", "kcal/L")
    FACTORS |= {f"fuel.{fuel}.co2": ("70000", "kgCO2/TJ"), f"fuel.{fuel}.ch4": ("0", "kgCH4/TJ")}
    FACTORS[f"fuel.{fuel}.n2o"] = ("0", "kgN2O/TJ")

A_LITRE = 8000 * 4.1868e-9 * 70000 / 1000
"""Tonnes of CO2 from a litre of any of these fuels."""
CH4, N2O = 28, 265

GASOLINE, DIESEL = Activity("fuel.road", "gasoline"), Activity("fuel.road", "diesel")
HOMES, SHOPS = Activity("electricity.residential"), Activity("electricity.services")
LANDFILL, COMPOST = Activity("waste.landfill"), Activity("waste.compost")


def entry(activity, amount=None, unit="", method="", **fields):
    """`amount` is a figure, or one for each year of deposit. Each further field is a figure and its unit."""
    period = 2023 if activity == LANDFILL else ""
    amounts = amount if isinstance(amount, dict) else {} if amount is None else {period: amount}
    values = {("amount", str(period)): ValueData(str(each), unit) for period, each in amounts.items()}
    values |= {(name, ""): ValueData(str(figure), its_unit) for name, (figure, its_unit) in fields.items()}
    return EntryData(EntryKey(activity.source, activity.item, activity.name), method, 2, "", "", values)


def inputs(*entries, year=2023, **factors):
    facts = FACTORS | factors
    return InventoryData(
        year,
        {each.key: each for each in entries},
        {key: FactorFact(key, 1, 1, "", *fact, 2, None, None, "A test", "", False) for key, fact in facts.items()},
    )


def start_with(*entries):
    """From 2023. The grid falls from 0.5 by 0.03 a year, to 0.29 in 2030."""
    return Start(inputs(*entries), "AR5", grid_path(2023, {2023: 0.5}, {2030: 0.29}))


def projected(entries, *measures, **growth):
    return project(start_with(*entries), Scenario("", measures, growth))


def flow(projection, activity):
    return next(each for each in projection.flows if activity.covers(each.key))


def problems(projection):
    return [(each.measure, each.message.en) for each in projection.problems]
