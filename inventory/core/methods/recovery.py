"""Methane recovery, which landfills, digesters and wastewater plants share."""

from basics.quantities.text import Text
from inventory.core.methods.declaration import Formula, Limit, Release
from inventory.core.methods.expression import Expr, Step
from inventory.core.methods.terms import Input, Periods, Term

RECOVERED = Term(
    "recovered", Text("甲烷回收量", "Methane recovered"), "tCH4", ("t", "kg"), periods=Periods.MONTHS, default=0
)


GENERATED = Text("甲烷產生量", "Methane generated")


def methane(generated: Expr, recovered: Input, ox: Input | None = None) -> Formula:
    made = Step(GENERATED, generated, "tCH4")
    yield Limit(recovered, made, Text("甲烷回收量大於產生量。", "More methane is recovered than is generated."))
    yield Release("CH4", (made - recovered) * (1 - ox) if ox else made - recovered)
