"""An estimate's table, and what must be said beside it."""

from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from basics.quantities.gwp import DEFAULT_SET
from basics.quantities.text import COMMA
from basics.quantities.years import runs_label
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.selection import TOTAL, Selection
from inventory.core.estimate.derivation import worded
from inventory.core.estimate.rules import INCLUDED, LEFT_TO_COUNTY, RULES
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.groups import FOREST, GROUPS, PLACES, POWER
from inventory.records.estimates import CalculatedEstimate
from reports.tables.table import Cell, Column, Style, Table, share


def explanation_url(estimate: CalculatedEstimate, selection: Selection) -> str:
    gwp = estimate.figures.gwp
    query = selection.to_query() | ({} if gwp == DEFAULT_SET else {"gwp": gwp})
    path = reverse("estimate-explain", args=[estimate.estimate.county, estimate.estimate.year])
    return f"{path}?{urlencode(query)}" if query else path


def _cell(estimate: CalculatedEstimate, selection: Selection) -> Cell:
    value = estimate.sum(selection)
    return Cell(value, Style.WHOLE, url="" if value is None else explanation_url(estimate, selection))


def _remark(estimate: CalculatedEstimate, source: str) -> str:
    if source in estimate.unknown:
        return _("Statistics or factors are missing")
    carried = {line.carried_from for key, line in estimate.figures.lines.items() if key.source == source} - {0}
    return _("Carried from %(year)s") % {"year": runs_label(carried)} if carried else ""


def _add_place(table: Table, estimate: CalculatedEstimate, place: str, whole: float | None) -> None:
    subtotal = _cell(estimate, Selection(place))
    table.add(PLACES[place], subtotal, share(subtotal, whole), weight="subtotal")
    for code, source in SOURCES.items():
        if source.place != place:
            continue
        line = estimate.figures.lines.get(EntryKey(code))
        if line and line.notation:
            reason = worded(line.reason, estimate.estimate.entries[line.key])
            table.add(source.label, Cell(line.notation), Cell(), Cell(str(reason)), depth=1)
        elif code in RULES or code in INCLUDED:
            cell = _cell(estimate, Selection(place, source=code))
            table.add(source.label, cell, share(cell, whole), Cell(_remark(estimate, code)), depth=1)
        elif code in LEFT_TO_COUNTY:
            table.add(source.label, Cell(None), Cell(), Cell(_("Not estimated: the county answers it")), depth=1)


def _new_table(title: str, slug: str) -> Table:
    columns = [Column(_("Emissions (t CO₂e)")), Column(_("Share")), Column(_("Note"), numeric=False)]
    return Table(title, _("Source"), columns, slug=slug)


def tables_of(estimate: CalculatedEstimate) -> list[Table]:
    """The sources of the total by group, and those that stay apart from it."""
    sources = _new_table(_("Estimated emissions by source"), "sources")
    for group in GROUPS:
        _add_place(sources, estimate, group, estimate.total)
    total = _cell(estimate, TOTAL)
    sources.add(_("Total"), total, share(total, estimate.total), weight="total")
    apart = _new_table(_("Reported apart from the total"), "apart")
    for place in (FOREST, POWER):
        _add_place(apart, estimate, place, None)
    sold = Selection(POWER, source="waste.incineration")
    if estimate.figures.sum(sold):
        label = _("Incineration, for the power that is sold")
        apart.add(label, _cell(estimate, sold), Cell(None), depth=1)
    return [sources, apart]


def notes_of(estimate: CalculatedEstimate) -> list[str]:
    return [*map(str, estimate.cautions), *omissions_of(estimate)]


def omissions_of(estimate: CalculatedEstimate) -> list[str]:
    left = COMMA.join(SOURCES[code].label for code in LEFT_TO_COUNTY)
    unknown = _("No statistic gives these for every county, so they are not estimated: %(sources)s.")
    return [*map(str, estimate.estimate.omissions), unknown % {"sources": left}]
