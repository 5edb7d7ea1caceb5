"""A county's targets and measures as plain data, which a submission can freeze."""

from collections.abc import Callable
from math import fsum
from typing import Any, NamedTuple

from factors.models import County
from inventory.core.analysis.targets import Steps
from inventory.core.engine.entries import InventoryData
from inventory.core.projection.results import Projection
from inventory.models import Measure, ScenarioMeasure
from inventory.records.plan_fields import REGISTER_FIELDS, TARGET_FIELDS, what_it_does


class CountyPlan(NamedTuple):
    """Each measure has `REGISTER_FIELDS`. One that was frozen by an earlier release has none of the following.

    - `sector`, `co_agencies`, `illustration`: as stored.
    - `left_out`: the county's plan has switched it off, or it is stopped.
    - `does`: for a calculated measure, what it does, in both languages.
    - `achieved_in`: the year that `achieved` is of.
    - `expected`: for a calculated measure, its tonnes in its last year.
    - `unprojected`: for a calculated measure that lacks them, why, in both languages.
    """

    targets: list[dict[str, Any]]
    measures: list[dict[str, Any]]
    outlook: dict[str, list[Any]] | None = None
    """The `Steps` to each target, by its year as text. None in a submission that froze `still_expected` instead."""

    @property
    def steps(self) -> dict[int, Steps]:
        return {int(year): Steps.from_json(row) for year, row in (self.outlook or {}).items()}

    @property
    def reductions(self) -> dict[int, float]:
        return {each["year"]: each["reduction"] for each in self.targets}

    def still_expected(self, year: int) -> float:
        """What a submission without an outlook said that its measures would take off in a target year."""
        return fsum(_still_expected(each, year) for each in self.measures if not each.get("left_out"))


def _still_expected(measure: dict[str, Any], year: int) -> float:
    """Stated tonnes count once the measure has ended, or if it has no end, less what it has achieved."""
    if "does" in measure:
        return float(measure.get("projected", {}).get(str(year), 0))
    ahead = measure["status"] in (Measure.Status.PLANNED, Measure.Status.RUNNING)
    if not ahead or (measure["last_year"] or measure["first_year"] or year) > year:
        return 0
    return float(max(0, (measure["expected"] or 0) - (measure["achieved"] or 0)))


def switched_off(county: County) -> set[int]:
    """The ids of the measures that the county's plan leaves out, as it may those meant for another scenario."""
    choices = ScenarioMeasure.objects.filter(scenario__county=county, scenario__is_plan=True, included=False)
    return set(choices.values_list("measure_id", flat=True))


def _as_data(measure: Measure, left_out: set[int], year: int) -> dict[str, Any]:
    names = ("id", *REGISTER_FIELDS, "sector", "co_agencies", "illustration")
    achieved = next((row.achieved for row in measure.years.all() if row.year == year), None)
    data = {name: getattr(measure, name) for name in names}
    data |= {"left_out": measure.pk in left_out or measure.stopped, "achieved": achieved, "achieved_in": year}
    if measure.calculated:
        data |= {"does": what_it_does(measure).pair, "expected": None}
    return data


def _add_projected(measures: list[dict[str, Any]], projection: Projection) -> None:
    """A measure that was complete by the start, or that has nothing to act on, is left without tonnes."""
    wedges = {wedge.measure.id: wedge.tonnes for wedge in projection.wedges.values()}
    why = {projection.wedges[each.measure].measure.id: each.message for each in reversed(projection.problems)}
    for each in (each for each in measures if "does" in each):
        each["expected"] = wedges.get(each["id"], {}).get(each["last_year"]) or None
        if each["expected"] is None and each["id"] in why:
            each["unprojected"] = why[each["id"]].pair


def plan_of(county: County, year: int, inputs: Callable[[], InventoryData], gwp: str) -> CountyPlan:
    """The county's plan as it stands, with the tonnes achieved in `year`, and projected from these inputs."""
    stored, outlook = list(county.measures.prefetch_related("years")), {}
    targets = [dict(each) for each in county.targets.values("id", *TARGET_FIELDS)]
    left_out = switched_off(county) if stored else set()
    measures = [_as_data(each, left_out, year) for each in stored]
    if (targets or any(each.calculated for each in stored)) and (data := inputs()).entries:
        from inventory.compilation.plan.projection_inputs import project_plan  # needs NumPy, which is slow to import

        projection, steps = project_plan(county, data, gwp)
        _add_projected(measures, projection)
        outlook = {str(each["year"]): steps[each["year"]].to_json() for each in targets if each["year"] in steps}
    return CountyPlan(targets, measures, outlook)
