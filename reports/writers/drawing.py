"""A chart as rectangles, lines and labels, in points. Typst draws them, so no browser is needed."""

import math
from typing import Any

from factors.numbers import fixed, plain
from factors.sheets.writing import text_width
from factors.text import Text, printable
from factors.years import ROC_OFFSET
from reports.charts import COLUMNS, HISTOGRAM, RANKING, STACK, Chart, axis_unit

WIDTH, HEIGHT = 440.0, 210.0
_RULE, _AXIS, _LETTER, _LINE = "#e3e5df", "#6b756f", 4.5, 13.0
_MOST_LABELS = 12


class Drawing:
    def __init__(self) -> None:
        self.shapes: list[list[Any]] = []
        self.height = HEIGHT

    def box(self, x: float, y: float, width: float, height: float, colour: str) -> None:
        self.shapes.append(["box", min(x, x + width), min(y, y + height), abs(width), abs(height), colour])

    def line(self, start: tuple[float, float], end: tuple[float, float], colour: str, weight: float = 0.5) -> None:
        self.shapes.append(["line", *start, *end, colour, weight])

    def label(self, x: float, y: float, width: float, text: str, align: str = "left") -> None:
        self.shapes.append(["label", x, y, width, printable(text), align])


def _ticks(low: float, high: float) -> list[float]:
    rough = (high - low or 1) / 5
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(each * power for each in (1, 2, 5, 10) if each * power >= rough)
    first = math.floor(low / step)
    return [n * step for n in range(first, max(first + 1, math.ceil(high / step)) + 1)]


def _ranking(drawing: Drawing, chart: Chart, scale: float, unit: str) -> None:
    series = chart.series[0]
    values = [(value or 0) / scale for value in series.values]
    left = min(200, max(text_width(str(label)) for label in chart.labels) * _LETTER + 10)
    starts = [start / scale for start in series.starts or [0] * len(values)]
    ends = [start + value for start, value in zip(starts, values, strict=True)]
    low, high = min(0, *ends), max(0, *ends)
    stretch = (WIDTH - left - 50) / (high - low or 1)
    zero = left - low * stretch
    drawing.label(left, 0, 300, unit)
    for n, (label, value) in enumerate(zip(chart.labels, values, strict=True)):
        y = 16 + 20 * n
        drawing.label(0, y + 3, left - 6, str(label), "right")
        drawing.box(zero + starts[n] * stretch, y, value * stretch, 14, series.colours[n % len(series.colours)])
        drawing.label(zero + max(starts[n], ends[n]) * stretch + 4, y + 3, 60, fixed(value, 1))
    drawing.height = 16 + 20 * len(values)


def _legend(drawing: Drawing, chart: Chart, left: float) -> float:
    x, y = left, 0.0
    for series in chart.series if len(chart.series) > 1 else ():
        width = text_width(series.name) * _LETTER + 20
        if x + width > WIDTH:
            x, y = left, y + _LINE
        drawing.box(x, y, 7, 7, series.colours[0])
        drawing.label(x + 10, y, width, series.name)
        x += width
    return y + _LINE + 8


def _upright(drawing: Drawing, chart: Chart, scale: float, unit: str) -> None:
    years = [label for label in chart.labels if isinstance(label, int)]
    slots = [year - min(years) for year in years] or list(range(len(chart.labels)))
    columns = [
        [None if v is None else v / scale for v in each] for each in zip(*(s.values for s in chart.series), strict=True)
    ]
    known = [[value for value in column if value is not None] for column in columns]
    if chart.kind == STACK:
        known = [[sum(v for v in column if v < 0), sum(v for v in column if v > 0)] for column in known]
    ticks = _ticks(min(0, *(v for each in known for v in each), 0), max(0, *(v for each in known for v in each), 0))
    drawing.label(0, 0, 100, unit)
    left, top, bottom = 40.0, _legend(drawing, chart, 100), HEIGHT - 32
    slot = (WIDTH - left) / (max(slots) + 1)

    def y_of(value: float) -> float:
        return bottom - (value - ticks[0]) / (ticks[-1] - ticks[0]) * (bottom - top)

    for tick in ticks:
        drawing.line((left, y_of(tick)), (WIDTH, y_of(tick)), _RULE if tick else _AXIS)
        drawing.label(0, y_of(tick) - 3, left - 4, plain(tick), "right")
    every = math.ceil((max(slots) + 1) / (_MOST_LABELS if years or len(slots) <= _MOST_LABELS else 6))
    for at in range(0, max(slots) + 1, every):
        year = min(years, default=0) + at
        name = str(Text(f"{year - ROC_OFFSET}\n({year})", str(year)) if years else chart.labels[at])
        drawing.label(left + slot * (at + 0.5 - every / 2), bottom + 5, slot * every, name, "center")
    last: dict[int, tuple[float, float]] = {}
    for at, column in zip(slots, columns, strict=True):
        start, piles = left + slot * (at + 0.06), {False: 0.0, True: 0.0}
        for n, (series, value) in enumerate(zip(chart.series, column, strict=True)):
            if value is None:
                continue
            colour, width = series.colours[at % len(series.colours)], slot * 0.88
            if chart.kind == COLUMNS:
                width /= len(column)
                drawing.box(start + n * width, y_of(0), width, y_of(value) - y_of(0), colour)
                drawing.label(start + n * width - 10, y_of(max(value, 0)) - 9, width + 20, fixed(value, 1), "center")
            elif chart.kind in (STACK, HISTOGRAM):
                drawing.box(start, y_of(piles[value < 0]), width, y_of(value) - y_of(0), colour)
                piles[value < 0] += value
            else:
                point = (start + width / 2, y_of(value))
                drawing.line(last.get(n, point), point, colour, 1.4)
                if series.measured:
                    drawing.box(point[0] - 1.8, point[1] - 1.8, 3.6, 3.6, colour)
                last[n] = point


def drawing_of(chart: Chart) -> dict[str, Any]:
    drawing = Drawing()
    (_ranking if chart.kind == RANKING else _upright)(drawing, chart, *axis_unit(chart))
    return {"width": WIDTH, "height": drawing.height, "shapes": drawing.shapes}
