"""One year against others, all under one GWP set."""

from dataclasses import replace

from django.utils.translation import gettext as _

from factors.text import COMMA, Text
from factors.years import year_label
from inventory.calculations.summaries import Summary
from inventory.checks.rules.gwp_mismatch import mismatch
from inventory.compilation import Compilation
from inventory.engine.catalogue import TODAY, Catalogue
from inventory.engine.figures import Figures, change
from inventory.engine.selection import TOTAL, Selection
from inventory.methods.groups import FOREST
from reports.tables.table import Cell, Column, Style, Table
from reports.tables.totals import in_tonnes


def base_year(compilation: Compilation) -> Table:
    figures, year = compilation.figures, compilation.base_year
    base = compilation.base or Figures((), {}, compilation.gwp)
    columns = [
        in_tonnes(_("Base year %(year)s") % {"year": year_label(year)}),
        in_tonnes(year_label(compilation.inventory.year)),
        in_tonnes(_("Difference")),
        Column(_("Change")),
    ]
    table = Table(_("Comparison with the base year"), _("Group"), columns)

    def row(label: object, selection: Selection, weight: str = "") -> None:
        then, now = base.sum(selection), figures.sum(selection)
        compared = None if compilation.base_unlike else then
        table.add(
            label,
            Cell(then, selection=None if then is None else selection, year=year),
            Cell(now, selection=None if now is None else selection),
            Cell(None if compared is None or now is None else now - compared),
            Cell(change(now, compared), Style.CHANGE),
            weight=weight,
        )

    for group, label in compilation.catalogue.groups.items():
        row(label, Selection(group))
    row(_("Total"), TOTAL, "total")
    row(_("Forest (apart from the total)"), Selection(FOREST))
    notes = (compilation.base_left_out, mismatch(base, year), compilation.base_gap)
    table.notes += [str(note) for note in notes if note]
    if not base.complete:
        table.notes.append(_("The base year is incomplete."))
    return table


def by_year(compilation: Compilation) -> dict[int, Summary]:
    years = compilation.year_summaries.items()
    return {year: each if each.scale else replace(each, scale=compilation.scale) for year, each in years}


def partial_note(years: dict[int, Summary]) -> Text | None:
    partial = [year_label(year) for year, summary in years.items() if summary.partial]
    return Text("部分合計：{years}。", "Partial sums: {years}.").format(years=COMMA.join(partial)) if partial else None


def trend_notes(years: dict[int, Summary], gwp: str) -> list[str]:
    notes = []
    if foreign := [year_label(year) for year, summary in years.items() if summary.foreign_sets]:
        note = _("Stated wholly or partly in another GWP set, and not restated in %(gwp)s: %(years)s.")
        notes.append(note % {"gwp": gwp, "years": COMMA.join(foreign)})
    if incomplete := [year_label(year) for year, summary in years.items() if not summary.complete]:
        notes.append(_("Incomplete: %(years)s.") % {"years": COMMA.join(incomplete)})
    if partial := partial_note(years):
        notes.append(str(partial))
    return notes


def trend(compilation: Compilation) -> Table:
    return trend_of(by_year(compilation), compilation.base_year, compilation.gwp, compilation.catalogue)


def trend_of(years: dict[int, Summary], base_year: int, gwp: str, catalogue: Catalogue = TODAY) -> Table:
    groups = [group for group in catalogue.groups if any(each.places.get(group) is not None for each in years.values())]
    columns = [
        *(in_tonnes(catalogue.places[group]) for group in groups),
        in_tonnes(_("Total")),
        Column(_("Change from base year")),
    ]
    table = Table(_("Emissions by year"), _("Year"), columns, notes=trend_notes(years, gwp), slug="trend")
    base = years.get(base_year)
    for year, summary in years.items():
        figures = [*((summary.places.get(group), Selection(group)) for group in groups), (summary.total, TOTAL)]
        table.add(
            year_label(year),
            *(Cell(value, selection=None if value is None else part, year=year) for value, part in figures),
            Cell(summary.change_from(base), Style.CHANGE),
        )
    return table


def per_person(compilation: Compilation) -> Table:
    columns = [in_tonnes(_("Total")), Column(_("Population")), in_tonnes(_("Per person"))]
    table = Table(_("Emissions per person"), _("Year"), columns)
    for year, summary in by_year(compilation).items():
        if summary.population is not None:
            total = Cell(summary.total, selection=None if summary.total is None else TOTAL, year=year)
            table.add(
                year_label(year), total, Cell(summary.population, Style.WHOLE), Cell(summary.per_person, Style.GRADE)
            )
    return table
