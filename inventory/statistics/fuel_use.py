"""The series of national fuel use that `share` entries read. It is declared here because its items are the fuels."""

from basics.quantities.text import DOT, Text
from factors.library.series import SECTORS, SERIES, Item, Series
from inventory.core.methods.fuels import FUELS

_SHARED_OUT = ("residential", "services", "agriculture", "fishery")

FUEL_USE = Series(
    "fuel_use",
    Text("全國燃料用量（原始單位）", "National fuel use, in litres and the like"),
    "L",
    SERIES["energy_use"].agency,
    Text("能源平衡表（原始單位）", "Energy balance in original units (能源平衡表)"),
    tuple(
        Item(f"{sector}.{code}", DOT.join([SECTORS[sector], fuel.item.label]), fuel.unit)
        for sector in _SHARED_OUT
        for code, fuel in FUELS.items()
    ),
    by_county=False,
    page=SERIES["energy_use"].page,
)
