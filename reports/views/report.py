"""The Report page: its files, its text, and the switch for the public page."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from basics.editing.permissions import EDIT, VIEW
from basics.editing.two_editors import HELD
from basics.quantities.numbers import whole_number
from basics.quantities.text import COMMA, Refusal, Text, printable
from basics.sheets.writing import download
from inventory.compilation import Compilation, SubmittedCompilation, compilation_of, last_approved
from inventory.compilation.narrative.passages import SECTIONS, not_carried_over
from inventory.compilation.narrative.texts import clean_text
from inventory.compilation.years import withdrawn_versions
from inventory.data_requests.views import request_or_404
from inventory.entering.views.pages import chosen_submission, inventory_page, may_edit
from inventory.entering.views.unsaved import refuse
from inventory.models import Inventory, ReportFile
from inventory.review.views.verification import sample_size
from reports.building import approved_version, download_built, edition_of, filename, order
from reports.document.narrative import Narrative
from reports.document.preview import preview_of
from reports.formats import DOCUMENTS, FILES, file_content
from reports.letter import letter_of
from reports.services.publishing import mark_publication, may_mark_publication, save_passage, set_public
from reports.verifier_package import package_of
from reports.views.results import figures_context, report_language
from reports.writers.glyphs import glyph_warning

KINDS = {
    "pdf": gettext_lazy("The report, ready to publish"),
    "docx": gettext_lazy("The report, for editing in Word"),
    "odt": gettext_lazy("The report, for editing, in ODF"),
    "xlsx": gettext_lazy("All tables, and the calculation with live formulas"),
    "ods": gettext_lazy("All tables, in ODF"),
}


def _files(compilation: Compilation, language: str) -> dict[str, Any]:
    approved = approved_version(compilation)
    own = compilation.inventory.report_files.filter(approved=approved, language=language, reissue=False)
    stored = {each.kind: each for each in own}
    edition = edition_of(compilation) if any(each.state == ReportFile.State.READY for each in stored.values()) else ""
    return {
        "files": [(kind, KINDS[kind], stored.get(kind)) for kind in FILES],
        "edition": edition,
        "kept": approved,
        "language": language,
        "building": any(each.state == ReportFile.State.WAITING for each in stored.values()),
    }


def _chosen(request: HttpRequest, inventory: Inventory) -> Compilation:
    """The version whose files are asked for. Of the earlier submissions, only the approved ones have files."""
    submission = chosen_submission(request, inventory)
    if submission and submission.pk != inventory.submission_id and submission.state != submission.State.APPROVED:
        raise Http404
    return compilation_of(inventory, submission=submission, with_inputs=True)


@inventory_page()
def report(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    language, compilation = report_language(request), _chosen(request, inventory)
    with translation.override(language):
        narrative = Narrative(compilation)
        texts = {
            section: preview_of(inventory.county_id, narrative.marked(section), narrative.fill) for section in SECTIONS
        }
    written = {} if compilation.submission else compilation.written.get(language, {})
    context = figures_context(request, compilation) | _files(compilation, language)
    context |= {
        "off_the_page": withdrawn_versions().filter(inventory=inventory),
        "may_mark": may_mark_publication(request.user, inventory),
        "document_kinds": DOCUMENTS,
        "languages": settings.LANGUAGES,
        "sections": [(section, label, texts[section], written.get(section)) for section, label in SECTIONS.items()],
        "editable": may_edit(request, inventory) and not compilation.submission,
        "versions": inventory.submissions.filter(state="approved").defer("content").order_by("-number"),
    }
    return render(request, "reports/report.html", context)


@inventory_page(write=VIEW)
def files(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    language, compilation = report_language(request), _chosen(request, inventory)
    if request.method == "POST":
        if (kind := request.POST.get("kind", "")) in FILES:
            order(inventory, approved_version(compilation), kind, language)
        return redirect(f"{inventory.url('report')}?{request.GET.urlencode()}")
    return render(request, "reports/_files.html", {"inventory": inventory} | _files(compilation, language))


@inventory_page()
def citing_report(request: HttpRequest, inventory: Inventory, kind: str) -> HttpResponse:
    """An approved version's report as it would be written today, with the statements attached since."""
    compilation = _chosen(request, inventory)
    if kind not in DOCUMENTS or not (approved := approved_version(compilation)):
        raise Http404
    with translation.override(report_language(request)):
        return download(file_content(kind, compilation), filename(inventory, kind, approved))


