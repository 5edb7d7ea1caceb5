"""A pathway's charts: its wedges, its measures' costs, and scenarios side by side."""

from collections.abc import Callable, Mapping
from itertools import cycle
from math import fsum

from basics.quantities.numbers import fixed
from basics.quantities.rounding import readable
from basics.quantities.text import NOTHING, Text
from basics.quantities.years import year_label
from inventory.core.analysis.targets import GRID, Verdict, verdict_of
from inventory.core.projection.results import Wedge
from inventory.core.projection.six_sectors import sector_label
from plans.pathway import PROJECTION, Pathway
from plans.tables import BASELINE, PER_TONNE, TARGET, TARGET_PATH, TOTAL, compared_as, wedges_by_sector
from reports.charts.results import ACCENT, GROUP_COLOURS, LINES, MUTED, PALETTE, RANKING, WEDGES, Chart, Series

SECTOR_COLOURS = {
    "energy": "#cc79a7",
    "manufacturing": GROUP_COLOURS["industry"],
    "buildings": GROUP_COLOURS["residential_commercial"],
    "transport": GROUP_COLOURS["transport"],
    "agriculture": GROUP_COLOURS["agriculture"],
    "environment": GROUP_COLOURS["waste"],
    "": GROUP_COLOURS["farm_energy"],
}
MOST_WEDGES, MOST_COSTS = len(SECTOR_COLOURS), 20
_INK, _REMAINING, _GRID, _TARGET = "#1d2521", "#dfe6e1", "#9a8fc7", "#a8231a"
_ACTUAL = Text("歷年排放量", "Past emissions")
_NET = Text("推估排放量（淨額）", "Projected emissions, net")


def verdict(pathway: Pathway) -> Verdict:
    """The verdict on its targets or, without any, where the projection ends."""
    last = pathway.projection.years[-1]
    said = Text("推估 {year} 排放 {tonnes}", "Projection: {tonnes} in {year}")
    ending = said.format(year=year_label(last), tonnes=readable(pathway.projection.total(last)))
    return verdict_of(pathway.bridges) or Verdict(ending, NOTHING)


def _wedges(pathway: Pathway, by_sector: bool | None) -> list[tuple[str, list[Wedge], str]]:
    """Each area's name, measures and colour. Measures beyond the colours share one area."""
    sectors = wedges_by_sector(pathway.projection)
    acting = [each for wedges in sectors.values() for each in wedges if any(each.tonnes.values())]
    if by_sector or (by_sector is None and len(acting) > MOST_WEDGES):
        return [(str(sector_label(code)), wedges, SECTOR_COLOURS[code]) for code, wedges in sectors.items()]
    rest = []
    if len(acting) > MOST_WEDGES:
        ranked = sorted(acting, key=lambda each: -abs(fsum(each.tonnes.values())))
        rest = ranked[MOST_WEDGES - 1 :]
        acting = [each for each in acting if each in ranked[: MOST_WEDGES - 1]]
    # The first measure of a sector has the sector's colour, and the others those that are left.
    first = {each.measure.sector: each for each in reversed(acting) if each.measure.sector in SECTOR_COLOURS}
    spare = iter([colour for code, colour in SECTOR_COLOURS.items() if code not in first])
    areas = [
        (
            each.measure.name,
            [each],
            SECTOR_COLOURS[code] if first.get(code := each.measure.sector) is each else next(spare),
        )
        for each in acting
    ]
    return areas + ([(str(Text("其他措施", "Other measures")), rest, next(spare))] if rest else [])


def _years(pathway: Pathway) -> list[int]:
    return list(range(min(pathway.actual), pathway.projection.years[-1] + 1))


