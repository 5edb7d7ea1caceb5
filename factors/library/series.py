"""The series that the library can hold, and who publishes each."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, partial

from basics.quantities.text import COMMA, DOT, NOTHING, Refusal, Text, fold, quoted
from basics.quantities.units import Unit, parse_unit, unit_for

KCAL_PER_KWH = Decimal(860)
FACILITIES, SITES, SITES_INDIRECT = "facilities", "sites", "sites_indirect"
OF_SITES = (SITES, SITES_INDIRECT)
POWER = "power"


@dataclass(frozen=True, slots=True)
class Item:
    code: str
    """Blank for the series as a whole."""
    label: Text
    unit: str = ""
    """Blank for the series' unit."""
    spellings: tuple[str, ...] = ()
    flow: bool | None = None
    """None where the item is like the rest of its series."""


_WHOLE = (Item("", NOTHING),)


@dataclass(frozen=True)
class Series:
    code: str
    label: Text
    unit: str
    agency: Text
    publication: Text
    """The name under which the agency publishes it."""
    items: tuple[Item, ...] = _WHOLE
    flow: bool = True
    """A flow's months add up to its year. A stock is counted at the year's end."""
    by_county: bool = True
    """A series by county may also hold the nation's figure. Any other holds only that."""
    page: str = ""
    """The publisher's page for it, where we know one."""

    @cached_property
    def _by_name(self) -> dict[str, Item]:
        return {
            fold(name): item
            for item in self.items
            for name in (item.code, item.label.zh, item.label.en, *item.spellings)
        }

    def item(self, name: str) -> Item:
        """The item with this code or label."""
        if found := self._by_name.get(fold(name)):
            return found
        if self.items == _WHOLE:
            raise Refusal(
                Text("{series}不分項目，請留白。", "{series} has no items. Leave it blank."), series=self.label
            )
        if name.strip():
            message = Text(
                "{series}沒有{name}這個項目。項目如：{items}。",
                "{series} has no item {name}. Its items include {items}.",
            )
        else:
            message = Text("{series}須填項目，如：{items}。", "{series} needs an item, such as {items}.")
        examples = COMMA.join(item.code for item in self.items[:5])
        raise Refusal(message, series=self.label, name=quoted(name), items=examples)

    def label_of(self, item: str) -> Text:
        return DOT.join([self.label, self.item(item).label])

    def unit_of(self, item: str) -> str:
        return self.item(item).unit or self.unit

    def is_flow(self, item: str) -> bool:
        own = self.item(item).flow
        return self.flow if own is None else own

    def convert(self, item: str, number: Decimal, unit: str) -> Decimal:
        """A figure in the item's usual unit. Refuses a unit of another kind."""
        usual = self.unit_of(item)
        if unit == usual:
            return number
        wanted = parse_unit(usual)
        given = unit_for(unit, usual, gas=usual == "m3")
        if given.kind == "electricity" and wanted.kind == "heat":
            given = Unit("heat", given.scale * KCAL_PER_KWH, given.label)
        if not given.fits(wanted):
            raise Refusal(
                Text(
                    "單位{unit}不適用，{series}的單位如：{wanted}。",
                    "The unit {unit} does not fit. {series} is in {wanted}.",
                ),
                unit=quoted(unit),
                series=self.label_of(item),
                wanted=wanted.label,
            )
        return given.convert(number, wanted)


def is_control_number(text: str) -> bool:
    return bool(re.fullmatch("[A-Za-z0-9]{1,20}", text))


class SiteSeries(Series):
    """A series whose items are registered sites, by their control numbers in capitals. Blank is a sum of sites."""

    def item(self, name: str) -> Item:
        if not (number := fold(name).upper()):
            return _WHOLE[0]
        if not is_control_number(number):
            raise Refusal(
                Text("{name}不是管制編號，如 K6801089。", "{name} is not a control number, such as K6801089."),
                name=quoted(name),
            )
        return Item(number, Text("管制編號 {number}", "control number {number}").format(number=number))


