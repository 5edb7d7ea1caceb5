"""A chart as rectangles, areas, lines and labels, in points. Typst draws them, so no browser is needed."""

from typing import Any

from basics.quantities.numbers import fixed, plain
from basics.quantities.text import printable
from basics.sheets.writing import text_width
from reports.charts.results import BARS, COLUMNS, RANKING, WEDGES, Chart, Series
from reports.writers.plotting import WIDTH, Plot, has_markers, plot_of

_RULE, _AXIS, _LETTER, _LINE = "#e3e5df", "#6b756f", 4.5, 13.0
_WIDEST_LABEL = 200.0

Point = tuple[float, float]


class Drawing:
    def __init__(self) -> None:
        self.shapes: list[list[Any]] = []

    def box(self, x: float, y: float, width: float, height: float, colour: str) -> None:
        self.shapes.append(["box", min(x, x + width), min(y, y + height), abs(width), abs(height), colour])

    def line(self, start: Point, end: Point, colour: str, weight: float = 0.5) -> None:
        self.shapes.append(["line", *start, *end, colour, weight])

    def path(self, points: list[Point], colour: str, *, dashed: bool = False) -> None:
        self.shapes.append(["path", *points[0], points[1:], colour, dashed])

    def area(self, points: list[Point], colour: str) -> None:
        self.shapes.append(["area", *points[0], points, colour])

    def label(self, x: float, y: float, width: float, text: str, align: str = "left") -> None:
        self.shapes.append(["label", x, y, width, printable(text), align])


def _shortened(text: str, width: float) -> str:
    """A label that would wrap over its neighbour is cut. The chart's table has it whole."""
    if text_width(text) * _LETTER <= width:
        return text
    while text_width(text) * _LETTER > width - 2 * _LETTER:
        text = text[:-1]
    return text + "…"


def _legend(drawing: Drawing, plot: Plot) -> float:
    """Draws the unit and the series' names, and returns where the chart may start below them."""
    drawing.label(0, 0, WIDTH, plot.unit)
    left = text_width(plot.unit) * _LETTER + 20
    x, y = left, 0.0
    for series in plot.series if len(plot.series) > 1 else ():
        name, key = _shortened(series.name, _WIDEST_LABEL), 14 if series.line else 7
        width = text_width(name) * _LETTER + key + 12
        if x + width > WIDTH:
            x, y = left, y + _LINE
        if series.points:
            drawing.box(x + key - 6, y + 1, 5, 5, series.colours[0])
        elif series.line:
            drawing.path([(x, y + 3.5), (x + key, y + 3.5)], series.colours[0], dashed=not series.measured)
        else:
            drawing.box(x, y, key, 7, series.colours[0])
        drawing.label(x + key + 3, y, width, name)
        x += width
    return y + _LINE + 8


def _row_labels(drawing: Drawing, plot: Plot, top: float, row: float) -> float:
    """Names each bar that lies down, and returns where the bars start."""
    left = min(_WIDEST_LABEL, max(map(text_width, plot.labels)) * _LETTER + 10)
    for n, label in enumerate(plot.labels):
        text = _shortened(label, (left - 10) * (1.8 if row >= 20 else 1))
        lines = 1 if text_width(text) * _LETTER <= left - 6 else 2
        drawing.label(0, top + row * (n + 0.5) - 4.5 * lines + 1.5, left - 6, text, "right")
    return left


def _ranking(drawing: Drawing, plot: Plot) -> None:
    series, top = plot.bodies[0], 14.0
    row = (plot.height - top) / len(plot.labels)
    left = _row_labels(drawing, plot, top, row)
    starts = series.starts or [0.0] * len(plot.labels)
    ends = [start + (value or 0) for start, value in zip(starts, series.values, strict=True)]
    low, high = min(0, *ends), max(0, *ends)
    stretch = (WIDTH - left - 50) / (high - low or 1)
    zero = left - low * stretch
    drawing.label(left, 0, 300, plot.unit)
    for n, value in enumerate(series.values):
        middle, figure = top + row * (n + 0.5), "—" if value is None else fixed(value, plot.places)
        drawing.box(
            zero + starts[n] * stretch, middle - row * 0.35, (value or 0) * stretch, row * 0.7, series.colours[n]
        )
        drawing.label(zero + max(starts[n], ends[n]) * stretch + 4, middle - 3, 60, figure)


