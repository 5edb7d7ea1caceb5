"""How each figure of a projection comes about: its arithmetic, and the entries behind it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from math import fsum, isclose

from basics.quantities.numbers import plain
from basics.quantities.text import COMMA, DOT, Text
from basics.quantities.units import parse_unit
from basics.quantities.years import span_label, year_label
from inventory.compilation.plan.grid_targets import grid_targets, published_grid
from inventory.core.analysis.targets import GRID
from inventory.core.engine.catalogue import TODAY
from inventory.core.engine.selection import Selection
from inventory.core.projection.measures import Cut, Measure, Renewables, Shift
from inventory.core.projection.projecting import project
from inventory.core.projection.results import Flow, Wedge
from inventory.core.projection.six_sectors import sector_label
from plans.pathway import Pathway
from plans.tables import BASELINE, TARGET_PATH, TOTAL, Explain, size_label, wedges_by_sector
from reports.tables.table import Cell, Column, Style, Table
from reports.tables.totals import in_tonnes

_ENTRY, _REDUCTION = Text("排放項目", "Entry"), Text("減量", "Reduction")
_SUM = Text("合計", "Total")


@dataclass(slots=True)
class Explanation:
    title: Text
    value: float
    words: list[Text]
    tables: list[Table] = field(default_factory=list)
    measure: Measure | None = None


def _steps(rows: Iterable[tuple[object, float, str]]) -> Table:
    """Each row has a label, tonnes and the address of their explanation. The last is the result."""
    table = Table(
        str(Text("算式", "Arithmetic")),
        str(Text("項目", "Item")),
        [Column(str(Text("公噸 CO₂e", "t CO₂e")))],
        slug="steps",
    )
    *above, (label, tonnes, _url) = rows
    for each_label, each, url in above:
        table.add(each_label, Cell(each, url=url))
    table.add(label, Cell(tonnes), weight="total")
    return table


def _activity(flow: Flow, amount: float) -> Cell:
    """With its unit or, where only the emissions are known, as a multiple of the start year's."""
    if flow.unit is None:
        return Cell(str(Text("起始年的 {times} 倍", "{times} × the start year").format(times=plain(round(amount, 4)))))
    return Cell(f"{Style.WHOLE.format(amount)} {parse_unit(flow.unit).label}")


def _what_it_does(measure: Measure) -> Text:
    effect, size = measure.effect, size_label(measure)
    if isinstance(effect, Cut | Shift | Renewables):
        sources = COMMA.join(each.label for each in effect.sources)
    if isinstance(effect, Cut):
        return Text("「{sources}」減少 {size}。", "It cuts “{sources}” by {size}.").format(sources=sources, size=size)
    if isinstance(effect, Renewables):
        supplied = Text("「{sources}」的 {size} 由再生能源供應。", "Renewables supply {size} of “{sources}”.")
        return supplied.format(sources=sources, size=size)
    if isinstance(effect, Shift):
        units = Text.of("/").join(parse_unit(each).label for each in effect.ratio_units)
        shifted = Text(
            "將「{sources}」的 {size} 改為「{to}」，替代比例為 {ratio}。",
            "It shifts {size} of “{sources}” to “{to}”, at a ratio of {ratio}.",
        )
        ratio = Text.of(" ").join([plain(effect.ratio), units])
        return shifted.format(sources=sources, size=size, to=effect.to.label, ratio=ratio)
    return Text("每年減量 {size}，為直接填寫的數值。", "It reduces {size} a year, as stated.").format(size=size)


