"""A chart in DrawingML, which Word draws itself.

The schema fixes the order of the elements. Every switch is spelled out, since the releases of Office assume different defaults.
"""

from dataclasses import replace

from basics.quantities.text import Text
from reports.charts.results import BARS, COLUMNS, HISTOGRAM, RANKING, WEDGES, Series
from reports.writers import office_styles as looks
from reports.writers.chart_sheet import ChartSheet
from reports.writers.markup import Xml, joined, tag
from reports.writers.plotting import Plot, has_markers

_OFFICE = "http://schemas.openxmlformats.org/"
NAMESPACES = {
    "xmlns__c": f"{_OFFICE}drawingml/2006/chart",
    "xmlns__a": f"{_OFFICE}drawingml/2006/main",
    "xmlns__r": f"{_OFFICE}officeDocument/2006/relationships",
}
EMU_A_POINT = 12_700

_LABELS_AXIS, _AMOUNTS_AXIS = 1, 2
_GRID, _AXIS, _UNSEEN = "#e3e5df", "#6b756f", ""
_NOTHING = Xml("")
_ANY_ANGLE = -60_000_000


def _set(**settings: object) -> Xml:
    return joined(
        tag(f"c:{name}", val=int(value) if isinstance(value, bool) else value) for name, value in settings.items()
    )


def _fill(colour: str) -> Xml:
    return tag("a:solidFill", tag("a:srgbClr", val=colour.lstrip("#").upper())) if colour else tag("a:noFill")


def _pen(colour: str, points: float = 0.5, *, dashed: bool = False) -> Xml:
    return tag("a:ln", _fill(colour), tag("a:prstDash", val="dash") if dashed else "", w=round(points * EMU_A_POINT))


def _solid(colour: str, edge: str = _UNSEEN) -> Xml:
    return tag("c:spPr", _fill(colour), _pen(edge))


def _lettering() -> Xml:
    fonts = (tag("a:latin", typeface=looks.FONT), tag("a:ea", typeface=looks.CHINESE_FONT))
    return tag("a:pPr", tag("a:defRPr", _fill(looks.INK), *fonts, sz=800, b=0))


def _font(rotation: int | None = None) -> Xml:
    return tag("c:txPr", tag("a:bodyPr", rot=rotation), tag("a:lstStyle"), tag("a:p", _lettering()))


def _title(text: str) -> Xml:
    words = tag("c:rich", tag("a:bodyPr"), tag("a:lstStyle"), tag("a:p", _lettering(), tag("a:r", tag("a:t", text))))
    return tag("c:title", tag("c:tx", words), _set(overlay=False))


def _number_format(code: str) -> Xml:
    return tag("c:numFmt", formatCode=code, sourceLinked=0)


def _figure(code: str, position: str) -> Xml:
    """How a value is written beside its bar or point."""
    shown = _set(showLegendKey=False, showVal=True, showCatName=False, showSerName=False, showPercent=False)
    look = (_number_format(code), _solid(_UNSEEN), _font(), _set(dLblPos=position))
    return joined([*look, shown, _set(showBubbleSize=False)])


