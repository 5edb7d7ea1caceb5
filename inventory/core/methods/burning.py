"""Incineration and open burning."""

from collections.abc import Mapping
from dataclasses import replace

from basics.quantities.gwp import CO2E
from basics.quantities.text import DOT, Text
from inventory.core.methods.declaration import (
    CO2_PER_C,
    G_PER_T,
    KG_PER_T,
    STATED_CO2E,
    Formula,
    Limit,
    Method,
    Release,
    in_co2e,
)
from inventory.core.methods.electricity import GRID
from inventory.core.methods.expression import Expr, Step, total
from inventory.core.methods.groups import BIOGENIC, POWER
from inventory.core.methods.terms import (
    CO2E_MASSES,
    KILOWATT_HOURS,
    MASSES,
    Choice,
    Input,
    Inputs,
    Term,
    activity,
    flow,
    share,
)
from inventory.core.methods.waste import COMPONENTS, at_most_all, component_shares, solid_waste


def _exported(sold_share: Input, sold: Input, generated: Input) -> Expr:
    """The share of the power that is sold.

    Power that is sold is counted in the grid factor, so its share is shown apart.
    """
    if sold.given and not sold_share.periods:
        return Step(sold_share.term.label, sold / generated if sold.value else sold, "")
    return sold_share


def _no_more_than_made(sold: Input, generated: Input) -> Limit:
    return Limit(sold, generated, Text("售電量大於發電量。", "More power is sold than is generated."))


def _burnt(amount: Input, carbon: Input, efficiency: Input) -> Step:
    return Step(Text("燃燒產生的二氧化碳", "CO₂ from burning"), amount * carbon * efficiency * CO2_PER_C, "tCO2")


def _contents(parts: Mapping[str, Input]) -> tuple[Limit, Step, Step, Step]:
    """The shares of dry matter, of carbon and of fossil carbon in the wet waste."""
    present = [name for name in COMPONENTS if parts[name].given] or ["paper"]
    dry = {name: parts[name] * parts[f"{name}_dry"] for name in present}
    carbon = {name: dry[name] * parts[f"{name}_carbon"] for name in present}
    return (
        at_most_all([parts[name] for name in present]),
        Step(Text("乾物質含量", "Dry matter share"), total(dry.values()), ""),
        Step(Text("碳含量", "Carbon share"), total(carbon.values()), ""),
        Step(
            Text("礦物碳含量", "Fossil carbon share"),
            total(carbon[name] * parts[f"{name}_fossil"] for name in present),
            "",
        ),
    )


def fossil_carbon(
    amount: Input, sold_share: Input, sold: Input, generated: Input, carbon: Input, fossil: Input, efficiency: Input
) -> Formula:
    yield _no_more_than_made(sold, generated)
    exported, burnt = _exported(sold_share, sold, generated), _burnt(amount, carbon, efficiency)
    yield Release("CO2", burnt * fossil * (1 - exported))
    yield Release("CO2", burnt * fossil * exported, place=POWER)
    yield Release("CO2", burnt * (1 - fossil), place=BIOGENIC)


def by_composition(
    amount: Input, sold_share: Input, sold: Input, generated: Input, ef_ch4: Input, ef_n2o: Input, **parts: Input
) -> Formula:
    limit, _, carbon, fossil = _contents(parts)
    yield from (limit, _no_more_than_made(sold, generated))
    exported = _exported(sold_share, sold, generated)
    for tonnes, place in ((amount * (1 - exported), ""), (amount * exported, POWER)):
        yield Release("CO2", tonnes * fossil * CO2_PER_C, place=place)
        yield Release("CH4", tonnes * ef_ch4 / G_PER_T, place=place)
        yield Release("N2O", tonnes * ef_n2o / G_PER_T, place=place)
    yield Release("CO2", amount * (carbon - fossil) * CO2_PER_C, place=BIOGENIC)


def carbon_balance(amount: Input, carbon: Input, efficiency: Input) -> Formula:
    yield Release("CO2", _burnt(amount, carbon, efficiency).expr)


