"""Any figure, down to its lines; any line, down to its factors and cells."""

from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from basics.quantities.text import Refusal
from inventory.compilation import Compilation
from inventory.core.engine.entries import NOTATION_KEYS
from inventory.core.engine.figures import ratio
from inventory.core.engine.grade import score
from inventory.core.engine.lines import Line
from inventory.core.engine.selection import Selection
from inventory.entering.views.pages import inventory_page, may_edit
from inventory.models import Inventory
from reports.explanation import explain
from reports.views.results import compiled

PAGE_SIZE = 200


@inventory_page(verifier=True)
def explanation(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    context = compiled(request, inventory, with_inputs="name" in request.GET)
    figures = context["figures"]
    try:
        selection = Selection.from_query(request.GET, figures.catalogue)
    except Refusal:
        raise Http404 from None
    value = figures.sum(selection)
    selected = selection.label_in(figures.catalogue)
    context |= {"selected": selected, "value": value, "editable": may_edit(request, inventory)}
    if selection.key and (line := figures.lines.get(selection.key)):
        return render(request, "reports/line.html", context | _line(request, context["compilation"], line))
    lines = sorted(figures.by_line(selection), key=lambda pair: (pair[1] is None, -abs(pair[1] or 0)))
    page = Paginator(lines, PAGE_SIZE).get_page(request.GET.get("page"))
    context |= {
        "page": page,
        "lines": [
            (line, co2e, ratio(co2e, value), figures.catalogue.places[line.place], _narrowed(selection, line))
            for line, co2e in page
        ],
    }
    return render(request, "reports/figure.html", context)


def _narrowed(selection: Selection, line: Line) -> Selection:
    place = selection.place or line.place
    return Selection.of(line).narrowed(place=place, gas=selection.gas, part=selection.part)


def _line(request: HttpRequest, compilation: Compilation, line: Line) -> dict[str, Any]:
    entry = compilation.inputs.entries[line.key]
    method = line.key.methods.get(request.GET.get("method", ""), entry.counted)
    if compilation.submission and method.code not in line.results:  # it keeps no other method's working
        method = entry.counted
    figures = compilation.figures
    context = {
        "line": line,
        "entry": entry,
        "counted": method is entry.counted,
        "line_value": figures.co2e(line) if method is entry.counted else figures.methods(line).get(method.code),
        "group": Selection(line.place),
        "group_label": figures.catalogue.places[line.place],
        "in_total": line.place in figures.catalogue.groups,
        "scope": figures.catalogue.scopes.get(line.scope),
        "score": score(line),
        "findings": compilation.findings_of(line.key),
    }
    if line.notation:
        return context | {"notation": NOTATION_KEYS[line.notation]}
    return context | {"explanation": explain(entry, method, compilation.inputs, compilation.gwp)}
