"""A county's estimate of every year, which stands faintly behind its own trend. No report or public page has it."""

from dataclasses import replace

from django.urls import reverse
from django.utils.translation import gettext as _

from basics.quantities.text import Text
from basics.quantities.years import year_label
from inventory.compilation import Compilation
from inventory.core.estimate.caveats import notes_on_years, standing_label
from inventory.records.estimates import EstimatedYear, estimated_years
from reports.charts.results import MUTED, STACK, Chart, Series, group_series, trend
from reports.tables.table import Cell, Column, Style, Table

SLUG = "estimated-years"
_ESTIMATE = Text("推估值（非盤查結果）", "Estimate, not an inventory")


def table_of(county: str, years: dict[int, EstimatedYear]) -> Table:
    columns = [Column(_("Emissions (t CO₂e)")), Column(_("Note"), numeric=False)]
    table = Table(_("The estimate of every year"), _("Year"), columns, slug=SLUG)
    for year, (total, reliance) in years.items():
        cell = Cell(total, Style.WHOLE, url=reverse("estimate", args=[county, year]))
        table.add(year_label(year), cell, Cell(str(standing_label(reliance, year))))
    table.note(*notes_on_years({year: each.reliance for year, each in years.items()}))
    return table


def trend_over_estimates(compilation: Compilation) -> tuple[Chart | None, Table | None]:
    """The county's own years as columns in front of the estimate's line, and the table of that line."""
    county, own = compilation.inventory.county_id, trend(compilation)
    if not (estimates := estimated_years(county, compilation.gwp)):
        return own, None
    summaries = {year: each for year, each in compilation.year_summaries.items() if each.total is not None}
    years = sorted({*estimates, *summaries})
    totals = [estimates[year].total if year in estimates else None for year in years]
    line = Series(str(_ESTIMATE), totals, [MUTED], measured=False, line=True, behind=True)
    series = [*group_series({year: summaries.get(year) for year in years}, compilation.catalogue), line]
    chart = own or Chart(str(Text("歷年排放量", "Emissions by year")), STACK, [], [], "trend")
    table = table_of(county, estimates)
    about = _("The dashed line is the estimate from national statistics, not the county's inventory.")
    return replace(
        chart,
        labels=years,
        series=series,
        notes=[*chart.notes, about, *(note for note in table.notes if note not in chart.notes)],
    ), table
