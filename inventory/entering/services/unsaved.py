"""Keeping what a user typed into a form that could not be saved."""

from collections.abc import Collection

from django.db import transaction
from django.db.models import QuerySet

from inventory.models import UnsavedForm

MOST_KEPT = 100
Pairs = Collection[tuple[str, str]]


def unsaved_of(user_id: int) -> QuerySet[UnsavedForm]:
    return UnsavedForm.objects.filter(user=user_id).order_by("-pk")


def has_unsaved(user_id: int) -> bool:
    """A quick look, since every page asks and most users have none."""
    return unsaved_of(user_id).exists()


def forget_sent(user_id: int, action: str, fields: Pairs) -> None:
    """Drops the kept forms of which everything typed is among the `fields` that are now sent to `action`."""
    sent = set(fields)
    for kept in unsaved_of(user_id).filter(action=action).only("typed") if has_unsaved(user_id) else ():
        if all((name, text) in sent for name, text in kept.typed):
            kept.delete()


@transaction.atomic
def keep_form(user_id: int, cause: str, page: str, action: str, fields: Pairs, typed: Pairs) -> None:
    forget_sent(user_id, action, fields)
    UnsavedForm.objects.create(
        user_id=user_id, cause=cause, page=page, action=action, fields=list(fields), typed=list(typed)
    )
    oldest = list(unsaved_of(user_id).values_list("pk", flat=True)[MOST_KEPT:])
    UnsavedForm.objects.filter(pk__in=oldest).delete()
