"""All 22 counties' estimates, for any signed-in user. Only national roles see the counties' own figures here."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from basics.editing.permissions import VIEW_ALL
from basics.quantities.gwp import DEFAULT_SET
from basics.quantities.numbers import whole_number
from basics.quantities.years import FIRST_REPORTING_YEAR, LAST_YEAR, span_label
from basics.sheets.writing import download
from inventory.records.estimates import EstimateBasis, current_basis
from reports.country import tables
from reports.country.county_inventories import own_figures
from reports.country.drawings import drawing_of, trend_of
from reports.country.figures import (
    MEASURES,
    TOTAL,
    Country,
    country_of,
    latest_country,
    listed_years,
    notes_on_countries,
)
from reports.formats import table_content
from reports.tables.sorting import Head, heads_of, sort
from reports.tables.table import TABLE_KINDS, Table


def _measure(request: HttpRequest) -> str:
    if (measure := request.GET.get("show") or TOTAL) not in MEASURES:
        raise Http404
    return measure


def _country(request: HttpRequest, basis: EstimateBasis) -> Country | None:
    if not request.GET.get("year"):
        return latest_country(basis)
    if not FIRST_REPORTING_YEAR <= (year := whole_number(request.GET["year"])) <= LAST_YEAR:
        raise Http404
    return country_of(basis, year)


def _sorted(request: HttpRequest, table: Table, default: str, query: Mapping[str, str]) -> list[Head]:
    return heads_of(table, sort(table, request.GET.get("sort", ""), default), query)


def _file(request: HttpRequest, offered: Sequence[Table], countries: Sequence[Country]) -> HttpResponse:
    """The country's table as a download.

    It says that these are estimates, and what is missing or left out, since it will be read without the page.
    """
    table = next((each for each in offered if each.slug == request.GET["download"]), None)
    if not table or (kind := request.GET.get("kind", "xlsx")) not in TABLE_KINDS:
        raise Http404
    years = span_label(countries[0].year, countries[-1].year)
    about = f"{years} · {_('An estimate, not an inventory')} · GWP {DEFAULT_SET}"
    notes = [note for each in countries for note in tables.missing_figures(each)]
    notes += map(str, notes_on_countries(countries))
    if table.slug == "reconciliation":
        notes += [_("What the estimates leave out"), *tables.left_out(countries[0])]
    return download(
        table_content(kind, table, about, notes),
        f"{years} {table.title}.{kind}",
        f"{years} estimate {table.slug}.{kind}",
    )


def _context(measure: str, countries: Sequence[Country]) -> dict[str, Any]:
    needs = [
        (country.year, [(*need, tables.county_names(counties)) for need, counties in country.lacking.items()])
        for country in countries
        if country.needs
    ]
    return {
        "measure": measure,
        "measures": MEASURES,
        "gwp_set": DEFAULT_SET,
        "needs": needs,
        "cautions": notes_on_countries(countries),
        "download_here": True,
    }


@require_safe
def country(request: HttpRequest) -> HttpResponse:
    basis, measure = current_basis(), _measure(request)
    if not (shown := _country(request, basis)):
        return render(request, "reports/country/country.html")
    own = own_figures(shown) if request.user.has_perm(VIEW_ALL) else None
    counties, groups = tables.by_county(shown, own), tables.by_group(shown)
    reconciliation = tables.reconciliation(shown)
    query = {"year": str(shown.year), "show": measure}
    sortable = [(each, _sorted(request, each, f"-{measure}", query)) for each in (counties, groups)]
    if "download" in request.GET:
        return _file(request, [counties, groups, reconciliation], [shown])
    context = {
        "country": shown,
        "years": sorted({*listed_years(basis.library), shown.year}),
        "drawing": drawing_of(shown, measure),
        "sortable": sortable,
        "reconciliation": reconciliation,
        "left_out": tables.left_out(shown),
    }
    return render(request, "reports/country/country.html", context | _context(measure, [shown]))


@require_safe
def years(request: HttpRequest) -> HttpResponse:
    basis, measure = current_basis(), _measure(request)
    countries = [country_of(basis, year) for year in listed_years(basis.library)]
    if not countries:
        return render(request, "reports/country/years.html")
    table = tables.by_year(countries, measure)
    heads = _sorted(request, table, "", {"show": measure})
    if "download" in request.GET:
        return _file(request, [table, tables.all_figures(countries)], countries)
    context = {"table": table, "heads": heads, "trend": trend_of(countries, measure), "kinds": TABLE_KINDS}
    return render(request, "reports/country/years.html", context | _context(measure, countries))
