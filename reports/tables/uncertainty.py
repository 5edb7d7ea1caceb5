"""How sure the figures are, and what would make them surer. Each table is read from the worker's result."""

from typing import Any

from basics.quantities.numbers import percent
from basics.quantities.text import Text
from inventory.compilation import Compilation
from inventory.core.analysis.propagation import ACTIVITY
from inventory.core.analysis.quantities import uncertain_lines
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.selection import TOTAL, Selection
from inventory.core.methods.groups import FOREST
from reports.confidential import withheld
from reports.services.uncertainties import uncertainty_of
from reports.tables.table import EMISSIONS, SOURCE, Cell, Column, Style, Table, tonnes
from reports.tables.totals import in_tonnes, total_label

_PROPAGATION = Text("誤差傳遞（±）", "Error propagation (±)")
_BOUNDS = (Text("蒙地卡羅下限", "Monte Carlo, low"), Text("蒙地卡羅上限", "Monte Carlo, high"))
_METHOD = Text(
    "表列均為 95% 信賴區間，蒙地卡羅法模擬 {draws} 次。未提供誤差範圍者，依第 1、2、3 級分別假設活動數據為 ±2%、±5%、±15%，排放係數為 ±5%、±10%、±30%；合計數的變異有 {assumed} 來自這些假設。直接填報的排放量另計其係數的假設誤差。推估值另加實測誤差：已公布的總量多在推估值的 −2% 至 +16% 之間（粗估年度至 +27%），沿用其他年度的統計再加 ±16%。",
    "All are 95% intervals; Monte Carlo takes {draws} draws. Where no range is given, it is assumed by tier: ±2, 5 or 15% for activity data and ±5, 10 or 30% for a factor. Assumed ranges cause {assumed} of the total's variance. Reported emissions also carry an assumed range for the factors behind them. Estimated lines share a measured error: published totals lie at −2 to +16% of the estimate (to +27% in a rough year), and carried statistics add ±16%.",
)
_WITHOUT_PLANTS = Text(
    "以廠場保密資料計算的項目不個別列出。", "Entries calculated from a plant's confidential figures are not listed."
)
_BETTER_ACTIVITY = Text("取得第 1 級活動數據", "Get tier 1 activity data")
_BETTER_FACTORS = Text("採用區域係數", "Use local factors")


def _cells(band: dict[str, Any] | None, style: Style = Style.WHOLE) -> list[Cell]:
    bounds = (band and band["monte_carlo"]) or (None, None)
    return [Cell(band["propagation"] if band else None, Style.SHARE), *(Cell(each, style) for each in bounds)]


def _points(fraction: float | None) -> Cell:
    """In percentage points, which take no per cent sign."""
    return Cell(None if fraction is None else fraction * 100, Style.GRADE)


def intervals(compilation: Compilation, *, lines: bool = True) -> Table:
    figures, result = compilation.figures, uncertainty_of(compilation)
    columns = [in_tonnes(EMISSIONS), Column(_PROPAGATION), *map(in_tonnes, _BOUNDS)]
    table = Table(Text("排放量的不確定性", "Uncertainty of the emissions"), SOURCE, columns)
    bands, hidden = {EntryKey(*key): band for key, band in result["lines"]}, withheld(compilation)

    def place(code: str) -> None:
        if code in result["places"]:
            selection = Selection(code)
            cells = (tonnes(figures, selection), *_cells(result["places"][code]))
            table.add(compilation.catalogue.places[code], *cells, weight="subtotal" if lines else "")
            for line, value in figures.by_line(selection) if lines else ():
                if line.key in bands and line.key not in hidden:
                    table.add(
                        line.key.label, Cell(value, Style.LINE, Selection.of(line)), *_cells(bands[line.key]), depth=1
                    )

    for group in compilation.catalogue.groups:
        place(group)
    if result["total"]:
        table.add(total_label(compilation), tonnes(figures, TOTAL), *_cells(result["total"]), weight="total")
    place(FOREST)
    table.note(_METHOD.format(draws=f"{result['draws']:,}", assumed=percent(result["assumed"])))
    table.note(lines and hidden and _WITHOUT_PLANTS)
    return table


