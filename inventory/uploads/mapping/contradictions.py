"""What in a table's title, unit or heading rules out a destination that its words would otherwise name."""

import re

from basics.quantities.text import fold
from basics.quantities.units import parse_unit
from inventory.core.methods.terms import Term
from inventory.uploads.mapping.shape import LabelledFigure
from inventory.uploads.reading.periods import part_of_year
from inventory.uploads.reading.stated_units import Stated, measure_for
from inventory.uploads.reading.unit_words import known_unit

_COUNTER = re.compile("[千萬]?[座處家場廠戶件輛個站艘臺]|[車人]?次")
"""A unit in which things are counted."""
_ANOTHER_THING = re.compile(
    r"歲|[男女]性|原住民|外籍|新住民|出生|死亡|遷[入出]|密度|[比增]率|[佔占]比|平均|每[人戶日]|增[減加]|成長|指數|金額|價格|電費|容量"
    r"|費用|經費|預算|單價|目標|預測|減[量碳]|節[電能約省]|係數|熱值|發電量|光電|設計|許可|公務[車用]|[車人]次"
    r"|\b(?:fe)?males?\b|\b(?:aged?|rate|ratio|share|per|density|average|growth|price|households?|meters|plants|farms)\b"
)
_COUNTS = re.compile("[戶家站廠座場表件施輛處]數")
_EMISSIONS = re.compile(
    "排放(?!源|清冊)|碳排|排碳|碳匯|溫室氣體(?!.*盤查)|二氧化碳|甲烷|氧化亞氮|co2|ch4|n2o|emission|ghg"
)
_ACTIVITY_DATA = re.compile("活動(?:數據|資料|強度|量)|activitydata")
_ACTIVITY = re.compile(
    "(?:焚化|掩埋|堆肥|處理|產生|回收|消[費耗]|進[廠場]|[用售電油氣煤汽圾餘物養伐採])總?量|[頭隻口]數|面積"
)
_SOME_AMOUNT = re.compile("(?<![計數總重動])量|產值|[售業]額")
_ANY_AMOUNT = re.compile("(?<!數)量|材積|用[油氣煤]|amount|volume|weight|tonnage|sales|consumption|generated")
_ELECTRICITY = re.compile("(?<!發)電(?!廠|話)|electric")
_OTHER_SUPPLY = re.compile("[然燃油供售用]氣|瓦斯|燃料|[汽柴]油|[用售供來]水|gas|water|fuel")


def is_another_measure(figure: LabelledFigure, name: str, context: str, *, named: bool) -> bool:
    """Whether a series is a count, a rate, a price, a target or the like, which no destination takes.

    `name` is its folded heading without units, and `named` says that this names a destination by itself.
    """
    spaced = figure.series.casefold().replace("_", " ")
    if _ANOTHER_THING.search(spaced) or _COUNTS.search(name) or part_of_year(name):
        return True
    if any(_COUNTER.fullmatch(fold(cell)) for cell in figure.at.row.cells):
        return True
    # A title may list what other columns hold, as in 人口數及人口密度.
    if _ANOTHER_THING.search(context) and not (named and re.search("[及與、按]", context)):
        return True
    return bool(_COUNTS.search(context)) and not (named and (_ACTIVITY.search(name) or re.search("[及與、]", context)))


def _is_of_another_amount(title: str, term: Term) -> bool:
    """Whether a title names amounts, none of which is an activity's: a furnace's ash, or the value of the pigs."""
    return bool(_SOME_AMOUNT.search(title)) and not _ACTIVITY.search(title) and fold(term.label.zh) not in title


def may_fit(doubt: tuple[str, ...], term: Term) -> bool:
    """Whether any of the words that leave a unit unclear could be a unit of the term."""
    measure = measure_for("", term)
    return any(measure(word) or not ((word and known_unit(word)) or _COUNTER.fullmatch(word)) for word in doubt)


def contradicts(term: Term, stated: Stated, heading: str, context: str) -> bool:
    """Whether the folded heading or title says that a figure is not the term's, though its unit would fit."""
    if parse_unit(term.unit).substance:
        return False
    could_be_emissions = not stated.unit or measure_for("t")(stated.unit)
    of_emissions = _EMISSIONS.search(context) and not (_ACTIVITY.search(heading) or _ACTIVITY_DATA.search(context))
    if could_be_emissions and (of_emissions or _EMISSIONS.search(heading)):
        return True
    if could_be_emissions and not _ACTIVITY.search(heading) and _is_of_another_amount(context, term):
        return True
    # 度 measures electricity, gas and water alike.
    if term.unit == "kWh":
        if _ELECTRICITY.search(heading) or (stated.unit and not stated.unit.endswith("度")):
            return False
        return bool(_OTHER_SUPPLY.search(context) or not _ELECTRICITY.search(context))
    if stated.unit.endswith("度") and _ELECTRICITY.search(heading + context) and not _OTHER_SUPPLY.search(heading):
        return True
    # With neither a unit nor a word for an amount, 掩埋 may as well be a number of landfills.
    is_measured = parse_unit(term.unit).kind in ("mass", "volume")
    return is_measured and not (stated.unit or stated.doubt or _ANY_AMOUNT.search(heading + context))
