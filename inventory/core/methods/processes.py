"""Industrial processes and fugitive gases."""

from functools import partial

from basics.quantities.gwp import HFCS, PFCS
from basics.quantities.text import DOT, Text
from inventory.core.methods.declaration import BY_FACTOR, Formula, Item, Method, Release, Source
from inventory.core.methods.reported import gas_label
from inventory.core.methods.terms import MASSES, Choice, Input, Term, activity

_PRODUCTS = {
    "container_glass": Text("玻璃容器", "Container glass"),
    "glass_wool": Text("玻璃棉", "Glass wool"),
    "aluminium": Text("鋁錠", "Aluminium"),
    "ferroalloy": Text("鐵合金", "Ferroalloy"),
    "nitric_acid": Text("硝酸", "Nitric acid"),
    "clinker": Text("水泥熟料", "Clinker"),
    "lime": Text("石灰", "Lime"),
    "basic_oxygen_steel": Text("轉爐鋼", "Basic-oxygen steel"),
    "arc_furnace_steel": Text("電弧爐鋼", "Arc-furnace steel"),
}


def production(gas: str, amount: Input, factor: Input) -> Formula:
    yield Release(gas, amount * factor)


def leak(gas: str, amount: Input) -> Formula:
    yield Release(gas, amount)


def _production(item: str) -> tuple[Method, ...]:
    gas = "N2O" if item == "nitric_acid" else "CO2"
    label = Text("製程排放係數", "Process factor")
    factor = Term(
        "factor",
        label,
        f"t{gas}/t",
        factor=f"process.{item}",
        factor_label=DOT.join([_PRODUCTS[item], label]),
        choices=(Choice("ipcc", Text.of("IPCC 2006")),) if "glass" in item else (),
    )
    amount = activity(Text("產量", "Production"), "t", MASSES)
    return (Method("factor", BY_FACTOR, (amount, factor), partial(production, gas)),)


def _fugitive(item: str) -> tuple[Method, ...]:
    amount = activity(Text("逸散量", "Gas released"), "t", ("kg", "t"))
    return (Method("factor", Text("氣體質量", "Mass of gas"), (amount,), partial(leak, item)),)


def _gas(code: str) -> Item:
    printed = code.replace("HFC", "HFC-").replace("cC", "c-C")
    return Item(code, gas_label(printed))


SOURCES = (
    Source(
        "process.production",
        Text("製程排放", "Production processes"),
        "process",
        "production",
        "process",
        "1",
        "IV.1",
        Text(
            "列管事業的盤查清冊；空污費暨排放量申報整合管理系統",
            "The inventories of registered facilities, and air-pollution fee returns",
        ),
        _production,
        tuple(Item(code, label) for code, label in _PRODUCTS.items()),
        tuple(_PRODUCTS),
    ),
    Source(
        "process.fugitive",
        Text("逸散排放", "Fugitive gases"),
        "process",
        "fugitive",
        "process",
        "1",
        "IV.2",
        Text("列管事業的盤查清冊", "The inventories of registered facilities"),
        _fugitive,
        tuple(_gas(code) for code in ("SF6", "NF3", *HFCS, *PFCS, "CO2", "CH4", "N2O")),
        ("SF6", "NF3", "HFC134a"),
    ),
)
