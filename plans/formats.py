"""A pathway as `tanpan pathway` and the API give it."""

import json
from collections.abc import Callable
from typing import Any

from basics.sheets.delimited import write_csv
from inventory.core.analysis.targets import Bridge
from plans.charts import verdict
from plans.pathway import Pathway
from plans.tables import caption, cost_table, cumulative_table, gap_table, problem_notes, year_table
from reports.writers.text import table_lines


def notes_of(pathway: Pathway) -> list[str]:
    return [*map(str, pathway.cautions), *problem_notes(pathway)]


def _bridge_report(bridge: Bridge) -> dict[str, Any]:
    steps = bridge.steps
    return {
        "target": bridge.level,
        "distance": bridge.distance,
        "growth": steps and steps.growth,
        "grid": steps and steps.grid,
        "measures": steps and steps.measures,
        "gap": bridge.gap,
        "gap_at_present_grid": bridge.gap_at_present_grid,
        "grid_factor": steps and steps.factor,
        "grid_factor_source": steps and str(steps.source),
        "present_grid_factor": steps and steps.present_factor,
    }


def report_of(pathway: Pathway) -> dict[str, Any]:
    """In tonnes CO2e. `target` is null but in the year of a target."""
    projection, steps = pathway.projection, pathway.steps
    years = {
        str(year): {
            "baseline": projection.baseline[year],
            "grid": projection.grid[year],
            "measures": {name: wedge.tonnes[year] for name, wedge in projection.wedges.items()},
            "total": projection.total(year),
            "total_at_present_grid": steps[year].total_at_present_grid if year in steps else projection.total(year),
            "target": pathway.targets.get(year),
        }
        for year in projection.years
    }
    bridge = {str(each.year): _bridge_report(each) for each in pathway.bridges}
    return {"county": pathway.county.code, "start": projection.start, "years": years, "bridge": bridge}


def json_of(pathway: Pathway) -> str:
    return json.dumps(report_of(pathway), ensure_ascii=False, indent=2, allow_nan=False) + "\n"


def csv_of(pathway: Pathway) -> str:
    """A row a year. A measure's column is its name after `measure:`, which no other column can be taken for."""
    report = report_of(pathway)
    measures = (f"measure:{name}" for name in pathway.projection.wedges)
    rows = (
        [
            report["county"],
            year,
            each["baseline"],
            each["grid"],
            *each["measures"].values(),
            each["total"],
            each["target"],
            each["total_at_present_grid"],
        ]
        for year, each in report["years"].items()
    )
    return write_csv(
        [["county", "year", "baseline", "grid", *measures, "total", "target", "total_at_present_grid"], *rows]
    )


def text_of(pathway: Pathway) -> str:
    lines = [caption(pathway), str(verdict(pathway).in_full), *notes_of(pathway)]
    for table in (year_table(pathway), gap_table(pathway), cumulative_table(pathway), cost_table(pathway)):
        lines += map(str.rstrip, table_lines(table) if table.rows else ())
    return "\n".join(lines) + "\n"


FORMATS: dict[str, Callable[[Pathway], str]] = {"text": text_of, "json": json_of, "csv": csv_of}