def _bars(drawing: Drawing, plot: Plot) -> None:
    top, bottom, ticks = _legend(drawing, plot), plot.height - 14, plot.ticks
    row = (bottom - top) / len(plot.labels)
    left = _row_labels(drawing, plot, top, row)
    stretch = (WIDTH - 20 - left) / (ticks[-1] - ticks[0])
    zero = left - ticks[0] * stretch
    for tick in ticks:
        drawing.line((zero + tick * stretch, top), (zero + tick * stretch, bottom), _RULE if tick else _AXIS)
        drawing.label(zero + tick * stretch - 30, bottom + 5, 60, plain(tick), "center")
    for n in range(len(plot.labels)):
        piles = {False: 0.0, True: 0.0}
        for series in plot.bodies:
            if value := series.values[n]:
                x = zero + piles[value < 0] * stretch
                drawing.box(x, top + row * (n + 0.15), value * stretch, row * 0.7, series.colours[n])
                piles[value < 0] += value


class _Upright:
    """Columns, areas and lines over an axis of years or categories."""

    def __init__(self, drawing: Drawing, plot: Plot) -> None:
        self.drawing, self.plot, self.ticks = drawing, plot, plot.ticks
        self.left = max(len(plain(tick)) for tick in self.ticks) * _LETTER + 12
        self.top, self.bottom = _legend(drawing, plot), plot.height - 26
        overhang = 12 if plot.label_step > 1 else 0  # of the last label
        self.slot = (WIDTH - self.left - overhang) / len(plot.labels)

    def point(self, at: float, value: float) -> Point:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return self.left + self.slot * (at + 0.5), self.bottom - share * (self.bottom - self.top)

    def axes(self) -> None:
        for tick in self.ticks:
            _x, y = self.point(0, tick)
            self.drawing.line((self.left, y), (WIDTH, y), _RULE if tick else _AXIS)
            self.drawing.label(0, y - 3, self.left - 4, plain(tick), "right")
        step = self.plot.label_step
        first = -self.plot.years[0] % step if self.plot.years and step > 2 else 0
        for at in range(first, len(self.plot.labels), step):
            x, width = self.point(at, 0)[0], self.slot * step
            self.drawing.label(x - width / 2, self.bottom + 5, width, self.plot.labels[at], "center")

    def figure(self, x: float, value: float, rise: float = 9) -> None:
        if self.plot.shows_figures:
            y = self.point(0, max(value, 0))[1]
            self.drawing.label(x - 30, y - rise, 60, fixed(value, self.plot.places), "center")

    def columns(self) -> None:
        beside = len(self.plot.bodies) if self.plot.kind == COLUMNS else 1
        width = min(self.slot * 0.88 / beside, 48)
        for at in range(len(self.plot.labels)):
            piles = {False: 0.0, True: 0.0}
            for n, series in enumerate(self.plot.bodies):
                if (value := series.values[at]) is None:
                    continue
                x, y = self.point(at, 0 if beside > 1 else piles[value < 0])
                x += width * (n % beside - beside / 2)
                self.drawing.box(x, y, width, self.point(at, value)[1] - self.point(at, 0)[1], series.colours[at])
                self.figure(x + width / 2, value)
                piles[value < 0] += value

    def areas(self) -> None:
        bodies = self.plot.bodies
        piled = {at: 0.0 for series in bodies for at, value in enumerate(series.values) if value is not None}
        for series in bodies if piled else ():
            below = [self.point(at, piled[at]) for at in sorted(piled, reverse=True)]
            piled = {at: pile + (series.values[at] or 0) for at, pile in piled.items()}
            self.drawing.area([*(self.point(at, piled[at]) for at in sorted(piled)), *below], series.colours[0])

    def line(self, series: Series) -> None:
        known = {self.point(at, value): value for at, value in enumerate(series.values) if value is not None}
        if len(known) > 1 and not series.points:
            self.drawing.path(list(known), series.colours[0], dashed=not series.measured)
        for (x, y), value in known.items() if has_markers(series) else ():
            side = 5 if series.points else 3.6
            self.drawing.box(x - side / 2, y - side / 2, side, side, series.colours[0])
            self.figure(x, value, 11)


def _upright(drawing: Drawing, plot: Plot) -> None:
    upright = _Upright(drawing, plot)
    upright.axes()
    if plot.kind == WEDGES:
        upright.areas()
    elif plot.bodies:
        upright.columns()
    for series in plot.lines:
        upright.line(series)


def drawing_of(chart: Chart, height: float | None = None) -> dict[str, Any]:
    plot = plot_of(chart, height)
    drawing = Drawing()
    {RANKING: _ranking, BARS: _bars}.get(plot.kind, _upright)(drawing, plot)
    return {"width": WIDTH, "height": plot.height, "shapes": drawing.shapes}
