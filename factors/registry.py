"""Which factor holds for a county and a year."""

from collections.abc import Collection, Iterable

from django.db.models import Q

from basics.quantities.counties import ISLANDS
from factors import national_figures
from factors.drafts import Draft, Span
from factors.facts import FactorFact
from factors.grid_factors import GRID, ISLAND, is_grid_factor, island_factor, makes_own_power
from factors.library.keys import is_national
from factors.library.models import StatisticRevision
from factors.library.observations import Library, carried_years
from factors.library.store import current_library
from factors.models import Factor, Revision
from factors.stamps import state_of

_SPAN = ("factor__key", "factor__county", "factor__first_year", "factor__last_year")
_STATED = ("value", "unit", "tier", "minus_percent", "plus_percent", "publication", "note", "assumed")


def registry_state() -> str:
    """Changes with every revision of a factor, or of the library, in which the national figures are."""
    return state_of(Revision, StatisticRevision)


def counties_with_own_factors() -> frozenset[str]:
    """The counties that have a factor, or a national statistic, of their own. All the others use the same."""
    with_factors = Factor.objects.values_list("county", flat=True).distinct()
    with_statistics = StatisticRevision.objects.values_list("holder", flat=True).distinct()
    return frozenset(county for county in (*with_factors, *with_statistics, *ISLANDS) if county)


def factors_for(
    county: str, year: int, keys: Collection[str], pending: Iterable[Draft] = (), library: Library | None = None
) -> dict[str, FactorFact]:
    """The factors that hold for a county and year.

    The county's own before the nation's; among those, the span that starts last, then the shortest.

    A key with no factor for that very year is absent: no other year's stands in. `pending` drafts
    count as if they were saved. National statistics, and an island's grid factor, come from the library.
    For the latter, `library` stands in for the stored one.
    """
    rows = Revision.objects.current().filter(
        Q(factor__county=county) | Q(factor__county=None),
        factor__key__in=keys,
        factor__first_year__lte=year,
        factor__last_year__gte=year,
        withdrawn=False,
    )
    facts = {
        Span(key, place, first, last): FactorFact(key, pk, number, place or "", *stated)
        for key, place, first, last, pk, number, *stated in rows.values_list(*_SPAN, "factor_id", "number", *_STATED)
    }
    if statistics := [key for key in keys if is_national(key)]:
        facts |= national_figures.facts_for(year, statistics, county)
    for draft in pending:
        span = draft.span
        facts.pop(span, None)
        if span.covers(county, year) and not draft.statement.withdrawn:
            facts[span] = draft.fact
    ranked = sorted(facts, key=lambda span: (bool(span.county_id), span.first_year, -span.last_year))
    found = {span.key: facts[span] for span in ranked}
    stored = found.pop(ISLAND, None)  # or it would become the default of a county on the main grid
    if ISLAND in keys and makes_own_power(county, year):
        island = stored or island_factor(library or current_library(), county, year)
        found |= {ISLAND: island._replace(county=county)} if island else {}
    return found


def factors_for_estimate(
    county: str, year: int, keys: Collection[str], pending: Collection[Draft] = (), library: Library | None = None
) -> dict[str, FactorFact]:
    """The year's factors and, while it has no grid factor, the latest earlier year's, marked as carried."""
    found = factors_for(county, year, keys, pending, library)
    if GRID in keys and found.keys().isdisjoint({GRID, ISLAND}):
        for other in carried_years(year):
            earlier = factors_for(county, other, [key for key in keys if is_grid_factor(key)], pending, library)
            if GRID in earlier:
                grid = {key: fact for key, fact in earlier.items() if is_grid_factor(key) and key != ISLAND}
                return {key: fact._replace(carried_from=other) for key, fact in grid.items()} | found
    return found
