"""Landfills, whose methane comes from every year's deposits."""

from factors.text import Text
from factors.years import year_label
from inventory.methods.declaration import Formula, Limit, Method, Source, always
from inventory.methods.expression import Expr, Number, Step, exp, total
from inventory.methods.recovery import RECOVERED, methane
from inventory.methods.terms import MASSES, Input, Inputs, Periods, Term, activity, share


def deposits(amount: Inputs, opened: Input, growth: Input) -> dict[int, Expr]:
    """The history, filled in backwards from its first figure to the year of opening."""
    first = amount[0]
    years_back = Text("回推年數", "Years back")
    earlier = range(int(opened.value or first.year), first.year) if first.given else ()
    return {year: first / (1 + growth) ** Number(first.year - year, name=years_back) for year in earlier} | {
        deposit.year: deposit for deposit in amount
    }


def decay(
    year: int,
    amount: Inputs,
    opened: Input,
    growth: Input,
    k: Input,
    l0: Input,
    density: Input,
    recovered: Input,
    ox: Input,
) -> Formula:
    if opened.given:
        first = next((deposit.year for deposit in amount if deposit.value), year)
        message = Text("啟用年晚於最早有掩埋量的年度。", "The site opened after its first deposit.")
        yield Limit(opened, Number(first), message)
    age = Text("經過年數", "Years since deposit")
    by_year = (
        Step(
            Text("{year}掩埋物的甲烷", "Methane from the deposit of {year}").format(year=year_label(x)),
            k * deposit * l0 * exp(-k * Number(year - x, name=age)) * density,
            "tCH4",
        )
        for x, deposit in deposits(amount, opened, growth).items()
    )
    yield from methane(total(by_year), recovered, ox)


_DECAY = Method(
    "decay",
    Text("一階衰減法", "First-order decay"),
    (
        activity(Text("掩埋量", "Waste landfilled"), "t", MASSES, periods=Periods.HISTORY),
        Term(
            "opened",
            Text("啟用年", "Year opened"),
            "",
            calendar_year=True,
            optional=True,
            hint=Text(
                "填寫後，啟用年至最早資料之間的掩埋量會依成長率回推（屬假設）。",
                "If given, the years before the first figure are assumed, backwards at the growth rate.",
            ),
        ),
        share("growth", Text("回推成長率", "Growth rate"), default=0.01),
        Term("k", Text("甲烷生成率常數", "Decay constant"), "1/year", factor="landfill.k"),
        Term("l0", Text("甲烷生成潛勢", "Methane potential"), "m3/t", factor="landfill.l0"),
        Term("density", Text("甲烷密度", "Methane density"), "t/m3", ("t/m3", "kg/m3"), factor="landfill.density"),
        RECOVERED,
        share("ox", Text("氧化比例", "Share oxidised"), default=0),
    ),
    decay,
    dated=True,
)

WASTE_STATISTICS = Text(
    "環境部「環境統計年報」；縣市環境保護局",
    "The Ministry of Environment's yearbook, and the county's environment bureau",
)

SOURCES = (
    Source(
        "waste.landfill",
        Text("掩埋", "Landfill"),
        "waste",
        "solid_waste",
        "waste",
        "1",
        "III.1.1",
        WASTE_STATISTICS,
        always(_DECAY),
        hint=Text(
            "過去各年的掩埋量也會產生甲烷，請在明細中填寫。",
            "Earlier years' deposits emit too. Enter them on the entry's page.",
        ),
    ),
)
