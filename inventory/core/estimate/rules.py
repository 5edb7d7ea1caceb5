"""The estimate's rules, one a source. No constant in them is fitted to a county."""

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import NamedTuple

from basics.quantities.text import COMMA, Text
from factors.grid_factors import makes_own_power
from factors.library.series import CARRIERS
from inventory.core.engine.entries import LEFT_OVER, EntryKey
from inventory.core.estimate import electricity, facilities
from inventory.core.estimate.derivation import Derivation
from inventory.core.estimate.lookups import Lookup
from inventory.core.methods.agriculture import BOTH_CROPS
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.forest import GROWTH
from inventory.core.methods.hosts import INDUSTRY
from inventory.core.methods.other import STATISTIC
from inventory.core.methods.reported import REPORTED
from inventory.core.methods.terms import AMOUNT


class Estimated(NamedTuple):
    """One value of one of a source's entries."""

    derivation: Derivation
    item: str = ""
    method: str = ""
    """Blank for the source's first."""
    field: str = AMOUNT
    period: str = ""
    name: str = ""
    """That of a registered site, or of the sales that are left over."""


Rule = Callable[[Lookup], Iterable[Estimated]]

LIGHT_FUELS = ("diesel", "fuel_oil", "gasoline", "lpg", "natural_gas")
"""The fuels that have a line of their own in the estimate of industry, as light industry's. The other lines are the
registered facilities', which have no item and include any other fuel."""

_LEFT_OUT = ("services.jet_fuel", "services.gasoline")
"""As in the Miaoli report: they do not follow where people live."""
_WITHOUT_FACTOR = ("ostrich",)
_LIGHT_INDUSTRY = Text(
    "燃料用量僅含輕工業。紡織、造紙、化學材料、非金屬礦物、基本金屬與電子業的大型工廠，已計入列管事業的排放量。",
    "This is light industry's use only. The large plants of textiles, paper, chemical materials, non-metallic minerals, basic metals and electronics are among the registered facilities.",
)
_HALF_EACH = Text(
    "面積未分期作，假設兩期各占一半；尚無本地係數者，參採苗栗縣的係數。",
    "The area is not known by crop, so half is assumed to be in each. Miaoli's factors serve where the county has none.",
)
_NET_REMOVALS = Text(
    "假設每公頃森林的淨移除量全國相同。",
    "A hectare of forest is assumed to remove as much here as anywhere in the nation.",
)
_LIKE_MIAOLI_PLANT = Text(
    "碳可燃份與售電比例尚無本地數值者，參採苗栗縣112年的數值。",
    "Until the county gives its own, the carbon in the waste and the share of power sold are assumed to be Miaoli's of 2023.",
)
_LIKE_MIAOLI_SEWAGE = Text(
    "每人生活污水排放量尚無本地數值者，參採苗栗縣112年的數值。",
    "Until the county gives its own, sewage emissions a person are assumed to be Miaoli's of 2023.",
)
_ANIMALS_LACKING = Text(
    "畜牧只含統計資料庫有的動物，未含：{animals}。",
    "Livestock has only the animals that the library has. It lacks: {animals}.",
)


def _national_use(find: Lookup, sector: str, main_fuels: str, but: Collection[str] = ()) -> dict[str, Derivation]:
    """A sector's fuels in the energy balance, `but` some: its main ones, which must be there, and any other that is.

    A minor fuel is carried only together with a main one, since a balance that lacks it says that none was used.
    """
    items = {fuel: f"{sector}.{fuel}" for fuel in CARRIERS if fuel != "electricity"}
    balances = {find.year, *(find.year_of("energy_use", items[fuel]) for fuel in main_fuels.split())}
    return {
        fuel: find.figure("energy_use", item)
        for fuel, item in items.items()
        if item not in _LEFT_OUT
        and fuel not in but
        and (fuel in main_fuels.split() or any(find.has("energy_use", item, year) for year in balances))
    }


def _in_toe(fuel: str, derivation: Derivation) -> Estimated:
    return Estimated(derivation, fuel, "energy", "energy")


def _sales_to(sector: str) -> Rule:
    def rule(find: Lookup) -> Iterator[Estimated]:
        yield Estimated(electricity.sales(find, sector))
        if left := electricity.left_over(find, sector):
            yield Estimated(left, name=LEFT_OVER.zh)

    return rule


def _shared_out(sector: str, main_fuels: str, *, by: str) -> Rule:
    def rule(find: Lookup) -> Iterator[Estimated]:
        for fuel, national in _national_use(find, sector, main_fuels).items():
            yield _in_toe(fuel, find.share_of(national, by))

    return rule


def _rail_fuel(find: Lookup) -> Iterator[Estimated]:
    for fuel, national in _national_use(find, "rail", "diesel").items():
        yield _in_toe(fuel, electricity.rail_share(find, national))


def _road_fuel(find: Lookup) -> Iterator[Estimated]:
    """The stations' sales where the whole year is there. Otherwise the nation's use, shared by their sales."""
    sold = {"gasoline", "diesel"}
    whole_year = {fuel for fuel in sold if find.has("station_sales", fuel)}
    for fuel in sorted(whole_year):
        yield Estimated(find.figure("station_sales", fuel), fuel)
    for fuel, national in _national_use(find, "road", " ".join(sold), but=whole_year).items():
        yield _in_toe(fuel, find.share_of(national, "station_sales", fuel if fuel in sold else "gasoline"))


def _registered(find: Lookup, kind: str) -> Iterator[Estimated]:
    for name, derivation in facilities.by_site(find, kind).items():
        yield Estimated(derivation, "", REPORTED, "co2e", name=name)


