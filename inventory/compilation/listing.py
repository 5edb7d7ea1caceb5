"""The entries and fields that the grid and the template put before an officer."""

from collections.abc import Mapping

from inventory.core.engine.edits import has_history
from inventory.core.engine.entries import EntryData, EntryKey
from inventory.core.engine.entry_layers import has_estimated_history, own_activity, without_estimate
from inventory.core.estimate.derivation import derivation_of
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.reported import REPORTED
from inventory.core.methods.terms import Periods, Term
from inventory.core.methods.waste import COMPONENTS


def sources_of(sector: str) -> list[str]:
    return [code for code, source in SOURCES.items() if source.sector == sector]


def listed_entries(sector: str, stored: Mapping[EntryKey, EntryData]) -> list[EntryData]:
    """The sector's own entries, and a blank one for each usual item that has none.

    A source that is divided into items gets a blank entry without one too, for a reported total
    or a notation key.
    """
    entries = {key: entry for key, entry in stored.items() if SOURCES[key.source].sector == sector}
    present = {key._replace(name="") for key in entries}
    for code in sources_of(sector):
        source = SOURCES[code]
        if not source.listed:
            continue
        for item in (*source.usual_items, *(() if source.needs_item else ("",))):
            if (key := EntryKey(code, item)) not in present:
                entries[key] = EntryData.blank(key)
    return sorted(entries.values(), key=lambda entry: entry.key.rank)


def stands_in(entry: EntryData, year: int) -> bool:
    """Whether the year's figure is the estimate's, or a plain share of national use, and so not the county's own."""
    if entry.estimated:
        history = has_history(entry) and not entry.notation
        return not history or not any(period[:4] == str(year) for _, period in own_activity(entry, entry.values))
    shared = entry.method == "share" and not entry.notation
    return shared and not own_activity(entry, entry.values)


def awaiting_own(entry: EntryData, year: int) -> EntryData:
    """An entry that `stands_in`, as the grid offers it: with empty fields for the county's own figure."""
    if not entry.estimated:
        return EntryData.blank(entry.key)._replace(values=entry.values)
    own = without_estimate(entry)
    stated = (
        value.reference
        for value in entry.values.values()
        if (derivation := derivation_of(value)) and value.reference != derivation.reference
    )
    own = own._replace(reference=own.reference or next(stated, ""))
    if not has_estimated_history(entry):
        return own
    earlier = {slot: value for slot, value in entry.values.items() if slot[1] != str(year)}
    return own._replace(method=entry.method, values=earlier | own.values)


def asked_terms(entry: EntryData, *, every: bool = False) -> list[Term]:
    """The terms that the entry's method needs from the officer, and the lead terms she has filled.

    `every` adds the optional shares of a composition, for which a grid has no room.
    """
    method = entry.counted
    filled = {field for field, _ in entry.values}
    leads = [term for term in method.terms if term.lead]
    shown = [term for term in leads if term.name in filled] or leads[:1]
    if method.code == REPORTED:
        return shown
    return shown + [
        term
        for term in method.terms
        if not term.lead and term.periods is not Periods.DAYS and (term.asked or (every and term.name in COMPONENTS))
    ]
