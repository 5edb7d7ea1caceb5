"""What the headings and row labels of a county's table of results mean."""

import re
from functools import lru_cache
from typing import NamedTuple

from basics.quantities.footnote_marks import unmarked
from basics.quantities.text import fold
from inventory.core.methods.groups import FOREST
from inventory.uploads.reading.periods import period_in
from inventory.uploads.reading.unit_words import without_units

ENERGY, HOMES, FARM_ENERGY, INDUSTRY = "energy", "residential_commercial", "farm_energy", "industry"
_GROUPS = {
    "process": "工業製程[及與]產品使用|(?:工業)?(?:生產)?製程|ippu|(?:industrial)?process(?:es)?(?:andproductuse)?",
    FARM_ENERGY: "農林漁牧業?|農林牧漁業?|農漁牧?業?|農業(?:能源|用電|燃料)|farm(?:andfishery)?energy",
    FOREST: "土地利用、?(?:土地利用)?(?:變化|變更)?[及與](?:林業|森林)|林業[及與]其他土地利用|林業|森林|碳匯|碳?移除|碳?吸收|固碳|lulucf"
    "|forest(?:ry)?|sinks?|removals?",
    HOMES: "住商|住宅[及與、/]?(?:商業|服務業)(?:[及與、]?機[構關](?:設施)?)?|residential(?:and|&|/)commercial|buildings",
    INDUSTRY: "工業(?!廢?污?水)|製造業?|產業|industry|industrial|manufacturing",
    "transport": "交通運輸|運輸|交通|transport(?:ation)?",
    "agriculture": "農業|agriculture",
    "waste": "廢棄物|環境|waste(?!water)",
    ENERGY: "能源|energy",
}
"""Where two patterns start alike, the longer comes first."""
_PARTS = {
    HOMES: "住宅|服務業|商業|機[構關](?:設施|學校)?|residential|commercial|services",
    "transport": "道路|公路|軌道|鐵路|水運|海運|航空|空運",
    "agriculture": "畜牧業?|畜禽|水?稻田|水稻",
    "waste": "固體廢棄物|(?:生活|事業|工業)?(?:廢污|廢|污)水|掩埋|焚化|堆肥|生物處理|wastewater",
}
_WORDS = {
    **{f"part_{group}": pattern for group, pattern in _PARTS.items()},
    "scope": r"範疇[一二](?![+、及與\d二])|直接|間接|(?:外購)?電力(?:[及與]蒸[氣汽])?|用電|燃料(?:燃燒)?",
    "total": "總排放|排放總量|總計|總量|總和|全[縣市]|grandtotal",
    "sum": "合計|小計|共計|(?:sub-?)?total",
    "filler": r"溫室氣體|二氧化碳當量|部門別?|排放量?|碳排量?|使用|活動|處理|數值|co2-?e(?:q)?|ghg|emissions?|sector|and|包?含|[及與和暨之量類]",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in (_GROUPS | _WORDS).items()))
_SCOPE_NUMBER = re.compile(r"(?:範疇|scope)\s*([123１２３])", re.IGNORECASE)
_JOINING = re.compile("[含及與和暨+、]|and")
_PASSED_OVER = re.compile(
    r"[占佔]|比[例率重]|百分|%|人均|每人|人口|/人|淨|增減|增幅|減幅|成長|變[化動][率量]|差[異額]|較|減量|目標|預[估測]|平均|密集度|強度|其中|排[名序]"
    r"|範疇三|其他間接|序號|編號|項次|備註|說明|gdp|bau|情境|share|percent|percapita|perperson|population|(?<![a-z])net|change|target|ofwhich"
)
_LEFT_OUT = re.compile(r"\((?:[不未]包?[含括計]|excl)[^()]*\)|[不未]包?[含括計].*")
_NUMBERING = re.compile(
    r"^(?:\d(?:\.\d)*(?=[\u4e00-\u9fff])|\(?(?:[一二三四五六七八九十]|\d(?:\.?[a-z\d])?|[a-z]|[ivx]+)[.、)]+)"
)
_PUNCTUATION = re.compile(r"[-–—_/\\、,.:+&()\[\]【】·‧•└├─]")
_BESIDE_A_YEAR = re.compile(r"基準?年度?|baseyear|溫室氣體|排放量?|emissions?")
BASE_YEAR = re.compile(r"基準?年|baseyear")


