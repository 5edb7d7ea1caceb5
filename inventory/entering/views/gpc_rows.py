"""The page on which an officer answers the rows of GPC BASIC that a county inventory does not ask about."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from basics.editing.permissions import EDIT
from basics.quantities.text import Refusal
from inventory.core.methods.gpc import BASIC, REFERENCES
from inventory.entering.services.notation import mark_rows, rows_of
from inventory.entering.views.notation import NotationForm
from inventory.entering.views.pages import inventory_page
from inventory.models import Inventory
from inventory.records.conflicts import Frozen
from inventory.records.entries import read_entries


class RowsForm(NotationForm):
    sources = None  # type: ignore[assignment]
    rows = forms.MultipleChoiceField(
        choices=[(code, code) for code, row in REFERENCES.items() if BASIC in row.totals],
        error_messages={"required": gettext_lazy("Tick at least one source.")},
    )


@inventory_page(read=EDIT, write=EDIT)
def gpc_rows(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    if not inventory.editable:
        raise Frozen(inventory)
    form = RowsForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            mark_rows(request.user, inventory, **form.cleaned_data)
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("Saved."))
            return redirect(inventory.url("gpc-rows"))
    rows = rows_of(inventory, read_entries(inventory)).values()
    context = {
        "inventory": inventory,
        "form": form,
        "open_rows": [row for row in rows if not row.lines],
        "answered": [row for row in rows if row.lines],
        "ticked": request.POST.getlist("rows"),
    }
    return render(request, "inventory/entering/gpc_rows.html", context)
