"""Telling Tanpan how to read a table that it does not know."""

from pathlib import PurePath

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from basics.quantities.numbers import whole_number
from basics.sheets.cells import FileRefusal, Sheet
from basics.sheets.reading import read_sheets
from factors.county_names import CountyNames
from factors.views import page_and_form
from inventory.entering.views.unsaved import refuse
from inventory.models import SourceFile
from inventory.uploads.forms.mapping import AboutForm, ShapeForm, mapping_of, series_rows
from inventory.uploads.mapping.proposal import propose_header, propose_shape
from inventory.uploads.mapping.reading import find_table, from_json
from inventory.uploads.mapping.series import destinations
from inventory.uploads.mapping.shape import Table
from inventory.uploads.reading.sheet_mapping import SheetMapping
from inventory.uploads.reading.table_blocks import tables_of
from inventory.uploads.reading.table_cells import is_figure
from inventory.uploads.services import jobs
from inventory.uploads.services.mappings import MAPPING, chosen_among, is_named, saved_mappings
from inventory.uploads.views.files import excerpt

ROWS_SHOWN, COLUMNS_SHOWN = 16, 30


def _figures_in(sheet: Sheet) -> int:
    return sum(is_figure(cell) for row in sheet.rows[:50] for cell in row.cells[:50])


@page_and_form
def mapping(request: HttpRequest, pk: int) -> HttpResponse:
    file = get_object_or_404(SourceFile.objects.select_related("upload"), pk=pk)
    if file.upload.author_id != request.user.pk:
        raise PermissionDenied
    names, posted = CountyNames(), request.POST
    try:
        sheets = tables_of(read_sheets(file.read()), names)
    except FileRefusal:
        sheets = []
    if not sheets or file.upload.state not in jobs.OPEN:
        if "save" in request.POST:
            refuse(request, _("The upload has moved on meanwhile, so the mapping is not saved."))
        return redirect(file.upload)
    chosen = whole_number(request.GET.get("sheet"))
    sheet = sheets[chosen] if 0 <= chosen < len(sheets) else max(sheets, key=_figures_in)
    known, table = _known(request, file, sheet, names)
    start, rows = (sheet.rows.index(table.head[0]), table.shape.header_rows) if table else propose_header(sheet)
    header = (whole_number(posted.get("start")), whole_number(posted.get("header_rows")))
    if 0 <= header[0] < len(sheet.rows) and 1 <= header[1] <= 4 and header != (start, rows):
        (start, rows), table = header, None
    table = table or Table(sheet, start, propose_shape(sheet, start, rows, names), names)
    # Another header has other columns, so what was chosen among the old ones is proposed anew.
    same_header = posted.get("shown") == f"{start}:{rows}"
    form = ShapeForm(posted if same_header else None, table=table, start=start)
    if form.is_valid():
        table = Table(sheet, start, form.shape, names)
    like = SheetMapping(table.shape, table.signature)
    tables = [table, *filter(None, (find_table(other, like, names) for other in sheets if other is not sheet))]
    series = series_rows(tables, known, posted)
    initial: dict[str, object] = {"name": PurePath(file.filename).stem, "tier": 2}
    if known:
        initial = {"name": known.name, "reference": known.reference, "tier": known.tier}
        adds = len(known.destinations) < sum(map(bool, known.targets.values()))
        initial["add_series"] = adds and not posted
    about = AboutForm(
        posted if "save" in posted else None,
        initial=initial | {n: posted[n] for n in AboutForm.base_fields if n in posted},
    )
    ready = form.is_valid() and about.is_valid() and all(f"{row.id}-to" in posted for row in series)
    if ready and (made := mapping_of(table, series, about.cleaned_data)):
        jobs.map_file(request.user, file, made)
        return redirect(file.upload)
    context = {
        "file": file,
        "sheets": sheets,
        "stacked": len({each.name for each in sheets}) < len(sheets),
        "sheet": sheet,
        "alike": list(dict.fromkeys(each.sheet.name for each in tables)),
        "excerpt": excerpt(sheet.rows[: start + ROWS_SHOWN], range(min(table.width, COLUMNS_SHOWN)), head=table.head),
        "form": form,
        "shown": f"{start}:{rows}",
        "about": about,
        "series": series,
        "destinations": destinations().values(),
        "nothing_mapped": "save" in posted and not any(row.destination for row in series),
    }
    return render(request, "inventory/uploads/mapping.html", context)


def _known(
    request: HttpRequest, file: SourceFile, sheet: Sheet, names: CountyNames
) -> tuple[SheetMapping | None, Table | None]:
    """The mapping to start from, and the table as it lays it out. Of another series' mapping only the layout is taken."""
    mappings = [from_json(file.mapping)] if file.mapping else saved_mappings(request.user)
    fitting = [(each, table) for each in mappings if (table := find_table(sheet, each, names))]
    chosen = chosen_among([each for each, _table in fitting], file.answers.get(MAPPING, ""))
    for each, table in fitting:
        if file.mapping or each is chosen or (not chosen and is_named(each, [table])):
            return each, table
    return None, fitting[0][1] if fitting else None
