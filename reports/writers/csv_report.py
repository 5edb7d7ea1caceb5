"""The JSON report's lines and sums, one a row."""

from typing import Any

from basics.sheets.delimited import write_csv
from inventory.compilation import Compilation
from reports.writers.json_report import report_of

_LINE = ("source", "item", "name", "method", "group", "scope", "notation", "score", "co2e")


def csv_of(compilation: Compilation) -> str:
    return report_as_csv(report_of(compilation))


def report_as_csv(report: dict[str, Any]) -> str:
    rows = [("line", line) for line in report["lines"]]
    rows += [("group", {"group": group, "co2e": co2e}) for group, co2e in report["groups"].items()]
    rows += [("scope", {"scope": scope, "co2e": co2e}) for scope, co2e in report["scopes"].items()]
    rows += [("apart", {"group": place, "co2e": co2e}) for place, co2e in report["apart"].items()]
    rows.append(("total", {"co2e": report["total"], "score": report["grade"], "estimated": report["estimated_share"]}))
    about = {name: report[name] for name in ("county", "year", "gwp")} | {"complete": str(report["complete"]).lower()}
    partial = str(report["coverage"]["partial"] if report["coverage"] else not report["complete"]).lower()
    body = ([*about.values(), kind, *(row.get(name) for name in _LINE), partial, _estimated(row)] for kind, row in rows)
    return write_csv([[*about, "kind", *_LINE, "partial", "estimated_share"], *body])


def _estimated(row: dict[str, Any]) -> float | None:
    """A line is estimated or not, and the total has a share. The other sums state none."""
    return None if row.get("estimated") is None else float(row["estimated"])
