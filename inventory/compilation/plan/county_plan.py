"""A county's targets and measures as plain data, which a submission can freeze."""

from collections.abc import Callable
from math import fsum
from typing import Any, NamedTuple

from factors.models import County
from inventory.core.engine.entries import InventoryData
from inventory.core.projection.results import Projection
from inventory.models import Measure, ScenarioMeasure
from inventory.records.plan_fields import REGISTER_FIELDS, TARGET_FIELDS, what_it_does


class CountyPlan(NamedTuple):
    """Each measure has `REGISTER_FIELDS`. One that was frozen by an earlier release has none of the following.

    - `sector`, `co_agencies`, `illustration`: as stored.
    - `left_out`: the county's plan has switched it off.
    - `does`: for a calculated measure, what it does, in both languages.
    - `projected`: for a calculated measure, its tonnes in each target year, by the year as text. Its `expected` is then
      its tonnes in its last year. A target after the projection's end takes the tonnes of that end.
    - `unprojected`: for a calculated measure that lacks some of these tonnes, why, in both languages.
    """

    targets: list[dict[str, Any]]
    measures: list[dict[str, Any]]

    @property
    def reductions(self) -> dict[int, float]:
        return {each["year"]: each["reduction"] for each in self.targets}

    @property
    def projects(self) -> bool:
        """Whether some of its tonnes come from a projection."""
        return any("projected" in each for each in self.measures)

    def still_expected(self, year: int) -> float:
        """Sums what the measures are to take off in a target year, beyond what the inventory shows already."""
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


def _as_data(measure: Measure, left_out: set[int]) -> dict[str, Any]:
    names = ("id", *REGISTER_FIELDS, "sector", "co_agencies", "illustration")
    data = {name: getattr(measure, name) for name in names} | {"left_out": measure.pk in left_out}
    if measure.calculated:
        data |= {"does": what_it_does(measure).pair, "expected": None}
    return data


def _add_projected(plan: CountyPlan, projection: Projection) -> None:
    """A measure that was complete by the start, or that has nothing to act on, is left without tonnes."""
    wedges = {wedge.measure.id: wedge.tonnes for wedge in projection.wedges.values() if any(wedge.tonnes.values())}
    why = {projection.wedges[each.measure].measure.id: each.message for each in reversed(projection.problems)}
    end = projection.years[-1]
    for each in plan.measures:
        if "does" not in each:
            continue
        if tonnes := wedges.get(each["id"]):
            years = (year for year in plan.reductions if year >= projection.start)
            each["projected"] = {str(year): tonnes[min(year, end)] for year in years}
            each["expected"] = tonnes.get(each["last_year"]) or None
        if each["expected"] is None and each["id"] in why:
            each["unprojected"] = why[each["id"]].pair


def plan_of(county: County, inputs: Callable[[], InventoryData] | None = None, gwp: str = "") -> CountyPlan:
    """The county's plan as it stands. Given a year's `inputs`, the calculated measures are projected from that year."""
    measures = list(county.measures.all())
    left_out = switched_off(county) if measures else set()
    targets = [dict(each) for each in county.targets.values("id", *TARGET_FIELDS)]
    plan = CountyPlan(targets, [_as_data(each, left_out) for each in measures])
    if inputs and any(each.calculated for each in measures) and (data := inputs()).entries:
        from inventory.compilation.plan.projection_inputs import (
            plan_projection,  # needs NumPy, which most commands can do without
        )

        _add_projected(plan, plan_projection(county, data, gwp))
    return plan
