"""The first release's formulas for waste and wastewater. A record, like `formulas`: never edit it."""

from collections.abc import Mapping
from typing import Any

from basics.quantities.text import Text
from inventory.core.methods.declaration import Formula, Release
from inventory.core.methods.expression import Expr, Number, Step, exp, total
from inventory.core.methods.terms import Input, Inputs
from inventory.core.submissions.format_1.formulas import CO2_PER_C

_CH4_PER_C, _N2O_PER_N = Number(16 / 12, "16/12"), Number(44 / 28, "44/28")
_KG_PER_M3_OF_CO2 = Number(44 / 24.45, "44/24.45")
_DEGRADABLE = ("paper", "textiles", "wood", "garden", "food")
_COMPONENTS = (*_DEGRADABLE, "plastics", "rubber", "other")
_SITE_TYPES = ("managed", "semi_aerobic", "deep", "shallow", "unclassified")
_PATHWAYS = ("aerobic", "overloaded", "reactor", "shallow_lagoon", "deep_lagoon", "stagnant_sewer", "discharge")
_POWER, _BIOGENIC = "power_generation", "biogenic_co2"
_AGE = Text("經過年數", "Years since deposit")
_COD = Text("厭氧處理的 COD 量", "COD treated anaerobically")


def _methane(generated: Expr, recovered: Input, ox: Input | None = None) -> Release:
    escaping = Step(Text("甲烷產生量", "Methane generated"), generated, "tCH4") - recovered
    return Release("CH4", escaping * (1 - ox) if ox else escaping)


# Landfills


def deposits(amount: Inputs, opened: Input, growth: Input) -> dict[int, Expr]:
    first, years_back = amount[0], Text("回推年數", "Years back")
    earlier = range(int(opened.value or first.year), first.year) if first.given else ()
    assumed = {year: first / (1 + growth) ** Number(first.year - year, name=years_back) for year in earlier}
    return assumed | {deposit.year: deposit for deposit in amount}


def _from_deposit(year: int, tonnes: Expr) -> Step:
    label = Text("{year}掩埋物的甲烷", "Methane from the deposit of {year}")
    return Step(label.format(year=Text(f"{year - 1911}年 ({year})", str(year))), tonnes, "tCH4")


def _this_year(amount: Inputs, year: int) -> Input:
    return amount[-1] if amount[-1].year == year else Input(amount[-1].term, None, amount[-1].unit)


def _compositions(doc: Input, given: Mapping[str, Any]) -> dict[int, dict[str, Input]]:
    years: dict[int, dict[str, Input]] = {}
    for name in () if doc.given else _COMPONENTS:
        for part in (each for each in given[name] if each.given):
            years.setdefault(part.year, {})[name] = part
    return years


def _degradable(compositions: dict[int, dict[str, Input]], year: int) -> dict[str, Input]:
    stated = max((each for each in compositions if each <= year), default=min(compositions, default=0))
    return {name: part for name, part in compositions.get(stated, {}).items() if name in _DEGRADABLE}


def _correction(given: Mapping[str, Any]) -> Expr:
    mcf: Input = given["mcf"]
    if not (types := [name for name in _SITE_TYPES if given[f"site_{name}"].given]):
        return mcf
    mean = total(given[f"site_{name}"] * given.get(f"mcf_{name}", mcf) for name in types)
    return Step(Text("加權甲烷修正係數", "Weighted methane correction"), mean, "")


def decay(year: int, amount: Inputs, k: Input, l0: Input, density: Input, **given: Input) -> Formula:
    by_year = (
        _from_deposit(x, k * deposit * l0 * exp(-k * Number(year - x, name=_AGE)) * density)
        for x, deposit in deposits(amount, given["opened"], given["growth"]).items()
    )
    yield _methane(total(by_year), given["recovered"], given["ox"])


def fod(year: int, amount: Inputs, doc: Input, k: Input, docf: Input, methane_share: Input, **given: Any) -> Formula:
    compositions, correction = _compositions(doc, given), _correction(given)

    def decaying(x: int, rate: Input) -> Expr:
        if x == year:
            return Number(0, name=Text("當年尚未分解", "Nothing decays in the first year"))
        return exp(-rate * Number(year - 1 - x, name=_AGE)) * (1 - exp(-rate))

    def carbon(x: int) -> Expr:
        if parts := _degradable(compositions, x):
            return total(part * given[f"{n}_doc"] * decaying(x, given[f"{n}_k"]) for n, part in parts.items())
        return Number(0) if any(_degradable(compositions, each) for each in compositions) else doc * decaying(x, k)

    by_year = (
        _from_deposit(x, deposit * carbon(x) * docf * correction * methane_share * _CH4_PER_C)
        for x, deposit in deposits(amount, given["opened"], given["growth"]).items()
    )
    yield _methane(total(by_year), given["recovered"], given["ox"])


