"""Draft → submitted → approved, or returned. Every step holds the inventory's lock, so two cannot cross."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Max
from django.dispatch import Signal
from django.utils import timezone

from factors.access import EDIT, REVIEW, Actor, require
from factors.text import Refusal, Text, tidy
from inventory.addresses import entry_url
from inventory.compilation import Compilation, last_approved
from inventory.engine.entries import NOTE_LIMIT, EntryKey
from inventory.models import Change, Comment, Inventory, Operation, Submission
from inventory.recomputation import recompute, recompute_now
from inventory.review import trail
from inventory.review.findings import ERROR
from inventory.review.freezing import freeze
from inventory.services.answers import answer_warnings as answer_warnings
from inventory.services.entries import lock, lock_for_edit
from inventory.services.notices import notify

Action, State, Status = Operation.Action, Submission.State, Inventory.Status

version_approved = Signal()
"""Sent with `submission`, inside the approving transaction."""


def required(text: str, message: Text) -> str:
    if tidied := tidy(text, NOTE_LIMIT, lines=True):
        return tidied
    raise Refusal(message)


def _record(actor: Actor, action: Operation.Action, submission: Submission, before: str, reason: str = "") -> None:
    about = {"number": submission.number, "sha256": submission.sha256}
    old, new = ({"status": status, **about} for status in (before, submission.inventory.status))
    trail.record(trail.begin(actor, action, reason), submission.inventory, old, new, kind=Change.Kind.SUBMISSION)


def submit(actor: Actor, inventory: Inventory, revision: int) -> Submission:
    """`revision` is the inventory's when the officer last looked at it."""
    require(actor, EDIT, inventory.county_id)
    recompute_now(inventory.county.inventories.all())  # before the lock, which would otherwise wait on other years'
    with transaction.atomic():
        inventory = lock_for_edit(actor, inventory)
        if inventory.revision != revision:
            raise Refusal(
                Text(
                    "您查看之後，數據或係數已有變更。請確認後再送審。",
                    "The data or a factor changed after you looked. Check, then submit again.",
                )
            )
        recompute(inventory.pk)
        compilation = Compilation(inventory, with_inputs=True)
        if any(finding.severity == ERROR for finding in compilation.findings):
            raise Refusal(Text("請先修正所有錯誤再送審。", "Correct every error before submitting."))
        if any(finding.blocks for finding in compilation.findings):
            raise Refusal(Text("請先回覆每一項警告再送審。", "Answer every warning before submitting."))
        content, sha256 = freeze(compilation)
        approved, before = last_approved(inventory), inventory.status
        submission = Submission.objects.create(
            inventory=inventory,
            number=(inventory.submissions.aggregate(last=Max("number"))["last"] or 0) + 1,
            version=approved.version + 1 if approved else 1,
            content=content,
            sha256=sha256,
            submitter_id=actor.pk,
        )
        _move(inventory, Status.SUBMITTED, submission)
        _record(actor, Action.SUBMIT, submission, before)
        notify(
            actor,
            REVIEW,
            inventory,
            Text("{inventory} 已送審", "{inventory} is submitted for review"),
            submission.get_absolute_url(),
        )
    return submission


def _move(inventory: Inventory, status: str, submission: Submission | None) -> None:
    inventory.status, inventory.submission = status, submission
    inventory.save(update_fields=["status", "submission", "correction"])


def _decide(actor: Actor, submission: Submission, state: str, action: Operation.Action, comment: str) -> Inventory:
    inventory = submission.inventory = lock(submission.inventory)
    waiting = Submission.objects.filter(pk=submission.pk, state=State.SUBMITTED)
    if not waiting.update(state=state, decider_id=actor.pk, decided=timezone.now(), comment=comment):
        raise Refusal(Text("此次送審已有結果，或已被撤回。", "This submission has been decided or taken back already."))
    if state == State.APPROVED:
        inventory.correction = ""
        _move(inventory, Status.APPROVED, submission)
    else:
        _move(inventory, Status.RETURNED if state == State.RETURNED else Status.DRAFT, None)
    _record(actor, action, submission, Status.SUBMITTED, comment)
    return inventory


def had_a_hand_in(actor: Actor, submission: Submission) -> bool:
    return actor.pk == submission.submitter_id or actor.pk in submission.frozen["editors"]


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
    comment = tidy(comment, NOTE_LIMIT, lines=True)
    inventory = _decide(actor, submission, State.APPROVED, Action.APPROVE, comment)
    version_approved.send(Submission, submission=submission)
    notify(
        actor,
        EDIT,
        inventory,
        Text("{inventory} 已核定", "{inventory} is approved"),
        submission.get_absolute_url(),
        comment,
    )


@transaction.atomic
def send_back(actor: Actor, submission: Submission, comment: str) -> None:
    require(actor, REVIEW, submission.inventory.county_id)
    comment = required(comment, Text("退回時請說明須修正之處。", "Say what must be corrected."))
    inventory = _decide(actor, submission, State.RETURNED, Action.RETURN, comment)
    notify(
        actor, EDIT, inventory, Text("{inventory} 已退回", "{inventory} is returned"), inventory.url("review"), comment
    )


@transaction.atomic
def withdraw(actor: Actor, submission: Submission) -> None:
    require(actor, EDIT, submission.inventory.county_id)
    inventory = _decide(actor, submission, State.WITHDRAWN, Action.WITHDRAW, "")
    notify(
        actor,
        REVIEW,
        inventory,
        Text("{inventory} 已撤回送審", "{inventory} is taken back from review"),
        submission.get_absolute_url(),
    )


@transaction.atomic
def start_correction(actor: Actor, inventory: Inventory, reason: str) -> None:
    """Opens the next version as a draft. The approved one stays as it is."""
    require(actor, EDIT, inventory.county_id)
    inventory = lock(inventory)
    if inventory.status != Status.APPROVED or not (approved := inventory.submission):
        raise Refusal(Text("只有已核定的盤查可以更正。", "Only an approved inventory can be corrected."))
    inventory.correction = required(reason, Text("更正須填寫理由。", "A correction needs a reason."))
    approved.inventory = inventory
    _move(inventory, Status.DRAFT, None)
    _record(actor, Action.CORRECT, approved, Status.APPROVED, inventory.correction)
    notify(
        actor,
        REVIEW,
        inventory,
        Text("{inventory} 開始更正", "{inventory} is being corrected"),
        inventory.url("review"),
        inventory.correction,
    )


def may_comment(actor: Actor, inventory: Inventory) -> bool:
    return actor.has_perm(EDIT, inventory.county_id) or actor.has_perm(REVIEW, inventory.county_id)


@transaction.atomic
def add_comment(actor: Actor, inventory: Inventory, key: EntryKey, text: str) -> None:
    if not may_comment(actor, inventory):
        raise PermissionDenied
    text = required(text, Text("請輸入意見。", "Write the comment first."))
    Comment.objects.create(inventory=inventory, author_id=actor.pk, text=text, **key._asdict())
    others = EDIT if actor.has_perm(REVIEW, inventory.county_id) else REVIEW
    subject = Text("{inventory} 有新的意見", "{inventory} has a new comment")
    notify(actor, others, inventory, subject, f"{entry_url(inventory, key)}#comments", text)
