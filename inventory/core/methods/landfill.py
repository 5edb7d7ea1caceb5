"""Landfills, whose methane comes from every year's deposits."""

from collections.abc import Mapping
from typing import Any

from basics.quantities.text import DOT, NOTHING, Text
from basics.quantities.years import year_label
from inventory.core.methods.declaration import Formula, Limit, Method, Release
from inventory.core.methods.expression import Expr, Number, Step, exp, total
from inventory.core.methods.terms import MASSES, VARIANT, Choice, Input, Inputs, Periods, Term, activity, share
from inventory.core.methods.waste import (
    CARBON,
    COMPONENTS,
    OTHER_ELEMENTS,
    RECOVERED,
    at_most_all,
    component_shares,
    methane,
    solid_waste,
)

CH4_PER_C = Number(16 / 12, "16/12")

_AGE = Text("經過年數", "Years since deposit")
_FROM_DEPOSIT = Text("{year}掩埋物的甲烷", "Methane from the deposit of {year}")


def deposits(amount: Inputs, opened: Input, growth: Input) -> dict[int, Expr]:
    """The history, filled in backwards from its first figure to the year of opening."""
    first = amount[0]
    years_back = Text("回推年數", "Years back")
    earlier = range(int(opened.value or first.year), first.year) if first.given else ()
    return {year: first / (1 + growth) ** Number(first.year - year, name=years_back) for year in earlier} | {
        deposit.year: deposit for deposit in amount
    }


def _opening(year: int, amount: Inputs, opened: Input) -> Formula:
    if opened.given:
        first = next((deposit.year for deposit in amount if deposit.value), year)
        yield Limit(
            opened, Number(first), Text("啟用年晚於最早有掩埋量的年度。", "The site opened after its first deposit.")
        )


def _from_deposit(year: int, tonnes: Expr) -> Step:
    return Step(_FROM_DEPOSIT.format(year=year_label(year)), tonnes, "tCH4")


def _this_year(amount: Inputs, year: int) -> Input:
    return amount[-1] if amount[-1].year == year else Input(amount[-1].term, None, amount[-1].unit)


def _compositions(doc: Input, given: Mapping[str, Any]) -> tuple[dict[int, dict[str, Input]], list[Limit]]:
    """The compositions by year, unless the degradable carbon itself is given."""
    years: dict[int, dict[str, Input]] = {}
    for name in () if doc.given else COMPONENTS:
        for part in (each for each in given[name] if each.given):
            years.setdefault(part.year, {})[name] = part
    return years, [at_most_all([*each.values()]) for each in years.values()]


def _degradable(compositions: dict[int, dict[str, Input]], year: int) -> dict[str, Input]:
    """The latest composition up to that year. The earliest serves the years before it."""
    stated = max((each for each in compositions if each <= year), default=min(compositions, default=0))
    return {name: part for name, part in compositions.get(stated, {}).items() if name in _DEGRADABLE}


def _site(mcf: Input, given: Mapping[str, Any]) -> tuple[Expr, list[Limit]]:
    """The site's methane correction.

    A site of several types has their mean correction, weighted by their shares of its waste.
    """
    types = [name for name in _SITE_TYPES if given[f"site_{name}"].given]
    if not types:
        return mcf, []
    shares: list[Expr] = [given[f"site_{name}"] for name in types]
    mean = total(given[f"site_{name}"] * given.get(f"mcf_{name}", mcf) for name in types)
    whole = Limit(
        Number(1),
        total(shares),
        Text("場址類型的比例合計不足 100%。", "The shares of the site's types add up to less than 100%."),
    )
    return Step(Text("加權甲烷修正係數", "Weighted methane correction"), mean, ""), [at_most_all(shares), whole]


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
    yield from _opening(year, amount, opened)
    by_year = (
        _from_deposit(x, k * deposit * l0 * exp(-k * Number(year - x, name=_AGE)) * density)
        for x, deposit in deposits(amount, opened, growth).items()
    )
    yield from methane(total(by_year), recovered, ox)


