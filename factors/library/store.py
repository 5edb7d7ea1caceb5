"""Reading the stored library."""

from typing import Any

from factors.library.models import SHARED, StatisticRevision
from factors.library.observations import SITE_FIELDS, Library, Observation, Subject
from factors.stamps import state_of

Slot = tuple[Subject, str]
"""A subject and its holder: what a line of revisions belongs to."""

_COLUMNS = (*Subject._fields, "value", "unit", "publisher", "number", "file", "cells", "sheet", "file_id", *SITE_FIELDS)
_latest = Library()


def last_revisions(**lookups: Any) -> dict[Slot, StatisticRevision]:
    """The last revision of each subject, withdrawn or not. `lookups` may name a subject's fields and the holder."""
    rows = StatisticRevision.objects.filter(**lookups).order_by("number")
    return {(each.subject, each.holder): each for each in rows}


def current_library() -> Library:
    """The figures in force for the whole installation. While they stay the same, this costs one small query."""
    global _latest
    # Stamped before it is read: a write between the two makes the next call read again.
    stamp, library = state_of(StatisticRevision), _latest
    if library.stamp != stamp:
        library = _latest = Library(_in_force(), stamp)
    return library


def _in_force() -> list[Observation]:
    rows = StatisticRevision.objects.filter(holder=SHARED).order_by("number").values_list("withdrawn", *_COLUMNS)
    last = {row[1:5]: row for row in rows}
    return [Observation(*columns) for withdrawn, *columns in last.values() if not withdrawn]
