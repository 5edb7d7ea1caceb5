"""The reviewer's queue, everyone's notices, and the progress of a factor's recomputation."""

from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from factors.access import REVIEW, VIEW, Actor, require
from factors.counties import counties_of
from factors.models import Factor
from inventory.models import Inventory, Notice, Submission
from inventory.recomputation import dependents, stale
from inventory.summaries import of_submissions, summaries

DECIDED_SHOWN, NOTICES_A_PAGE = 20, 50


def reviewable(actor: Actor) -> QuerySet[Submission]:
    submissions = Submission.objects.filter(inventory__county__in=counties_of(actor, REVIEW))
    return submissions.defer("content").select_related("inventory__county", "submitter")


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
    return render(request, "review/queue.html", context)


@require_safe
def notices(request: HttpRequest) -> HttpResponse:
    own = Notice.objects.filter(user=request.user.pk)
    page = Paginator(own.order_by("-pk"), NOTICES_A_PAGE).get_page(request.GET.get("page"))
    own.filter(pk__in=[notice.pk for notice in page], read=False).update(read=True)
    return render(request, "review/notices.html", {"page": page})


def users_context(actor: Actor, factor: Factor) -> dict[str, object]:
    visible = Inventory.objects.filter(county__in=counties_of(actor, VIEW))
    users = list(
        visible.filter(factor_uses__factor=factor).select_related("county").order_by("county__position", "-year")
    )
    affected = visible.filter(dependents(factor))
    count, pending = affected.count(), stale().filter(pk__in=affected).count()
    frozen = [each for each in users if each.submission_id]
    standing, live = summaries(frozen), summaries(frozen, live=True)
    return {
        "factor": factor,
        "users": users,
        "count": count,
        "done": count - pending,
        "held": [
            (each, standing[each].total, live[each].total)
            for each in frozen
            if standing[each].total != live[each].total
        ],
    }


@require_safe
def factor_users(request: HttpRequest, pk: int) -> HttpResponse:
    factor = get_object_or_404(Factor, pk=pk)
    if factor.county_id:
        require(request.user, VIEW, factor.county_id)
    return render(request, "factors/_users.html", users_context(request.user, factor))