def by_generation(generated: Input, sold: Input, ef_generation: Input) -> Formula:
    yield _no_more_than_made(sold, generated)
    yield Release("CO2", generated * ef_generation / KG_PER_T)


def by_steam(steam: Input, ef_steam: Input) -> Formula:
    yield Release("CO2", steam * ef_steam)


def net_balance(
    amount: Input, indirect: Inputs, sold: Input, generated: Input, carbon: Input, efficiency: Input, grid: Input
) -> Formula:
    yield _no_more_than_made(sold, generated)
    yield from carbon_balance(amount, carbon, efficiency)
    yield from (Release(CO2E, each, basis=each.gwp or STATED_CO2E) for each in indirect)
    yield in_co2e(-sold * grid / KG_PER_T)


def open_burning(amount: Input, oxidation: Input, ef_ch4: Input, ef_n2o: Input, **parts: Input) -> Formula:
    limit, dry_matter, carbon, fossil = _contents(parts)
    yield limit
    yield Release("CO2", amount * fossil * oxidation * CO2_PER_C)
    yield Release("CH4", amount * ef_ch4 / G_PER_T)
    yield Release("N2O", amount * dry_matter * ef_n2o / G_PER_T)
    yield Release("CO2", amount * (carbon - fossil) * oxidation * CO2_PER_C, place=BIOGENIC)


_COMPOSITION = (
    *component_shares(),
    *(
        share(f"{name}_{quality}", DOT.join([label, what]), factor=f"composition.{name}.{quality}")
        for name, label in COMPONENTS.items()
        for quality, what in (
            ("dry", Text("乾物質比例", "dry matter")),
            ("carbon", Text("乾基碳含量", "carbon in dry matter")),
            ("fossil", Text("礦物碳比例", "fossil share of carbon")),
        )
    ),
)
_BY_COMPOSITION = Text("垃圾組成法", "Waste composition")
_AMOUNT = activity(Text("焚化量", "Waste incinerated"), "t", MASSES)
_SOLD = flow("sold", Text("售電量", "Power sold"), "kWh", KILOWATT_HOURS, optional=True)
_GENERATED = flow("generated", Text("發電量", "Power generated"), "kWh", KILOWATT_HOURS, optional=True)
_SALES = (
    share(
        "sold_share",
        Text("售電比例", "Share of power sold"),
        factor="incineration.sold_share",
        graded=False,
        assumed=True,
        usual=(0.2, 0.95),
        often_zero=True,
        hint=Text(
            "未售電請填 0；也可改填售電量與發電量。都留白時採用係數庫的假設值。",
            "Enter 0 if no power is sold, or give the power sold and generated. Otherwise the registry's assumption serves.",
        ),
    ),
    _SOLD,
    _GENERATED,
)
_CARBON = share("carbon", Text("廢棄物碳可燃份", "Carbon in the waste"), factor="incineration.carbon", usual=(0.1, 0.6))
_EFFICIENCY = share(
    "efficiency", Text("完全焚化效率", "Combustion efficiency"), factor="incineration.efficiency", usual=(0.8, 1)
)

