from collections.abc import Callable
from typing import Any, Literal

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.utils import translation
from ninja import File, Router, UploadedFile

from basics.editing.permissions import EDIT, VIEW, require
from basics.quantities.text import printable
from basics.sheets.cells import FileRefusal, position
from basics.sheets.delimited import write_csv
from basics.sheets.reading import check_size
from basics.sheets.writing import CONTENT_TYPES, download
from factors.county_names import counties_of
from factors.keys import all_keys
from factors.models import County
from factors.registry import factors_for
from inventory.compilation import compilation_of, listed
from inventory.compilation.plan.stored_scenarios import find_scenario
from inventory.models import Inventory
from inventory.records.recomputation import recompute_now, stale
from inventory.records.summaries import summaries, with_coverage
from inventory.uploads.planning.plan import Plan
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services import loading
from inventory.uploads.services.jobs import may_upload
from plans.formats import report_of as pathway_report
from plans.pathway import pathway_of
from reports.building import content_now, for_files
from reports.crf.workbook import crf_name
from reports.formats import CRF
from reports.writers.json_report import analysis_of, report_of
from tanpan.api import schemas
from tanpan.api.schemas import CountyCode, Year

router = Router()
_INVENTORY = "/inventories/{county}/{year}"
_REFUSALS = dict.fromkeys((400, 401, 403, 404, 413, 422), schemas.Problem)
_FILE = {"description": "The file", "content": {kind.partition(";")[0]: {} for kind in CONTENT_TYPES.values()}}


def _route(method: str, path: str, answer: Any, **more: Any) -> Callable[..., Any]:
    return router.api_operation([method], path, response={200: answer, **_REFUSALS}, **more)


def _county(request: HttpRequest, permission: str, code: str) -> County:
    require(request.user, permission, code)
    return get_object_or_404(County, pk=code)


def _current(request: HttpRequest, county: str, year: int) -> Inventory:
    inventories = _county(request, VIEW, county).inventories.all()
    recompute_now(inventories)
    return get_object_or_404(inventories, year=year)


def _loaded(plan: Plan) -> dict[str, Any]:
    years = [
        {"county": each.county.code, "year": each.year, **{n: each.counts[n] for n in ("new", "changed", "unchanged")}}
        for each in plan.years
    ]
    sheets = [{"sheet": str(each.label), **each.counts} for each in plan.sheets]
    return {"years": years, "sheets": sheets, "warnings": [str(each) for each in (*plan.warnings, *plan.notices)]}


@_route("GET", "/inventories", list[schemas.Listed])
def inventories(request: HttpRequest) -> list[dict[str, Any]]:
    """Every inventory that you may read, without the years that have only statistics."""
    readable = listed(Inventory.objects.filter(county__in=counties_of(request.user, VIEW))).order_by("county", "year")
    behind = set(stale().filter(submission=None).values_list("pk", flat=True))
    return [
        {"county": each.county_id, "year": each.year, "gwp": each.gwp, "status": each.status}
        | {"total": summary.total, "partial": summary.partial, "stale": each.pk in behind}
        for each, summary in with_coverage(summaries(readable)).items()
    ]


@_route("GET", _INVENTORY, schemas.Report)
def report(
    request: HttpRequest, county: CountyCode, year: Year, gwp: schemas.Gwp | None = None, analysis: bool = False
) -> HttpResponse:
    """The inventory's figures, lines and findings."""
    compilation = compilation_of(_current(request, county, year), gwp or "")
    return JsonResponse(report_of(compilation) | (analysis_of(compilation) if analysis else {}))


@_route("GET", _INVENTORY + "/files/{kind}", None, openapi_extra={"responses": {200: _FILE}})
def report_file(
    request: HttpRequest,
    county: CountyCode,
    year: Year,
    kind: schemas.FileKind,
    language: Literal["zh-hant", "en"] = "zh-hant",
) -> HttpResponse:
    """The report or its tables. An approved year gives its kept file. `crf` is the CRF workbook, in English, and `pptx` the briefing's slides."""
    compilation = for_files(_current(request, county, year), kind)
    with translation.override(language):
        name = crf_name(compilation) if kind == CRF else f"{compilation.inventory}.{kind}"
        return download(content_now(compilation, kind), name)


@_route("POST", _INVENTORY + "/values", schemas.Loaded)
def write_values(request: HttpRequest, county: CountyCode, year: Year, body: schemas.Values) -> dict[str, Any]:
    """Stores all of the values or none, as one upload that can be undone. It starts the year if need be."""
    wanted, columns = Wanted(_county(request, EDIT, county), year), list(schemas.Value.model_fields)
    rows = ([printable(cell) if isinstance(cell, str) else cell for _name, cell in value] for value in body.values)
    try:
        return _loaded(loading.load(request.user, "api.csv", write_csv([columns, *rows]).encode("utf-8-sig"), wanted))
    except FileRefusal as refusal:
        places = [position(fault.cell) if fault.cell else None for fault in refusal.faults]
        named = [f"values.{at[0] - 2}.{columns[at[1]]}" if at else "" for at in places]
        raise FileRefusal(
            f._replace(file=name, cell="") for f, name in zip(refusal.faults, named, strict=True)
        ) from None


@_route("POST", "/uploads", schemas.Loaded)
def upload(
    request: HttpRequest,
    file: File[UploadedFile],
    county: CountyCode | None = None,
    year: Year | None = None,
    month: str = "",
    crop: str = "",
    fuel: str = "",
    allocate: bool = False,
    dry_run: bool = False,
    unit: str = "",
    mapping: str = "",
) -> dict[str, Any]:
    """Loads an activity sheet or a recognised government file, whole or not at all, like `tanpan load`."""
    if not may_upload(request.user):
        require(request.user, EDIT)
    check_size(file.size or 0)
    wanted = Wanted(_county(request, EDIT, county) if county else None, year, allocate=allocate)
    given = {"month": month, "crop": crop, "fuel": fuel, "unit": unit, "mapping": mapping}
    answers = {name: printable(said) for name, said in given.items() if said}
    load = loading.plan_file if dry_run else loading.load
    return _loaded(load(request.user, file.name or "", file.read(), wanted, answers))


@_route("GET", "/factors/{county}/{year}", list[schemas.Factor])
def factors(request: HttpRequest, county: CountyCode, year: Year) -> list[dict[str, Any]]:
    """The factors that hold for a county and year: its own, or else the nation's."""
    found = factors_for(_county(request, VIEW, county).code, year, all_keys())
    return [found[key]._asdict() for key in sorted(found)]


@_route("GET", "/pathways/{county}", schemas.Pathway)
def pathway(request: HttpRequest, county: CountyCode, scenario: str = "") -> HttpResponse:
    """A projection to 2050, not an inventory: of the county's plan, or of the scenario with that name."""
    found = _county(request, VIEW, county)
    return JsonResponse(pathway_report(pathway_of(found, find_scenario(found, scenario))))
