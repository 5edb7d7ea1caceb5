"""The page of each statutory document: its draft, its text, and its finalised versions."""

from itertools import groupby

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from basics.editing.permissions import EDIT, REVIEW, VIEW
from basics.editing.two_editors import as_typed
from basics.quantities.numbers import whole_number
from basics.quantities.text import Refusal
from basics.quantities.years import day_label, parse_year
from basics.sheets.writing import download
from inventory.entering.views.pages import inventory_page
from inventory.models import Inventory, PlanDocument, PlanFile
from inventory.records.locks import lock_county
from plans.documents import issuing
from plans.documents.source_data import SourceData
from plans.services.documents import REASON_LIMIT, document_of, name_of, save_text, set_last_year, years_of
from plans.services.procedure import StepsForm, public_files, put_on_public_page, save_steps
from plans.statutory import CHAPTERS, PERIOD_YEARS, PROGRAMME, due_date, period_start
from plans.views.yearly_results import asked_year, years_around
from reports.formats import DOCUMENTS
from reports.views.results import report_language
from reports.writers.glyphs import glyph_warning


def _asked(request: HttpRequest, inventory: Inventory, kind: str) -> PlanDocument:
    """Unless the address says otherwise: the programme of the present period, or the report on last year."""
    if kind not in CHAPTERS:
        raise Http404
    today = timezone.localdate().year
    year = asked_year(request, period_start(today) if kind == PROGRAMME else today - 1)
    return document_of(inventory.county, kind, year, report_language(request))


def _page_of(inventory: Inventory, stored: PlanDocument) -> str:
    return inventory.url("plan-document", stored.kind, year=stored.year, language=stored.language)


def _act(request: HttpRequest, inventory: Inventory, stored: PlanDocument) -> None:
    posted = request.POST
    if "publish" in posted:
        put_on_public_page(request.user, inventory, stored, whole_number(posted["publish"], 0) or None)
        messages.success(request, _("Saved."))
        return
    if "last_year" in posted:
        last, seen = parse_year(posted["last_year"]), whole_number(posted.get("seen"))
        set_last_year(request.user, inventory, stored, last, seen)
        messages.success(request, _("Saved."))
        return
    version = issuing.finalise(request.user, inventory, stored, posted.get("edition", ""), posted.get("reason", ""))
    messages.success(request, _("Version %(n)s is finalised. Its files are kept and never change.") % {"n": version})


def _other_years(stored: PlanDocument) -> list[int]:
    """Those nearby, and those for which the county has written something."""
    today = timezone.localdate().year
    near = (
        years_around(period_start(stored.year), PERIOD_YEARS)[1:-1]
        if stored.kind == PROGRAMME
        else [year for year in years_around(min(stored.year, today)) if year <= today]
    )
    written = stored.county.plan_documents.filter(kind=stored.kind).values_list("year", flat=True)
    return sorted({stored.year, *near, *written})


@inventory_page(write=VIEW)
def document(request: HttpRequest, inventory: Inventory, document: str) -> HttpResponse:
    stored, error = _asked(request, inventory, document), ""
    steps = StepsForm(None, stored)
    if "steps" in request.POST:
        with transaction.atomic():
            lock_county(request.user, inventory)
            if (steps := StepsForm(request.POST, stored)).is_valid():
                save_steps(request.user, inventory, steps)
                messages.success(request, _("Saved."))
                return redirect(_page_of(inventory, stored))
    elif request.method == "POST":
        try:
            _act(request, inventory, stored)
            return redirect(_page_of(inventory, stored))
        except Refusal as refusal:
            stored, error = _asked(request, inventory, document), str(refusal)
    basis = SourceData(stored)
    edition = issuing.edition_of(issuing.draft_of(basis))
    files = list(stored.files.select_related("finaliser")) if stored.pk else []
    context = {
        "inventory": inventory,
        "stored": stored,
        "name": name_of(stored),
        "error": error,
        "years": _other_years(stored),
        "first_years": years_around(stored.year),
        "last_year": years_of(stored)[-1],
        "due": day_label(due_date(stored.year)),
        "languages": settings.LANGUAGES,
        "formats": DOCUMENTS,
        "chapters": [(code, each, stored.texts.get(code, "")) for code, each in CHAPTERS[stored.kind].items()],
        "obstacles": issuing.obstacles(basis),
        "warnings": issuing.warnings(basis),
        "versions": [list(same) for _version, same in groupby(files, lambda each: each.version)],
        "edition": edition,
        "up_to_date": bool(files) and files[0].edition == edition,
        "reason_limit": REASON_LIMIT,
        "edits": request.user.has_perm(EDIT, inventory.county),
        "reviews": request.user.has_perm(REVIEW, inventory.county),
        "steps": steps,
    }
    return render(request, "plans/document.html", context)


@inventory_page(read=EDIT, write=EDIT)
def chapter(request: HttpRequest, inventory: Inventory, document: str, chapter: str) -> HttpResponse:
    stored, error = _asked(request, inventory, document), ""
    if chapter not in CHAPTERS[document]:
        raise Http404
    if request.method == "POST":
        try:
            save_text(
                request.user, inventory, stored, chapter, request.POST.get("text", ""), request.POST.get("seen", "")
            )
        except Refusal as refusal:
            stored, error = _asked(request, inventory, document), str(refusal)
        else:
            messages.success(request, _("Saved."))
            if warning := glyph_warning(request.POST.get("text", "")):
                messages.warning(request, str(warning))
            return redirect(_page_of(inventory, stored))
    seen = stored.texts.get(chapter, "")
    context = {
        "inventory": inventory,
        "stored": stored,
        "name": name_of(stored),
        "chapter": CHAPTERS[document][chapter],
        "text": request.POST.get("text", seen),
        "seen": seen,
        "overtaken": error and as_typed(seen) != as_typed(request.POST.get("seen")),
        "error": error,
        "back": _page_of(inventory, stored),
    }
    return render(request, "plans/chapter.html", context)


@inventory_page()
def draft_file(request: HttpRequest, inventory: Inventory, document: str, form: str) -> HttpResponse:
    if form not in DOCUMENTS:
        raise Http404
    stored = _asked(request, inventory, document)
    content, name = (
        issuing.file_of(stored, issuing.draft_of(SourceData(stored)), form),
        issuing.filename(stored, issuing.DRAFT),
    )
    with translation.override(stored.language):
        return download(content, f"{name}.{form}", f"{name.en}.{form}")


@inventory_page()
def kept_file(request: HttpRequest, inventory: Inventory, pk: int) -> HttpResponse:
    return _download_kept(get_object_or_404(PlanFile, pk=pk, document__county=inventory.county_id))


def _download_kept(file: PlanFile) -> HttpResponse:
    english = issuing.filename(file.document, issuing.version_label(file.version)).en
    return download(file.read(), file.filename, f"{english}.{file.kind}")


@login_not_required
@require_safe
def public_file(request: HttpRequest, county: str, pk: int) -> HttpResponse:
    return _download_kept(get_object_or_404(public_files(county), pk=pk))
