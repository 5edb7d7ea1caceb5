"""What each chart shows. Its title states its finding; its table has the same figures."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from basics.quantities.numbers import fixed, percent
from basics.quantities.text import COMMA, Text
from basics.quantities.years import year_label
from inventory.compilation import Compilation
from inventory.core.engine.catalogue import TODAY, Catalogue
from inventory.core.engine.figures import add
from inventory.core.engine.selection import Selection
from inventory.records.summaries import Summary
from reports.tables.six_sectors import groups_by_sector, sector_tonnes
from reports.tables.table import EMISSIONS
from reports.tables.totals import scopes_in_total
from reports.tables.years import by_year, partial_note, trend_notes

ACCENT, MUTED = "#14573f", "#a9b3ad"
GROUP_COLOURS = {
    "residential_commercial": "#e69f00",
    "farm_energy": "#8c6d31",
    "industry": "#0072b2",
    "transport": "#d55e00",
    "process": "#cc79a7",
    "agriculture": "#009e73",
    "waste": "#56b4e9",
}
"""Okabe and Ito's colour-blind-safe set, with brown for its yellow, which is faint on white."""

PALETTE = ("#0072b2", "#e69f00", "#d55e00", "#009e73", "#cc79a7", "#56b4e9", "#1d2521", "#8c6d31")
"""For series that are not groups."""

COUNTY_PATH_NAME = Text("目標路徑", "Path to the targets")
A_PERSON = Text("公噸 CO₂e／人", "t CO₂e a person")

RANKING, COLUMNS, STACK, LINE, LINES = "ranking", "columns", "stack", "line", "lines"
HISTOGRAM = "histogram"
BARS = "bars"
"""Stacked, and lying down."""
WEDGES = "wedges"
"""Areas over the years, stacked from the first series up."""


@dataclass(frozen=True, slots=True)
class Series:
    name: str
    values: list[float | None]
    colours: list[str]
    """One for the series, or one a value."""
    starts: list[float] | None = None
    """Where each bar of a waterfall begins."""
    measured: bool = True
    """False for a path that is only aimed at."""
    line: bool = False
    """Drawn as a line over the chart's columns or areas."""
    points: bool = False
    """Drawn as markers that no line joins."""
    behind: bool = False
    """A line that the columns stand in front of."""


@dataclass(frozen=True, slots=True)
class Chart:
    title: str
    kind: str
    labels: list[str] | list[int]
    """Categories, or years."""
    series: list[Series]
    table: str
    unit: str = ""
    """Where it is not tonnes CO2e, which are scaled to be read easily."""
    notes: list[str] = field(default_factory=list)


def axis_unit(chart: Chart) -> tuple[float, str]:
    """Chinese counts in ten thousands, English in thousands."""
    if chart.unit:
        return 1, chart.unit
    largest = max((abs(value) for series in chart.series for value in series.values if value), default=0)
    if largest < 100_000:
        return 1, str(Text("公噸 CO₂e", "t CO₂e"))
    return 1_000 if Text.english() else 10_000, str(Text("萬公噸 CO₂e", "thousand t CO₂e"))


def _ranking(compilation: Compilation, sums: Mapping[Text, tuple[float | None, str]], table: str) -> Chart | None:
    figures = compilation.figures
    known = [(value, label, colour) for label, (value, colour) in sums.items() if value is not None]
    if not figures.total:
        return None
    known.sort(key=lambda each: -each[0])
    wording = (
        Text("{part}占不完整總量 {share}", "{part}: {share} of the partial sum")
        if compilation.partial
        else Text("{part}占總排放量 {share}", "{part}: {share} of the total")
    )
    title = str(wording.format(part=known[0][1], share=percent(known[0][0] / figures.total)))
    series = Series(str(EMISSIONS), [each[0] for each in known], [each[2] for each in known])
    return Chart(title, RANKING, [str(each[1]) for each in known], [series], table)


def groups(compilation: Compilation) -> Chart | None:
    figures, names = compilation.figures, compilation.catalogue.groups
    sums = {name: (figures.sum(Selection(group)), GROUP_COLOURS.get(group, MUTED)) for group, name in names.items()}
    return _ranking(compilation, sums, "groups")


def six_sectors(compilation: Compilation) -> Chart | None:
    """A sector has the colour of the group of its name, or else of its first."""
    tonnes, names = sector_tonnes(compilation.figures), compilation.catalogue.act_sectors
    sums = {
        names[code]: (tonnes[code], GROUP_COLOURS.get(code if code in own else own[0], MUTED))
        for code, own in groups_by_sector(compilation.figures).items()
        if own
    }
    return _ranking(compilation, sums, "six-sectors")


def scopes(compilation: Compilation) -> Chart | None:
    figures, names = compilation.figures, compilation.catalogue.scopes
    sums = {names[scope]: (figures.sum(Selection(scope=scope)), ACCENT) for scope in scopes_in_total(figures)}
    return _ranking(compilation, sums, "scopes")