@inventory_page()
def built_file(request: HttpRequest, inventory: Inventory, pk: int) -> HttpResponse:
    file = get_object_or_404(inventory.report_files, pk=pk, state=ReportFile.State.READY)
    return download_built(file)


@inventory_page(read=EDIT, write=EDIT)
def passage(request: HttpRequest, inventory: Inventory, section: str) -> HttpResponse:
    if section not in SECTIONS:
        raise Http404
    language, posted, error = report_language(request), request.POST, None
    saving = request.method == "POST" and "preview" not in posted
    try:
        if saving:
            typed, seen = posted.get("text", ""), posted.get("seen", "")
            save_passage(request.user, inventory, language, section, typed, seen, marked="marked" in posted)
        elif posted:
            clean_text(inventory.county_id, posted.get("text", ""))
    except Refusal as refusal:
        error = refusal.message
    compilation = compilation_of(inventory)
    with translation.override(language):
        narrative = Narrative(compilation)
        source, unknown = narrative.marked(section), narrative.unknown_in(section)
        placeholders = [(f"{{{each.name}}}", each.figure) for each in narrative.placeholders]
    if saving and not error:
        messages.success(request, _("Saved."))
        if warning := glyph_warning(source):
            messages.warning(request, str(warning))
        if unknown:
            messages.warning(
                request, _("Not a placeholder, and printed as typed: %(names)s") % {"names": COMMA.join(unknown)}
            )
        return redirect(inventory.url("report", language=language))
    stored = compilation.marked_passages.get(language, {}).get(section, "")
    overtaken = error == HELD
    context = {
        "inventory": inventory,
        "label": SECTIONS[section],
        "language": language,
        "narrative": narrative,
        "text": posted.get("text", source),
        "seen": stored if overtaken else posted.get("seen", stored),
        "overtaken": overtaken,
        "placeholders": placeholders,
        "earlier": not_carried_over(inventory, language, section),
        "error": error,
    }
    return render(request, "reports/passage.html", context)


@inventory_page(read=None, write=EDIT)
def switch_public(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    set_public(request.user, inventory, request.POST.get("public") == "on")
    messages.success(request, _("Saved."))
    return redirect(inventory.url("report"))


@inventory_page(read=None, write=VIEW)
def publication(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    mark, reason, seen = (request.POST.get(name, "") for name in ("publication", "reason", "seen"))
    number = whole_number(request.POST.get("submission"), 0)
    try:
        mark_publication(request.user, inventory, mark, reason, seen, number)
        messages.success(request, _("Saved."))
    except Refusal as refusal:
        if printable(reason).strip():
            refuse(request, refusal)
        else:  # nothing was typed, so there is no form to keep
            messages.error(request, str(refusal))
    latest = last_approved(inventory)
    earlier = {"submission": number} if latest and 0 < number < latest.number else {}
    return redirect(f"{inventory.url('report', **earlier)}#publication")


@inventory_page(verifier=True)
def verifier_package(request: HttpRequest, inventory: Inventory, number: int) -> HttpResponse:
    submission = get_object_or_404(inventory.submissions, number=number)
    content = package_of(request.user, SubmittedCompilation(submission), sample_size(request))
    name = Text("{inventory} 查證資料 {number}.zip", "{inventory} verification {number}.zip")
    name = name.format(inventory=inventory.label, number=number)
    return download(content, str(name), name.en)


@inventory_page()
def letter(request: HttpRequest, inventory: Inventory, pk: int, kind: str) -> HttpResponse:
    if kind not in ("odt", "docx"):
        raise Http404
    found = request_or_404(inventory, pk)
    with translation.override("zh-hant"):
        content = DOCUMENTS[kind](letter_of(found))
    return download(content, f"函稿（{found.agency}）.{kind}", f"{inventory} letter {pk}.{kind}")
