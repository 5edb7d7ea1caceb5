"""A chart's figures as every document plots them: scaled, with each year in its place, and with the axis that they need."""

import math
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

from basics.quantities.text import Text, printable
from basics.quantities.years import ROC_OFFSET, year_label
from basics.sheets.writing import text_width
from reports.charts.results import BARS, COLUMNS, LINE, LINES, RANKING, STACK, WEDGES, Chart, Series, axis_unit

WIDTH, HEIGHT = 440.0, 210.0
_MOST_LABELS, _MOST_FIGURES, _MOST_MARKERS = 12, 16, 25
_LONGEST_LINE = 42


def _between(values: list[float | None]) -> list[float | None]:
    """Fills each gap between two known values on the straight line that joins them."""
    known = [(at, value) for at, value in enumerate(values) if value is not None]
    filled = list(values)
    for (start, first), (end, last) in pairwise(known):
        filled[start:end] = [first + (last - first) * n / (end - start) for n in range(end - start)]
    return filled


def has_markers(series: Series) -> bool:
    """Whether a line's points are marked: a few that were measured, or one that would not show otherwise."""
    known = sum(value is not None for value in series.values)
    return series.points or known == 1 or (series.measured and known < _MOST_MARKERS)


def ticks_between(low: float, high: float) -> list[float]:
    rough = (high - low or 1) / 5
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(each * power for each in (1, 2, 5, 10) if each * power >= rough)
    first = math.floor(low / step)
    return [n * step for n in range(first, max(first + 1, math.ceil(high / step)) + 1)]


@dataclass(frozen=True, slots=True)
class Plot:
    kind: str
    unit: str
    labels: list[str]
    years: list[int]
    """Every year from the first to the last, or none where the labels are categories."""
    bodies: list[Series]
    """Bars, columns or areas."""
    lines: list[Series]
    height: float

    @property
    def series(self) -> list[Series]:
        return [*self.bodies, *self.lines]

    @property
    def places(self) -> int:
        """The decimals of a figure beside its bar or point."""
        largest = max((abs(value) for each in self.series for value in each.values if value), default=0)
        if largest >= 1000:
            return 0
        return 1 if largest >= 10 and self.kind != LINE else 2

    @property
    def shows_figures(self) -> bool:
        if self.kind == LINE:
            return len(self.lines) == 1 and len(self.labels) <= _MOST_FIGURES
        return self.kind == RANKING or (self.kind == COLUMNS and len(self.labels) * len(self.bodies) <= _MOST_FIGURES)

    @property
    def label_step(self) -> int:
        """How many places apart the labels of an upright chart stand."""
        count = len(self.labels)
        if self.years:
            return next((step for step in (1, 2, 5) if count <= step * _MOST_LABELS), 10)
        return 1 if count <= _MOST_LABELS else math.ceil(count / 6)

    @property
    def ticks(self) -> list[float]:
        """Of the axis of amounts, which always holds zero."""
        reach = [0.0, *(value for each in self.lines for value in each.values if value is not None)]
        for at in range(len(self.labels)):
            values = [each.values[at] or 0 for each in self.bodies]
            if self.kind == WEDGES:
                reach += accumulate(values)
            elif self.kind in (STACK, BARS):
                reach += [sum(each for each in values if each < 0), sum(each for each in values if each > 0)]
            else:
                starts = [each.starts[at] if each.starts else 0 for each in self.bodies]
                reach += [*starts, *map(sum, zip(starts, values, strict=True))]
        room = 0.08 * (max(reach) - min(reach)) if self.shows_figures else 0
        return ticks_between(min(reach), max(reach) + room)


def _height(chart: Chart) -> float:
    count, legend = len(chart.labels), 13 * (len(chart.series) // 4)
    if chart.kind in (RANKING, BARS):
        wraps = any(text_width(str(label)) > _LONGEST_LINE for label in chart.labels)
        row = 13 if count > _MOST_LABELS else 20 if wraps else 17
        return min(600, (16 if chart.kind == RANKING else 43 + legend) + count * row)
    return (250 if chart.kind == WEDGES else HEIGHT) + legend


def plot_of(chart: Chart, height: float | None = None) -> Plot:
    scale, unit = axis_unit(chart)
    given = [label for label in chart.labels if isinstance(label, int)]
    years = list(range(min(given), max(given) + 1)) if given and chart.kind not in (RANKING, BARS) else []
    places = [given.index(year) if year in given else None for year in years] or list(range(len(chart.labels)))

    def placed(series: Series) -> Series:
        values = [None if at is None or (value := series.values[at]) is None else value / scale for at in places]
        line = series.line or series.points or chart.kind in (LINE, LINES)
        return replace(
            series,
            name=printable(series.name),
            values=_between(values) if chart.kind == WEDGES and not line else values,
            colours=[series.colours[(at or 0) % len(series.colours)] for at in places],
            starts=series.starts and [series.starts[at or 0] / scale for at in places],
            line=line,
        )

    labels = [str(Text(f"{year - ROC_OFFSET}\n({year})", str(year))) for year in years] or [
        printable(str(year_label(label) if isinstance(label, int) else label)) for label in chart.labels
    ]
    series = list(map(placed, chart.series))
    bodies, lines = [each for each in series if not each.line], [each for each in series if each.line]
    return Plot(chart.kind, unit, labels, years, bodies, lines, height or _height(chart))
