"""The forest's carbon stock: growth is a removal, the other three sources are losses."""

from collections.abc import Callable
from functools import partial
from typing import Any

from basics.quantities.text import DOT, Text
from inventory.core.methods.declaration import BY_FACTOR, CO2_PER_C, Formula, Item, Method, Overlap, Release, Source
from inventory.core.methods.expression import Expr, Step
from inventory.core.methods.groups import FOREST
from inventory.core.methods.terms import Input, Periods, Term, activity, flow, share

GROWTH = "forest.growth"


def growth(
    amount: Input, increment: Input, growth_expansion: Input, root_ratio: Input, carbon_fraction: Input
) -> Formula:
    carbon = amount * increment * growth_expansion * (1 + root_ratio) * carbon_fraction
    yield Release("CO2", -Step(Text("碳貯存增加量", "Carbon gained"), carbon, "t") * CO2_PER_C)


def loss(
    amount: Input,
    removal_expansion: Input,
    root_ratio: Input,
    carbon_fraction: Input,
    lost: Input | None = None,
    culms: Input | None = None,
    culm_volume: Input | None = None,
) -> Formula:
    volume: Expr = amount
    if culms and culm_volume and culms.given:
        if amount.given:
            yield Overlap(
                Text(
                    "材積與支數都有填，只計入材積。",
                    "Both the volume and the culms are given. Only the volume is counted.",
                )
            )
        else:
            volume = Step(amount.term.label, culms * culm_volume, "m3")
    carbon = volume * removal_expansion * (1 + root_ratio) * carbon_fraction
    step = Step(Text("碳貯存減少量", "Carbon lost"), carbon * lost if lost else carbon, "t")
    yield Release("CO2", step * CO2_PER_C)


TYPES = {
    "conifer": Text("針葉樹", "Conifer"),
    "broadleaf": Text("闊葉樹", "Broadleaf"),
    "mixed": Text("針闊葉混淆林", "Mixed forest"),
    "bamboo": Text("竹林", "Bamboo"),
}


def _factor(item: str, name: str, label: Text, unit: str = "", **more: Any) -> Term:
    key = f"forest.{item}.{name}"
    return Term(name, label, unit, factor=key, factor_label=DOT.join([TYPES[item], label]), **more)


def _biomass(item: str) -> tuple[Term, Term]:
    return (
        _factor(item, "root_ratio", Text("根莖比", "Root-to-shoot ratio")),
        _factor(item, "carbon_fraction", Text("乾物質碳含量比例", "Carbon fraction"), maximum=1),
    )


def _growth(item: str) -> tuple[Method, ...]:
    terms = (
        activity(Text("林地面積", "Forest area"), "ha", ("ha", "km2"), periods=Periods.WHOLE_YEAR),
        _factor(item, "increment", Text("年均材積生長量", "Yearly increment"), "m3/ha"),
        _factor(item, "growth_expansion", Text("生長擴展係數", "Growth expansion")),
        *_biomass(item),
    )
    return (Method("factor", BY_FACTOR, terms, growth),)


def _loss(extra: tuple[Term, ...], item: str) -> tuple[Method, ...]:
    terms = [
        activity(Text("材積", "Volume"), "m3"),
        *extra,
        _factor(item, "removal_expansion", Text("採伐擴展係數", "Removal expansion")),
        *_biomass(item),
    ]
    if item == "bamboo":
        hint = Text("無材積資料時，可改填支數。", "Give the culms where the volume is not known.")
        terms += (
            flow("culms", Text("竹材支數", "Culms"), "culm", lead=True, optional=True, hint=hint),
            _factor(item, "culm_volume", Text("每支平均材積", "Volume of a culm"), "m3/culm"),
        )
    return (Method("factor", BY_FACTOR, tuple(terms), loss),)


def _source(code: str, label: Text, methods: Callable[[str], tuple[Method, ...]], usual: str) -> Source:
    return Source(
        code,
        label,
        "forest",
        "",
        FOREST,
        "1",
        "V.2",
        Text("農業部林業及自然保育署", "The Forestry and Nature Conservation Agency"),
        methods,
        tuple(Item(item, name) for item, name in TYPES.items()),
        tuple(usual.split()),
    )


_LOST = share("lost", Text("生物量損失比例", "Share lost"))

SOURCES = (
    _source(GROWTH, Text("林木生長", "Forest growth"), _growth, "conifer broadleaf mixed bamboo"),
    _source("forest.harvest", Text("商用木材採伐", "Timber harvest"), partial(_loss, ()), "conifer broadleaf bamboo"),
    _source("forest.fuelwood", Text("薪材收穫", "Fuelwood"), partial(_loss, ()), "broadleaf"),
    _source(
        "forest.disturbance", Text("森林干擾", "Forest disturbance"), partial(_loss, (_LOST,)), "conifer broadleaf"
    ),
)
