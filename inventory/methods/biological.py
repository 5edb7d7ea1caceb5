"""Composting and anaerobic digestion."""

from factors.text import Text
from inventory.methods.declaration import (
    BY_FACTOR,
    KG_PER_T,
    Formula,
    Method,
    Release,
    Source,
    always,
)
from inventory.methods.landfill import WASTE_STATISTICS
from inventory.methods.recovery import RECOVERED, methane
from inventory.methods.terms import MASSES, Choice, Input, Term, activity


def digestion(amount: Input, ef_ch4: Input, recovered: Input) -> Formula:
    yield from methane(amount * ef_ch4 / KG_PER_T, recovered)


def compost(amount: Input, ef_ch4: Input, ef_n2o: Input, recovered: Input) -> Formula:
    yield from digestion(amount, ef_ch4, recovered)
    yield Release("N2O", amount * ef_n2o / KG_PER_T)


_TREATED = activity(Text("處理量（濕重）", "Waste treated (wet)"), "t", MASSES)
_COMPOST = Method(
    "factor",
    BY_FACTOR,
    (
        _TREATED,
        Term("ef_ch4", Text("堆肥甲烷係數", "Compost methane factor"), "gCH4/kg", factor="compost.ch4"),
        Term(
            "ef_n2o",
            Text("堆肥氧化亞氮係數", "Compost nitrous oxide factor"),
            "gN2O/kg",
            factor="compost.n2o",
            choices=(Choice("ipcc", Text.of("IPCC 2006")),),
        ),
        RECOVERED,
    ),
    compost,
)
_DIGESTION = Method(
    "factor",
    BY_FACTOR,
    (
        _TREATED,
        Term(
            "ef_ch4",
            Text("厭氧消化甲烷係數", "Digestion methane factor"),
            "gCH4/kg",
            factor="digestion.ch4",
            choices=(Choice("table604", Text("管理表 6.0.4", "table 6.0.4")),),
        ),
        RECOVERED,
    ),
    digestion,
)

SOURCES = tuple(
    Source(
        code,
        label,
        "waste",
        "solid_waste",
        "waste",
        "1",
        "III.2.1",
        WASTE_STATISTICS,
        always(method),
        required=method is _COMPOST,
    )
    for code, label, method in (
        ("waste.compost", Text("堆肥", "Composting"), _COMPOST),
        ("waste.digestion", Text("厭氧消化", "Anaerobic digestion"), _DIGESTION),
    )
)
