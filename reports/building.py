"""Building report files in a worker. Those of an approved version are built once, and kept."""

import hashlib
from functools import partial
from typing import Any

from django.conf import settings
from django.core.files.base import ContentFile
from django.db import transaction
from django.http import HttpResponse
from django.utils import timezone, translation

from basics.quantities.text import Text
from basics.sheets.writing import download
from inventory.compilation import Compilation, DraftReport, compilation_of
from inventory.compilation.submitted import ReissuedCompilation
from inventory.models import Inventory, ReportFile, Submission
from inventory.records.job_queue import attempt, send_after_commit, send_stalled
from inventory.records.lazy_tasks import task
from inventory.records.long_jobs import run_long_job
from inventory.records.recomputation import digest, recompute_now
from reports.formats import CRF, DOCUMENTS, FILES, SLIDES, document_of, file_content

State = ReportFile.State
MOST_TRIES = 3


def for_files(inventory: Inventory, kind: str, gwp: str = "", submission: Submission | None = None) -> Compilation:
    """What may be published shows no other year's draft. A draft's own workbook shows every year."""
    if kind in (*DOCUMENTS, CRF, SLIDES) and inventory.editable and not submission:
        return DraftReport(inventory, gwp)
    return compilation_of(inventory, gwp, submission, with_inputs=True)


def approved_version(compilation: Compilation) -> Submission | None:
    approved = compilation.status == Submission.State.APPROVED and not compilation.restated
    return compilation.submission if approved else None


def edition_of(compilation: Compilation) -> str:
    """Changes with anything that a file shows of this year."""
    if approved := approved_version(compilation):
        return f"{approved.state}:{approved.sha256}"
    statements = [each.pk for each in compilation.statements]
    if submission := compilation.submission:
        return digest([submission.state, submission.sha256, statements])
    if compilation.stale:
        return ""
    years = filter(None, (compilation, compilation.of_year(compilation.base_year)))
    earlier = [(year, each.revision) for year, each in compilation.years.items() if year < compilation.year]
    figures = [(each.year, each.fingerprint, each.figures.own_gwp, sorted(each.ranges.items())) for each in years]
    words = (
        compilation.correction,
        compilation.marked_passages,
        compilation.letterhead,
        compilation.profile,
        compilation.plan,
    )
    county = (compilation.base_year, compilation.threshold, compilation.history, statements)
    return digest([figures, earlier, words, county, compilation.calculation and compilation.calculation.registry])


def filename(inventory: Inventory, kind: str, approved: Submission | None) -> str:
    what = Text("溫室氣體盤查報告書", "inventory report") if kind in DOCUMENTS else Text("盤查報表", "inventory tables")
    which = Text("第 {n} 版", "version {n}").format(n=approved.version) if approved else Text("草稿", "draft")
    return f"{inventory} {what} {which}.{kind}"


def download_built(file: ReportFile) -> HttpResponse:
    with translation.override("en"):
        english = filename(file.inventory, file.kind, file.approved)
    return download(file.read(), file.filename, english)


def order(inventory: Inventory, approved: Submission | None, kind: str, language: str) -> None:
    """Queues the building of a report file. A kept file is never built again."""
    file, _created = ReportFile.objects.get_or_create(
        inventory=inventory, approved=approved, kind=kind, language=language, reissue=False
    )
    unkept = ReportFile.objects.filter(pk=file.pk).exclude(approved__isnull=False, state=State.READY)
    if unkept.update(state=State.WAITING, progress=0, tries=0, heartbeat=timezone.now()):
        send_after_commit(build_task, [(file.pk,)])


def order_all(submission: Submission, **signal: Any) -> None:
    for language, _name in settings.LANGUAGES:
        for kind in FILES:
            order(submission.inventory, submission, kind, language)


def requeue_stalled(**signal: Any) -> None:
    send_stalled(build_task, ReportFile.objects.filter(state=State.WAITING), "pk")


def _build(file: ReportFile) -> None:
    with translation.override(file.language):
        _write(file)


def _write(file: ReportFile) -> None:
    waiting = ReportFile.objects.filter(pk=file.pk, state=State.WAITING)
    waiting.update(progress=10)
    if not file.approved:
        recompute_now(file.inventory.county.inventories.all())
        file.inventory.refresh_from_db()
    if file.reissue and file.approved:
        compilation: Compilation = ReissuedCompilation(file.approved)
    else:
        compilation = for_files(file.inventory, file.kind, submission=file.approved)
    edition, replaced = edition_of(compilation), file.file.name
    waiting.update(progress=25)
    if file.kind in DOCUMENTS:
        document = document_of(compilation)
        waiting.update(progress=50)
        content = DOCUMENTS[file.kind](document)
    else:
        content = file_content(file.kind, compilation)
    file.file.save("", ContentFile(content), save=False)
    name = filename(file.inventory, file.kind, approved_version(compilation))
    about = {"filename": name, "sha256": hashlib.sha256(content).hexdigest(), "edition": edition}
    stored = waiting.update(file=file.file.name, state=State.READY, progress=100, **about)
    if unused := replaced if stored else file.file.name:
        transaction.on_commit(lambda: file.file.storage.delete(unused))


def build_file(pk: int) -> None:
    attempt(ReportFile.objects.filter(pk=pk, state=State.WAITING), _build, MOST_TRIES)


@task("reports.build")
def build_task(pk: int) -> None:
    run_long_job(partial(build_file, pk))


def content_now(compilation: Compilation, kind: str) -> bytes:
    """A report's bytes, for whoever waits for them. An approved version gives its kept file."""
    approved = approved_version(compilation)
    if not approved or kind not in FILES:
        return file_content(kind, compilation)
    language = Text.language_code()
    file, _created = approved.report_files.get_or_create(
        inventory=compilation.inventory, kind=kind, language=language, reissue=False
    )
    if file.state != State.READY:
        ReportFile.objects.filter(pk=file.pk, state=State.FAILED).update(state=State.WAITING, tries=0)
        _build(file)
        file.refresh_from_db()
    return file.read()
