"""Domestic and industrial wastewater."""

from dataclasses import replace
from typing import Any

from basics.quantities.text import DOT, NOTHING, Text
from inventory.core.methods.declaration import (
    G_PER_T,
    KG_PER_T,
    Formula,
    Limit,
    Method,
    Release,
    Source,
    always,
    in_co2e,
)
from inventory.core.methods.expression import Expr, Number, Step, total
from inventory.core.methods.other import STATISTICS
from inventory.core.methods.terms import MASSES, Input, Term, activity, flow, share
from inventory.core.methods.waste import RECOVERED, at_most_all, methane

N2O_PER_N = Number(44 / 28, "44/28")
DAYS = 365

PATHWAYS = {
    "aerobic": Text("管理良好的好氧處理廠", "well-run aerobic plants"),
    "overloaded": Text("超負荷的好氧處理廠", "overloaded aerobic plants"),
    "reactor": Text("厭氧反應槽", "anaerobic reactors"),
    "shallow_lagoon": Text("淺厭氧塘", "shallow lagoons"),
    "deep_lagoon": Text("深厭氧塘", "deep lagoons"),
    "stagnant_sewer": Text("滯流下水道", "stagnant sewers"),
    "discharge": Text("直接排入水體", "discharge to water"),
}
"""Beside septic tanks."""

_COD = Text("厭氧處理的 COD 量", "COD treated anaerobically")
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
    **pathways: Input,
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
    used = [name for name in PATHWAYS if pathways[name].given]
    yield at_most_all([septic, *(pathways[name] for name in used)])
    correction = total([septic * mcf, *(pathways[name] * pathways[f"mcf_{name}"] for name in used)])
    yield from methane(correction * bo * (organics - sludge), recovered)
    yield Release("N2O", (nitrogen - sludge_nitrogen) * ef_n2o * N2O_PER_N / KG_PER_T)


def domestic_1996(
    population: Input,
    septic: Input,
    protein: Input,
    sludge_share: Input,
    bod_1996: Input,
    bo_1996: Input,
    mcf_1996: Input,
    protein_nitrogen: Input,
    n2o_1996: Input,
) -> Formula:
    yield Release("CH4", population * septic * bod_1996 * bo_1996 * mcf_1996 * (1 - sludge_share) / KG_PER_T)
    yield Release("N2O", population * protein * protein_nitrogen * n2o_1996 * N2O_PER_N / KG_PER_T)


def domestic_per_person(population: Input, per_person: Input) -> Formula:
    yield in_co2e(population * per_person / KG_PER_T)


def industrial(amount: Expr, sludge: Input, bo: Input, mcf: Input, recovered: Input) -> Formula:
    yield Limit(sludge, amount, _TOO_MUCH_SLUDGE)
    yield from methane((amount - sludge) * bo * mcf, recovered)


def by_production(product: Input, water: Input, cod_in: Input, **treatment: Input) -> Formula:
    yield from industrial(Step(_COD, product * water * cod_in / KG_PER_T, "t"), **treatment)


def by_flows(inflow: Input, cod_in: Input, outflow: Input, cod_out: Input, **treatment: Input) -> Formula:
    yield Limit(outflow * cod_out, inflow * cod_in, Text("放流的 COD 高於進流。", "More COD flows out than in."))
    yield from industrial(Step(_COD, (inflow * cod_in - outflow * cod_out) / KG_PER_T, "t"), **treatment)


_SLUDGE = flow("sludge", Text("隨污泥移除的有機物", "Organics removed as sludge"), "t", ("t", "kg"), default=0)


def _domestic(name: str, label: Text, unit: str = "", **more: Any) -> Term:
    return Term(name, label, unit, factor=f"wastewater.domestic.{name.removeprefix('ef_')}", **more)