SECTORS = {
    "residential": Text("住宅", "Residential"),
    "services": Text("服務業", "Services"),
    "agriculture": Text("農牧及林業", "Farming and forestry"),
    "fishery": Text("漁業", "Fishery"),
    "light_industry": Text("輕工業", "Light industry"),
    "road": Text("公路", "Road"),
    "rail": Text("鐵路", "Rail"),
}
"""The energy balance's sectors that the library keeps."""
CARRIERS = {
    "lpg": Text("液化石油氣", "LPG"),
    "gasoline": Text("車用汽油", "Gasoline"),
    "jet_fuel": Text("航空燃油", "Jet fuel"),
    "kerosene": Text("煤油", "Kerosene"),
    "diesel": Text("柴油", "Diesel"),
    "fuel_oil": Text("燃料油", "Fuel oil"),
    "natural_gas": Text("天然氣", "Natural gas"),
    "electricity": Text("電力", "Electricity"),
}
"""Its fuels, by their codes in the factor table, and electricity."""

_ENERGY_USES = tuple(
    Item(f"{sector}.{carrier}", DOT.join([user, name]))
    for sector, user in SECTORS.items()
    for carrier, name in CARRIERS.items()
)
_ELECTRICITY_USERS = (
    Item("residential", Text("住宅", "Residential"), spellings=("住宅部門",)),
    Item("services", Text("服務業", "Services"), spellings=("服務業部門",)),
    Item("agriculture", Text("農林漁牧", "Farming and fishery")),
    Item("industry", Text("工業", "Industry"), spellings=("工業部門",)),
)
# Birds raised for meat are counted as they are slaughtered, the others at the year's end.
_ANIMALS = (
    Item("dairy_cattle", Text("產乳牛", "Dairy cattle")),
    Item("other_cattle", Text("其他牛", "Other cattle")),
    Item("buffalo", Text("水牛", "Buffalo")),
    Item("goat", Text("山羊", "Goats")),
    Item("pig", Text("豬", "Pigs")),
    Item("white_broiler", Text("白色肉雞", "White broilers"), flow=True),
    Item("coloured_broiler", Text("有色肉雞", "Coloured broilers"), flow=True),
    Item("layer", Text("蛋雞", "Laying hens")),
    Item("goose", Text("鵝", "Geese"), flow=True),
    Item("meat_duck", Text("肉鴨", "Meat ducks"), flow=True),
    Item("deer", Text("鹿", "Deer")),
    Item("rabbit", Text("兔", "Rabbits")),
    Item("horse", Text("馬", "Horses")),
    Item("ostrich", Text("鴕鳥", "Ostriches")),
)
_CROPS = (
    Item("", Text("兩期合計", "Both crops")),
    Item("first_crop", Text("一期作", "First crop"), spellings=("一期", "第一期", "第一期作")),
    Item("second_crop", Text("二期作", "Second crop"), spellings=("二期", "第二期", "第二期作")),
)

_ENERGY = Text("經濟部能源署", "Energy Administration")
_BALANCE = Text("能源平衡表", "Energy balance (能源平衡表)")
_ENVIRONMENT = Text("環境部", "Ministry of Environment")
_REGISTRY = Text("事業溫室氣體排放量資訊平台", "Facility emissions registry (事業溫室氣體排放量資訊平台)")
_GENERATION = Text("一般廢棄物產生量 (STAT_P_45)", "Municipal waste generated (STAT_P_45)")
_DATA_SET = "https://data.gov.tw/dataset/"
_indicator = partial(
    Series,
    agency=Text("行政院主計總處", "Directorate-General of Budget, Accounting and Statistics"),
    publication=Text("縣市重要統計指標", "Key statistical indicators of counties and cities (縣市重要統計指標)"),
    page=_DATA_SET + "10935",
)

