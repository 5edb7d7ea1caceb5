"""The demo's pathway. Every size, ratio, budget and result here is made up, and is marked as an illustration."""

from typing import Any

from inventory.compilation.plan.stored_scenarios import Choice, find_scenario, lineup_of
from inventory.core.projection.six_sectors import sector_label
from inventory.models import Inventory, Measure, MeasureYear, Target
from plans.services.measures import save_items
from plans.services.scenarios import add_scenario
from tanpan.accounts.models import User

_MADE_UP = "示例：僅供說明操作，不是苗栗縣政府的政策，數字皆為虛構。"
_TARGETS = {2030: 30, 2035: 40, 2050: 100}
_FIRST_YEAR, _LAST_YEAR = 2024, 2030
_REPORTED_YEARS = (2024, 2025)
"""The later years have a target and a budget, and no result yet."""
_SPENT = 0.9
_LARGER = 1.5


def _sources(*codes: str) -> list[list[str]]:
    return [[code, "", ""] for code in codes]


# Each with its indicator's yearly step and its results.
_MEASURES: list[tuple[dict[str, Any], float, tuple[float, ...]]] = [
    (
        {"sector": "energy", "name": "產業使用再生能源", "agency": "工商發展處", "co_agencies": "環境保護局"}
        | {"kind": Measure.Kind.RENEWABLES, "sources": _sources("electricity.industry"), "size": 15}
        | {"central_budget": 700_000, "county_budget": 140_000, "indicator": "累計裝置容量", "indicator_unit": "MW"},
        90,
        (96, 185),
    ),
    (
        {"sector": "manufacturing", "name": "工廠鍋爐節能", "agency": "工商發展處", "co_agencies": "環境保護局"}
        | {"kind": Measure.Kind.CUT, "sources": [["fuel.industry", "natural_gas", ""]], "size": 12}
        | {"central_budget": 210_000, "county_budget": 70_000, "indicator": "累計輔導工廠", "indicator_unit": "家"},
        20,
        (22, 37),
    ),
    (
        {"sector": "buildings", "name": "住商節電", "agency": "工商發展處", "co_agencies": "教育處"}
        | {"kind": Measure.Kind.CUT, "sources": _sources("electricity.residential", "electricity.services"), "size": 10}
        | {"central_budget": 280_000, "county_budget": 140_000, "indicator": "累計汰換設備", "indicator_unit": "台"},
        12_000,
        (13_100, 25_400),
    ),
    (
        {"sector": "transport", "name": "汽機車電動化", "agency": "環境保護局", "co_agencies": "交通工務處"}
        | {"kind": Measure.Kind.SHIFT, "sources": [["fuel.road", "gasoline", ""]], "size": 30}
        | {"destination": ["electricity.road", "", ""], "ratio": 2, "ratio_unit": "kWh/L"}
        | {"central_budget": 630_000, "county_budget": 350_000, "indicator": "累計電動車輛", "indicator_unit": "輛"},
        20_000,
        (14_500, 33_800),
    ),
    (
        {"sector": "environment", "name": "垃圾源頭減量", "agency": "環境保護局", "co_agencies": "各鄉鎮市公所"}
        | {"kind": Measure.Kind.CUT, "sources": _sources("waste.incineration"), "size": 20_000, "unit": "t"}
        | {"county_budget": 42_000, "indicator": "減少焚化量", "indicator_unit": "公噸"},
        2_800,
        (3_000, 5_700),
    ),
    (
        {"sector": "agriculture", "name": "畜牧場沼氣利用", "agency": "農業處", "expected": 5_000}
        | {"central_budget": 21_000, "county_budget": 7_000, "indicator": "累計設置場數", "indicator_unit": "場"},
        2,
        (2, 3),
    ),
]


def _years(measure: Measure, step: float, results: tuple[float, ...]) -> list[MeasureYear]:
    budget = (measure.budget or 0) / (_LAST_YEAR - _FIRST_YEAR + 1)
    reported = dict(zip(_REPORTED_YEARS, results, strict=False))
    return [
        MeasureYear(
            measure=measure,
            year=year,
            target=step * (year - _FIRST_YEAR + 1),
            result=reported.get(year),
            budget=budget,
            spending=round(budget * _SPENT) if year in reported else None,
        )
        for year in range(_FIRST_YEAR, _LAST_YEAR + 1)
    ]


def illustrate_pathway(officer: User, inventory: Inventory) -> None:
    """Gives the county targets, a few measures, and two scenarios beside its plan."""
    alike = {"first_year": _FIRST_YEAR, "last_year": _LAST_YEAR, "status": Measure.Status.RUNNING}
    alike |= {"description": _MADE_UP, "illustration": True}
    measures = [
        Measure(area=sector_label(fields["sector"]).zh, **alike | fields | {"name": f"{fields['name']}（示例）"})
        for fields, _step, _results in _MEASURES
    ]
    targets = [Target(year=year, reduction=reduction, basis=_MADE_UP) for year, reduction in _TARGETS.items()]
    save_items(officer, inventory, [*targets, *measures])
    for measure, (_fields, step, results) in zip(measures, _MEASURES, strict=True):
        MeasureYear.objects.bulk_create(_years(measure, step, results))

    plan = lineup_of(find_scenario(inventory.county))
    larger = {pk: Choice(True, choice.size * _LARGER) for pk, choice in plan.choices.items()}
    add_scenario(officer, inventory, "加強推動（示例）", plan.changed(larger, {}))
    add_scenario(officer, inventory, "工業持續成長（示例）", plan.changed({}, {"industry": 1.5}))
