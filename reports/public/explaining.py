"""What each group means, what the forest does and how the year was counted, in a citizen's words."""

from collections import defaultdict
from collections.abc import Iterator
from math import fsum
from typing import NamedTuple

from basics.quantities.numbers import share_in_words
from basics.quantities.rounding import readable
from basics.quantities.text import COMMA, NOTHING, Text
from inventory.compilation import Compilation
from inventory.compilation.checks.coverage_notices import missing_label
from inventory.core.engine.figures import Figures, ratio
from inventory.core.engine.selection import Selection
from inventory.core.methods.groups import FOREST, POWER
from inventory.core.methods.other import PUBLISHED
from reports.charts.results import GROUP_COLOURS, MUTED

MEANINGS = {
    "residential_commercial": Text(
        "住家、商店、辦公室、學校與機關的用電，以及瓦斯等燃料。",
        "The electricity, gas and other fuel used by homes, shops, offices, schools and government.",
    ),
    "farm_energy": Text(
        "農機、抽水機、畜舍、魚塭與漁船用掉的電和油。只計能源；牲畜與稻田本身的排放列在「農業」。",
        "The electricity and fuel of farm machines, pumps, barns, fish ponds and boats. What animals and paddies emit is under Agriculture.",
    ),
    "industry": Text(
        "工廠的用電、外購蒸汽，以及燃燒的煤、油與天然氣。",
        "The electricity and steam that factories buy, and the coal, oil and gas that they burn.",
    ),
    "transport": Text(
        "汽機車、火車、捷運、船舶與飛機使用的燃料和電力。",
        "The fuel and electricity of cars, scooters, trains, metros, ships and aircraft.",
    ),
    "process": Text(
        "製造水泥、鋼鐵、玻璃等產品時，由化學反應產生的氣體，以及半導體製程、冷媒等逸散的氣體；不含工廠使用的能源。",
        "Gases from the chemistry of making cement, steel or glass, and those that escape from chip-making or cooling. Factories' energy is not here.",
    ),
    "agriculture": Text(
        "牲畜消化與糞尿，以及水稻田產生的甲烷和氧化亞氮。農漁業的用電與用油列在「農林漁牧」。",
        "Methane and nitrous oxide from livestock, their manure and rice paddies. Farms' electricity and fuel are under Farm and fishery energy.",
    ),
    "waste": Text(
        "垃圾掩埋、焚化與堆肥，以及生活污水和事業廢水處理時產生的氣體。",
        "Gases from landfills, incinerators and composting, and from treating sewage and industrial wastewater.",
    ),
}
_SOURCES_NAMED = 3


class Group(NamedTuple):
    label: Text
    meaning: Text
    colour: str
    tonnes: Text
    """Blank where it has no figure."""
    share: str
    length: str
    """Of its bar, as a CSS percentage of the largest group's."""
    sources: Text


def _largest_sources(figures: Figures, group: str) -> Text:
    """By source, so that no facility is named."""
    parts = defaultdict(list)
    for line, _emission, co2e in figures.emissions(Selection(group)):
        if line.key.source != PUBLISHED:
            parts[line.key.source_label].append(co2e)
    sums = {label: tonnes for label, each in parts.items() if (tonnes := fsum(each)) > 0}
    largest = sorted(sums, key=lambda label: -sums[label])[:_SOURCES_NAMED]
    return COMMA.join(Text.of(" ").join([label, readable(sums[label])]) for label in largest)


def groups(compilation: Compilation) -> list[Group]:
    """The largest first. One without a figure is listed too, so that it is not taken to be zero."""
    figures = compilation.figures
    tonnes = {code: figures.sum(Selection(code)) for code in compilation.catalogue.groups}
    largest = max(each or 0 for each in tonnes.values())
    return [
        Group(
            compilation.catalogue.groups[code],
            MEANINGS.get(code, NOTHING),
            GROUP_COLOURS.get(code, MUTED),
            NOTHING if value is None else readable(value),
            share_in_words(ratio(value, figures.total)),
            f"{max(0, ratio(value, largest) or 0):.2%}",
            _largest_sources(figures, code),
        )
        for code, value in sorted(tonnes.items(), key=lambda each: (each[1] is None, -(each[1] or 0)))
    ]


