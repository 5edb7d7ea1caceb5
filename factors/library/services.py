"""The only code that writes to the library."""

from collections.abc import Iterable, Sequence

from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.dispatch import Signal

from basics.editing.permissions import EDIT, OPERATOR, REVISE_NATIONAL, Actor
from basics.quantities.text import Refusal, Text
from factors.library.models import SHARED, StatisticRevision
from factors.library.observations import SITE_FIELDS, Observation, Subject

revised = Signal()
"""Sent inside the transaction with `actor`, the new `revisions`, their `subjects` and the caller's `cause`."""

_STATED = ("value", "unit", "publisher", "withdrawn", "shipped", "file_id", "file", "sheet", "cells", "as_factor")


class Outdated(Refusal):
    def __init__(self) -> None:
        super().__init__(
            Text(
                "此統計值剛被他人修訂。請先查看最新版本。",
                "Someone has just revised this figure. Look at its latest revision first.",
            )
        )


def is_steward(actor: Actor) -> bool:
    return actor.has_perm(REVISE_NATIONAL)


def may_write(actor: Actor, county: str | None) -> bool:
    """Whether the actor may change a factor or a statistic that this county holds or, without one, the nation's."""
    return is_steward(actor) or (bool(county) and actor.has_perm(EDIT, county))


def says(revision: StatisticRevision | None, observation: Observation) -> bool:
    """Whether the revision holds that figure, in whatever unit."""
    return revision is not None and not revision.withdrawn and revision.observation.number == observation.number


def states(revision: StatisticRevision, observation: Observation) -> bool:
    """Whether the revision holds that figure from that publisher, and describes its site alike."""
    stated = (revision.publisher, revision.observation.site)
    return says(revision, observation) and stated == (observation.publisher, observation.site)


def successor(
    last: StatisticRevision | None, observation: Observation, holder: str = SHARED, reason: str = ""
) -> StatisticRevision:
    """The unsaved revision that puts `observation` in the place of `last`."""
    fields = observation._asdict()
    del fields["revision"]
    return StatisticRevision(**fields, holder=holder, number=last.number + 1 if last else 1, reason=reason)


def reversal(last: StatisticRevision, earlier: StatisticRevision | None, reason: str) -> StatisticRevision:
    """The unsaved revision that says again what `earlier` said, or that there is no figure."""
    revision = successor(last, last.observation, last.holder, reason)
    if earlier:
        for name in (*_STATED, *SITE_FIELDS):
            setattr(revision, name, getattr(earlier, name))
    else:
        revision.withdrawn = revision.shipped = True
        revision.as_factor = last.as_factor
    return revision


@transaction.atomic
def save_revisions(actor: Actor, revisions: Sequence[StatisticRevision], cause: object = None) -> None:
    """Stores all of them or none. A revision whose number has been taken meanwhile raises `Outdated`."""
    if not all(may_write(actor, holder) for holder in {each.holder for each in revisions}):
        raise PermissionDenied
    if not revisions:
        return
    for each in revisions:
        each.author_id = actor.pk
    try:
        StatisticRevision.objects.bulk_create(revisions, batch_size=500)
    except IntegrityError:
        raise Outdated from None
    subjects = [each.subject for each in revisions]
    revised.send(StatisticRevision, actor=actor, revisions=revisions, subjects=subjects, cause=cause)


def ship(observations: Iterable[Observation], reason: str) -> None:
    """Adds what is new and corrects what a release corrects, unless someone has revised it here."""
    # Every command starts with this, so it reads plain rows and makes models only of what changes.
    columns = (*Subject._fields, "number", "shipped", "withdrawn", "value", "unit", "publisher", *SITE_FIELDS)
    rows = StatisticRevision.objects.filter(holder=SHARED).order_by("number").values_list(*columns)
    stored = {row[:4]: row[4:] for row in rows}
    revisions = []
    for each in observations:
        number, replaceable, *stated = stored.get(each.subject, (0, True))
        if replaceable and stated != [False, each.value, each.unit, each.publisher, *each.site.values()]:
            revision = successor(None, each, reason=reason)
            revision.number, revision.shipped = number + 1, True
            revisions.append(revision)
    save_revisions(OPERATOR, revisions)
