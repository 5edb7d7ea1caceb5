"""The Overview, the Results pages and their downloads."""

import math
from typing import Any

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from basics.editing.permissions import VIEW
from basics.quantities.gwp import SETS
from basics.quantities.rounding import readable_parts
from basics.quantities.text import Text
from basics.sheets.writing import download
from inventory.compilation import Compilation, compilation_of, last_approved
from inventory.compilation.checks.rules.base_year import cause_of
from inventory.compilation.checks.rules.gwp_mismatch import mismatch
from inventory.compilation.drift import revised_since
from inventory.compilation.years import marked_versions
from inventory.core.analysis.targets import next_bridge
from inventory.core.engine.grade import level
from inventory.core.engine.selection import Selection
from inventory.core.methods.groups import FOREST
from inventory.entering.views.pages import chosen_gwp, chosen_submission, inventory_page, may_edit
from inventory.entering.views.recalculating import waiting
from inventory.models import Inventory
from inventory.records.recomputation import recompute_now
from inventory.records.summaries import summaries
from inventory.review.views.deciding import decision_context
from reports.building import content_now, for_files
from reports.charts.analysis import trend_and_target
from reports.charts.results import CHARTS
from reports.crf.workbook import crf_name
from reports.estimate.trend import trend_over_estimates
from reports.formats import CRF, SLIDES, table_content
from reports.services.uncertainties import stored_or_ordered
from reports.tables import TABLES, build, caption, cautions
from reports.tables.table import TABLE_KINDS, Table
from reports.tables.targets import Progress
from reports.task_list import TO_DO, tasks_of

FINDINGS_SHOWN = 30

TABS = {
    "summary": (gettext_lazy("Summary"), ("sectors", "apart")),
    "sectors": (gettext_lazy("Sectors"), ("groups", "energy", "process", "agriculture", "forest", "waste")),
    "six-sectors": (gettext_lazy("The Act's six sectors"), ("six-sectors",)),
    "scopes": (gettext_lazy("Scopes and gases"), ("scopes", "gases")),
    "base-year": (gettext_lazy("Base year"), ("base-year",)),
    "trends": (gettext_lazy("Trends"), ("trend", "per-person")),
    "grade": (gettext_lazy("Data quality"), ("grades", "tiers")),
    "gpc": ("GPC", ("gpc-totals", "gpc")),
}


def report_language(request: HttpRequest) -> str:
    """The report's language: chinese unless chosen otherwise, whatever the language of the pages."""
    language = request.GET.get("language", "zh-hant")
    if language not in dict(settings.LANGUAGES):
        raise Http404
    return language


def compiled(request: HttpRequest, inventory: Inventory, *, with_inputs: bool = False) -> dict[str, Any]:
    """The compilation of the version and the GWP set that the address asks for."""
    submission = chosen_submission(request, inventory)
    compilation = compilation_of(inventory, chosen_gwp(request), submission, with_inputs=with_inputs)
    return figures_context(request, compilation)


def figures_context(request: HttpRequest, compilation: Compilation) -> dict[str, Any]:
    """What every page of figures starts from."""
    return waiting(request, compilation.inventory, compilation.stale) | {
        "compilation": compilation,
        "figures": compilation.figures,
        "gwp": compilation.gwp if compilation.restated else "",
        "shown": request.GET.get("submission", ""),
        "cautions": cautions(compilation),
        "verifying": not request.user.has_perm(VIEW, compilation.inventory.county),
    }


def asked_file(request: HttpRequest, compilation: Compilation, tables: list[Table]) -> HttpResponse | None:
    """The file that the address asks for, if any, on a page that gives its own tables as files."""
    if "download" not in request.GET:
        return None
    return asked_table_file(request, tables, str(compilation.inventory), caption(compilation), cautions(compilation))


def asked_table_file(
    request: HttpRequest, tables: list[Table], name: str, about: str, notes: list[str]
) -> HttpResponse | None:
    """The same for any tables. `name` begins the file's name, and `about` and `notes` stand beside the table."""
    if "download" not in request.GET:
        return None
    table = next((each for each in tables if each.slug == request.GET["download"]), None)
    if not table or (kind := request.GET.get("kind", "xlsx")) not in TABLE_KINDS:
        raise Http404
    return _table_download(table, kind, name, about, notes)


def _table_download(table: Table, kind: str, name: str, about: str, notes: list[str]) -> HttpResponse:
    content = table_content(kind, table, about, notes)
    return download(content, f"{name} {table.title}.{kind}", f"{name} {table.slug}.{kind}")


def tabs_context(tab: str) -> dict[str, Any]:
    return {"tab": tab, "tabs": {slug: label for slug, (label, _tables) in TABS.items()}, "gwp_sets": SETS}


def _would_be(compilation: Compilation) -> float | None:
    """What a frozen inventory's total would be under today's factors, where that differs."""
    inventory = compilation.inventory
    if not compilation.submission or compilation.submission.pk != inventory.submission_id:
        return None
    total = summaries([inventory], compilation.gwp, live=True)[inventory].total
    if total is None or math.isclose(total, compilation.figures.total or 0):
        return None
    return total if revised_since(compilation.submission) else None


