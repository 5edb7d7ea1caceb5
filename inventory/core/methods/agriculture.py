"""Livestock and rice paddies."""

from dataclasses import replace

from basics.quantities.text import DOT, Text
from inventory.core.methods.declaration import BY_FACTOR, KG_PER_T, Formula, Item, Method, Release, Source
from inventory.core.methods.expression import Step
from inventory.core.methods.terms import Input, Periods, Term, activity

BOTH_CROPS = "both_crops"
ALL_ITEMS = ("", BOTH_CROPS)
"""The items of an entry that stands for its whole source."""


def livestock(amount: Input, enteric_ch4: Input, manure_ch4: Input, manure_n2o: Input) -> Formula:
    yield Release("CH4", amount * enteric_ch4 / KG_PER_T, part="enteric")
    yield Release("CH4", amount * manure_ch4 / KG_PER_T, part="manure")
    yield Release("N2O", amount * manure_n2o / KG_PER_T, part="manure")


def rice_by_season(amount: Input, factor: Input) -> Formula:
    yield Release("CH4", amount * factor / KG_PER_T)


def rice_of_both_crops(amount: Input, first_factor: Input, second_factor: Input) -> Formula:
    """Where the area is not known by crop, half of it is taken to be in each."""
    mean = Step(
        Text("兩期作的平均係數", "Mean factor of the two crops"), (first_factor + second_factor) / 2, "kgCH4/ha"
    )
    yield Release("CH4", amount * mean / KG_PER_T)


def rice_by_day(amount: Input, days: Input, ef_daily: Input) -> Formula:
    yield Release("CH4", amount * days * ef_daily / KG_PER_T)


_ANIMALS = {
    "dairy_cattle": Text("產乳牛", "Dairy cattle"),
    "other_cattle": Text("其他牛", "Other cattle"),
    "buffalo": Text("水牛", "Buffalo"),
    "goat": Text("山羊", "Goats"),
    "pig": Text("豬", "Pigs"),
    "white_broiler": Text("白色肉雞", "White broilers"),
    "coloured_broiler": Text("有色肉雞", "Coloured broilers"),
    "layer": Text("蛋雞", "Laying hens"),
    "goose": Text("鵝", "Geese"),
    "meat_duck": Text("肉鴨", "Meat ducks"),
    "deer": Text("鹿", "Deer"),
    "rabbit": Text("兔", "Rabbits"),
    "horse": Text("馬", "Horses"),
    "ostrich": Text("鴕鳥", "Ostriches"),
}
_SLAUGHTERED = ("white_broiler", "coloured_broiler", "goose", "meat_duck")
COUNTED_IN_ZHI = (*_SLAUGHTERED, "layer", "rabbit", "ostrich")
_PER_HEAD = (
    ("enteric_ch4", Text("腸胃發酵甲烷係數", "Enteric methane factor"), "kgCH4/head"),
    ("manure_ch4", Text("糞尿處理甲烷係數", "Manure methane factor"), "kgCH4/head"),
    ("manure_n2o", Text("糞尿處理氧化亞氮係數", "Manure nitrous oxide factor"), "kgN2O/head"),
)
_CROPS = {"first_crop": Text("一期作", "First crop"), "second_crop": Text("二期作", "Second crop")}


def _livestock(item: str) -> tuple[Method, ...]:
    units = ("隻", "千隻") if item in COUNTED_IN_ZHI else ("head",)
    if item in _SLAUGHTERED:
        amount = activity(Text("全年屠宰量", "Slaughtered in the year"), "head", units)
    else:
        amount = activity(Text("年底在養量", "Year-end stock"), "head", units, periods=Periods.WHOLE_YEAR)
    factors = (
        Term(name, label, unit, factor=f"livestock.{item}.{name}", factor_label=DOT.join([_ANIMALS[item], label]))
        for name, label, unit in _PER_HEAD
    )
    return (Method("factor", BY_FACTOR, (amount, *factors), livestock),)


def _seasonal(item: str) -> Term:
    label = Text("稻田甲烷係數", "Paddy methane factor")
    return Term(
        "factor",
        label,
        "kgCH4/ha",
        factor=f"rice.{item}",
        factor_label=DOT.join([_CROPS[item], label]),
        hint=Text(
            "此為區域係數。沒有本縣市係數時，假設與苗栗縣相同；可新增一筆，或改用「依耕作日數」。",
            "This is a regional factor. If the county has none, Miaoli's is assumed: add one, or count by days of cultivation.",
        ),
    )


def _rice(item: str) -> tuple[Method, ...]:
    area = activity(Text("種植面積", "Area planted"), "ha", ("ha", "km2"), periods=Periods.WHOLE_YEAR)
    if item == BOTH_CROPS:
        first, second = map(_seasonal, _CROPS)
        factors = (
            replace(first, name="first_factor", label=first.factor_label),
            replace(second, name="second_factor", label=second.factor_label),
        )
        by_season = Method("factor", BY_FACTOR, (area, *factors), rice_of_both_crops)
    else:
        by_season = Method("factor", BY_FACTOR, (area, _seasonal(item)), rice_by_season)
    days = Term("days", Text("耕作日數", "Days of cultivation"), "day", maximum=366, usual=(60, 300))
    daily = Term(
        "ef_daily", Text("稻田每日甲烷係數", "Daily paddy methane factor"), "kgCH4/ha/day", factor="rice.daily"
    )
    return (
        by_season,
        Method("daily", Text("依耕作日數", "Days of cultivation"), (area, days, daily), rice_by_day),
    )


SOURCES = (
    Source(
        "livestock",
        Text("畜牧", "Livestock"),
        "agriculture",
        "livestock",
        "agriculture",
        "1",
        "V.1",
        Text("農業部「農業統計年報」", "The Ministry of Agriculture's statistical yearbook"),
        _livestock,
        tuple(Item(code, label) for code, label in _ANIMALS.items()),
        tuple(code for code in _ANIMALS if code != "ostrich"),
    ),
    Source(
        "rice",
        Text("稻田", "Rice paddies"),
        "agriculture",
        "rice",
        "agriculture",
        "1",
        "V.3",
        Text("農業部農糧署稻作面積統計", "The Agriculture and Food Agency's rice areas"),
        _rice,
        (
            Item("first_crop", _CROPS["first_crop"], ("一期", "第一期", "第一期作", "1期")),
            Item("second_crop", _CROPS["second_crop"], ("二期", "第二期", "第二期作", "2期")),
            Item(BOTH_CROPS, Text("兩期作合計", "Both crops together")),
        ),
        tuple(_CROPS),
    ),
)
