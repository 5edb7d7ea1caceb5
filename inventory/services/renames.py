"""Bringing stored rows up to the codes in `inventory.methods.renamed`, after an upgrade or a restore.

Submissions and the audit trail keep the codes that they were written with.
"""

from collections.abc import Iterator
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from inventory.methods import renamed
from inventory.models import ActivityRange, Comment, Entry, Evidence, Value
from inventory.review import guards


def _renames() -> Iterator[tuple[QuerySet[Any], dict[str, str]]]:
    """Rows under a former code, with what they become. Sources come first, since the rest name today's source."""
    for model in (Entry, Evidence, ActivityRange, Comment):
        for former, code in renamed.SOURCES.items():
            yield model.objects.filter(source=former), {"source": code}
        for (source, former), code in renamed.ITEMS.items():
            yield model.objects.filter(source=source, item=former), {"item": code}
    for (source, former), code in renamed.METHODS.items():
        yield Entry.objects.filter(source=source, method=former), {"method": code}
    for (source, former), code in renamed.TERMS.items():
        yield Value.objects.filter(entry__source=source, field=former), {"field": code}


def follow_renames() -> None:
    """Gives stored rows today's codes.

    An approved year's entries are renamed too, so that a correction can start from them.
    """
    if not any(rows.exists() for rows, _codes in _renames()):
        return
    with transaction.atomic():
        guards.remove()
        for rows, codes in _renames():
            rows.update(**codes)
        guards.install()
