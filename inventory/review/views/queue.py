"""The reviewer's queue of submissions."""

from django.core.exceptions import PermissionDenied
from django.db.models import BigIntegerField, Count, Exists, OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from basics.editing.permissions import REVIEW, Actor
from factors.county_names import counties_of
from inventory.models import Submission
from inventory.records.summaries import of_submissions

DECIDED_SHOWN = 20
_FIRST = Coalesce("submitted_with", "pk", output_field=BigIntegerField())


def reviewable(actor: Actor) -> QuerySet[Submission]:
    """One submission for each decision: of those submitted together, the latest year's. `others` counts the rest."""
    submissions = Submission.objects.filter(inventory__county__in=counties_of(actor, REVIEW))
    together = Submission.objects.annotate(first=_FIRST).filter(first=OuterRef("first"))
    later = together.filter(inventory__year__gt=OuterRef("inventory__year"))
    others = together.values("first").annotate(count=Count("pk") - 1).values("count")
    listed = submissions.annotate(first=_FIRST).filter(~Exists(later))
    return listed.annotate(others=Subquery(others)).defer("content").select_related("inventory__county", "submitter")


@require_safe
def queue(request: HttpRequest) -> HttpResponse:
    if not counties_of(request.user, REVIEW):
        raise PermissionDenied
    waiting = list(reviewable(request.user).filter(state=Submission.State.SUBMITTED).order_by("submitted"))
    decided = list(reviewable(request.user).exclude(decided=None).order_by("-decided")[:DECIDED_SHOWN])
    totals = of_submissions(each.pk for each in (*waiting, *decided))
    context = {
        name: [(each, totals[each.pk]) for each in listed]
        for name, listed in (("waiting", waiting), ("decided", decided))
    }
    return render(request, "inventory/review/queue.html", context)