class Label(NamedTuple):
    groups: tuple[str, ...] = ()
    """Several where they are combined, as in 住商及農林漁牧. The first holds the figure."""
    parts: frozenset[str] = frozenset()
    """The words that make it less than its whole group: a scope, or a source such as 廢水."""
    total: bool = False
    """It is the total of all groups."""
    sum: bool = False
    """It adds up what it stands under: a group, or else everything."""
    passed_over: bool = False
    unknown: bool = False

    @property
    def is_scope(self) -> bool:
        return bool(self.parts) and not self.groups


def _bare(text: str) -> str:
    """Folded, without units and marks. A scope's number is spelt out first, or 範疇1) would lose it as a note's."""
    text = _SCOPE_NUMBER.sub(lambda found: "範疇" + "一二三"[int(found[1]) - 1], text)
    return fold(unmarked(without_units(unmarked(text)[0]))[0])


def is_scope_three(text: str) -> bool:
    return _LEFT_OUT.sub("", _bare(text)).startswith(("範疇三", "其他間接"))


@lru_cache(maxsize=4096)
def year_in(text: str) -> int | None:
    """The year of a heading such as 95年(基準年), 基準年(2006) or 112年排放量(公噸)."""
    spelling = _BESIDE_A_YEAR.sub("", _bare(text)).replace("()", "").strip("-:/")
    period = period_in(text) or period_in(spelling) or period_in(spelling.strip("()"))
    return period[0] if period and not period[1] else None


@lru_cache(maxsize=4096)
def label_of(text: str) -> Label:
    spelling = _NUMBERING.sub("", _LEFT_OUT.sub("", _bare(text)))
    if _PASSED_OVER.search(spelling):
        return Label(passed_over=True)
    spelling = BASE_YEAR.sub("", spelling)
    words = [(found.lastgroup or "", found[0]) for found in _TOKEN.finditer(spelling)]
    kinds = [kind for kind, _word in words if kind != "filler"]
    rest = _PUNCTUATION.sub("", _TOKEN.sub("", spelling))
    is_translation = rest.isascii() and rest.isalpha() and not spelling.isascii() and bool(kinds)
    if rest and not is_translation:
        return Label(unknown=True)
    if (kinds[:1] == ["total"] and set(kinds) <= {"total", "sum", FOREST}) or kinds[:2] == ["sum", FOREST]:
        return Label(total=True)  # also 合計(含碳匯)
    joins = bool(_JOINING.search(spelling))
    whole = [kind for kind in kinds if kind in _GROUPS]
    parts = {word: kind.removeprefix("part_") for kind, word in words if kind.startswith("part_")}
    groups = _narrowest(list(dict.fromkeys([*whole, *parts.values()])), joins)
    if FOREST in groups and len(groups) > 1:
        return Label(unknown=True)
    if joins:  # 廢棄物(含廢水) is all of its group
        parts = {word: group for word, group in parts.items() if group not in whole}
    scopes = [word for kind, word in words if kind == "scope"]
    return Label(tuple(groups), frozenset([*parts, *scopes]), sum=bool({"sum", "total"} & set(kinds)))


def _narrowest(groups: list[str], joins: bool) -> list[str]:
    """Without the wider name in 能源(運輸) or 工業(製程). `joins` says that the label adds one name to another."""
    if ENERGY in groups and len(groups) > 1:
        return [FARM_ENERGY if group == "agriculture" else group for group in groups if group != ENERGY]
    return ["process"] if groups == [INDUSTRY, "process"] and not joins else groups
