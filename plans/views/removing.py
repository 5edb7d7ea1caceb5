"""Asking before a target or a measure is removed, and restoring one."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from basics.editing.permissions import EDIT, require
from basics.editing.refusals import refusal_as_message
from basics.quantities.numbers import whole_number
from inventory.entering.views.pages import inventory_page
from inventory.models import Change, Inventory, Measure, Target
from inventory.records.trail import removed_from_plan
from plans.services.measures import Item
from plans.services.removing import remove_item, restore_item


@inventory_page(read=EDIT, write=EDIT)
def remove(request: HttpRequest, inventory: Inventory, what: str) -> HttpResponse:
    if what not in ("target", "measure"):
        raise Http404
    model = Target if what == "target" else Measure
    item: Item | None = model.objects.filter(pk=whole_number(request.GET.get("id"), 0), county=inventory.county).first()
    if not item:
        messages.info(request, _("It is removed already."))
        return redirect(inventory.url("targets"))
    if request.method != "POST":
        years = item.years.all() if isinstance(item, Measure) else ()
        return render(
            request, "plans/remove_item.html", {"inventory": inventory, "what": what, "item": item, "years": years}
        )
    item.version = whole_number(request.POST.get("version"), 0)
    with refusal_as_message(request):
        remove_item(request.user, inventory, item)
        messages.success(request, _("It is removed. The audit trail can restore it."))
        return redirect(inventory.url("targets"))
    return redirect(inventory.url("plan-item", what, id=item.pk))


@require_POST
def restore(request: HttpRequest, pk: int) -> HttpResponse:
    removal = get_object_or_404(Change, pk=pk)
    require(request.user, EDIT, removal.county_id)
    years = Inventory.objects.filter(county=removal.county_id).order_by("-year")
    inventory = years.filter(year=removal.year or 0).first() or years.first()
    if not (inventory and removed_from_plan(removal)):
        messages.error(request, _("That change removed no target or measure of a county that has a year."))
        return redirect("trail")
    with refusal_as_message(request):
        item = restore_item(request.user, inventory, removal)
        messages.success(request, _("“%(name)s” is restored.") % {"name": item})
        return redirect(inventory.url("targets"))
    return redirect("trail")
