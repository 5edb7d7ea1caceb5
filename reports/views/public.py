"""A county's approved years, for anyone. Everything here is read from approved submissions."""

from dataclasses import replace

from django.contrib.auth.decorators import login_not_required
from django.core.cache import cache
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from factors.models import County
from factors.text import COMMA
from factors.years import year_label
from inventory.calculations.summaries import Summary, of_submissions
from inventory.compilation import SubmittedCompilation, approved_years
from inventory.models import Inventory, ReportFile, Submission
from reports import charts
from reports.building import download_built
from reports.formats import DOCUMENTS
from reports.tables import build, cautions
from reports.tables.table import Cell, Table
from reports.tables.years import trend_of

WITHDRAWN = Inventory.Publication.WITHDRAWN
PUBLIC_KINDS = (*DOCUMENTS, "ods")
"""Not .xlsx, whose calculation sheet holds each facility's activity data."""


def _compared_with(version: Submission) -> tuple[int, int | None]:
    """The base year and the number of its version with which an approved version was compared."""

    def read() -> tuple[int, int | None]:
        compilation = SubmittedCompilation(version)
        return compilation.base_year, compilation.versions_shown.get(compilation.base_year)

    found: tuple[int, int | None] = cache.get_or_set(f"compared:{version.sha256}", read, None)  # type: ignore[assignment]
    return found


def _trend(
    latest: SubmittedCompilation, approved: dict[int, Submission], years: dict[int, Summary]
) -> tuple[charts.Chart | None, Table]:
    """States a year's change only if its own report does, against the version of the base year that is shown."""
    base = approved.get(latest.base_year)
    shown = (latest.base_year, base and base.number)
    uncompared = [year for year, each in approved.items() if each != base and _compared_with(each) != shown]
    about = (years, latest.base_year, latest.gwp, latest.catalogue)
    chart, table = charts.trend_of(*about), trend_of(*about)
    for year, row in zip(years, table.rows, strict=True):
        if year in uncompared:
            row.cells[-1] = Cell(None)
    if base and uncompared:
        note = _("Not compared with this version of the base year when approved: %(years)s.")
        table.notes.append(note % {"years": COMMA.join(map(year_label, uncompared))})
    if chart and (not base or latest.year in uncompared):
        chart = replace(chart, title=table.title)
    return chart, table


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
        context |= {
            "compilation": compilation,
            "cautions": cautions(compilation),
            "blocks": [
                (charts.groups(compilation), build("groups", compilation)),
                _trend(compilation, approved, years),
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
    return download_built(file)
