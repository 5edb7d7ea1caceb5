"""A chart as the figure that plotly draws in the browser."""

from dataclasses import replace
from html import escape
from importlib import import_module
from math import ceil
from typing import Any

from django.utils.translation import gettext as _
from plotly import graph_objects as go

from basics.quantities.numbers import fixed
from basics.quantities.text import Text
from basics.quantities.years import ROC_OFFSET, year_label
from reports.charts.results import (
    BARS,
    COLUMNS,
    HISTOGRAM,
    LINE,
    LINES,
    RANKING,
    STACK,
    WEDGES,
    Chart,
    Series,
    axis_unit,
)

_INK, _RULE = "#1d2521", "#e3e5df"
_MOST_MARKERS = 25
_RIGHT_MARGINS = {STACK: 20, LINE: 8, LINES: 20, WEDGES: 20}
"""The last year's label needs the room. Other kinds have figures beside their bars."""


def _texts(values: list[float | None], places: int) -> list[str]:
    return ["" if value is None else fixed(value, places) for value in values]


def _mode(series: Series) -> str:
    """A line marks its values if they were measured, and are few."""
    few = series.measured and sum(value is not None for value in series.values) < _MOST_MARKERS
    return "lines+markers" if few else "lines"


def _wedge(series: Series, shared: dict[str, Any]) -> Any:
    """Only the years that have a value, since plotly would stack a missing one as zero."""
    known = [index for index, value in enumerate(series.values) if value is not None]
    points = {name: [shared[name][index] for index in known] for name in ("x", "y", "hovertext")}
    line = {"color": series.colours[0], "width": 0}
    return go.Scatter(mode="lines", stackgroup="wedges", fillcolor=series.colours[0], line=line, **shared | points)


def _trace(chart: Chart, series: Series, scale: float, names: list[str]) -> Any:
    values = [None if value is None else value / scale for value in series.values]
    places, unit = 2 if chart.unit else 0, chart.unit or _("t CO₂e")
    hover = [
        f"{name}<br>{series.name}: {'—' if value is None else fixed(value, places)} {unit}"
        for name, value in zip(names, series.values, strict=True)
    ]
    colour = series.colours if len(series.colours) > 1 else series.colours[0]
    dash = "solid" if series.measured else "dash"
    shared: dict[str, Any] = {"name": series.name, "hovertext": hover, "hoverinfo": "text", "cliponaxis": False}
    shared |= {"x": chart.labels, "y": values}
    if series.line or series.points:
        return go.Scatter(
            mode="markers" if series.points else _mode(series),
            line={"color": series.colours[0], "dash": dash, "width": 2},
            marker={"symbol": "diamond", "size": 11} if series.points else {"size": 6},
            connectgaps=True,
            zorder=-1 if series.behind else None,
            **shared,
        )
    if chart.kind == WEDGES:
        return _wedge(series, shared)
    if chart.kind == LINE:
        figures = {"text": _texts(values, 2), "textposition": "top center"}
        return go.Scatter(mode="lines+markers+text", line_color=colour, **figures, **shared)
    if chart.kind == LINES:
        return go.Scatter(mode=_mode(series), line={"color": colour, "dash": dash}, **shared)
    if chart.kind == HISTOGRAM:
        return go.Bar(marker_color=colour, width=0.9, **shared)
    if chart.kind == STACK:
        return go.Bar(marker={"color": colour, "line": {"color": "white", "width": 0.5}}, width=0.8, **shared)
    if series.starts:
        shared["base"] = [start / scale for start in series.starts]
    if chart.kind != BARS:
        shared |= {"text": _texts(values, 1), "textposition": "outside"}
    return go.Bar(orientation="h", marker_color=colour, **shared | {"x": values, "y": chart.labels})


def _as_text(chart: Chart) -> Chart:
    """Escapes the labels. plotly reads tags in a label, and a label can hold a plant's name."""
    labels: Any = [escape(label, quote=False) if isinstance(label, str) else label for label in chart.labels]
    series = [replace(each, name=escape(each.name, quote=False)) for each in chart.series]
    return replace(chart, labels=labels, series=series)


