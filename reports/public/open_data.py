"""The published years as open data: one row a county and year, with the figures that its page shows."""

from typing import Any

from django.utils import timezone

from basics.quantities.text import Text
from basics.sheets.writing import file_of
from inventory.core.methods.groups import FOREST, GROUPS
from inventory.models import Inventory
from inventory.records.summaries import of_submissions
from reports.public.explaining import MEANINGS
from reports.public.published import Published
from reports.writers.json_report import as_json

KINDS = ("csv", "json")
FIELDS = {
    "county_code": Text("內政部縣市代碼", "The Ministry of the Interior's code of the county"),
    "county_zh": Text("縣市名稱", "The county's Chinese name"),
    "county_en": Text("縣市英文名稱", "The county's English name"),
    "year": Text("盤查年度（西元）", "The year of the inventory"),
    "total": Text(
        "總排放量，不含森林。排放量的單位均為公噸 CO₂e。",
        "Total emissions, without the forest. All emissions are in tonnes CO₂e.",
    ),
    **MEANINGS,
    FOREST: Text("森林；負值為吸收，不計入總量。", "The forest, apart from the total. A removal is negative."),
    "population": Text("人口數", "Residents"),
    "per_person": Text("每人排放量；不完整總量不計算。", "Tonnes a person. None for a partial sum."),
    "base_year": Text("基準年（西元）", "The base year"),
    "change_from_base": Text(
        "較基準年增減的比率，-0.1 為減少 10%；無法比較時留白。",
        "The change from the base year: -0.1 is 10% less. None where they are not compared.",
    ),
    "estimated_share": Text(
        "總量中依全國統計推估的比率，1 為全部推估。",
        "The part of the total that is estimated from national statistics: 1 is all of it.",
    ),
    "partial": Text("是否僅為不完整總量", "Whether the total is only a partial sum"),
    "missing_sources": Text(
        "總量應計入、但缺少全年數值的排放源代碼",
        "The codes of the total's sources that lack a figure for the whole year",
    ),
    "under_correction": Text("是否更正中", "Whether the year is under correction"),
    "gwp": Text(
        "所用的 IPCC 全球暖化潛勢，與最新年度相同。",
        "The IPCC's set of global warming potentials, which is the latest year's",
    ),
    "not_restated_from": Text(
        "有數值原以此版本的 GWP 計算，無法換算。",
        "The GWP sets in which some figures were stated, and could not be restated",
    ),
    "total_as_approved": Text(
        "依該年度核定時的 GWP 計算的總量", "The total under the GWP set with which the year was approved"
    ),
    "version": Text("核定版次", "The number of the approved version"),
    "approved_on": Text("核定日期", "The day of its approval"),
    "sha256": Text("核定內容的雜湊值", "The hash of what was approved"),
    "provisional": Text("是否有項目沿用其他年度的統計", "Whether any line is estimated from another year's statistics"),
    "rough": Text("是否為 2015 年之前的粗估值", "Whether it leans on a rough estimate of a year before 2015"),
}


def _years(published: Published) -> list[dict[str, Any]]:
    county, rows = published.county, []
    as_approved = of_submissions(each.pk for each in published.versions.values())
    for year, version in published.versions.items():
        summary, reliance = published.years[year], published.reliance[year]
        rows.append(
            {
                "county_code": county.code,
                "county_zh": county.name_zh,
                "county_en": county.name_en,
                "year": year,
                "total": summary.total,
                **{place: summary.places.get(place) for place in (*GROUPS, FOREST)},
                "population": None if summary.population is None else round(summary.population),
                "per_person": None if summary.partial else summary.per_person,
                "base_year": published.latest.base_year,
                "change_from_base": published.change_of(year),
                "estimated_share": reliance.share,
                "partial": summary.partial,
                "missing_sources": " ".join(summary.coverage.missing) if summary.coverage else "",
                "under_correction": version.publication == Inventory.Publication.CORRECTING,
                "gwp": published.latest.gwp,
                "not_restated_from": " ".join(summary.foreign_sets),
                "total_as_approved": as_approved[version.pk].total,
                "version": version.version,
                "approved_on": timezone.localdate(version.decided).isoformat(),
                "sha256": version.sha256,
                "provisional": reliance.provisional,
                "rough": reliance.is_rough(year),
            }
        )
    return rows


def _targets(published: Published) -> list[dict[str, Any]]:
    return [
        {
            "county_code": published.county.code,
            "year": target.year,
            "base_year": published.latest.base_year,
            "reduction_percent": target.reduction,
            "level": target.level,
        }
        for target in published.bridges
    ]


def _as_cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else value


def open_data(kind: str, counties: list[Published]) -> bytes:
    """The same in either language. A figure that is not known is blank or null, never zero."""
    years = [row for each in counties for row in _years(each)]
    if kind == "csv":
        return file_of("csv", "", [list(FIELDS), *([_as_cell(row[name]) for name in FIELDS] for row in years)])
    content = {
        "unit": "t CO2e",
        "fields": {name: {"zh": meaning.zh, "en": meaning.en} for name, meaning in FIELDS.items()},
        "years": years,
        "targets": [row for each in counties for row in _targets(each)],
    }
    return as_json(content).encode()
