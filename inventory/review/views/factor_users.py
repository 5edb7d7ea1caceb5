"""The inventories that use a factor, and how far their recomputation has come."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from basics.editing.permissions import VIEW, Actor, require
from factors.county_names import counties_of
from factors.models import Factor
from inventory.models import Inventory
from inventory.records.recomputation import stale, users_of
from inventory.records.summaries import summaries


def users_context(actor: Actor, factor: Factor) -> dict[str, object]:
    counties = [each for each in counties_of(actor, VIEW) if factor.county_id in (None, each.code)]
    visible = Inventory.objects.filter(county__in=counties, year__range=(factor.first_year, factor.last_year))
    count, pending = visible.count(), stale().filter(pk__in=visible).count()
    using = visible.filter(pk__in=[pk for pk, found in users_of([factor.key]).items() if factor.pk in found])
    users = list(using.select_related("county").order_by("county__position", "-year"))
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
