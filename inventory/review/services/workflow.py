"""Draft → submitted → approved, or returned. Every step holds the inventory's lock, so two cannot cross."""

from collections.abc import Iterable

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q
from django.dispatch import Signal
from django.utils import timezone

from basics.editing.permissions import EDIT, REVIEW, Actor, require
from basics.quantities.text import COMMA, Refusal, Text, tidy
from basics.quantities.years import year_label
from inventory.compilation import DraftCompilation, SubmittedCompilation
from inventory.compilation.addresses import entry_url
from inventory.core.engine.entries import NOTE_LIMIT, EntryKey
from inventory.core.submissions.reading import read_record
from inventory.entering.services.entries import lock
from inventory.models import Change, Comment, Inventory, Operation, Submission
from inventory.records import trail
from inventory.records.entry_records import may_comment
from inventory.review.authorship import authors_of
from inventory.review.services.notices import notify, notify_of
from inventory.review.services.submitting import move

Action, State, Status = Operation.Action, Submission.State, Inventory.Status
_STATUS_AFTER: dict[str, Inventory.Status] = {
    State.APPROVED: Status.APPROVED,
    State.RETURNED: Status.RETURNED,
    State.WITHDRAWN: Status.DRAFT,
}

version_approved = Signal()
"""Sent with `submission`, inside the approving transaction."""


def required(text: str, message: Text) -> str:
    if tidied := tidy(text, NOTE_LIMIT, lines=True):
        return tidied
    raise Refusal(message)


def decided_with(submission: Submission) -> list[Submission]:
    """The submission, and then those that were submitted with it, oldest year first. One decision holds for all."""
    first = submission.submitted_with_id or submission.pk
    others = Submission.objects.filter(Q(pk=first) | Q(submitted_with=first)).exclude(pk=submission.pk)
    return [submission, *others.defer("content").select_related("inventory__county").order_by("inventory__year")]


def _decide(
    actor: Actor, submission: Submission, state: str, action: Operation.Action, comment: str
) -> list[Submission]:
    """Approves or returns a submission. Returns it and those submitted with it, the latest year first."""
    decided = sorted(decided_with(submission), key=lambda each: each.inventory_id)
    for each in decided:
        each.inventory = lock(each.inventory)
    operation = trail.begin(actor, action, comment)
    for each in decided:
        withheld = state == State.APPROVED and SubmittedCompilation(each).base_was_draft
        waiting = Submission.objects.filter(pk=each.pk, state=State.SUBMITTED)
        outcome = {"decider_id": actor.pk, "decided": timezone.now(), "comment": comment, "base_withheld": withheld}
        if not waiting.update(state=state, **outcome):
            raise Refusal(
                Text("此次送審已有結果，或已被撤回。", "This submission has been decided or taken back already.")
            )
        if state == State.APPROVED:
            each.inventory.correction = ""
        move(operation, each, _STATUS_AFTER[state])
    return sorted(decided, key=lambda each: -each.inventory.year)


def _authors(submission: Submission) -> set[int | None]:
    content = read_record(submission.content).content
    authors = {submission.submitter_id, *content["editors"]}
    if content["format"] == 1 and submission.state == State.SUBMITTED:  # it left out what the year inherited
        authors.update(authors_of(DraftCompilation(submission.inventory)))
    if content["correction"]:  # its reason is printed in the report
        steps = Change.objects.filter(county=submission.inventory.county_id, year=submission.inventory.year)
        opened = steps.filter(operation__action=Action.CORRECT, operation__time__lte=submission.submitted)
        authors.add(opened.order_by("pk").values_list("operation__actor", flat=True).last())
    return authors


def had_a_hand_in(actor: Actor, submission: Submission) -> bool:
    """Whether she submitted or shaped this submission, or one that would be approved with it."""
    return any(actor.pk in _authors(each) for each in decided_with(submission))


