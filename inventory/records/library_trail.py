"""The library's revisions in the audit trail."""

from collections.abc import Sequence
from typing import Any

from basics.editing.permissions import Actor
from factors.library.keys import key_of
from factors.library.models import StatisticRevision
from factors.library.observations import Subject
from inventory.models import Change, Operation
from inventory.records import trail

Numbered = tuple[Subject, str, int]


def revisions_by_number(series: set[str]) -> dict[Numbered, StatisticRevision]:
    """Every revision of these series, by its subject, holder and number."""
    return {
        (each.subject, each.holder, each.number): each for each in StatisticRevision.objects.filter(series__in=series)
    }


def _side(revision: StatisticRevision) -> dict[str, Any]:
    return {
        "number": revision.number,
        "value": revision.value,
        "unit": revision.unit_label.pair,
        "publisher": revision.publisher,
        "withdrawn": revision.withdrawn,
    }


def record_statistics(
    actor: Actor, revisions: Sequence[StatisticRevision], cause: Operation | None, **signal: Any
) -> None:
    """Receives `factors.library.services.revised`. Figures that a release adds are nobody's change."""
    recorded = [each for each in revisions if not (each.shipped and each.number == 1)]
    if not recorded:
        return
    operation = cause or trail.begin(actor, Operation.Action.LIBRARY, recorded[0].reason)
    stored = revisions_by_number({each.series for each in recorded if each.number > 1})

    def change(revision: StatisticRevision) -> Change:
        subject = revision.subject
        replaced = stored.get((subject, revision.holder, revision.number - 1))
        return Change(
            kind=Change.Kind.STATISTIC,
            operation=operation,
            county_id=revision.holder or None,
            name=key_of(subject) or subject.series,
            before=_side(replaced) if replaced else None,
            after=_side(revision) | {"of": list(subject), "subject": subject.label.pair},
        )

    Change.objects.bulk_create(map(change, recorded), batch_size=500)
