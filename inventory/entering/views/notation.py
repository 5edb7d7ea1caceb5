"""The pages on which the sources that have no figure, or the open rows of GPC BASIC, get one notation key together."""

from collections.abc import Callable

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.functional import lazy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from basics.editing.fields import TidyField
from basics.editing.permissions import EDIT
from basics.editing.refusals import refusal_in_form
from inventory.compilation.checks.rules.missing_source import REQUIRED
from inventory.core.engine.entries import NOTATION_KEYS, REFERENCE_LIMIT
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.gpc import BASIC, REFERENCES
from inventory.core.methods.groups import FOREST, GROUPS, SECTORS
from inventory.core.methods.hosts import host_term
from inventory.entering.services.notation import mark_rows, mark_sources, open_sources, rows_of
from inventory.entering.views.pages import inventory_page
from inventory.models import Inventory
from inventory.records.conflicts import Frozen
from inventory.records.entries import read_entries

_HOST = host_term(source for source in SOURCES.values() if source.place in (*GROUPS, FOREST))


class NotationForm(forms.Form):
    sources = forms.MultipleChoiceField(
        choices=[(source.code, source.code) for source in REQUIRED],
        error_messages={"required": gettext_lazy("Tick at least one source.")},
    )
    notation = forms.ChoiceField(
        label=gettext_lazy("Notation key"),
        choices=lambda: [(code, f"{code} {label}") for code, label in NOTATION_KEYS.items()],
        widget=forms.RadioSelect,
    )
    host = forms.ChoiceField(
        label=lazy(str, str)(_HOST.label),
        help_text=lazy(str, str)(_HOST.hint),
        choices=lambda: [("", "—"), *((code, str(label)) for code, label in _HOST.choice_keys.items())],
        required=False,
    )
    reason = TidyField(
        REFERENCE_LIMIT,
        label=gettext_lazy("Reason"),
        help_text=gettext_lazy("The report prints it for each source, among the exclusions."),
    )


class RowsForm(NotationForm):
    sources = None  # type: ignore[assignment]
    rows = forms.MultipleChoiceField(
        choices=[(code, code) for code, row in REFERENCES.items() if BASIC in row.totals],
        error_messages={"required": gettext_lazy("Tick at least one source.")},
    )


def _marked(request: HttpRequest, inventory: Inventory, form: NotationForm, mark: Callable[..., None]) -> bool:
    """Whether the form was sent and saved. If it was refused, it says why."""
    if not inventory.editable:
        raise Frozen(inventory)
    if form.is_valid():
        with refusal_in_form(form):
            mark(request.user, inventory, **form.cleaned_data)
            messages.success(request, _("Saved."))
            return True
    return False


@inventory_page(read=EDIT, write=EDIT)
def notation(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    form = NotationForm(request.POST if request.method == "POST" else None)
    saved = _marked(request, inventory, form, mark_sources)
    left = [SOURCES[code] for code in open_sources(inventory, read_entries(inventory))]
    if saved:
        return redirect(inventory.url("notation" if left else "review"))
    sectors = [(label, own) for code, label in SECTORS.items() if (own := [s for s in left if s.sector == code])]
    context = {"inventory": inventory, "form": form, "by_sector": sectors, "ticked": request.POST.getlist("sources")}
    return render(request, "inventory/entering/notation.html", context)


@inventory_page(read=EDIT, write=EDIT)
def gpc_rows(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    form = RowsForm(request.POST if request.method == "POST" else None)
    if _marked(request, inventory, form, mark_rows):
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
