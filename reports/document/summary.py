"""The one-page summary."""

from dataclasses import replace

from basics.quantities.numbers import fixed, percent, plain
from basics.quantities.rounding import readable, readable_parts
from basics.quantities.text import COMMA, NOTHING, Text
from basics.quantities.years import year_label
from inventory.compilation import Compilation
from inventory.compilation.profile import POPULATION
from inventory.core.analysis.targets import next_bridge, verdict_of
from inventory.core.engine.figures import ratio
from inventory.core.engine.selection import Selection
from inventory.core.methods.groups import FOREST
from reports.charts.report import ranked_sources
from reports.charts.results import CHARTS
from reports.document import change
from reports.document.blocks import Document
from reports.document.narrative import year_in_prose
from reports.document.potentials import in_other_sets
from reports.phrases import TONNES_CO2E, about, ourselves, share_of, the_total
from reports.tables.targets import NOT_PROJECTED, Progress

NO_TOTAL = Text("本年度尚無可計算的排放量。", "No emissions can be calculated for this year yet.")
_NAMED = 3


def headline(compilation: Compilation, amount: object) -> Text:
    """The sentence that gives the total, or calls it a partial sum."""
    if compilation.partial:
        sentence = Text(
            "{county} {year}已盤查的排放源，不完整總量為 {amount}。",
            "For {year}, the sources that {county} has inventoried give a partial sum of {amount}.",
        )
    else:
        sentence = Text("{county} {year}溫室氣體總排放量為 {amount}。", "{county} emitted {amount} in {year}.")
    return sentence.format(
        county=compilation.inventory.county.label, year=year_in_prose(compilation.year), amount=amount
    )


def population_of(compilation: Compilation) -> float | None:
    """The inventory's own figure, or else the one that the county's profile prints for the same year."""
    official = compilation.profile.get(POPULATION)
    return compilation.figures.statistics.get("population") or (
        official.years.get(compilation.year) if official else None
    )


def whose_population(compilation: Compilation) -> Text | None:
    """Says so where the tonnes a person rest on the profile's population, or why there are none."""
    if compilation.partial or compilation.figures.statistics.get("population"):
        return None
    if population_of(compilation):
        return Text(
            "人口數採第一章所列政府統計的年底人口。", "The population is the official year-end figure in Chapter 1."
        )
    return Text(
        "因無本年度的人口數，未計算人均排放量。",
        "The year's population is not known, so no figure is given for each inhabitant.",
    )


def _per_person(compilation: Compilation) -> str | None:
    tonnes = ratio(compilation.figures.total, population_of(compilation))
    return None if tonnes is None or compilation.partial else fixed(tonnes, 1 if tonnes >= 1 else 2)


def key_figures(compilation: Compilation, total: float) -> list[tuple[object, object, object]]:
    name = Text("不完整總量", "Partial sum") if compilation.partial else Text("總排放量", "Total emissions")
    if standing := compilation.standing_label:
        name = Text("{name}（{standing}）", "{name} ({standing})").format(
            name=name, standing=Text(standing.zh, standing.en.lower())
        )
    tiles: list[tuple[object, object, object]] = [(name, *readable_parts(total, TONNES_CO2E))]
    if tonnes := _per_person(compilation):
        tiles.append((Text("人均排放量", "Per person"), tonnes, TONNES_CO2E))
    if compilation.change is not None and compilation.year != compilation.base_year:
        since = year_label(compilation.base_year)
        tiles.append((Text("較基準年", "From the base year"), percent(compilation.change, signed=True), since))
    if found := change.change_on_earlier_year(compilation):
        earlier, moved = found
        tiles.append(
            (Text("較前次盤查", "From the last inventory"), percent(moved, signed=True), year_label(earlier.year))
        )
    if target := next_bridge(Progress(compilation).bridges(projected=False), compilation.year):
        tiles.append((Text("減量目標", "Target"), f"-{plain(target.reduction)}%", year_label(target.year)))
    return tiles


def largest_sources(compilation: Compilation) -> Text | None:
    figures = compilation.figures
    if not (ranked := ranked_sources(figures)[:_NAMED]):
        return None
    part = Text("{name} {tonnes}（{share}）", "{name} ({tonnes}, {share})")
    parts = COMMA.join(
        part.format(
            name=source.label_in(compilation.catalogue), tonnes=readable(tonnes), share=share_of(tonnes, figures.total)
        )
        for source, tonnes in ranked
    )
    return Text("主要排放來源為{parts}。", "The largest sources: {parts}.").format(parts=parts)


