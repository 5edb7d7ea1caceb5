"""The charts of uncertainty, of the causes of a change, and of the path to the targets."""

from itertools import accumulate
from typing import Any

from basics.quantities.numbers import fixed, percent
from basics.quantities.rounding import readable
from basics.quantities.text import NOTHING, Text
from basics.quantities.years import year_label
from inventory.core.analysis.decomposition import EFFECTS, GRID
from inventory.core.analysis.targets import COUNTY_PATH, NATIONAL_BASE_YEAR, against_the_path
from reports.charts.results import (
    ACCENT,
    COUNTY_PATH_NAME,
    HISTOGRAM,
    LINES,
    MUTED,
    PALETTE,
    RANKING,
    Chart,
    Series,
    trend,
    under_a_path,
)
from reports.tables.causes import Change
from reports.tables.targets import Progress
from reports.tables.years import trend_notes

_RISE, _FALL, _DRAWN = "#d55e00", "#0072b2", 8
_NATIONAL_PATH = Text("國家目標（參考）", "The nation's path, for reference")


def distribution(result: dict[str, Any]) -> Chart | None:
    if not result["histogram"]:
        return None
    low, high = result["total"]["monte_carlo"]
    title = Text("95% 信賴區間為 {low}至 {high}", "With 95% confidence, emissions are {low} to {high}")
    middles, shares = zip(*result["histogram"], strict=True)
    colours = [ACCENT if low <= middle <= high else MUTED for middle in middles]
    series = Series(str(Text("模擬次數占比", "Share of the draws")), [share * 100 for share in shares], colours)
    labels = [str(readable(middle, NOTHING)) for middle in middles]
    if len(set(labels)) < len(labels):
        labels = [fixed(middle, 0 if middles[-1] - middles[0] > 100 else 4) for middle in middles]
    unit = Text("模擬次數占比（%）", "% of draws")
    return Chart(
        str(title.format(low=readable(low), high=readable(high))), HISTOGRAM, labels, [series], "uncertainty", str(unit)
    )


def contributors(result: dict[str, Any]) -> Chart | None:
    if not (rows := result["contributors"][:_DRAWN]):
        return None
    title = Text("不確定性以「{what}」影響最大，占變異 {share}", "{what} causes {share} of the variance").format(
        what=Text(*rows[0][0]), share=percent(rows[0][1])
    )
    series = Series(str(Text("變異貢獻度", "Share of the variance")), [row[1] * 100 for row in rows], [ACCENT])
    return Chart(str(title), RANKING, [str(Text(*row[0])) for row in rows], [series], "contributors", "%")


def _waterfall(change: Change, steps: dict[Text, float], title: Text) -> Chart:
    """It starts from no change. Beside the two totals, the steps would be too small to see."""
    then, now = (change.then.total or 0 if change.then else 0), change.compilation.figures.total or 0
    colours = [*(_RISE if step > 0 else _FALL for step in steps.values()), ACCENT]
    starts = [*list(accumulate(steps.values(), initial=0.0))[:-1], 0]
    series = Series(str(Text("增減量", "Change")), [*steps.values(), now - then], colours, starts)
    span = Text("由 {since} 的 {then}，到 {year} 的 {now}。", "From {then} in {since} to {now} in {year}.").format(
        since=year_label(change.since), then=readable(then), year=year_label(change.compilation.year), now=readable(now)
    )
    labels = [str(label) for label in (*steps, Text("淨增減", "Net change"))]
    return Chart(str(title), RANKING, labels, [series], "causes", notes=[str(span)])


def _largest_step(heading: Text, steps: dict[Text, float]) -> Text:
    what, tonnes = max(steps.items(), key=lambda each: abs(each[1]))
    lowered = Text("以「{what}」影響最大，減少 {tonnes}", "{what} lowered emissions by {tonnes}")
    raised = Text("以「{what}」影響最大，增加 {tonnes}", "{what} raised emissions by {tonnes}")
    moved = lowered if tonnes < 0 else raised
    return NOTHING.join([heading, moved.format(what=what, tonnes=readable(abs(tonnes)))])


def by_group(change: Change) -> Chart | None:
    if not (steps := change.by_group):
        return None
    return _waterfall(change, steps, _largest_step(Text("各類別的增減：", ""), steps))


def by_effect(change: Change) -> Chart | None:
    if not change.divided:
        return None
    steps = {label: tonnes for effect, label in EFFECTS.items() if (tonnes := change.of_effect(effect)) is not None}
    grid, whole = change.of_effect(GRID) or 0, sum(steps.values())
    if whole <= grid < 0 and -grid >= max(map(abs, steps.values())):
        cleaner = Text("電力排碳係數下降的效果，占淨減量 {share}", "The cleaner grid accounts for {share} of the fall")
        return _waterfall(change, steps, cleaner.format(share=percent(grid / whole)))
    return _waterfall(change, steps, _largest_step(Text("增減的原因：", ""), steps))


def on_the_path(progress: Progress) -> Text | None:
    """Where the year stands against the county's straight path, or else the nation's."""
    year = progress.compilation.year
    if (above := progress.above(progress.path.get(year))) is not None:
        return against_the_path(year, above, COUNTY_PATH)
    if (above := progress.above(progress.national_path.get(year), NATIONAL_BASE_YEAR)) is not None:
        return against_the_path(year, above, Text("國家目標的參考路徑", "the nation's path"))
    return None


def pathway(progress: Progress) -> Chart | None:
    if not (progress.path or progress.national_path):
        return None
    lines = {
        Text("排放量", "Emissions"): (progress.actual, ACCENT),
        COUNTY_PATH_NAME: (progress.path, PALETTE[1]),
        _NATIONAL_PATH: (progress.national_path, MUTED),
    }
    years = sorted({year for values, _colour in lines.values() for year in values})
    series = [
        Series(str(name), [values.get(year) for year in years], [colour], measured=values is progress.actual)
        for name, (values, colour) in lines.items()
        if values
    ]
    title = on_the_path(progress) or Text("減量路徑", "The path to the targets")
    return Chart(
        str(title), LINES, years, series, "targets", notes=trend_notes(progress.years, progress.compilation.gwp)
    )


def trend_and_target(progress: Progress) -> Chart | None:
    """The years so far under the county's path, or else under the nation's, or else alone."""
    own = progress.compilation
    if not (progress.path or progress.national_path):
        return trend(own)
    name = COUNTY_PATH_NAME if progress.path else _NATIONAL_PATH
    title = on_the_path(progress) or Text("排放量與目標路徑", "Emissions and the path to the targets")
    return under_a_path(title, progress.years, (name, progress.path or progress.national_path), own.catalogue, own.gwp)
