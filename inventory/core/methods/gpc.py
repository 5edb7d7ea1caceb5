"""The rows of the Global Protocol for Community-Scale Inventories (GPC), and the totals that each enters."""

from collections.abc import Iterator
from typing import NamedTuple

from basics.quantities.text import DOT, Text
from inventory.core.methods.groups import POWER
from inventory.core.methods.terms import IMPORTED, OUTSIDE

BASIC, BASIC_PLUS, TERRITORIAL = "basic", "basic_plus", "territorial"
TOTALS = {
    BASIC: Text("BASIC 總量", "BASIC total"),
    BASIC_PLUS: Text("BASIC+ 總量", "BASIC+ total"),
    TERRITORIAL: Text("屬地（範疇一）總量", "Territorial (scope 1) total"),
}
SECTORS = {
    "I": Text("固定能源", "Stationary energy"),
    "II": Text("運輸", "Transportation"),
    "III": Text("廢棄物", "Waste"),
    "IV": Text("工業製程及產品使用", "Industrial processes and product use"),
    "V": Text("農業、林業及其他土地利用", "Agriculture, forestry and other land use"),
    "VI": Text("其他範疇三", "Other scope 3"),
}
GENERATION = "I.4.4"


class Reference(NamedTuple):
    code: str
    label: Text
    scope: str
    totals: tuple[str, ...]

    @property
    def sector(self) -> str:
        return self.code.partition(".")[0]


_EVERY = (BASIC, BASIC_PLUS, TERRITORIAL)
_FUEL = (Text("燃料", "fuel"), "1", _EVERY)
_GRID = (Text("電網能源", "grid energy"), "2", (BASIC, BASIC_PLUS))
_STATIONARY = (_FUEL, _GRID, (Text("輸配損失", "grid losses"), "3", (BASIC_PLUS,)))
_MOBILE = (_FUEL, _GRID, (Text("轄外旅程及輸配損失", "trips outside, and grid losses"), "3", (BASIC_PLUS,)))
_WASTE = (
    (Text("轄內處理", "treated inside"), "1", _EVERY),
    (Text("轄外處理", "treated outside"), "3", (BASIC, BASIC_PLUS)),
    (Text("代處理", "imported"), "1", (TERRITORIAL,)),
)
_SOLD = (Text("售予電網的發電", "generation for the grid"), "1", (TERRITORIAL,))
_FUGITIVE = ((Text("逸散", "fugitive"), "1", _EVERY),)
_DIVIDED = (
    ("I.1", Text("住宅", "Residential"), _STATIONARY),
    ("I.2", Text("商業及機關", "Commercial and institutional"), _STATIONARY),
    ("I.3", Text("製造及營造", "Manufacturing and construction"), _STATIONARY),
    ("I.4", Text("能源產業", "Energy industries"), (*_STATIONARY, _SOLD)),
    ("I.5", Text("農林漁業", "Farming, forestry and fishing"), _STATIONARY),
    ("I.6", Text("未分類", "Unspecified"), _STATIONARY),
    ("I.7", Text("煤", "Coal"), _FUGITIVE),
    ("I.8", Text("石油及天然氣", "Oil and gas"), _FUGITIVE),
    ("II.1", Text("道路", "Road"), _MOBILE),
    ("II.2", Text("軌道", "Rail"), _MOBILE),
    ("II.3", Text("水運", "Waterborne"), _MOBILE),
    ("II.4", Text("航空", "Aviation"), _MOBILE),
    ("II.5", Text("非道路", "Off-road"), _MOBILE),
    ("III.1", Text("掩埋", "Landfill"), _WASTE),
    ("III.2", Text("生物處理", "Biological treatment"), _WASTE),
    ("III.3", Text("焚化及露天燃燒", "Incineration and open burning"), _WASTE),
    ("III.4", Text("廢水", "Wastewater"), _WASTE),
)
_WHOLE = {
    "IV.1": Text("工業製程", "Industrial processes"),
    "IV.2": Text("產品使用", "Product use"),
    "V.1": Text("畜牧", "Livestock"),
    "V.2": Text("土地", "Land"),
    "V.3": Text("其他土地排放源", "Other land sources"),
}


def _references() -> Iterator[Reference]:
    for code, label, parts in _DIVIDED:
        for number, (part, scope, totals) in enumerate(parts, 1):
            yield Reference(f"{code}.{number}", DOT.join([label, part]), scope, totals)
    for code, label in _WHOLE.items():
        yield Reference(code, label, "1", (BASIC_PLUS, TERRITORIAL))
    yield Reference("VI.1", SECTORS["VI"], "3", ())


REFERENCES = {each.code: each for each in _references()}


def row_for(code: str, boundary: str, place: str) -> str:
    """The row for a source whose usual row is `code`. An incinerator's share sold as power counts as generation."""
    if code and place == POWER:
        return GENERATION
    if boundary and code.startswith("III."):
        return code[:-1] + {OUTSIDE: "2", IMPORTED: "3"}[boundary]
    return code
