"""National statistics, which go to the library so that fuels can be shared out."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from django.db.models import Q

from basics.editing.permissions import EDIT, REVISE_NATIONAL, Actor
from basics.quantities.units import unit_for
from factors.county_names import counties_of
from factors.drafts import TEXT_LIMIT, Draft, Span, Statement
from factors.keys import all_keys
from factors.library.keys import subject_of
from factors.library.models import SHARED, StatisticRevision
from factors.library.services import successor
from factors.models import County
from factors.national_figures import stored_figures
from inventory.core.engine.entries import EntryKey, ValueData
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.other import PUBLISHED
from inventory.models import Entry, Inventory
from inventory.uploads.reading.observations import of_national
from inventory.uploads.reading.rows import NationalFigure, Reading, ValueRow, Wanted

_FUEL_USE = "national.fuel."
_ALLOCATED_TIER = 3
_NOT_SHARED_OUT = (
    "national.fuel.services.jet_fuel",
    "national.fuel.services.aviation_gasoline",
    "national.fuel.services.gasoline",
)
"""These are burnt by aircraft and vehicles, not in a county's buildings, so its population says nothing of them."""


@dataclass(frozen=True, slots=True)
class FactorPlan:
    draft: Draft
    replaces: StatisticRevision | None
    changes: bool
    figure: NationalFigure

    @property
    def seen(self) -> int:
        return self.replaces.number if self.replaces else 0

    @property
    def revision(self) -> StatisticRevision:
        """The library's next revision, with the cells that gave it."""
        revision = successor(None, of_national(self.figure), self.draft.span.county_id or SHARED)
        revision.number = self.seen + 1
        return revision


def _counties(actor: Actor, wanted: Wanted) -> list[County]:
    return [county for county in counties_of(actor, EDIT) if wanted.takes_county(county)]


def _says(revision: StatisticRevision | None, figure: NationalFigure) -> bool:
    if not revision or revision.withdrawn:
        return False
    usual = all_keys()[figure.key].unit
    return (
        unit_for(revision.unit, usual).convert(Decimal(revision.value), unit_for(figure.unit, usual)) == figure.number
    )


def plan_factors(actor: Actor, readings: list[Reading], wanted: Wanted) -> list[FactorPlan]:
    """Plans the changes to national figures.

    An officer may not change the library's figures, so hers are held for her counties alone.
    """
    figures = {(each.key, each.year): each for reading in readings for each in reading.national}
    if not figures:
        return []
    stored = stored_figures()
    reaches = [None] if actor.has_perm(REVISE_NATIONAL) else [county.code for county in _counties(actor, wanted)]
    plans = []
    for (key, year), figure in sorted(figures.items()):
        note = figure.note[:TEXT_LIMIT]
        statement = Statement(f"{figure.number:f}", figure.unit, 2, None, None, figure.publication, note, False, False)
        for county in reaches:
            subject, span = subject_of(key, year), Span(key, county, year, year)
            own = stored.get((subject, county or SHARED))
            in_force = own if own and not own.withdrawn else stored.get((subject, SHARED))
            plans.append(FactorPlan(Draft(span, statement, note), own, not _says(in_force, figure), figure))
    return plans


def allocation_rows(actor: Actor, readings: list[Reading], wanted: Wanted) -> Iterator[ValueRow]:
    """A `share` entry for each national fuel use, unless the county has other entries for that source or its group."""
    uses = [each for reading in readings for each in reading.national if each.key.startswith(_FUEL_USE)]
    uses = [each for each in uses if each.key not in _NOT_SHARED_OUT]
    if not (wanted.allocate and uses):
        return
    counties = _counties(actor, wanted)
    others = Entry.objects.filter(Q(source__startswith="fuel.") | Q(source=PUBLISHED), inventory__county__in=counties)
    rows = others.exclude(method="share").values_list("inventory__county", "inventory__year", "source", "item")
    taken = {(county, year, item if source == PUBLISHED else source) for county, year, source, item in rows}
    frozen = set(Inventory.objects.exclude(submission=None).values_list("county", "year"))
    for use in uses:
        sector, fuel = use.key.removeprefix(_FUEL_USE).split(".")
        key, value = EntryKey(f"fuel.{sector}", fuel), ValueData("", "", _ALLOCATED_TIER, use.publication)
        for county in counties:
            names = {(county.code, use.year, name) for name in (key.source, SOURCES[key.source].place)}
            if (county.code, use.year) not in frozen and not taken & names:
                yield ValueRow(county, use.year, key, None, value, "share")