class Explaining:
    """The figures of one year of a pathway."""

    def __init__(self, pathway: Pathway, year: int, explain: Explain) -> None:
        self.pathway, self.projection, self.year, self.explain = pathway, pathway.projection, year, explain

    def of(self, figure: str) -> Explanation | None:
        """None if the pathway has no figure with that code in this year."""
        if self.year not in self.projection.baseline:
            return None
        figures: dict[str, Callable[[], Explanation]] = {
            "baseline": self._baseline,
            "grid": self._grid,
            "total": self._total,
        }
        if self.year in self.pathway.path:
            figures["target"] = self._target
        kind, _dash, code = figure.partition("-")
        wedge = {str(each.measure.id): each for each in self.projection.wedges.values()}.get(code)
        if kind == "measure" and wedge:
            return self._measure(wedge)
        if kind == "cost" and wedge and wedge.measure.cost is not None:
            return self._cost(wedge)
        if kind == "sector" and code in wedges_by_sector(self.projection):
            return self._sector(code)
        return figures[figure]() if figure in figures else None

    def _in_inventory(self, flow: Flow) -> str:
        """Where the start year explains the entry."""
        line = self.pathway.start.compilation.figures.lines.get(flow.key)
        return self.pathway.start.inventory.url("explain", **Selection.of(line).to_query()) if line else ""

    def _baseline(self) -> Explanation:
        year, start, growth = self.year, self.projection.start, self.pathway.lineup.growth
        words = Text(
            "基線沿用 {start} 的活動數據與排放係數，活動量依各類別的年成長率複利成長。掩埋場每年照起始年的量掩埋，歷年的掩埋物持續分解。",
            "The baseline keeps the activity and factors of {start}, and each group's activity grows at its yearly rate. Landfills go on taking that year's waste, and their deposits decay.",
        )
        columns = [
            in_tonnes(year_label(start)),
            Column(str(Text("年成長率", "Growth a year"))),
            Column(str(Text("推估活動量", "Projected activity"))),
            in_tonnes(BASELINE),
        ]
        table = Table(str(Text("各排放項目", "By entry")), str(_ENTRY), columns, slug="entries")
        for flow in self.projection.flows:
            if flow.baseline[start] or flow.baseline[year]:
                rate = growth.get(TODAY.place_of(flow.key.source, flow.key.item), 0)
                table.add(
                    flow.key.label,
                    Cell(flow.baseline[start], url=self._in_inventory(flow)),
                    Cell(rate / 100, Style.CHANGE),
                    _activity(flow, flow.baseline_activity[year]),
                    Cell(flow.baseline[year]),
                )
        baseline = self.projection.baseline
        table.add(_SUM, Cell(baseline[start]), Cell(), Cell(), Cell(baseline[year]), weight="total")
        return Explanation(BASELINE, baseline[year], [words.format(start=year_label(start))], [table])

    def _grid_factor(self) -> Text:
        """Where the year's grid factor comes from."""
        published, year = published_grid(self.pathway.county.code), self.year
        if year in published:
            return Text("此年度的係數取自係數庫。", "This year's factor is the registry's.")
        aims = {each: aim for each, aim in grid_targets().items() if each > max(published)}
        ahead = min((each for each in aims if each >= year), default=max(aims, default=0))
        if year < max(published):
            return Text(
                "係數庫沒有此年度的係數，取前後年度之間的直線。",
                "The registry lacks this year, so it lies on a line between its neighbours.",
            )
        if not ahead:
            return Text(
                "沒有更晚的國家目標，維持係數庫最後一年的係數。",
                "There is no later national target, so the registry's last factor holds.",
            )
        said = Text(
            "係數庫到 {last} 為止，之後以直線趨近各國家目標，再維持不變。{year} 的目標為 {factor}（出處：{publication}）。",
            "After the registry ends in {last}, the factor goes straight to each national target and then holds. That for {year} is {factor} (source: {publication}).",
        )
        aim = aims[ahead]
        return said.format(
            last=year_label(max(published)),
            year=year_label(ahead),
            factor=plain(aim.factor),
            publication=aim.publication,
        )

    def _grid(self) -> Explanation:
        year, start, grid = self.year, self.projection.start, self.pathway.start.start.grid
        words = [
            Text(
                "基線減去依電力係數路徑重算的基線。此部分非屬地方權責，另行列示。",
                "It is the baseline less the baseline at the grid's path. The county does not control it, so it stands apart.",
            )
        ]
        if grid:
            factors = Text(
                "電力排碳係數在 {start} 為 {then}，{year} 為 {now} 公斤 CO₂e/度。自填係數的項目依相同比例變動。",
                "The grid factor is {then} in {start} and {now} kg CO₂e/kWh in {year}. An entry with a factor of its own moves in proportion.",
            )
            then, now = (plain(round(grid[each], 6)) for each in (start, year))
            words += [
                factors.format(start=year_label(start), year=year_label(year), then=then, now=now),
                self._grid_factor(),
            ]
        heads = (BASELINE, Text("依電力係數路徑", "At the grid's path"), _REDUCTION)
        table = Table(str(Text("各排放項目", "By entry")), str(_ENTRY), list(map(in_tonnes, heads)), slug="entries")
        for flow in self.projection.flows:
            if (held := flow.baseline[year]) != (moved := flow.at_grid[year]):
                table.add(flow.key.label, Cell(held), Cell(moved), Cell(held - moved), url=self._in_inventory(flow))
        table.add(_SUM, Cell(), Cell(), Cell(self.projection.grid[year]), weight="total")
        return Explanation(GRID, self.projection.grid[year], words, [table])

    def _wedge_rows(self, wedges: Iterable[Wedge], sign: int = 1) -> list[tuple[object, float, str]]:
        year = self.year
        return [
            (each.measure.name, sign * each.tonnes[year], self.explain(f"measure-{each.measure.id}", year))
            for each in wedges
        ]

    def _total(self) -> Explanation:
        projection, year = self.projection, self.year
        steps = [
            (BASELINE, projection.baseline[year], self.explain("baseline", year)),
            (GRID, -projection.grid[year], self.explain("grid", year)),
            *self._wedge_rows(projection.wedges.values(), -1),
            (TOTAL, projection.total(year), ""),
        ]
        words = Text(
            "基線減去電力係數下降與各措施的減量。", "It is the baseline less the cleaner grid and each measure."
        )
        return Explanation(TOTAL, projection.total(year), [words], [_steps(steps)])

    def _sector(self, code: str) -> Explanation:
        rows = self._wedge_rows(wedges_by_sector(self.projection)[code])
        tonnes = fsum(row[1] for row in rows)
        words = Text("此部門各措施減量的合計。", "It is the sum of the sector's measures.")
        return Explanation(sector_label(code), tonnes, [words], [_steps([*rows, (_SUM, tonnes, "")])])

    def _cost(self, wedge: Wedge) -> Explanation | None:
        measure = wedge.measure
        cost = next((each for each in self.pathway.costs if each.measure == measure), None)
        if not cost or not cost.years:
            return None
        rows = [
            (year_label(year), wedge.tonnes[year], self.explain(f"measure-{measure.id}", year)) for year in cost.years
        ]
        words = Text(
            "措施期程內各年推估減量的合計。", "It is the sum of the measure's projected reductions over its own years."
        )
        title = DOT.join([measure.name, span_label(cost.years[0], cost.years[-1])])
        return Explanation(title, cost.tonnes, [words], [_steps([*rows, (_SUM, cost.tonnes, "")])], measure)

    def _target(self) -> Explanation:
        pathway, start = self.pathway, self.pathway.start
        base = start.inventories[start.base_year].url("explain", gwp=start.start.gwp)
        rows = [
            (
                Text("基準年 {year}", "Base year {year}").format(year=year_label(start.base_year)),
                pathway.base or 0,
                base,
            )
        ]
        aimed = Text(
            "{year} 目標：基準年 × (1 − {reduction}%)", "Target for {year}: the base year × (1 − {reduction}%)"
        )
        for year, tonnes in sorted(pathway.targets.items()):
            rows.append((aimed.format(year=year_label(year), reduction=plain(pathway.reductions[year])), tonnes, ""))
        words = Text(
            "目標路徑為基準年與各目標之間的直線。", "The path goes straight from the base year through the targets."
        )
        steps = _steps([*rows, (DOT.join([TARGET_PATH, year_label(self.year)]), pathway.path[self.year], "")])
        return Explanation(TARGET_PATH, pathway.path[self.year], [words], [steps])

    def _measure(self, wedge: Wedge) -> Explanation:
        measure, year = wedge.measure, self.year
        first, last = measure.span(self.projection.start)
        ramp = Text(
            "自 {first} 起逐年等量增加，至 {last} 達到全部規模後維持不變。{year} 較起始年新增的規模為 {size}。",
            "It grows in equal steps from {first}, reaches its full size in {last}, and holds. In {year} it adds {size} to the start year.",
        )
        years = {"first": year_label(first), "last": year_label(last), "year": year_label(year)}
        words = [_what_it_does(measure), ramp.format(size=size_label(measure, wedge.size[year]), **years)]
        if first <= self.projection.start:
            words.append(
                Text(
                    "起始年以前已完成的部分視為已反映於盤查。",
                    "What it had done by the start year is taken to be in the inventory.",
                )
            )
        words += [each.message for each in self.projection.problems if each.measure == measure.name]
        tables = [self._sharing(wedge, words)] if wedge.overlaps else []
        if (entries := self._entries(measure)).rows:
            tables.append(entries)
        return Explanation(Text.of(measure.name), wedge.tonnes[year], words, tables, measure)

    def _sharing(self, wedge: Wedge, words: list[Text]) -> Table:
        year = self.year
        words.append(
            Text(
                "本措施與其他措施涉及相同的排放源。各措施未實施與實施後的差額，依大小等比例調整，使合計恰等於共同的減量。",
                "It shares its sources with other measures. Each one's difference, without it and with it, is scaled by its size so that they add up to what they reduce together.",
            )
        )
        heads = (Text("未實施與實施後的差額", "Without it, less with it"), Text("調整", "Scaling"), _REDUCTION)
        title = Text("與其他措施分攤", "Shared with other measures")
        table = Table(str(title), str(Text("措施", "Measure")), list(map(in_tonnes, heads)), slug="sharing")
        wedges = [self.projection.wedges[name] for name in wedge.overlaps]
        rows = [(each.marginal[year], each.tonnes[year] - each.marginal[year], each.tonnes[year]) for each in wedges]
        for each, row in zip(wedges, rows, strict=True):
            own = each is wedge
            url = "" if own else self.explain(f"measure-{each.measure.id}", year)
            table.add(each.measure.name, *map(Cell, row), weight="subtotal" if own else "", url=url)
        table.add(_SUM, *(Cell(fsum(column)) for column in zip(*rows, strict=True)), weight="total")
        return table

    def _entries(self, measure: Measure) -> Table:
        """The entries that change when the measure is taken out of the scenario."""
        year, scenario = self.year, self.projection.scenario
        nothing = measure.resized(0)  # which keeps the entries that it shifts to
        others = tuple(nothing if each == measure else each for each in scenario.measures)
        without = project(self.pathway.start.start, replace(scenario, measures=others))
        columns = [
            Column(str(Text("未實施時的活動量", "Activity without it"))),
            Column(str(Text("實施後的活動量", "Activity with it"))),
            *map(in_tonnes, (Text("未實施", "Without it"), Text("實施後", "With it"), Text("差額", "Difference"))),
        ]
        table = Table(str(Text("各排放項目", "By entry")), str(_ENTRY), columns, slug="entries")
        differences = []
        for before, after in zip(without.flows, self.projection.flows, strict=False):
            tonnes, activity = (before.total[year], after.total[year]), (before.activity[year], after.activity[year])
            if not (isclose(*tonnes) and isclose(*activity)):
                differences.append(tonnes[0] - tonnes[1])
                cells = (*(_activity(after, each) for each in activity), *map(Cell, tonnes), Cell(differences[-1]))
                table.add(after.key.label, *cells, url=self._in_inventory(after))
        if differences:
            table.add(_SUM, *[Cell()] * 4, Cell(fsum(differences)), weight="total")
            note = Text(
                "排放量以起始年各項目的計算方法與係數，配合該年的電力係數算出。點選項目可看起始年的算式。",
                "Tonnes come from each entry's method and factors in the start year, at this year's grid factor. Open an entry for its formula.",
            )
            table.notes.append(str(note))
        return table
