"""One plant under every method that its data allow."""

from django.utils.translation import gettext as _

from basics.quantities.numbers import fixed
from basics.quantities.years import year_label
from inventory.compilation import Compilation
from inventory.core.engine.calculate import value_of, work_out
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.figures import change
from inventory.core.engine.lines import Line
from inventory.core.engine.selection import Selection
from inventory.core.methods.groups import BIOGENIC, POWER
from inventory.core.methods.reported import REPORTED
from reports.activity import steps_of
from reports.charts.results import ACCENT, LINES, MUTED, PALETTE, RANKING, Chart, Series
from reports.tables.table import Cell, Column, Style, Table
from reports.tables.totals import in_tonnes
from reports.waste.years import plant_results, waste_lines


def plants_of(compilation: Compilation) -> list[Line]:
    return [line for line in waste_lines(compilation.figures) if not line.notation]


def _cell(line: Line, results: dict[str, float], method: str, year: int | None = None) -> Cell:
    return Cell(results.get(method), Style.TOTAL, Selection.of(line) if method in results else None, year, method)


def methods_table(compilation: Compilation, line: Line) -> Table:
    results = compilation.figures.methods(line)
    columns = [
        in_tonnes(_("Emissions")),
        Column(_("From the verified figure")),
        Column(_("What it includes"), numeric=False),
    ]
    title = _("%(plant)s by each method, %(year)s") % {"plant": line.key.label, "year": year_label(compilation.year)}
    table = Table(title, _("Method"), columns, slug="methods")
    for code, method in line.key.methods.items():
        if code in results:
            deviation = Cell("" if code == REPORTED else change(results[code], results.get(REPORTED)), Style.CHANGE)
            label = f"{method.label} ({_('Counted')})" if code == line.method else method.label
            cells = (_cell(line, results, code), deviation, Cell(str(method.includes)))
            table.add(label, *cells, weight="subtotal" if code == line.method else "")
    if REPORTED not in results:
        table.note(_("Enter a verified figure as the entry's reported emissions to see each method's deviation."))
    return table


def years_table(compilation: Compilation, key: EntryKey) -> tuple[Chart | None, Table]:
    line = compilation.figures.lines[key]
    years = {year: plants[key] for year, plants in compilation.each_year(plant_results).items() if key in plants}
    methods = {code: m for code, m in key.methods.items() if any(code in results for results in years.values())}
    table = Table(
        _("Each method by year"), _("Year"), [in_tonnes(method.label) for method in methods.values()], slug="years"
    )
    for year, results in years.items():
        table.add(year_label(year), *(_cell(line, results, code, year) for code in methods))
    now = years[compilation.year]
    if not now:
        return None, table
    span = {"low": fixed(min(now.values()), 0), "high": fixed(max(now.values()), 0)}
    title = _("In %(year)s the methods give from %(low)s to %(high)s t") % {
        "year": year_label(compilation.year),
        **span,
    }
    if len(years) == 1:
        colours = [ACCENT if code == line.method else MUTED for code in now]
        labels = [str(key.methods[code].label) for code in now]
        return Chart(title, RANKING, labels, [Series(_("Emissions"), list(now.values()), colours)], "years"), table
    colour = dict(zip(key.methods, PALETTE, strict=False))
    series = [
        Series(str(m.label), [results.get(code) for results in years.values()], [colour[code]])
        for code, m in methods.items()
    ]
    return Chart(title, LINES, list(years), series, "years"), table


def parts_table(compilation: Compilation, line: Line) -> Table | None:
    """Where burnt carbon is reported, under the counted method."""
    figures, own = compilation.figures, Selection.of(line)
    if figures.sum(own.narrowed(place=BIOGENIC)) is None:
        return None
    table = Table(_("Where its carbon is reported"), _("Part"), [in_tonnes(_("Emissions"))], slug="parts")
    for label, place in (
        (_("Fossil, in the waste sector"), line.place),
        (_("Fossil, sold as power: apart"), POWER),
        (_("Biogenic: apart"), BIOGENIC),
    ):
        table.add(label, Cell(figures.sum(own.narrowed(place=place)), selection=own.narrowed(place=place)))
    return table


def measured_factor(compilation: Compilation, line: Line) -> float | None:
    """A chamber trial's kilograms a tonne."""
    if "chamber" not in line.results:
        return None
    working = work_out(compilation.inputs.entries[line.key], line.key.methods["chamber"], compilation.inputs)
    return next(value_of(step) for step in steps_of(working.releases) if step.unit == "kg/t")
