"""A county's targets and measures as plain data, which a submission can freeze."""

from typing import Any, NamedTuple

from factors.models import County
from factors.text import Text
from inventory.models import Measure

TARGET_FIELDS = {
    "year": Text("目標年", "Target year"),
    "reduction": Text("較基準年減量（%）", "Reduction from the base year (%)"),
    "basis": Text("依據", "Where it is laid down"),
}
MEASURE_FIELDS = {
    "area": Text("面向", "Area"),
    "name": Text("具體措施或計畫", "Measure"),
    "agency": Text("主辦機關", "Lead agency"),
    "first_year": Text("起始年", "First year"),
    "last_year": Text("結束年", "Last year"),
    "central_budget": Text("中央預算（千元）", "Central funds (NT$1,000)"),
    "county_budget": Text("地方預算（千元）", "County funds (NT$1,000)"),
    "status": Text("執行狀況", "Status"),
    "expected": Text("預期年減量（公噸 CO₂e）", "Expected yearly reduction (t CO₂e)"),
    "achieved": Text("已達成年減量（公噸 CO₂e）", "Achieved yearly reduction (t CO₂e)"),
}


class CountyPlan(NamedTuple):
    targets: list[dict[str, Any]]
    measures: list[dict[str, Any]]

    @property
    def reductions(self) -> dict[int, float]:
        return {each["year"]: each["reduction"] for each in self.targets}

    def still_expected(self, year: int) -> float:
        """Of the measures that end by that year, or have no end. What is achieved is taken to be in the inventory."""
        return float(
            sum(
                max(0, (each["expected"] or 0) - (each["achieved"] or 0))
                for each in self.measures
                if each["status"] in (Measure.Status.PLANNED, Measure.Status.RUNNING)
                and (each["last_year"] or each["first_year"] or year) <= year
            )
        )


def plan_of(county: County) -> CountyPlan:
    return CountyPlan(
        [dict(each) for each in county.targets.values("id", *TARGET_FIELDS)],
        [dict(each) for each in county.measures.values("id", *MEASURE_FIELDS)],
    )
