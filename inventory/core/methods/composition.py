"""What waste is made of: by component, and by element."""

from typing import Any

from basics.quantities.text import NOTHING, Text
from inventory.core.methods.declaration import Limit
from inventory.core.methods.expression import Expr, Number, total
from inventory.core.methods.terms import Term, share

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
