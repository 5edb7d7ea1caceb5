"""The IPCC's 100-year global warming potentials."""

import globalwarmingpotentials

SETS = ("SAR", "TAR", "AR4", "AR5", "AR6")
DEFAULT_SET = "AR5"

CO2E = "CO2e"
FAMILIES = ("CO2", "CH4", "N2O", "HFCs", "PFCs", "SF6", "NF3", CO2E)

POTENTIALS: dict[str, dict[str, float]] = {
    name: {"CO2": 1.0, **globalwarmingpotentials.data[f"{name}GWP100"]} for name in SETS
}

HFCS = tuple(gas for gas in POTENTIALS["AR5"] if gas.startswith("HFC"))
PFCS = ("CF4", "C2F6", "C3F8", "cC3F6", "cC4F8", "C4F10", "C5F12", "C6F14", "C7F16", "C8F18", "C10F18")


def potential(gas: str, gwp: str) -> float | None:
    """None where the report gives no value, as the SAR gives none for NF3."""
    return POTENTIALS[gwp].get(gas)


def family(gas: str) -> str:
    return "HFCs" if gas in HFCS else "PFCs" if gas in PFCS else gas
