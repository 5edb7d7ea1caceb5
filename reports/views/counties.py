"""All counties in one year, for national roles."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from basics.editing.permissions import VIEW_ALL, require
from basics.quantities.gwp import DEFAULT_SET, SETS
from basics.quantities.numbers import whole_number
from basics.quantities.years import year_label
from basics.sheets.writing import download
from inventory.compilation import listed, with_emissions
from inventory.entering.views.pages import chosen_gwp
from inventory.models import Inventory
from inventory.records.recomputation import recompute_now
from inventory.records.summaries import summaries, with_coverage
from reports.charts.counties import charts
from reports.formats import table_content
from reports.tables.counties import comparison
from reports.tables.table import TABLE_KINDS


@require_safe
def counties(request: HttpRequest) -> HttpResponse:
    require(request.user, VIEW_ALL)
    emitting = with_emissions(Inventory.objects.all()).filter(emits=True)  # type: ignore[misc]
    years = sorted(set(emitting.values_list("year", flat=True)), reverse=True)
    year, gwp = whole_number(request.GET.get("year"), max(years, default=0)), chosen_gwp(request) or DEFAULT_SET
    if years and year not in years:
        raise Http404
    inventories = listed(Inventory.objects.filter(year=year if years else 0)).select_related("county")
    recompute_now(inventories)
    ranked = sorted(with_coverage(summaries(inventories, gwp)).items(), key=lambda each: -(each[1].total or 0))
    standing = {inventory: summary for inventory, summary in ranked if summary.total is not None}
    table = comparison(standing, gwp)
    if (kind := request.GET.get("kind", "")) in TABLE_KINDS:
        about = f"{year_label(year)} · GWP {gwp}"
        name = f"{year_label(year)} {table.title}.{kind}"
        return download(table_content(kind, table, about, []), name, f"{year} counties.{kind}")
    context = {"table": table, "charts": charts(standing), "year": year, "gwp": gwp, "gwp_sets": SETS}
    return render(request, "reports/counties.html", context | {"years": {each: year_label(each) for each in years}})
