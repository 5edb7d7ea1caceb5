"""The published years side by side, and against the path to the county's targets."""

from dataclasses import replace

from django.utils.translation import gettext as _

from basics.quantities.text import COMMA, Text
from basics.quantities.years import year_label
from inventory.core.analysis.targets import COUNTY_PATH, against_the_path
from reports.charts import results
from reports.charts.results import Chart
from reports.public.published import Published
from reports.tables.table import Cell, Table
from reports.tables.years import trend_of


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
        table.note(note % {"years": COMMA.join(map(year_label, uncompared))})
    if chart and (not published.base or latest.year in uncompared):
        chart = replace(chart, title=table.title)
    return chart, table


def _standing(published: Published) -> Text:
    total, level = published.comparable_total, published.target_path.get(published.year)
    if total is None or level is None or published.year == published.latest.base_year:
        return Text("排放量與目標路徑", "Emissions and the path to the targets")
    return against_the_path(published.year, total - level, COUNTY_PATH)


def against_targets(published: Published) -> Chart | None:
    if not published.target_path:
        return None
    path, latest = (results.COUNTY_PATH_NAME, published.target_path), published.latest
    return results.under_a_path(_standing(published), published.years, path, latest.catalogue, latest.gwp)
