"""An inventory beside its estimate: filling from it, updating to it, and taking either back."""

from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from basics.editing.permissions import EDIT
from basics.editing.refusals import refusal_as_message
from basics.quantities.numbers import whole_number
from inventory.compilation import compilation_of
from inventory.core.engine.entries import Origin
from inventory.core.engine.figures import Figures, add, change
from inventory.core.estimate.caveats import standing_of
from inventory.core.estimate.filling import counting, to_fill
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.declaration import Source
from inventory.entering.services.whole_lists import under_lists
from inventory.entering.views.pages import inventory_page, may_edit
from inventory.entering.views.recalculating import waiting
from inventory.estimates.services import (
    Filled,
    fill_years,
    pending_correction,
    pending_update,
    undo_fill,
    undoable,
    update_estimates,
)
from inventory.models import Inventory
from inventory.records.entries import read_entries
from inventory.records.estimates import CalculatedEstimate, estimate_of


@dataclass(frozen=True, slots=True)
class Comparison:
    """One source in the inventory and in the estimate."""

    source: Source
    entered: float | None
    estimate: float | None
    notation: str
    estimated_lines: int
    own_lines: int

    @property
    def gap(self) -> float | None:
        return change(self.entered, self.estimate) if self.own_lines else None


def _comparisons(figures: Figures, estimate: CalculatedEstimate) -> list[Comparison]:
    comparisons = []
    for code, source in SOURCES.items():
        lines = [line for key, line in figures.lines.items() if key.source == code and (line.entered or line.notation)]
        if source.required or code in estimate.by_source:
            estimated = sum(line.estimated for line in lines)
            comparisons.append(
                Comparison(
                    source,
                    entered=add(map(figures.co2e, lines)),
                    estimate=estimate.by_source.get(code),
                    notation=next((line.notation for line in lines if line.notation), ""),
                    estimated_lines=estimated,
                    own_lines=len(lines) - estimated,
                )
            )
    return comparisons


def announce(request: HttpRequest, filled: list[Filled]) -> None:
    """Says what a fill did, and what the library lacked for it."""
    for each in filled:
        messages.success(request, str(each.message))
        if each.sources and not estimate_of(each.inventory.county_id, each.inventory.year).complete:
            lacking = _("The estimate of %(inventory)s lacks statistics or factors. Its Estimate page names them.")
            messages.warning(request, lacking % {"inventory": each.inventory})


def _act(request: HttpRequest, inventory: Inventory) -> None:
    if "fill" in request.POST:
        announce(request, fill_years(request.user, inventory.county, [inventory.year]))
    elif "update" in request.POST:
        update_estimates(request.user, inventory, request.POST["update"])
        messages.success(request, _("The estimated lines now follow the library."))
    elif "undo" in request.POST:
        left = undo_fill(request.user, inventory, whole_number(request.POST["undo"]))
        kept = _("Undone. Values that stay, being changed since or in a frozen year: %(count)s") % {"count": left}
        messages.success(request, kept if left else _("Undone."))


@inventory_page(write=EDIT)
def estimate(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    if request.method == "POST":
        with refusal_as_message(request):
            _act(request, inventory)
        still_there = Inventory.objects.filter(pk=inventory.pk).exists()
        return redirect(inventory.url("inventory-estimate") if still_there else "home")
    compilation = compilation_of(inventory)
    context = waiting(request, inventory, compilation.stale) | {"reliance": compilation.reliance}
    if inventory.editable:
        context |= _of_draft(request, inventory, compilation.figures)
    else:
        context |= {
            "update": pending_correction(compilation),
            "officer": request.user.has_perm(EDIT, inventory.county),
        }
    context["cautions"] = list(filter(None, [standing_of(compilation.reliance, inventory.year)]))
    return render(request, "inventory/estimates/inventory.html", context)


def _of_draft(request: HttpRequest, inventory: Inventory, figures: Figures) -> dict[str, Any]:
    """All that comes from today's library, which a frozen year does not show."""
    estimate, stored = estimate_of(inventory.county_id, inventory.year, inventory.gwp), read_entries(inventory)
    fillable = counting(stored, under_lists(inventory, stored, to_fill(stored, estimate.estimate, Origin())))
    return {
        "estimate": estimate,
        "comparisons": _comparisons(figures, estimate),
        "fillable": list(dict.fromkeys(key.source_label for key in fillable)),
        "update": pending_update(inventory, stored),
        "undoable": undoable(inventory).select_related("actor").first(),
        "editable": may_edit(request, inventory),
    }