def _labelled_years(chart: Chart, years: list[int]) -> list[int]:
    """As many as fit on a phone. Where a path runs on beyond the columns, the first and last column come first."""
    if chart.kind == WEDGES:
        return [year for year in years if year % (5 if len(years) <= 32 else 10) == 0] or years
    columns = [each.values for each in chart.series if chart.kind == STACK and not (each.line or each.points)]
    drawn = [year for at, year in enumerate(years) if any(values[at] is not None for values in columns)]
    if not drawn or drawn[-1] == years[-1]:
        return years[:: -(len(years) // 8 + 1) if len(years) <= 32 else -10]
    apart, ticks = ceil(len(years) / 8), [years[-1]]
    for year in (drawn[0], drawn[-1], *drawn, *(each for each in years if each % 10 == 0 and each > drawn[-1])):
        if all(abs(year - tick) >= apart for tick in ticks):
            ticks.append(year)
    return sorted(ticks)


def figure_of(chart: Chart) -> dict[str, Any]:
    # plotly uses numpy if any thread has begun to import it, as the worker does for the first uncertainty.
    # Importing it here waits until that is finished.
    import_module("numpy")
    chart = _as_text(chart)
    scale, _unit = axis_unit(chart)
    axis: dict[str, Any] = {"automargin": True, "fixedrange": True}
    amounts = axis | {"gridcolor": _RULE, "zerolinecolor": _INK, "tickformat": ",~r", "rangemode": "tozero"}
    labels = axis | {"showgrid": False}
    if chart.kind in (RANKING, COLUMNS, BARS):
        axes = {
            "xaxis": amounts,
            "yaxis": labels | {"type": "category", "autorange": "reversed", "ticklabelstandoff": 6},
        }
        if starts := chart.series[0].starts:  # a waterfall's figures stand on either side of its bars
            ends = [(start + (value or 0)) / scale for start, value in zip(starts, chart.series[0].values, strict=True)]
            low, high = min(0, *ends), max(0, *ends)
            axes["xaxis"] = amounts | {"range": [low - (high - low) / 3 * (low < 0), high + (high - low) / 10]}
        height = 50 + len(chart.labels) * (52 if chart.kind == COLUMNS else 34) + (0 if chart.kind == RANKING else 60)
    elif chart.kind == HISTOGRAM:
        axes = {"xaxis": labels | {"type": "category", "tick0": 4, "dtick": 15, "tickangle": 0}, "yaxis": amounts}
        height = 260
    else:
        years = [label for label in chart.labels if isinstance(label, int)]
        ticks = _labelled_years(chart, years)
        names = [str(Text(f"{year - ROC_OFFSET}年<br>{year}", str(year))) for year in ticks]
        span = [years[0] - 0.7, years[-1] + 0.7]
        axes = {
            "xaxis": labels | {"tickvals": ticks, "ticktext": names, "tickangle": 0, "ticks": "outside", "range": span},
            "yaxis": amounts,
        }
        height = 400 if len(chart.series) > 1 else 300
        if chart.kind == WEDGES:  # whose legend takes several lines
            height = 500
    layout = go.Layout(
        height=height,
        barmode="stack" if chart.kind in (STACK, BARS) else "group",
        bargap=0.3,
        showlegend=len(chart.series) > 1,
        legend={"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "traceorder": "normal"},
        margin={
            "l": 8,
            "r": _RIGHT_MARGINS.get(chart.kind, 56),
            "t": 24 if chart.kind == LINE else 8,
            "b": 8,
        },
        font={"color": _INK, "size": 13},
        paper_bgcolor="white",
        plot_bgcolor="white",
        **axes,
    )
    hovered = [str(year_label(label)) if isinstance(label, int) else label for label in chart.labels]
    return {
        "data": [_trace(chart, series, scale, hovered).to_plotly_json() for series in chart.series],
        "layout": layout.to_plotly_json(),
    }
