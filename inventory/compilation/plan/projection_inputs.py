"""A year's inputs, completed with what a projection needs of the registry."""

from collections.abc import Collection, Mapping

from basics.quantities.text import Text
from factors.drafts import Draft
from factors.grid_factors import ISLAND, makes_own_power
from factors.keys import all_keys
from factors.library.keys import is_national
from factors.models import County
from factors.registry import factors_for
from inventory.compilation.plan.grid_targets import grid_targets, published_grid
from inventory.compilation.plan.stored_scenarios import find_scenario, lineup_of
from inventory.core.analysis.targets import Steps
from inventory.core.engine.binding import registry_value
from inventory.core.engine.decay import HORIZON
from inventory.core.engine.entries import EntryKey, InventoryData
from inventory.core.methods.electricity import GRID
from inventory.core.projection.projecting import project, totals_of
from inventory.core.projection.results import Projection
from inventory.core.projection.start import Start, grid_path
from inventory.records.recomputation import factors_used

_REGISTRY = Text("係數庫", "the factor registry")


def start_from(
    county: County,
    data: InventoryData,
    gwp: str,
    counted: Mapping[EntryKey, float] | None = None,
    pending: Collection[Draft] = (),
) -> Start:
    """The year keeps the factors that its lines use. Today's registry gives the others, and the grid's path.

    `pending` factors count as if they were saved. An island that makes its own power has no path: its factor holds.
    """
    data = data.today
    # An island's factor would come before the main grid's, with which a year may have been submitted.
    keys = [key for key in all_keys() if not is_national(key) and key != ISLAND]
    data = data._replace(factors=factors_for(county.code, data.year, keys, pending) | factors_used(data))
    if makes_own_power(county.code, HORIZON):
        return Start(data, gwp, {}, counted)
    targets = {year: aim.factor for year, aim in grid_targets().items()}
    published = published_grid(county.code, pending)
    if (used := registry_value(GRID, GRID.factor, data)) is not None:
        published[data.year] = used  # a submission's may have been revised since
    return Start(data, gwp, grid_path(data.year, published, targets), counted, max(published, default=0))


def steps_of(start: Start, projection: Projection) -> dict[int, Steps]:
    """The steps of the bridge, for each year after the start."""
    at_present_grid = totals_of(start.at_present_grid, projection.scenario)
    aims = {year: aim for year, aim in grid_targets().items() if year > start.last_published}

    def steps(year: int) -> Steps:
        aimed_at = min((each for each in aims if each >= year), default=max(aims, default=0))
        return Steps(
            growth=projection.baseline[year] - projection.baseline[start.year],
            grid=projection.grid[year],
            measures=projection.of_measures(year),
            total_at_present_grid=at_present_grid[year],
            factor=start.grid.get(year),
            present_factor=start.grid.get(min(year, start.last_published)),
            source=aims[aimed_at].publication if aimed_at and year > start.last_published else _REGISTRY,
        )

    return {year: steps(year) for year in projection.years[1:]}


def project_plan(county: County, data: InventoryData, gwp: str) -> tuple[Projection, dict[int, Steps]]:
    """The county's plan, projected from these inputs whether or not they are its latest."""
    start = start_from(county, data, gwp)
    projection = project(start, lineup_of(find_scenario(county)).core)
    return projection, steps_of(start, projection)
