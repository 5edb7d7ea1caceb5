"""The terms of the landfill methods."""

from basics.quantities.text import DOT, NOTHING, Text
from inventory.core.methods.composition import COMPONENTS, component_shares
from inventory.core.methods.recovery import RECOVERED
from inventory.core.methods.terms import MASSES, Choice, Periods, Term, activity, share

DEGRADABLE = ("paper", "textiles", "wood", "garden", "food")
SITE_TYPES = {
    "managed": Text("厭氧衛生掩埋", "managed, anaerobic"),
    "semi_aerobic": Text("半好氧衛生掩埋", "managed, semi-aerobic"),
    "deep": Text("未管理的深層掩埋", "unmanaged, deep"),
    "shallow": Text("未管理的淺層掩埋", "unmanaged, shallow"),
    "unclassified": Text("未分類", "unclassified"),
}

DEPOSITS = activity(Text("掩埋量", "Waste landfilled"), "t", MASSES, periods=Periods.HISTORY)
_HISTORY = (
    DEPOSITS,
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
_VARIANT = Text("{label}（{choice}）", "{label} ({choice})")
_MIX = Text(
    "場址兼有數種類型時，請填各類型的掩埋量比例。", "For a site of several types, give each one's share of its waste."
)

_CARBON = (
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
        choices=tuple(Choice(name, label) for name, label in SITE_TYPES.items() if name != "managed"),
        hint=Text("預設為厭氧衛生掩埋。", "The default is a managed, anaerobic site."),
    ),
    *(
        share(
            f"site_{name}",
            Text("場址比例：{type}", "Site share: {type}").format(type=label),
            optional=True,
            hint=NOTHING if index else _MIX,
        )
        for index, (name, label) in enumerate(SITE_TYPES.items())
    ),
    *(
        share(f"mcf_{name}", _VARIANT.format(label=_MCF, choice=label), factor=f"landfill.mcf:{name}")
        for name, label in SITE_TYPES.items()
        if name != "managed"
    ),
    share("methane_share", Text("掩埋氣的甲烷比例", "Methane in landfill gas"), factor="landfill.methane_share"),
)


def _docs(method: str, edition: Text) -> tuple[Term, ...]:
    labels = {name: DOT.join([COMPONENTS[name], _DOC]) for name in DEGRADABLE}
    return tuple(
        share(f"{name}_doc", label, factor=f"landfill.{method}.{name}.doc", factor_label=DOT.join([label, edition]))
        for name, label in labels.items()
    )


DECAY = (
    *_HISTORY,
    Term("k", _K, "1/year", factor="landfill.k"),
    Term("l0", Text("甲烷生成潛勢", "Methane potential"), "m3/t", factor="landfill.l0"),
    Term("density", Text("甲烷密度", "Methane density"), "t/m3", ("t/m3", "kg/m3"), factor="landfill.density"),
    *_LOSSES,
)
FOD = (
    *_HISTORY,
    *_CARBON,
    Term("k", _K, "1/year", factor="landfill.fod.k", factor_label=DOT.join([_K, _OF_2006])),
    share("docf", _DOCF, factor="landfill.fod.docf", factor_label=DOT.join([_DOCF, _OF_2006])),
    *_SITE,
    *_docs("fod", _OF_2006),
    *(
        Term(f"{name}_k", DOT.join([COMPONENTS[name], _K]), "1/year", factor=f"landfill.fod.{name}.k")
        for name in DEGRADABLE
    ),
    *_LOSSES,
)
MASS_BALANCE = (
    DEPOSITS,
    *_CARBON,
    share("docf", _DOCF, factor="landfill.mass_balance.docf", factor_label=DOT.join([_DOCF, _OF_1996])),
    *_SITE,
    *_docs("mass_balance", _OF_1996),
    *_LOSSES,
)
