"""One county's estimate, for any signed-in user: it holds published statistics and nothing of the county's own."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from basics.editing.permissions import EDIT, VIEW, require
from basics.quantities.gwp import DEFAULT_SET
from basics.quantities.text import Refusal
from basics.quantities.years import FIRST_REPORTING_YEAR, LAST_YEAR
from basics.sheets.writing import download
from factors.models import County
from factors.views import page_and_form
from inventory.core.engine.figures import ratio
from inventory.core.engine.grade import score
from inventory.core.engine.lines import Line
from inventory.core.engine.selection import Selection
from inventory.core.methods.groups import FOREST, POWER
from inventory.entering.views.pages import chosen_gwp
from inventory.estimates.forms import FillForm
from inventory.estimates.services import fill_years
from inventory.estimates.views import announce
from inventory.records.estimates import CalculatedEstimate, estimable_years, estimate_of
from reports.estimate.report import FORMATS
from reports.estimate.tables import explanation_url, omissions_of, tables_of
from reports.explanation import explain


def estimate_or_404(request: HttpRequest, county: str, year: int) -> tuple[County, CalculatedEstimate]:
    found = get_object_or_404(County, pk=county)
    if not FIRST_REPORTING_YEAR <= year <= LAST_YEAR:
        raise Http404
    return found, estimate_of(county, year, chosen_gwp(request) or DEFAULT_SET)


def _fill_form(request: HttpRequest, county: County, estimate: CalculatedEstimate, years: list[int]) -> FillForm | None:
    """Offers the years that can be estimated and are not frozen."""
    year = estimate.estimate.year
    frozen = {each.year for each in county.inventories.all() if not each.editable}
    offered = sorted({*years, *([year] if estimate.estimate.entries else [])} - frozen)
    if request.method == "POST":
        require(request.user, EDIT, county)
        return FillForm(request.POST, years=offered)
    may_fill = offered and request.user.has_perm(EDIT, county)
    return FillForm(years=offered, initial={"years": [year]}) if may_fill else None


@page_and_form
def county_estimate(request: HttpRequest, county: str, year: int) -> HttpResponse:
    found, estimate = estimate_or_404(request, county, year)
    if (kind := request.GET.get("download")) in ("json", "csv"):
        return download(FORMATS[kind](estimate).encode(), f"{estimate.label} estimate.{kind}")
    years = estimable_years(county)
    form = _fill_form(request, found, estimate, years)
    if form and form.is_valid():
        try:
            filled = fill_years(request.user, found, form.cleaned_data["years"])
        except Refusal as refusal:
            form.add_error("years", str(refusal))
        else:
            announce(request, filled)
            return redirect(filled[-1].inventory)
    apart = {place: Selection(place) for place in (FOREST, POWER)}
    context = {
        "county": found,
        "year": year,
        "estimate": estimate,
        "years": sorted({*years, year}),
        "all_counties": County.objects.all(),
        "total_url": explanation_url(estimate, Selection()),
        "apart": {place: (estimate.sum(each), explanation_url(estimate, each)) for place, each in apart.items()},
        "tables": tables_of(estimate),
        "omissions": omissions_of(estimate),
        "form": form,
        "own": found.inventories.filter(year=year).first() if request.user.has_perm(VIEW, found) else None,
        "public": True,
    }
    return render(request, "inventory/estimates/county.html", context)


@require_safe
def explanation(request: HttpRequest, county: str, year: int) -> HttpResponse:
    """A figure's lines or, where it has only one, that line's working."""
    found, estimate = estimate_or_404(request, county, year)
    try:
        selection = Selection.from_query(request.GET)
    except Refusal:
        raise Http404 from None
    value = estimate.sum(selection)
    lines = sorted(estimate.figures.by_line(selection), key=lambda pair: -abs(pair[1] or 0))
    context = {"county": found, "year": year, "estimate": estimate, "selection": selection, "value": value}
    if line := estimate.figures.lines.get(selection.key) if selection.key else None:
        return render(request, "inventory/estimates/line.html", context | _line(estimate, line))
    if selection.source and len(lines) == 1:
        return render(request, "inventory/estimates/line.html", context | _line(estimate, lines[0][0]))
    context["lines"] = [
        (line, co2e, ratio(co2e, value), explanation_url(estimate, Selection.of(line))) for line, co2e in lines
    ]
    return render(request, "inventory/estimates/figure.html", context)


def _line(estimate: CalculatedEstimate, line: Line) -> dict[str, Any]:
    entry, figures = estimate.estimate.entries[line.key], estimate.figures
    return {
        "line": line,
        "entry": entry,
        "line_value": figures.co2e(line),
        "score": score(line),
        "counted": True,
        "gwp_set": figures.gwp,
        "explanation": None if line.notation else explain(entry, entry.counted, estimate.inputs, figures.gwp),
    }
