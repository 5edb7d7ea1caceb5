"""Purchased electricity and steam."""

from dataclasses import replace

from basics.quantities.text import Text
from factors.grid_factors import ISLAND
from inventory.core.methods.declaration import (
    BY_FACTOR,
    KG_PER_T,
    OWN_SURVEYS,
    Formula,
    Limit,
    Method,
    Source,
    always,
    in_co2e,
)
from inventory.core.methods.expression import Expr, Step
from inventory.core.methods.terms import KILOWATT_HOURS, MASSES, Choice, Input, Term, activity


def electricity(amount: Expr, factor: Input) -> Formula:
    yield in_co2e(amount * factor / KG_PER_T)


def sold_to_sector(amount: Input, factor: Input, apart: Input) -> Formula:
    """A sector's sales include uses that other sources list apart, and count."""
    if not apart.value:
        yield from electricity(amount, factor)
    else:
        yield Limit(apart, amount, Text("另列的用電大於此部門的用電量。", "More is listed apart than the sector used."))
        yield from electricity(Step(amount.term.label, amount - apart, amount.unit), factor)


def steam(amount: Input, factor: Input) -> Formula:
    yield in_co2e(amount * factor)


HIGHEST_GRID_FACTOR = 2
"""In kg a kWh. Lignite, at 101 t/TJ, gives 1.8 in a plant that is only 20% efficient."""
_HIGHEST_STEAM_FACTOR = 2
"""In t a tonne. Blast furnace gas, at 260 t/TJ, gives 1.5 for steam of 2.8 GJ/t in a boiler that is 50% efficient."""

GRID = Term(
    "factor",
    Text("電力排碳係數", "Grid factor"),
    "kgCO2e/kWh",
    maximum=HIGHEST_GRID_FACTOR,
    factor="grid",
    choices=(
        Choice("industry", Text("產業用電", "industrial tariff")),
        Choice("residential", Text("民生用電", "residential tariff")),
    ),
)
_USED = activity(Text("用電量", "Electricity used"), "kWh", KILOWATT_HOURS)
APART = Term(
    "apart",
    Text("另列於其他排放源的用電", "Electricity listed apart"),
    "kWh",
    KILOWATT_HOURS,
    optional=True,
    hint=Text(
        "留白時，自動扣除電動車、能源產業自用等另列的用電。用電量已不含這些用電者，請填 0。",
        "Left blank, it is what is entered for electric vehicles, energy industries and the like. Give 0 if the sector's figure already leaves them out.",
    ),
)
SOLD_UNDER = {
    "electricity.energy": "electricity.industry",
    **{
        f"electricity.{use}": "electricity.services"
        for use in ("unspecified", "road", "shipping", "aviation", "offroad")
    },
}
"""The uses that Taipower's sales by county do not show apart, each with the sector that we assume to hold it."""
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
            maximum=_HIGHEST_STEAM_FACTOR,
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
_SECTORS = {
    "electricity.services": Text("服務業用電", "services"),
    "electricity.industry": Text("工業用電", "industry"),
}


def _grid_factor(tariff: str) -> Term:
    """From 2025 a user takes its tariff's factor, since the average is meant for regulating the utility."""
    others = (
        Choice("island", Text("離島自行發電", "island's own power")),
        Choice("", Text("全國平均", "national average")),
    )
    return replace(GRID, choices=(*GRID.choices, *others), defaults=(f"{GRID.factor}:{tariff}", GRID.factor, ISLAND))


def _source(use: str, label: Text, group: str, gpc: str, publisher: Text = _TAIPOWER) -> Source:
    code = f"electricity.{use}"
    factor = _grid_factor("residential" if use == "residential" else "industry")
    method = Method("factor", BY_FACTOR, (_USED, factor), electricity)
    if code in SOLD_UNDER.values():
        method = Method("factor", BY_FACTOR, (_USED, factor, APART), sold_to_sector)
    return Source(code, label, "energy", "purchased", group, "2", gpc, publisher, always(method))


def _for_the_gpc(use: str, label: Text, group: str, gpc: str) -> Source:
    """A use that Taipower's sales by county do not show apart."""
    hint = Text(
        "台電的售電量已含此項，可註記 IE。填入用電量後，假設其屬{sector}，自該部門扣除，總量不變。",
        "Taipower's sales include it, so it can be marked IE. A figure is taken off {sector}, which is assumed to hold it, so the total stays.",
    ).format(sector=_SECTORS[SOLD_UNDER[f"electricity.{use}"]])
    source = _source(use, label, group, gpc, OWN_SURVEYS)
    return replace(source, required=False, listed=False, hint=hint)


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
    _for_the_gpc("energy", Text("能源產業自用電", "Energy industries' own electricity"), "industry", "I.4.2"),
    _for_the_gpc("unspecified", Text("未分類用電", "Unspecified electricity"), "residential_commercial", "I.6.2"),
    _for_the_gpc("road", Text("電動車用電", "Electric road vehicles"), "transport", "II.1.2"),
    _for_the_gpc("shipping", Text("船舶用電", "Ships' electricity"), "transport", "II.3.2"),
    _for_the_gpc("aviation", Text("航空器用電", "Aircraft electricity"), "transport", "II.4.2"),
    _for_the_gpc("offroad", Text("非道路機具用電", "Off-road electricity"), "transport", "II.5.2"),
)
