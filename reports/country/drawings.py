"""The map, the ranking beside it and the chart of the years. Each title states a finding."""

from collections.abc import Sequence
from typing import NamedTuple

from django.utils.html import format_html_join
from django.utils.translation import gettext as _

from basics.quantities.counties import COUNTIES
from basics.quantities.numbers import fixed, percent
from basics.quantities.years import year_label
from inventory.core.engine.figures import change, ratio
from reports.charts.results import ACCENT, GROUP_COLOURS, RANKING, STACK, Chart, Series, axis_unit
from reports.charts.tile_map import TileMap, brief, short_name, tile_map
from reports.country.figures import ESTIMATED_GROUPS, PER_PERSON, POPULATION, TOTAL, Country, measure_name
from reports.country.tables import estimate_url

_LEADERS = 3


class Bar(NamedTuple):
    name: str
    figure: str
    parts: str
    """HTML: one coloured piece a group."""


class Drawing(NamedTuple):
    map_title: str
    map: TileMap
    ranking_title: str
    bars: list[Bar]
    key: list[tuple[str, str]]
    """Each group's name and colour."""


def _unit(country: Country, measure: str) -> tuple[float, str]:
    """The divisor and its name, as on every chart's axis."""
    if measure == PER_PERSON:
        return 1, _("t CO₂e a person")
    values = Series("", list(country.values(measure).values()), [ACCENT])
    return axis_unit(Chart("", RANKING, list(COUNTIES), [values], ""))


def _ranked(country: Country, measure: str) -> list[tuple[str, float]]:
    known = ((county, value) for county, value in country.values(measure).items() if value is not None)
    return sorted(known, key=lambda each: -each[1])


def _map_title(country: Country, measure: str) -> str:
    ranked, whole = _ranked(country, measure), country.sums[measure]
    if not whole:  # while a county has no figure, none can be called the largest
        return str(measure_name(measure))
    county, most = ranked[0]
    if measure == PER_PERSON:
        title = _("%(county)s emits most for its population: %(tonnes)s t a person")
        return title % {"county": COUNTIES[county], "tonnes": fixed(most, 1)}
    title = _("%(measure)s: %(county)s has the most, %(share)s of the 22 counties")
    return title % {"measure": measure_name(measure), "county": COUNTIES[county], "share": percent(most / whole, 0)}


def _ranking_title(country: Country, measure: str) -> str:
    ranked, whole = _ranked(country, measure), country.sums[measure]
    if not whole:
        return _("The counties that have a figure")
    if measure == PER_PERSON:
        title = _("Counties above the average of %(tonnes)s t a person: %(count)s")
        return title % {"tonnes": fixed(whole, 1), "count": sum(value > whole for _county, value in ranked)}
    leading = sum(value for _county, value in ranked[:_LEADERS])
    return _("The three largest counties make up %(share)s") % {"share": percent(leading / whole, 0)}


def map_of(country: Country, measure: str) -> TileMap:
    divisor, unit = _unit(country, measure)
    values = {county: ratio(value, divisor) for county, value in country.values(measure).items()}
    return tile_map(values, unit, lambda county: estimate_url(county, country.year))


def drawing_of(country: Country, measure: str) -> Drawing:
    groups = [measure] if measure in ESTIMATED_GROUPS else list(ESTIMATED_GROUPS)
    ranked, divisor = _ranked(country, measure), _unit(country, measure)[0]
    bars = []
    for county, value in ranked:
        measures = country.counties[county]
        longest = ranked[0][1] * ((measures[POPULATION] or 0) if measure == PER_PERSON else 1)
        pieces = ((f"{100 * (ratio(measures[each], longest) or 0):.2f}", GROUP_COLOURS[each]) for each in groups)
        parts = format_html_join("", '<i style="width:{}%;background:{}"></i>', pieces)
        bars.append(Bar(short_name(county), brief(value / divisor), parts))
    key = [(str(ESTIMATED_GROUPS[each]), GROUP_COLOURS[each]) for each in groups]
    return Drawing(_map_title(country, measure), map_of(country, measure), _ranking_title(country, measure), bars, key)


def trend_of(countries: Sequence[Country], measure: str) -> Chart | None:
    """The trend of the years in which all 22 counties have the figure, if there are two."""
    whole = [each for each in countries if each.sums[measure] is not None]
    if len(whole) < 2 or (moved := change(whole[-1].sums[measure], whole[0].sums[measure])) is None:
        return None

    def height(country: Country, group: str) -> float | None:
        return ratio(country.sums[group], country.sums[POPULATION] if measure == PER_PERSON else 1)

    series = [
        Series(str(label), [height(each, group) for each in whole], [GROUP_COLOURS[group]])
        for group, label in ESTIMATED_GROUPS.items()
        if measure in (TOTAL, PER_PERSON, group)
    ]
    title = _("%(measure)s of the 22 counties: %(change)s from %(first)s to %(last)s") % {
        "measure": measure_name(measure),
        "change": percent(moved, signed=True),
        "first": year_label(whole[0].year),
        "last": year_label(whole[-1].year),
    }
    unit = _("t CO₂e a person") if measure == PER_PERSON else ""
    return Chart(title, STACK, [each.year for each in whole], series, "years", unit=unit)
