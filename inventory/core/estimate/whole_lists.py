"""Which estimates a file sets aside, because it lists all that they stand for."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping

from inventory.core.engine.edits import Difference, Edit, applied, apply_edit
from inventory.core.engine.entries import CONTROL_NUMBER, OVERLAY_SLOT, USUAL_TIER, EntryKey, Origin, Slot, ValueData
from inventory.core.engine.entry_layers import estimated_values, own_activity
from inventory.core.estimate.overlay import Entries, parts_of
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.hosts import INDUSTRY
from inventory.core.methods.other import PUBLISHED, STATISTIC
from inventory.core.methods.overlay import ALL_LISTED
from inventory.core.methods.terms import AMOUNT

Given = Mapping[EntryKey, Mapping[Slot, ValueData]]
"""The values of one file for one year, by entry."""


def set_aside_by(given: Given, entries: Entries, year: int) -> Iterator[Difference]:
    """Marks the estimates that the file's figures replace whole. `entries` have those figures already.

    A source whose estimate is in the file too, as in an export, is not given whole.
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
    registered = {key.source for key, values in figures.items() if CONTROL_NUMBER.search(values[0].reference)}
    for key, entry in entries.items():
        if key.source not in origins.keys() - exported - {STATISTIC} or entry.overlay:
            continue
        if key.source in registered and not key.item and not entry.notation:
            listed = bool(estimated_values(entry))
        else:
            is_total = key.source == INDUSTRY and EntryKey(INDUSTRY) in figures
            whole = whole_year or is_total or _is_history(given.get(key, {}), year)
            listed = whole and entry.estimated and not entry.notation
        if listed:
            mark = overlay_value(ALL_LISTED, origins[key.source]._replace(sheet="", cells=""))
            yield Difference(key, entry, apply_edit(entry, Edit(key, {OVERLAY_SLOT: mark})))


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


def with_lists(entries: Entries, year: int, files: Collection[int], keys: Collection[EntryKey]) -> Entries:
    """The entries, with those of `keys` set aside as if each of the files had been loaded after the estimate."""
    by_file: dict[int, dict[EntryKey, dict[Slot, ValueData]]] = defaultdict(lambda: defaultdict(dict))
    for key, entry in entries.items():
        for slot, value in entry.values.items():
            if value.origin.file_id and value.origin.file_id in files:
                by_file[value.origin.file_id][key][slot] = value
    for file in sorted(by_file):
        entries = applied(entries, [each for each in set_aside_by(by_file[file], entries, year) if each.key in keys])
    return entries
