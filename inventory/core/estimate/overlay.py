"""How much of each estimated entry still counts, under the county's own figures.

A year stores both. Each calculation starts here, so the result depends on what stands and not on the order of steps.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from decimal import Decimal
from math import fsum
from typing import NamedTuple

from basics.quantities.text import COMMA, Text
from basics.quantities.units import parse_unit
from inventory.core.engine.calculate import work_out
from inventory.core.engine.entries import OVERLAY_SLOT, EntryData, EntryKey, InventoryData, Slot, ValueData
from inventory.core.engine.entry_layers import needs_no_figure, own_activity
from inventory.core.estimate.derivation import REST, SCALE, Derivation, derive, read_derivation
from inventory.core.estimate.electricity import SOLD, is_left_over, less_surplus
from inventory.core.estimate.rules import INCLUDED, LIGHT_FUELS
from inventory.core.estimate.sites import NamedSites
from inventory.core.methods.agriculture import ALL_ITEMS, BOTH_CROPS
from inventory.core.methods.hosts import INDUSTRY, SITE_KINDS
from inventory.core.methods.other import PUBLISHED, STATISTIC
from inventory.core.methods.reported import REPORTED
from inventory.core.methods.terms import ALL_LISTED, BESIDE, IMPORTED

Entries = Mapping[EntryKey, EntryData]

OTHER_SITES = Text("其餘場所", "Other sites")
REST_OF_SITE = Text("此事業的其餘排放", "The rest of this site")
_NAMED = 3
_WHOLE = Text("推估值的排放量", "Emissions of the whole estimate")
_TAKEN = Text("另行填報：{entries}", "Entered separately: {entries}")
_TAKEN_TONNES = Text("另行填報者的排放量：{entries}", "Emissions entered separately: {entries}")
_AND_MORE = Text("{entries}等 {count} 筆", "{entries} and others, {count} in all")


def is_own(entry: EntryData | None) -> bool:
    """Whether it gives the county's own figure or notation key for something that the estimate counts too."""
    if not entry or entry.estimated or entry.boundary == IMPORTED:
        return False
    return needs_no_figure(entry.counted) or bool(own_activity(entry, entry.values))


def host_of(source: str) -> str:
    """The source whose estimate includes this one's emissions."""
    return INCLUDED[source].host if source in INCLUDED else source


def concerned(sources: Collection[str]) -> set[str] | None:
    """The sources whose entries decide how much counts of these sources' estimates. None for all."""
    if PUBLISHED in sources:
        return None
    hosts = set(map(host_of, sources))
    hosts.update(() if hosts.isdisjoint(SOLD) else SOLD)
    return {*hosts, *(source for source in INCLUDED if host_of(source) in hosts), PUBLISHED, STATISTIC}


class Overlay(NamedTuple):
    """What the county's entries do to the estimated ones."""

    aside: set[EntryKey]
    """The estimated entries that do not count at all."""
    inside: dict[EntryKey, list[EntryKey]]
    """Estimated entries, each with the county's entries that it includes."""
    sites: NamedSites


def overlay_of(entries: Entries) -> Overlay:
    estimated = [entry for entry in entries.values() if entry.estimated and entry.key.source != STATISTIC]
    if not estimated:
        return Overlay(set(), {}, NamedSites({}))
    own: dict[str, list[EntryData]] = defaultdict(list)
    for entry in entries.values():
        if is_own(entry):
            own[entry.key.source].append(entry)
    published = {entry.key.item for entry in own[PUBLISHED]}
    aside = {each.key for each in estimated if each.key.declared.place in published or _gives_way(each, own)}
    sites = NamedSites(entries)
    aside |= _sites_aside(entries, sites, aside)
    hosts = {key.source for key, entry in entries.items() if key not in aside and _is_reported(entry)}
    aside |= {
        each.key for each in estimated if each.notation and each.key.source in INCLUDED.keys() - _guests_of(hosts)
    }
    lines: dict[str, list[EntryKey]] = defaultdict(list)
    for each in estimated:
        if each.key not in aside and not each.notation and not is_left_over(each):
            lines[each.key.source].append(each.key)
    inside: dict[EntryKey, list[EntryKey]] = defaultdict(list)
    for source, parts in own.items():
        for part in parts:
            for key in _including(part, lines[host_of(source)], sites):
                inside[key].append(part.key)
    return Overlay(aside, dict(inside), sites)