def _industrial_fuel(find: Lookup) -> Iterator[Estimated]:
    yield from _registered(find, "industry")
    for fuel, national in _national_use(find, "light_industry", "diesel fuel_oil lpg natural_gas").items():
        yield _in_toe(fuel, find.share_of(national, "electricity", "industry").assuming(_LIGHT_INDUSTRY))


def _livestock(find: Lookup) -> Iterator[Estimated]:
    animals = [item for item in SOURCES["livestock"].items if item.code not in _WITHOUT_FACTOR]
    held = [item.code for item in animals if find.year_of("livestock", item.code)]
    for animal in held or ["pig"]:
        yield Estimated(find.figure("livestock", animal), animal)
    if lacking := [item.label for item in animals if item.code not in held]:
        find.notes.append(_ANIMALS_LACKING.format(animals=COMMA.join(lacking)))


def _rice(find: Lookup) -> list[Estimated]:
    """By crop, unless the area of both crops together is the more recent."""
    crops = SOURCES["rice"].usual_items
    by_crop, together = [find.year_of("rice", crop) or 0 for crop in crops], find.year_of("rice") or 0
    if any(by_crop) and min(by_crop) >= together:
        return [Estimated(find.figure("rice", crop), crop) for crop in crops]
    return [Estimated(find.figure("rice").assuming(_HALF_EACH), BOTH_CROPS)]


def _forest(find: Lookup) -> Iterator[Estimated]:
    removals = find.share_of(find.figure("national_inventory", "removals"), "forest_area")
    yield Estimated(removals.assuming(_NET_REMOVALS), "", REPORTED, "co2")


def _landfill(find: Lookup) -> Iterator[Estimated]:
    """Every year of deposit from the library's first, since all of them still decay."""
    first = min([find.year, *find.library.years("waste_landfilled", "", find.county)])
    for year in range(first, find.year + 1):
        yield Estimated(find.figure("waste_landfilled", year=year), period=str(year))


def _incineration(find: Lookup) -> Iterator[Estimated]:
    yield Estimated(find.figure("waste_burnt").assuming(_LIKE_MIAOLI_PLANT))


def _sewage(find: Lookup) -> Iterator[Estimated]:
    yield Estimated(find.figure("population").assuming(_LIKE_MIAOLI_SEWAGE), "", "per_person", "population")


RULES: dict[str, Rule] = {
    "electricity.residential": _sales_to("residential"),
    "electricity.services": _sales_to("services"),
    "electricity.agriculture": _sales_to("agriculture"),
    "electricity.industry": _sales_to("industry"),
    "electricity.rail": lambda find: [Estimated(electricity.rail_electricity(find))],
    "fuel.residential": _shared_out("residential", "lpg natural_gas", by="population"),
    "fuel.services": _shared_out("services", "diesel fuel_oil lpg natural_gas", by="population"),
    "fuel.agriculture": _shared_out("agriculture", "diesel", by="farm_output"),
    "fuel.fishery": _shared_out("fishery", "diesel", by="vessel_power"),
    INDUSTRY: _industrial_fuel,
    "fuel.road": _road_fuel,
    "fuel.rail": _rail_fuel,
    "fuel.power": lambda find: _registered(find, "power"),
    "livestock": _livestock,
    "rice": _rice,
    GROWTH: _forest,
    "waste.landfill": _landfill,
    "waste.incineration": _incineration,
    "wastewater.domestic": _sewage,
    STATISTIC: lambda find: [Estimated(find.figure("population"), "population")],
}


class Inclusion(NamedTuple):
    """Why a source is `IE`."""

    host: str
    """The source whose estimated total includes it."""
    reason: Text


_IN_FACILITIES = Inclusion(
    INDUSTRY,
    Text(
        "已含於「工業燃料」的列管事業直接排放量。",
        "Included in registered facilities' direct emissions, under Industrial fuel.",
    ),
)
_IN_REMOVALS = Inclusion(
    GROWTH,
    Text("「林木生長」的移除量是淨值，已扣除此項損失。", "The removals under Forest growth are net of this loss."),
)
INCLUDED = {
    "process.production": _IN_FACILITIES,
    "process.fugitive": _IN_FACILITIES,
    "forest.harvest": _IN_REMOVALS,
    "forest.fuelwood": _IN_REMOVALS,
    "forest.disturbance": _IN_REMOVALS,
}

LEFT_TO_COUNTY = tuple(
    code for code, source in SOURCES.items() if source.required and code not in RULES and code not in INCLUDED
)
"""No statistic gives these for all counties."""

RAILWAYS = ("electricity.rail", "fuel.rail")
NO_RAILWAY = Text("本縣沒有鐵路或捷運。", "The county has no railway or metro.")

_OWN_POWER = Text(
    "本縣的電力來自當地的發電廠，因此用電以離島的係數計算；發電廠另列，不計入總量。",
    "The county's own plants make its power, so its electricity takes an island's factor. The plants stand apart from the total.",
)


def county_notes(county: str, year: int) -> tuple[Text, ...]:
    """Where the rules differ for this county."""
    return (_OWN_POWER,) if makes_own_power(county, year) else ()


def is_in_register(key: EntryKey) -> bool:
    """Whether a figure for the whole county is of something that registered facilities' direct emissions include."""
    if key.name:
        return False
    if key.source == INDUSTRY:
        return key.item not in ("", *LIGHT_FUELS)
    return key.source in INCLUDED and INCLUDED[key.source].host == INDUSTRY
