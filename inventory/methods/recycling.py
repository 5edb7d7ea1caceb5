"""Emissions avoided by recycling. They are reported apart and never lower the total."""

from factors.gwp import CO2E
from factors.text import DOT, Text
from inventory.methods.declaration import (
    BY_FACTOR,
    FACTOR_CO2E,
    Formula,
    Item,
    Method,
    Release,
    Source,
)
from inventory.methods.groups import AVOIDED
from inventory.methods.terms import MASSES, Input, Term, activity, share

_MATERIALS = {
    "scrap_iron": Text("廢鐵", "Scrap iron"),
    "paper": Text("廢紙", "Paper"),
    "fly_ash": Text("燃煤飛灰", "Fly ash"),
    "blast_furnace_slag": Text("高爐爐石", "Blast-furnace slag"),
    "glass": Text("廢玻璃", "Glass"),
    "arc_furnace_slag": Text("電弧爐爐碴", "Arc-furnace slag"),
}


def avoided(amount: Input, usable: Input, factor: Input) -> Formula:
    yield Release(CO2E, amount * usable * factor, basis=FACTOR_CO2E)


def _methods(item: str) -> tuple[Method, ...]:
    label = Text("再生減量係數", "Recycling factor")
    terms = (
        activity(Text("回收再利用量", "Material recycled"), "t", MASSES),
        share("usable", Text("可用比例", "Usable share"), default=1),
        Term("factor", label, "tCO2e/t", factor=f"recycling.{item}", factor_label=DOT.join([_MATERIALS[item], label])),
    )
    return (Method("factor", BY_FACTOR, terms, avoided),)


SOURCES = (
    Source(
        "recycling",
        Text("資源回收", "Recycling"),
        "waste",
        "",
        AVOIDED,
        "",
        "",
        Text("縣市環境保護局", "The county's environment bureau"),
        _methods,
        tuple(Item(code, label) for code, label in _MATERIALS.items()),
        ("scrap_iron", "paper", "glass"),
        required=False,
        hint=Text("減量效益另列，不自總量扣除。", "The benefit is shown apart and never lowers the total."),
    ),
)
