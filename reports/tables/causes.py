"""The key categories, and why the total changed."""

import math
from collections import defaultdict

from basics.quantities.text import Text
from basics.quantities.years import year_label
from inventory.compilation import Compilation
from inventory.compilation.checks.rules.gwp_mismatch import mismatch
from inventory.core.analysis.decomposition import EFFECTS, UNDIVIDED, Year, decompose, site_lines
from inventory.core.analysis.key_categories import KeyCategory, by_level, by_trend
from inventory.core.engine.entries import OTHER_REGISTERED
from inventory.core.engine.figures import Figures, add
from inventory.core.engine.selection import Selection
from inventory.core.estimate.caveats import beside_a_comparison
from reports.confidential import listed, listed_with_base
from reports.largest_sites import MORE_SITES, MOST_NAMED
from reports.tables.naming import name_of
from reports.tables.table import EMISSIONS, GROUP, SHARE, Cell, Column, Style, Table
from reports.tables.totals import in_tonnes, total_label

_SHARES = (SHARE, Text("累計占比", "Cumulative"))
_CATEGORY = Text("排放類別", "Category")
_ALL_SITES = Text("列管事業（未逐廠比較）", "Registered sites, not compared one by one")
_SITES_NOTE = Text(
    "縮排各列為該類別中個別事業申報排放量的增減，以管制編號比對兩個年度。僅一個年度列管的事業屬範圍調整。",
    "The indented rows are the sites' part in their group, matched between the years by control number. A site that is registered in only one year is a change of boundary.",
)


def _emitted(tonnes: float | None, selection: Selection, figures: Figures | None, year: int | None = None) -> Cell:
    """Leads to an explanation, unless no selection has just these lines, as with a site that had another name."""
    found = figures.sum(selection) if figures and selection.name is not None else tonnes
    explained = tonnes is not None and found is not None and math.isclose(found, tonnes)
    return Cell(tonnes, selection=selection if explained else None, year=year)


def _shares(each: KeyCategory) -> list[Cell]:
    return [Cell(each.share, Style.SHARE), Cell(each.cumulative, Style.SHARE)]


def key_by_level(compilation: Compilation) -> Table:
    columns = [in_tonnes(EMISSIONS), *map(Column, _SHARES)]
    table = Table(Text("關鍵類別（水準評估）", "Key categories by level"), _CATEGORY, columns)
    figures = listed(compilation)
    for each in by_level(figures):
        table.add(name_of(each.selection, figures), _emitted(each.co2e, each.selection, figures), *_shares(each))
    table.note(
        Text(
            "由大至小列至累計達 95% 為止，不含林業。",
            "Largest first, until they make up 95%. The forest is left out.",
        )
    )
    return table


def key_by_trend(compilation: Compilation) -> Table:
    years = (compilation.base_year, compilation.year)
    columns = [*(in_tonnes(year_label(year)) for year in years), *map(Column, _SHARES)]
    table = Table(Text("關鍵類別（趨勢評估）", "Key categories by trend"), _CATEGORY, columns)
    both = listed_with_base(compilation)
    grouping = compilation.alongside(compilation.base_coverage)
    for each in by_trend(*both, grouping, compilation.base_inputs):
        if grouping.is_joined(each.selection.place):
            table.add(grouping.labels[each.selection.place], Cell(each.base), Cell(each.co2e), *_shares(each))
        else:
            base = _emitted(each.base, each.selection, both[1], years[0])
            table.add(
                name_of(each.selection, *both), base, _emitted(each.co2e, each.selection, both[0]), *_shares(each)
            )
    note = Text(
        "占比表示該類別的增減對整體趨勢的影響程度。任一年度僅有合計數的類別，不再細分。",
        "The share measures how far a category's change departs from the total's. A group that either year knows only as a total is one category.",
    )
    table.note(note, beside_a_comparison(both[1], years[0]))
    return table


class Change:
    """The change in emissions from the base year, or from any other year."""

    def __init__(self, compilation: Compilation, since: int | None = None) -> None:
        self.compilation, self.since = compilation, since or compilation.base_year
        other = None if self.since == compilation.base_year else compilation.of_year(self.since)
        self.then = other.figures if other else compilation.base
        self.effects: dict[str, dict[str, float]] = {}
        self.sites: dict[str, dict[str, dict[str, float]]] = defaultdict(dict)
        """The registered sites' part in the effects, by group and site. The other sites have a blank name."""
        coverage = other.coverage if other else compilation.base_coverage
        self.grouping = compilation.alongside(coverage)
        if (
            self.then
            and compilation.compares_with(coverage)
            and self.since != compilation.year
            and None not in (self.then.total, compilation.figures.total)
        ):
            earlier = Year(other.inputs if other else compilation.base_inputs, self.then)
            years = (earlier, Year(compilation.inputs, compilation.figures))
            self.effects = decompose(*years, self.grouping)
            for line in site_lines(*years, self.grouping):
                self.sites[line.group].setdefault(line.site, defaultdict(float))[line.effect] += line.tonnes

    def _site_rows(self, group: str) -> list[tuple[object, dict[str, float]]]:
        """The sites that moved most, and the rest as one."""
        named = dict(self.sites[group])
        effects = named.pop("", None)
        others = [(OTHER_REGISTERED if named else _ALL_SITES, effects)] if effects else []
        ranked = sorted(named.items(), key=lambda each: -abs(sum(each[1].values())))
        if len(ranked) <= MOST_NAMED + 1:
            return [*ranked, *others]
        rest = [effects for _, effects in ranked[MOST_NAMED:]]
        summed = {
            effect: tonnes for effect in EFFECTS if (tonnes := add(each.get(effect) for each in rest)) is not None
        }
        return [*ranked[:MOST_NAMED], (MORE_SITES.format(count=len(rest)), summed), *others]

    def of_effect(self, effect: str) -> float | None:
        return add(parts.get(effect) for parts in self.effects.values())

    @property
    def by_group(self) -> dict[Text, float]:
        return {self.grouping.labels[group]: add(parts.values()) or 0 for group, parts in self.effects.items()}

    @property
    def divided(self) -> bool:
        return any(effect != UNDIVIDED for parts in self.effects.values() for effect in parts)

    def table(self) -> Table:
        shown = [effect for effect in EFFECTS if self.divided and self.of_effect(effect) is not None]
        columns = [in_tonnes(Text("增減量", "Difference")), *(in_tonnes(EFFECTS[effect]) for effect in shown)]
        title = Text("{since} 至 {year} 排放量增減原因", "Why emissions changed from {since} to {year}")
        title = title.format(since=year_label(self.since), year=year_label(self.compilation.year))
        table = Table(title, GROUP, columns, slug="causes")
        for group, parts in self.effects.items():
            for n, (label, effects) in enumerate([(self.grouping.labels[group], parts), *self._site_rows(group)]):
                cells = (Cell(effects.get(effect)) for effect in shown)
                table.add(label, Cell(add(effects.values())), *cells, depth=1 if n else 0)
        if self.effects:
            whole = add(map(self.of_effect, EFFECTS))
            cells = (Cell(self.of_effect(effect)) for effect in shown)
            table.add(total_label(self.compilation), Cell(whole), *cells, weight="total")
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
        table.note(note, self.since == self.compilation.base_year and mismatch(self.then, self.since))
        table.note(*self.grouping.notes, beside_a_comparison(self.then, self.since))
        table.note(any(self.sites.values()) and _SITES_NOTE)
        return table


def causes(compilation: Compilation) -> Table:
    return Change(compilation).table()
