"""The JSON report: tonnes CO2e, unrounded, and null where nothing is known."""

import json
from collections.abc import Callable
from typing import Any

from inventory.compilation import Compilation
from inventory.core.analysis.key_categories import KeyCategory, by_level, by_trend
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.figures import Figures
from inventory.core.engine.grade import level, score
from inventory.core.engine.lines import Line
from inventory.core.engine.selection import TOTAL, Selection
from inventory.core.estimate.reliance import reliance_of
from inventory.core.methods.groups import SCOPE_3
from reports.services.uncertainties import uncertainty_of


def as_json(content: dict[str, Any]) -> str:
    return json.dumps(content, ensure_ascii=False, indent=2, allow_nan=False) + "\n"


def _line(figures: Figures, line: Line) -> dict[str, Any]:
    parts = {part: figures.sum(Selection.of(line).narrowed(part=part)) for part in figures.catalogue.parts}
    return {
        **line.key._asdict(),
        "method": line.method,
        "co2e": figures.co2e(line),
        "gases": figures.gases(line),
        "score": score(line),
        "methods": figures.methods(line),
        "group": line.place,
        "scope": line.scope or None,
        "tier": line.tier,
        "notation": line.notation or None,
        "estimated": line.estimated,
        "carried_from": line.carried_from or None,
        "other_sites": line.rest,
        "parts": {part: co2e for part, co2e in parts.items() if co2e is not None},
    }


def analysis_of(compilation: Compilation) -> dict[str, Any]:
    def category(each: KeyCategory) -> dict[str, Any]:
        about = {"group": each.selection.place, "source": each.selection.source or None, "item": each.selection.item}
        return about | {
            "name": each.selection.name,
            "co2e": each.co2e,
            "share": each.share,
            "cumulative": each.cumulative,
        }

    result, figures = uncertainty_of(compilation), compilation.figures
    grouping = compilation.alongside(compilation.base_coverage)
    trend = by_trend(figures, compilation.comparable_base, grouping, compilation.base_inputs)
    lines = [EntryKey(*key)._asdict() | band for key, band in result["lines"]]
    details = {
        "groups": result["places"],
        "lines": lines,
        **{name: result[name] for name in ("seed", "draws")},
        "change": None if compilation.base_unlike else result["change"],
    }
    return {
        "uncertainty": (result["total"] or {"propagation": None, "monte_carlo": None}) | details,
        "key_categories": {"level": list(map(category, by_level(figures))), "trend": list(map(category, trend))},
    }


def figures_report(figures: Figures, year: int, sum_of: Callable[[Selection], float | None]) -> dict[str, Any]:
    """The part of the report that follows from the lines alone."""
    total, reliance = sum_of(TOTAL), reliance_of(figures)
    scopes = {each: Selection(SCOPE_3) if each == "3" else Selection(scope=each) for each in figures.catalogue.scopes}
    grade = None if total is None else figures.grade()
    return {
        "complete": figures.complete,
        "total": total,
        "scopes": {scope: sum_of(selection) for scope, selection in scopes.items()},
        "groups": {group: sum_of(Selection(group)) for group in figures.catalogue.groups},
        "apart": {place: sum_of(Selection(place)) for place in figures.catalogue.apart},
        "statistics": {
            name: int(value) if float(value).is_integer() else value for name, value in figures.statistics.items()
        },
        "per_person": None if total is None else figures.per_person,
        "grade": grade,
        "level": None if grade is None else level(grade),
        "group_grades": {group: figures.grade(Selection(group)) for group in figures.catalogue.groups},
        "estimated_share": None if total is None else reliance.share,
        "provisional": reliance.provisional,
        "provisional_share": None if total is None else reliance.carried_share,
        "rough": reliance.is_rough(year),
    }


def line_reports(figures: Figures) -> list[dict[str, Any]]:
    return [_line(figures, line) for line in figures.lines.values()]


def report_of(compilation: Compilation) -> dict[str, Any]:
    inventory, figures, base = compilation.inventory, compilation.figures, compilation.base
    return {
        "county": inventory.county_id,
        "year": inventory.year,
        "gwp": figures.gwp,
        "status": compilation.status,
        "version": compilation.submission and compilation.submission.version,
        "sha256": compilation.submission and compilation.submission.sha256,
        **figures_report(figures, inventory.year, figures.sum),
        "coverage": {
            "share": compilation.coverage.share,
            "partial": compilation.coverage.partial,
            "missing": list(compilation.coverage.missing),
        },
        "base_year": {
            "year": compilation.base_year,
            "total": base.total if base else None,
            "change": compilation.change,
            **({"common_change": compilation.common_change} if compilation.base_unlike else {}),
            **({"left_out": str(compilation.base_left_out)} if compilation.base_left_out else {}),
        },
        "restatement": {"from": figures.own_gwp, "not_restated": figures.in_co2e} if compilation.restated else None,
        "lines": line_reports(figures),
        "reconciliation": [
            {"source": row.piece.source, "part": row.piece.part, "co2e": row.tonnes, "yardstick": row.yardstick}
            | {"basis": row.basis or None, "verdict": row.verdict}
            for row in compilation.reconciliation
        ],
        "findings": [
            {
                "rule": finding.rule,
                "severity": finding.severity,
                "message": str(finding.message),
                **(finding.key._asdict() if finding.key else {"source": finding.source} if finding.source else {}),
                **({"answer": finding.answer} if finding.answer else {}),
                **({"others": list(map(str, finding.others))} if finding.others else {}),
                **({"factor": finding.factor} if finding.factor else {}),
            }
            for finding in compilation.findings
        ],
    }