def fod(
    year: int,
    amount: Inputs,
    opened: Input,
    growth: Input,
    doc: Input,
    k: Input,
    docf: Input,
    mcf: Input,
    methane_share: Input,
    recovered: Input,
    ox: Input,
    **given: Any,
) -> Formula:
    """Methane by first-order decay.

    A deposit starts to decay in the year after it is made. With a composition, each component decays alone.
    """
    compositions, of_waste = _compositions(doc, given)
    correction, of_site = _site(mcf, given)
    yield from (*_opening(year, amount, opened), *of_site, *of_waste)

    def decaying(x: int, rate: Input) -> Expr:
        if x == year:
            return Number(0, name=Text("當年尚未分解", "Nothing decays in the first year"))
        return exp(-rate * Number(year - 1 - x, name=_AGE)) * (1 - exp(-rate))

    def carbon(x: int) -> Expr:
        parts = _degradable(compositions, x)
        if not parts:
            return Number(0) if any(_degradable(compositions, each) for each in compositions) else doc * decaying(x, k)
        return total(part * given[f"{name}_doc"] * decaying(x, given[f"{name}_k"]) for name, part in parts.items())

    by_year = (
        _from_deposit(x, deposit * carbon(x) * docf * correction * methane_share * CH4_PER_C)
        for x, deposit in deposits(amount, opened, growth).items()
    )
    yield from methane(total(by_year), recovered, ox)


def mass_balance(
    year: int,
    amount: Inputs,
    doc: Input,
    docf: Input,
    mcf: Input,
    methane_share: Input,
    recovered: Input,
    ox: Input,
    **given: Any,
) -> Formula:
    """All the methane that this year's deposit will ever make, counted now."""
    compositions, of_waste = _compositions(doc, given)
    correction, of_site = _site(mcf, given)
    yield from (*of_site, *of_waste)
    parts = _degradable(compositions, year)
    carbon = (
        Step(doc.term.label, total(part * given[f"{name}_doc"] for name, part in parts.items()), "") if parts else doc
    )
    yield from methane(_this_year(amount, year) * correction * carbon * docf * methane_share * CH4_PER_C, recovered, ox)


def stoichiometric(
    year: int, amount: Inputs, carbon: Input, hydrogen: Input, oxygen: Input, nitrogen: Input
) -> Formula:
    a, b, c, d = carbon / 12, hydrogen, oxygen / 16, nitrogen / 14
    ch4 = Step(Text("每公噸產生的甲烷", "Methane from a tonne"), 16 * (4 * a + b - 2 * c - 3 * d) / 8, "t/t")
    co2 = Step(Text("每公噸產生的二氧化碳", "CO₂ from a tonne"), 44 * (4 * a - b + 2 * c + 3 * d) / 8, "t/t")
    unlike = Text("此元素組成不符合有機物的比例。", "No organic matter has these shares of the elements.")
    yield from (
        at_most_all([carbon, hydrogen, oxygen, nitrogen]),
        Limit(Number(0), ch4, unlike),
        Limit(Number(0), co2, unlike),
    )
    deposit = _this_year(amount, year)
    yield Release("CH4", deposit * ch4)
    yield Release("CO2", deposit * co2)


_DEGRADABLE = ("paper", "textiles", "wood", "garden", "food")
_SITE_TYPES = {
    "managed": Text("厭氧衛生掩埋", "managed, anaerobic"),
    "semi_aerobic": Text("半好氧衛生掩埋", "managed, semi-aerobic"),
    "deep": Text("未管理的深層掩埋", "unmanaged, deep"),
    "shallow": Text("未管理的淺層掩埋", "unmanaged, shallow"),
    "unclassified": Text("未分類", "unclassified"),
}

_DEPOSITS = activity(Text("掩埋量", "Waste landfilled"), "t", MASSES, periods=Periods.HISTORY)
_HISTORY = (
    _DEPOSITS,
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
    share("growth", Text("回推成長率", "Growth rate"), default=0.01, usual=(0, 0.1)),
)
_LOSSES = (RECOVERED, share("ox", Text("氧化比例", "Share oxidised"), default=0, usual=(0.01, 0.4), often_zero=True))
_K, _DOC = Text("甲烷生成率常數", "Decay constant"), Text("可分解有機碳含量", "Degradable organic carbon")
_DOCF, _MCF = (
    Text("可分解有機碳的分解比例", "Share of that carbon which decays"),
    Text("掩埋場甲烷修正係數", "Landfill methane correction"),
)
_OF_2006, _OF_1996 = Text.of("IPCC 2006"), Text.of("IPCC 1996")
_MIX = Text(
    "場址兼有數種類型時，請填各類型的掩埋量比例。", "For a site of several types, give each one's share of its waste."
)

