"""What readers are told of a partial year, and of two years that cover different sources."""

from basics.quantities.numbers import percent
from basics.quantities.text import COMMA, Text
from basics.quantities.years import year_label
from inventory.core.engine.coverage import Coverage, unanswered
from inventory.core.engine.figures import Figures
from inventory.core.engine.gaps import source_of
from inventory.core.engine.selection import Selection
from inventory.core.methods.other import PUBLISHED


def base_year_gap(figures: Figures, base: Figures | None, base_year: int) -> Text | None:
    if base is None:
        return None
    counted = [line for line, tonnes in figures.by_line() if tonnes and line.place in figures.catalogue.groups]
    sources = {line.key.source for line in counted}
    published = {line.place for line in counted if line.key.source == PUBLISHED}
    absent = (base.catalogue.sources[code] for code in unanswered(base))
    lacking = [source for source in absent if source.code in sources or source.place in published]
    lacking.sort(key=lambda source: -(figures.sum(Selection(source=source.code)) or 0))
    if not lacking:
        return None
    return Text(
        "基準年 {year} 未填報本年度計入的{sources}，兩個年度的範圍不同，比較僅供參考。",
        "The base year, {year}, has nothing entered for sources that this year counts: {sources}. Compare with care.",
    ).format(year=year_label(base_year), sources=COMMA.join(source.label for source in lacking))


def missing_label(figures: Figures, coverage: Coverage, code: str) -> Text:
    """The name of a missing source, with its items if only those are missing."""
    source = figures.catalogue.source(code)
    items = [source.item_label(each.partition("/")[2]) for each in coverage.items if source_of(each) == code]
    if not items:
        return source.label
    return Text("{source}（{items}）", "{source} ({items})").format(source=source.label, items=COMMA.join(items))


def partial_notice(figures: Figures, coverage: Coverage) -> Text | None:
    if not coverage.partial or figures.total is None:
        return None
    sources = COMMA.join(missing_label(figures, coverage, code) for code in coverage.missing)
    return Text(
        "這是不完整總量，不是全縣市的總量：已填報的排放源占推估總量的 {share}。缺少全年數值的有{sources}。",
        "This is a partial sum, not the county's total: its sources make up {share} of the estimate. There is no figure for the whole year for: {sources}.",
    ).format(share=percent(coverage.share), sources=sources)


def unlike_notice(other_year: int, moved: float | None) -> Text:
    """Says that two years are not compared. `moved` is the change over their common sources, if one is to be stated."""
    notice = Text(
        "本年度與 {year} 涵蓋的排放源不同，因此不比較總量。",
        "This year and {year} do not cover the same sources, so their totals are not compared.",
    ).format(year=year_label(other_year))
    if moved is None:
        return notice
    common = Text("共同排放源的增減：{change}。", "Change over the common sources: {change}.")
    return Text("", " ").join([notice, common.format(change=percent(moved, signed=True))])