_PEOPLE = (
    share(
        "septic",
        Text("化糞池處理率", "Share on septic tanks"),
        lead=True,
        usual=(0.02, 1),
        often_zero=True,
        hint=Text(
            "沒有這些資料時，可改用計算方法「依人均排放量」。",
            "Without these figures, choose the method “Emissions a person”.",
        ),
    ),
    Term("protein", Text("每人每年蛋白質消耗量", "Protein a person a year"), "kg/person", usual=(15, 60)),
    replace(STATISTICS["population"], name="population", lead=False, statistic="population"),
)
_PROTEIN_NITROGEN = share(
    "protein_nitrogen", Text("蛋白質含氮比例", "Nitrogen in protein"), factor="wastewater.domestic.protein_nitrogen"
)
_DOMESTIC = Method(
    "ipcc2006",
    Text("IPCC 2006 方法", "IPCC 2006"),
    (
        *_PEOPLE,
        *(
            share(name, Text("處理率：{way}", "Share in {way}").format(way=way), optional=True)
            for name, way in PATHWAYS.items()
        ),
        _SLUDGE,
        Term("sludge_nitrogen", Text("隨污泥移除的氮", "Nitrogen removed as sludge"), "kg", ("kg", "t"), default=0),
        RECOVERED,
        _domestic("bo", Text("生活污水最大甲烷產生量", "Methane capacity of sewage"), "kgCH4/kg", maximum=1),
        share(
            "mcf", Text("化糞池甲烷修正係數", "Methane correction for septic tanks"), factor="wastewater.domestic.mcf"
        ),
        _domestic("bod", Text("每人每日 BOD", "BOD a person a day"), "g/person/day"),
        _domestic("industrial_bod", Text("事業廢水 BOD 修正因子", "Correction for industrial BOD")),
        _PROTEIN_NITROGEN,
        _domestic("unconsumed", Text("非消耗蛋白質調節因子", "Correction for protein not eaten")),
        _domestic("industrial_protein", Text("工商業廢水蛋白質因子", "Correction for industrial protein")),
        _domestic(
            "ef_n2o",
            Text("放流水氧化亞氮係數（以氮計）", "Effluent nitrous oxide factor (as nitrogen)"),
            "kg/kg",
            maximum=1,
        ),
        *(
            share(
                f"mcf_{name}",
                Text("甲烷修正係數：{way}", "Methane correction for {way}").format(way=way),
                factor=f"wastewater.pathway.{name}",
            )
            for name, way in PATHWAYS.items()
        ),
    ),
    domestic,
    includes=Text(
        "各處理途徑的甲烷，及放流水的氧化亞氮。",
        "Methane from each pathway of treatment, and nitrous oxide from effluent.",
    ),
)


def _of_1996(name: str, label: Text, unit: str, **more: Any) -> Term:
    return Term(f"{name}_1996", DOT.join([label, "IPCC 1996"]), unit, factor=f"wastewater.1996.{name}", **more)


