"""Which estimated entries go when the county's own figures arrive, so that nothing counts twice.

Within one entry, `inventory.engine.takeover` decides that.
"""

from collections.abc import Collection, Iterable, Mapping

from factors.numbers import fixed
from factors.text import COMMA, NOTHING, Text
from inventory.engine.edits import Difference
from inventory.engine.entries import EntryData, EntryKey
from inventory.engine.figures import Figures, add
from inventory.engine.takeover import needs_no_figure, own_activity, without_estimate
from inventory.estimate.rules import INCLUDED
from inventory.methods.agriculture import BOTH_CROPS
from inventory.methods.catalog import SOURCES
from inventory.methods.other import PUBLISHED, STATISTIC
from inventory.methods.reported import REPORTED
from inventory.methods.terms import IMPORTED

Entries = Mapping[EntryKey, EntryData]

INDUSTRY = "fuel.industry"
"""Its estimate has two parts: the registered facilities' total, which has no item, and light industry's fuels."""
_ALL_ITEMS = ("", BOTH_CROPS)


def is_own(entry: EntryData | None) -> bool:
    """Whether it gives the county's own figure or notation key for something that the estimate counts too."""
    if not entry or entry.estimated or entry.boundary == IMPORTED:
        return False
    return needs_no_figure(entry.counted) or bool(own_activity(entry, entry.values))


def covers(own: EntryKey, estimated: EntryKey) -> bool:
    """Whether a figure for `own` counts some of what the estimated entry does."""
    if own.source == PUBLISHED:
        return estimated.source in SOURCES and SOURCES[estimated.source].place == own.item
    if own.source != estimated.source:
        return False
    if own.source == INDUSTRY and own.name and not own.item:
        return not estimated.item
    return own.item == estimated.item or own.item in _ALL_ITEMS or estimated.item in _ALL_ITEMS


def concerned(sources: Collection[str]) -> set[str] | None:
    """The sources whose entries `replaced` must see when these change. None for all."""
    if PUBLISHED in sources:
        return None
    hosts = {INCLUDED[source].host for source in sources if source in INCLUDED}
    return {*sources, *hosts, *(source for source, why in INCLUDED.items() if why.host in sources)}


def applied(stored: Entries, differences: Iterable[Difference]) -> dict[EntryKey, EntryData]:
    entries = {**stored, **{each.key: each.after for each in differences}}
    return {key: entry for key, entry in entries.items() if entry}


def replaced(stored: Entries, differences: Collection[Difference], loaded: Collection[str] = ()) -> list[Difference]:
    """The removals of estimates that must go with `differences`.

    A figure that takes the place of an estimated line replaces only that line. `loaded` names the sources that
    a file gives afresh: its figures replace all that they overlap, and the rest too once they cover the usual items.
    """
    changed = {each.key for each in differences}
    estimated = [key for key, entry in stored.items() if entry.estimated and key not in changed]
    if not estimated:
        return []
    arrived = [each.key for each in differences if _overlaps_others(each, loaded)]
    gone = {key for key in estimated if any(covers(own, key) for own in arrived)}
    after = {key: entry for key, entry in applied(stored, differences).items() if key not in gone}
    for source in {key.source for key in arrived} & set(loaded) - {STATISTIC}:
        left = {key for key in estimated if key.source == source} - gone
        if not any(key.item in ("", *SOURCES[source].usual_items) for key in left):
            gone |= left
    touched = {key.source for key in changed | gone}
    gone |= {
        key
        for key in estimated
        if (why := INCLUDED.get(key.source)) and why.host in touched and not includes_others(why.host, after)
    }
    return [Difference(key, stored[key], own_part(stored[key])) for key in estimated if key in gone]


def removal_notice(removed: Figures) -> Text:
    """`removed` is what the estimated entries came to by themselves."""
    notice = Text(
        "為免重複計算或與新數值不符，已移除這些推估值{tonnes}：{labels}。",
        "These estimates{tonnes} are removed, as they would count twice or no longer hold: {labels}.",
    )
    return _naming(notice, removed)


def return_notice(returned: Figures) -> Text:
    return _naming(
        Text("已恢復這些推估值{tonnes}：{labels}。", "These estimates{tonnes} are back: {labels}."), returned
    )


def _naming(notice: Text, figures: Figures) -> Text:
    co2e = add([figures.co2e(line) for line in figures.lines.values()])
    tonnes = Text("（共 {co2e} 公噸 CO₂e）", " ({co2e} t CO₂e in all)").format(co2e=fixed(co2e, 0)) if co2e else NOTHING
    return notice.format(tonnes=tonnes, labels=COMMA.join(key.label for key in figures.lines))


def superseded(key: EntryKey, entries: Entries) -> bool:
    """Whether the county's figures in other entries count some of what an estimate for `key` did."""
    return any(each != key and is_own(entry) and covers(each, key) for each, entry in entries.items())


def own_part(entry: EntryData) -> EntryData | None:
    """What stays of an estimated entry that is no longer wanted: whatever the county has put in it."""
    rest = without_estimate(entry)
    return rest if rest.values or rest.note else None


def _overlaps_others(difference: Difference, loaded: Collection[str]) -> bool:
    key, before, after = difference
    if not after or not is_own(after) or is_own(before):
        return False
    in_place_of_estimate = before and before.estimated and key.source not in loaded
    return not in_place_of_estimate or bool(after.notation and not key.item)


def includes_others(host: str, entries: Entries) -> bool:
    """Whether the source is still given as reported emissions, in which the sources marked `IE` are included."""
    return any(
        key.source == host and entry.method == REPORTED and entry.values and not entry.notation
        for key, entry in entries.items()
    )


def brought_back(entries: Entries, removed: Iterable[EntryData]) -> list[Difference]:
    """When a change is undone: those of the estimates that it replaced for which no other figure has come since."""
    own = [key for key, entry in entries.items() if is_own(entry)]
    free = {
        entry.key: entry
        for entry in removed
        if entry.estimated and entry.key not in entries and not any(covers(each, entry.key) for each in own)
    }
    return [
        Difference(key, None, entry)
        for key, entry in free.items()
        if key.source not in INCLUDED or includes_others(INCLUDED[key.source].host, {**entries, **free})
    ]