def withdrawn_since(submission: Submission) -> Text | None:
    """Why it cannot be approved, if its report would print a year that was withdrawn while it waited."""
    years = sorted({year for each in decided_with(submission) for year in SubmittedCompilation(each).withdrawn_years})
    message = Text(
        "本報告會刊出 {years} 的數字，但該年度已撤下。請退回，重新送審後即不再列入。",
        "Its report would print the figures of {years}, which are withdrawn. Return it: submitted again, it leaves them out.",
    )
    return message.format(years=COMMA.join(map(year_label, years))) if years else None


@transaction.atomic
def approve(actor: Actor, submission: Submission, comment: str = "") -> None:
    require(actor, REVIEW, submission.inventory.county_id)
    if had_a_hand_in(actor, submission):
        raise Refusal(
            Text(
                "您曾編輯或送出此盤查，須由其他審查人核定。",
                "You edited or submitted this inventory, so another reviewer must approve it.",
            )
        )
    if obstacle := withdrawn_since(submission):
        raise Refusal(obstacle)
    comment = tidy(comment, NOTE_LIMIT, lines=True)
    subject = Text("{inventory} 已核定", "{inventory} is approved")
    decided = _decide(actor, submission, State.APPROVED, Action.APPROVE, comment)
    for each in decided:
        version_approved.send(Submission, submission=each)
    notify_of(actor, EDIT, decided, subject, decided[0].get_absolute_url(), comment)


@transaction.atomic
def send_back(
    actor: Actor, submission: Submission, comment: str, on_lines: Iterable[tuple[EntryKey, str]] = ()
) -> None:
    """Returns it to the officer. The comments `on_lines` join their entries' threads."""
    require(actor, REVIEW, submission.inventory.county_id)
    comment = required(comment, Text("退回時請說明須修正之處。", "Say what must be corrected."))
    for key, text in on_lines:
        if text := tidy(text, NOTE_LIMIT, lines=True):
            submission.inventory.comments.create(author_id=actor.pk, text=text, **key._asdict())
    subject = Text("{inventory} 已退回", "{inventory} is returned")
    decided = _decide(actor, submission, State.RETURNED, Action.RETURN, comment)
    notify_of(actor, EDIT, decided, subject, decided[0].inventory.url("review"), comment)


@transaction.atomic
def withdraw(actor: Actor, submission: Submission) -> None:
    require(actor, EDIT, submission.inventory.county_id)
    subject = Text("{inventory} 已撤回送審", "{inventory} is taken back from review")
    decided = _decide(actor, submission, State.WITHDRAWN, Action.WITHDRAW, "")
    notify_of(actor, REVIEW, decided, subject, decided[0].get_absolute_url())


@transaction.atomic
def start_correction(actor: Actor, inventory: Inventory, reason: str) -> None:
    """Opens the next version as a draft. The approved one stays as it is."""
    require(actor, EDIT, inventory.county_id)
    inventory = lock(inventory)
    if inventory.status != Status.APPROVED or not (approved := inventory.submission):
        raise Refusal(Text("只有已核定的盤查可以更正。", "Only an approved inventory can be corrected."))
    inventory.correction = required(reason, Text("更正須填寫理由。", "A correction needs a reason."))
    approved.inventory = inventory
    move(trail.begin(actor, Action.CORRECT, inventory.correction), approved, Status.DRAFT)
    notify(
        actor,
        REVIEW,
        inventory,
        Text("{inventory} 開始更正", "{inventory} is being corrected"),
        inventory.url("review"),
        inventory.correction,
    )


@transaction.atomic
def add_comment(actor: Actor, inventory: Inventory, key: EntryKey, text: str) -> None:
    if not may_comment(actor, inventory):
        raise PermissionDenied
    text = required(text, Text("請輸入意見。", "Write the comment first."))
    Comment.objects.create(inventory=inventory, author_id=actor.pk, text=text, **key._asdict())
    others = EDIT if actor.has_perm(REVIEW, inventory.county_id) else REVIEW
    subject = Text("{inventory} 有新的意見", "{inventory} has a new comment")
    notify(actor, others, inventory, subject, f"{entry_url(inventory, key)}#comments", text)
