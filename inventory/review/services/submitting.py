"""Submitting a year for review: alone, or together with its base year and the earlier years that are as published."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import Max

from basics.editing.permissions import EDIT, REVIEW, VERIFY, Actor, require
from basics.quantities.text import COMMA, Refusal, Text
from inventory.compilation import DraftCompilation, last_approved
from inventory.compilation.checks.findings import ERROR, Finding
from inventory.compilation.checks.rules import base_year, base_year_in_doubt, base_year_unapproved, text
from inventory.entering.services.entries import lock_for_edit
from inventory.models import Change, Inventory, Operation, Submission
from inventory.records import trail
from inventory.records.locks import lock_years
from inventory.records.recomputation import recompute, recompute_now
from inventory.records.summaries import summary_text
from inventory.review.freezing import Companion, content_of, freeze
from inventory.review.seals import FIGURES, changed_parts, seal_of
from inventory.review.services.notices import notify_of

_SETTLED_TOGETHER = (base_year_unapproved.RULE, base_year_in_doubt.RULE, base_year.RULE, text.BASE_YEAR_RULE)
"""Findings about the base year's state, which submitting it too does away with."""
_CHANGED = Text(
    "您查看之後，下列內容已有變更：{parts}。請確認後再送審。",
    "Something changed after you looked: {parts}. Check, then submit again.",
)
_ERRORS = Text("請先修正所有錯誤再送審。", "Correct every error before submitting.")
_ANSWERS, _OTHER_YEARS = (
    Text("警告的回覆", "an answer to a warning"),
    Text("一併送審的年度", "the years that go with it"),
)


class Offer(NamedTuple):
    """A year that is still being edited, and can go to review with another."""

    draft: DraftCompilation
    obstacles: list[Finding]
    """Its errors and the warnings that wait for an answer."""


class _Seen(NamedTuple):
    """A draft, with the content that was found to be what the officer saw. That very content is frozen."""

    draft: DraftCompilation
    content: dict[str, Any]


def offers_of(draft: DraftCompilation) -> list[Offer]:
    """The years that can go with it, oldest first: its base year, and the earlier years that are as published.

    A year as published takes no later year but another such, so that a county's past can go to review alone.
    """
    drafts = []
    for year, summary in draft.year_summaries.items():
        inventory = draft.years[year]
        if year == draft.year or not inventory.editable or summary.total is None:
            continue
        earlier, published = year < draft.year, bool(summary.publications)
        as_base = year == draft.base_year and (earlier or published or not draft.publications)
        if as_base or (earlier and published):
            drafts.append(DraftCompilation(inventory, with_inputs=True))  # under its own GWP set, as it was answered
    with_base = draft.year == draft.base_year or any(
        each.year == draft.base_year and not _obstacles(each, with_base=False) for each in drafts
    )
    return [Offer(each, _obstacles(each, with_base=with_base)) for each in drafts]


def _obstacles(draft: DraftCompilation, *, with_base: bool) -> list[Finding]:
    return [each for each in _standing(draft.findings, with_base) if each.blocks]


def left_out_of(draft: DraftCompilation) -> list[int]:
    """The earlier years with a total that its report would not show, if it were submitted alone."""
    shown = dict(draft.history)
    earlier = (year for year, each in draft.year_summaries.items() if year < draft.year and each.total is not None)
    return [year for year in earlier if year not in shown]


def seal_now(inventory: Inventory) -> str:
    """The seal of a year as it stands, for a caller that shows no page."""
    recompute_now(inventory.county.inventories.all())
    return seal_of(content_of(DraftCompilation(Inventory.objects.get(pk=inventory.pk), with_inputs=True)))


def submit(
    actor: Actor,
    inventory: Inventory,
    seal: str,
    other_seals: Mapping[int, str] | None = None,
    answers: Mapping[str, str] | None = None,
) -> Submission:
    """Freezes the year and sends it to review, unless it differs from what the officer saw.

    `seal` is from her page, and `answers` has the text that stood in each warning's box, by its topic.
    `other_seals` has, by year, those of the years that go with it. All are submitted for one decision, or none is.
    """
    require(actor, EDIT, inventory.county_id)
    recompute_now(inventory.county.inventories.all())  # before the lock, which would otherwise wait on other years'
    with transaction.atomic():
        if other_seals:
            lock_years(actor, inventory.county_id)
        own = _as_seen(actor, inventory, seal, answers or {})
        others = _others_as_seen(actor, own.draft, other_seals) if other_seals else []
        made = _submit_all(actor, own, others)
        subject = Text("{inventory} 已送審", "{inventory} is submitted for review")
        notify_of(actor, REVIEW, made, subject, made[0].get_absolute_url())
        to_verify = Text("{inventory} 有新的送審版本", "{inventory} has a new submission")
        notify_of(actor, VERIFY, made, to_verify, made[0].inventory.url("verification", made[0].number))
    return made[0]


