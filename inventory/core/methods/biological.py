"""Composting and anaerobic digestion."""

from dataclasses import replace

from basics.quantities.text import Text
from inventory.core.methods.declaration import BY_FACTOR, CO2_PER_C, KG_PER_T, Formula, Method, Release, in_co2e
from inventory.core.methods.expression import Number, Step
from inventory.core.methods.terms import MASSES, Choice, Input, Periods, Term, activity, share
from inventory.core.methods.waste import CARBON, OTHER_ELEMENTS, RECOVERED, methane, solid_waste

KG_PER_M3_OF_CO2 = Number(44 / 24.45, "44/24.45")
MINUTES_A_DAY = 1440
MEASURED = Text("實測排放係數", "Measured factor")


def digestion(amount: Input, ef_ch4: Input, recovered: Input) -> Formula:
    """The emissions of anaerobic digestion.

    The registry's factors are already net of recovery, so it is subtracted only from an entry's own.
    """
    escaping = amount * ef_ch4 / KG_PER_T
    if ef_ch4.periods:
        yield from methane(escaping, recovered)
    else:
        yield Release("CH4", escaping)


def compost(amount: Input, ef_ch4: Input, ef_n2o: Input, recovered: Input) -> Formula:
    yield from methane(amount * ef_ch4 / KG_PER_T, recovered)
    yield Release("N2O", amount * ef_n2o / KG_PER_T)


def wet_mass(amount: Input, ef_wet: Input) -> Formula:
    yield in_co2e(amount * ef_wet / KG_PER_T)


def product_mass(amount: Input, moisture_in: Input, moisture_out: Input, ef_product: Input) -> Formula:
    product = Step(Text("堆肥成品量", "Compost made"), amount * (1 - moisture_in) / (1 - moisture_out), "t")
    yield in_co2e(product * ef_product / KG_PER_T)


def chamber(amount: Input, ppm: Input, airflow: Input, batch: Input) -> Formula:
    exhaled = Step(
        Text("試驗期間排出的二氧化碳", "CO₂ over the trial"),
        ppm * KG_PER_M3_OF_CO2 * airflow * MINUTES_A_DAY / 1e6,
        "kg",
    )
    yield Release("CO2", amount * Step(MEASURED, exhaled / batch, "kg/t") / KG_PER_T)


def stoichiometric(amount: Input, carbon: Input, **other_elements: Input) -> Formula:
    yield Release("CO2", amount * carbon * CO2_PER_C)


_TREATED = activity(Text("處理量（濕重）", "Waste treated (wet)"), "t", MASSES)
_COMPOST = Method(
    "factor",
    BY_FACTOR,
    (
        _TREATED,
        Term("ef_ch4", Text("堆肥甲烷係數", "Compost methane factor"), "gCH4/kg", factor="compost.ch4"),
        Term(
            "ef_n2o",
            Text("堆肥氧化亞氮係數", "Compost nitrous oxide factor"),
            "gN2O/kg",
            factor="compost.n2o",
            choices=(Choice("ipcc", Text.of("IPCC 2006")),),
        ),
        RECOVERED,
    ),
    compost,
    includes=Text("甲烷與氧化亞氮；不含生質 CO₂。", "Methane and nitrous oxide, without biogenic CO₂."),
)
_MEASURED_GASES = Text(
    "文獻實測的排放，含生質 CO₂。", "Emissions as measured in the literature, biogenic CO₂ included."
)
_FOR_COMPARISON = (
    Method(
        "wet_mass",
        Text("濕重係數法", "Wet mass"),
        (
            _TREATED,
            Term(
                "ef_wet", Text("每公噸濕重的堆肥排放", "Compost factor, by wet waste"), "kgCO2e/t", factor="compost.wet"
            ),
        ),
        wet_mass,
        biogenic=True,
        includes=_MEASURED_GASES,
    ),
    Method(
        "product_mass",
        Text("成品係數法", "Product mass"),
        (
            _TREATED,
            share("moisture_in", Text("廢棄物含水率", "Moisture of the waste"), usual=(0.2, 0.95)),
            share("moisture_out", Text("成品含水率", "Moisture of the compost"), usual=(0.05, 0.7)),
            Term(
                "ef_product",
                Text("每公噸成品的堆肥排放", "Compost factor, by product"),
                "kgCO2e/t",
                factor="compost.product",
                choices=(
                    Choice("low", Text("文獻低值", "the paper's lowest")),
                    Choice("middle", Text("文獻中值", "the paper's middle")),
                    Choice("high", Text("文獻高值", "the paper's highest")),
                ),
            ),
        ),
        product_mass,
        biogenic=True,
        includes=_MEASURED_GASES,
    ),
    Method(
        "chamber",
        Text("密閉槽實測法", "Chamber measurement"),
        (
            _TREATED,
            Term(
                "ppm",
                Text("排氣的每日二氧化碳濃度", "Daily CO₂ in the exhaust"),
                "ppm",
                periods=Periods.DAYS,
                maximum=1e6,
            ),
            Term("airflow", Text("抽氣量", "Airflow"), "m3/min"),
            Term("batch", Text("試驗批次重量", "Mass of the batch"), "t", ("t", "kg")),
        ),
        chamber,
        biogenic=True,
        includes=Text(
            "一批堆肥排氣中實測的二氧化碳，全屬生質來源。",
            "The CO₂ measured in one batch's exhaust, all of it biogenic.",
        ),
    ),
    Method(
        "stoichiometric",
        Text("化學計量法", "Stoichiometric"),
        (_TREATED, CARBON, *(replace(element, optional=True) for element in OTHER_ELEMENTS)),
        stoichiometric,
        biogenic=True,
        includes=Text("所有的碳都氧化為二氧化碳，為理論上限。", "All the carbon as CO₂: an upper bound."),
    ),
)
_DIGESTION = Method(
    "factor",
    BY_FACTOR,
    (
        _TREATED,
        Term(
            "ef_ch4",
            Text("厭氧消化甲烷係數", "Digestion methane factor"),
            "gCH4/kg",
            factor="digestion.ch4",
            choices=(Choice("table604", Text("管理表 6.0.4", "table 6.0.4")),),
        ),
        replace(
            RECOVERED,
            hint=Text(
                "預設係數已扣除回收量，因此只有填寫自填係數時才會再扣除。",
                "The default factor is already net of recovery, so this is subtracted only if you enter your own factor.",
            ),
        ),
    ),
    digestion,
    includes=Text("回收之後仍逸散的甲烷。", "Methane that escapes after recovery."),
)

SOURCES = (
    solid_waste("waste.compost", Text("堆肥", "Composting"), "III.2.1", (_COMPOST, *_FOR_COMPARISON), ipcc=("4B", "")),
    solid_waste(
        "waste.digestion",
        Text("厭氧消化", "Anaerobic digestion"),
        "III.2.1",
        (_DIGESTION,),
        ipcc=("4B", ""),
        required=False,
    ),
)