def _forest(compilation: Compilation) -> Text | None:
    if not (tonnes := compilation.figures.sum(Selection(FOREST))):
        return None
    if tonnes < 0:
        sentence = Text(
            "森林碳匯淨移除 {tonnes}，另行列示，未自{total}扣除。",
            "On balance the forest removed {tonnes}, which is not subtracted from {total}.",
        )
    else:
        sentence = Text(
            "森林淨排放 {tonnes}，另行列示，未計入{total}。",
            "On balance the forest emitted {tonnes}, which is not in {total}.",
        )
    return sentence.format(tonnes=about(abs(tonnes)), total=the_total(compilation))


def target_in_words(compilation: Compilation) -> list[Text]:
    us, bridges = ourselves(compilation), Progress(compilation).bridges()
    if not (target := next_bridge(bridges, compilation.year)):
        return [
            Text("本報告未列{us}自訂的減量目標。", "This report states no target that {us} has set itself.").format(
                us=us
            )
        ]
    stated = Text(
        "{us}的減量目標為 {year}較基準年減少 {cut}%。", "The target of {us} for {year} is {cut}% below the base year."
    ).format(us=us, year=year_in_prose(target.year), cut=plain(target.reduction))
    if target.level is None or target.distance is None or compilation.partial:
        return [stated]
    level = Text("目標排放量為 {level}。", "That is {level}.").format(level=readable(target.level))
    verdict = verdict_of(bridges)
    unprojected = NOT_PROJECTED if compilation.plan.outlook == {} else NOTHING
    return [stated, level, target.distance_in_words, verdict.in_full if verdict else unprojected]


def _limits(compilation: Compilation) -> list[Text]:
    """In short. Chapters 3 and 4 name the sources concerned."""
    figures, limits = compilation.figures, []
    if compilation.partial:
        sentence = Text(
            "本年度有 {n} 個排放源缺少全年數值（見第三章），以上數字不代表{us}的總排放量。",
            "Sources without a figure for the whole year: {n} (Chapter 3). These figures are therefore not the total of {us}.",
        )
        limits.append(sentence.format(n=len(compilation.coverage.missing), us=ourselves(compilation)))
    elif missing := compilation.coverage.missing:
        sentence = Text(
            "應計入總排放量的排放源中，有 {n} 個未估算或資料不全，詳見第三章。",
            "Sources not estimated, or not in full: {n} (Chapter 3).",
        )
        limits.append(sentence.format(n=len(missing)))
    if not figures.complete:
        limits.append(Text("部分項目無法計算，未予計入。", "Some entries cannot be calculated, and are left out."))
    if other_sets := in_other_sets(compilation):
        limits.append(other_sets)
    if compilation.restated:
        sentence = Text("本報告的數字係由 {own} 改以 {gwp} 換算。", "The figures are restated from {own} to {gwp}.")
        limits.append(sentence.format(own=figures.own_gwp, gwp=figures.gwp))
    return limits


def summary(document: Document, compilation: Compilation) -> None:
    document.chapter(Text("摘要", "Summary"), numbered=False)
    if (total := compilation.figures.total) is None:
        document.say(NO_TOTAL)
        return
    document.key_figures(key_figures(compilation, total))
    tonnes = _per_person(compilation)
    each_person = tonnes and Text("平均每人 {tonnes} 公噸。", "That is {tonnes} tonnes a person.").format(tonnes=tonnes)
    document.say(
        headline(compilation, about(total)),
        each_person,
        whose_population(compilation),
        compilation.estimate_caveat,
        *_limits(compilation),
    )
    document.say(largest_sources(compilation), _forest(compilation))
    trend = CHARTS["trend"](compilation)  # its notes stand with the trend's own section
    document.figure(replace(trend, notes=[]) if trend else CHARTS["groups"](compilation), height=130 if trend else 120)
    document.subheading(Text("增減情形與原因", "The change, and its reasons"))
    document.say(
        change.against_base_year(compilation),
        change.groups_that_moved(compilation),
        compilation.base_caution,
        *change.comparison_caveats(compilation),
    )
    document.say(change.main_causes(compilation), change.against_earlier_year(compilation))
    document.subheading(Text("減量目標", "The target"))
    document.say(*target_in_words(compilation))
