"""Emissions avoided by recycling. They are reported apart and never lower the total."""

from typing import Any

from basics.quantities.text import DOT, Text
from inventory.core.methods.declaration import BY_FACTOR, Formula, Item, Method, Source, in_co2e
from inventory.core.methods.expression import Expr, Step
from inventory.core.methods.groups import AVOIDED
from inventory.core.methods.terms import MASSES, Input, Term, activity, share

_MATERIALS = {
    "scrap_iron": Text("廢鐵", "Scrap iron"),
    "paper": Text("廢紙", "Paper"),
    "fly_ash": Text("燃煤飛灰", "Fly ash"),
    "blast_furnace_slag": Text("高爐爐石", "Blast-furnace slag"),
    "glass": Text("廢玻璃", "Glass"),
    "arc_furnace_slag": Text("電弧爐爐碴", "Arc-furnace slag"),
}


def avoided(amount: Input, usable: Input, factor: Expr) -> Formula:
    yield in_co2e(amount * usable * factor)


def life_cycle(amount: Input, usable: Input, virgin: Input, recycled: Input, disposal: Input, energy: Input) -> Formula:
    yield from avoided(amount, usable, Step(_FACTOR, virgin - recycled + disposal + energy, "tCO2e/t"))


def _per_tonne(name: str, label: Text, **more: Any) -> Term:
    return Term(name, label, "tCO2e/t", ("tCO2e/t", "kgCO2e/t"), **more)


_FACTOR = Text("再生減量係數", "Recycling factor")
_LIFE_CYCLE = (
    _per_tonne("virgin", Text("原生物料生產的排放（Ev）", "Making it from virgin material (Ev)")),
    _per_tonne("recycled", Text("再生物料生產的排放（Er）", "Making it from recycled material (Er)")),
    _per_tonne("disposal", Text("避免的處置排放（Am）", "Disposal avoided (Am)")),
    _per_tonne("energy", Text("避免的能源排放（Ae）", "Energy avoided (Ae)"), default=0),
)


def _methods(item: str) -> tuple[Method, ...]:
    label = _FACTOR
    terms = (
        activity(Text("回收再利用量", "Material recycled"), "t", MASSES),
        share("usable", Text("可用比例", "Usable share"), default=1),
        Term("factor", label, "tCO2e/t", factor=f"recycling.{item}", factor_label=DOT.join([_MATERIALS[item], label])),
    )
    built = Method("life_cycle", Text("生命週期法", "Life cycle"), (*terms[:2], *_LIFE_CYCLE), life_cycle)
    return Method("factor", BY_FACTOR, terms, avoided), built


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
