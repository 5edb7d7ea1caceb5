"""The notices that a user has received."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from inventory.models import Notice

NOTICES_A_PAGE = 50


@require_safe
def notices(request: HttpRequest) -> HttpResponse:
    own = Notice.objects.filter(user=request.user.pk)
    page = Paginator(own.order_by("-pk"), NOTICES_A_PAGE).get_page(request.GET.get("page"))
    own.filter(pk__in=[notice.pk for notice in page], read=False).update(read=True)
    return render(request, "inventory/review/notices.html", {"page": page})