def replaced_site(entry: EntryData, sites: NamedSites) -> str:
    """The control number of the named site for whose whole estimate one of the county's entries stands, if any.

    A site's processes are only a part of it, and a notation key for one fuel says nothing of the rest.
    """
    partial = entry.key.source in INCLUDED or (entry.notation and entry.key.item)
    return sites.of(entry) if is_own(entry) and not partial and entry.overlay != BESIDE else ""


def _sites_aside(entries: Entries, sites: NamedSites, aside: Collection[EntryKey]) -> set[EntryKey]:
    """The named sites' estimates that do not count.

    The county has the site's own figure, or has listed all sites, or the line of the other sites includes this one.
    """
    replaced = {(key.source, replaced_site(entry, sites)) for key, entry in entries.items() if key.name and sites.lines}
    listed = {source for source, key in sites.others.items() if key in aside and entries[key].overlay == ALL_LISTED}
    return {
        key
        for key, number in sites.lines.items()
        if entries[key].estimated
        and ((key.source, number) in replaced or key.source in listed or number not in sites.named[key.source])
    }


def _guests_of(hosts: Collection[str]) -> set[str]:
    return {source for source, why in INCLUDED.items() if why.host in hosts}


def _is_reported(entry: EntryData) -> bool:
    """Whether it is given as reported emissions, which include the sources that the estimate marks `IE`."""
    return entry.method == REPORTED and any(lead.is_number for lead in entry.leads())


def _gives_way(estimate: EntryData, own: Mapping[str, list[EntryData]]) -> bool:
    """Whether the county's entries stand for all that an estimated entry does."""
    key = estimate.key
    of_source = own.get(key.source, [])
    if estimate.overlay == ALL_LISTED:
        return bool(of_source) or any(own.get(guest) for guest in _guests_of([key.source]))
    if estimate.notation:
        return bool(of_source)
    whole = {each.key.item: each for each in of_source if not each.key.name and each.overlay != BESIDE}
    if is_left_over(estimate):  # a sector's kWh do not include it
        return "" in whole and (bool(whole[""].notation) or whole[""].method == REPORTED)
    if key.source == INDUSTRY and "" in whole and not whole[""].notation and key.item:
        return False  # that figure is the registered facilities' total, and light industry is not in it
    items = {item.code for item in key.declared.items} - set(ALL_ITEMS)
    return any(item in whole for item in (*ALL_ITEMS, key.item)) or bool(items and items <= whole.keys())


def _including(part: EntryData, lines: list[EntryKey], sites: NamedSites) -> list[EntryKey]:
    """Those of a source's estimated lines that include one of the county's entries."""
    key = part.key
    if part.notation or part.overlay == BESIDE or is_left_over(part):
        return []
    if number := sites.of(part):
        return [line for line in lines if sites.lines.get(line) == number]
    if key.name:
        lines = [line for line in lines if line not in sites.lines]
    totals = [line for line in lines if line.item in ALL_ITEMS]
    if key.source in INCLUDED:
        return totals
    if key.item in ALL_ITEMS:
        return totals if totals or key.source == INDUSTRY else lines
    if part.covered or (key.source == INDUSTRY and key.item in LIGHT_FUELS and not key.name):
        return []  # it has taken the place of its own line
    return [line for line in lines if line.item == key.item] + totals


