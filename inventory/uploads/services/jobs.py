"""An upload in the browser: Celery reads it for the preview, and loads it once it is confirmed."""

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone, translation

from basics.editing.permissions import EDIT, REVISE_NATIONAL, Actor, require
from basics.quantities.text import Refusal, Text
from basics.sheets.bulk import collector_paused
from basics.sheets.kinds import is_document
from basics.sheets.reading import files_of_upload
from factors.county_names import counties_of
from factors.models import County
from inventory.entering.services.evidence import keep
from inventory.models import SourceFile, Upload
from inventory.records.job_queue import attempt, send_after_commit, send_stalled
from inventory.records.lazy_tasks import task
from inventory.records.long_jobs import run_long_job
from inventory.uploads.evidence import read_evidence
from inventory.uploads.fetching.publishers import fetch
from inventory.uploads.mapping.reading import to_json
from inventory.uploads.planning.planner import make_plan
from inventory.uploads.planning.preview import files_of, preview_of
from inventory.uploads.reading.archive_units import unit_warnings
from inventory.uploads.reading.rows import Reading, Wanted
from inventory.uploads.reading.sheet_mapping import SheetMapping
from inventory.uploads.services import loading
from inventory.uploads.services.mappings import remember_figures, save_mapping

State = Upload.State
MOST_TRIES = 5
OPEN = (State.READING, State.ASKING, State.PREVIEW, State.FAILED)


def may_upload(actor: Actor) -> bool:
    return actor.has_perm(REVISE_NATIONAL) or bool(counties_of(actor, EDIT))


def receive(
    actor: Actor, files: Iterable[tuple[str, bytes]], options: dict[str, Any], answers: dict[str, str] | None = None
) -> Upload:
    """Keeps the files, those of a .zip each by itself, and queues their reading."""
    unpacked = files_of_upload(files)
    if unpacked.passed_over:
        options = options | {"passed_over": unpacked.notice.pair}
    if warnings := unit_warnings(unpacked):
        options = options | {"unit_warnings": [warning.pair for warning in warnings]}
    upload = Upload(author_id=actor.pk, options=options | {"language": translation.get_language()})
    with _keeping(upload, unpacked.files, answers):
        upload.save()
        send_after_commit(upload_task, [(upload.pk, upload.job)])
    return upload


@contextmanager
def _keeping(
    upload: Upload, files: Iterable[tuple[str, bytes]], answers: dict[str, str] | None = None
) -> Iterator[None]:
    """A transaction that ends by keeping the upload's files. If it fails, none of them stays on the disk."""
    kept: list[SourceFile] = []
    try:
        with transaction.atomic():
            yield
            for filename, content in files:
                kept.append(SourceFile(upload=upload, answers=answers or {}))
                keep(kept[-1], filename, content)
    except BaseException:
        for file in kept:
            file.file.delete(save=False)
        raise


@transaction.atomic
def check_for_new_figures(actor: Actor) -> Upload:
    """Queues an upload to the library whose files are fetched from their publishers."""
    require(actor, REVISE_NATIONAL)
    upload = Upload.objects.create(author_id=actor.pk, options={"library": True, "fetch": True})
    send_after_commit(upload_task, [(upload.pk, upload.job)])
    return upload


def _start(upload: Upload, allowed: Iterable[str], state: str, **changes: Any) -> bool:
    """Starts the upload's next job, unless its state moved since the officer saw it."""
    current = Upload.objects.filter(pk=upload.pk, job=upload.job, state__in=list(allowed))
    if started := bool(
        current.update(state=state, job=F("job") + 1, tries=0, progress=0, heartbeat=timezone.now(), **changes)
    ):
        send_after_commit(upload_task, [(upload.pk, upload.job + 1)])
    return started


@transaction.atomic
def choose(
    upload: Upload,
    options: dict[str, Any],
    answers: dict[SourceFile, dict[str, str]],
    removed: SourceFile | None = None,
) -> None:
    if _start(upload, OPEN, State.READING, options=upload.options | options):
        for file, said in answers.items():
            SourceFile.objects.filter(pk=file.pk).update(answers=said)
        if removed:
            removed.delete()
            transaction.on_commit(lambda: removed.file.delete(save=False))


@transaction.atomic
def map_file(actor: Actor, file: SourceFile, mapping: SheetMapping) -> None:
    """Reads one of the upload's files by a mapping.

    It is saved too, and offered from now on for files with the same headings.
    """
    if _start(file.upload, OPEN, State.READING):
        SourceFile.objects.filter(pk=file.pk).update(mapping=to_json(save_mapping(actor, file, mapping)))


@transaction.atomic
def confirm(upload: Upload, basis: str) -> None:
    """Queues the loading of an upload. `basis` is that of the preview which the officer saw."""
    if (
        upload.preview.get("basis") != basis
        or upload.preview["blocked"]
        or not _start(upload, [State.PREVIEW], State.LOADING)
    ):
        raise loading.Overtaken


