"""The Targets page. Targets and measures are the county's, so they stay open when a year is approved."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from factors.access import EDIT
from factors.numbers import whole_number
from factors.sheets.cells import FileRefusal
from factors.sheets.reading import check_size
from factors.sheets.writing import download, file_of
from factors.text import Refusal
from inventory.models import Inventory, Measure, Target
from inventory.pathways.county_plan import plan_of
from inventory.pathways.forms import ItemForm, MeasureForm, TargetForm
from inventory.pathways.services import remove_item, save_items
from inventory.pathways.sheet import export_rows, read_measures
from inventory.views.pages import inventory_page
from reports.analysis_charts import pathway
from reports.tables.targets import Progress, measures
from reports.views.results import asked_file, compiled

_KINDS: dict[str, tuple[type[Target | Measure], type[ItemForm]]] = {
    "target": (Target, TargetForm),
    "measure": (Measure, MeasureForm),
}


def _import(request: HttpRequest, inventory: Inventory) -> None:
    file = request.FILES.get("file")
    check_size(file.size or 0 if file else 0)
    assert file
    read = read_measures(inventory.county, file.read())
    about = {"read": len(read), "changed": save_items(request.user, inventory, read)}
    messages.success(request, _("Measures read: %(read)s. Added or changed: %(changed)s.") % about)


@inventory_page(write=EDIT)
def targets(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    context = compiled(request, inventory)
    if request.method == "POST":
        try:
            _import(request, inventory)
            return redirect(inventory.url("targets"))
        except Refusal as refusal:
            context["refusal"] = refusal if isinstance(refusal, FileRefusal) else FileRefusal(refusal.message)
    compilation, edits = context["compilation"], request.user.has_perm(EDIT, inventory.county)
    progress = Progress(compilation, None if context["shown"] else plan_of(inventory.county))
    edits = edits and not context["shown"]
    register = measures(progress.plan, lambda pk: inventory.url("plan-item", "measure", id=pk) if edits else "")
    tables = {"targets": progress.targets(), "national": progress.national(), "measures": register}
    context |= tables | {"drawn": pathway(progress), "edits": edits, "plan": progress.plan}
    return asked_file(request, compilation, list(tables.values())) or render(request, "reports/targets.html", context)


@inventory_page()
def measures_file(request: HttpRequest, inventory: Inventory, kind: str) -> HttpResponse:
    return download(
        file_of(kind, _("Measures"), export_rows(inventory.county)), f"{inventory.county} {_('Measures')}.{kind}"
    )


@inventory_page(read=EDIT, write=EDIT)
def item(request: HttpRequest, inventory: Inventory, what: str) -> HttpResponse:
    if what not in _KINDS:
        raise Http404
    model, form_class = _KINDS[what]
    pk = whole_number(request.GET.get("id"), 0)
    found: Target | Measure = get_object_or_404(model, pk=pk, county=inventory.county_id) if pk else model()  # type: ignore[assignment]
    form, current = form_class(request.POST or None, found), found.version
    removing = bool(pk and request.POST.get("remove"))
    if removing or form.is_valid():
        if removing or not form.merges:  # a merged form stands on the version read just now
            found.version = whole_number(request.POST.get("version"), 0)
        try:
            if removing:
                remove_item(request.user, inventory, found)
            else:
                save_items(request.user, inventory, [form.filled()])
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("Saved."))
            return redirect(inventory.url("targets"))
    context = {"inventory": inventory, "form": form, "what": what, "stored": pk, "version": current}
    return render(request, "reports/plan_item.html", context)
