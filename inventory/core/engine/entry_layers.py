"""The two layers of one entry: the county's own values, and the estimate under them.

An estimated value that the county's figure covers is kept in `EntryData.covered`. It shows again when that figure goes.
`inventory.core.estimate.overlay` does the same between entries.
"""

from collections.abc import Collection, Iterable, Mapping

from inventory.core.engine.entries import KEY_SLOT, OVERLAY_SLOT, USUAL_TIER, EntryData, Slot, ValueData
from inventory.core.methods.declaration import Method
from inventory.core.methods.terms import ALL_LISTED, Periods

Values = Mapping[Slot, ValueData | None]


def needs_no_figure(method: Method) -> bool:
    """Whether the county's statistics and the registry give it all, as for a share of national use."""
    return not any(term.asked for term in method.terms)


def own_activity(entry: EntryData, values: Values) -> set[Slot]:
    """Those of `values` that are the county's own figure or notation key for the activity, under any method."""
    leads = {KEY_SLOT[0]}.union(*(method.leads for method in entry.key.methods.values()))
    return {
        slot
        for slot, value in values.items()
        if value and slot[0] in leads and not value.origin.estimate and (value.is_number or value.is_key)
    }


def has_estimated_history(entry: EntryData) -> bool:
    return any(period and value.origin.estimate for (_, period), value in entry.values.items())


def own_values(entry: EntryData | None) -> dict[Slot, ValueData]:
    return {slot: value for slot, value in entry.values.items() if not value.origin.estimate} if entry else {}


def estimated_values(entry: EntryData | None) -> dict[Slot, ValueData]:
    """The estimate as it was put in the entry, whether or not it shows."""
    if not entry:
        return {}
    return {slot: value for slot, value in entry.values.items() if value.origin.estimate} | dict(entry.covered)


def without_estimate(entry: EntryData) -> EntryData:
    """The entry as if the estimate had never been put in. Her own factors, note and references stay."""
    if not entry.estimated:
        return entry._replace(covered={})
    return with_provenance(EntryData.blank(entry.key)._replace(note=entry.note, values=own_values(entry)))


def with_provenance(entry: EntryData) -> EntryData:
    """The entry with the worst tier of its values, and all their references.

    Months beside a figure for their whole year are not counted, and so are not credited with it.
    """
    years = {slot for slot, value in entry.values.items() if value.is_number and "-" not in slot[1]}
    values = [
        value
        for (field, period), value in sorted(entry.values.items())
        if (field, period) != OVERLAY_SLOT
        and ("-" not in period or years.isdisjoint({(field, ""), (field, period[:4])}))
    ]
    if not values:
        return entry
    references = dict.fromkeys(value.reference for value in values if value.reference)
    return entry._replace(tier=max(value.tier for value in values), reference="；".join(references))


def fields_of(slots: Iterable[Slot]) -> set[str]:
    return {field for field, _ in slots}


def method_for(entry: EntryData, fields: Collection[str]) -> str:
    """The entry's method if its activity is one of those fields, and otherwise the first method of which that holds."""
    methods = entry.key.methods
    candidates = [methods[entry.method]] if entry.method in methods else []
    return next(
        (each.code for each in (*candidates, *methods.values()) if not each.leads.isdisjoint(fields)), entry.method
    )


def layered(entry: EntryData, own: Mapping[Slot, ValueData], estimate: Mapping[Slot, ValueData]) -> EntryData:
    """The entry with the county's values laid over the estimate, so that the two are never added."""
    if not (estimate or entry.estimated):
        return with_provenance(entry._replace(values=dict(own), covered={}))
    hidden = _hidden(entry, own, estimate)
    shown = {slot: value for slot, value in estimate.items() if slot not in hidden}
    after = entry._replace(values=shown | dict(own), covered={slot: estimate[slot] for slot in hidden})
    if shown and not entry.estimated:
        after = after._replace(
            method=method_for(EntryData.blank(entry.key) if after.notation else after, fields_of(shown))
        )
    elif entry.estimated and not shown:
        method = after.key.methods.get(after.method)
        shared = method and needs_no_figure(method)
        after = after._replace(tier=method.usual_tier if method and shared else USUAL_TIER, reference="")
    return with_provenance(after)


def _hidden(entry: EntryData, own: Mapping[Slot, ValueData], estimate: Mapping[Slot, ValueData]) -> set[Slot]:
    """The slots of the estimate that the county's values cover.

    Of a landfill's history those are only the years that she gives: the other years' deposits still decay.
    """
    activity, method = own_activity(entry, own), entry.counted
    if not activity:
        shared = needs_no_figure(method) and method.leads.isdisjoint(fields_of(estimate))
        return set(estimate) if shared else estimate.keys() & own.keys()
    by_year = any(term.lead and term.periods is Periods.HISTORY for term in method.terms)
    listed = OVERLAY_SLOT in own and own[OVERLAY_SLOT].content == ALL_LISTED
    if by_year and KEY_SLOT not in activity and not listed:
        return estimate.keys() & {(field, period[:4]) for field, period in activity}
    return set(estimate)
