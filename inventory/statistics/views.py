"""The library's pages: its series by year, one series, and one observation with its revisions."""

from typing import Any, NamedTuple

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from basics.editing.permissions import REVISE_NATIONAL, VIEW, Actor, require
from basics.quantities.counties import COUNTIES, NATION, place_label
from basics.quantities.text import DOT, Refusal, Text
from basics.quantities.units import parse_unit
from basics.quantities.years import parse_year, runs_label, this_year
from basics.sheets.writing import download
from factors.county_names import counties_of
from factors.library.models import SHARED, StatisticRevision, subject_url
from factors.library.observations import Library, Subject
from factors.library.series import OF_SITES, SERIES, Series
from factors.library.services import is_steward, may_write
from factors.library.store import current_library, last_revisions
from factors.statistic_drafts import read_period
from factors.statistics_sheet import export_file
from factors.views import page_and_form
from inventory.models import Upload
from inventory.records.estimates import due_year
from inventory.statistics.coverage import holdings, wants
from inventory.uploads.services import jobs
from inventory.uploads.views.uploads import UPLOADS_SHOWN, received

YEARS_SHOWN = 8


def series_or_404(code: str) -> Series:
    if code not in SERIES:
        raise Http404
    return SERIES[code]


def subject_or_404(request: HttpRequest, code: str, period: str) -> Subject:
    series, county = series_or_404(code), request.GET.get("county", NATION)
    if county != NATION and not (series.by_county and county in COUNTIES):
        raise Http404
    try:
        return Subject(code, series.item(request.GET.get("item", "")).code, county, read_period(period))
    except Refusal:
        raise Http404 from None


@require_safe
def library(request: HttpRequest) -> HttpResponse:
    library, error = current_library(), ""
    year = due_year(next(iter(COUNTIES))) or this_year() - 1
    try:
        year = parse_year(request.GET.get("year", "").strip() or str(year))
    except Refusal as refusal:
        error = str(refusal)
    held = holdings(library)
    latest = sorted({each for years in held.values() for each in years} - {year})[-(YEARS_SHOWN - 1) :]
    years = sorted([*latest, year])
    rows = [
        (series, runs_label(held[code].keys() - years), [held[code].get(y) for y in years])
        for code, series in SERIES.items()
    ]
    context = {
        "year": year,
        "error": error,
        "wants": wants(year),
        "years": years,
        "rows": rows,
        "county_count": len(COUNTIES),
        "count": len(library),
        "steward": is_steward(request.user),
    }
    return render(request, "inventory/statistics/library.html", context)


@require_safe
def export(request: HttpRequest, kind: str) -> HttpResponse:
    only = series_or_404(request.GET["series"]) if "series" in request.GET else None
    observations = [each for each in current_library() if not only or each.series == only.code]
    name, english = (only.label, only.label.en) if only else (_("Statistics library"), "Statistics library")
    return download(export_file(observations, kind), f"{name}.{kind}", f"{english}.{kind}")


class StatisticCell(NamedTuple):
    url: str
    number: float | None
    months: int


def _cell(library: Library, subject: Subject, withdrawn: set[Subject]) -> StatisticCell | None:
    line = (*subject[:3], int(subject.period))
    figure, months = library.figure(*line), library.months(*line)
    if not (figure or months or subject in withdrawn):
        return None
    return StatisticCell(subject_url(subject), float(figure.number) if figure else None, len(months))


def _holders(actor: Actor) -> list[str]:
    return [SHARED, *(county.code for county in counties_of(actor, VIEW))]


@require_safe
def series(request: HttpRequest, series: str) -> HttpResponse:
    """A table of counties by year for one item or, for a national series, of items by year."""
    found, library = series_or_404(series), current_library()
    stored = last_revisions(series=series, holder__in=_holders(request.user))
    shared = {subject for subject, holder in stored if holder == SHARED}
    items = [item for item in found.items if any(subject.item == item.code for subject in shared)]
    item = next((each for each in items if each.code == request.GET.get("item")), items[0] if items else found.items[0])
    lines: list[tuple[Text, str, str]]
    if series in OF_SITES:
        latest = {subject[1:3]: last for (subject, _), last in sorted(stored.items())}
        sites = sorted(latest.values(), key=lambda last: (list(COUNTIES).index(last.county), last.name))
        lines = [(DOT.join([place_label(last.county), last.name, last.item]), last.item, last.county) for last in sites]
    elif found.by_county:
        shared = {subject for subject in shared if subject.item == item.code}
        places = [*COUNTIES, *({NATION} & {subject.county for subject in shared})]
        lines = [(place_label(place), item.code, place) for place in places]
    else:
        lines = [(each.label, each.code, NATION) for each in items]
    years = sorted({int(subject.period[:4]) for subject in shared}, reverse=True)
    withdrawn = {subject._replace(period=subject.period[:4]) for subject in shared if not library.get(subject)}
    rows = [
        (
            label,
            parse_unit(found.unit_of(code)).label,
            [_cell(library, Subject(series, code, place, str(year)), withdrawn) for year in years],
        )
        for label, code, place in lines
    ]
    context = {
        "series": found,
        "items": items if found.by_county and len(found.items) > 1 else [],
        "item": item,
        "of_sites": series in OF_SITES,
        "years": years,
        "rows": rows,
        "held": [(COUNTIES[holder], revision) for (_s, holder), revision in sorted(stored.items()) if holder != SHARED],
        "steward": is_steward(request.user),
    }
    return render(request, "inventory/statistics/series.html", context)


@require_safe
def statistic(request: HttpRequest, series: str, period: str) -> HttpResponse:
    subject, library = subject_or_404(request, series, period), current_library()
    line, year = subject[:3], int(subject.period[:4])
    rows = StatisticRevision.objects.filter(**subject._asdict(), holder__in=_holders(request.user))
    histories: dict[str, list[StatisticRevision]] = {SHARED: []}
    for revision in rows.select_related("author").order_by("holder", "-number"):
        histories.setdefault(revision.holder, []).append(revision)
    of_year = subject.period == str(year)
    months = last_revisions(series=series, item=subject.item, county=subject.county, period__startswith=f"{year}-")
    figure = library.figure(*line, year) if of_year else None
    context: dict[str, Any] = {
        "series": SERIES[series],
        "subject": subject,
        "title": histories[SHARED][0].observation.label if histories[SHARED] else subject.label,
        "figure": figure,
        "number": figure and float(figure.number),
        "of_months": figure and figure.observations[0].month,
        "months": [months[slot] for slot in sorted(months) if of_year and slot[1] == SHARED],
        "histories": [
            (holder, COUNTIES.get(holder), revisions, may_write(request.user, holder))
            for holder, revisions in histories.items()
        ],
    }
    return render(request, "inventory/statistics/statistic.html", context)


@page_and_form
def upload(request: HttpRequest) -> HttpResponse:
    require(request.user, REVISE_NATIONAL)
    if request.method == "POST":
        return received(request, {"library": True})
    uploads = Upload.objects.filter(options__library=True)
    past = uploads.exclude(confirmed=None) | uploads.filter(author=request.user.pk)
    past = past.select_related("author").prefetch_related("files").order_by("-pk")
    return render(request, "inventory/statistics/upload.html", {"past": past[:UPLOADS_SHOWN]})


@require_POST
def fetch(request: HttpRequest) -> HttpResponse:
    return redirect(jobs.check_for_new_figures(request.user))
