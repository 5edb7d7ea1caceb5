"""Recalculating the inventories whose `share` entries read a national figure that was revised."""

from collections.abc import Sequence
from typing import Any

from factors.library.keys import key_of
from factors.library.models import StatisticRevision
from factors.library.national import as_registry_revision
from inventory.calculations.recomputation import factors_revised


def statistics_revised(revisions: Sequence[StatisticRevision], **signal: Any) -> None:
    """Receives `factors.library.services.revised`."""
    read = {(key_of(each.subject), each.holder, each.period[:4]): each for each in revisions if key_of(each.subject)}
    if read:
        factors_revised([as_registry_revision(each) for each in read.values()])
