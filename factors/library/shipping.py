"""Putting the statistics that come with a release in the library."""

from collections.abc import Iterable

from basics.editing.permissions import OPERATOR
from factors.library.models import SHARED, StatisticRevision
from factors.library.observations import Observation, Subject
from factors.library.services import save_revisions, successor


def ship(observations: Iterable[Observation], reason: str) -> None:
    """Adds what is new and corrects what a release corrects, unless someone has revised it here."""
    # Every command starts with this, so it reads plain rows and makes models only of what changes.
    columns = (*Subject._fields, "number", "shipped", "withdrawn", "value", "unit", "publisher")
    rows = StatisticRevision.objects.filter(holder=SHARED).order_by("number").values_list(*columns)
    stored = {row[:4]: row[4:] for row in rows}
    revisions = []
    for each in observations:
        number, replaceable, *stated = stored.get(each.subject, (0, True))
        if replaceable and stated != [False, each.value, each.unit, each.publisher]:
            revision = successor(None, each, reason=reason)
            revision.number, revision.shipped = number + 1, True
            revisions.append(revision)
    save_revisions(OPERATOR, revisions)