def forest(compilation: Compilation) -> Text:
    total, tonnes = compilation.figures.total, compilation.figures.sum(Selection(FOREST))
    if tonnes is None:
        return Text("本年度的盤查沒有森林的數值。", "This year's inventory has no figure for the forest.")
    if tonnes > 0:
        return Text(
            "本年度森林因伐採與災害釋出的二氧化碳，比生長所吸收的多 {tonnes}。",
            "Felling and damage released {tonnes} more carbon dioxide than the forest took up.",
        ).format(tonnes=readable(tonnes))
    taken = Text("本年度森林淨吸收 {tonnes}二氧化碳。", "The forest took up a net {tonnes} of carbon dioxide.")
    sentences = [taken.format(tonnes=readable(abs(tonnes)))]
    if total and tonnes and not compilation.partial:
        if total + tonnes < 0:
            net = Text("吸收量比總排放量還多 {net}。", "That is {net} more than all the emissions.")
        else:
            net = Text(
                "相當於總排放量的 {share}；扣除後的淨排放量為 {net}。",
                "That equals {share} of the emissions, and leaves {net}.",
            )
        sentences.append(net.format(share=share_in_words(-tonnes / total), net=readable(abs(total + tonnes))))
    return Text("", " ").join(sentences)


def method(compilation: Compilation) -> Iterator[Text]:
    figures = compilation.figures
    if compilation.publications:
        yield Text(
            "本年度照縣市先前公布的各類別總量列出，未重新計算。計算方法與全球暖化潛勢（GWP）以原報告為準。",
            "This year gives the totals that the county published earlier. That publication's methods and global warming potentials apply.",
        )
        return
    yield Text(
        "排放量多由「用量 × 排放係數」算出，例如用電度數乘以每度電的排碳量；大型工廠則可採用其申報的排放量。範圍是{county}的行政轄區，期間為一整年。",
        "Most emissions are an amount times a factor, such as kilowatt-hours times the carbon in each. Large factories' own reports can stand in. It covers one calendar year within {county}.",
    ).format(county=compilation.inventory.county.label)
    yield Text(
        "甲烷等氣體的暖化能力比二氧化碳強，因此依 IPCC {gwp} 的全球暖化潛勢（GWP）換算成二氧化碳當量後再加總。",
        "Methane and other gases warm more than carbon dioxide does. Each is turned into carbon dioxide equivalent with the global warming potentials of IPCC {gwp}.",
    ).format(gwp=compilation.gwp)
    yield Text(
        "電力的排放算在用電的地方，不算在發電的地方。轄內電廠的排放因此不計入總量，以免重複計算。",
        "Electricity counts where it is used, not where it is made. Power plants in the county are left out of the total, so that nothing counts twice.",
    )
    if generation := figures.sum(Selection(POWER)):
        apart = Text("本年度另列的發電排放為 {tonnes}。", "Power generation, listed apart, emitted {tonnes}.")
        yield apart.format(tonnes=readable(generation))
    yield Text(
        "居民購買的商品在外地生產時的排放，以及運往外縣市處理的廢棄物，不在總量之內。",
        "The total leaves out what is emitted elsewhere to make the goods that residents buy, and waste that is sent away.",
    )
    yield from filter(None, [compilation.estimate_caveat])
    yield from _not_counted(compilation)


def _not_counted(compilation: Compilation) -> Iterator[Text]:
    """First the sources that the open data lists as missing, and then whatever else is marked `NE`."""
    figures, coverage = compilation.figures, compilation.coverage
    if coverage.missing:
        missing = Text(
            "總量應計入的排放源中，有 {n} 個未估算或資料不全：{names}。",
            "Sources of the total that are not estimated, or not in full ({n}): {names}.",
        )
        labels = (missing_label(figures, coverage, code) for code in coverage.missing)
        yield missing.format(n=len(coverage.missing), names=COMMA.join(labels))
    keyed = (line.key for line in figures.lines.values() if line.notation == "NE" and line.key.declared.listed)
    others = (key for key in keyed if key.source not in coverage.missing)
    if names := dict.fromkeys(key.item_label if key.source == PUBLISHED else key.source_label for key in others):
        also = Text(
            "另有全部或部分未估算、但不列為總量缺漏的項目：{names}。",
            "Not estimated, wholly or in part, but not counted as missing from the total: {names}.",
        )
        yield also.format(names=COMMA.join(names))
