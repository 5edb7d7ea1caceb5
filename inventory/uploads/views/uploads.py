"""Uploads in the browser, from choosing files to undoing them; and the template and export."""

import re
from collections.abc import Iterator
from contextlib import suppress

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from basics.editing.permissions import EDIT, VIEW, VIEW_ALL
from basics.quantities.numbers import whole_number
from basics.quantities.text import Refusal, Text
from basics.sheets.cells import MAX_FILES, Fault, FileRefusal, position
from basics.sheets.reading import check_size, read_sheets
from basics.sheets.writing import download, file_of
from factors.county_names import counties_of
from factors.views import page_and_form
from inventory.core.methods.other import PUBLISHED, STATISTIC
from inventory.entering.views.pages import inventory_page
from inventory.models import Change, Entry, Inventory, Operation, Upload
from inventory.uploads.export import export_file, template_file
from inventory.uploads.forms.choices import ChoicesForm
from inventory.uploads.forms.upload import UploadForm
from inventory.uploads.services import jobs
from inventory.uploads.services.file_access import may_read
from inventory.uploads.services.undo import may_undo, not_undone, undo_upload

FAULTS_SHOWN, UPLOADS_SHOWN, MOST_FILES = 50, 20, MAX_FILES
OF_PLANS = (Change.Kind.PLAN, Change.Kind.PROGRESS)


@inventory_page()
def template(request: HttpRequest, inventory: Inventory, kind: str) -> HttpResponse:
    name = f"{inventory} {_('template')}.{kind}"
    return download(template_file(inventory, kind), name, f"{inventory} template.{kind}")


@inventory_page()
def export(request: HttpRequest, inventory: Inventory, kind: str) -> HttpResponse:
    name = f"{inventory} {_('activity data')}.{kind}"
    return download(export_file(inventory, kind), name, f"{inventory} activity data.{kind}")