def gases(compilation: Compilation) -> Chart | None:
    figures, names = compilation.figures, compilation.catalogue.gases
    sums = {name: (figures.sum(Selection(gas=gas)), ACCENT) for gas, name in names.items()}
    return _ranking(compilation, sums, "gases")


def _movement(moved: float, year: int, since: int) -> str:
    share = percent(abs(moved))
    if share == percent(0):
        title = Text("{year} 排放量與 {since} 持平", "Emissions in {year} were level with {since}")
    elif moved < 0:
        title = Text("{year} 排放量較 {since} 減少 {share}", "Emissions in {year} were {share} below {since}")
    else:
        title = Text("{year} 排放量較 {since} 增加 {share}", "Emissions in {year} were {share} above {since}")
    return str(title.format(year=year_label(year), since=year_label(since), share=share))


def base_year(compilation: Compilation) -> Chart | None:
    base, year, since = compilation.base, compilation.inventory.year, compilation.base_year
    if not base or compilation.change is None or year == since:
        return None
    grouping = compilation.alongside(compilation.base_coverage)
    series = [
        Series(
            str(year_label(each)), [add(map(figures.sum, grouping.selections(g))) for g in grouping.labels], [colour]
        )
        for each, figures, colour in ((since, base, MUTED), (year, compilation.figures, ACCENT))
    ]
    labels = [str(label) for label in grouping.labels.values()]
    return Chart(_movement(compilation.change, year, since), COLUMNS, labels, series, "base-year")


def trend(compilation: Compilation) -> Chart | None:
    return trend_of(by_year(compilation), compilation.base_year, compilation.gwp, compilation.catalogue)


def group_series(years: Mapping[int, Summary | None], catalogue: Catalogue) -> list[Series]:
    """Each group's tonnes by year, for the groups that have any."""
    series = [
        Series(
            str(label), [each.places.get(g) if each else None for each in years.values()], [GROUP_COLOURS.get(g, MUTED)]
        )
        for g, label in catalogue.groups.items()
    ]
    return [each for each in series if any(value is not None for value in each.values)]


def trend_of(every: dict[int, Summary], base: int, gwp: str, catalogue: Catalogue = TODAY) -> Chart | None:
    years = {year: summary for year, summary in every.items() if summary.total is not None}
    if len(years) < 2:
        return None
    last = max(years)
    since = base if base in years and base != last else min(years)
    moved = years[last].change_from(years[since])
    title = str(Text("歷年排放量", "Emissions by year")) if moved is None else _movement(moved, last, since)
    return Chart(title, STACK, list(years), group_series(years, catalogue), "trend", notes=trend_notes(years, gwp))


def under_a_path(
    title: Text, every: Mapping[int, Summary], path: tuple[Text, dict[int, float]], catalogue: Catalogue, gwp: str
) -> Chart:
    """Each year's groups as a column, under a named path. A partial sum is left out, since it would look like progress."""
    name, levels = path
    known = {year: each for year, each in every.items() if each.total is not None}
    whole = {year: each for year, each in known.items() if not each.partial}
    years = list(range(min(*whole, *levels), max(*whole, *levels) + 1))
    line = Series(str(name), [levels.get(year) for year in years], [ACCENT], measured=False, line=True)
    about_path = Text(
        "目標路徑是由基準年到各目標年的直線，並非預測。",
        "The path runs straight from the base year through each target. It is not a forecast.",
    )
    notes = [str(about_path), *trend_notes(whole, gwp)]
    if partial := [year_label(year) for year in known if year not in whole]:
        left_out = Text("{years} 僅為不完整總量，圖中未列。", "Partial sums are not drawn: {years}.")
        notes.append(str(left_out.format(years=COMMA.join(partial))))
    series = [*group_series({year: whole.get(year) for year in years}, catalogue), line]
    return Chart(str(title), STACK, years, series, "trend", notes=notes)


def per_person(compilation: Compilation) -> Chart | None:
    summaries = by_year(compilation)
    years = {year: each.per_person for year, each in summaries.items() if each.per_person is not None}
    if not years:
        return None
    last = max(years)
    title = name = Text("人均排放", "Per person")
    if not summaries[last].partial:
        finding = Text("{year} 人均排放 {tonnes} 公噸", "{tonnes} tonnes a person in {year}")
        title = finding.format(tonnes=fixed(years[last], 2), year=year_label(last))
    series = Series(str(name), list(years.values()), [ACCENT])
    notes = [str(note)] if (note := partial_note({year: summaries[year] for year in years})) else []
    return Chart(str(title), LINE, list(years), [series], "per-person", str(A_PERSON), notes=notes)


CHARTS: dict[str, Callable[[Compilation], Chart | None]] = {
    "groups": groups,
    "six-sectors": six_sectors,
    "scopes": scopes,
    "gases": gases,
    "base-year": base_year,
    "trend": trend,
    "per-person": per_person,
}
"""By the table that each belongs to."""