_ORGANIC = (
    share(
        "doc",
        _DOC,
        usual=(0.05, 0.5),
        hint=Text("也可留白，改填垃圾組成。", "Or leave it blank and give the composition."),
    ),
    *component_shares(periods=Periods.HISTORY),
)
_SITE = (
    share(
        "mcf",
        _MCF,
        factor="landfill.mcf",
        choices=tuple(Choice(name, label) for name, label in _SITE_TYPES.items() if name != "managed"),
        hint=Text("預設為厭氧衛生掩埋。", "The default is a managed, anaerobic site."),
    ),
    *(
        share(
            f"site_{name}",
            Text("場址比例：{type}", "Site share: {type}").format(type=label),
            optional=True,
            hint=NOTHING if index else _MIX,
        )
        for index, (name, label) in enumerate(_SITE_TYPES.items())
    ),
    *(
        share(f"mcf_{name}", VARIANT.format(label=_MCF, choice=label), factor=f"landfill.mcf:{name}")
        for name, label in _SITE_TYPES.items()
        if name != "managed"
    ),
    share("methane_share", Text("掩埋氣的甲烷比例", "Methane in landfill gas"), factor="landfill.methane_share"),
)


def _docs(method: str, edition: Text) -> tuple[Term, ...]:
    labels = {name: DOT.join([COMPONENTS[name], _DOC]) for name in _DEGRADABLE}
    return tuple(
        share(f"{name}_doc", label, factor=f"landfill.{method}.{name}.doc", factor_label=DOT.join([label, edition]))
        for name, label in labels.items()
    )


_DECAY = (
    *_HISTORY,
    Term("k", _K, "1/year", factor="landfill.k"),
    Term("l0", Text("甲烷生成潛勢", "Methane potential"), "m3/t", factor="landfill.l0"),
    Term("density", Text("甲烷密度", "Methane density"), "t/m3", ("t/m3", "kg/m3"), factor="landfill.density"),
    *_LOSSES,
)
_FOD = (
    *_HISTORY,
    *_ORGANIC,
    Term("k", _K, "1/year", factor="landfill.fod.k", factor_label=DOT.join([_K, _OF_2006])),
    share("docf", _DOCF, factor="landfill.fod.docf", factor_label=DOT.join([_DOCF, _OF_2006])),
    *_SITE,
    *_docs("fod", _OF_2006),
    *(
        Term(f"{name}_k", DOT.join([COMPONENTS[name], _K]), "1/year", factor=f"landfill.fod.{name}.k")
        for name in _DEGRADABLE
    ),
    *_LOSSES,
)
_MASS_BALANCE = (
    _DEPOSITS,
    *_ORGANIC,
    share("docf", _DOCF, factor="landfill.mass_balance.docf", factor_label=DOT.join([_DOCF, _OF_1996])),
    *_SITE,
    *_docs("mass_balance", _OF_1996),
    *_LOSSES,
)
_METHODS = (
    Method(
        "decay",
        Text("一階衰減法", "First-order decay"),
        _DECAY,
        decay,
        dated=True,
        cumulative=True,
        deposits=deposits,
        includes=Text(
            "歷年掩埋物在本年產生的甲烷，含當年掩埋者。",
            "This year's methane from every deposit, the year's own included.",
        ),
    ),
    Method(
        "fod",
        Text("IPCC 2006 一階衰減法", "IPCC 2006 first-order decay"),
        _FOD,
        fod,
        dated=True,
        cumulative=True,
        deposits=deposits,
        includes=Text(
            "過去各年掩埋的可分解有機碳在本年產生的甲烷。",
            "This year's methane from the degradable carbon of earlier deposits.",
        ),
    ),
    Method(
        "mass_balance",
        Text("IPCC 1996 質量平衡法", "IPCC 1996 mass balance"),
        _MASS_BALANCE,
        mass_balance,
        dated=True,
        includes=Text("本年掩埋物未來會產生的全部甲烷。", "All the future methane of this year's deposit."),
    ),
    Method(
        "stoichiometric",
        Text("化學計量法", "Stoichiometric"),
        (_DEPOSITS, CARBON, *OTHER_ELEMENTS),
        stoichiometric,
        dated=True,
        biogenic=True,
        includes=Text(
            "本年掩埋物完全分解的甲烷與二氧化碳，為理論上限。",
            "Methane and CO₂ if this year's deposit decayed entirely: an upper bound.",
        ),
    ),
)

_HINT = Text(
    "過去各年的掩埋量也會產生甲烷，請在明細中填寫。",
    "Earlier years' deposits emit too. Enter them on the entry's page.",
)

SOURCES = (solid_waste("waste.landfill", Text("掩埋", "Landfill"), "III.1.1", _METHODS, ipcc=("4A", "6A"), hint=_HINT),)
