"""The main tables for a terminal."""

from django.utils.translation import gettext as _

from basics.quantities.numbers import fixed
from basics.sheets.writing import text_width
from inventory.compilation import Compilation
from inventory.core.engine.grade import level
from reports.tables import build, caption, cautions
from reports.tables.table import Table


def table_lines(table: Table) -> list[str]:
    rows = [[table.stub, *(column.head for column in table.columns)]]
    rows += [["  " * row.depth + row.label, *(cell.text for cell in row.cells)] for row in table.rows]
    widths = [max(map(text_width, column)) for column in zip(*rows, strict=True)]

    def line(cells: list[str]) -> str:
        gaps = [" " * (width - text_width(cell)) for cell, width in zip(cells, widths, strict=True)]
        return "  ".join([cells[0] + gaps[0], *(gap + cell for gap, cell in zip(gaps[1:], cells[1:], strict=True))])

    return ["", table.title, line(rows[0]), "-" * text_width(line(rows[0])), *map(line, rows[1:]), *table.notes]


def text_of(compilation: Compilation) -> str:
    lines = [caption(compilation), *cautions(compilation)]
    for slug in ("sectors", "apart", "base-year"):
        lines += table_lines(build(slug, compilation))
    if (grade := compilation.figures.grade()) is not None:
        lines += [
            "",
            _("Data-quality grade: %(grade)s (level %(level)s)") % {"grade": fixed(grade, 2), "level": level(grade)},
        ]
    if compilation.findings:
        lines += ["", _("Findings"), *(f"- {finding.message}" for finding in compilation.findings)]
    return "\n".join(lines) + "\n"
