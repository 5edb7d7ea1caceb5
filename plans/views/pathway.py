"""The Pathway pages. A pathway is the county's, so every one of its years shows the same."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from basics.editing.permissions import EDIT
from basics.editing.refusals import refusal_in_form
from basics.quantities.numbers import whole_number
from basics.quantities.units import parse_unit
from inventory.compilation.plan.stored_scenarios import lineup_of, scenario_label, scenarios_of
from inventory.core.engine.catalogue import TODAY
from inventory.entering.views.pages import inventory_page
from inventory.models import Inventory, Scenario
from plans import charts, tables
from plans.explaining import Explaining
from plans.formats import notes_of
from plans.forms.scenarios import LineupForm
from plans.pathway import PROJECTION, Pathway
from plans.services.scenarios import add_scenario, save_lineup
from plans.start_year import CountyStart, NoStart, start_of
from reports.tables.table import Table
from reports.views.results import asked_table_file

_BY_SECTOR = {"sector": True, "measure": False}


def chosen_scenario(request: HttpRequest, every: list[Scenario]) -> Scenario:
    """The one that the address names, or else the plan."""
    if not (asked := whole_number(request.GET.get("scenario") or 0)):
        return every[0]
    for each in every:
        if each.pk == asked:
            return each
    raise Http404


def pathway_url(inventory: Inventory, scenario: Scenario, **query: object) -> str:
    return inventory.url("pathway", **({"scenario": scenario.pk} if scenario.pk else {}), **query)


class Page:
    """The scenario that a request asks for, with whatever it tries out."""

    def __init__(self, request: HttpRequest, inventory: Inventory, start: CountyStart) -> None:
        self.request, self.inventory, self.start = request, inventory, start
        self.scenarios = scenarios_of(inventory.county)
        self.scenario = chosen_scenario(request, self.scenarios)
        stored = lineup_of(self.scenario)
        if request.method == "POST":
            self.form = LineupForm(request.POST, stored, start.start)
        else:
            self.form = LineupForm.tried(request.GET, stored, start.start)
        self.pathway = Pathway(start, self.form.lineup)
        self.query = ({"scenario": str(self.scenario.pk)} if self.scenario.pk else {}) | self.form.differences

    def explain(self, figure: str, year: int) -> str:
        return self.inventory.url("pathway-figure", **self.query, figure=figure, of=year)

    def file(self, shown: list[Table]) -> HttpResponse | None:
        """One of the tables, if the address asks for it."""
        if "download" not in self.request.GET:
            return None
        notes = notes_of(self.pathway)
        if self.form.differences:
            notes.insert(0, _("These figures try out changes that are not saved."))
        return asked_table_file(self.request, shown, str(self.inventory.county), tables.caption(self.pathway), notes)

    def render(self, template: str, **more: Any) -> HttpResponse:
        context = {
            "inventory": self.inventory,
            "pathway": self.pathway,
            "label": PROJECTION,
            "query": urlencode(self.query),
            "scenario": self.scenario,
            "scenarios": [(each, scenario_label(each)) for each in self.scenarios],
            "trying": bool(self.form.differences),
            "edits": self.request.user.has_perm(EDIT, self.inventory.county),
        }
        return render(self.request, f"plans/{template}.html", context | more)


def projected(view: Callable[[Page], HttpResponse]) -> Callable[[HttpRequest, Inventory], HttpResponse]:
    """For a page that needs a year to start from."""

    @wraps(view)
    def started(request: HttpRequest, inventory: Inventory) -> HttpResponse:
        try:
            start = start_of(inventory.county)
        except NoStart as refusal:
            return render(request, "plans/no_start.html", {"inventory": inventory, "why": refusal.message})
        return view(Page(request, inventory, start))

    return started


def _save(page: Page) -> HttpResponse | None:
    """Stores what was posted, unless the form has something to say."""
    request, form = page.request, page.form
    if not form.is_valid():
        return None
    if request.POST.get("choose") == "redraw":
        return redirect(page.inventory.url("pathway", **page.query))
    copying = request.POST.get("choose") == "copy" or form.cleaned_data["copy"]
    with refusal_in_form(form, "copy" if copying else None):
        if copying:  # noqa: SIM108
            scenario = add_scenario(request.user, page.inventory, form.cleaned_data["copy"], form.lineup)
        else:
            scenario = save_lineup(request.user, page.inventory, form.lineup)
        messages.success(request, _("Saved."))
        return redirect(pathway_url(page.inventory, scenario))
    return None


def _measure_rows(page: Page, year: int) -> list[dict[str, Any]]:
    projection, form = page.pathway.projection, page.form
    return [
        {
            "stored": each.stored,
            "use": form[f"use-{each.stored.pk}"],
            "size": form[f"size-{each.stored.pk}"],
            "unit": parse_unit(each.own.unit).label,
            "slides": each.own.unit == "%",
            "wedge": (wedge := projection.wedges.get(each.own.name)),
            "tonnes": wedge and wedge.tonnes[year],
            "url": page.explain(f"measure-{each.stored.pk}", year),
            "problems": [problem for problem in projection.problems if problem.measure == each.own.name],
        }
        for each in page.pathway.lineup.candidates
    ]


@inventory_page(write=EDIT)
@projected
def pathway(page: Page) -> HttpResponse:
    request, shown = page.request, page.pathway
    if request.method == "POST" and (saved := _save(page)):
        return saved
    every_year = request.GET.get("years") == "all" or "download" in request.GET
    by_year = tables.year_table(shown, shown.projection.years if every_year else (), page.explain)
    gaps, cumulative, year = tables.gap_table(shown, page.explain), tables.cumulative_table(shown), shown.main_year
    return page.file([by_year, gaps, cumulative]) or page.render(
        "pathway",
        form=page.form,
        drawn=charts.wedge_chart(shown, _BY_SECTOR.get(request.GET.get("by", ""))),
        by_year=by_year,
        gaps=gaps,
        cumulative=cumulative,
        year=year,
        measures=_measure_rows(page, year),
        groups=[(page.form[f"growth-{group}"], page.start.trends.get(group)) for group in TODAY.groups],
    )


@inventory_page()
@projected
def costs(page: Page) -> HttpResponse:
    table = tables.cost_table(page.pathway, page.explain)
    return page.file([table]) or page.render("pathway_costs", drawn=charts.cost_chart(page.pathway), table=table)


@inventory_page()
@projected
def comparison(page: Page) -> HttpResponse:
    asked = page.request.GET.getlist("with")
    chosen = [each for each in page.scenarios if str(each.pk or 0) in asked] or page.scenarios
    pathways = [Pathway(page.start, lineup_of(each)) for each in chosen]
    table = tables.comparison_table(pathways)
    notes = [str(caution) for caution in dict.fromkeys(each for one in pathways for each in one.cautions)]
    county = str(page.inventory.county)
    if file := asked_table_file(page.request, [table], county, f"{county} · {PROJECTION}", notes):
        return file
    compared = [each.pk or 0 for each in chosen]
    return page.render("pathway_comparison", drawn=charts.comparison_chart(pathways), table=table, compared=compared)


@inventory_page()
@projected
def figure(page: Page) -> HttpResponse:
    year = whole_number(page.request.GET.get("of", page.pathway.projection.years[-1]))
    explanation = Explaining(page.pathway, year, page.explain).of(page.request.GET.get("figure", "total"))
    if not explanation:
        raise Http404
    return page.file(explanation.tables) or page.render("pathway_figure", explanation=explanation, year=year)
