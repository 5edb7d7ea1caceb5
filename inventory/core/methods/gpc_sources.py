"""Sources that GPC BASIC asks about, and that a county inventory does not: fugitives of fuel, and waste sent away."""

from basics.quantities.text import Text
from inventory.core.methods.declaration import Source, always
from inventory.core.methods.groups import SCOPE_3

_OPERATORS = Text("礦場與油氣事業的盤查清冊", "The inventories of mines and of oil and gas operators")
_COUNTED_ALREADY = Text(
    "已含於列管事業申報量者，請註記 IE。", "Mark it IE if facilities' reported emissions include it."
)
_SENT_AWAY = Text(
    "屬範疇三，不計入總量。如要由處理量計算，請改填在原排放源，處理地點選「轄外處理」。",
    "Scope 3, and not in the total. To calculate it from tonnes, use the usual source with the boundary “Treated outside the county”.",
)


def _fugitive(fuel: str, label: Text, gpc: str) -> Source:
    return Source(
        f"fugitive.{fuel}",
        label,
        sector="energy",
        category="fugitive",
        place="industry",
        scope="1",
        gpc=gpc,
        publisher=_OPERATORS,
        calculated=always(),
        required=False,
        hint=_COUNTED_ALREADY,
        listed=False,
    )


def _outside(treatment: str, label: Text, gpc: str) -> Source:
    return Source(
        f"outside.{treatment}",
        label,
        sector="other",
        category="",
        place=SCOPE_3,
        scope="3",
        gpc=gpc,
        publisher=Text("受託處理的縣市或機構", "The county or operator that treats it"),
        calculated=always(),
        required=False,
        hint=_SENT_AWAY,
        listed=False,
    )


SOURCES = (
    _fugitive("coal", Text("煤炭開採及儲運逸散", "Fugitive emissions of coal"), "I.7.1"),
    _fugitive("oil_gas", Text("石油及天然氣系統逸散", "Fugitive emissions of oil and gas"), "I.8.1"),
    _outside("landfill", Text("運至轄外掩埋", "Waste landfilled outside"), "III.1.2"),
    _outside("biological", Text("運至轄外生物處理", "Waste composted or digested outside"), "III.2.2"),
    _outside("incineration", Text("運至轄外焚化", "Waste incinerated outside"), "III.3.2"),
    _outside("wastewater", Text("送至轄外處理的廢水", "Wastewater treated outside"), "III.4.2"),
)
