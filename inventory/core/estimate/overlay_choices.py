"""How one entry stands to the estimate, in the words of its page, and what the officer can say otherwise."""

from typing import NamedTuple

from basics.quantities.text import NOTHING, Text
from inventory.core.engine.entries import OTHER_REGISTERED, EntryKey
from inventory.core.estimate.overlay import (
    OTHER_SITES,
    REST_OF_SITE,
    Entries,
    is_own,
    labels_of,
    overlay_of,
    parts_of,
    replaced_site,
)
from inventory.core.estimate.rules import is_in_register
from inventory.core.methods.hosts import INDUSTRY
from inventory.core.methods.terms import ALL_LISTED, BESIDE


class Standing(NamedTuple):
    title: Text
    explanation: Text
    action: Text = NOTHING
    effect: Text = NOTHING
    choice: str = ""
    """What the action stores in the entry's field `overlay`. Blank clears it."""

    def naming(self, keys: list[EntryKey]) -> "Standing":
        return self._replace(explanation=self.explanation.format(entries=labels_of(keys)))


_SET_ASIDE = Text("此推估值不計入", "This estimate does not count")
_REPLACED = Standing(
    _SET_ASIDE,
    Text(
        "已由本縣市自行填報的數值取代。刪除那些數值後，推估值會恢復計入。",
        "The county's own figures stand in its place. It counts again if they are removed.",
    ),
)
_ALL_LISTED = Standing(
    _SET_ASIDE,
    Text("本縣市自行填報的項目已是全部。", "The county's own entries are all that there is."),
    Text("還有其他場所", "There are others"),
    Text("推估值扣除已填報的項目後，其餘恢復計入。", "What is left of the estimate after those entries counts again."),
)
_REST = Standing(
    OTHER_SITES,
    Text(
        "此推估值原已包含{entries}，因此只計入扣除後的餘額。",
        "The estimate includes {entries}, so only what is left of it counts.",
    ),
    Text("這些就是全部", "These are all of them"),
    Text("餘額不再計入，只計入已填報的項目。", "The rest then no longer counts, and only the county's own entries do."),
    ALL_LISTED,
)
_OTHER_REGISTERED = Standing(
    OTHER_REGISTERED,
    Text(
        "此推估值是列管事業的合計扣除各大型事業後的餘額。在這一列填入的數值視為所有列管事業的合計，各大型事業的推估值將一併不計入。",
        "This estimate is the registered facilities' total less the large sites. A figure typed on this line stands for all registered facilities, and sets the large sites' estimates aside too.",
    ),
)
_REPLACES = Standing(
    Text("取代此事業的推估值", "Replaces this site's estimate"),
    Text(
        "此項目是{entries}的數值，因此該事業的推估值不計入，其他事業不受影響。",
        "This is a figure of {entries}, so that site's estimate does not count. The other sites' stay.",
    ),
    Text("推估值不含此項目", "The estimate does not include it"),
    Text("此項目改為另計，總量隨之增加。", "It then counts in addition, and the total rises."),
    BESIDE,
)
_INSIDE = _REPLACES._replace(
    title=Text("自推估值中扣除", "Taken out of the estimate"),
    explanation=Text(
        "「{entries}」的推估值已包含此項目，因此自其中扣除，以免重複計算。",
        "The estimate of {entries} includes this entry. It is taken out of that, so that it counts once.",
    ),
)
_WHOLE = Standing(
    Text("全縣市合計", "The county's total"),
    Text(
        "未命名的數值視為全縣市的合計，已包含{entries}。",
        "A figure without a name is the whole county's, and so includes {entries}.",
    ),
    Text("此數值只是其餘場所", "This figure is only the other sites"),
    Text("此數值與具名的項目相加。", "It is then added to the named entries."),
    BESIDE,
)
_BESIDE = Standing(
    Text("另計", "Counted in addition"),
    Text(
        "此項目與同一排放源的其他項目及推估值相加，彼此不扣除。",
        "It is added to the source's other entries and to the estimate. Nothing is taken out for it.",
    ),
    Text("取消另計", "It is not in addition"),
    Text("推估值若包含此項目，將自其中扣除。", "It is then taken out of an estimate that includes it."),
)


def standing_of(key: EntryKey, entries: Entries) -> Standing | None:
    """None for an entry that no estimate bears on, and for an estimate that counts whole."""
    if not (entry := entries.get(key)):
        return None
    aside, inside, sites = overlay_of(entries)
    if key in aside:
        return _ALL_LISTED if entry.overlay == ALL_LISTED else _REPLACED
    if key in inside:
        return _REST.naming(inside[key])._replace(title=REST_OF_SITE if key in sites.lines else OTHER_SITES)
    if entry.estimated and key == sites.others.get(key.source) and sites.named[key.source]:
        offered = _REST if parts_of(key, entries) else _OTHER_REGISTERED
        return offered._replace(title=OTHER_REGISTERED, explanation=_OTHER_REGISTERED.explanation)
    if entry.overlay == BESIDE and is_own(entry):
        return _BESIDE
    number = replaced_site(entry, sites)
    if replaced := [line for line in aside if number and sites.lines.get(line) == number]:
        return _REPLACES.naming(replaced)
    named = [
        each for each in entries if each.name and each[:2] == key[:2] and (is_own(entries[each]) or each in sites.lines)
    ]
    if named and not key.name and is_own(entry) and not entry.notation:
        return _WHOLE.naming(named)
    registered = [each for each in entries if each.source == INDUSTRY and entries[each].registered]
    if registered and is_in_register(key) and is_own(entry) and not entry.notation:
        return _WHOLE.naming(registered)
    if including := [line for line, parts in inside.items() if key in parts]:
        return _INSIDE.naming(including)
    return None