@inventory_page(write=EDIT)
def of_inventory(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    return _receive(request, inventory)


@page_and_form
def anywhere(request: HttpRequest) -> HttpResponse:
    if not jobs.may_upload(request.user):
        raise PermissionDenied
    return _receive(request, None)


def contents_of(files: list["UploadedFile[bytes]"]) -> Iterator[tuple[str, bytes]]:
    if not 0 < len(files) <= MOST_FILES:
        raise FileRefusal(Text("請選擇 1 至 {most} 個檔案。", "Choose from 1 to {most} files.").format(most=MOST_FILES))
    for file in files:
        try:
            check_size(file.size or 0)
        except FileRefusal as refusal:
            raise FileRefusal([refusal.faults[0]._replace(file=file.name or "")]) from None
        yield file.name or "", file.read()


def received(request: HttpRequest, options: dict[str, object], answers: dict[str, str] | None = None) -> HttpResponse:
    """Starts an upload from another page's form. `answers` are what that page knows and a file may not say."""
    try:
        return redirect(jobs.receive(request.user, contents_of(request.FILES.getlist("file")), options, answers))
    except FileRefusal as refusal:
        messages.error(request, str(refusal))
        return redirect(request.get_full_path())


def _receive(request: HttpRequest, inventory: Inventory | None) -> HttpResponse:
    counties = counties_of(request.user, EDIT)
    form = UploadForm(request.POST if request.method == "POST" else None, counties=counties)
    refusal = None
    if form.is_valid():
        options = form.options | {
            "usual_year": inventory and inventory.year,
            "usual_county": inventory and inventory.county_id,
            "library": not counties,  # a steward who compiles no county
        }
        answered = whole_number(request.GET.get("request"), 0)  # a request's own page sends its reply here
        answers = {"request": str(answered)} if answered else None
        try:
            return redirect(jobs.receive(request.user, contents_of(request.FILES.getlist("file")), options, answers))
        except FileRefusal as error:
            refusal = error
    theirs = Q(counties__in=[inventory.county] if inventory else counties) | Q(author=request.user.pk, counties=None)
    past = Upload.objects.filter(theirs).distinct().select_related("author").prefetch_related("files")
    context = {
        "inventory": inventory,
        "form": form,
        "refusal": refusal,
        "editable": inventory.county in counties if inventory else True,
        "past": past.order_by("-pk")[:UPLOADS_SHOWN],
    }
    return render(request, "inventory/uploads/upload.html", context)


def visible_upload(request: HttpRequest, pk: int) -> Upload:
    """Its author's until it is loaded; then also of those who may see a county that it filled."""
    found, user = get_object_or_404(Upload, pk=pk), request.user
    shared = found.confirmed and (user.has_perm(VIEW_ALL) or any(user.has_perm(VIEW, c) for c in found.counties.all()))
    if not (found.author_id == user.pk or shared):
        raise PermissionDenied
    return found


@require_safe
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    found = visible_upload(request, pk)
    if found.state not in Upload.WORKING:
        return HttpResponseClientRefresh()
    return render(request, "inventory/uploads/_upload_progress.html", {"upload": found})


@page_and_form
def upload(request: HttpRequest, pk: int) -> HttpResponse:
    found = visible_upload(request, pk)
    if request.method == "POST" and found.author_id != request.user.pk:
        raise PermissionDenied
    if found.state in Upload.SETTLED:
        return _settled(request, found)
    if found.state in Upload.WORKING and "discard" not in request.POST:
        return render(request, "inventory/uploads/upload_working.html", {"upload": found})
    form = ChoicesForm(request.POST if "choose" in request.POST else None, upload=found, actor=request.user)
    if request.method == "POST" and (done := _act(request, found, form)):
        return done
    faults = [Fault(sheet, cell, Text(*cause), file) for file, sheet, cell, cause in found.preview.get("faults", ())]
    context = {"upload": found, "preview": found.preview, "form": form, "faults": faults[:FAULTS_SHOWN]}
    return render(request, "inventory/uploads/preview.html", context)


def _act(request: HttpRequest, found: Upload, form: ChoicesForm) -> HttpResponse | None:
    removed = found.files.filter(pk=whole_number(request.POST.get("remove"))).first()
    if "discard" in request.POST or (removed and found.files.count() == 1):
        jobs.discard(found)
        return redirect("library-upload" if found.options.get("library") else "uploads")
    if "basis" in request.POST and form.differs_from_preview:
        messages.warning(
            request, _("Your choices changed, so nothing is loaded yet. Check the new preview, then confirm.")
        )
    if "basis" in request.POST and not form.differs_from_preview:
        try:
            jobs.confirm(found, request.POST["basis"])
        except Refusal as refusal:
            messages.error(request, str(refusal))
    elif not form.is_bound:
        jobs.choose(found, {}, {}, removed)
    elif removed:
        form.full_clean()
        ticked = {name: value for name, value in form.options.items() if name in form.changed_data}
        jobs.choose(found, ticked, form.answers, removed)
    elif form.is_valid():
        jobs.choose(found, form.options, form.answers)
    else:
        return None
    return redirect(found)


def _latest_published(inventories: QuerySet[Inventory], among: set[tuple[str, int | None]]) -> Inventory | None:
    """The latest of those counties' years that is a draft of published totals, from whose page they are all submitted."""
    itemised = Entry.objects.exclude(source__in=(PUBLISHED, STATISTIC))
    drafts = inventories.filter(submission=None, entries__source=PUBLISHED).exclude(entries__in=itemised)
    return next((each for each in drafts.order_by("-year") if (each.county_id, each.year) in among), None)


def _settled(request: HttpRequest, found: Upload) -> HttpResponse:
    touched = set(
        Change.objects.filter(operation__upload=found)
        .exclude(kind__in=OF_PLANS)
        .values_list("county", "year")
        .distinct()
    )
    touched |= {(each["county"], each["year"]) for each in found.preview.get("inventories", ())}
    visible = Inventory.objects.filter(county__in=counties_of(request.user, VIEW)).select_related("county")
    context = {
        "upload": found,
        "files": [(file, may_read(request.user, file)) for file in found.files.all()],
        "inventories": [
            each for each in visible.order_by("county__position", "-year") if (each.county_id, each.year) in touched
        ],
        "published": _latest_published(visible.filter(county__in=counties_of(request.user, EDIT)), touched),
        "statistics": Change.objects.filter(operation__upload=found, kind=Change.Kind.STATISTIC).exists(),
        "undoing": found.operations.filter(action=Operation.Action.UNDO).select_related("actor").order_by("pk").last(),
        "not_undone": not_undone(found),
        "may_undo": found.state == Upload.State.LOADED and may_undo(request.user, found),
    }
    return render(request, "inventory/uploads/uploaded.html", context)


@require_safe
def refused(request: HttpRequest, pk: int) -> HttpResponse:
    """Each refused cell with its reason, followed by its whole row."""
    found = visible_upload(request, pk)
    if found.author_id != request.user.pk:
        raise PermissionDenied
    faults = found.preview.get("faults", ())
    cells: dict[tuple[str, str, int], list[str]] = {}
    for file in found.files.filter(filename__in={fault[0] for fault in faults if fault[2]}):
        with suppress(FileRefusal):
            cells |= {
                (file.filename, each.name, row.number): row.cells
                for each in read_sheets(file.read())
                for row in each.rows
            }
    rows = [
        [
            name,
            sheet,
            cell,
            str(Text(*cause)),
            *cells.get((name, sheet, position(re.split("[:,]", cell)[0])[0] if cell else 0), ()),
        ]
        for name, sheet, cell, cause in faults
    ]
    head = [_("File"), _("Sheet"), _("Cell"), _("Reason"), _("The row as it stands in the file")]
    return download(file_of("xlsx", _("Refused"), [head, *rows]), f"{_('Refused')}.xlsx", "Refused.xlsx")


@require_POST
def undo(request: HttpRequest, pk: int) -> HttpResponse:
    found = visible_upload(request, pk)
    try:
        left = undo_upload(request.user, found)
    except Refusal as refusal:
        messages.error(request, str(refusal))
    else:
        found.refresh_from_db()
        partly = _("The upload is undone in the years that are open.")
        messages.success(request, partly if not_undone(found) else _("The upload is undone."))
        if left:
            messages.warning(
                request, _("Values that were changed after the upload stay as they are: %(count)s.") % {"count": left}
            )
    return redirect(found)
