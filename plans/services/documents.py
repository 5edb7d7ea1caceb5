"""Storing the officers' text of a statutory document, and keeping the files of one that is finalised."""

from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

from django.db import transaction
from django.db.models import Max

from basics.editing.permissions import Actor
from basics.editing.two_editors import HELD, merge
from basics.quantities.text import DOT, Refusal, Text, tidy
from basics.quantities.years import span_label, year_label
from factors.models import County
from inventory.compilation.narrative.texts import clean_text, tidy_marked
from inventory.entering.services.evidence import keep
from inventory.models import Change, Inventory, Operation, PlanDocument, PlanFile
from inventory.records import trail
from inventory.records.locks import lock_county
from plans.statutory import CHAPTERS, NAMES, PERIOD_YEARS, PROGRAMME, PROGRESS

LONGEST_PERIOD = 10
REASON_LIMIT = 200
"""The reason for a new version stands on its cover."""

_FINALISED_MEANWHILE = Text(
    "您開啟此頁後，已有人將這份文件定稿。請先查看該版本。",
    "Someone finalised this document after you opened the page. Look at that version first.",
)


def document_of(county: County, kind: str, year: int, language: str) -> PlanDocument:
    """The stored document, or a blank one that is stored once something is written.

    Its editions share one period. Where an earlier release stored two, the Chinese edition's holds.
    """
    editions = list(county.plan_documents.filter(kind=kind, year=year).order_by("-language"))
    blank = PlanDocument(county=county, kind=kind, year=year, language=language)
    document = next((each for each in editions if each.language == language), blank)
    document.last_year = next((each.last_year for each in editions if each.last_year), None)
    return document


def _reread(document: PlanDocument) -> PlanDocument:
    return document_of(document.county, document.kind, document.year, document.language)


def years_of(document: PlanDocument) -> range:
    """A programme's period, or the one year that a progress report covers."""
    if document.kind == PROGRESS:
        return range(document.year, document.year + 1)
    return range(document.year, (document.last_year or document.year + PERIOD_YEARS - 1) + 1)


def name_of(document: PlanDocument) -> Text:
    years = years_of(document)
    return Text.of(" ").join([span_label(years[0], years[-1]), NAMES[document.kind]])


def next_version(document: PlanDocument) -> int:
    latest = document.files.aggregate(version=Max("version"))["version"] if document.pk else None
    return (latest or 0) + 1


def record_change(
    operation: Operation, inventory: Inventory, subject: Text, before: object, after: dict[str, object]
) -> None:
    trail.record(operation, inventory, before, after | {"subject": subject.pair}, kind=Change.Kind.PROGRESS)


@transaction.atomic
def save_text(actor: Actor, inventory: Inventory, document: PlanDocument, chapter: str, text: str, seen: str) -> None:
    """Stores one chapter's text. `seen` is the text that the editor started from."""
    county = lock_county(actor, inventory)
    document, text = _reread(document), clean_text(county, text)
    stored = document.texts.get(chapter, "")
    changes, held = merge({chapter: tidy_marked(seen)}, {chapter: text}, {chapter: stored})
    if held:
        raise Refusal(HELD)
    if changes:
        document.texts[chapter] = text
        document.save()
        subject = DOT.join([name_of(document), CHAPTERS[document.kind][chapter].title])
        record_change(
            trail.begin(actor, Operation.Action.DOCUMENT), inventory, subject, {"text": stored}, {"text": text}
        )


@transaction.atomic
def set_last_year(actor: Actor, inventory: Inventory, document: PlanDocument, last: int, seen: int) -> None:
    """Changes the end of a programme's period. `seen` is the year that the editor's page showed."""
    lock_county(actor, inventory)
    document = _reread(document)
    if document.kind != PROGRAMME or not document.year <= last < document.year + LONGEST_PERIOD:
        outside = Text("結束年須介於 {first} 與 {last} 之間。", "The last year must be from {first} to {last}.")
        raise Refusal(outside, first=year_label(document.year), last=year_label(document.year + LONGEST_PERIOD - 1))
    stored = years_of(document)[-1]
    changes, held = merge({"last": seen}, {"last": last}, {"last": stored})
    if held:
        raise Refusal(HELD)
    if changes:
        document.last_year = last
        document.save()
        document.county.plan_documents.filter(kind=document.kind, year=document.year).update(last_year=last)
        operation = trail.begin(actor, Operation.Action.DOCUMENT)
        record_change(operation, inventory, name_of(document), {"last_year": stored}, {"last_year": last})


class Final(NamedTuple):
    """A version of a document, written and ready to be kept."""

    version: int
    time: datetime
    edition: str
    filename: str
    """Without its ending."""
    files: Mapping[str, bytes]


def checked_reason(version: int, reason: str) -> str:
    reason = tidy(reason, REASON_LIMIT)
    if version > 1 and not reason:
        raise Refusal(Text("請填寫修正的理由。", "Give the reason for the new version."))
    return reason


@transaction.atomic
def keep_final(actor: Actor, inventory: Inventory, document: PlanDocument, final: Final, reason: str) -> None:
    """Stores the files of a version for good. Refuses if that version has been finalised meanwhile."""
    lock_county(actor, inventory)
    document, reason = _reread(document), checked_reason(final.version, reason)
    if final.version != next_version(document):
        raise Refusal(_FINALISED_MEANWHILE)
    document.save()
    operation = trail.begin(actor, Operation.Action.FINALISE, reason)
    about = {"version": final.version, "edition": final.edition, "finalised": final.time, "reason": reason}
    for kind, content in final.files.items():
        file = PlanFile(document=document, kind=kind, finaliser_id=actor.pk, **about)
        keep(file, f"{final.filename}.{kind}", content)
        record_change(operation, inventory, Text.of(file.filename), None, {"sha256": file.sha256})
