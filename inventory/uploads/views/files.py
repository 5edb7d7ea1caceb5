"""An uploaded file: the original, and its cells in their surroundings."""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from basics.sheets.cells import FileRefusal, Sheet, SheetRow, Span, column_name, position
from basics.sheets.reading import read_sheets
from basics.sheets.writing import download
from inventory.models import SourceFile
from inventory.uploads.reading.table_cells import is_figure
from inventory.uploads.services.file_access import may_know_of, may_read

_SPAN = re.compile(r"([A-Z]{1,3}[0-9]{1,7})(?::([A-Z]{1,3}[0-9]{1,7}))?")
ROWS_SHOWN, ROWS_AROUND, HEAD_ROWS, FIRST_COLUMNS = 40, 2, 8, 12


def excerpt(
    rows: Iterable[SheetRow], columns: Sequence[int], marked: Collection[Span] = (), head: Collection[SheetRow] = ()
) -> dict[str, Any]:
    def is_marked(number: int, column: int) -> bool:
        return any(top <= number <= bottom and left <= column <= right for top, left, bottom, right in marked)

    return {
        "letters": [column_name(column) for column in columns],
        "rows": [
            (row.number, row in head, [(row.at(c)[:80], is_marked(row.number, c)) for c in columns]) for row in rows
        ],
    }


@require_safe
def original(request: HttpRequest, pk: int) -> HttpResponse:
    file = get_object_or_404(SourceFile, pk=pk)
    if not may_read(request.user, file):
        raise PermissionDenied
    return download(file.read(), file.filename)


@require_safe
def cells(request: HttpRequest, pk: int) -> HttpResponse:
    file = get_object_or_404(SourceFile, pk=pk)
    if not may_know_of(request.user, file.upload):
        raise PermissionDenied
    context: dict[str, Any] = {"file": file, "sheet": request.GET.get("sheet", "")}
    if may_read(request.user, file, context["sheet"]):
        context["downloadable"] = may_read(request.user, file)
        spans = [
            (*position(first), *position(last or first)) for first, last in _SPAN.findall(request.GET.get("cells", ""))
        ]
        try:
            sheet = next(each for each in read_sheets(file.read()) if each.name == context["sheet"])
        except (StopIteration, FileRefusal):
            raise Http404 from None
        context["excerpt"] = _surroundings(sheet, spans[:ROWS_SHOWN])
    return render(request, "inventory/uploads/cells.html", context)


def _surroundings(sheet: Sheet, spans: list[Span]) -> dict[str, Any]:
    """The rows above the first figures, which say what the columns are, and those around the cells."""
    around = ROWS_AROUND if len(spans) < 4 else 0
    first_figures = (i for i, row in enumerate(sheet.rows[:HEAD_ROWS]) if any(map(is_figure, row.cells[1:])))
    head = sheet.rows[: max(1, next(first_figures, 1))]
    near = [
        row
        for row in sheet.rows[len(head) :]
        if any(top - around <= row.number <= bottom + around for top, _, bottom, _ in spans)
    ]
    rows = [*head, *near[:ROWS_SHOWN]]
    own = {column for _, left, _, right in spans for column in range(max(0, left - 1), min(right, left + 12) + 2)}
    labels = range(FIRST_COLUMNS if max(own, default=0) <= FIRST_COLUMNS + 8 else 2)
    columns = sorted(column for column in {*labels, *own} if any(row.at(column) for row in rows))
    return excerpt(rows, columns, spans, head)
