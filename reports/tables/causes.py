"""The key categories, and why the total changed."""

from basics.quantities.text import Text
from basics.quantities.years import year_label
from inventory.compilation import Compilation
from inventory.compilation.checks.rules.gwp_mismatch import mismatch
from inventory.core.analysis.decomposition import EFFECTS, UNDIVIDED, Year, decompose
from inventory.core.analysis.key_categories import KeyCategory, by_level, by_trend
from inventory.core.engine.figures import add
from reports.confidential import listed, listed_with_base
from reports.tables.naming import name_of
from reports.tables.table import Cell, Column, Style, Table
from reports.tables.totals import in_tonnes, total_label

_SHARES = (Text("占比", "Share"), Text("累計占比", "Cumulative"))
_CATEGORY = Text("排放類別", "Category")


def _ranked(each: KeyCategory) -> list[Cell]:
    emitted = Cell(each.co2e, selection=None if each.co2e is None else each.selection)
    return [emitted, Cell(each.share, Style.SHARE), Cell(each.cumulative, Style.SHARE)]


def key_by_level(compilation: Compilation) -> Table:
    columns = [in_tonnes(Text("排放量", "Emissions")), *(Column(str(head)) for head in _SHARES)]
    table = Table(str(Text("關鍵類別（水準評估）", "Key categories by level")), str(_CATEGORY), columns)
    figures = listed(compilation)
    for each in by_level(figures):
        table.add(name_of(each.selection, figures), *_ranked(each))
    table.notes.append(
        str(
            Text(
                "由大至小列至累計達 95% 為止，不含林業。",
                "Largest first, until they make up 95%. The forest is left out.",
            )
        )
    )
    return table


def key_by_trend(compilation: Compilation) -> Table:
    years = (compilation.base_year, compilation.year)
    columns = [*(in_tonnes(year_label(year)) for year in years), *(Column(str(head)) for head in _SHARES)]
    table = Table(str(Text("關鍵類別（趨勢評估）", "Key categories by trend")), str(_CATEGORY), columns)
    both = listed_with_base(compilation)
    grouping = compilation.alongside(compilation.base_coverage)
    for each in by_trend(*both, grouping):
        if grouping.is_joined(each.selection.place):
            table.add(grouping.labels[each.selection.place], Cell(each.base), Cell(each.co2e), *_ranked(each)[1:])
        else:
            base = Cell(each.base, selection=None if each.base is None else each.selection, year=years[0])
            table.add(name_of(each.selection, *both), base, *_ranked(each))
    note = Text(
        "占比表示該類別的增減對整體趨勢的影響程度。任一年度僅有合計數的類別，不再細分。",
        "The share measures how far a category's change departs from the total's. A group that either year knows only as a total is one category.",
    )
    table.notes.append(str(note))
    return table


class Change:
    """The change in emissions from the base year, or from any other year."""

    def __init__(self, compilation: Compilation, since: int | None = None) -> None:
        self.compilation, self.since = compilation, since or compilation.base_year
        other = None if self.since == compilation.base_year else compilation.of_year(self.since)
        self.then = other.figures if other else compilation.base
        self.effects: dict[str, dict[str, float]] = {}
        coverage = other.coverage if other else compilation.base_coverage
        self.grouping = compilation.alongside(coverage)
        if (
            self.then
            and compilation.compares_with(coverage)
            and self.since != compilation.year
            and None not in (self.then.total, compilation.figures.total)
        ):
            earlier = Year(other.inputs if other else compilation.base_inputs, self.then)
            self.effects = decompose(earlier, Year(compilation.inputs, compilation.figures), self.grouping)

    def of_effect(self, effect: str) -> float | None:
        return add(parts.get(effect) for parts in self.effects.values())

    @property
    def divided(self) -> bool:
        return any(effect != UNDIVIDED for parts in self.effects.values() for effect in parts)

    def table(self) -> Table:
        shown = [effect for effect in EFFECTS if self.divided and self.of_effect(effect) is not None]
        columns = [in_tonnes(Text("增減量", "Difference")), *(in_tonnes(EFFECTS[effect]) for effect in shown)]
        title = Text("{since} 至 {year} 排放量增減原因", "Why emissions changed from {since} to {year}")
        title = title.format(since=year_label(self.since), year=year_label(self.compilation.year))
        table = Table(str(title), str(Text("類別", "Group")), columns, slug="causes")
        for group, parts in self.effects.items():
            table.add(
                self.grouping.labels[group],
                Cell(add(parts.values())),
                *(Cell(parts.get(effect)) for effect in shown),
            )
        if self.effects:
            whole = add(map(self.of_effect, EFFECTS))
            table.add(
                total_label(self.compilation),
                Cell(whole),
                *(Cell(self.of_effect(effect)) for effect in shown),
                weight="total",
            )
        note = (
            Text(
                "以對數平均迪氏指數法（LMDI）分解，各項因素合計等於增減量。直接填報或僅有合計數的項目，無法細分原因。",
                "Divided by the logarithmic mean Divisia index (LMDI), so the effects add up to the difference. Reported emissions and published totals are not divisible.",
            )
            if self.divided
            else Text(
                "兩個年度均有活動數據，方能區分活動量與排放係數的影響。",
                "Dividing it into the effects of activity and of factors needs activity data for both years.",
            )
        )
        table.notes += map(
            str, filter(None, (note, self.since == self.compilation.base_year and mismatch(self.then, self.since)))
        )
        table.notes += map(str, self.grouping.notes)
        return table


def causes(compilation: Compilation) -> Table:
    return Change(compilation).table()