def _drift_notice(compilation: Compilation) -> Text | None:
    """The notice that the base year is due for recalculation. Later drafts are told by a finding instead."""
    drift, base = compilation.drift, compilation.county_base
    if not (drift and drift.due and base):
        return None
    if compilation.submission:
        approved = last_approved(base)
        return cause_of(drift) if approved and revised_since(approved) else None
    return cause_of(drift) if drift.year == compilation.year else None


def _on_earlier_year(compilation: Compilation) -> tuple[int, float] | None:
    """The latest earlier year that has a total, and the change from it. The base year has its own tile."""
    years = compilation.year_summaries
    earlier = max((year for year in years if year < compilation.year and years[year].total is not None), default=0)
    moved = years[compilation.year].change_from(years.get(earlier))
    return None if moved is None or earlier == compilation.base_year else (earlier, moved)


@inventory_page()
def overview(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    context = compiled(request, inventory)
    compilation = context["compilation"]
    grade, progress, tasks = (
        compilation.figures.grade(),
        Progress(compilation),
        tasks_of(compilation, may_edit(request, inventory)),
    )
    missing: dict[object, list[Any]] = {}
    for finding in compilation.findings:
        if finding.source:
            source = compilation.catalogue.sources[finding.source]
            missing.setdefault(compilation.catalogue.sectors[source.sector], []).append((source, finding))
    findings = [finding for finding in compilation.findings if not finding.source]
    context |= {
        "drift": _drift_notice(compilation),
        **decision_context(request, compilation.submission),
        "marked": marked_versions([inventory]).get(inventory.pk),
        "would_be": _would_be(compilation),
        "uncertainty": compilation.figures.total and stored_or_ordered(compilation),
        "grade": grade,
        "level": None if grade is None else level(grade),
        "forest": compilation.figures.sum(Selection(FOREST)),
        "mismatch": mismatch(compilation.base, compilation.base_year),
        "total": None if compilation.figures.total is None else readable_parts(compilation.figures.total),
        "on_earlier_year": _on_earlier_year(compilation),
        "chart": trend_and_target(progress) or CHARTS["groups"](compilation),
        "target": next_bridge(progress.bridges(projected=False), inventory.year),
        "tasks": tasks,
        "next_task": next((each for each in tasks if each.state == TO_DO), None),
        "missing": missing,
        "findings": findings[:FINDINGS_SHOWN],
        "more_findings": max(0, len(findings) - FINDINGS_SHOWN),
        "editable": may_edit(request, inventory),
    }
    return render(request, "reports/overview.html", context)


@inventory_page(verifier=True)
def results(request: HttpRequest, inventory: Inventory, tab: str) -> HttpResponse:
    if tab not in TABS:
        raise Http404
    context = compiled(request, inventory)
    compilation = context["compilation"]
    blocks = [
        (CHARTS[slug](compilation) if slug in CHARTS else None, build(slug, compilation)) for slug in TABS[tab][1]
    ]
    if tab == "trends" and not context["shown"]:  # a chosen version is shown as it was frozen
        chart, estimates = trend_over_estimates(compilation)
        blocks = [(chart, blocks[0][1]), *blocks[1:], *([(None, estimates)] if estimates else [])]
        if estimates and (file := asked_file(request, compilation, [estimates])):
            return file
    context |= tabs_context(tab) | {
        "tab_label": TABS[tab][0],
        "blocks": blocks,
        "has_charts": any(chart for chart, _table in blocks),
    }
    return render(request, "reports/results.html", context)


def _current(request: HttpRequest, inventory: Inventory, kind: str = "") -> Compilation:
    """The compilation, calculated first if it is stale.

    A file leaves the product with no notice around it, so it is never written from a stale result.
    """
    recompute_now(inventory.county.inventories.all())
    return for_files(inventory, kind, chosen_gwp(request), chosen_submission(request, inventory))


@inventory_page(verifier=True)
def table_file(request: HttpRequest, inventory: Inventory, slug: str, kind: str) -> HttpResponse:
    if slug not in TABLES or kind not in TABLE_KINDS:
        raise Http404
    compilation = _current(request, inventory)
    return _table_download(build(slug, compilation), kind, str(inventory), caption(compilation), cautions(compilation))


@inventory_page(verifier=True)
def report_file(request: HttpRequest, inventory: Inventory, kind: str) -> HttpResponse:
    content = content_now(_current(request, inventory, kind), kind)
    return download(content, f"{inventory} {_('Results')}.{kind}", f"{inventory} Results.{kind}")


@inventory_page(verifier=True)
def crf_file(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    compilation = _current(request, inventory, CRF)
    return download(content_now(compilation, CRF), crf_name(compilation))


@inventory_page()
def brief_file(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    compilation = _current(request, inventory, SLIDES)
    with translation.override(report_language(request)):
        name = f"{inventory} {Text('盤查簡報', 'briefing')}.pptx"
        return download(content_now(compilation, SLIDES), name, f"{inventory} briefing.pptx")
