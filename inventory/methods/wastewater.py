"""Domestic and industrial wastewater."""

from dataclasses import replace

from factors.text import Text
from inventory.methods.declaration import (
    G_PER_T,
    KG_PER_T,
    Formula,
    Limit,
    Method,
    Release,
    Source,
    always,
)
from inventory.methods.expression import Number, Step
from inventory.methods.other import STATISTICS
from inventory.methods.recovery import RECOVERED, methane
from inventory.methods.terms import MASSES, Input, Periods, Term, activity, share

N2O_PER_N = Number(44 / 28, "44/28")
DAYS = 365

_TOO_MUCH_SLUDGE = Text("隨污泥移除的量大於廢水中的總量。", "More is removed with sludge than the wastewater holds.")


def domestic(
    population: Input,
    septic: Input,
    protein: Input,
    bo: Input,
    mcf: Input,
    bod: Input,
    industrial_bod: Input,
    sludge: Input,
    recovered: Input,
    protein_nitrogen: Input,
    unconsumed: Input,
    industrial_protein: Input,
    sludge_nitrogen: Input,
    ef_n2o: Input,
) -> Formula:
    organics = Step(
        Text("污水有機物量（BOD）", "Organics in wastewater (BOD)"),
        population * bod / G_PER_T * industrial_bod * DAYS,
        "t",
    )
    nitrogen = Step(
        Text("污水含氮量", "Nitrogen in wastewater"),
        population * protein * protein_nitrogen * unconsumed * industrial_protein,
        "kg",
    )
    yield Limit(sludge, organics, _TOO_MUCH_SLUDGE)
    yield Limit(sludge_nitrogen, nitrogen, _TOO_MUCH_SLUDGE)
    yield from methane(septic * bo * mcf * (organics - sludge), recovered)
    yield Release("N2O", (nitrogen - sludge_nitrogen) * ef_n2o * N2O_PER_N / KG_PER_T)


def industrial(amount: Input, sludge: Input, bo: Input, mcf: Input, recovered: Input) -> Formula:
    yield Limit(sludge, amount, _TOO_MUCH_SLUDGE)
    yield from methane((amount - sludge) * bo * mcf, recovered)


_SLUDGE = Term(
    "sludge",
    Text("隨污泥移除的有機物", "Organics removed as sludge"),
    "t",
    ("t", "kg"),
    periods=Periods.MONTHS,
    default=0,
)


def _domestic(name: str, label: Text, unit: str = "") -> Term:
    return Term(name, label, unit, factor=f"wastewater.domestic.{name.removeprefix('ef_')}")


_DOMESTIC = Method(
    "ipcc2006",
    Text("IPCC 2006 方法", "IPCC 2006"),
    (
        share("septic", Text("化糞池處理率", "Share on septic tanks"), lead=True),
        Term("protein", Text("每人每年蛋白質消耗量", "Protein a person a year"), "kg/person"),
        replace(STATISTICS["population"], name="population", lead=False, statistic="population"),
        _SLUDGE,
        Term("sludge_nitrogen", Text("隨污泥移除的氮", "Nitrogen removed as sludge"), "kg", ("kg", "t"), default=0),
        RECOVERED,
        _domestic("bo", Text("生活污水最大甲烷產生量", "Methane capacity of sewage"), "kgCH4/kg"),
        share(
            "mcf", Text("化糞池甲烷修正係數", "Methane correction for septic tanks"), factor="wastewater.domestic.mcf"
        ),
        _domestic("bod", Text("每人每日 BOD", "BOD a person a day"), "g/person/day"),
        _domestic("industrial_bod", Text("事業廢水 BOD 修正因子", "Correction for industrial BOD")),
        share(
            "protein_nitrogen",
            Text("蛋白質含氮比例", "Nitrogen in protein"),
            factor="wastewater.domestic.protein_nitrogen",
        ),
        _domestic("unconsumed", Text("非消耗蛋白質調節因子", "Correction for protein not eaten")),
        _domestic("industrial_protein", Text("工商業廢水蛋白質因子", "Correction for industrial protein")),
        _domestic(
            "ef_n2o", Text("放流水氧化亞氮係數（以氮計）", "Effluent nitrous oxide factor (as nitrogen)"), "kg/kg"
        ),
    ),
    domestic,
)
_INDUSTRIAL = Method(
    "cod",
    Text("化學需氧量法", "Chemical oxygen demand"),
    (
        activity(Text("厭氧處理的 COD 量", "COD treated anaerobically"), "t", MASSES),
        _SLUDGE,
        RECOVERED,
        Term(
            "bo",
            Text("事業廢水最大甲烷產生量", "Methane capacity of industrial wastewater"),
            "kgCH4/kg",
            factor="wastewater.industrial.bo",
        ),
        share(
            "mcf",
            Text("厭氧處理甲烷修正係數", "Methane correction for anaerobic treatment"),
            factor="wastewater.industrial.mcf",
        ),
    ),
    industrial,
)

SOURCES = tuple(
    Source(code, label, "waste", "wastewater", "waste", "1", "III.4.1", publisher, always(method))
    for code, label, publisher, method in (
        (
            "wastewater.domestic",
            Text("生活污水", "Domestic wastewater"),
            Text(
                "污水下水道接管統計；農業部「糧食供需年報」",
                "Sewer connection statistics, and the Ministry of Agriculture's food balance",
            ),
            _DOMESTIC,
        ),
        (
            "wastewater.industrial",
            Text("事業廢水", "Industrial wastewater"),
            Text("縣市環境保護局的列管事業申報資料", "Facilities' returns to the county's environment bureau"),
            _INDUSTRIAL,
        ),
    )
)
