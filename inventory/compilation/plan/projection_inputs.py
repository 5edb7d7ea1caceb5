"""A year's inputs, completed with what a projection needs of the registry."""

from collections.abc import Mapping

from factors.grid_factors import ISLAND
from factors.keys import all_keys
from factors.library.keys import is_national
from factors.models import County
from factors.registry import factors_for
from inventory.compilation.plan.grid_targets import grid_targets, published_grid
from inventory.compilation.plan.stored_scenarios import find_scenario, lineup_of
from inventory.core.engine.binding import registry_value
from inventory.core.engine.entries import EntryKey, InventoryData
from inventory.core.methods.electricity import GRID
from inventory.core.projection.grid import grid_path
from inventory.core.projection.projecting import project
from inventory.core.projection.results import Projection
from inventory.core.projection.start import Start
from inventory.records.recomputation import factors_used


def start_from(county: County, data: InventoryData, gwp: str, counted: Mapping[EntryKey, float] | None = None) -> Start:
    """The year keeps the factors that its lines use. Today's registry gives the others, and the grid's path."""
    data = data.today
    # An island's factor would come before the main grid's, with which a year may have been submitted.
    keys = [key for key in all_keys() if not is_national(key) and key != ISLAND]
    factors = factors_for(county.code, data.year, keys) | factors_used(data)
    targets = {year: aim.factor for year, aim in grid_targets().items()}
    published = published_grid(county.code)
    data = data._replace(factors=factors)
    if (used := registry_value(GRID, GRID.factor, data)) is not None:
        published[data.year] = used  # a submission's may have been revised since
    grid = grid_path(data.year, published, targets)
    return Start(data, gwp, grid, counted)


def plan_projection(county: County, data: InventoryData, gwp: str) -> Projection:
    """The county's plan, projected from these inputs whether or not they are its latest."""
    return project(start_from(county, data, gwp), lineup_of(find_scenario(county)).core)
