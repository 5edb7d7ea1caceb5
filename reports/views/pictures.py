"""A county's pictures and its cover, and what the text editor asks for while an officer types."""

from typing import Any

from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from basics.editing.permissions import EDIT, VIEW, require
from basics.quantities.numbers import whole_number
from basics.quantities.text import Refusal, Text
from inventory.compilation import compilation_of
from inventory.compilation.narrative.images import ACCEPTED, MOST_MEGABYTES
from inventory.compilation.narrative.pictures import letterhead_of, pictures_of
from inventory.compilation.narrative.texts import clean_text
from inventory.entering.views.pages import inventory_page
from inventory.models import Inventory, Picture
from reports.document.narrative import Narrative
from reports.document.preview import picture_mark, preview_of
from reports.forms.cover import CoverForm
from reports.services.pictures import add_picture, erase_picture, lock_pictures, remove_picture, set_letterhead
from reports.views.results import report_language
from reports.writers.glyphs import glyph_warning


def _added(request: HttpRequest, county: str, file: UploadedFile[Any] | None) -> Picture:
    if not file:
        raise Refusal(Text("請選擇圖片檔。", "Choose a picture."))
    return add_picture(request.user, county, file.name or "", file.read(MOST_MEGABYTES * 2**20 + 1))


@require_safe
def picture(request: HttpRequest, county: str, number: int) -> HttpResponse:
    require(request.user, VIEW, county)
    found = get_object_or_404(pictures_of(county), number=number)
    try:
        return HttpResponse(found.read(), content_type=f"image/{found.kind}")
    except FileNotFoundError:
        raise Http404 from None


@inventory_page(read=EDIT, write=EDIT)
def pictures(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    if request.method == "POST":
        try:
            if "remove" in request.POST:
                number = whole_number(request.POST["remove"], 0)
                remove_picture(request.user, get_object_or_404(inventory.county.pictures, number=number))
            elif "erase" in request.POST:
                number = whole_number(request.POST["erase"], 0)
                erase_picture(request.user, get_object_or_404(inventory.county.pictures, number=number))
            else:
                _added(request, inventory.county_id, request.FILES.get("picture"))
            messages.success(request, _("Saved."))
        except Refusal as refusal:
            messages.error(request, str(refusal))
        return redirect(inventory.url("pictures"))
    stored = pictures_of(inventory.county_id).reverse()
    context = {
        "inventory": inventory,
        "pictures": [(each, picture_mark(each.number)) for each in stored if not each.removed],
        "stored": stored,
        "accepted": ACCEPTED,
        "megabytes": MOST_MEGABYTES,
    }
    return render(request, "reports/pictures.html", context)


@inventory_page(read=EDIT, write=EDIT)
def cover(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    county = inventory.county_id
    if request.method != "POST":
        form = CoverForm(county)
    else:
        with transaction.atomic():
            lock_pictures(request.user, county)
            form = CoverForm(county, request.POST, request.FILES)
            if form.is_valid() and _save_cover(request, inventory, form):
                messages.success(request, _("Saved."))
                return redirect(inventory.url("cover"))
    letterhead = letterhead_of(county)
    context = {
        "inventory": inventory,
        "form": form,
        "letterhead": letterhead,
        "bureau": letterhead.bureau_under(inventory.county),
    }
    return render(request, "reports/cover.html", context)


def _save_cover(request: HttpRequest, inventory: Inventory, form: CoverForm) -> bool:
    letterhead = form.letterhead
    try:
        if upload := form.cleaned_data["upload"]:
            letterhead = letterhead._replace(logo=_added(request, inventory.county_id, upload).number)
    except Refusal as refusal:
        form.add_error("upload", str(refusal))
        return False
    set_letterhead(request.user, inventory, letterhead)
    return True


@require_POST
def insert_picture(request: HttpRequest, county: str) -> HttpResponse:
    """Stores a picture for the editor, and answers with the mark that places it."""
    require(request.user, EDIT, county)
    try:
        return JsonResponse({"mark": picture_mark(_added(request, county, request.FILES.get("picture")).number)})
    except Refusal as refusal:
        return JsonResponse({"refusal": str(refusal)})


@require_POST
def preview(request: HttpRequest, county: str) -> HttpResponse:
    """Shows a text as the documents will. The address may name the year whose figures fill its placeholders."""
    require(request.user, EDIT, county)
    fill = None
    if year := request.GET.get("year"):
        inventory = get_object_or_404(Inventory, county=county, year=whole_number(year[:4], 0))
        with translation.override(report_language(request)):
            fill = Narrative(compilation_of(inventory)).fill
    try:
        text = clean_text(county, request.POST.get("content", ""))
        context = preview_of(county, text, fill) | {"glyph_warning": glyph_warning(text)}
    except Refusal as refusal:
        context = {"refusal": str(refusal)}
    return render(request, "reports/_written.html", context)
