"""A county's pathway: a scenario projected from its latest whole year, and held against its targets."""

from dataclasses import dataclass, replace
from functools import cached_property

from basics.quantities.text import COMMA, Text
from basics.quantities.years import year_label
from factors.models import County
from inventory.compilation.plan.projection_inputs import steps_of
from inventory.compilation.plan.stored_scenarios import Lineup, find_scenario, lineup_of
from inventory.core.analysis.targets import Bridge, Steps, bridges_of, path
from inventory.core.estimate.caveats import notes_on_years
from inventory.core.projection.measures import Measure
from inventory.core.projection.projecting import project
from inventory.core.projection.results import Cost, Problem, Projection, Wedge, costs
from inventory.models import Scenario
from plans.start_year import CountyStart, start_of

PROJECTION = Text("情境推估，非盤查結果", "A projection, not an inventory")

_NO_BASE = Text(
    "基準年 {year} 沒有完整的盤查，因此目標無法換算為排放量。",
    "The base year, {year}, has no whole inventory, so the targets are not turned into tonnes.",
)
_UNLIKE_BASE = Text(
    "起始年與基準年 {year} 涵蓋的排放源不同，因此不列出與目標的差距。",
    "The start year and the base year, {year}, do not cover the same sources, so no gap to the targets is stated.",
)
_OUT_OF_REACH = Text(
    "推估涵蓋 {first}至 {last}，因此未列出與 {years}目標的差距。",
    "The projection covers {first} to {last}, so no gap is stated to the target for {years}.",
)
_ILLUSTRATED = Text(
    "標示「示例」的措施，其規模、替代比例與經費皆為虛構，僅供說明操作。",
    "The measures marked as illustrations are made up, in size, ratio and budget, to show how this works.",
)


@dataclass(frozen=True)
class Pathway:
    start: CountyStart
    lineup: Lineup

    @property
    def county(self) -> County:
        return self.start.county

    @property
    def actual(self) -> dict[int, float]:
        return self.start.actual

    @cached_property
    def projection(self) -> Projection:
        return project(self.start.start, self.lineup.core)

    @cached_property
    def reductions(self) -> dict[int, float]:
        """The county's targets after its base year, in per cent below it."""
        return dict(self.county.targets.filter(year__gt=self.start.base_year).values_list("year", "reduction"))

    @property
    def no_base(self) -> Text | None:
        """Why the targets cannot be set against the projection."""
        base = self.start.summaries.get(self.start.base_year)
        if not base or base.partial:
            return _NO_BASE.format(year=year_label(self.start.base_year))
        if not self.start.summaries[self.start.year].compares_with(base):
            return _UNLIKE_BASE.format(year=year_label(self.start.base_year))
        return None

    @property
    def base(self) -> float | None:
        return None if self.no_base else self.start.summaries[self.start.base_year].total

    @cached_property
    def steps(self) -> dict[int, Steps]:
        return steps_of(self.start.start, self.projection)

    @cached_property
    def bridges(self) -> list[Bridge]:
        return bridges_of(self.start.base_year, self.base, self.actual[self.start.year], self.reductions, self.steps)

    @property
    def targets(self) -> dict[int, float]:
        """The tonnes that each target allows."""
        return {each.year: each.level for each in self.bridges if each.level is not None}

    @property
    def main_year(self) -> int:
        """That of the first target that is projected, or else the last of the projection."""
        return next((each.year for each in self.bridges if each.gap is not None), self.projection.years[-1])

    @cached_property
    def path(self) -> dict[int, float]:
        """Straight from the base year through the targets."""
        return {} if self.base is None else path(self.start.base_year, self.base, self.reductions)

    @cached_property
    def costs(self) -> list[Cost]:
        return costs(self.projection)

    @property
    def cautions(self) -> list[Text]:
        """What a reader must know, wherever its figures stand."""
        found = self.start.cautions
        if self.reductions and (why := self.no_base):
            found.append(why)
        base = self.start.summaries.get(self.start.base_year)
        if self.targets and base and base.reliance and self.start.base_year != self.start.year:
            found += notes_on_years({self.start.base_year: base.reliance})
        first, last = self.start.year + 1, self.start.start.years[-1]
        if outside := [year_label(year) for year in self.targets if not first <= year <= last]:
            span = {"first": year_label(first), "last": year_label(last)}
            found.append(_OUT_OF_REACH.format(years=COMMA.join(outside), **span))
        if any(each.stored.illustration for each in self.lineup.included):
            found.append(_ILLUSTRATED)
        return found


def pathway_of(county: County, scenario: Scenario | None = None) -> Pathway:
    """Of the plan, unless a scenario is given. Raises `NoStart` for a county without a whole year."""
    return Pathway(start_of(county), lineup_of(scenario or find_scenario(county)))


def preview(start: CountyStart, measure: Measure) -> tuple[Wedge, list[Problem]]:
    """What a measure that is being typed would do beside the plan's others. It replaces the one with its id."""
    plan = lineup_of(find_scenario(start.county)).core
    others = tuple(each for each in plan.measures if each.id != measure.id)
    while any(each.name == measure.name for each in others):
        measure = replace(measure, name=measure.name + "+")
    projection = project(start.start, replace(plan, measures=(*others, measure)))
    return projection.wedges[measure.name], [each for each in projection.problems if each.measure == measure.name]
