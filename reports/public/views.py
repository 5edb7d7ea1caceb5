"""Counties' approved years, for anyone. Everything here is read from approved submissions."""

from collections import defaultdict
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from basics.quantities.rounding import readable
from basics.quantities.text import COMMA, Text
from basics.sheets.writing import download
from factors.models import County
from inventory.compilation.years import withdrawn_versions
from inventory.core.analysis.targets import verdict_of
from inventory.core.estimate.reliance import reliance_of
from inventory.models import Measure, ReportFile, Statement, Submission
from inventory.records.summaries import of_each_submission, of_submissions
from reports.building import download_built
from reports.charts.results import A_PERSON
from reports.charts.tile_map import tile_map
from reports.formats import DOCUMENTS
from reports.public import explaining, headline, trend
from reports.public.open_data import FIELDS, KINDS, open_data
from reports.public.published import Published, publishing_counties
from reports.tables import build, cautions
from reports.tables.targets import bridge_table, target_notes

PUBLIC_KINDS = (*DOCUMENTS, "ods")
"""Not .xlsx, whose calculation sheet holds each facility's activity data."""


def _address(request: HttpRequest) -> str:
    return settings.PUBLIC_URL + request.path if settings.PUBLIC_URL else request.build_absolute_uri(request.path)


def _public_files() -> QuerySet[ReportFile]:
    """The kept files that anyone may have. One that has a reissue is for the staff alone, even until that is built."""
    same = {name: OuterRef(name) for name in ("approved", "kind", "language")}
    reissued = Exists(ReportFile.objects.filter(reissue=True, **same))
    kept = ReportFile.objects.filter(approved__isnull=False, state=ReportFile.State.READY, kind__in=PUBLIC_KINDS)
    return kept.filter(Q(reissue=True) | ~reissued).exclude(approved__in=withdrawn_versions().values("pk"))


def _statements() -> QuerySet[Statement]:
    of_approved = Statement.objects.filter(removed=False, submission__state=Submission.State.APPROVED)
    shown = of_approved.exclude(submission__in=withdrawn_versions().values("pk"))
    return (
        shown.select_related("submission__inventory")
        .defer("submission__content")
        .order_by("-submission__inventory__year")
    )


def _files(published: Published) -> list[tuple[Submission, list[ReportFile]]]:
    versions = list(reversed(published.versions.values()))
    ready = _public_files().filter(approved__in=versions)
    files = sorted(ready, key=lambda file: (file.language == "en", PUBLIC_KINDS.index(file.kind)))
    return [(each, [file for file in files if file.approved_id == each.pk]) for each in versions]


def _measures_by_area(published: Published) -> list[tuple[str, list[dict[str, Any]]]]:
    areas = defaultdict(list)
    for each in published.latest.plan.measures:
        areas[each["area"]].append(each | {"status": Measure.Status(each["status"]).label})
    return list(areas.items())


def _sections(published: Published) -> dict[str, Any]:
    latest, facts = published.latest, headline.facts(published)
    trend_chart, trend_table = trend.by_year(published)
    targets = bridge_table(published.bridges, latest.year, latest.base_year)
    targets.notes += target_notes(latest.plan.targets, latest.base_year)
    return {
        "compilation": latest,
        "cautions": cautions(latest),
        "facts": facts,
        "description": headline.in_prose(facts),
        "trend_chart": trend.against_targets(published) or trend_chart,
        "trend_table": trend_table,
        "targets": targets,
        "verdict": verdict_of(published.bridges),
        "groups": explaining.groups(latest),
        "groups_table": build("groups", latest),
        "forest": explaining.forest(latest),
        "areas": _measures_by_area(published),
        "measures_table": build("measures", latest),
        "method": list(explaining.method(latest)),
        "fields": FIELDS,
        "versions": _files(published),
        "statements": _statements().filter(submission__in=list(published.versions.values())),
        "corrections": [(published.versions[year], reason) for year, reason in reversed(published.corrections.items())],
    }


@login_not_required
@require_safe
def county_page(request: HttpRequest, county: str) -> HttpResponse:
    published = Published(get_object_or_404(County, pk=county, public=True))
    context = {"county": published.county, "public": True, "marked": published.marked, "address": _address(request)}
    return render(request, "reports/public/county.html", context | (_sections(published) if published.versions else {}))


@login_not_required
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    """Each county's latest year, under its own GWP set. A partial sum is listed as one, and is not on the map."""
    latest = {each.county.code: each.versions[each.year] for each in publishing_counties()}
    known = of_submissions(each.pk for each in latest.values())
    summaries = {code: known[each.pk] for code, each in latest.items()}
    whole = {code: each for code, each in summaries.items() if each.total is not None and not each.partial}
    reliance = of_each_submission(reliance_of, (each.pk for each in latest.values()), "")
    tags = {code: headline.estimate_tag(reliance[each.pk], each.inventory.year) for code, each in latest.items()}
    by_person = request.GET.get("show") == "per-person"
    if by_person:
        values, unit = {code: each.per_person for code, each in whole.items()}, A_PERSON
    else:
        scale, unit = 1e6 if Text.english() else 1e4, Text("萬公噸 CO₂e", "million t CO₂e")
        values = {code: (each.total or 0) / scale for code, each in whole.items()}
    context = {
        "address": _address(request),
        "by_person": by_person,
        "map": tile_map(values, str(unit), lambda code: reverse("public", args=[code]) if code in latest else ""),
        "estimated": COMMA.join(latest[code].inventory.county.label for code in whole if tags[code]),
        "counties": [
            (latest[code], each, "—" if each.total is None else readable(each.total), tags[code])
            for code, each in summaries.items()
        ],
    }
    return render(request, "reports/public/index.html", context)


@login_not_required
@require_safe
def public_data(request: HttpRequest, kind: str, county: str = "") -> HttpResponse:
    """Of one county, or of all that publish. Any site may read it."""
    if kind not in KINDS:
        raise Http404
    if county:
        published = Published(get_object_or_404(County, pk=county, public=True))
        counties, place = [published] if published.versions else [], published.county.label
    else:
        counties, place = publishing_counties(), Text("各縣市", "Counties")
    name = Text("{place}溫室氣體排放量.{kind}", "{place} emissions.{kind}").format(place=place, kind=kind)
    response = download(open_data(kind, counties), str(name), name.en)
    response["Access-Control-Allow-Origin"] = "*"
    return response


@login_not_required
@require_safe
def public_file(request: HttpRequest, county: str, pk: int) -> HttpResponse:
    """The address of a file that has been reissued gives the reissue."""
    asked = get_object_or_404(ReportFile, pk=pk, inventory__county=county, inventory__county__public=True)
    same = _public_files().filter(approved=asked.approved, kind=asked.kind, language=asked.language)
    return download_built(get_object_or_404(same))


@login_not_required
@require_safe
def public_statement(request: HttpRequest, county: str, pk: int) -> HttpResponse:
    of_county = {"submission__inventory__county": county, "submission__inventory__county__public": True}
    statement = get_object_or_404(_statements(), pk=pk, **of_county)
    return download(statement.read(), statement.filename)
