"""The page on which a county's published past comes in, as a file or as pasted cells."""

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from basics.editing.permissions import EDIT
from basics.quantities.text import Text
from basics.sheets.cells import FileRefusal
from factors.county_names import counties_of
from factors.views import page_and_form
from inventory.uploads.services import jobs

_EMPTY = Text("請先貼上表格。", "Paste the table first.")


@page_and_form
def past(request: HttpRequest) -> HttpResponse:
    """Pasted cells are kept as a text file, and from there go the way of any upload."""
    if not (counties := counties_of(request.user, EDIT)):
        raise PermissionDenied
    cells, refusal = request.POST.get("cells", ""), None
    if request.method == "POST":
        try:
            if not cells.strip():
                raise FileRefusal(_EMPTY)
            options = {"usual_county": counties[0].code if len(counties) == 1 else None}
            return redirect(jobs.receive(request.user, [(f"{_('Pasted table')}.txt", cells.encode())], options))
        except FileRefusal as error:
            refusal = error
    return render(request, "inventory/uploads/past.html", {"cells": cells, "refusal": refusal})
