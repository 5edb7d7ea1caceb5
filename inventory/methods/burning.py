"""Incineration and open burning."""

from collections.abc import Iterator

from factors.text import DOT, Text
from inventory.methods.declaration import (
    CO2_PER_C,
    G_PER_T,
    Formula,
    Limit,
    Method,
    Release,
    Source,
    always,
)
from inventory.methods.expression import Expr, Number, Step, total
from inventory.methods.groups import BIOGENIC, POWER
from inventory.methods.landfill import WASTE_STATISTICS
from inventory.methods.terms import (
    KILOWATT_HOURS,
    MASSES,
    Choice,
    Input,
    Periods,
    Term,
    activity,
    share,
)

COMPONENTS = {
    "paper": Text("紙類", "Paper"),
    "textiles": Text("纖維布類", "Textiles"),
    "wood": Text("木竹類", "Wood"),
    "garden": Text("庭園落葉類", "Garden waste"),
    "food": Text("廚餘類", "Food waste"),
    "plastics": Text("塑膠類", "Plastics"),
    "rubber": Text("皮革橡膠類", "Rubber and leather"),
    "other": Text("其他類", "Other waste"),
}


def fossil_carbon(
    amount: Input,
    sold_share: Input,
    sold: Input,
    generated: Input,
    carbon: Input,
    fossil: Input,
    efficiency: Input,
) -> Formula:
    """Power that is sold is counted in the grid factor, so its share is shown apart."""
    exported: Expr = sold_share
    if sold.given and generated.given:
        yield Limit(sold, generated, Text("售電量大於發電量。", "More power is sold than is generated."))
    if sold.given and not sold_share.given:
        exported = Step(sold_share.term.label, sold / generated if sold.value else sold, "")
    burnt = Step(Text("燃燒產生的二氧化碳", "CO₂ from burning"), amount * carbon * efficiency * CO2_PER_C, "tCO2")
    yield Release("CO2", burnt * fossil * (1 - exported))
    yield Release("CO2", burnt * fossil * exported, place=POWER)
    yield Release("CO2", burnt * (1 - fossil), place=BIOGENIC)


def open_burning(amount: Input, oxidation: Input, ef_ch4: Input, ef_n2o: Input, **parts: Input) -> Formula:
    present = [name for name in COMPONENTS if parts[name].given] or ["paper"]
    message = Text("垃圾組成合計超過 100%。", "The shares of the composition add up to more than 100%.")
    yield Limit(total(parts[name] for name in present), Number(1), message)
    dry = {name: parts[name] * parts[f"{name}_dry"] for name in present}
    carbon = {name: dry[name] * parts[f"{name}_carbon"] for name in present}
    all_carbon = Step(Text("碳含量", "Carbon share"), total(carbon.values()), "")
    fossil = Step(
        Text("礦物碳含量", "Fossil carbon share"),
        total(carbon[name] * parts[f"{name}_fossil"] for name in present),
        "",
    )
    dry_matter = Step(Text("乾物質含量", "Dry matter share"), total(dry.values()), "")
    yield Release("CO2", amount * fossil * oxidation * CO2_PER_C)
    yield Release("CH4", amount * ef_ch4 / G_PER_T)
    yield Release("N2O", amount * dry_matter * ef_n2o / G_PER_T)
    yield Release("CO2", amount * (all_carbon - fossil) * oxidation * CO2_PER_C, place=BIOGENIC)


def _composition() -> Iterator[Term]:
    hint = Text(
        "垃圾組成的濕重比例。請至少填一類，未填的類別不計。",
        "The composition, by wet weight. Give at least one share; those left blank are not counted.",
    )
    for name, label in COMPONENTS.items():
        first = name == "paper"
        label = Text("{what}比例", "{what} share").format(what=label)
        yield share(name, label, optional=True, hint=hint if first else Text.of(""))
    for name, label in COMPONENTS.items():
        for quality, what in (
            ("dry", Text("乾物質比例", "dry matter")),
            ("carbon", Text("乾基碳含量", "carbon in dry matter")),
            ("fossil", Text("礦物碳比例", "fossil share of carbon")),
        ):
            yield share(f"{name}_{quality}", DOT.join([label, what]), factor=f"composition.{name}.{quality}")


def _power(name: str, label: Text) -> Term:
    return Term(name, label, "kWh", KILOWATT_HOURS, periods=Periods.MONTHS, optional=True)


_FOSSIL_CARBON = Method(
    "fossil_carbon",
    Text("礦物碳法", "Fossil carbon"),
    (
        activity(Text("焚化量", "Waste incinerated"), "t", MASSES),
        share(
            "sold_share",
            Text("售電比例", "Share of power sold"),
            hint=Text(
                "未售電請填 0；也可改填售電量與發電量。",
                "Enter 0 if no power is sold, or give the power sold and generated.",
            ),
        ),
        _power("sold", Text("售電量", "Power sold")),
        _power("generated", Text("發電量", "Power generated")),
        share("carbon", Text("廢棄物碳可燃份", "Carbon in the waste"), factor="incineration.carbon"),
        share("fossil", Text("廢棄物礦物碳比例", "Fossil share of carbon"), factor="incineration.fossil"),
        share("efficiency", Text("完全焚化效率", "Combustion efficiency"), factor="incineration.efficiency"),
    ),
    fossil_carbon,
)
_OPEN_BURNING = Method(
    "composition",
    Text("垃圾組成法", "Waste composition"),
    (
        activity(Text("露天燃燒量", "Waste burnt in the open"), "t", MASSES),
        *_composition(),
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
)

SOURCES = tuple(
    Source(code, label, "waste", "solid_waste", "waste", "1", "III.3.1", WASTE_STATISTICS, always(method))
    for code, label, method in (
        ("waste.incineration", Text("焚化", "Incineration"), _FOSSIL_CARBON),
        ("waste.open_burning", Text("露天燃燒", "Open burning"), _OPEN_BURNING),
    )
)
