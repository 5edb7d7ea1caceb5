"""The activity sheet in the browser: template, upload, preview, confirmation and export."""

from itertools import islice
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from factors.access import EDIT, VIEW
from factors.counties import counties_of
from factors.sheets.cells import FileRefusal
from factors.sheets.reading import check_size
from factors.sheets.writing import download
from factors.text import Refusal
from factors.views import page_and_form
from inventory.forms.plain import UploadForm
from inventory.intake.export import export_file, template_file
from inventory.intake.plan import YearPlan
from inventory.models import Inventory, Upload
from inventory.review.trail import describe
from inventory.services import uploads
from inventory.views.pages import inventory_page

DETAILS_SHOWN, UPLOADS_SHOWN = 300, 20


@inventory_page()
def template(request: HttpRequest, inventory: Inventory, kind: str) -> HttpResponse:
    return download(template_file(inventory, kind), f"{inventory} {_('template')}.{kind}")


@inventory_page()
def export(request: HttpRequest, inventory: Inventory, kind: str) -> HttpResponse:
    return download(export_file(inventory, kind), f"{inventory} {_('activity data')}.{kind}")


@inventory_page(write=EDIT)
def of_inventory(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    return _receive(request, inventory)


@page_and_form
def anywhere(request: HttpRequest) -> HttpResponse:
    if not counties_of(request.user, EDIT):
        raise PermissionDenied
    return _receive(request, None)


def _receive(request: HttpRequest, inventory: Inventory | None) -> HttpResponse:
    counties = counties_of(request.user, EDIT)
    posted = request.method == "POST"
    form = UploadForm(request.POST if posted else None, request.FILES if posted else None, counties=counties)
    refusal = None
    if form.is_valid():
        file = form.cleaned_data["file"]
        try:
            check_size(file.size)
            return redirect(uploads.receive(request.user, file.name, file.read(), form.wanted))
        except FileRefusal as error:
            refusal = error
    past = Upload.objects.exclude(confirmed=None).filter(counties__in=[inventory.county] if inventory else counties)
    context = {
        "inventory": inventory,
        "form": form,
        "refusal": refusal,
        "editable": inventory.county in counties if inventory else True,
        "past": past.distinct().select_related("author").order_by("-pk")[:UPLOADS_SHOWN],
    }
    return render(request, "inventory/upload.html", context)


def _visible(request: HttpRequest, pk: int) -> Upload:
    """Its author's until it is confirmed; then also of those who may see a county that it filled."""
    upload = get_object_or_404(Upload, pk=pk)
    own = upload.author_id == request.user.pk
    if not (own or any(request.user.has_perm(VIEW, county) for county in upload.counties.all())):
        raise PermissionDenied
    return upload


@require_safe
def original(request: HttpRequest, pk: int) -> HttpResponse:
    """The file may hold several counties' figures, so it takes the right to see them all."""
    upload = _visible(request, pk)
    if not _may_download(request, upload):
        raise PermissionDenied
    return download(upload.read(), upload.filename)


def _may_download(request: HttpRequest, upload: Upload) -> bool:
    user = request.user
    return upload.author_id == user.pk or all(user.has_perm(VIEW, county) for county in upload.counties.all())


@page_and_form
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    upload = _visible(request, pk)
    if upload.confirmed:
        if request.method == "POST" and upload.author_id != request.user.pk:
            raise PermissionDenied
        return render(
            request, "inventory/uploaded.html", {"upload": upload, "may_download": _may_download(request, upload)}
        )
    if "discard" in request.POST:
        uploads.discard(upload)
        return redirect("home")
    try:
        if request.method == "POST":
            plan = uploads.confirm(request.user, upload, request.POST.get("basis", ""))
            messages.success(request, _("Loaded: %(file)s") % {"file": upload.filename})
            return redirect(plan.years[-1].inventory or "home")
        plan = uploads.plan_upload(request.user, upload)
    except FileRefusal as refusal:
        return render(request, "inventory/preview.html", {"upload": upload, "refusal": refusal})
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect(upload)
    context = {"upload": upload, "plan": plan, "years": [_previewed(planned) for planned in plan.years]}
    return render(request, "inventory/preview.html", context)


def _previewed(planned: YearPlan) -> dict[str, Any]:
    details = ((each.key, detail) for each in planned.differences for detail in describe(each))
    shown = list(islice(details, DETAILS_SHOWN + 1))
    return {
        "plan": planned,
        "counts": {kind: planned.counts[kind] for kind in ("new", "changed", "unchanged")},
        "before": planned.figures_before(),
        "after": planned.figures_after(),
        "details": shown[:DETAILS_SHOWN],
        "more": len(shown) > DETAILS_SHOWN,
    }
