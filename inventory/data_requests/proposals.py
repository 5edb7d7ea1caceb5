"""Whom to ask for what: the holders of the sources that are still empty or estimated, the most tonnes first."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from basics.quantities.text import COMMA, Text
from factors.models import County
from inventory.compilation import Compilation
from inventory.compilation.listing import asked_terms, listed_entries, stands_in
from inventory.core.engine.entries import EntryData, EntryKey
from inventory.core.engine.entry_layers import without_estimate
from inventory.core.engine.figures import add
from inventory.core.methods.agriculture import ALL_ITEMS
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.groups import GROUPS
from inventory.core.methods.reported import REPORTED
from inventory.models import DataRequest
from inventory.models.data_requests import Asked

OTHER = "other"
_RAIL = ("electricity.rail", "fuel.rail")
_ISLANDS = "澎湖縣 金門縣 連江縣"
_ON_THE_HIGH_SPEED_LINE = "臺北市 新北市 桃園市 新竹縣 新竹市 苗栗縣 臺中市 彰化縣 雲林縣 嘉義縣 臺南市 高雄市"
_WITH_A_METRO = "臺北市 新北市 桃園市 臺中市 高雄市"


class Holder(NamedTuple):
    """Someone who has figures that no statistic gives."""

    label: Text
    sources: tuple[str, ...]
    agency: str = ""
    """The addressee, where it is the same for every county."""
    shares: bool = False
    """It has only a part of its sources, so its figures are entries under its own name."""
    short_name: str = ""
    """The name of those entries, if not the addressee's."""
    only: str = ""
    """The counties that have it, if not all do."""
    never: str = ""


HOLDERS = {
    "railway": Holder(Text("臺鐵", "Taiwan Railway"), _RAIL, "國營臺灣鐵路股份有限公司", True, "臺鐵", never=_ISLANDS),
    "high-speed": Holder(
        Text("高鐵", "The high-speed railway"),
        _RAIL[:1],
        "台灣高速鐵路股份有限公司",
        True,
        "高鐵",
        _ON_THE_HIGH_SPEED_LINE,
    ),
    "metro": Holder(Text("捷運營運機構", "The metro's operator"), _RAIL[:1], shares=True, only=_WITH_A_METRO),
    "port": Holder(Text("港口管理機關（如有港口）", "The port, if there is one"), ("fuel.shipping",), shares=True),
    "airport": Holder(Text("航空站（如有機場）", "The airport, if there is one"), ("fuel.aviation",), shares=True),
    "waste": Holder(
        Text("廢棄物管理單位", "The waste division"),
        ("waste.landfill", "waste.compost", "waste.incineration", "waste.open_burning"),
    ),
    "effluent": Holder(Text("水污染防治單位", "The water-pollution division"), ("wastewater.industrial",)),
    "sewers": Holder(Text("下水道主管單位", "The sewerage bureau"), ("wastewater.domestic",)),
    "farming": Holder(Text("農業主管單位", "The agriculture bureau"), ("livestock", "rice")),
    "forestry": Holder(
        Text("林業及自然保育署", "The forestry agency"),
        ("forest.growth", "forest.harvest", "forest.fuelwood", "forest.disturbance"),
        "農業部林業及自然保育署",
    ),
}


class Proposal(NamedTuple):
    code: str
    holder: Holder
    entries: list[EntryData]
    """Each with the method under which its figures are asked for."""
    tonnes: float | None = None
    """What is now estimated in their place."""

    @property
    def subjects(self) -> Text:
        return COMMA.join(dict.fromkeys(each.key.source_label for each in self.entries))

    def asked(self, entries: Iterable[EntryData], agency: str) -> list[Asked]:
        """The figures of some of its entries, as that addressee is asked for them."""
        name = (self.holder.short_name or agency) if self.holder.shares else ""
        return [
            Asked(entry.key._replace(name=name or entry.key.name), entry.counted.code, term.name)
            for entry in entries
            for term in asked_terms(entry, every=True)
        ]


