"""The published years side by side, and against the path to the county's targets."""

from dataclasses import replace

from django.utils.translation import gettext as _

from factors.rounding import readable
from factors.text import COMMA, Text
from factors.years import year_label
from reports import charts
from reports.charts import ACCENT, LINES, PALETTE, Chart, Series
from reports.public.published import Published
from reports.tables.table import Cell, Table
from reports.tables.years import partial_note, trend_of


def by_year(published: Published) -> tuple[Chart | None, Table]:
    """States a year's change only if its own report does, against the version of the base year that is shown."""
    latest, uncompared = published.latest, published.uncompared
    about = (published.years, latest.base_year, latest.gwp, latest.catalogue)
    chart, table = charts.trend_of(*about), trend_of(*about)
    for year, row in zip(published.years, table.rows, strict=True):
        if year in uncompared:
            row.cells[-1] = Cell(None)
    if published.base and uncompared:
        note = _("Not compared with this version of the base year when approved: %(years)s.")
        table.notes.append(note % {"years": COMMA.join(map(year_label, uncompared))})
    if chart and (not published.base or latest.year in uncompared):
        chart = replace(chart, title=table.title)
    return chart, table


def _verdict(published: Published) -> Text:
    gap = published.above(published.target_path.get(published.year))
    if gap is None or published.year == published.latest.base_year:
        return Text("排放量與目標路徑", "Emissions and the path to the targets")
    if gap > 0:
        verdict = Text(
            "{year} 的排放量比目標路徑多 {tonnes}", "In {year} emissions were {tonnes} above the path to the targets"
        )
    else:
        verdict = Text(
            "{year} 的排放量比目標路徑少 {tonnes}", "In {year} emissions were {tonnes} below the path to the targets"
        )
    return verdict.format(year=year_label(published.year), tonnes=readable(abs(gap)))


def against_targets(published: Published) -> Chart | None:
    """A partial sum is left out, since it would look like progress."""
    if not (path := published.target_path):
        return None
    actual = {year: each.total for year, each in published.years.items() if not each.partial}
    years = list(range(min(*actual, *path), max(*actual, *path) + 1))
    series = [
        Series(str(Text("實際排放", "Actual")), [actual.get(year) for year in years], [ACCENT]),
        Series(
            str(Text("目標路徑", "Path to the targets")),
            [path.get(year) for year in years],
            [PALETTE[1]],
            measured=False,
        ),
    ]
    notes = [
        Text(
            "目標路徑是由基準年到各目標年的直線，並非預測。",
            "The path runs straight from the base year through each target. It is not a forecast.",
        )
    ]
    if partial := partial_note(published.years):
        notes.append(Text("{partial}圖中未列。", "{partial} They are not drawn.").format(partial=partial))
    return Chart(str(_verdict(published)), LINES, years, series, "trend", notes=list(map(str, notes)))