def _as_seen(actor: Actor, inventory: Inventory, seal: str, answers: Mapping[str, str]) -> _Seen:
    inventory = lock_for_edit(actor, inventory)
    recompute(inventory.pk)
    draft = DraftCompilation(inventory, with_inputs=True)
    if draft.stale:  # a factor was revised this very moment
        raise Refusal(_CHANGED, parts=FIGURES)
    if errors_of(draft.findings, with_base=True):
        raise Refusal(_ERRORS)
    content = content_of(draft)
    changed = changed_parts(seal, content)
    if any(each.answer not in ("", answers.get(each.topic, each.answer)) for each in draft.findings):
        changed.append(_ANSWERS)
    if changed:
        raise Refusal(_CHANGED, parts=COMMA.join(changed))
    return _Seen(draft, content)


def errors_of(findings: list[Finding], *, with_base: bool) -> list[Finding]:
    """The errors that stop a year from being submitted: with its base year, or without."""
    return [each for each in _standing(findings, with_base) if each.severity == ERROR]


def _standing(findings: list[Finding], with_base: bool) -> list[Finding]:
    return [each for each in findings if not (with_base and each.rule in _SETTLED_TOGETHER)]


@contextmanager
def _naming(inventory: Inventory) -> Iterator[None]:
    """Puts another year's name before a refusal that is about it."""
    try:
        yield
    except Refusal as refusal:
        raise Refusal(Text("{year}：{cause}", "{year}: {cause}"), year=inventory.label, cause=refusal.message) from None


def _others_as_seen(actor: Actor, draft: DraftCompilation, seals: Mapping[int, str]) -> list[_Seen]:
    offered = [each.draft.inventory for each in offers_of(draft) if each.draft.year in seals]
    if len(offered) != len(seals):
        raise Refusal(_CHANGED, parts=_OTHER_YEARS)
    seen = []
    for inventory in offered:
        with _naming(inventory):
            seen.append(_as_seen(actor, inventory, seals[inventory.year], {}))
    return seen


def _submit_all(actor: Actor, own: _Seen, others: list[_Seen]) -> list[Submission]:
    """Submits the years in one operation, and returns their submissions with that of `own` first.

    The base year goes first, since each of the others keeps a copy of its submission.
    """
    operation, base_year = trail.begin(actor, Operation.Action.SUBMIT), own.draft.base_year
    every = sorted([*others, own], key=lambda each: each.draft.year != base_year)
    companions = [Companion(each.draft.year, _next_number(each.draft.inventory), each.draft.coverage) for each in every]
    made: dict[int, Submission] = {}
    for seen in every:
        draft, first = seen.draft, next(iter(made.values()), None)
        beside = [each for each in companions if each.year != draft.year]
        with nullcontext() if seen is own else _naming(draft.inventory):
            made[draft.year] = _frozen(actor, seen, beside, made.get(base_year), first)
    for submission in made.values():
        move(operation, submission, Inventory.Status.SUBMITTED)
    return [made[each.draft.year] for each in (own, *others)]


def _next_number(inventory: Inventory) -> int:
    return int(inventory.submissions.aggregate(last=Max("number"))["last"] or 0) + 1


def _frozen(
    actor: Actor, seen: _Seen, companions: Sequence[Companion], base: Submission | None, first: Submission | None
) -> Submission:
    """Stores one year's submission. `base` and `first` are among those that go to the same decision."""
    inventory, findings = seen.draft.inventory, _standing(seen.draft.findings, bool(base))
    if any(finding.severity == ERROR for finding in findings):
        raise Refusal(_ERRORS)
    if any(finding.blocks for finding in findings):
        raise Refusal(Text("請先回覆每一項警告再送審。", "Answer every warning before submitting."))
    content, sha256 = freeze(seen.draft, seen.content, findings, companions, base)
    approved = last_approved(inventory)
    return Submission.objects.create(
        inventory=inventory,
        number=_next_number(inventory),
        version=approved.version + 1 if approved else 1,
        content=content,
        sha256=sha256,
        summary=summary_text(content),
        submitter_id=actor.pk,
        submitted_with=first,
    )


def move(operation: Operation, submission: Submission, status: Inventory.Status) -> None:
    """Gives a submission's inventory its next status, and records that. The inventory is locked already."""
    inventory = submission.inventory
    about = {"number": submission.number, "sha256": submission.sha256}
    old, new = ({"status": each, **about} for each in (inventory.status, status))
    frozen = status in (Inventory.Status.SUBMITTED, Inventory.Status.APPROVED)
    inventory.status, inventory.submission = status, submission if frozen else None
    inventory.save(update_fields=["status", "submission", "correction"])
    trail.record(operation, inventory, old, new, kind=Change.Kind.SUBMISSION)
