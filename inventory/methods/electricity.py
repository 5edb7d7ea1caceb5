"""Purchased electricity and steam."""

from factors.gwp import CO2E
from factors.text import Text
from inventory.methods.declaration import (
    BY_FACTOR,
    FACTOR_CO2E,
    KG_PER_T,
    Formula,
    Method,
    Release,
    Source,
    always,
)
from inventory.methods.terms import KILOWATT_HOURS, MASSES, Choice, Input, Term, activity


def electricity(amount: Input, factor: Input) -> Formula:
    yield Release(CO2E, amount * factor / KG_PER_T, basis=FACTOR_CO2E)


def steam(amount: Input, factor: Input) -> Formula:
    yield Release(CO2E, amount * factor, basis=FACTOR_CO2E)


GRID = Term(
    "factor",
    Text("電力排碳係數", "Grid factor"),
    "kgCO2e/kWh",
    factor="grid",
    choices=(
        Choice("industry", Text("產業用電", "industrial tariff")),
        Choice("residential", Text("民生用電", "residential tariff")),
    ),
)
_ELECTRICITY = Method(
    "factor",
    BY_FACTOR,
    (activity(Text("用電量", "Electricity used"), "kWh", KILOWATT_HOURS), GRID),
    electricity,
)
_STEAM = Method(
    "factor",
    BY_FACTOR,
    (
        activity(Text("蒸汽量", "Steam bought"), "t", MASSES),
        Term(
            "factor",
            Text("蒸汽排放係數", "Steam factor"),
            "tCO2e/t",
            ("tCO2e/t", "kgCO2e/t"),
            factor="steam",
            hint=Text(
                "外購蒸汽沒有全國係數，請填供應商提供的係數。",
                "Purchased steam has no national factor. Enter the supplier's.",
            ),
        ),
    ),
    steam,
)
_TAIPOWER = Text("台灣電力公司「各縣市用電統計」", "Taipower's electricity sales by county")


def _source(use: str, label: Text, group: str, gpc: str, publisher: Text = _TAIPOWER) -> Source:
    code = f"electricity.{use}"
    return Source(code, label, "energy", "purchased", group, "2", gpc, publisher, always(_ELECTRICITY))


SOURCES = (
    _source("residential", Text("住宅用電", "Residential electricity"), "residential_commercial", "I.1.2"),
    _source("services", Text("服務業用電", "Services electricity"), "residential_commercial", "I.2.2"),
    _source("agriculture", Text("農林漁牧用電", "Farm and fishery electricity"), "farm_energy", "I.5.2"),
    _source("industry", Text("工業用電", "Industrial electricity"), "industry", "I.3.2"),
    _source(
        "rail",
        Text("軌道用電", "Rail electricity"),
        "transport",
        "II.2.2",
        Text("臺鐵、高鐵與捷運營運機構", "The railway and metro operators"),
    ),
    Source(
        "steam.industry",
        Text("工業外購蒸汽", "Industrial steam"),
        "energy",
        "purchased",
        "industry",
        "2",
        "I.3.2",
        Text("列管事業的盤查清冊", "The inventories of registered facilities"),
        always(_STEAM),
        required=False,
    ),
)