def _past_and_targets(pathway: Pathway) -> list[Series]:
    def values(of_year: Mapping[int, float]) -> list[float | None]:
        return [of_year.get(year) for year in _years(pathway)]

    found = [Series(str(_ACTUAL), values(pathway.actual), [_INK], line=True)]
    if pathway.targets:
        found.append(Series(str(TARGET_PATH), values(pathway.path), [_TARGET], measured=False, line=True))
        found.append(Series(str(TARGET), values(pathway.targets), [_TARGET], line=True, points=True))
    return found


def _projected(pathway: Pathway, value: Callable[[int], float]) -> list[float | None]:
    return [value(year) if year >= pathway.start.year else None for year in _years(pathway)]


def wedge_chart(pathway: Pathway, by_sector: bool | None = None) -> Chart:
    """A wedge for each measure or, where they are many or it is asked for, for each sector."""
    projection = pathway.projection

    def area(name: str, wedges: list[Wedge], colour: str) -> Series:
        return Series(name, _projected(pathway, lambda year: fsum(each.tonnes[year] for each in wedges)), [colour])

    series = [
        Series(str(TOTAL), _projected(pathway, projection.total), [_REMAINING]),
        *(area(*each) for each in _wedges(pathway, by_sector)),
        Series(str(GRID), _projected(pathway, projection.grid.__getitem__), [_GRID]),
        Series(str(BASELINE), _projected(pathway, projection.baseline.__getitem__), [_INK], measured=False, line=True),
        *_past_and_targets(pathway),
    ]
    if any(value and value < 0 for each in series for value in each.values):
        # A wedge that adds emissions folds back over the area below it, and hides where that ends.
        series.append(Series(str(_NET), _projected(pathway, projection.total), [ACCENT], line=True))
    note = Text("{year} 之後為{what}。", "After {year}: {what}.").format(
        year=year_label(projection.start), what=Text(PROJECTION.zh, PROJECTION.en.lower())
    )
    headline, rests_on = verdict(pathway)
    notes = [str(each) for each in (rests_on, note, pathway.start.grid_caution) if each]
    return Chart(str(headline), WEDGES, _years(pathway), series, "projection", notes=notes)


def cost_chart(pathway: Pathway) -> Chart | None:
    ranked = [(each.measure, each.per_tonne) for each in pathway.costs if each.per_tonne is not None]
    if not ranked:
        return None
    title = Text(
        "推估「{name}」每公噸的經費最低，為 {dollars} 元",
        "Projection: “{name}” is the cheapest, at NT${dollars} a tonne",
    )
    drawn = ranked[:MOST_COSTS]
    colours = [SECTOR_COLOURS.get(measure.sector, MUTED) for measure, _dollars in drawn]
    more = Text("只繪出最低的 {count} 項，其餘見表。", "The cheapest {count} are drawn. The table has all.")
    return Chart(
        str(title.format(name=ranked[0][0].name, dollars=fixed(ranked[0][1], 0))),
        RANKING,
        [measure.name for measure, _dollars in drawn],
        [Series(str(Text("經費", "Budget")), [dollars for _measure, dollars in drawn], colours)],
        "costs",
        str(PER_TONNE),
        [str(more.format(count=MOST_COSTS))] if len(ranked) > MOST_COSTS else [],
    )


def comparison_chart(pathways: list[Pathway]) -> Chart:
    first = pathways[0]
    year = first.main_year
    lowest = min(pathways, key=lambda each: each.projection.total(year))
    title = Text(
        "推估 {year} 以「{name}」的排放最低，為 {tonnes}", "Projection: “{name}” is lowest in {year}, at {tonnes}"
    )
    colours = cycle([ACCENT, *(each for each in PALETTE if each != _INK)])
    series = [
        Series(compared_as(each), _projected(each, each.projection.total), [colour], line=True)
        for each, colour in zip(pathways, colours, strict=False)
    ]
    return Chart(
        str(
            title.format(
                year=year_label(year), name=lowest.lineup.label, tonnes=readable(lowest.projection.total(year))
            )
        ),
        LINES,
        _years(first),
        [*series, *_past_and_targets(first)],
        "scenarios",
    )
