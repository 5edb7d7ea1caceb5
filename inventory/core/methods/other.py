"""Sources without a formula: statistics, published totals, scope 3 emissions, and fugitives of fuel."""

from functools import partial

from basics.quantities.text import Text
from inventory.core.methods.declaration import OWN_SURVEYS, Item, Method, Source, always
from inventory.core.methods.groups import FOREST, GROUPS, PLACES, SCOPE_3, UNKNOWN_SCOPE
from inventory.core.methods.terms import MASSES, Periods, activity

STATISTIC, PUBLISHED = "statistic", "published"

STATISTICS = {
    "population": activity(Text("人口數", "Population"), "person", periods=Periods.WHOLE_YEAR),
    "farm_output": activity(Text("農林畜產值", "Farm output"), "千元", ("千元", "萬元", "億元")),
    "vessel_power": activity(Text("漁船馬力數", "Fishing vessel power"), "hp", periods=Periods.WHOLE_YEAR),
    "waste_generated": activity(Text("一般廢棄物產生量", "Municipal waste generated"), "t", MASSES),
    "food_waste": activity(Text("廚餘量", "Food waste"), "t", MASSES),
    "electricity_sales": activity(Text("總售電量", "All electricity sales"), "kWh", ("kWh", "MWh", "GWh")),
    "forest_area": activity(Text("森林面積", "Forest area"), "ha", ("ha", "km2"), periods=Periods.WHOLE_YEAR),
}
_FOR_THE_LIBRARY = ("electricity_sales", "forest_area")
"""No method reads these, so the grid does not ask for them. A mapped table reaches the library's series through them."""


def _statistic(item: str) -> tuple[Method, ...]:
    return (Method("", Text("統計值", "Statistic"), (STATISTICS[item],), lambda amount: ()),)


_OPERATORS = Text("礦場與油氣事業的盤查清冊", "The inventories of mines and of oil and gas operators")
_COUNTED_ALREADY = Text(
    "已含於列管事業申報量者，請註記 IE。", "Mark it IE if facilities' reported emissions include it."
)
_SENT_AWAY = Text(
    "屬範疇三，不計入總量。如要由處理量計算，請改填在原排放源，處理地點選「轄外處理」。",
    "Scope 3, and not in the total. To calculate it from tonnes, use the usual source with the boundary “Treated outside the county”.",
)
_TREATING = Text("受託處理的縣市或機構", "The county or operator that treats it")
_for_the_gpc = partial(Source, calculated=always(), required=False, listed=False)
"""A source that GPC BASIC asks about, and that a county inventory does not."""


def _fugitive(code: str, label: Text, gpc: str) -> Source:
    return _for_the_gpc(code, label, "energy", "fugitive", "industry", "1", gpc, _OPERATORS, hint=_COUNTED_ALREADY)


def _outside(code: str, label: Text, gpc: str) -> Source:
    return _for_the_gpc(code, label, "other", "", SCOPE_3, "3", gpc, _TREATING, hint=_SENT_AWAY)


SOURCES = (
    Source(
        STATISTIC,
        Text("基本統計", "Statistics"),
        "other",
        "",
        "",
        "",
        "",
        Text(
            "內政部戶政司、農業部、漁業署、環境部",
            "Department of Household Registration, Ministry of Agriculture, Fisheries Agency, Ministry of Environment",
        ),
        _statistic,
        tuple(Item(code, term.label) for code, term in STATISTICS.items()),
        tuple(code for code in STATISTICS if code not in _FOR_THE_LIBRARY),
        required=False,
        needs_item=True,
        hint=Text(
            "不直接計算排放量，僅用於人均排放、燃料分配與生活污水。",
            "These emit nothing. They serve emissions per person, fuel allocation and wastewater.",
        ),
    ),
    Source(
        "other.scope3",
        Text("其他範疇三排放", "Other scope 3 emissions"),
        "other",
        "",
        SCOPE_3,
        "3",
        "VI.1",
        OWN_SURVEYS,
        always(),
        required=False,
        hint=Text("不計入總量。", "Not counted in the total."),
    ),
    Source(
        PUBLISHED,
        Text("已公布總量", "Published totals"),
        "other",
        "published",
        "",
        UNKNOWN_SCOPE,
        "",
        Text("縣市過去公布的盤查報告", "The county's earlier reports"),
        always(),
        tuple(Item(group, PLACES[group]) for group in (*GROUPS, FOREST)),
        (*GROUPS, FOREST),
        required=False,
        needs_item=True,
        hint=Text(
            "只用於僅知各類別總量的過去年度。同一類別的總量與細項僅能擇一填報。林業移除量請填負值。",
            "For a past year known only by its group totals. A group is either published or itemised. Enter a forest removal as a negative figure.",
        ),
    ),
    _fugitive("fugitive.coal", Text("煤炭開採及儲運逸散", "Fugitive emissions of coal"), "I.7.1"),
    _fugitive("fugitive.oil_gas", Text("石油及天然氣系統逸散", "Fugitive emissions of oil and gas"), "I.8.1"),
    _outside("outside.landfill", Text("運至轄外掩埋", "Waste landfilled outside"), "III.1.2"),
    _outside("outside.biological", Text("運至轄外生物處理", "Waste composted or digested outside"), "III.2.2"),
    _outside("outside.incineration", Text("運至轄外焚化", "Waste incinerated outside"), "III.3.2"),
    _outside("outside.wastewater", Text("送至轄外處理的廢水", "Wastewater treated outside"), "III.4.2"),
)
