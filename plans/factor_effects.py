"""What a change of factors would do to each county's pathway, before it is saved."""

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from factors.drafts import Draft
from factors.grid_factors import is_grid_factor
from factors.models import County
from inventory.compilation.plan.projection_inputs import start_from
from inventory.compilation.plan.stored_scenarios import find_scenario, lineup_of
from inventory.core.analysis.targets import side_of
from inventory.core.projection.projecting import totals_of
from inventory.records.entries import read_entries
from inventory.records.recomputation import counted_inputs
from plans.pathway import Pathway
from plans.start_year import start_if_any


class PathwayEffect(NamedTuple):
    county: County
    year: int
    before: float
    after: float
    target: float | None


def effects_on_pathways(drafts: Collection[Draft], counties: Iterable[County]) -> Iterator[PathwayEffect]:
    """For each plan whose projection moves, its total in the year of its next target, or else in the last year."""
    of_grid = any(is_grid_factor(each.span.key) for each in drafts)
    for county in counties:
        concerned = any(each.span.county_id in (None, county.code) for each in drafts)
        if not (concerned and (of_grid or county.targets.exists() or county.measures.exists())):
            continue
        if not (start := start_if_any(county)):
            continue
        pathway, gwp = Pathway(start, lineup_of(find_scenario(county))), start.start.gwp
        if start.inventory.editable:
            data = counted_inputs(county.code, start.year, gwp, read_entries(start.inventory), drafts)
            changed = start_from(county, data, gwp, pending=drafts)
        else:
            changed = start_from(county, start.compilation.inputs, gwp, start.start.counted, drafts)
        after, before = totals_of(changed, pathway.lineup.core), pathway.projection.total
        moved = [year for year in (pathway.main_year, *reversed(after)) if side_of(after[year] - before(year))]
        for year in moved[:1]:
            yield PathwayEffect(county, year, before(year), after[year], pathway.targets.get(year))