_DECLARED = (
    Series(
        "electricity",
        Text("部門別售電量", "Electricity sales by sector"),
        "kWh",
        Text("台灣電力公司", "Taipower"),
        Text("各縣市用電統計", "Electricity use by county (各縣市用電統計)"),
        _ELECTRICITY_USERS,
        page=_DATA_SET + "29935",
    ),
    _indicator("electricity_sales", Text("總售電量", "All electricity sales"), "kWh"),
    Series(
        "energy_use",
        Text("全國能源消費", "National energy use"),
        "toe",
        _ENERGY,
        _BALANCE,
        _ENERGY_USES,
        by_county=False,
        page="https://ea01.moeaea.gov.tw/a0303/02/",
    ),
    Series(
        "station_sales",
        Text("加油站售油量", "Petrol-station sales"),
        "kL",
        _ENERGY,
        Text("各縣市汽車加油站汽柴油銷售統計", "Petrol-station sales by county (各縣市汽車加油站汽柴油銷售統計)"),
        (Item("gasoline", Text("汽油", "Gasoline"), spellings=("車用汽油",)), Item("diesel", Text("柴油", "Diesel"))),
        page="https://www.moeaea.gov.tw/ECW/populace/content/wfrmStatistics.aspx?type=2&menu_id=1300",
    ),
    Series(
        FACILITIES,
        Text("列管事業直接排放量", "Registered facilities' direct emissions"),
        "tCO2e",
        _ENVIRONMENT,
        _REGISTRY,
        (Item("industry", Text("工業", "Industry")), Item(POWER, Text("發電廠", "Power plants"))),
    ),
    SiteSeries(SITES, Text("各事業直接排放量", "Direct emissions by site"), "tCO2e", _ENVIRONMENT, _REGISTRY),
    SiteSeries(
        SITES_INDIRECT, Text("各事業能源間接排放量", "Indirect emissions by site"), "tCO2e", _ENVIRONMENT, _REGISTRY
    ),
    Series(
        "population",
        Text("人口數", "Population"),
        "person",
        Text("內政部戶政司", "Department of Household Registration"),
        Text("村里戶數及人口", "Households and population by village (村里戶數及人口)"),
        flow=False,
        page=_DATA_SET + "77132",
    ),
    _indicator("farm_output", Text("農林畜產值", "Farm output"), "千元"),
    Series(
        "vessel_power",
        Text("漁船馬力數", "Fishing vessel power"),
        "hp",
        Text("農業部漁業署", "Fisheries Agency"),
        Text("漁業統計年報", "Fisheries statistical yearbook (漁業統計年報)"),
        flow=False,
    ),
    _indicator("forest_area", Text("森林面積", "Forest area"), "ha", flow=False),
    _indicator("livestock", Text("畜禽數量", "Livestock"), "head", items=_ANIMALS, flow=False),
    _indicator("rice", Text("稻作面積", "Rice area"), "ha", items=_CROPS),
    _indicator("waste_burnt", Text("垃圾焚化量", "Waste burnt"), "t"),
    _indicator("waste_landfilled", Text("垃圾掩埋量", "Waste landfilled"), "t"),
    Series("waste_generated", Text("一般廢棄物產生量", "Municipal waste generated"), "t", _ENVIRONMENT, _GENERATION),
    Series("food_waste", Text("廚餘量", "Food waste"), "t", _ENVIRONMENT, _GENERATION),
    Series(
        "national_inventory",
        Text("國家排放清冊", "National inventory"),
        "tCO2e",
        _ENVIRONMENT,
        Text("國家溫室氣體排放清冊", "National greenhouse gas inventory (國家溫室氣體排放清冊)"),
        (Item("total", Text("總排放量", "Total emissions")), Item("removals", Text("林業移除量", "Forest removals"))),
        by_county=False,
    ),
)
SERIES = {series.code: series for series in _DECLARED}


def declare(series: Series) -> None:
    """Adds a series whose items only a higher package knows."""
    SERIES[series.code] = series


def find_series(name: str) -> Series:
    """The series with this code or label."""
    if name in SERIES:
        return SERIES[name]
    if not name.strip():
        raise Refusal(Text("請填統計項目，如 population。", "Name the series, such as population."))
    for series in SERIES.values():
        if fold(name) in (series.code, fold(series.label.zh), fold(series.label.en)):
            return series
    raise Refusal(
        Text("查無統計項目{name}。可用的有：{codes}。", "No series is called {name}. There are {codes}."),
        name=quoted(name),
        codes=COMMA.join(SERIES),
    )