class ChartMarkup:
    def __init__(self, plot: Plot) -> None:
        self.plot, self.sheet = plot, ChartSheet(plot.unit, plot.labels)
        self.lying = plot.kind in (RANKING, BARS)
        self.waterfall = bool(plot.bodies and plot.bodies[0].starts)
        self.code = "#,##0" + ("." + "0" * plot.places if plot.places else "")
        self.axes = joined([_set(axId=_LABELS_AXIS), _set(axId=_AMOUNTS_AXIS)])

    def _series(self, series: Series, *look: Xml, last: Xml = _NOTHING) -> Xml:
        number = len(self.sheet.series)
        name, labels, values = self.sheet.add(series)
        return tag("c:ser", _set(idx=number, order=number), name, *look, labels, values, last)

    def _figures(self, position: str) -> Xml:
        return tag("c:dLbls", _figure(self.code, position)) if self.plot.shows_figures else _NOTHING

    def _bar(self, series: Series, figures: Xml = _NOTHING) -> Xml:
        usual, upright = max(series.colours, key=series.colours.count), _set(invertIfNegative=False)
        others = (
            tag("c:dPt", _set(idx=n), upright, _set(bubble3D=False), _solid(colour))
            for n, colour in enumerate(series.colours)
            if colour != usual
        )
        return self._series(series, _solid(usual), upright, *others, figures)

    def _steps(self, series: Series) -> list[Xml]:
        """A waterfall: each bar stands on one that is not seen, and another that is not seen bears its figure."""
        values = [value or 0 for value in series.values]
        spans = [sorted((start, start + value)) for start, value in zip(series.starts or (), values, strict=True)]
        base = Series(str(Text("起點", "Start")), [max(low, 0) + min(high, 0) for low, high in spans], [_UNSEEN])
        above = replace(series, values=[max(high, 0) - max(low, 0) for low, high in spans])
        below = replace(series, values=[min(low, 0) - min(high, 0) for low, high in spans])
        sizes = Series(str(Text("資料標籤", "Label")), [abs(value) for value in values], [_UNSEEN])
        falls = (
            tag("c:dLbl", _set(idx=n), _figure(f"\\-{self.code}", "inBase"))
            for n, each in enumerate(values)
            if each < 0
        )
        bars = [self._bar(each) for each in (base, above, *([below] if any(below.values) else []))]
        return [*bars, self._bar(sizes, tag("c:dLbls", *falls, _figure(self.code, "inBase")))]

    def _bars(self) -> Xml:
        plot = self.plot
        stacked = self.waterfall or plot.kind not in (RANKING, COLUMNS)
        series = (
            self._steps(plot.bodies[0])
            if self.waterfall
            else [self._bar(each, self._figures("outEnd")) for each in plot.bodies]
        )
        # Word draws an area from zero in the year before its first, so wedges are columns that touch.
        gap = {WEDGES: 0, HISTOGRAM: 10}.get(plot.kind, 40 if self.lying or len(plot.labels) > 4 else 150)
        return tag(
            "c:barChart",
            _set(barDir="bar" if self.lying else "col", grouping="stacked" if stacked else "clustered"),
            _set(varyColors=False),
            *series,
            _set(gapWidth=gap, overlap=100 if stacked else 0),
            self.axes,
        )

    def _line(self, series: Series) -> Xml:
        colour = series.colours[0]
        mark = (_set(symbol="square", size=4), _solid(colour, colour)) if has_markers(series) else [_set(symbol="none")]
        pen = tag("c:spPr", _pen(_UNSEEN if series.points else colour, 1.4, dashed=not series.measured))
        return self._series(series, pen, tag("c:marker", *mark), self._figures("t"), last=_set(smooth=False))

    def _lines(self) -> Xml:
        series = map(self._line, self.plot.lines)
        return tag("c:lineChart", _set(grouping="standard", varyColors=False), *series, _set(marker=True), self.axes)

    def _labels_axis(self) -> Xml:
        step = 1 if self.lying else self.plot.label_step
        return tag(
            "c:catAx",
            _set(axId=_LABELS_AXIS),
            tag("c:scaling", _set(orientation="maxMin" if self.lying else "minMax")),
            _set(delete=False, axPos="l" if self.lying else "b"),
            _number_format("General"),
            _set(majorTickMark="none", minorTickMark="none", tickLblPos="low"),
            tag("c:spPr", _pen(_AXIS)),
            # LibreOffice skips labels only if it is free to turn them.
            _font(rotation=_ANY_ANGLE if step > 1 else 0),
            _set(crossAx=_AMOUNTS_AXIS, crosses="autoZero", auto=False, lblAlgn="ctr", lblOffset=100),
            _set(tickLblSkip=step, noMultiLvlLbl=True),
        )

    def _amounts_axis(self) -> Xml:
        ticks = self.plot.ticks
        scaling = tag(
            "c:scaling",
            _set(orientation="minMax"),
            _set(max=ticks[-1]) if self.waterfall else _NOTHING,
            _set(min=0) if ticks[0] == 0 else _NOTHING,
        )
        return tag(
            "c:valAx",
            _set(axId=_AMOUNTS_AXIS),
            scaling,
            _set(delete=False, axPos="b" if self.lying else "l"),
            tag("c:majorGridlines", tag("c:spPr", _pen(_GRID))),
            _title(self.plot.unit),
            _number_format("#,##0" if ticks[-1] - ticks[0] >= 20 else "General"),
            _set(majorTickMark="none", minorTickMark="none", tickLblPos="nextTo"),
            tag("c:spPr", _pen(_UNSEEN)),
            _font(),
            _set(crossAx=_LABELS_AXIS, crosses="max" if self.lying else "autoZero"),
            _set(crossBetween="between"),
        )

    def _plotted(self) -> list[Xml]:
        plot = self.plot
        bodies = [self._bars()] if plot.bodies else []
        return [*bodies, *([self._lines()] if plot.lines else []), self._labels_axis(), self._amounts_axis()]

    def space(self, workbook_id: str) -> Xml:
        """The whole chart. Writing it fills `sheet`."""
        legend = tag("c:legend", _set(legendPos="t", overlay=False), _font())
        chart = tag(
            "c:chart",
            _set(autoTitleDeleted=True),
            tag("c:plotArea", tag("c:layout"), *self._plotted(), _solid(_UNSEEN)),
            legend if len(self.plot.series) > 1 else "",
            _set(plotVisOnly=True, dispBlanksAs="span"),
        )
        data = tag("c:externalData", _set(autoUpdate=False), r__id=workbook_id)
        settings = _set(date1904=False, roundedCorners=False)
        return tag("c:chartSpace", settings, chart, _solid("#ffffff"), _font(), data, **NAMESPACES)
