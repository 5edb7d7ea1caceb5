"""Emissions that someone else has already calculated."""

from functools import cache, partial

from basics.quantities.gwp import CO2E, family
from basics.quantities.text import Text
from basics.quantities.units import parse_unit
from inventory.core.methods.declaration import MASS, STATED_CO2E, Formula, Method, Release
from inventory.core.methods.terms import CO2E_MASSES, Inputs, Term, flow

REPORTED = "reported"

_FIELDS = {
    CO2E: Text("排放量（未區分氣體種類）", "Emissions (gas not known)"),
    "CO2": Text("二氧化碳", "Carbon dioxide"),
    "CH4": Text("甲烷", "Methane"),
    "N2O": Text("氧化亞氮", "Nitrous oxide"),
    "HFCs": Text("氫氟碳化物", "Hydrofluorocarbons"),
    "PFCs": Text("全氟碳化物", "Perfluorocarbons"),
    "SF6": Text("六氟化硫", "Sulphur hexafluoride"),
    "NF3": Text("三氟化氮", "Nitrogen trifluoride"),
}
_MIXTURE = Text(
    "混合氣體沒有單一 GWP，請填 CO₂e；單一氣體的質量請填在「逸散排放」的該項目下。",
    "A mixture has no single GWP, so give it in CO₂e. The mass of one gas goes under its own item of Fugitive gases.",
)


def gas_label(gas: str) -> Text:
    return _FIELDS.get(gas) or Text.of(gas)


def _term(gas: str, item: str, signed: bool) -> Term:
    term = partial(flow, gas.lower(), _FIELDS[gas], minimum=None if signed else 0, lead=True, optional=gas != CO2E)
    if gas == CO2E:
        return term(unit="tCO2e", units=(*CO2E_MASSES, "tCO2e(AR4)", "tCO2e(AR5)", "tCO2e(AR6)"))
    if gas in ("HFCs", "PFCs") and family(item) != gas:
        return term(unit="tCO2e", units=CO2E_MASSES, hint=_MIXTURE, named_substance=True)
    unit = f"t{gas}" if gas in ("CO2", "CH4", "N2O") else "t"
    return term(unit=unit, units=("t", "kg", "tCO2e"), other_unit="tCO2e")


def _as_reported(item: str, removal: bool, **fields: Inputs) -> Formula:
    """Emissions that are entered as they were reported.

    A mass is restated under any GWP set; a figure in CO2e stays as it is.
    """
    figures = [(gas, figure) for gas in _FIELDS for figure in fields[gas.lower()] if figure.given]
    for gas, figure in figures or [(CO2E, fields["co2e"][0])]:
        tonnes = -figure if removal and (figure.value or 0) > 0 else figure
        if parse_unit(figure.unit).substance == CO2E:
            yield Release(gas, tonnes, basis=figure.gwp or STATED_CO2E)
        else:
            yield Release(item if family(item) == gas else gas, tonnes, basis=MASS)


@cache
def reported(gas_item: str = "", *, signed: bool = False, removal: bool = False) -> Method:
    """The method for emissions that are entered directly.

    `removal` counts the figure as a removal whichever sign it was typed with.
    """
    return Method(
        REPORTED,
        Text("直接填報排放量", "Reported emissions"),
        tuple(_term(gas, gas_item, signed or removal) for gas in _FIELDS),
        partial(_as_reported, gas_item, removal),
        includes=Text("已由其他單位計算或經查證的排放量。", "Emissions that someone else has calculated or verified."),
    )
