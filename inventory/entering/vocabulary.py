"""The activity sheet's headings and codes, in English or by their Chinese labels."""

import difflib
from collections.abc import Iterable, Mapping
from functools import cache

from basics.quantities.text import COMMA, NOTHING, Refusal, Text, fold, quoted
from basics.sheets.handed_out import Column
from inventory.core.engine.entries import EntryKey
from inventory.core.methods.catalog import SOURCES, all_methods_of, terms_of
from inventory.core.methods.terms import AMOUNT

COLUMNS = {
    "county": "縣市",
    "year": "年度",
    "source": "排放源",
    "item": "項目",
    "name": "名稱",
    "method": "計算方法",
    "field": "欄位",
    "period": "期間",
    "value": "數值",
    "unit": "單位",
    "tier": "數據等級",
    "reference": "資料來源",
    "note": "備註",
    "gwp": "GWP版本",
}
ESTIMATE, ESTIMATE_LABEL = "estimate", "推估依據"
"""One more column, which an export has only if some of its values are estimates."""
_OTHER_HEADINGS = {"year": "年 年份", "method": "方法", "tier": "等級", "reference": "出處", "county": "縣市別"}
COLUMNS_READ = {
    name: Column(Text(zh, name), _OTHER_HEADINGS.get(name, ""), unit_in="unit" if name == "value" else "")
    for name, zh in (COLUMNS | {ESTIMATE: ESTIMATE_LABEL}).items()
}

INSTRUCTIONS, CODES = Text("填寫說明", "Instructions"), Text("代碼表", "Codes")
GUIDE_SHEETS = (INSTRUCTIONS.zh, INSTRUCTIONS.en, CODES.zh, CODES.en)

ENTRY_ONLY = "entry"
ENTRY_ONLY_LABEL = Text("僅建立項目", "Entry only")
"""The field of a row that states an entry without giving it any value."""


class Names:
    def __init__(self, what: Text, labels: Mapping[str, Text], others: Iterable[tuple[str, str]] = ()) -> None:
        self.what, self.labels = what, labels
        self.codes = {fold(spelling): code for spelling, code in others}
        self.codes |= {fold(s): code for code, label in labels.items() for s in (label.zh, label.en)}
        self.codes |= {fold(code): code for code in labels}

    def find(self, spelling: str) -> str:
        folded = fold(spelling)
        if folded in self.codes:
            return self.codes[folded]
        close = [self.codes[each] for each in difflib.get_close_matches(folded[:50], self.codes, 3)]
        listed = list(self.labels) if len(self.labels) <= 8 else list(dict.fromkeys(close))
        advice = Text("可填：{codes}。", " Try: {codes}.").format(
            codes=COMMA.join(Text(self.labels[code].zh, code) for code in listed)
        )
        raise Refusal(
            Text("無法辨識{what}{text}。{advice}", "The {what} {text} is not known here.{advice}"),
            what=self.what,
            text=quoted(spelling),
            advice=advice if listed else NOTHING,
        )


SOURCE_NAMES = Names(Text("排放源", "source"), {code: source.label for code, source in SOURCES.items()})


@cache
def item_names(source: str) -> Names:
    items = SOURCES[source].items
    others = [(spelling, item.code) for item in items for spelling in item.spellings]
    return Names(Text("項目", "item"), {item.code: item.label for item in items}, others)


@cache
def method_names(source: str) -> Names:
    labels = {code: method.label for code, method in all_methods_of(source).items()}
    others = [("factor", "")] if "" in labels else []
    return Names(Text("計算方法", "method"), labels, others)


@cache
def field_names(source: str, item: str) -> Names:
    labels = {name: term.label for name, term in terms_of(source, item).items()}
    others = [(AMOUNT, AMOUNT), ("活動數據", AMOUNT), ("", AMOUNT)]
    others += [(spelling, ENTRY_ONLY) for spelling in (ENTRY_ONLY, ENTRY_ONLY_LABEL.zh)]
    others += [(spelling, "factor") for spelling in ("ef", "係數", "排放係數") if "factor" in labels]
    others += [("排放量（未分氣體）", "co2e")] if "co2e" in labels else []  # as sheets of formats 1 and 2 call it
    return Names(Text("欄位", "field"), labels, others)


def make_key(source: str, item: str, name: str) -> EntryKey:
    """Makes an entry's key from codes that came in a request. `name` is already tidy."""
    declared = SOURCES.get(source)
    if not declared or (item not in item_names(source).labels and (item or declared.needs_item)):
        raise Refusal(Text("請選擇排放源與項目。", "Choose a source and its item."))
    return EntryKey(source, item, name if takes_name(source) else "")


def takes_name(source: str) -> bool:
    """Whether a source's entries can have names. A county has one population, and one published total a group."""
    return not SOURCES[source].needs_item
