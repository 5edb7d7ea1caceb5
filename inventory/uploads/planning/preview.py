"""A plan as the data that its page and the command show. It is stored, so the page survives a reload in either language."""

from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import islice
from typing import Any, NamedTuple

from basics.quantities.text import DOT, Text
from basics.quantities.units import parse_unit
from basics.quantities.years import span_label, year_label
from factors.keys import all_keys
from factors.library.series import SERIES
from inventory.core.engine.figures import Figures
from inventory.core.methods.other import STATISTIC
from inventory.records.trail import describe
from inventory.uploads.planning.highlights import highlights_of, moves_of
from inventory.uploads.planning.library.changes import LibraryPlan, StatisticPlan
from inventory.uploads.planning.library.estimates import moves_by_statistics
from inventory.uploads.planning.national import FactorPlan
from inventory.uploads.planning.plan import Plan, YearPlan
from inventory.uploads.reading.rows import Reading
from inventory.uploads.sheets.importing import OVERTAKEN, SheetPlan

DETAILS_IN_ALL, DETAILS_A_YEAR, FAULTS_KEPT, WARNINGS_KEPT = 1500, 300, 20_000, 200
COUNTS = ("new", "changed", "unchanged")
CHANGES_SHOWN = 200


def _short_years(readings: list[Reading]) -> set[int]:
    """The years for which the files together give a source or a statistic only some of the months."""
    months: dict[tuple[int, str, str], set[str]] = defaultdict(set)
    for row in (row for reading in readings for row in reading.rows):
        period = row.slot[1] if row.slot else ""
        if period.startswith(f"{row.year}-") and period.count("-") == 1:
            months[row.year, row.key.source, row.key.item if row.key.source == STATISTIC else ""].add(period)
    return {year for (year, _, _), given in months.items() if len(given) < 12}


def files_of(readings: list[Reading]) -> dict[str, Any]:
    """What was recognised, and what there is to choose from."""
    held = Counter(year for reading in readings for year in reading.years)
    short = _short_years(readings)
    return {
        "usual_year": max(held, key=lambda year: (year not in short, held[year], year), default=None),
        "files": [
            {
                "layout": reading.layout and reading.layout.pair,
                "mapped": reading.mapped,
                "years": sorted(reading.years),
                "questions": sorted(reading.questions),
                "unanswered": sorted(reading.unanswered),
                **reading.asking,
            }
            for reading in readings
        ],
        "years": sorted(held, reverse=True),
        "counties": sorted({county.code for reading in readings for county in reading.counties}),
        "statistics": any(reading.public or reading.mapped for reading in readings),
        "fuel_use": any(each.key.startswith("national.fuel.") for reading in readings for each in reading.national),
    }


def _year(planned: YearPlan, before: Figures, after: Figures, most: int) -> dict[str, Any]:
    details = ((each.key, detail) for each in planned.differences for detail in describe(each))
    shown = [[text.pair for text in (key.label, *detail)] for key, detail in islice(details, most + 1)]
    return {
        "label": planned.label.pair,
        "county": planned.county.code,
        "year": planned.year,
        "is_new": not planned.inventory,
        **{kind: planned.counts[kind] for kind in COUNTS},
        "before": before.total,
        "after": after.total,
        "complete": after.complete,
        "partial": [each.total is not None and planned.is_partial(each) for each in (before, after)],
        "gwp": [before.gwp, after.gwp],
        "details": shown[:most],
        "more": len(shown) > most,
    }


def factor_label(planned: FactorPlan) -> Text:
    span = planned.draft.span
    return DOT.join([all_keys()[span.key].label, year_label(span.first_year)])


def _factor(planned: FactorPlan) -> dict[str, Any]:
    statement, old = planned.draft.statement, planned.replaces
    return {
        "label": factor_label(planned).pair,
        "before": float(old.value) if old and not old.withdrawn else None,
        "after": float(statement.value),
        "unit": parse_unit(statement.unit).label.pair,
        "own": planned.draft.span.county_id is not None,
    }


def _sheet(planned: SheetPlan) -> dict[str, Any]:
    kind, details = planned.kind, planned.details
    shown = {"details": details[:DETAILS_IN_ALL], "more": len(details) > DETAILS_IN_ALL}
    return {
        "label": planned.label.pair,
        "page": kind.address,
        **planned.counts,
        **shown,
        **kind.effects(planned.records),
    }


def preview_of(plan: Plan, advance: Callable[[float], None]) -> dict[str, Any]:
    years, moves = [], []
    for planned in plan.years:
        before, after = planned.figures_before(), planned.figures_after()
        moves += moves_of(planned, before, after)
        years.append(_year(planned, before, after, min(DETAILS_A_YEAR, DETAILS_IN_ALL // len(plan.years))))
        advance(len(years) / len(plan.years))
    return files_of(plan.readings) | {
        "inventories": years,
        "highlights": highlights_of(moves),
        "factors": list({factor_label(each): _factor(each) for each in plan.factors if each.changes}.values()),
        "library": _library(plan.library),
        "sheets": [_sheet(each) for each in plan.sheets],
        "faults": [[fault.file, fault.sheet, fault.cell, fault.cause.pair] for fault in plan.faults[:FAULTS_KEPT]],
        "fault_count": len(plan.faults),
        "warnings": [warning.pair for warning in plan.warnings[:WARNINGS_KEPT]],
        "warning_count": len(plan.warnings),
        "notices": [notice.pair for notice in plan.notices[:WARNINGS_KEPT]],
        "notices_open": bool(plan.sheets) or any(OVERTAKEN.en in notice.en for notice in plan.notices),
        "blocked": plan.blocked,
        "basis": plan.basis,
    }


class SeriesCount(NamedTuple):
    label: Text
    years: Text
    new: int
    changed: int
    unchanged: int


def counts_of(plan: LibraryPlan) -> list[SeriesCount]:
    counts = []
    for code, series in SERIES.items():
        if own := [each for each in plan.statistics if each.observation.series == code]:
            years, outcomes = [each.observation.year for each in own], Counter(each.outcome for each in own)
            span = span_label(min(years), max(years))
            counts.append(SeriesCount(series.label, span, outcomes["new"], outcomes["changed"], outcomes["unchanged"]))
    return counts


def _statistic(planned: StatisticPlan) -> dict[str, Any]:
    new, old = planned.observation, planned.last.observation if planned.last and planned.outcome == "changed" else None
    return {
        "label": new.label.pair,
        "before": old and float(old.number),
        "after": float(new.number),
        "unit": parse_unit(SERIES[new.series].unit_of(new.item)).label.pair,
        "publisher": new.publisher,
    }


def _library(plan: LibraryPlan) -> dict[str, Any] | None:
    """What the preview shows of the library's changes. Figures that would be replaced are listed before new ones."""
    if not plan.statistics:
        return None
    changes = sorted(plan.changed, key=lambda each: each.outcome == "new")
    return {
        "series": [each._asdict() | {"label": each.label.pair, "years": each.years.pair} for each in counts_of(plan)],
        "changes": [_statistic(each) for each in changes[:CHANGES_SHOWN]],
        "estimates": moves_by_statistics([each.observation for each in changes]),
        "more": len(changes) > CHANGES_SHOWN,
    }