def parts_of(line: EntryKey, entries: Entries) -> list[EntryKey]:
    """The county's entries that an estimated line includes, whether or not it is set aside.

    The line of the other registered sites speaks for the whole register, so it has the named sites' too.
    """
    sites = NamedSites(entries)
    whole_register = line == sites.others.get(line.source)
    related = (entry for key, entry in entries.items() if host_of(key.source) == line.source and is_own(entry))
    return [entry.key for entry in related if _including(entry, [line], sites) or (whole_register and sites.of(entry))]


def counted(data: InventoryData, gwp: str) -> InventoryData:
    """The inputs as they count: without the estimates that are set aside, and with only the rest of the others."""
    aside, inside, sites = overlay_of(data.entries)
    entries = {key: entry for key, entry in data.entries.items() if key not in aside and not _only_marked(entry)}
    subtraction = _Subtraction(data, gwp, inside, sites.lines)
    # A fuel's line gives way before the total, and the other registered sites before the named ones.
    for key in sorted(inside, key=lambda key: (key.item in ALL_ITEMS, key in sites.lines, key)):
        entries[key] = subtraction.rest_of(key)
    for entry in [each for each in entries.values() if each.estimated and is_left_over(each)]:
        entries[entry.key] = less_surplus(entry, data.entries, data.year)
    return data._replace(entries=entries)


def _only_marked(entry: EntryData) -> bool:
    return entry.values.keys() == {OVERLAY_SLOT} and not entry.key.name and not needs_no_figure(entry.counted)


def as_stored(entry: EntryData) -> EntryData:
    """An entry that `counted` gave, with the whole estimate in place of its rest."""
    estimated = {slot for slot, value in entry.values.items() if value.origin.estimate}
    whole = {slot: value for slot, value in entry.covered.items() if slot in estimated}
    covered = {slot: value for slot, value in entry.covered.items() if slot not in whole}
    return entry._replace(values=entry.values | whole, covered=covered)


