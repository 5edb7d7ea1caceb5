"""The first release's formulas for energy, processes, farming and the forest. A record: never edit it.

They only give the working behind lines that are already stored, so they leave out the limits that a
submitted entry has passed. Today's formulas are in `inventory.core.methods`.
"""

from basics.quantities.text import Text
from inventory.core.methods.declaration import Formula, Release
from inventory.core.methods.expression import Expr, Number, Step, total
from inventory.core.methods.terms import Input, Inputs

CO2_PER_C = Number(44 / 12, "44/12")
_TJ_PER_KCAL = Number(4.1868e-9, "4.1868×10⁻⁹")
_REPORTED_GASES = ("CO2e", "CO2", "CH4", "N2O", "HFCs", "PFCs", "SF6", "NF3")


def statistic(amount: Input) -> Formula:
    return ()


def reported(gas_item: str, item_family: str, removal: bool, **fields: Inputs) -> Formula:
    figures = [(gas, figure) for gas in _REPORTED_GASES for figure in fields[gas.lower()] if figure.given]
    for gas, figure in figures or [("CO2e", fields["co2e"][0])]:
        tonnes = -figure if removal and (figure.value or 0) > 0 else figure
        if figure.unit == "tCO2e":
            yield Release(gas, tonnes, basis=figure.gwp or "stated")
        else:
            yield Release(gas_item if item_family == gas else gas, tonnes)


def electricity(amount: Input, factor: Input) -> Formula:
    yield Release("CO2e", amount * factor / 1000, basis="factor")


def steam(amount: Input, factor: Input) -> Formula:
    yield Release("CO2e", amount * factor, basis="factor")


def _in_unit(unit: str, figures: Inputs, density: Input) -> Expr:
    def converted(figure: Input) -> Expr:
        return figure * density if unit == "kg" else figure / density

    return total(figure if figure.unit == unit else converted(figure) for figure in figures)


def _burn(biogenic: bool, used: Expr, heat: Input, ef_co2: Input, ef_ch4: Input, ef_n2o: Input) -> Formula:
    energy = Step(Text("熱量", "Energy"), used * heat * _TJ_PER_KCAL, "TJ")
    yield Release("CO2", energy * ef_co2 / 1000, place="biogenic_co2" if biogenic else "")
    yield Release("CH4", energy * ef_ch4 / 1000)
    yield Release("N2O", energy * ef_n2o / 1000)


def by_amount(unit: str, biogenic: bool, amount: Inputs, density: Input, **factors: Input) -> Formula:
    return _burn(biogenic, _in_unit(unit, amount, density), **factors)


def by_share(
    unit: str, biogenic: bool, national: Inputs, local: Input, whole: Input, density: Input, **factors: Input
) -> Formula:
    used = Step(Text("燃料用量", "Fuel used"), _in_unit(unit, national, density) * local / whole, unit)
    return _burn(biogenic, used, **factors)


def production(gas: str, amount: Input, factor: Input) -> Formula:
    yield Release(gas, amount * factor)


def leak(gas: str, amount: Input) -> Formula:
    yield Release(gas, amount)


def livestock(amount: Input, enteric_ch4: Input, manure_ch4: Input, manure_n2o: Input) -> Formula:
    yield Release("CH4", amount * enteric_ch4 / 1000, part="enteric")
    yield Release("CH4", amount * manure_ch4 / 1000, part="manure")
    yield Release("N2O", amount * manure_n2o / 1000, part="manure")


def rice_by_season(amount: Input, factor: Input) -> Formula:
    yield Release("CH4", amount * factor / 1000)


def rice_by_day(amount: Input, days: Input, ef_daily: Input) -> Formula:
    yield Release("CH4", amount * days * ef_daily / 1000)


def growth(
    amount: Input, increment: Input, growth_expansion: Input, root_ratio: Input, carbon_fraction: Input
) -> Formula:
    carbon = amount * increment * growth_expansion * (1 + root_ratio) * carbon_fraction
    yield Release("CO2", -Step(Text("碳貯存增加量", "Carbon gained"), carbon, "t") * CO2_PER_C)


def loss(amount: Input, removal_expansion: Input, root_ratio: Input, carbon_fraction: Input, **more: Input) -> Formula:
    volume: Expr = amount
    if "culms" in more and more["culms"].given and not amount.given:
        volume = Step(amount.term.label, more["culms"] * more["culm_volume"], "m3")
    carbon = volume * removal_expansion * (1 + root_ratio) * carbon_fraction
    lost = carbon * more["lost"] if "lost" in more else carbon
    yield Release("CO2", Step(Text("碳貯存減少量", "Carbon lost"), lost, "t") * CO2_PER_C)


def avoided(amount: Input, usable: Input, factor: Input) -> Formula:
    yield Release("CO2e", amount * usable * factor, basis="factor")


def life_cycle(amount: Input, usable: Input, virgin: Input, recycled: Input, disposal: Input, energy: Input) -> Formula:
    factor = Step(Text("再生減量係數", "Recycling factor"), virgin - recycled + disposal + energy, "tCO2e/t")
    yield Release("CO2e", amount * usable * factor, basis="factor")
