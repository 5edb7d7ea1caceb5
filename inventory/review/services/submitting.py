"""Submitting a year for review: alone, or together with its base year."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import Max

from basics.editing.permissions import EDIT, REVIEW, Actor, require
from basics.quantities.text import COMMA, Refusal, Text
from inventory.compilation import Compilation, DraftCompilation, last_approved
from inventory.compilation.checks.findings import ERROR, Finding
from inventory.compilation.checks.rules import base_year, base_year_in_doubt, base_year_unapproved, text
from inventory.entering.services.entries import lock_for_edit
from inventory.models import Change, Inventory, Operation, Submission
from inventory.records import trail
from inventory.records.recomputation import recompute, recompute_now
from inventory.records.summaries import summary_text
from inventory.review.freezing import content_of, freeze
from inventory.review.seals import FIGURES, changed_parts, seal_of
from inventory.review.services.notices import notify

_SETTLED_TOGETHER = (base_year_unapproved.RULE, base_year_in_doubt.RULE, base_year.RULE, text.BASE_YEAR_RULE)
"""Findings about the base year's state, which submitting it too does away with."""
_CHANGED = Text(
    "您查看之後，下列內容已有變更：{parts}。請確認後再送審。",
    "Something changed after you looked: {parts}. Check, then submit again.",
)
_ERRORS = Text("請先修正所有錯誤再送審。", "Correct every error before submitting.")
_ANSWERS, _BASE_YEAR = Text("警告的回覆", "an answer to a warning"), Text("基準年", "the base year")


class BaseOffer(NamedTuple):
    """A base year that is still being edited, and so can go to review with a later year."""

    draft: DraftCompilation
    obstacles: list[Finding]
    """Its errors and its unanswered warnings."""


class _Seen(NamedTuple):
    """A draft, with the content that was found to be what the officer saw. That very content is frozen."""

    draft: DraftCompilation
    content: dict[str, Any]


def base_offer(compilation: Compilation) -> BaseOffer | None:
    base = compilation.of_year(compilation.base_year)
    if not isinstance(base, DraftCompilation) or base is compilation or base.figures.total is None:
        return None
    own = DraftCompilation(base.inventory, with_inputs=True)  # under its own GWP set, as its warnings were answered
    return BaseOffer(own, [finding for finding in own.findings if finding.blocks])


def seal_now(inventory: Inventory) -> str:
    """The seal of a year as it stands, for a caller that shows no page."""
    recompute_now(inventory.county.inventories.all())
    return seal_of(content_of(DraftCompilation(Inventory.objects.get(pk=inventory.pk), with_inputs=True)))


def submit(
    actor: Actor,
    inventory: Inventory,
    seal: str,
    base_seal: str | None = None,
    answers: Mapping[str, str] | None = None,
) -> Submission:
    """Freezes the year and sends it to review, unless it differs from what the officer saw.

    `seal` is from her page, and `answers` has the text that stood in each warning's box, by its topic.
    With `base_seal`, that of the base year, both years are submitted for one decision, or neither is.
    """
    require(actor, EDIT, inventory.county_id)
    years = inventory.county.inventories.all()
    recompute_now(years)  # before the lock, which would otherwise wait on other years'
    with transaction.atomic():
        if base_seal is not None:
            list(years.select_for_update().order_by("pk").values_list("pk"))
        seen = _as_seen(actor, inventory, seal, answers or {})
        together = None if base_seal is None else _submit_base(actor, seen.draft, base_seal)
        submission = _submit(actor, seen, together)
        subject = Text("{inventory} 已送審", "{inventory} is submitted for review")
        if together:
            subject = Text("{inventory} 已連同基準年送審", "{inventory} is submitted for review with its base year")
        notify(actor, REVIEW, submission.inventory, subject, submission.get_absolute_url())
    return submission


def _as_seen(actor: Actor, inventory: Inventory, seal: str, answers: Mapping[str, str]) -> _Seen:
    inventory = lock_for_edit(actor, inventory)
    recompute(inventory.pk)
    draft = DraftCompilation(inventory, with_inputs=True)
    if draft.stale:  # a factor was revised this very moment
        raise Refusal(_CHANGED, parts=FIGURES)
    if errors_of(draft.findings, together=True):
        raise Refusal(_ERRORS)
    content = content_of(draft)
    changed = changed_parts(seal, content)
    if any(each.answer not in ("", answers.get(each.topic, each.answer)) for each in draft.findings):
        changed.append(_ANSWERS)
    if changed:
        raise Refusal(_CHANGED, parts=COMMA.join(changed))
    return _Seen(draft, content)


def errors_of(findings: list[Finding], *, together: bool) -> list[Finding]:
    """The errors that stop a year from being submitted: alone, or with its base year."""
    return [each for each in _standing(findings, together) if each.severity == ERROR]


def _standing(findings: list[Finding], together: bool) -> list[Finding]:
    return [each for each in findings if not (together and each.rule in _SETTLED_TOGETHER)]


def _submit_base(actor: Actor, draft: DraftCompilation, seal: str) -> Submission:
    if not (offer := base_offer(draft)):
        raise Refusal(_CHANGED, parts=_BASE_YEAR)
    try:
        return _submit(actor, _as_seen(actor, offer.draft.inventory, seal, {}), None)
    except Refusal as refusal:
        message = Text("基準年 {base}：{cause}", "The base year, {base}: {cause}")
        raise Refusal(message, base=offer.draft.inventory.label, cause=refusal.message) from None


def _submit(actor: Actor, seen: _Seen, together: Submission | None) -> Submission:
    inventory, findings = seen.draft.inventory, _standing(seen.draft.findings, bool(together))
    if any(finding.severity == ERROR for finding in findings):
        raise Refusal(_ERRORS)
    if any(finding.blocks for finding in findings):
        raise Refusal(Text("請先回覆每一項警告再送審。", "Answer every warning before submitting."))
    content, sha256 = freeze(seen.draft, seen.content, together, findings)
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
