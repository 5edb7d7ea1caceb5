"""Submitting a year for review: alone, or together with its base year."""

from typing import NamedTuple

from django.db import transaction
from django.db.models import Max

from factors.access import EDIT, REVIEW, Actor, require
from factors.text import Refusal, Text
from inventory.calculations.recomputation import recompute, recompute_now
from inventory.calculations.summaries import summary_text
from inventory.checks.findings import ERROR, Finding
from inventory.checks.rules import base_year, base_year_unapproved
from inventory.compilation import Compilation, DraftCompilation, last_approved
from inventory.models import Change, Inventory, Operation, Submission
from inventory.review.freezing import freeze
from inventory.services.entries import lock_for_edit
from inventory.services.notices import notify
from inventory.storage import trail

_SETTLED_TOGETHER = (base_year_unapproved.RULE, base_year.RULE)
"""Warnings about the base year's state, which submitting it too does away with."""
_CHANGED = Text(
    "您查看之後，數據或係數已有變更。請確認後再送審。",
    "The data or a factor changed after you looked. Check, then submit again.",
)


class BaseOffer(NamedTuple):
    """A base year that is still being edited, and so can go to review with a later year."""

    draft: DraftCompilation
    obstacles: list[Finding]
    """Its errors and its unanswered warnings."""


def base_offer(compilation: Compilation) -> BaseOffer | None:
    base = compilation.of_year(compilation.base_year)
    if not isinstance(base, DraftCompilation) or base is compilation or base.figures.total is None:
        return None
    own = DraftCompilation(base.inventory)  # under its own GWP set, as its warnings were answered
    return BaseOffer(own, [finding for finding in own.findings if finding.blocks])


def submit(actor: Actor, inventory: Inventory, revision: int, base_revision: int | None = None) -> Submission:
    """Freezes the year and sends it to review. `revision` is the inventory's when the officer last looked at it.

    With `base_revision`, that of the base year, both years are submitted for one decision, or neither is.
    """
    require(actor, EDIT, inventory.county_id)
    years = inventory.county.inventories.all()
    recompute_now(years)  # before the lock, which would otherwise wait on other years'
    with transaction.atomic():
        together = None
        if base_revision is not None:
            list(years.select_for_update().order_by("pk").values_list("pk"))
            together = _submit_base(actor, inventory, base_revision)
        submission = _submit(actor, inventory, revision, together)
        subject = Text("{inventory} 已送審", "{inventory} is submitted for review")
        if together:
            subject = Text("{inventory} 已連同基準年送審", "{inventory} is submitted for review with its base year")
        notify(actor, REVIEW, submission.inventory, subject, submission.get_absolute_url())
    return submission


def _submit_base(actor: Actor, inventory: Inventory, revision: int) -> Submission:
    inventory = lock_for_edit(actor, inventory)
    if not (offer := base_offer(DraftCompilation(inventory))):
        raise Refusal(_CHANGED)
    try:
        return _submit(actor, offer.draft.inventory, revision, None)
    except Refusal as refusal:
        message = Text("基準年 {base}：{cause}", "The base year, {base}: {cause}")
        raise Refusal(message, base=offer.draft.inventory.label, cause=refusal.message) from None


def _submit(actor: Actor, inventory: Inventory, revision: int, together: Submission | None) -> Submission:
    inventory = lock_for_edit(actor, inventory)
    if inventory.revision != revision:
        raise Refusal(_CHANGED)
    recompute(inventory.pk)
    compilation = DraftCompilation(inventory, with_inputs=True)
    findings = [each for each in compilation.findings if not (together and each.rule in _SETTLED_TOGETHER)]
    if any(finding.severity == ERROR for finding in findings):
        raise Refusal(Text("請先修正所有錯誤再送審。", "Correct every error before submitting."))
    if any(finding.blocks for finding in findings):
        raise Refusal(Text("請先回覆每一項警告再送審。", "Answer every warning before submitting."))
    content, sha256 = freeze(compilation, together, findings)
    approved = last_approved(inventory)
    submission = Submission.objects.create(
        inventory=inventory,
        number=(inventory.submissions.aggregate(last=Max("number"))["last"] or 0) + 1,
        version=approved.version + 1 if approved else 1,
        content=content,
        sha256=sha256,
        summary=summary_text(content),
        submitter_id=actor.pk,
        submitted_with=together,
    )
    move(trail.begin(actor, Operation.Action.SUBMIT), submission, Inventory.Status.SUBMITTED)
    return submission


def move(operation: Operation, submission: Submission, status: Inventory.Status) -> None:
    """Gives a submission's inventory its next status, and records that. The inventory is locked already."""
    inventory = submission.inventory
    about = {"number": submission.number, "sha256": submission.sha256}
    old, new = ({"status": each, **about} for each in (inventory.status, status))
    frozen = status in (Inventory.Status.SUBMITTED, Inventory.Status.APPROVED)
    inventory.status, inventory.submission = status, submission if frozen else None
    inventory.save(update_fields=["status", "submission", "correction"])
    trail.record(operation, inventory, old, new, kind=Change.Kind.SUBMISSION)
