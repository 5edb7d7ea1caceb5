"""The sources that a measure can act on: those that its form offers, and reading one from a form or a sheet."""

import json
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from basics.quantities.text import DOT, Refusal, Text, fold, quoted, tidy
from inventory.core.engine.catalogue import TODAY
from inventory.core.engine.entries import NAME_LIMIT, EntryKey
from inventory.core.methods.declaration import Source
from inventory.core.methods.terms import AMOUNT
from inventory.core.projection.measures import Activity
from inventory.records.plan_fields import sources_label

Stored = list[str]
"""A source, an item and a name."""

_PARTS = re.compile(r"\s*[・·‧]\s*")
_UNKNOWN = Text(
    "找不到排放源{text}。請依清單上的名稱填寫，例如「道路運輸燃料・車用汽油」。",
    "There is no source {text}. Write it as the form lists it, such as “Road fuel · Gasoline”.",
)
_CAN_GROW = ("electricity.", "waste.")
_NO_TREATMENT = "waste.open_burning"
ENERGY = "energy"


class Offer(NamedTuple):
    """One choice in a form's list of sources."""

    heading: Text
    label: Text
    activities: tuple[Activity, ...]

    @property
    def value(self) -> str:
        return spelled(list(each.key) for each in self.activities)


def spelled(sources: Iterable[Stored]) -> str:
    """Sources as the value of a form's input, which is the same in both languages."""
    listed = list(sources)
    return json.dumps(listed, ensure_ascii=False) if listed else ""


def own_unit(activity: Activity) -> str:
    """The unit in which its formula counts it. Blank where it has none, or where its items differ."""
    source = TODAY.source(activity.source)
    items = [activity.item] if activity.item or not source.items else [each.code for each in source.items]
    units = {term.unit if (term := TODAY.terms(source.code, item).get(AMOUNT)) else "" for item in items}
    return units.pop() if len(units) == 1 else ""


def family_of(activity: Activity) -> str:
    """What can take its place: energy for energy, one treatment of waste for another, one animal for another."""
    family = activity.source.partition(".")[0]
    return ENERGY if family in ("electricity", "fuel", "steam") else family


def _source_named(name: str) -> Source | None:
    wanted = fold(name)
    return next((each for each in TODAY.sources.values() if wanted in map(fold, (each.code, *each.label.pair))), None)


def _activity_named(text: str) -> Stored:
    first, *rest = _PARTS.split(text.strip(), maxsplit=1)
    if not (source := _source_named(first)):
        raise Refusal(_UNKNOWN, text=quoted(text))
    if not (rest and source.items):
        return [source.code, "", tidy("".join(rest), NAME_LIMIT)]
    second, *name = _PARTS.split(rest[0], maxsplit=1)
    for item in source.items:
        if fold(second) in map(fold, (item.code, *item.label.pair, *item.spellings)):
            return [source.code, item.code, tidy("".join(name), NAME_LIMIT)]
    raise Refusal(_UNKNOWN, text=quoted(text))


def _from_form(text: str) -> list[Stored]:
    with suppress(ValueError, TypeError, RecursionError):
        keys = [EntryKey(*each) for each in json.loads(text)]
        all_text = all(isinstance(part, str) for key in keys for part in key)
        if all_text and all(TODAY.declares(key.source, key.item) for key in keys):
            return [[key.source, key.item, tidy(key.name, NAME_LIMIT)] for key in keys]
    raise Refusal(_UNKNOWN, text=quoted(text))


def parse_sources(text: str) -> list[Stored]:
    """Reads what a form sends, or labels with semicolons between them, as a sheet has."""
    if text.startswith("["):
        return _from_form(text)
    names: list[str] = []
    for piece in re.split(r"(?=[;；])", text):
        name = piece.lstrip(";；")
        in_a_name = names and _PARTS.search(names[-1]) and not _source_named(_PARTS.split(name)[0])
        if in_a_name and name.strip():
            names[-1] += piece
        elif name.strip():
            names.append(name)
    return [_activity_named(name) for name in dict.fromkeys(names)]


def parse_destination(text: str) -> Stored:
    sources = parse_sources(text)
    if len(sources) != 1:
        raise Refusal(Text("只能填一個排放源。", "Give one source."))
    return sources[0]


def _offer(activity: Activity, label: Text | None = None) -> Offer:
    heading = TODAY.groups.get(TODAY.place_of(activity.source, activity.item)) or Text("其他", "Other")
    return Offer(heading, label or activity.label, (activity,))


def offer_of(sources: Sequence[Stored]) -> Offer:
    """The choice for sources that a measure has, and that the list lacks."""
    activities = tuple(Activity(*each) for each in sources)
    return Offer(Text("目前的設定", "As it is set"), sources_label(sources), activities)


def _across_sources(keys: Sequence[EntryKey]) -> list[Offer]:
    """All electricity, that of homes and shops, and each fuel that several sources burn."""
    electricity = tuple(dict.fromkeys(Activity(key.source) for key in keys if key.source.startswith("electricity.")))
    in_buildings = tuple(each for each in electricity if each.key.declared.place == "residential_commercial")
    sets = {Text("所有用電", "All electricity"): electricity}
    sets[Text("住宅與服務業用電", "Residential and services electricity")] = in_buildings
    fuels = [key for key in keys if key.source.startswith("fuel.") and key.item]
    for key in fuels:
        label = Text("所有排放源的{fuel}", "{fuel}, in every source").format(fuel=key.item_label)
        sets[label] = tuple(dict.fromkeys(Activity(each.source, each.item) for each in fuels if each.item == key.item))
    heading = Text("多個排放源", "Several sources")
    return [Offer(heading, label, activities) for label, activities in sets.items() if len(activities) > 1]


def sources_offered(keys: Sequence[EntryKey]) -> list[Offer]:
    """For an inventory with these entries: each entry, each item and each source as a whole, and some sets."""
    offers: dict[Activity, Offer] = {}
    for key in keys:
        of_source = {each.item for each in keys if each.source == key.source}
        if key.declared.place and (len(of_source) > 1 or not key.item):
            label = DOT.join([key.source_label, Text("全部", "all")]) if len(of_source) > 1 else None
            offers.setdefault(Activity(key.source), _offer(Activity(key.source), label))
        offers.setdefault(whole := Activity(key.source, key.item), _offer(whole))
        if key.name and sum(whole.covers(each) for each in keys) > 1:
            offers[Activity(*key)] = _offer(Activity(*key))
    return [*offers.values(), *_across_sources(keys)]


def destinations_offered(keys: Sequence[EntryKey]) -> list[Offer]:
    """Electricity, the ways to treat waste, each source's usual fuels, and whatever else the inventory has."""
    found = [Activity(key.source, key.item) for key in keys]
    for source in TODAY.sources.values():
        if source.code.startswith(_CAN_GROW) and not source.items and source.code != _NO_TREATMENT:
            found.append(Activity(source.code))
        elif source.code.startswith("fuel.") and any(key.source == source.code for key in keys):
            found += (Activity(source.code, item) for item in source.usual_items)
    counted = (each for each in set(found) if own_unit(each) and each.key.declared.place in TODAY.groups)
    return [_offer(each) for each in sorted(counted, key=lambda each: each.key.rank)]


def everyday_keys() -> list[EntryKey]:
    """What is offered to a county that has no whole year yet."""
    sources = (each for each in TODAY.required if each.place in TODAY.groups)
    return [EntryKey(source.code, item) for source in sources for item in source.usual_items or ("",)]
