"""Fuel burnt in buildings, industry, vehicles and power plants."""

from dataclasses import dataclass, replace
from functools import cache, partial

from basics.quantities.text import DOT, NOTHING, Text
from inventory.core.methods.declaration import BY_FACTOR, KG_PER_T, OWN_SURVEYS, Formula, Limit, Method, Release, Source
from inventory.core.methods.expression import Expr, Number, Step, total
from inventory.core.methods.fuels import FUELS, Fuel
from inventory.core.methods.groups import BIOGENIC, POWER
from inventory.core.methods.other import STATISTICS
from inventory.core.methods.reported import gas_label
from inventory.core.methods.terms import IN_LITRES, MASSES, Choice, Input, Inputs, Term, activity, flow

TJ_PER_KCAL = Number(4.1868e-9, "4.1868×10⁻⁹")
KCAL_PER_TOE = Number(1e7, "10⁷")

DENSEST_GAS = Number(10, "10")
"""In kg/m³. Our own bound: several times that of any gaseous fuel, and far below that of any liquid."""

_USED = Text("燃料用量", "Fuel used")
_LIQUID_DENSITY = Text(
    "這是液體的密度。氣體燃料的熱值以氣態體積計，請填氣態的密度（公斤/立方公尺）。",
    "This is the density of a liquid. The heating value is for a cubic metre of gas, so give the gas's density in kg/m³.",
)


def by_energy(fuel: Fuel, energy: Input, **factors: Input) -> Formula:
    """A tonne of oil equivalent is a quantity of heat, so no heating value is needed."""
    yield from burn(fuel, energy * KCAL_PER_TOE, **factors)


def burn(fuel: Fuel, kcal: Expr, ef_co2: Input, ef_ch4: Input, ef_n2o: Input) -> Formula:
    energy = Step(Text("熱量", "Energy"), kcal * TJ_PER_KCAL, "TJ")
    yield Release("CO2", energy * ef_co2 / KG_PER_T, place=BIOGENIC if fuel.biogenic else "")
    yield Release("CH4", energy * ef_ch4 / KG_PER_T)
    yield Release("N2O", energy * ef_n2o / KG_PER_T)


def by_amount(fuel: Fuel, amount: Inputs, density: Input, heat: Input, **factors: Input) -> Formula:
    yield from _as_gas(fuel, amount, density)
    yield from burn(fuel, _in_own_unit(fuel, amount, density) * heat, **factors)


def by_share(
    fuel: Fuel, national: Inputs, local: Input, whole: Input, density: Input, heat: Input, **factors: Input
) -> Formula:
    yield Limit(local, whole, Text("本縣市數值大於全國數值。", "The county's figure is above the nation's."))
    yield from _as_gas(fuel, national, density)
    used = Step(_USED, _in_own_unit(fuel, national, density) * local / whole, fuel.unit)
    yield from burn(fuel, used * heat, **factors)


def _as_gas(fuel: Fuel, figures: Inputs, density: Input) -> Formula:
    """A gaseous fuel's heating value is for the gas, so neither the volume nor the density may be the liquid's."""
    for figure in figures if fuel.unit == "m3" else ():
        if figure.liquefied:
            yield Limit(figure, Number(0, "0"), IN_LITRES)
        elif figure.unit != fuel.unit:
            yield Limit(density, DENSEST_GAS, _LIQUID_DENSITY)


def _in_own_unit(fuel: Fuel, figures: Inputs, density: Input) -> Expr:
    """Mass and volume convert only through a stated density."""
    return total(
        figure if figure.unit == fuel.unit else figure * density if fuel.unit == "kg" else figure / density
        for figure in figures
    )


@dataclass(frozen=True, slots=True)
class _Use:
    code: str
    label: Text
    gpc: str
    fuels: str
    publisher: Text
    place: str
    mobile: bool = False
    shared_by: str = ""
    ipcc: str = ""
    listed: bool = True


