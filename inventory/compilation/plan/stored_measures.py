"""A stored measure as the projection takes it."""

from inventory.core.projection import measures as core
from inventory.models.measures import Measure

DOLLARS_A_THOUSAND = 1000


def effect_of(measure: Measure) -> core.Effect:
    sources, size = tuple(core.Activity(*each) for each in measure.sources), measure.size or 0
    if measure.kind == Measure.Kind.CUT:
        return core.Cut(sources, size, measure.unit)
    if measure.kind == Measure.Kind.RENEWABLES:
        return core.Renewables(sources, size)
    if measure.kind == Measure.Kind.SHIFT:
        above, _slash, below = measure.ratio_unit.partition("/")
        destination = core.Activity(*measure.destination)
        return core.Shift(sources, size, destination, measure.ratio or 0, measure.unit, (above, below))
    achieved = tuple(
        (row.year, row.achieved) for row in (measure.years.all() if measure.pk else ()) if row.achieved is not None
    )
    if measure.status != Measure.Status.DONE:
        return core.Stated(measure.expected or 0, achieved)
    if not (measure.first_year or measure.last_year or achieved):
        return core.Stated(0)  # completed at some time, so it is taken to be in the inventory
    return core.Stated((measure.expected if measure.achieved is None else measure.achieved) or 0, achieved)


def core_measure(measure: Measure) -> core.Measure:
    """Whatever its status: a scenario leaves out those that are stopped. Prefetch `years` to map many."""
    budget = measure.budget
    return core.Measure(
        measure.name,
        effect_of(measure),
        measure.first_year,
        measure.last_year,
        measure.sector,
        None if budget is None else budget * DOLLARS_A_THOUSAND,
        measure.pk or 0,
    )
