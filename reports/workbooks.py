"""An inventory's tables as spreadsheet files: all of them, or one."""

import io

from basics.sheets.writing import file_of, new_workbook
from inventory.compilation import Compilation
from reports.confidential import for_public
from reports.tables import TABLES, build, caption, cautions
from reports.tables.basis import BasisTables
from reports.tables.table import Table
from reports.writers.calculation import write_calculation
from reports.writers.ods import ods_of
from reports.writers.xlsx import write_table


def _all_tables(compilation: Compilation) -> list[Table]:
    basis = BasisTables(compilation)
    tables = [build(slug, compilation) for slug in TABLES]
    tables += [basis.exclusions(), basis.data_sources(), basis.formulas(), basis.factors(), basis.potentials()]
    return [table for table in tables if table.rows]


def _xlsx_of(tables: list[Table], about: str, notes: list[str], calculated: Compilation | None = None) -> bytes:
    """A sheet for each table. The sheets that work out the `calculated` year follow them."""
    output = io.BytesIO()
    with new_workbook(output) as workbook:
        for table in tables:
            write_table(workbook, table, about, notes)
        if calculated:
            write_calculation(workbook, calculated)
    return output.getvalue()


def every_table_xlsx(compilation: Compilation) -> bytes:
    return _xlsx_of(_all_tables(compilation), caption(compilation), cautions(compilation), compilation)


def every_table_ods(compilation: Compilation) -> bytes:
    """The workbook that the public page offers."""
    return ods_of(_all_tables(for_public(compilation)), caption(compilation), cautions(compilation))


def one_table(kind: str, table: Table, about: str, notes: list[str]) -> bytes:
    """One table as .xlsx, .ods or .csv. The last has its head first, and its caption and notes below."""
    if kind != "csv":
        return (_xlsx_of if kind == "xlsx" else ods_of)([table], about, notes)
    rows = ([row.label, *(cell.value for cell in row.cells)] for row in table.rows)
    below = ([text] for text in (about, *notes, *table.notes))
    return file_of(kind, table.title, [[table.stub, *(each.head for each in table.columns)], *rows, [], *below])