_UNITS = {"L": ("kL", "L"), "m3": ("m3", "千立方公尺"), "kg": MASSES}
_OIL_EQUIVALENT = flow(
    "energy", Text("燃料用量（油當量）", "Fuel used, as oil equivalent"), "toe", ("toe", "kLOE"), lead=True
)
_STATIONARY, _MOBILE = Text("固定源", "stationary"), Text("移動源", "mobile")


def _factors(use: _Use, fuel: Fuel) -> tuple[Term, ...]:
    ipcc = Choice(f"ipcc_{use.ipcc}", Text("IPCC 2006 {use}", "IPCC 2006, {use}").format(use=use.label))
    choices = (ipcc,) if use.ipcc in fuel.ipcc_uses else ()
    return _factors_of(fuel.item.code, use.mobile and fuel.mobile, choices)


_MOST_HEAT = 40_000
"""In kcal a kg, a litre or a cubic metre. Hydrogen has about 34,000 a kg, and butane gas 32,000 a cubic metre."""
_MOST_GAS = 1_000_000
"""In kg a TJ: about four times the CO2 of blast furnace gas, which has the most."""


@cache
def _factors_of(item: str, mobile: bool, choices: tuple[Choice, ...]) -> tuple[Term, ...]:
    """Most uses of a fuel share these terms, and every command builds those of all fuels."""
    fuel = FUELS[item]
    key, name = f"fuel.{fuel.item.code}", fuel.item.label
    heat = Text("熱值", "Heating value")
    unit = f"kcal/{fuel.unit}"
    terms = [Term("heat", heat, unit, maximum=_MOST_HEAT, factor=f"{key}.heat", factor_label=DOT.join([name, heat]))]
    for gas in ("CO2", "CH4", "N2O"):
        label = Text("{gas}排放係數", "{gas} factor").format(gas=gas_label(gas))
        terms.append(
            Term(
                f"ef_{gas.lower()}",
                label,
                f"kg{gas}/TJ",
                maximum=_MOST_GAS,
                factor=f"{key}.{'mobile' if mobile else 'stationary'}.{gas.lower()}",
                factor_label=DOT.join([name, label, _MOBILE if mobile else _STATIONARY]),
                choices=choices,
            )
        )
    density = Term(
        "density",
        Text("密度", "Density"),
        "kg/m3" if fuel.unit == "m3" else "kg/L",
        usual=(0.5, 3) if fuel.unit == "m3" else (0.4, 2),
        optional=True,
        hint=Text("僅在重量與體積互換時需要。", "Needed only to convert between mass and volume."),
    )
    return (*terms, density)


def _methods(use: _Use, item: str) -> tuple[Method, ...]:
    fuel = FUELS[item]
    amount = activity(
        _USED,
        fuel.unit,
        _UNITS[fuel.unit],
        other_unit="L" if fuel.unit == "kg" else "kg",
        bridge="density",
        gas=fuel.unit == "m3",
    )
    factors = _factors(use, fuel)
    direct = Method("factor", BY_FACTOR, (amount, *factors), partial(by_amount, fuel))
    per_tj = (term for term in factors if term.name.startswith("ef_"))
    in_toe = Method("energy", Text("依油當量", "Oil equivalent"), (_OIL_EQUIVALENT, *per_tj), partial(by_energy, fuel))
    if not use.shared_by:
        return direct, in_toe
    statistic = replace(STATISTICS[use.shared_by], lead=False)
    national_use = Text("全國用量", "National use")
    allocation = (
        replace(
            amount,
            name="national",
            label=national_use,
            factor=f"national.fuel.{use.code}.{item}",
            factor_label=DOT.join([national_use, use.label, fuel.item.label]),
            graded=False,
        ),
        replace(
            statistic,
            name="local",
            label=Text("本縣市{what}", "{what}, county").format(what=statistic.label),
            statistic=use.shared_by,
        ),
        replace(
            statistic,
            name="whole",
            label=Text("全國{what}", "{what}, nation").format(what=statistic.label),
            factor=f"national.{use.shared_by}",
            graded=False,
        ),
    )
    label = Text("依全國用量分配", "Share of national use")
    return direct, Method("share", label, (*allocation, *factors), partial(by_share, fuel), usual_tier=3), in_toe


