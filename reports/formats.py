"""The formats in which a whole inventory, or one table, is reported."""

import io
import json
from collections.abc import Callable

from factors.sheets.writing import file_of, new_workbook
from inventory.compilation import Compilation
from reports.crf.workbook import crf_of
from reports.document.blocks import Document
from reports.document.report import report_of as document_of
from reports.tables import TABLES, build, caption, cautions
from reports.tables.basis import Basis
from reports.tables.table import Table
from reports.writers.calculation import write_calculation
from reports.writers.csv_report import csv_of
from reports.writers.docx import docx_of
from reports.writers.json_report import analysis_of, report_of
from reports.writers.ods import ods_of
from reports.writers.odt import odt_of
from reports.writers.pdf import pdf_of
from reports.writers.text import text_of
from reports.writers.xlsx import workbook_of, write_table

DOCUMENTS: dict[str, Callable[[Document], bytes]] = {"pdf": pdf_of, "docx": docx_of, "odt": odt_of}
FILES = (*DOCUMENTS, "xlsx", "ods")
"""Those that a worker builds, and that are kept for an approved version."""
CRF = "crf"
"""The Common Reporting Framework's workbook, which is an .xlsx."""


def json_of(compilation: Compilation, *, analysis: bool = False) -> str:
    report = report_of(compilation) | (analysis_of(compilation) if analysis else {})
    return json.dumps(report, ensure_ascii=False, indent=2, allow_nan=False) + "\n"


def _all_tables(compilation: Compilation) -> list[Table]:
    basis = Basis(compilation)
    tables = [build(slug, compilation) for slug in TABLES]
    tables += [basis.exclusions(), basis.data_sources(), basis.formulas(), basis.factors(), basis.potentials()]
    return [table for table in tables if table.rows]


def _xlsx(compilation: Compilation) -> bytes:
    output = io.BytesIO()
    with new_workbook(output) as workbook:
        for table in _all_tables(compilation):
            write_table(workbook, table, caption(compilation), cautions(compilation))
        write_calculation(workbook, compilation)
    return output.getvalue()


def _ods(compilation: Compilation) -> bytes:
    return ods_of(_all_tables(compilation), caption(compilation), cautions(compilation))


def _document(kind: str) -> Callable[[Compilation], bytes]:
    return lambda compilation: DOCUMENTS[kind](document_of(compilation))


FORMATS: dict[str, Callable[[Compilation], str | bytes]] = {
    "text": text_of,
    "json": json_of,
    "csv": csv_of,
    "xlsx": _xlsx,
    "ods": _ods,
    CRF: crf_of,
    **{kind: _document(kind) for kind in DOCUMENTS},
}


def file_content(name: str, compilation: Compilation) -> bytes:
    """The report as a file's bytes. A .csv file starts with a byte-order mark, without which Excel garbles Chinese."""
    content = FORMATS[name](compilation)
    return content if isinstance(content, bytes) else content.encode("utf-8-sig" if name == "csv" else "utf-8")


def table_content(kind: str, table: Table, about: str, notes: list[str]) -> bytes:
    """One table as .xlsx, .ods or .csv. The last has its head first, and its caption and notes below."""
    if kind != "csv":
        return (workbook_of if kind == "xlsx" else ods_of)([table], about, notes)
    rows = ([row.label, *(cell.value for cell in row.cells)] for row in table.rows)
    below = ([text] for text in (about, *notes, *table.notes))
    return file_of(kind, table.title, [[table.stub, *(each.head for each in table.columns)], *rows, [], *below])
