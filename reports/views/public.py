"""A county's approved years, for anyone. Everything here is read from approved submissions."""

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from factors.models import County
from factors.sheets.writing import download
from inventory.compilation import SubmittedCompilation, approved_years
from inventory.models import Inventory, ReportFile
from inventory.summaries import of_submissions
from reports import charts
from reports.formats import DOCUMENTS
from reports.tables import build, cautions
from reports.tables.years import trend_of

WITHDRAWN = Inventory.Publication.WITHDRAWN
PUBLIC_KINDS = (*DOCUMENTS, "ods")
"""Not .xlsx, whose calculation sheet holds each facility's activity data."""


@login_not_required
@require_safe
def county_page(request: HttpRequest, county: str) -> HttpResponse:
    found = get_object_or_404(County, pk=county, public=True)
    every = approved_years(found)
    approved = {year: each for year, each in every.items() if each.inventory.publication != WITHDRAWN}
    marked = [each.inventory for each in reversed(every.values()) if each.inventory.publication]
    context: dict[str, object] = {"county": found, "public": True, "marked": marked}
    if approved:
        latest = approved[max(approved)]
        compilation = SubmittedCompilation(latest)
        known = of_submissions((each.pk for each in approved.values()), compilation.gwp)
        years = {year: known[each.pk] for year, each in approved.items()}
        ready = ReportFile.objects.filter(
            approved__in=list(approved.values()), state=ReportFile.State.READY, kind__in=PUBLIC_KINDS
        )
        files = sorted(ready, key=lambda file: (file.language == "en", PUBLIC_KINDS.index(file.kind)))
        about = (years, compilation.base_year, compilation.gwp, compilation.catalogue)
        context |= {
            "compilation": compilation,
            "cautions": cautions(compilation),
            "blocks": [
                (charts.groups(compilation), build("groups", compilation)),
                (charts.trend_of(*about), trend_of(*about)),
            ],
            "versions": [
                (each, [file for file in files if file.approved_id == each.pk]) for each in reversed(approved.values())
            ],
        }
    return render(request, "reports/public.html", context)


@login_not_required
@require_safe
def public_file(request: HttpRequest, county: str, pk: int) -> HttpResponse:
    kept = ReportFile.objects.filter(inventory__county=county, inventory__county__public=True, approved__isnull=False)
    kept = kept.exclude(inventory__publication=WITHDRAWN)
    if not (file := kept.filter(pk=pk, state=ReportFile.State.READY, kind__in=PUBLIC_KINDS).first()):
        raise Http404
    return download(file.read(), file.filename)
