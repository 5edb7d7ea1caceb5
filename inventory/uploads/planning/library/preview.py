"""A library plan as the data that the preview and the command show."""

from collections import Counter
from typing import Any, NamedTuple

from basics.quantities.text import Text
from basics.quantities.units import parse_unit
from basics.quantities.years import span_label
from factors.library.series import SERIES
from inventory.uploads.planning.library.changes import LibraryPlan, StatisticPlan
from inventory.uploads.planning.library.estimates import moves_by_statistics

CHANGES_SHOWN = 200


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


def _change(planned: StatisticPlan) -> dict[str, Any]:
    new, old = planned.observation, planned.last.observation if planned.last and planned.outcome == "changed" else None
    return {
        "label": new.label.pair,
        "before": old and float(old.number),
        "after": float(new.number),
        "unit": parse_unit(SERIES[new.series].unit_of(new.item)).label.pair,
        "publisher": new.publisher,
    }


def library_preview(plan: LibraryPlan) -> dict[str, Any] | None:
    """What the preview shows of the library's changes. Figures that would be replaced are listed before new ones."""
    if not plan.statistics:
        return None
    changes = sorted(plan.changed, key=lambda each: each.outcome == "new")
    return {
        "series": [each._asdict() | {"label": each.label.pair, "years": each.years.pair} for each in counts_of(plan)],
        "changes": [_change(each) for each in changes[:CHANGES_SHOWN]],
        "estimates": moves_by_statistics([each.observation for each in changes]),
        "more": len(changes) > CHANGES_SHOWN,
    }
