"""The formats in which a whole inventory is reported."""

import json
from collections.abc import Callable

from inventory.compilation import Compilation
from reports.tables import TABLES, build, caption, cautions
from reports.writers.csv_report import csv_of
from reports.writers.json_report import report_of
from reports.writers.text import text_of
from reports.writers.xlsx import workbook_of


def _json(compilation: Compilation) -> str:
    return json.dumps(report_of(compilation), ensure_ascii=False, indent=2, allow_nan=False) + "\n"


def _xlsx(compilation: Compilation) -> bytes:
    tables = (build(slug, compilation) for slug in TABLES)
    return workbook_of((table for table in tables if table.rows), caption(compilation), cautions(compilation))


FORMATS: dict[str, Callable[[Compilation], str | bytes]] = {
    "text": text_of,
    "json": _json,
    "csv": csv_of,
    "xlsx": _xlsx,
}


def file_content(name: str, compilation: Compilation) -> bytes:
    """A .csv file starts with a byte-order mark, without which Excel garbles Chinese."""
    content = FORMATS[name](compilation)
    return content if isinstance(content, bytes) else content.encode("utf-8-sig" if name == "csv" else "utf-8")
