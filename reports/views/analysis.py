"""The Analysis page: uncertainty, key categories, what to improve, and why the total changed."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_htmx.http import HttpResponseClientRefresh

from basics.editing.permissions import EDIT
from basics.editing.two_editors import HELD
from basics.quantities.numbers import whole_number
from inventory.compilation import Compilation
from inventory.core.methods.groups import FOREST
from inventory.entering.views.pages import inventory_page, may_edit
from inventory.models import Inventory
from inventory.records.conflicts import Frozen
from reports.charts import analysis as charts
from reports.charts.results import Chart
from reports.forms.ranges import RangesForm
from reports.services.ranges import save_ranges
from reports.services.uncertainties import stored_or_ordered
from reports.tables import build
from reports.tables.causes import Change
from reports.tables.table import Table
from reports.views.results import asked_file, compiled

TABS = {
    "change": gettext_lazy("Why it changed"),
    "uncertainty": gettext_lazy("Uncertainty"),
    "key": gettext_lazy("Key categories"),
    "improve": gettext_lazy("What to improve"),
}
ROWS_A_PAGE = 200
Block = tuple[list[Chart | None], Table]


def _blocks(tab: str, compilation: Compilation, since: int) -> list[Block] | None:
    """The tables and charts of one analysis. None while the worker has not finished."""
    if tab == "key":
        return [([], build(slug, compilation)) for slug in ("key-level", "key-trend")]
    if tab == "change":
        change = Change(compilation, since)
        return [([charts.by_group(change), charts.by_effect(change)], change.table())]
    if not (result := stored_or_ordered(compilation)):
        return None
    if tab == "improve":
        return [([], build("improvements", compilation))]
    return [
        ([charts.distribution(result)], build("uncertain-change", compilation)),
        ([charts.contributors(result)], build("contributors", compilation)),
        ([], build("uncertainty", compilation)),
    ]


@inventory_page(verifier=True)
def analysis(request: HttpRequest, inventory: Inventory, tab: str) -> HttpResponse:
    context = compiled(request, inventory, with_inputs=True)
    compilation = context["compilation"]
    others = [year for year in compilation.years if year != inventory.year]
    usual = compilation.base_year if compilation.base_year in others else min(others, default=inventory.year)
    since = whole_number(request.GET.get("since"), usual)
    if tab not in TABS or since not in compilation.years:
        raise Http404
    blocks = _blocks(tab, compilation, since)
    if file := asked_file(request, compilation, [table for _charts, table in blocks or ()]):
        return file
    context |= {"tab": tab, "tab_label": TABS[tab], "tabs": TABS, "blocks": blocks, "since": since, "others": others}
    return render(request, "reports/analysis.html", context)


@inventory_page(verifier=True)
def interval(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    """What the Overview and the Analysis page ask for until the worker has finished."""
    context = compiled(request, inventory)
    result = stored_or_ordered(context["compilation"])
    if result and request.GET.get("reload"):
        return HttpResponseClientRefresh()
    return render(
        request, "reports/_interval.html", context | {"uncertainty": result, "reload": request.GET.get("reload")}
    )


@inventory_page(write=EDIT, verifier=True)
def ranges(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    context = compiled(request, inventory)
    compilation = context["compilation"]
    lines = compilation.figures.lines
    keys = [
        key for key, each in lines.items() if each.emissions and each.place in (*compilation.catalogue.groups, FOREST)
    ]
    page = Paginator(keys, ROWS_A_PAGE).get_page(request.GET.get("page"))
    form = RangesForm(request.POST)
    if request.method == "POST":
        if not inventory.editable:
            raise Frozen(inventory)
        if not form.read(lines):
            messages.error(request, _("Nothing was saved. Correct the marked rows."))
        elif held := save_ranges(request.user, inventory, form.typed, form.shown):
            form.hold(held)
            compilation = compiled(request, inventory)["compilation"]
            messages.error(request, str(HELD))
        else:
            messages.success(request, _("Saved."))
            return redirect(request.get_full_path())
    rows = form.rows(page, lines, compilation.ranges)
    context |= {"tab": "ranges", "tabs": TABS, "rows": rows, "page": page, "editable": may_edit(request, inventory)}
    return render(request, "reports/ranges.html", context)
