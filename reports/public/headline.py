"""The four figures that a county's public page leads with, and the sentences that say them."""

from math import isclose
from typing import NamedTuple

from basics.quantities.numbers import fixed, percent, plain, share_in_words
from basics.quantities.rounding import readable, readable_parts
from basics.quantities.text import COMMA, DOT, NOTHING, Text
from basics.quantities.years import year_label
from inventory.core.analysis.targets import next_bridge
from inventory.core.engine.coverage import PARTIAL_SUM
from inventory.core.estimate.caveats import standing_label
from inventory.core.estimate.reliance import Reliance
from reports.public.published import Published

_SENTENCES = Text("", " ")
_NO_FIGURE = Text.of("—")
_MOSTLY = 0.5


class Fact(NamedTuple):
    label: Text
    figure: Text = _NO_FIGURE
    unit: Text = NOTHING
    remark: Text = NOTHING
    sentence: Text = NOTHING
    """The same in prose. Blank where there is no figure."""
    caveat: Text = NOTHING
    """What must be quoted with it."""


def _total(published: Published) -> Fact:
    summary, label = published.years[published.year], Text("總排放量", "Total emissions")
    if summary.total is None:
        return Fact(label, remark=Text("本年度沒有排放量數值。", "This year has no figure."))
    if summary.partial:
        sentence = Text(
            "{county} {year} 已盤查的排放源共排放 {tonnes}溫室氣體；這是不完整總量，不是全{unit}的總量。",
            "The sources that {county} counted in {year} emitted {tonnes} of greenhouse gases. That is a partial sum, not its total.",
        )
    else:
        sentence = Text(
            "{county} {year} 排放了 {tonnes}溫室氣體。", "{county} emitted {tonnes} of greenhouse gases in {year}."
        )
    county, estimated = published.county, published.reliance[published.year].share
    if estimated and estimated > _MOSTLY:
        label = Text("總排放量（推估）", "Total emissions (estimated)")
    return Fact(
        PARTIAL_SUM if summary.partial else label,
        *readable_parts(summary.total),
        Text("以二氧化碳當量（CO₂e）計，未扣除森林吸收量。", "As carbon dioxide equivalent (CO₂e), before the forest."),
        sentence.format(
            county=county.label,
            unit=county.name_zh[-1],
            year=year_label(published.year),
            tonnes=readable(summary.total),
        ),
        published.latest.estimate_caveat or NOTHING,
    )


def _per_person(published: Published) -> Fact:
    summary, label = published.years[published.year], Text("平均每人", "Per person")
    if summary.partial:
        return Fact(label, remark=Text("不完整總量不計算人均排放。", "Not stated for a partial sum."))
    if summary.per_person is None or not summary.population:
        return Fact(label, remark=Text("本年度的盤查未載人口數。", "This year's inventory has no population."))
    tonnes, people = fixed(summary.per_person, 1 if summary.per_person >= 1 else 2), fixed(summary.population, 0)
    return Fact(
        label,
        Text.of(tonnes),
        Text("公噸", "tonnes"),
        Text("以人口 {people} 人計算，含產業的排放。", "For {people} residents, industry included.").format(
            people=people
        ),
        Text("平均每人 {tonnes} 公噸。", "That is {tonnes} tonnes a person.").format(tonnes=tonnes),
    )


def _why_no_change(published: Published) -> Text:
    if published.latest.base_year == published.year:
        return Text("本年度就是基準年。", "This year is the base year.")
    if not published.base or not published.base.total:
        return Text("基準年沒有已公開的數值。", "The base year has no published figure.")
    if published.year in published.uncompared:
        return Text(
            "本年度核定時，未與目前公開的基準年版本比較。", "It was approved without this version of the base year."
        )
    return Text("兩個年度涵蓋的排放源不同，不作比較。", "The two years do not cover the same sources.")


def estimate_tag(reliance: Reliance, year: int) -> Text:
    """For a list of counties. Blank where nothing is estimated."""
    if not reliance.share:
        return NOTHING
    tag = Text("推估占 {share}", "{share} estimated").format(share=share_in_words(reliance.share))
    if isclose(reliance.share, 1):
        tag = Text("全部推估", "All estimated")
    return DOT.join([tag, standing_label(reliance, year)])


def _change_caveats(published: Published) -> Text:
    """What qualifies the change from the base year, which must be published."""
    assert published.base
    latest, caveats = published.latest, []
    years = (
        (Text("基準年", "the base year"), published.base),
        (Text("本年度", "this year"), published.years[latest.year]),
    )
    for name, summary in years:
        if summary.foreign_sets:
            caveat = Text(
                "{name}有排放量以 {sets} 的全球暖化潛勢（GWP）計算，無法換算為 {gwp}，增減僅供參考。",
                "Figures of {name} are in the GWP set {sets} and could not be restated in {gwp}, so compare with care.",
            )
            caveats.append(caveat.format(name=name, sets=COMMA.join(summary.foreign_sets), gwp=latest.gwp))
    return Text("", " ").join([*caveats, latest.base_gap or NOTHING])


def _change(published: Published) -> Fact:
    since, moved = year_label(published.latest.base_year), published.change_of(published.year)
    label = Text("較基準年增減", "Since the base year")
    if moved is None or published.latest.base_year == published.year:
        return Fact(label, remark=_why_no_change(published))
    assert published.base
    share, sign = percent(abs(moved)), ""
    if share == percent(0):
        sentence = Text("總量與基準年 {since} 持平。", "The total is level with {since}, the base year.")
    elif moved < 0:
        sign = "−"
        sentence = Text(
            "總量比基準年 {since} 減少 {share}。", "The total is {share} less than in {since}, the base year."
        )
    else:
        sign = "+"
        sentence = Text(
            "總量比基準年 {since} 增加 {share}。", "The total is {share} more than in {since}, the base year."
        )
    remark = Text("{since} 排放 {tonnes}。", "In {since} it was {tonnes}.")
    if published.base.partial:
        remark = Text("{since} 的不完整總量為 {tonnes}。", "The partial sum of {since} was {tonnes}.")
    return Fact(
        label,
        Text.of(sign + share),
        remark=remark.format(since=since, tonnes=readable(published.base.total or 0)),
        sentence=sentence.format(since=since, share=share),
        caveat=_change_caveats(published),
    )


def _target(published: Published) -> Fact:
    """The next target, or the last once all have passed."""
    if not (target := next_bridge(published.bridges, published.year)):
        remark = Text("本年度的盤查未載減量目標。", "This year's inventory states no target.")
        return Fact(Text("減量目標", "Target"), remark=remark)
    values, level = {"year": year_label(target.year), "share": f"{plain(target.reduction)}%"}, target.level
    sentence = Text("{year} 的目標是比基準年減少 {share}。", "The target for {year} is {share} below the base year.")
    aim = (
        NOTHING if level is None else Text("目標值為 {tonnes}。", "That means {tonnes}.").format(tonnes=readable(level))
    )
    return Fact(
        Text("{year} 的目標", "Target for {year}").format(**values),
        Text.of(f"−{values['share']}"),
        remark=_SENTENCES.join([aim, target.distance_in_words]) or Text("與基準年相比。", "From the base year."),
        sentence=sentence.format(**values),
    )


def facts(published: Published) -> list[Fact]:
    return [each(published) for each in (_total, _per_person, _change, _target)]


def in_prose(headline: list[Fact]) -> Text:
    return _SENTENCES.join(text for each in headline for text in (each.sentence, each.caveat))