_DOMESTIC_1996 = Method(
    "ipcc1996",
    Text("IPCC 1996 方法", "IPCC 1996"),
    (
        *_PEOPLE,
        share("sludge_share", Text("隨污泥移除的比例", "Share removed as sludge"), default=0),
        _of_1996("bod", Text("每人每年 BOD", "BOD a person a year"), "kg/person"),
        _of_1996("bo", Text("最大甲烷產生量", "Methane capacity"), "kgCH4/kg", maximum=1),
        _of_1996("mcf", Text("甲烷轉換係數", "Methane conversion"), "", maximum=1),
        _PROTEIN_NITROGEN,
        _of_1996("n2o", Text("氧化亞氮係數（以氮計）", "Nitrous oxide factor (as nitrogen)"), "kg/kg", maximum=1),
    ),
    domestic_1996,
    includes=Text(
        "化糞池的甲烷與污水的氧化亞氮，採舊版係數。",
        "Methane from septic tanks and nitrous oxide from sewage, with the older factors.",
    ),
)
_PER_PERSON = Method(
    "per_person",
    Text("依人均排放量", "Emissions a person"),
    (
        replace(STATISTICS["population"], name="population", statistic="population"),
        _domestic("per_person", Text("每人每年生活污水排放量", "Sewage emissions a person a year"), "kgCO2e/person"),
    ),
    domestic_per_person,
    usual_tier=3,
    includes=Text(
        "甲烷與氧化亞氮合計，假設每人的排放量與苗栗縣相同。",
        "Methane and nitrous oxide together, assuming that a person emits as much as in Miaoli.",
    ),
)
_ANAEROBIC = (
    _SLUDGE,
    RECOVERED,
    Term(
        "bo",
        Text("事業廢水最大甲烷產生量", "Methane capacity of industrial wastewater"),
        "kgCH4/kg",
        maximum=1,
        factor="wastewater.industrial.bo",
    ),
    share(
        "mcf",
        Text("厭氧處理甲烷修正係數", "Methane correction for anaerobic treatment"),
        factor="wastewater.industrial.mcf",
    ),
)
_COD_IN = Term("cod_in", Text("進流 COD 濃度", "COD flowing in"), "kg/m3", ("mg/L", "kg/m3"), usual=(0.05, 100))
_COD_OUT = replace(_COD_IN, name="cod_out", label=Text("放流 COD 濃度", "COD flowing out"), usual=(0, 5))
_INDUSTRIAL = (
    Method(
        "cod",
        Text("化學需氧量法", "Chemical oxygen demand"),
        (activity(_COD, "t", MASSES), *_ANAEROBIC),
        industrial,
        includes=Text("厭氧處理的甲烷，COD 量為已知。", "Methane from anaerobic treatment, of a known mass of COD."),
    ),
    Method(
        "production",
        Text("依產量推估", "From production"),
        (
            flow("product", Text("產品產量", "Product made"), "t", MASSES, lead=True),
            Term("water", Text("每公噸產品的廢水量", "Wastewater a tonne of product"), "m3/t"),
            _COD_IN,
            *_ANAEROBIC,
        ),
        by_production,
        includes=Text(
            "厭氧處理的甲烷，COD 量由產量推估。",
            "Methane from anaerobic treatment, with the COD estimated from production.",
        ),
    ),
    Method(
        "flows",
        Text("依進出流量", "From flows"),
        (
            flow("inflow", Text("進流量", "Inflow"), "m3", lead=True),
            _COD_IN,
            flow("outflow", Text("放流量", "Outflow"), "m3"),
            _COD_OUT,
            *_ANAEROBIC,
        ),
        by_flows,
        includes=Text(
            "厭氧處理的甲烷，只計實際去除的 COD。",
            "Methane from anaerobic treatment, of the COD that is really removed.",
        ),
    ),
)

SOURCES = tuple(
    Source(code, label, "waste", "wastewater", "waste", "1", "III.4.1", publisher, methods, hint=hint, ipcc=ipcc)
    for code, label, publisher, methods, hint, ipcc in (
        (
            "wastewater.domestic",
            Text("生活污水", "Domestic wastewater"),
            Text(
                "污水下水道接管統計；農業部「糧食供需年報」",
                "Sewer connection statistics, and the Ministry of Agriculture's food balance",
            ),
            always(_DOMESTIC, _DOMESTIC_1996, _PER_PERSON),
            Text(
                "沒有這些資料時，可開啟該列改用「依人均排放量」。",
                "Without these, open the row and choose the method “Emissions a person”.",
            ),
            ("4D1", "6B2"),
        ),
        (
            "wastewater.industrial",
            Text("事業廢水", "Industrial wastewater"),
            Text("縣市環境保護局的列管事業申報資料", "Facilities' returns to the county's environment bureau"),
            always(*_INDUSTRIAL),
            NOTHING,
            ("4D2", "6B1"),
        ),
    )
)
