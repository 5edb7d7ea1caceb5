"""The formats in which a whole inventory, or one table, is reported.

Every command imports this module, so it imports a writer only when that is used.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from django.utils.module_loading import import_string

from inventory.compilation import Compilation
from reports.writers.json_report import analysis_of, as_json, report_of

if TYPE_CHECKING:
    from reports.document.blocks import Document
    from reports.tables.table import Table


def _on_demand(function: str) -> Callable[..., Any]:
    return lambda *arguments: import_string(f"reports.{function}")(*arguments)


document_of: Callable[[Compilation], "Document"] = _on_demand("document.report.report_of")
DOCUMENTS: dict[str, Callable[["Document"], bytes]] = {
    "pdf": _on_demand("writers.pdf.pdf_of"),
    "docx": _on_demand("writers.docx.docx_of"),
    "odt": _on_demand("writers.odt.odt_of"),
}
FILES = (*DOCUMENTS, "xlsx", "ods")
"""Those that a worker builds, and that are kept for an approved version."""
CRF = "crf"
"""The Common Reporting Framework's workbook, which is an .xlsx."""
SLIDES = "pptx"
table_content: Callable[[str, "Table", str, list[str]], bytes] = _on_demand("workbooks.one_table")


def json_of(compilation: Compilation, *, analysis: bool = False) -> str:
    return as_json(report_of(compilation) | (analysis_of(compilation) if analysis else {}))


def _document(kind: str) -> Callable[[Compilation], bytes]:
    return lambda compilation: DOCUMENTS[kind](document_of(compilation))


FORMATS: dict[str, Callable[[Compilation], str | bytes]] = {
    "text": _on_demand("writers.text.text_of"),
    "json": json_of,
    "csv": _on_demand("writers.csv_report.csv_of"),
    "xlsx": _on_demand("workbooks.every_table_xlsx"),
    "ods": _on_demand("workbooks.every_table_ods"),
    CRF: _on_demand("crf.workbook.crf_of"),
    SLIDES: _on_demand("writers.pptx.pptx_of"),
    **{kind: _document(kind) for kind in DOCUMENTS},
}


def file_content(name: str, compilation: Compilation) -> bytes:
    """The report as a file's bytes. A .csv file starts with a byte-order mark, without which Excel garbles Chinese."""
    content = FORMATS[name](compilation)
    return content if isinstance(content, bytes) else content.encode("utf-8-sig" if name == "csv" else "utf-8")
