"""What the waste sources share: what waste is made of, methane recovery, and their place in a report."""

from typing import Any

from basics.quantities.text import NOTHING, Text
from inventory.core.methods.declaration import Formula, Limit, Method, Release, Source, always
from inventory.core.methods.expression import Expr, Number, Step, total
from inventory.core.methods.terms import Input, Term, flow, share

COMPONENTS = {
    "paper": Text("紙類", "Paper"),
    "textiles": Text("纖維布類", "Textiles"),
    "wood": Text("木竹類", "Wood"),
    "garden": Text("庭園落葉類", "Garden waste"),
    "food": Text("廚餘類", "Food waste"),
    "plastics": Text("塑膠類", "Plastics"),
    "rubber": Text("皮革橡膠類", "Rubber and leather"),
    "other": Text("其他類", "Other waste"),
}
_HINT = Text(
    "垃圾組成的濕重比例。未填的類別不計。", "The composition, by wet weight. A share left blank is not counted."
)


def component_shares(**more: Any) -> tuple[Term, ...]:
    return tuple(
        share(
            name,
            Text("{what}比例", "{what} share").format(what=label),
            optional=True,
            hint=NOTHING if index else _HINT,
            **more,
        )
        for index, (name, label) in enumerate(COMPONENTS.items())
    )


def at_most_all(shares: list[Expr]) -> Limit:
    return Limit(total(shares), Number(1), Text("各比例合計超過 100%。", "The shares add up to more than 100%."))


CARBON = share("carbon", Text("碳含量（濕重）", "Carbon (wet weight)"), usual=(0.05, 0.7))
OTHER_ELEMENTS = (
    share("hydrogen", Text("氫含量（濕重）", "Hydrogen (wet weight)")),
    share("oxygen", Text("氧含量（濕重）", "Oxygen (wet weight)")),
    share("nitrogen", Text("氮含量（濕重）", "Nitrogen (wet weight)")),
)


RECOVERED = flow("recovered", Text("甲烷回收量", "Methane recovered"), "tCH4", ("t", "kg"), default=0)
GENERATED = Text("甲烷產生量", "Methane generated")


def methane(generated: Expr, recovered: Input, ox: Input | None = None) -> Formula:
    made = Step(GENERATED, generated, "tCH4")
    yield Limit(recovered, made, Text("甲烷回收量大於產生量。", "More methane is recovered than is generated."))
    yield Release("CH4", (made - recovered) * (1 - ox) if ox else made - recovered)


_STATISTICS = Text(
    "環境部「環境統計年報」；縣市環境保護局",
    "The Ministry of Environment's yearbook, and the county's environment bureau",
)


def solid_waste(code: str, label: Text, gpc: str, methods: tuple[Method, ...], **more: Any) -> Source:
    return Source(code, label, "waste", "solid_waste", "waste", "1", gpc, _STATISTICS, always(*methods), **more)