class _Subtraction:
    """Takes the county's entries out of the estimates that include them.

    An entry that gives the same quantity, such as kWh, is taken out in that. Any other is taken out by its tonnes CO2e.
    """

    def __init__(
        self, data: InventoryData, gwp: str, inside: Mapping[EntryKey, list[EntryKey]], sites: Collection[EntryKey]
    ) -> None:
        self.data, self.inside, self.sites = data, inside, sites
        keys = {*inside, *(part for parts in inside.values() for part in parts)}
        self.workings = {key: work_out(data.entries[key], data.entries[key].counted, data) for key in keys}
        self.tonnes = {key: self._co2e(key, gwp) for key in keys}
        self.left = dict.fromkeys(keys, 1.0)
        """The share of each of the county's entries that no estimate has given up yet."""

    def _co2e(self, key: EntryKey, gwp: str) -> float:
        place = self.data.entries[key].place
        emissions = [each for each in self.workings[key].emissions or () if each.place == place]
        return fsum(each.tonnes * (each.weight(gwp) or 0) for each in emissions)

    def rest_of(self, key: EntryKey) -> EntryData:
        entry = self.data.entries[key]
        parts = sorted(part for part in self.inside[key] if self.left[part] and self.workings[part].emissions)
        alike = [part for part in parts if self._is_alike(part, key)]
        others = [part for part in parts if part not in alike and self.tonnes[part]] if self.tonnes[key] else []
        taken = fsum(self.tonnes[part] * self.left[part] * self._portion(part, key) for part in others)
        rests: dict[Slot, ValueData] = {}
        for slot, value in entry.values.items():
            if value.origin.estimate and value.is_number:
                rest = self._rest(key, slot, value, alike, others, taken)
                if Decimal(rest.content) != value.number:
                    rests[slot] = value._replace(
                        content=rest.content, origin=value.origin._replace(estimate=rest.to_json())
                    )
        if key.item not in ALL_ITEMS:
            self._use_up([part for part in parts if part.item == key.item], self.tonnes[key])
        elif key.source in SITE_KINDS and key not in self.sites:
            self._use_up([part for part in parts if not part.name], self._room(key))
        whole = {slot: entry.values[slot] for slot in rests}
        return entry._replace(values=entry.values | rests, covered={**entry.covered, **whole})

    def _use_up(self, parts: list[EntryKey], room: float) -> None:
        """Leaves to the next lines what this one had no room for."""
        tonnes = fsum(self.tonnes[part] * self.left[part] for part in parts)
        for part in parts:
            self.left[part] *= max(0, 1 - room / tonnes) if tonnes else 0

    def _room(self, key: EntryKey) -> float:
        """What a line of registered sites has left for the whole county's figures, once its sites' own are out."""
        return max(
            0, self.tonnes[key] - fsum(self.tonnes[part] * self.left[part] for part in self.inside[key] if part.name)
        )

    def _portion(self, part: EntryKey, key: EntryKey) -> float:
        """The share of an entry that comes out of this line. One that names no fuel comes out of all alike.

        So does a figure of the whole county come out of all the named sites.
        """
        if key in self.sites and not part.name:
            room = fsum(self._room(each) for each in self.inside if each in self.sites and each.source == key.source)
            return self._room(key) / room if room else 0
        if key.item in ALL_ITEMS or part.item == key.item:
            return 1
        lines = [each for each in self.inside if each.source == key.source]
        return self.tonnes[key] / fsum(self.tonnes[each] for each in lines)

    def _leads(self, key: EntryKey) -> set[tuple[str, str]]:
        return {(each.term.name, each.unit) for each in self.workings[key].inputs if each.term.lead and each.periods}

    def _is_alike(self, part: EntryKey, key: EntryKey) -> bool:
        """Whether both entries give the same quantity of the same thing."""
        same_thing = part.source == key.source and key.item in (part.item, BOTH_CROPS)
        calculated = self.data.entries[key].method != REPORTED
        return same_thing and calculated and self._leads(part) == self._leads(key)

    def _rest(
        self, key: EntryKey, slot: Slot, value: ValueData, alike: list[EntryKey], others: list[EntryKey], taken: float
    ) -> Derivation:
        """One estimated value less the county's entries, with the subtraction as further steps of its derivation."""
        rest = whole = read_derivation(value.origin.estimate)
        label = REST_OF_SITE if key in self.sites else OTHER_SITES
        if amount := self._amount(key, slot, whole.unit, alike):
            part = Derivation(_TAKEN.format(entries=labels_of(alike)), amount, whole.unit)
            rest = derive(REST, label, rest, part, period=whole.period)
        if taken:
            part = Derivation(_TAKEN_TONNES.format(entries=labels_of(others)), _decimal(taken), "tCO2e")
            if whole.unit != "tCO2e" or self.tonnes[key] < 0:
                of_whole = Derivation(_WHOLE, _decimal(self.tonnes[key]), "tCO2e")
                part = derive(
                    SCALE, _TAKEN.format(entries=labels_of(others)), whole, part, of_whole, period=whole.period
                )
            rest = derive(REST, label, rest, part, period=whole.period)
        return rest

    def _amount(self, key: EntryKey, slot: Slot, unit: str, alike: list[EntryKey]) -> Decimal:
        """What those entries give for the quantity and the year of a slot, in `unit`."""
        field, year = slot[0], int(slot[1] or self.data.year)
        inputs = [each for part in alike for each in self.workings[part].inputs if each.periods]
        given = [each for each in inputs if (each.term.name, each.year) == (field, year)]
        if not given:
            return Decimal(0)
        amount = _decimal(fsum(each.value or 0 for each in given))
        return parse_unit(given[0].unit).convert(amount, key.terms[field].read_unit(unit))


def _decimal(number: float) -> Decimal:
    return Decimal(repr(number))


def labels_of(keys: list[EntryKey]) -> Text:
    named = COMMA.join(key.name or key.label for key in keys[:_NAMED])
    return _AND_MORE.format(entries=named, count=len(keys)) if len(keys) > _NAMED else named
