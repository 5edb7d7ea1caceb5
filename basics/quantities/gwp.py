"""The IPCC's 100-year global warming potentials."""

import globalwarmingpotentials

from basics.quantities.text import Text

SETS = ("SAR", "TAR", "AR4", "AR5", "AR6")
DEFAULT_SET = "AR5"

CO2E = "CO2e"
FAMILIES = ("CO2", "CH4", "N2O", "HFCs", "PFCs", "SF6", "NF3", CO2E)

POTENTIALS: dict[str, dict[str, float]] = {
    name: {"CO2": 1.0, **globalwarmingpotentials.data[f"{name}GWP100"]} for name in SETS
}

ORIGINS = {
    "SAR": Text(
        "IPCC 第二次評估報告（1995）第一工作組，轉引自 GHG Protocol（2016）。",
        "IPCC Second Assessment Report (1995), Working Group I, as the GHG Protocol reprinted it in 2016.",
    ),
    "TAR": Text("IPCC 第三次評估報告第一工作組表 6.7。", "IPCC Third Assessment Report, Working Group I, Table 6.7."),
    "AR4": Text(
        "IPCC 第四次評估報告第一工作組表 2.14，轉引自 GHG Protocol（2016）。",
        "IPCC Fourth Assessment Report, Working Group I, Table 2.14, as the GHG Protocol reprinted it in 2016.",
    ),
    "AR5": Text(
        "IPCC 第五次評估報告第一工作組表 8.A.1，轉引自 GHG Protocol（2016）。",
        "IPCC Fifth Assessment Report, Working Group I, Table 8.A.1, as the GHG Protocol reprinted it in 2016.",
    ),
    "AR6": Text(
        "IPCC 第六次評估報告第一工作組表 7.SM.7，依該章作者的資料檔。其中 SF₆ 為 25,200，GHG Protocol 則列 24,300。",
        "IPCC Sixth Assessment Report, Working Group I, Table 7.SM.7, from its authors' data file. That gives 25,200 for SF₆, where the GHG Protocol prints 24,300.",
    ),
}
"""Where each set's values are published. Submissions show these too, so other values need a set of another name."""

HFCS = tuple(gas for gas in POTENTIALS["AR5"] if gas.startswith("HFC"))
PFCS = ("CF4", "C2F6", "C3F8", "cC3F6", "cC4F8", "C4F10", "C5F12", "C6F14", "C7F16", "C8F18", "C10F18")


def potential(gas: str, gwp: str) -> float | None:
    """A gas's global warming potential in one set.

    None where the report gives no value, as the SAR gives none for NF3.
    """
    return POTENTIALS[gwp].get(gas)


def family(gas: str) -> str:
    return "HFCs" if gas in HFCS else "PFCs" if gas in PFCS else gas
