"""Third-party verification: findings on a submission's lines, and the verifier's statement. Neither changes the submission."""

from datetime import date

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from basics.editing.permissions import EDIT, VERIFY, Actor, require
from basics.quantities.text import Refusal, Text, tidy
from basics.sheets.reading import check_size
from inventory.compilation import SubmittedCompilation
from inventory.core.engine.entries import NOTE_LIMIT, EntryKey
from inventory.entering.services.entries import lock
from inventory.entering.services.evidence import keep
from inventory.models import Change, Comment, Operation, Statement, Submission
from inventory.records import trail
from inventory.review.services.notices import notify

Step = Comment.Step
_SUBJECTS = {
    Step.RAISED: Text("{inventory} 有查證發現待回覆", "{inventory} has a verifier's finding to answer"),
    Step.ANSWERED: Text("{inventory} 的查證發現已回覆", "A finding on {inventory} is answered"),
    Step.CLOSED: Text("{inventory} 的查證發現已結案", "A finding on {inventory} is closed"),
}


def findings_on(submission: Submission) -> dict[EntryKey, list[Comment]]:
    """Each line's thread, which runs on through the year's submissions. Its last comment says how the finding stands."""
    threads: dict[EntryKey, list[Comment]] = {}
    for each in submission.inventory.comments.exclude(submission=None).select_related("author").order_by("pk"):
        threads.setdefault(each.key, []).append(each)
    return threads


def open_findings(submission: Submission) -> int:
    return sum(thread[-1].step != Step.CLOSED for thread in findings_on(submission).values())


@transaction.atomic
def add_step(actor: Actor, submission: Submission, key: EntryKey, step: Step, text: str) -> None:
    """The verifier raises a finding or closes it, and the officer answers. Raising it again reopens it."""
    inventory = submission.inventory
    require(actor, EDIT if step == Step.ANSWERED else VERIFY, inventory.county_id)
    lock(inventory)
    thread = findings_on(submission).get(key)
    if not thread and key not in SubmittedCompilation(submission).figures.lines:
        raise Refusal(Text("請選擇此版本中的項目。", "Choose a line of this version."))
    if step != Step.RAISED and (not thread or thread[-1].step == Step.CLOSED):
        raise Refusal(Text("此項目沒有未結案的查證發現。", "This line has no open finding."))
    text = tidy(text, NOTE_LIMIT, lines=True)
    if not text and step != Step.CLOSED:
        raise Refusal(Text("請輸入內容。", "Write the text first."))
    about = {"inventory": inventory, "author_id": actor.pk, "text": text, "step": step}
    submission.verifier_comments.create(**about, **key._asdict())
    url = inventory.url("verification", submission.number)
    notify(actor, VERIFY if step == Step.ANSWERED else EDIT, inventory, _SUBJECTS[step], url, text)


def may_attach(actor: Actor, submission: Submission) -> bool:
    """The verifier attaches his statement, or the officer does when it comes by post."""
    return any(actor.has_perm(each, submission.inventory.county_id) for each in (VERIFY, EDIT))


@transaction.atomic
def attach_statement(
    actor: Actor, submission: Submission, body: str, day: date, assurance: str, filename: str, content: bytes
) -> Statement:
    if not may_attach(actor, submission):
        raise PermissionDenied
    lock(submission.inventory)
    submission.refresh_from_db(fields=["state"])
    if submission.state not in (Submission.State.SUBMITTED, Submission.State.APPROVED):
        raise Refusal(
            Text(
                "查證聲明只能附於審查中或已核定的版本。",
                "A statement goes only with a version that is in review or approved.",
            )
        )
    if not submission.inventory.year < day.year or day > timezone.localdate():
        raise Refusal(
            Text(
                "聲明日期須在盤查年度結束之後，且不得晚於今天。",
                "Its date must be after the reporting year, and not after today.",
            )
        )
    by_verifier = actor.has_perm(VERIFY, submission.inventory.county_id)
    if not by_verifier and open_findings(submission):
        raise Refusal(
            Text(
                "尚有未結案的查證發現。請查證人員先結案，或由他附上聲明。",
                "A finding is still open. The verifier must close it first, or attach the statement himself.",
            )
        )
    if not content.startswith(b"%PDF-"):
        raise Refusal(Text("查證聲明須為 PDF 檔。", "The statement must be a PDF."))
    check_size(len(content))
    statement = Statement(submission=submission, body=body, date=day, assurance=assurance, author_id=actor.pk)
    statement.by_verifier = by_verifier
    keep(statement, filename if filename.lower().endswith(".pdf") else f"{filename}.pdf", content)
    _record(actor, statement, None, {"statement": f"{body} {day} {statement.filename}"})
    attached = Text("{inventory} 已附上查證聲明", "{inventory} has a verifier's statement")
    url = submission.inventory.url("verification", submission.number)
    notify(actor, EDIT if by_verifier else VERIFY, submission.inventory, attached, url, body)
    return statement


def may_remove(actor: Actor, statement: Statement) -> bool:
    """An officer cannot take away what the verifier himself attached."""
    county = statement.submission.inventory.county_id
    return actor.has_perm(VERIFY, county) or (actor.has_perm(EDIT, county) and not statement.by_verifier)


@transaction.atomic
def remove_statement(actor: Actor, statement: Statement) -> None:
    if not may_remove(actor, statement):
        raise PermissionDenied
    if Statement.objects.filter(pk=statement.pk, removed=False).update(removed=True):
        _record(actor, statement, {"statement": f"{statement.body} {statement.date} {statement.filename}"}, None)


def _record(actor: Actor, statement: Statement, before: dict[str, str] | None, after: dict[str, str] | None) -> None:
    operation = trail.begin(actor, Operation.Action.VERIFY)
    trail.record(operation, statement.submission.inventory, before, after, kind=Change.Kind.STATEMENT)