_INCINERATION = (
    Method(
        "fossil_carbon",
        Text("礦物碳法", "Fossil carbon"),
        (
            _AMOUNT,
            *_SALES,
            _CARBON,
            share("fossil", Text("廢棄物礦物碳比例", "Fossil share of carbon"), factor="incineration.fossil"),
            _EFFICIENCY,
        ),
        fossil_carbon,
        includes=Text(
            "只計礦物碳的二氧化碳，並扣除售電的部分。", "Fossil CO₂ only, less the share of the power that is sold."
        ),
    ),
    Method(
        "composition",
        _BY_COMPOSITION,
        (
            _AMOUNT,
            *_SALES,
            *_COMPOSITION,
            Term("ef_ch4", Text("焚化甲烷係數", "Incineration methane factor"), "gCH4/t", factor="incineration.ch4"),
            Term(
                "ef_n2o",
                Text("焚化氧化亞氮係數", "Incineration nitrous oxide factor"),
                "gN2O/t",
                factor="incineration.n2o",
            ),
        ),
        by_composition,
        includes=Text(
            "依組成計算的礦物碳、甲烷與氧化亞氮，並扣除售電的部分。",
            "Fossil CO₂ by component, methane and nitrous oxide, less the share sold.",
        ),
    ),
    Method(
        "carbon_balance",
        Text("碳質量平衡法", "Carbon balance"),
        (_AMOUNT, _CARBON, _EFFICIENCY),
        carbon_balance,
        biogenic=True,
        includes=Text(
            "焚化的全部碳，含生質碳與售電的部分。", "All the carbon burnt, with the biogenic part and the share sold."
        ),
    ),
    Method(
        "generation",
        Text("發電量法", "Power generated"),
        (
            replace(_GENERATED, lead=True, optional=False),
            _SOLD,
            Term(
                "ef_generation",
                Text("焚化每度發電的排放", "Incineration CO₂ by power generated"),
                "kgCO2/kWh",
                factor="incineration.generation",
            ),
        ),
        by_generation,
        biogenic=True,
        includes=Text(
            "由發電量推估全廠的二氧化碳，含生質碳。",
            "The whole plant's CO₂, estimated from its power, biogenic included.",
        ),
    ),
    Method(
        "steam",
        Text("蒸汽量法", "Steam raised"),
        (
            flow("steam", Text("蒸汽產生量", "Steam raised"), "t", MASSES, lead=True),
            Term(
                "ef_steam",
                Text("焚化每公噸蒸汽的排放", "Incineration CO₂ by steam raised"),
                "tCO2/t",
                factor="incineration.steam",
            ),
        ),
        by_steam,
        biogenic=True,
        includes=Text(
            "由蒸汽量推估全廠的二氧化碳，含生質碳。",
            "The whole plant's CO₂, estimated from its steam, biogenic included.",
        ),
    ),
    Method(
        "net_balance",
        Text("淨排放法", "Net balance"),
        (
            _AMOUNT,
            Term(
                "indirect",
                Text("間接排放（清運、輔助燃料）", "Indirect emissions (collection, auxiliary fuel)"),
                "tCO2e",
                CO2E_MASSES,
            ),
            replace(_SOLD, optional=False),
            _GENERATED,
            _CARBON,
            _EFFICIENCY,
            replace(GRID, name="grid"),
        ),
        net_balance,
        biogenic=True,
        includes=Text(
            "全部的碳加上間接排放，再扣除售電所替代的電網排放。",
            "All the carbon, plus indirect emissions, less the grid power that its sales replace.",
        ),
    ),
)
_OPEN_BURNING = Method(
    "composition",
    _BY_COMPOSITION,
    (
        activity(Text("露天燃燒量", "Waste burnt in the open"), "t", MASSES),
        *_COMPOSITION,
        share(
            "oxidation",
            Text("露天燃燒氧化率", "Oxidation in open burning"),
            factor="open_burning.oxidation",
            choices=(Choice("ipcc2019", Text.of("IPCC 2019")),),
        ),
        Term(
            "ef_ch4",
            Text("露天燃燒甲烷係數（濕重）", "Open burning methane factor (wet)"),
            "gCH4/t",
            factor="open_burning.ch4",
        ),
        Term(
            "ef_n2o",
            Text("露天燃燒氧化亞氮係數（乾重）", "Open burning nitrous oxide factor (dry)"),
            "gN2O/t",
            factor="open_burning.n2o",
        ),
    ),
    open_burning,
    includes=Text(
        "不完全燃燒的礦物碳、甲烷與氧化亞氮。", "Fossil CO₂, methane and nitrous oxide from incomplete burning."
    ),
)

SOURCES = (
    solid_waste("waste.incineration", Text("焚化", "Incineration"), "III.3.1", _INCINERATION, ipcc=("4C1", "6C")),
    solid_waste("waste.open_burning", Text("露天燃燒", "Open burning"), "III.3.1", (_OPEN_BURNING,), ipcc=("4C2", "")),
)
