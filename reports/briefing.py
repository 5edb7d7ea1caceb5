"""The six slides with which an officer briefs her chief, from the report's own sentences, tables and charts."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from basics.quantities.counties import COUNTIES
from basics.quantities.numbers import fixed
from basics.quantities.text import DOT, Text
from basics.quantities.years import runs_label, year_label
from inventory.compilation import Compilation
from inventory.core.analysis.targets import verdict_of
from inventory.core.engine.figures import ratio
from inventory.records.estimates import estimates_of
from reports.charts import analysis, report
from reports.charts.results import Chart, groups
from reports.confidential import for_public
from reports.document import change, summary
from reports.document.report import blank_report
from reports.phrases import about, ourselves
from reports.tables import cautions
from reports.tables.table import Table
from reports.tables.targets import Progress, measures

_MUNICIPALITIES = frozenset(code for code in COUNTIES if code.startswith("6"))
"""The six special municipalities, whose official codes begin so."""
_MOST_MEASURES, _LONGEST_NAME = 6, 44
_OTHERS_ESTIMATED = Text(
    "其他縣市為依全國統計所作的推估值，不是其盤查結果，並隨統計資料更新。",
    "The others are estimates from national statistics as they stand today, not those counties' inventories.",
)


class Slide(NamedTuple):
    title: object
    sentences: Sequence[object] = ()
    charts: Sequence[Chart | None] = ()
    key_figures: Sequence[tuple[object, object, object]] = ()
    table: Table | None = None


class Briefing(NamedTuple):
    name: str
    mark: str
    """On every slide: that it is a draft, or its version."""
    draft: bool
    cautions: list[str]
    """On every slide too, since one may be shown alone."""
    slides: list[Slide]


def _total(own: Compilation, name: Text) -> Slide:
    if (total := own.figures.total) is None:
        return Slide(name, [summary.NO_TOTAL])
    return Slide(name, [summary.headline(own, about(total))], [groups(own)], summary.key_figures(own, total))


def _trend(own: Compilation, progress: Progress) -> Slide:
    chart = analysis.trend_and_target(progress)
    sentences = [
        change.against_earlier_year(own) or change.against_base_year(own),
        Text("", " ").join(summary.target_in_words(own)),
    ]
    if own.publishing and (
        unshown := [year for year in own.county_years if year < own.year and year not in progress.years]
    ):
        sentences.append(
            Text("尚未核定，未列入：{years}。", "Not approved, and not shown: {years}.").format(
                years=runs_label(unshown)
            )
        )
    return Slide(Text("歷年趨勢與減量目標", "The trend and the target"), sentences, [chart])


def _causes(own: Compilation) -> Slide:
    found = change.change_of(own)
    charts = [analysis.by_group(found), analysis.by_effect(found)]
    sentences = [
        Text("", " ").join([change.against_base_year(own), change.groups_that_moved(own) or ""]),
        change.main_causes(own),
    ]
    return Slide(Text("排放量為何增減", "Why it changed"), sentences, charts)


def _largest(own: Compilation) -> Slide:
    charts = [report.sources(own) or groups(own), report.sites(own)]
    return Slide(Text("主要排放源與事業", "The largest sources and sites"), [summary.largest_sources(own)], charts)


def _peers(own: Compilation) -> Slide:
    """The county's own figure stands among the others' estimates, so that it is the one of the first slide."""
    county = own.inventory.county_id
    municipality = county in _MUNICIPALITIES
    title = (
        Text("與六都比較", "Among the six municipalities")
        if municipality
        else Text("與其他縣市比較", "Among the other counties")
    )
    estimates = {
        code: each
        for code, each in estimates_of(own.year, own.gwp).items()
        if (code in _MUNICIPALITIES) == municipality
    }
    totals = {code: each.total for code, each in estimates.items()} | {county: own.figures.total}
    if own.partial or None in totals.values():
        return Slide(title, [Text("本年度沒有可互相比較的完整總量。", "This year has no whole totals to compare.")])
    people = {code: each.figures.statistics.get("population") for code, each in estimates.items()}
    people[county] = summary.population_of(own) or people[county]
    whole = {code: total or 0 for code, total in totals.items()}
    a_head = {code: ratio(total, people[code]) or 0 for code, total in totals.items()}
    first, second = (1 + sum(each > figures[county] for each in figures.values()) for figures in (whole, a_head))
    sentence = Text(
        "在 {count} 個縣市中，{us}的總排放量排名第 {first}；人均 {tonnes} 公噸，排名第 {second}。",
        "Of these {count}, {us} ranks {first} by its total, and {second} with {tonnes} tonnes a person.",
    ).format(count=len(totals), us=ourselves(own), tonnes=fixed(a_head[county], 1), first=first, second=second)
    charts = [
        report.among_counties(name, name, figures, county, unit)
        for name, figures, unit in (
            (Text("總排放量", "Total emissions"), whole, Text("公噸 CO₂e", "t CO₂e")),
            (Text("人均排放量", "Per person"), a_head, Text("公噸 CO₂e／人", "t CO₂e a person")),
        )
    ]
    return Slide(title, [Text("", " ").join([sentence, _OTHERS_ESTIMATED])], charts)


def _short(name: str) -> str:
    """Its end is kept, where its marks stand."""
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 8]}…{name[-7:]}"


def _measures(own: Compilation, progress: Progress) -> Slide:
    """The register's largest measures, with their lead agency, period, status and expected tonnes."""
    planned = [each for each in own.plan.measures if not each.get("left_out")]
    title, table = Text("減量措施", "Measures"), measures(own.plan._replace(measures=planned))
    verdict = verdict_of(progress.bridges())
    if not planned:
        none = Text(
            "尚未登錄減量措施。下表為國家目標，供參考。",
            "No measures are in the register yet. The nation's targets, for reference:",
        )
        return Slide(title, [none, verdict and verdict.in_full], table=progress.national())
    shown = (0, 1, 2, 5)
    rows = sorted((row for row in table.rows if row.depth), key=lambda row: -float(row.cells[5].value or 0))
    rows = [
        replace(row, label=_short(row.label), cells=[row.cells[at] for at in shown])
        for row in (*rows[:_MOST_MEASURES], table.rows[-1])
    ]
    count = Text(
        "共 {count} 項，表列預期減量最大的 {shown} 項；合計含全部。",
        "{count} in all. The table has the {shown} largest, and the total of all.",
    )
    cut = len(planned) > _MOST_MEASURES
    sentences = [cut and count.format(count=len(planned), shown=_MOST_MEASURES), verdict and verdict.in_full]
    return Slide(title, sentences, table=replace(table, columns=[table.columns[at] for at in shown], rows=rows))


def briefing_of(compilation: Compilation) -> Briefing:
    own = for_public(compilation)
    document, progress = blank_report(own), Progress(own)
    name = Text("{county} {year} 溫室氣體盤查簡報", "{county}: greenhouse-gas inventory {year}")
    name = name.format(county=own.inventory.county.label, year=year_label(own.year))
    slides = [_total(own, name)]
    if own.figures.total is not None:
        slides += [_trend(own, progress), _causes(own), _largest(own), _peers(own), _measures(own, progress)]
    mark = DOT.join([own.inventory.label, f"GWP {own.gwp}", document.mark])
    return Briefing(str(name), str(mark), document.draft, cautions(own), slides)
