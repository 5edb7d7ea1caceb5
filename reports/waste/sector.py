"""The sector by the IPCC's categories and by gas, its trend, and the benefit of recycling."""

from django.utils.translation import gettext as _

from basics.quantities.gwp import CO2E
from basics.quantities.numbers import percent
from basics.quantities.years import year_label
from inventory.compilation import Compilation
from inventory.core.engine.figures import ratio
from inventory.core.engine.selection import Selection
from inventory.core.methods.groups import AVOIDED
from inventory.core.methods.other import PUBLISHED
from inventory.core.methods.reported import REPORTED
from inventory.core.methods.terms import IMPORTED
from reports.charts.results import PALETTE, STACK, Chart, Series
from reports.tables.table import Cell, Column, Style, Table, explained, line_cell, share, text_columns, tonnes
from reports.tables.totals import in_tonnes, present
from reports.tables.years import by_year, partial_note
from reports.waste.years import WASTE, sector_year, waste_sources


def categories(compilation: Compilation) -> Table:
    figures, catalogue = compilation.figures, compilation.catalogue
    gases = [
        gas for gas in catalogue.gases if gas in ("CO2", "CH4", "N2O", CO2E) or figures.sum(WASTE.narrowed(gas=gas))
    ]
    heads = (*(catalogue.gases[gas] for gas in gases), _("Total"))
    columns = [*text_columns("IPCC 2006", "IPCC 1996"), *map(in_tonnes, heads), Column(_("Share of total"))]
    table = Table(_("The waste sector by IPCC category and gas"), _("Source"), columns, slug="categories")

    def row(label: object, codes: tuple[str, str], selection: Selection, weight: str = "") -> None:
        whole = tonnes(figures, selection)
        by_gas = (tonnes(figures, selection.narrowed(gas=gas)) for gas in gases)
        table.add(
            label, *(Cell(code or "—") for code in codes), *by_gas, whole, share(whole, figures.total), weight=weight
        )

    for source in waste_sources(catalogue):
        if source.code != PUBLISHED or present(figures, WASTE.narrowed(source=PUBLISHED)):
            row(source.label, source.ipcc, WASTE.narrowed(source=source.code))
    row(_("Total"), ("4", "6"), WASTE, "total")
    table.note(_("The guidelines of 1996 have no category for biological treatment or open burning."))
    return table


def boundary(compilation: Compilation) -> Table:
    figures = compilation.figures
    columns = [Column(_("Counted"), numeric=False), in_tonnes(_("Emissions"))]
    table = Table(_("Waste that crosses the county's boundary"), _("Entry"), columns, slug="boundary")
    for line in (each for each in figures.lines.values() if each.boundary):
        where = _("Imported: in the total") if line.boundary == IMPORTED else _("Treated outside: scope 3")
        table.add(line.key.label, Cell(where), line_cell(line, figures.co2e(line), Selection.of(line)))
    return table


def trend(compilation: Compilation) -> tuple[Chart | None, Table]:
    years = {year: each for year, each in compilation.each_year(sector_year).items() if each.waste is not None}
    every = waste_sources(compilation.catalogue)
    colours = {source.code: colour for source, colour in zip(every, PALETTE, strict=False)}
    sources = [s for s in every if any(each.by_source.get(s.code) is not None for each in years.values())]
    columns = [*(in_tonnes(source.label) for source in sources), in_tonnes(_("Total")), Column(_("Share of total"))]
    table = Table(_("The waste sector by year"), _("Year"), columns, slug="waste-trend")
    parts = [WASTE.narrowed(source=source.code) for source in sources]
    summaries = by_year(compilation)
    for year, each in years.items():
        cells = (explained(each.by_source.get(part.source), part, year) for part in parts)
        whole = explained(each.waste, WASTE, year)
        table.add(year_label(year), *cells, whole, share(whole, None if summaries[year].partial else each.total))
    table.note(partial_note({year: summaries[year] for year in years}))
    part = ratio(compilation.figures.sum(WASTE), compilation.figures.total)
    if part is None:
        return None, table
    title = _("Waste was %(share)s of the total in %(year)s") % {
        "share": percent(part),
        "year": year_label(compilation.year),
    }
    if compilation.partial:
        title = table.title
    series = [
        Series(str(source.label), [each.by_source.get(source.code) for each in years.values()], [colours[source.code]])
        for source in sources
    ]
    return Chart(title, STACK, list(years), series, table.slug), table


def recycling(compilation: Compilation) -> Table:
    figures, avoided = compilation.figures, Selection(AVOIDED)
    lines = figures.by_line(avoided)
    offered = {code: method for line, _value in lines for code, method in line.key.methods.items()}
    methods = [method for code, method in offered.items() if code != REPORTED]
    columns = [*(in_tonnes(method.label) for method in methods), in_tonnes(_("Counted"))]
    table = Table(_("Emissions avoided by recycling"), _("Material"), columns, slug="recycling")
    for line, value in lines:
        results, selection = figures.methods(line), Selection.of(line)
        cells = (
            Cell(results.get(m.code), Style.LINE, selection if m.code in results else None, method=m.code)
            for m in methods
        )
        table.add(line.key.label, *cells, line_cell(line, value, selection))
    if table.rows:
        table.add(_("Total"), *[Cell()] * len(methods), tonnes(figures, avoided), weight="total")
    table.note(_("The benefit is reported apart and never lowers the total."))
    return table
