"""An estimate in the formats of an inventory's report."""

from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext as _

from inventory.compilation.checks.findings import ERROR
from inventory.core.engine.entries import EntryKey
from inventory.core.estimate.derivation import Derivation, derivations_of
from inventory.records.estimates import CalculatedEstimate
from reports.estimate.tables import notes_of, tables_of
from reports.writers.csv_report import report_as_csv
from reports.writers.json_report import as_json, figures_report, line_reports
from reports.writers.text import table_lines


def _published(figure: Derivation) -> dict[str, Any]:
    about = {"label": str(figure.label), "period": str(figure.period), "publisher": figure.publisher}
    return about | {"value": float(figure.number), "unit": figure.unit}


def report_of(estimate: CalculatedEstimate) -> dict[str, Any]:
    """The JSON report. Each line also has the published figures and the assumptions that it rests on."""
    figures = estimate.figures
    lines = line_reports(figures)
    for line in lines:
        derived = derivations_of(estimate.estimate.entries[EntryKey(line["source"], line["item"], line["name"])])
        line["basis"] = list(map(_published, derived.published))
        line["assumptions"] = list(map(str, derived.assumptions))
    return {
        "county": estimate.estimate.county,
        "year": estimate.estimate.year,
        "gwp": figures.gwp,
        "status": "estimate",
        "version": None,
        "sha256": None,
        **figures_report(figures, estimate.estimate.year, estimate.sum),
        "complete": estimate.complete,
        "coverage": None,
        "base_year": {"year": None, "total": None, "change": None},
        "restatement": None,
        "lines": lines,
        "reconciliation": [],
        "findings": [
            {"rule": need.rule, "severity": ERROR, "message": str(need.message), "source": need.sources[0]}
            for need in estimate.needs
        ],
        "missing": [lack._asdict() for lack in estimate.estimate.lacks],
        "carried": [lack._asdict() for lack in estimate.estimate.carried],
        "notes": notes_of(estimate),
    }


def text_of(estimate: CalculatedEstimate) -> str:
    lines = [f"{estimate.label} · {_('An estimate, not an inventory')} · GWP {estimate.figures.gwp}"]
    if estimate.needs:
        lines += ["", _("This estimate has no total yet"), *(f"- {need.message}" for need in estimate.needs)]
    for table in tables_of(estimate):
        lines += map(str.rstrip, table_lines(table))
    return "\n".join([*lines, "", *notes_of(estimate)]) + "\n"


FORMATS: dict[str, Callable[[CalculatedEstimate], str]] = {
    "text": text_of,
    "json": lambda estimate: as_json(report_of(estimate)),
    "csv": lambda estimate: report_as_csv(report_of(estimate)),
}
