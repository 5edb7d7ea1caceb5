"""Which estimates a file sets aside, because it lists all that they stand for."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal

from basics.quantities.gwp import CO2E
from basics.quantities.units import parse_unit
from factors.library.sites import is_whole_list
from inventory.core.engine.edits import Difference, Edit, applied, apply_edit
from inventory.core.engine.entries import OVERLAY_SLOT, USUAL_TIER, EntryKey, Origin, Slot, ValueData, number_in
from inventory.core.engine.entry_layers import estimated_values, own_activity
from inventory.core.estimate.overlay import Entries, is_own, parts_of
from inventory.core.estimate.sites import NamedSites
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.hosts import INDUSTRY, USUAL_HOSTS, register_of
from inventory.core.methods.other import PUBLISHED, STATISTIC
from inventory.core.methods.terms import ALL_LISTED, AMOUNT

Given = Mapping[EntryKey, Mapping[Slot, ValueData]]
"""The values of one file for one year, by entry."""


def set_aside_by(given: Given, entries: Entries, year: int, as_loaded: Given | None = None) -> Iterator[Difference]:
    """Marks the estimates that the file's figures replace whole. `entries` have those figures already.

    A source whose estimate is in the file too, as in an export, is not given whole. `as_loaded` is all that the file
    gave, where `given` is only what still stands of it.
    """
    figures = {
        key: [values[slot] for slot in activity]
        for key, values in given.items()
        if key in entries and (activity := own_activity(entries[key], values))
    }
    exported = {key.source for key, values in given.items() if any(v.origin.estimate for v in values.values())}
    origins = {key.source: values[0].origin for key, values in figures.items()}
    answered = {*origins, *(key.item for key in figures if key.source == PUBLISHED)}
    whole_year = not exported and all(
        code in answered or source.place in answered for code, source in SOURCES.items() if source.required
    )
    sites = NamedSites(entries)
    for key, entry in entries.items():
        if key.source not in origins.keys() - exported - {STATISTIC} or entry.overlay:
            continue
        if key in sites.lines and key.source in sites.others:
            continue  # it follows the line of the other sites
        if key == sites.others.get(key.source) and _is_register(as_loaded or given, entries, key, sites):
            listed = not entry.notation
        else:
            is_total = key.source == INDUSTRY and EntryKey(INDUSTRY) in figures
            whole = whole_year or is_total or _is_history(given.get(key, {}), year)
            listed = whole and entry.estimated and not entry.notation
        if listed:
            mark = overlay_value(ALL_LISTED, origins[key.source]._replace(sheet="", cells=""))
            yield Difference(key, entry, apply_edit(entry, Edit(key, {OVERLAY_SLOT: mark})))


def tonnes_of(key: EntryKey, field: str, value: ValueData) -> Decimal | None:
    """A reported value's tonnes CO₂e. None for a mass, a quantity of fuel or a notation key."""
    if not value.is_number:
        return None
    unit = key.terms[field].read_unit(value.unit)
    return unit.convert(value.number, parse_unit("tCO2e")) if unit.substance == CO2E else None


def _is_register(given: Given, entries: Entries, others: EntryKey, sites: NamedSites) -> bool:
    """Whether a file is the whole register of a source, of which `others` holds the estimate of the unnamed sites."""
    listed: dict[str, Decimal] = defaultdict(Decimal)
    for key, values in given.items():
        for (field, _), value in values.items():
            if register_of(key.source) == others.source and (number := number_in(value.reference)):
                listed[number] += tonnes_of(key, field, value) or 0
    expected = next(iter(estimated_values(entries[others]).values()))
    # A site whose processes the county has entered has not closed since the year from which the estimate is carried.
    known = {sites.of(entry) for entry in entries.values() if entry.key.source in USUAL_HOSTS and is_own(entry)}
    same_year = not expected.origin.carried_from or bool(known - {""} - listed.keys())
    return bool(listed) and is_whole_list(listed, sites.named[others.source], expected.number, same_year=same_year)


def with_lapses(stored: Entries, differences: Collection[Difference]) -> list[Difference]:
    """The differences, and the clearing of each "all are listed" that they make untrue.

    The officer said it of the entries that there were, so it lapses when one of them goes. A file's lapses with the last.
    """
    after, changes = applied(stored, differences), {each.key: each for each in differences}
    for key, entry in after.items():
        if entry.estimated and entry.overlay == ALL_LISTED:
            listed, left = (len(parts_of(key, side)) for side in (stored, after))
            if left < listed and not (left and entry.values[OVERLAY_SLOT].origin.file_id):
                changes[key] = Difference(key, stored.get(key), apply_edit(entry, Edit(key, {OVERLAY_SLOT: None})))
    return list(changes.values())


def overlay_value(choice: str, origin: Origin) -> ValueData:
    return ValueData(choice, "", USUAL_TIER, "", origin)


def _is_history(slots: Collection[Slot], year: int) -> bool:
    """Whether they are this year's deposit and earlier ones, so that no estimated year is needed."""
    years = {period[:4] for field, period in slots if field == AMOUNT and len(period) > 3}
    return str(year) in years and len(years) > 1


def with_lists(entries: Entries, year: int, files: Mapping[int, Given], keys: Collection[EntryKey]) -> Entries:
    """The entries, with those of `keys` set aside as if each of the files had been loaded after the estimate.

    `files` has what each gave for registered sites, since a register stays whole when one of its figures is replaced.
    """
    by_file: dict[int, dict[EntryKey, dict[Slot, ValueData]]] = defaultdict(lambda: defaultdict(dict))
    for key, entry in entries.items():
        for slot, value in entry.values.items():
            if value.origin.file_id and value.origin.file_id in files:
                by_file[value.origin.file_id][key][slot] = value
    for file in sorted(by_file):
        marks = set_aside_by(by_file[file], entries, year, files[file])
        entries = applied(entries, [each for each in marks if each.key in keys])
    return entries