def mass_balance(year: int, amount: Inputs, doc: Input, docf: Input, methane_share: Input, **given: Any) -> Formula:
    carbon: Expr = doc
    if parts := _degradable(_compositions(doc, given), year):
        carbon = Step(doc.term.label, total(part * given[f"{name}_doc"] for name, part in parts.items()), "")
    generated = _this_year(amount, year) * _correction(given) * carbon * docf * methane_share * _CH4_PER_C
    yield _methane(generated, given["recovered"], given["ox"])


def landfill_stoichiometric(
    year: int, amount: Inputs, carbon: Input, hydrogen: Input, oxygen: Input, nitrogen: Input
) -> Formula:
    a, b, c, d = carbon / 12, hydrogen, oxygen / 16, nitrogen / 14
    ch4 = Step(Text("每公噸產生的甲烷", "Methane from a tonne"), 16 * (4 * a + b - 2 * c - 3 * d) / 8, "t/t")
    co2 = Step(Text("每公噸產生的二氧化碳", "CO₂ from a tonne"), 44 * (4 * a - b + 2 * c + 3 * d) / 8, "t/t")
    deposit = _this_year(amount, year)
    return Release("CH4", deposit * ch4), Release("CO2", deposit * co2)


# Compost and digestion


def digestion(amount: Input, ef_ch4: Input, recovered: Input) -> Formula:
    yield _methane(amount * ef_ch4 / 1000, recovered)


def compost(amount: Input, ef_ch4: Input, ef_n2o: Input, recovered: Input) -> Formula:
    yield _methane(amount * ef_ch4 / 1000, recovered)
    yield Release("N2O", amount * ef_n2o / 1000)


def wet_mass(amount: Input, ef_wet: Input) -> Formula:
    yield Release("CO2e", amount * ef_wet / 1000, basis="factor")


def product_mass(amount: Input, moisture_in: Input, moisture_out: Input, ef_product: Input) -> Formula:
    product = Step(Text("堆肥成品量", "Compost made"), amount * (1 - moisture_in) / (1 - moisture_out), "t")
    yield Release("CO2e", product * ef_product / 1000, basis="factor")


def chamber(amount: Input, ppm: Input, airflow: Input, batch: Input) -> Formula:
    kilograms = ppm * _KG_PER_M3_OF_CO2 * airflow * 1440 / 1e6
    exhaled = Step(Text("試驗期間排出的二氧化碳", "CO₂ over the trial"), kilograms, "kg")
    yield Release("CO2", amount * Step(Text("實測排放係數", "Measured factor"), exhaled / batch, "kg/t") / 1000)


def compost_stoichiometric(amount: Input, carbon: Input, **other_elements: Input) -> Formula:
    yield Release("CO2", amount * carbon * CO2_PER_C)


# Incineration and open burning


def _exported(given: Mapping[str, Input]) -> Expr:
    sold_share, sold = given["sold_share"], given["sold"]
    if sold.given and not sold_share.given:
        return Step(sold_share.term.label, sold / given["generated"] if sold.value else sold, "")
    return sold_share


def _contents(parts: Mapping[str, Input]) -> tuple[Step, Step, Step]:
    present = [name for name in _COMPONENTS if parts[name].given] or ["paper"]
    dry = {name: parts[name] * parts[f"{name}_dry"] for name in present}
    carbon = {name: dry[name] * parts[f"{name}_carbon"] for name in present}
    fossil = (carbon[name] * parts[f"{name}_fossil"] for name in present)
    return (
        Step(Text("乾物質含量", "Dry matter share"), total(dry.values()), ""),
        Step(Text("碳含量", "Carbon share"), total(carbon.values()), ""),
        Step(Text("礦物碳含量", "Fossil carbon share"), total(fossil), ""),
    )