def change(compilation: Compilation) -> Table:
    heads = (Text("增減率", "Change"), Text("誤差傳遞（± 百分點）", "Error propagation (± points)"), *_BOUNDS)
    title = Text("較基準年增減的不確定性", "Uncertainty of the change from the base year")
    table = Table(title, Text("項目", "Item"), map(Column, heads))
    if not compilation.base_unlike and (band := uncertainty_of(compilation)["change"]):
        bounds = _cells(band, Style.CHANGE)[1:]
        table.add(
            total_label(compilation), Cell(compilation.change, Style.CHANGE), _points(band["propagation"]), *bounds
        )
    return table


def _of_plants_alone(compilation: Compilation) -> set[Text]:
    """The names of the quantities that only withheld lines have: their activity, and the factors of their fuels."""
    if not (hidden := withheld(compilation)):
        return set()
    labels: dict[bool, set[Text]] = {True: set(), False: set()}
    for each in uncertain_lines(compilation.inputs, compilation.figures, compilation.ranges):
        labels[each.line.key in hidden].update(quantity.label for quantity in (each.activity, *each.factors.values()))
    return labels[True] - labels[False]


def contributors(compilation: Compilation) -> Table:
    columns = [
        Column(Text("變異貢獻度", "Share of the variance")),
        Column(Text("誤差範圍", "Range")),
        Column(Text("誤差範圍依據", "Basis of the range"), numeric=False),
    ]
    table = Table(
        Text("不確定性的主要來源", "What contributes most to the uncertainty"), Text("數據或係數", "Quantity"), columns
    )
    hidden, of_plants = _of_plants_alone(compilation), 0.0
    for label, share, minus, plus, assumed in uncertainty_of(compilation)["contributors"]:
        if Text(*label) in hidden:
            of_plants += share
            continue
        span = f"±{percent(plus)}" if minus == plus else f"−{percent(minus)} +{percent(plus)}"
        basis = Text("假設值", "Assumed") if assumed else Text("文獻、實測或填報值", "Given or measured")
        table.add(Text(*label), Cell(share, Style.SHARE), Cell(span), Cell(str(basis)))
    if of_plants:
        plants = Text("個別廠場的數據與係數（合計）", "Named plants' data and factors, summed")
        table.add(plants, Cell(of_plants, Style.SHARE), Cell(None), Cell(None))
    return table


def improvements(compilation: Compilation) -> Table:
    columns = [
        Column(Text("改善方式", "What to do"), numeric=False),
        in_tonnes(EMISSIONS),
        Column(Text("分數可降低", "Grade falls by")),
        Column(Text("不確定性可降低（百分點）", "Uncertainty falls by (points)")),
    ]
    table = Table(Text("優先改善的項目", "What to improve first"), SOURCE, columns)
    hidden = withheld(compilation)
    for key, of, grade, uncertainty in uncertainty_of(compilation)["improvements"]:
        line = compilation.figures.lines[EntryKey(*key)]
        if line.key in hidden:
            continue
        action = _BETTER_ACTIVITY if of == ACTIVITY else _BETTER_FACTORS
        emitted = tonnes(compilation.figures, Selection.of(line))
        table.add(line.key.label, Cell(str(action)), emitted, Cell(grade, Style.GRADE), _points(uncertainty))
    note = Text(
        "各列為單獨改善該項目的效果，並假設第 1 級活動數據的誤差為 ±2%、區域係數為 ±5%。",
        "Each row is the effect of that step alone, assuming ±2% for tier 1 activity data and ±5% for a local factor.",
    )
    table.note(note, hidden and _WITHOUT_PLANTS)
    return table
