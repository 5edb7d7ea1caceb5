"""What is left of an estimated entry once the county gives its own figure for it."""

from collections.abc import Mapping

from inventory.engine.entries import KEY_SLOT, USUAL_TIER, EntryData, Slot, ValueData
from inventory.methods.declaration import Method
from inventory.methods.terms import Periods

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


def without_estimate(entry: EntryData) -> EntryData:
    """The entry as if the estimate had never been put in. Her own factors, note and references stay."""
    values = {slot: value for slot, value in entry.values.items() if not value.origin.estimate}
    references = dict.fromkeys(value.reference for _, value in sorted(values.items()) if value.reference)
    tier = max((value.tier for value in values.values()), default=USUAL_TIER)
    return EntryData.blank(entry.key)._replace(
        tier=tier, reference="；".join(references), note=entry.note, values=values
    )


def taken_over(entry: EntryData, values: Values, method: str) -> EntryData:
    """The entry to which `values` are to be added, with the method that will count them.

    An estimated figure gives way to the county's own, so that the two are never added. Of a landfill's
    history only the years that she gives do: the other years' deposits still decay.
    """
    if not entry.estimated:
        return entry if method == entry.method else entry._replace(method=method)
    own, methods = own_activity(entry, values), entry.key.methods
    if not own:
        if method != entry.method and method in methods and needs_no_figure(methods[method]):
            entry = without_estimate(entry)._replace(tier=methods[method].usual_tier)
        return entry._replace(method=method)
    fields = {field for field, _ in own}
    preferred = [methods[method]] if method in methods else []
    counting = next((each for each in (*preferred, *methods.values()) if each.leads & fields), None)
    continues = counting and any(term.lead and term.periods is Periods.HISTORY for term in counting.terms)
    if continues and KEY_SLOT not in own:
        years = {(field, period[:4]) for field, period in own}
        kept = {slot: value for slot, value in entry.values.items() if not (value.origin.estimate and slot in years)}
        rest = entry._replace(values=kept)
    else:
        rest = without_estimate(entry)
    return rest._replace(method=counting.code) if counting else rest
