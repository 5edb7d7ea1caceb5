"""The charts that only the report has: the county's statistics, and emissions source by source."""

from collections import defaultdict

from basics.quantities.counties import COUNTIES
from basics.quantities.text import Text
from inventory.compilation import Compilation
from inventory.compilation.profile import Indicator
from inventory.core.engine.figures import Figures
from inventory.core.engine.selection import TOTAL, Selection
from inventory.core.methods.other import PUBLISHED
from inventory.records.summaries import Summary
from reports.charts.results import (
    A_PERSON,
    ACCENT,
    BARS,
    COLUMNS,
    GROUP_COLOURS,
    LINE,
    MUTED,
    PALETTE,
    RANKING,
    STACK,
    Chart,
    Series,
)
from reports.confidential import listed
from reports.largest_sites import ranked_sites
from reports.phrases import share_of, the_total
from reports.tables.naming import name_of
from reports.tables.table import EMISSIONS
from reports.tables.totals import scopes_in_total

_MOST_BARS = 10


def _scale(largest: float, unit: Text) -> tuple[float, str]:
    """What to divide by so that an axis reads easily, and the unit that results."""
    steps = ((1e9, "billion "), (1e6, "million "), (1e3, "thousand ")) if Text.english() else ((1e8, "億"), (1e4, "萬"))
    scale, word = next((step for step in steps if largest >= step[0]), (1, ""))
    return scale, f"{word}{unit}"


def over_the_years(title: Text, indicators: dict[Text, Indicator], unit: Text) -> Chart | None:
    """Several are stacked, over the years that all of them have. One year makes no chart."""
    if not indicators:
        return None
    years = sorted(set.intersection(*(set(each.years) for each in indicators.values())))
    largest = max((sum(each.years[year] for each in indicators.values()) for year in years), default=0)
    if len(years) < 2 or not largest:
        return None
    scale, scaled_unit = _scale(largest, unit)
    colours = PALETTE if len(indicators) > 1 else (ACCENT,)
    series = [
        Series(str(name), [each.years[year] / scale for year in years], [colour])
        for (name, each), colour in zip(indicators.items(), colours, strict=False)
    ]
    return Chart(str(title), STACK if len(series) > 1 else COLUMNS, years, series, "", scaled_unit)


def among_counties(title: Text, name: Text, figures: dict[str, float], county: str, unit: Text) -> Chart | None:
    if not any(figures.values()):
        return None
    ranked = sorted(figures, key=lambda code: (-figures[code], code))
    scale, scaled_unit = _scale(max(figures.values()), unit)
    colours = [ACCENT if code == county else MUTED for code in ranked]
    series = Series(str(name), [figures[code] / scale for code in ranked], colours)
    return Chart(str(title), RANKING, [str(COUNTIES[code]) for code in ranked], [series], "", scaled_unit)


def ranked_sources(figures: Figures, within: Selection = TOTAL) -> list[tuple[Selection, float]]:
    """Largest first, without those that emit nothing. A published total counts as one source, named by its group."""
    found: dict[Selection, float] = defaultdict(float)
    for line, emission, co2e in figures.emissions(within):
        source = "" if line.key.source == PUBLISHED else line.key.source
        found[Selection(emission.place, source=source)] += co2e
    return sorted(((source, tonnes) for source, tonnes in found.items() if tonnes > 0), key=lambda each: -each[1])


def _largest(bars: list[tuple[Text, float, str]], title: Text) -> Chart | None:
    """Takes each bar's label, tonnes and group. The smallest go into one bar, and fewer than three make no chart."""
    ranked = sorted((bar for bar in bars if bar[1] > 0), key=lambda bar: -bar[1])
    if len(ranked) < 3:
        return None
    if len(ranked) > _MOST_BARS:
        rest = ranked[_MOST_BARS - 1 :]
        others = Text("其他 {n} 項", "{n} others").format(n=len(rest))
        ranked[_MOST_BARS - 1 :] = [(others, sum(bar[1] for bar in rest), "")]
    series = Series(str(EMISSIONS), [bar[1] for bar in ranked], [GROUP_COLOURS.get(bar[2], MUTED) for bar in ranked])
    return Chart(str(title), RANKING, [str(bar[0]) for bar in ranked], [series], "")


def items(compilation: Compilation, within: Selection, title: Text) -> Chart | None:
    """Down to each fuel, animal, crop or product."""
    figures = listed(compilation)
    found: dict[Selection, float] = defaultdict(float)
    for line, emission, co2e in figures.emissions(within):
        item = Selection(emission.place, source=line.key.source, item=line.key.item)
        found[Selection(emission.place) if line.key.source == PUBLISHED else item] += co2e
    return _largest([(name_of(each, figures), tonnes, each.place) for each, tonnes in found.items()], title)


def sources(compilation: Compilation) -> Chart | None:
    ranked = ranked_sources(compilation.figures)
    if not any(source.source for source, _tonnes in ranked):
        return None
    title = Text("前三大排放源合計占{total} {share}", "The three largest sources make up {share} of {total}")
    share = share_of(sum(tonnes for _source, tonnes in ranked[:3]), compilation.figures.total)
    bars = [(source.label_in(compilation.catalogue), tonnes, source.place) for source, tonnes in ranked]
    return _largest(bars, title.format(total=the_total(compilation), share=share))


def groups_by_scope(compilation: Compilation) -> Chart | None:
    figures, catalogue = compilation.figures, compilation.catalogue
    if not (purchased := figures.sum(Selection(scope="2"))):
        return None
    groups = [group for group in catalogue.groups if figures.sum(Selection(group))]
    groups.sort(key=lambda group: -(figures.sum(Selection(group)) or 0))
    series = [
        Series(str(catalogue.scopes[scope]), [figures.sum(Selection(group, scope=scope)) for group in groups], [colour])
        for scope, colour in zip(scopes_in_total(figures), (PALETTE[0], PALETTE[1], MUTED), strict=False)
    ]
    title = Text(
        "各類別的範疇組成：範疇二占{total} {share}", "Each group by scope: scope 2 is {share} of {total}"
    ).format(total=the_total(compilation), share=share_of(purchased, figures.total))
    return Chart(str(title), BARS, [str(catalogue.groups[group]) for group in groups], series, "scopes")


def per_person(years: dict[int, Summary]) -> Chart | None:
    """Of three years or more. A partial sum has no figure a person."""
    known = {year: each.per_person for year, each in years.items() if each.per_person is not None and not each.partial}
    if len(known) < 3:
        return None
    series = Series(str(Text("人均排放量", "Per person")), list(known.values()), [ACCENT])
    title = Text("歷年人均排放量", "Emissions a person, by year")
    return Chart(str(title), LINE, list(known), [series], "per-person", str(A_PERSON))


def sites(compilation: Compilation) -> Chart | None:
    """The registered sites in the total, by the emissions that they report."""
    figures = compilation.figures
    lines = [line for line in ranked_sites(figures) if line.place in compilation.catalogue.groups][:_MOST_BARS]
    bars = [(Text.of(line.key.name), figures.co2e(line) or 0, line.place) for line in lines]
    title = Text("{count} 家列管事業占{total} {share}", "{count} registered sites: {share} of {total}")
    share = share_of(sum(bar[1] for bar in bars), figures.total)
    return _largest(bars, title.format(count=len(bars), total=the_total(compilation), share=share))
