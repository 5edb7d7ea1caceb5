"""The published years side by side, and against the path to the county's targets."""

from dataclasses import replace

from django.utils.translation import gettext as _

from basics.quantities.text import COMMA, Text
from basics.quantities.years import year_label
from inventory.core.analysis.targets import COUNTY_PATH, against_the_path
from reports.charts import results
from reports.charts.results import ACCENT, GROUP_COLOURS, MUTED, STACK, Chart, Series
from reports.public.published import Published
from reports.tables.table import Cell, Table
from reports.tables.years import trend_notes, trend_of


def by_year(published: Published) -> tuple[Chart | None, Table]:
    """States a year's change only if its own report does, against the version of the base year that is shown."""
    latest, uncompared = published.latest, published.uncompared
    about = (published.years, latest.base_year, latest.gwp, latest.catalogue)
    chart, table = results.trend_of(*about), trend_of(*about)
    for year, row in zip(published.years, table.rows, strict=True):
        if year in uncompared:
            row.cells[-1] = Cell(None)
    if published.base and uncompared:
        note = _("Not compared with this version of the base year when approved: %(years)s.")
        table.notes.append(note % {"years": COMMA.join(map(year_label, uncompared))})
    if chart and (not published.base or latest.year in uncompared):
        chart = replace(chart, title=table.title)
    return chart, table


def _standing(published: Published) -> Text:
    total, level = published.comparable_total, published.target_path.get(published.year)
    if total is None or level is None or published.year == published.latest.base_year:
        return Text("排放量與目標路徑", "Emissions and the path to the targets")
    return against_the_path(published.year, total - level, COUNTY_PATH)


def against_targets(published: Published) -> Chart | None:
    """Each year's groups as a column, under the path. A partial sum is left out, since it would look like progress."""
    if not (path := published.target_path):
        return None
    whole = {year: each for year, each in published.years.items() if not each.partial}
    years = list(range(min(*whole, *path), max(*whole, *path) + 1))
    series = []
    for group, label in published.latest.catalogue.groups.items():
        values = [whole[year].places.get(group) if year in whole else None for year in years]
        if any(value is not None for value in values):
            series.append(Series(str(label), values, [GROUP_COLOURS.get(group, MUTED)]))
    name, levels = Text("目標路徑", "Path to the targets"), [path.get(year) for year in years]
    series.append(Series(str(name), levels, [ACCENT], measured=False, line=True))
    about_path = Text(
        "目標路徑是由基準年到各目標年的直線，並非預測。",
        "The path runs straight from the base year through each target. It is not a forecast.",
    )
    notes = [str(about_path), *trend_notes(whole, published.latest.gwp)]
    if partial := [year_label(year) for year in published.years if year not in whole]:
        left_out = Text("{years} 僅為部分合計，圖中未列。", "Partial sums are not drawn: {years}.")
        notes.append(str(left_out.format(years=COMMA.join(partial))))
    return Chart(str(_standing(published)), STACK, years, series, "trend", notes=notes)
