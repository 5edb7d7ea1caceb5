"""The page on which the sources that have no figure get their notation key together."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.functional import lazy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from basics.editing.fields import TidyField
from basics.editing.permissions import EDIT
from basics.quantities.text import Refusal
from inventory.compilation.checks.rules.missing_source import REQUIRED
from inventory.core.engine.entries import NOTATION_KEYS, REFERENCE_LIMIT
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.groups import FOREST, GROUPS, SECTORS
from inventory.core.methods.hosts import host_term
from inventory.entering.services.notation import mark_sources, open_sources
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


@inventory_page(read=EDIT, write=EDIT)
def notation(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    if not inventory.editable:
        raise Frozen(inventory)
    form = NotationForm(request.POST if request.method == "POST" else None)
    if saved := form.is_valid():
        try:
            mark_sources(request.user, inventory, **form.cleaned_data)
        except Refusal as refusal:
            saved = False
            form.add_error(None, str(refusal))
    left = [SOURCES[code] for code in open_sources(inventory, read_entries(inventory))]
    if saved:
        messages.success(request, _("Saved."))
        return redirect(inventory.url("notation" if left else "review"))
    sectors = [(label, own) for code, label in SECTORS.items() if (own := [s for s in left if s.sector == code])]
    context = {"inventory": inventory, "form": form, "by_sector": sectors, "ticked": request.POST.getlist("sources")}
    return render(request, "inventory/entering/notation.html", context)