def _usual_entries(sources: Iterable[str]) -> list[EntryData]:
    items = ((code, item) for code in sources for item in SOURCES[code].usual_items or [""])
    return [EntryData.blank(EntryKey(code, item)) for code, item in items if item or not SOURCES[code].items]


def _is_open(entry: EntryData, year: int) -> bool:
    """Whether it has no figure of the county's own. One that does not occur, or is elsewhere, needs none."""
    if entry.notation:
        return entry.notation.content == "NE"
    return stands_in(entry, year) or not any(entry.leads())


def _open_entries(compilation: Compilation, holder: Holder) -> Iterator[EntryData]:
    stored = compilation.inputs.entries
    for code in holder.sources:
        listed = [each for each in listed_entries(SOURCES[code].sector, stored) if each.key.source == code]
        whole = stored.get(EntryKey(code))
        if whole and not _is_open(whole, compilation.year):
            continue
        if holder.shares:
            if any(_is_open(each, compilation.year) for each in listed if each.key.item or not SOURCES[code].items):
                yield from _usual_entries([code])
            continue
        for entry in listed:
            is_total = SOURCES[code].items and entry.key.item in ALL_ITEMS
            if not is_total and _is_open(entry, compilation.year):
                yield without_estimate(entry)


def _holders_in(county: County) -> dict[str, Holder]:
    name = county.name_zh
    return {code: each for code, each in HOLDERS.items() if name in (each.only or name) and name not in each.never}


def remainders(compilation: Compilation, requests: Iterable[DataRequest]) -> list[tuple[EntryKey, float]]:
    """What is left of the estimate of a source whose operators have all replied. The officer says whether it counts."""
    answered = {each.holder for each in requests if each.answered}
    operators = {code: each for code, each in _holders_in(compilation.inventory.county).items() if each.shares}
    waiting = {source for code, each in operators.items() if code not in answered for source in each.sources}
    settled = {source for each in operators.values() for source in each.sources} - waiting
    left = (line for line in compilation.figures.lines.values() if line.rest and line.key.source in settled)
    return [(line.key, tonnes) for line in left if (tonnes := compilation.figures.co2e(line))]


def _of_agencies(compilation: Compilation) -> Iterator[Proposal]:
    figures = compilation.figures
    for code, holder in _holders_in(compilation.inventory.county).items():
        lines = (each for each in figures.lines.values() if each.estimated and each.key.source in holder.sources)
        if entries := list(_open_entries(compilation, holder)):
            yield Proposal(code, holder, entries, add(map(figures.co2e, lines)))


def _of_sites(compilation: Compilation) -> Iterator[Proposal]:
    """The registered sites whose figure is another year's, since the register of this one is not out."""
    for key, line in compilation.figures.lines.items():
        if line.site and line.estimated and line.carried_from and line.place in GROUPS:
            holder = Holder(Text.of(key.name), (key.source,), key.name)
            entry = EntryData.blank(key)._replace(method=REPORTED)
            yield Proposal(f"site:{line.site}", holder, [entry], compilation.figures.co2e(line))


def proposals_of(compilation: Compilation) -> list[Proposal]:
    """A year that is as published needs none. The forest, which is not in the total, comes last."""
    found = [] if compilation.publications else [*_of_agencies(compilation), *_of_sites(compilation)]
    return sorted(found, key=lambda each: -(each.tonnes or 0))


def anyone_else() -> Proposal:
    """A request that the officer makes up herself. A share of the whole county, as of septic tanks, is nobody's part."""
    usual = _usual_entries(code for code, each in SOURCES.items() if each.listed and not each.needs_item)
    entries = [each for each in usual if not any(term.lead and term.is_share for term in each.counted.terms)]
    return Proposal(OTHER, Holder(Text("其他機關或事業", "Another agency or firm"), (), shares=True), entries)