_BALANCE = Text("經濟部能源署「能源平衡表」", "The Energy Administration's energy balance")
_FACILITIES = Text("環境部列管事業盤查登錄資料", "The Ministry of Environment's facility registry")
_STATIONS = Text("經濟部能源署「加油站汽柴油銷售統計」", "The Energy Administration's petrol-station sales")
_RAILWAYS = Text("臺鐵與高鐵", "The railway operators")
_PORTS = Text("港口與航空站營運機構", "The port and airport operators")

_building = partial(_Use, publisher=_BALANCE, place="residential_commercial", shared_by="population")
_farm = partial(_Use, publisher=_BALANCE, place="farm_energy")
_plant = partial(_Use, publisher=_FACILITIES, place="industry")
_vehicle = partial(_Use, place="transport", mobile=True)
_OIL_AND_GAS = "diesel fuel_oil lpg natural_gas"
_WITH_COAL = f"bituminous_coal {_OIL_AND_GAS}"

_USES = (
    _building("residential", Text("住宅燃料", "Residential fuel"), "I.1.1", "lpg natural_gas", ipcc="residential"),
    _building("services", Text("服務業燃料", "Services fuel"), "I.2.1", _OIL_AND_GAS, ipcc="commercial"),
    _farm("agriculture", Text("農林牧燃料", "Farm fuel"), "I.5.1", "diesel fuel_oil", shared_by="farm_output"),
    _farm("fishery", Text("漁業燃料", "Fishery fuel"), "I.5.1", "diesel fuel_oil", shared_by="vessel_power"),
    _plant("industry", Text("工業燃料", "Industrial fuel"), "I.3.1", _WITH_COAL, ipcc="manufacturing"),
    _vehicle("road", Text("道路運輸燃料", "Road fuel"), "II.1.1", "gasoline diesel", _STATIONS),
    _vehicle("rail", Text("軌道運輸燃料", "Rail fuel"), "II.2.1", "diesel", _RAILWAYS, ipcc="rail"),
    _vehicle("shipping", Text("水運燃料", "Shipping fuel"), "II.3.1", "diesel", _PORTS, ipcc="ship"),
    _vehicle("aviation", Text("航空燃料", "Aviation fuel"), "II.4.1", "jet_fuel", _PORTS, ipcc="aviation"),
    _Use(
        "offroad", Text("場站與非道路燃料", "Off-road fuel"), "II.5.1", "diesel", _RAILWAYS, "transport", ipcc="offroad"
    ),
    _plant("power", Text("發電廠燃料", "Power plant fuel"), "I.4.4", "", place=POWER),
    _plant("energy", Text("能源產業自用燃料", "Energy industries' own fuel"), "I.4.1", "", listed=False),
    _Use(
        "unspecified",
        Text("未分類燃料", "Unspecified fuel"),
        "I.6.1",
        "",
        OWN_SURVEYS,
        "residential_commercial",
        listed=False,
    ),
)
_HINTS = {
    "power": Text(
        "轄內用電已計入範疇二，為免重複計算，發電廠另列，不計入總量。",
        "Shown apart from the total, because the electricity used in the county is already counted in scope 2.",
    ),
    "energy": Text(
        "煉油廠等自用的燃料，不含發電燃料，計入工業。已含於工業燃料者，請註記 IE。",
        "Of refineries and the like, not for generation. It counts under industry. Mark it IE if industrial fuel includes it.",
    ),
    "unspecified": Text(
        "無法歸入其他部門的燃料，計入住商。", "Fuel that fits no other use. It counts under residential and commercial."
    ),
}

SOURCES = tuple(
    Source(
        f"fuel.{use.code}",
        use.label,
        "energy",
        "fuel",
        use.place,
        "1",
        use.gpc,
        use.publisher,
        partial(_methods, use),
        tuple(fuel.item for fuel in FUELS.values()),
        tuple(use.fuels.split()),
        required=use.listed and use.code not in ("offroad", "power"),
        hint=_HINTS.get(use.code, NOTHING),
        listed=use.listed,
    )
    for use in _USES
)