@transaction.atomic
def discard(upload: Upload) -> None:
    files = list(upload.files.all())
    if Upload.objects.filter(pk=upload.pk, state__in=OPEN).update(job=F("job") + 1):
        upload.delete()
        transaction.on_commit(lambda: [file.file.delete(save=False) for file in files])


def requeue_stalled() -> None:
    send_stalled(upload_task, Upload.objects.filter(state__in=Upload.WORKING), "pk", "job")


class _Job:
    def __init__(self, upload: Upload) -> None:
        assert upload.author
        self.upload, self.actor, self.reported = upload, upload.author, 0.0
        options = upload.options
        self.wanted = Wanted(
            County.objects.filter(pk=options.get("county")).first(),
            options.get("year"),
            None if options.get("counties") is None else frozenset(options["counties"]),
            None if options.get("years") is None else frozenset(options["years"]),
            options.get("allocate", True),
        )
        if options.get("library"):
            self.wanted = self.wanted._replace(counties=None, allocate=False, library=True)

    @property
    def current(self) -> QuerySet[Upload]:
        """The upload, for as long as this job is still to be done.

        Empty once the officer has moved on, or another worker has finished this job.
        """
        return Upload.objects.filter(pk=self.upload.pk, job=self.upload.job, state=self.upload.state)

    def advance(self, percent: float) -> None:
        if time.monotonic() - self.reported > 0.3:
            self.reported = time.monotonic()
            self.current.update(progress=round(percent), heartbeat=timezone.now())

    def fetch(self) -> None:
        """Fetches the upload's files, outside any transaction, and queues their reading."""
        files, failures = fetch(self.actor, partial(self.advance, 5))
        if not files:
            self.current.update(state=State.FAILED, preview={"problem": Text.of("\n").join(failures).pair})
            return
        options = self.upload.options | {"not_fetched": [each.pair for each in failures]}
        with suppress(loading.Overtaken), _keeping(self.upload, files):
            if not _start(self.upload, [State.READING], State.READING, options=options, preview={}):
                raise loading.Overtaken  # discarded meanwhile

    def readings(self) -> list[Reading]:
        files, readings = list(self.upload.files.all()), []
        for index, file in enumerate(files):
            self.advance(5 + 55 * index / len(files))
            content = file.read()
            offered = is_document(content) and read_evidence(self.actor, file, self.upload.options)
            readings.append(offered or loading.read(self.actor, file, content, self.wanted))
            if file.mapping:
                remember_figures(readings[-1])
        self.advance(60)
        return readings

    def preview(self, readings: list[Reading], problem: Text | None = None) -> None:
        unpicked = self.wanted.years is None and any(len(each.years) > 1 and not each.strict for each in readings)
        unpicked = unpicked and not (self.wanted.year or self.wanted.library)  # the library takes every year
        if any(not each.layout or each.unanswered for each in readings) or unpicked:
            self.current.update(state=State.ASKING, preview=files_of(readings))
        else:
            plan = make_plan(self.actor, readings, self.wanted)
            if passed_over := self.upload.options.get("passed_over"):
                plan.notices.append(Text(*passed_over))
            earlier = (self.upload.options.get(name, []) for name in ("not_fetched", "unit_warnings"))
            plan.warnings[:0] = [Text(*pair) for pairs in earlier for pair in pairs]
            preview = preview_of(plan, lambda done: self.advance(70 + 30 * done))
            self.current.update(state=State.PREVIEW, preview=preview | {"problem": problem and problem.pair})

    def load(self, readings: list[Reading]) -> None:
        try:
            with transaction.atomic():
                if not self.current.select_for_update().exists():
                    return
                loading.lock_counties(readings)
                plan = make_plan(self.actor, readings, self.wanted)
                if plan.blocked or plan.basis != self.upload.preview["basis"]:
                    raise loading.Overtaken
                loading.commit(self.actor, Upload.objects.get(pk=self.upload.pk), plan)
        except Refusal as refusal:
            self.preview(readings, refusal.message)


@collector_paused()
def _work_on(upload: Upload) -> None:
    job = _Job(upload)
    with translation.override(upload.options.get("language") or translation.get_language()):  # it names a new area
        (job.load if upload.state == State.LOADING else job.preview)(job.readings())


@task("inventory.upload")
def upload_task(upload_id: int, job: int) -> None:
    waiting = Upload.objects.filter(pk=upload_id, job=job, state__in=Upload.WORKING)
    if waiting.filter(options__fetch=True, files=None).exists():
        run_long_job(partial(attempt, waiting, lambda upload: _Job(upload).fetch(), MOST_TRIES))
    else:
        attempt(waiting, _work_on, MOST_TRIES)
