"""The only code that writes to the registry."""

from collections.abc import Iterable
from dataclasses import asdict

from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.dispatch import Signal

from basics.editing.permissions import Actor
from basics.quantities.text import Refusal, Text
from factors.drafts import Draft, FieldRefusal, Span
from factors.library.services import may_write
from factors.models import Factor, Revision

revised = Signal()
"""Sent inside the transaction with `actor`, `revisions` and the caller's `cause`, for the packages that use factors."""


class Outdated(Refusal):
    def __init__(self) -> None:
        super().__init__(
            Text(
                "此係數已存在，或剛被他人修訂。請先查看最新版本。",
                "This factor exists already, or someone has just revised it. Look at its latest revision first.",
            )
        )


def current_revisions() -> dict[Span, Revision]:
    return {span_of(each.factor): each for each in Revision.objects.current().select_related("factor")}


def span_of(factor: Factor) -> Span:
    return Span(factor.key, factor.county_id, factor.first_year, factor.last_year)


def check_change(actor: Actor, draft: Draft, seen: int) -> None:
    if not may_write(actor, draft.span.county_id):
        raise PermissionDenied
    if seen and not draft.reason:
        raise FieldRefusal("reason", Text("修訂係數須填寫理由。", "A revision needs a reason."))


@transaction.atomic
def save_factors(
    actor: Actor, changes: Iterable[tuple[Draft, int]], *, shipped: bool = False, cause: object = None
) -> list[Revision]:
    """Stores each draft as a factor's next revision.

    Each draft comes with the number of the revision it replaces, or 0 for a new factor.
    """
    changes = list(changes)
    for draft, seen in changes:
        check_change(actor, draft, seen)
    try:
        Factor.objects.bulk_create(Factor(**asdict(draft.span)) for draft, seen in changes if not seen)
    except IntegrityError:
        raise Outdated from None
    # Read back, because SQLite before 3.35 does not return the ids of the rows that it inserts.
    keys = {draft.span.key for draft, seen in changes if not seen}
    added = {span_of(factor): factor for factor in Factor.objects.filter(key__in=keys)}
    revisions = Revision.objects.bulk_create(
        [
            Revision(
                factor=_advance(draft.span, seen) if seen else added[draft.span],
                number=seen + 1,
                reason=draft.reason,
                shipped=shipped,
                author_id=actor.pk,
                **asdict(draft.statement),
            )
            for draft, seen in changes
        ]
    )
    if revisions:
        revised.send(Revision, actor=actor, revisions=revisions, cause=cause)
    return revisions


def _advance(span: Span, seen: int) -> Factor:
    factors = Factor.objects.filter(**asdict(span))
    if not factors.filter(revision=seen).update(revision=seen + 1):
        raise Outdated
    return factors.get()