def fossil_carbon(amount: Input, carbon: Input, fossil: Input, efficiency: Input, **sales: Input) -> Formula:
    exported = _exported(sales)
    burnt = Step(Text("燃燒產生的二氧化碳", "CO₂ from burning"), amount * carbon * efficiency * CO2_PER_C, "tCO2")
    yield Release("CO2", burnt * fossil * (1 - exported))
    yield Release("CO2", burnt * fossil * exported, place=_POWER)
    yield Release("CO2", burnt * (1 - fossil), place=_BIOGENIC)


def by_composition(amount: Input, ef_ch4: Input, ef_n2o: Input, **given: Input) -> Formula:
    (_, carbon, fossil), exported = _contents(given), _exported(given)
    for tonnes, place in ((amount * (1 - exported), ""), (amount * exported, _POWER)):
        yield Release("CO2", tonnes * fossil * CO2_PER_C, place=place)
        yield Release("CH4", tonnes * ef_ch4 / 1_000_000, place=place)
        yield Release("N2O", tonnes * ef_n2o / 1_000_000, place=place)
    yield Release("CO2", amount * (carbon - fossil) * CO2_PER_C, place=_BIOGENIC)


def carbon_balance(amount: Input, carbon: Input, efficiency: Input) -> Formula:
    yield Release("CO2", amount * carbon * efficiency * CO2_PER_C)


def by_generation(generated: Input, sold: Input, ef_generation: Input) -> Formula:
    yield Release("CO2", generated * ef_generation / 1000)


def by_steam(steam: Input, ef_steam: Input) -> Formula:
    yield Release("CO2", steam * ef_steam)


def net_balance(indirect: Inputs, sold: Input, generated: Input, grid: Input, **burnt: Input) -> Formula:
    yield from carbon_balance(**burnt)
    yield from (Release("CO2e", each, basis=each.gwp or "stated") for each in indirect)
    yield Release("CO2e", -sold * grid / 1000, basis="factor")


def open_burning(amount: Input, oxidation: Input, ef_ch4: Input, ef_n2o: Input, **parts: Input) -> Formula:
    dry_matter, carbon, fossil = _contents(parts)
    yield Release("CO2", amount * fossil * oxidation * CO2_PER_C)
    yield Release("CH4", amount * ef_ch4 / 1_000_000)
    yield Release("N2O", amount * dry_matter * ef_n2o / 1_000_000)
    yield Release("CO2", amount * (carbon - fossil) * oxidation * CO2_PER_C, place=_BIOGENIC)


# Wastewater


def domestic(population: Input, septic: Input, protein: Input, **given: Input) -> Formula:
    tonnes = population * given["bod"] / 1_000_000 * given["industrial_bod"] * 365
    organics = Step(Text("污水有機物量（BOD）", "Organics in wastewater (BOD)"), tonnes, "t")
    kilograms = population * protein * given["protein_nitrogen"] * given["unconsumed"] * given["industrial_protein"]
    nitrogen = Step(Text("污水含氮量", "Nitrogen in wastewater"), kilograms, "kg")
    others = (given[name] * given[f"mcf_{name}"] for name in _PATHWAYS if given[name].given)
    correction = total([septic * given["mcf"], *others])
    yield _methane(correction * given["bo"] * (organics - given["sludge"]), given["recovered"])
    yield Release("N2O", (nitrogen - given["sludge_nitrogen"]) * given["ef_n2o"] * _N2O_PER_N / 1000)


def domestic_1996(population: Input, septic: Input, protein: Input, sludge_share: Input, **given: Input) -> Formula:
    methane = population * septic * given["bod_1996"] * given["bo_1996"] * given["mcf_1996"] * (1 - sludge_share)
    yield Release("CH4", methane / 1000)
    yield Release("N2O", population * protein * given["protein_nitrogen"] * given["n2o_1996"] * _N2O_PER_N / 1000)


def industrial(amount: Expr, sludge: Input, bo: Input, mcf: Input, recovered: Input) -> Formula:
    yield _methane((amount - sludge) * bo * mcf, recovered)


def by_production(product: Input, water: Input, cod_in: Input, **treatment: Input) -> Formula:
    return industrial(Step(_COD, product * water * cod_in / 1000, "t"), **treatment)


def by_flows(inflow: Input, cod_in: Input, outflow: Input, cod_out: Input, **treatment: Input) -> Formula:
    return industrial(Step(_COD, (inflow * cod_in - outflow * cod_out) / 1000, "t"), **treatment)
