"""The country's tables. The page and its downloads are written from the same ones."""

from collections.abc import Mapping, Sequence

from django.urls import reverse
from django.utils.translation import gettext as _

from basics.quantities.counties import COUNTIES, NATION
from basics.quantities.text import COMMA, Text
from basics.quantities.years import year_label
from factors.grid_factors import makes_own_power
from factors.library.models import subject_url
from factors.library.observations import Subject
from inventory.core.engine.figures import ratio
from inventory.core.estimate.lookups import ALL_COUNTIES
from inventory.core.estimate.rules import LEFT_TO_COUNTY
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.groups import FOREST, PLACES, POWER
from reports.country.county_inventories import Own
from reports.country.figures import (
    ESTIMATED_GROUPS,
    NATIONAL_TOTAL,
    PER_PERSON,
    POPULATION,
    TOTAL,
    Country,
    Measures,
    measure_name,
)
from reports.tables.table import Cell, Column, Style, Table, text_columns
from reports.tables.totals import in_tonnes

_BY_PLACE = (*ESTIMATED_GROUPS, FOREST, POWER)
_NEEDS_NAMED = 2
_EVERY_COUNTY = Text("全部22縣市", "all 22 counties")


def estimate_url(county: str, year: int, route: str = "estimate") -> str:
    return reverse(route, args=[county, year])


def _cell(measures: Measures, key: str, explanation: str = "") -> Cell:
    """A figure as a table cell. With the address of a county's `explanation`, a figure in tonnes leads there."""
    value = measures[key]
    if key == PER_PERSON:
        return Cell(value, Style.GRADE)
    if value is None or not explanation or key == POPULATION:
        return Cell(value, Style.WHOLE)
    return Cell(value, Style.WHOLE, url=explanation if key == TOTAL else f"{explanation}?place={key}")


def _cells(country: Country, county: str, *keys: str) -> list[Cell]:
    explanation = estimate_url(county, country.year, "estimate-explain")
    return [_cell(country.counties[county], key, explanation) for key in keys]


def _column(key: str) -> Column:
    if key == POPULATION:
        return Column(_("Population"), key=key)
    names: dict[str, object] = {TOTAL: _("Estimated total"), PER_PERSON: _("Per person"), **PLACES}
    return Column(in_tonnes(names[key]).head, key=key)


def county_names(counties: Sequence[str]) -> Text:
    return _EVERY_COUNTY if len(counties) == len(COUNTIES) else COMMA.join(COUNTIES[each] for each in counties)


def _lacks(country: Country, county: str, limit: int | None = None) -> str:
    needs = country.needs.get(county, [])
    if limit and len(needs) > limit:
        return _("Figures that are missing: %(count)s") % {"count": len(needs)}
    return str(COMMA.join(need.what for need in needs))


def missing_figures(country: Country) -> list[str]:
    """Names each missing figure, with its publisher and the counties that wait for it."""
    sentence = Text("缺少{what}（{publisher}）：{counties}。", "Missing: {what} ({publisher}), for {counties}.")
    return [
        str(sentence.format(what=what, publisher=publisher, counties=county_names(counties)))
        for (what, publisher), counties in country.lacking.items()
    ]


def _missing_notes(country: Country) -> list[str]:
    if not country.needs:
        return []
    note = _("%(year)s has no total for the country, because these estimates lack a figure: %(counties)s.")
    return [note % {"year": year_label(country.year), "counties": county_names(list(country.needs))}]


def by_county(country: Country, own: Mapping[str, Own] | None = None) -> Table:
    """The table of all counties.

    With `own`, which only national roles may see, each county's own figure stands beside its estimate.
    """
    keys = (PER_PERSON, POPULATION)
    columns = [_column(TOTAL), Column(_("Share"), key="share"), *map(_column, keys)]
    if own is not None:
        columns += [
            Column(in_tonnes(_("The county's own total")).head, key="own"),
            Column(_("Against the estimate"), key="difference"),
            Column(_("Its inventory"), numeric=False),
        ]
    if country.needs:
        columns.append(Column(_("The estimate lacks"), numeric=False))
    table = Table(_("Estimated emissions by county"), _("County"), columns, slug="counties")
    for county, measures in country.counties.items():
        total, *others = _cells(country, county, TOTAL, *keys)
        cells = [total, Cell(ratio(measures[TOTAL], country.total), Style.SHARE), *others]
        if own is not None:
            cells += own[county].cells(measures[TOTAL]) if county in own else [Cell(None), Cell(None), Cell()]
        if country.needs:
            cells.append(Cell(_lacks(country, county, _NEEDS_NAMED)))
        table.add(COUNTIES[county], *cells, url=estimate_url(county, country.year))
    total, *others = (_cell(country.sums, key) for key in (TOTAL, *keys))
    table.add(ALL_COUNTIES, total, Cell(ratio(country.total, country.total), Style.SHARE), *others, weight="total")
    table.notes += _missing_notes(country)
    table.note(
        _(
            "Emissions count where they arise or where the electricity is used, so a county with heavy industry is high for its population."
        )
    )
    islands = [county for county in country.counties if makes_own_power(county, country.year)]
    own_power = _("%(counties)s make their own power, so their electricity takes an island's factor.")
    table.note(own_power % {"counties": county_names(islands)})
    if own is not None:
        table.note(
            _(
                "Only national roles see the counties' own figures. An inventory that does not cover its sources has no total here, and is not compared."
            )
        )
    return table


def by_group(country: Country) -> Table:
    table = Table(_("Estimated emissions by group"), _("County"), list(map(_column, _BY_PLACE)), slug="groups")
    for county in country.counties:
        table.add(COUNTIES[county], *_cells(country, county, *_BY_PLACE), url=estimate_url(county, country.year))
    table.add(ALL_COUNTIES, *(_cell(country.sums, key) for key in _BY_PLACE), weight="total")
    table.notes += _missing_notes(country)
    table.note(
        _(
            "Industry includes industrial processes, which facilities report together with their fuel. Forest and power generation stand apart from the total."
        )
    )
    return table


def _national_cell(country: Country) -> Cell:
    url = subject_url(Subject(*NATIONAL_TOTAL, NATION, str(country.year))) if country.national else ""
    return Cell(country.national_total, Style.WHOLE, url=url)


def _national_notes(countries: Sequence[Country]) -> list[str]:
    notes = []
    if publishers := dict.fromkeys(name for each in countries if each.national for name in each.national.publishers):
        source = _(
            "The national inventory, before forest removals, is from: %(publishers)s. Later editions restate earlier years."
        )
        notes.append(source % {"publishers": COMMA.join(publishers)})
    if absent := [year_label(each.year) for each in countries if not each.national]:
        notes.append(_("The library has no national inventory for %(years)s.") % {"years": COMMA.join(absent)})
    return notes


def reconciliation(country: Country) -> Table:
    columns = [Column(_("Emissions (t CO₂e)")), Column(_("Share of the national inventory"))]
    table = Table(_("From the counties to the national inventory"), _("Item"), columns, slug="reconciliation")

    def cells(value: float | None) -> tuple[Cell, Cell]:
        return Cell(value, Style.WHOLE), Cell(ratio(value, country.national_total), Style.SHARE)

    table.add(ALL_COUNTIES, *cells(country.total), weight="subtotal")
    for group, label in ESTIMATED_GROUPS.items():
        table.add(label, *cells(country.sums[group]), depth=1)
    table.add(_("Left out, and the estimates' error"), *cells(country.remainder), weight="subtotal")
    table.add(_("National inventory"), _national_cell(country), cells(country.national_total)[1], weight="total")
    table.notes += [*_missing_notes(country), *_national_notes([country])]
    if (country.remainder or 0) < 0:
        table.note(_("The counties add up to more than the nation. Check this year's statistics and their units."))
    return table


def left_out(country: Country) -> list[str]:
    """What the national inventory counts and no county's estimate does. The library cannot say how large each is."""
    unknown = _("What no statistic gives for every county: %(sources)s.")
    return [
        _("Electricity that is lost in the grid, and what power plants use themselves."),
        _("Farm soils, with their fertiliser."),
        *map(str, country.omissions),
        unknown % {"sources": COMMA.join(SOURCES[code].label for code in LEFT_TO_COUNTY)},
        _("Fuel of heavy industry, process emissions and refrigerants outside the registered facilities."),
        _("The jet fuel and gasoline of services."),
    ]


def by_year(countries: Sequence[Country], measure: str) -> Table:
    columns = [Column(year_label(each.year), key=str(each.year)) for each in countries]
    title = _("%(measure)s by year (t CO₂e)") % {"measure": measure_name(measure)}
    table = Table(title, _("County"), columns, slug="years")
    for county, name in COUNTIES.items():
        table.add(name, *(_cells(each, county, measure)[0] for each in countries))
    table.add(ALL_COUNTIES, *(_cell(each.sums, measure) for each in countries), weight="total")
    if measure == TOTAL:
        table.add(_("National inventory"), *map(_national_cell, countries), weight="subtotal")
        shares = (Cell(each.covered, Style.SHARE) for each in countries)
        table.add(_("Share of the national inventory"), *shares, weight="subtotal")
        table.notes += _national_notes(countries)
    table.notes += [note for each in countries for note in _missing_notes(each)]
    table.note(
        _(
            "Where a year has no share of its own, the nearest year's is used, so a county's change is less certain than the country's."
        )
    )
    return table


def all_figures(countries: Sequence[Country]) -> Table:
    """One row for each county and year, for use in other programs."""
    keys = (TOTAL, PER_PERSON, POPULATION, *_BY_PLACE)
    columns = [*text_columns(_("County code"), _("Year")), *map(_column, keys), *text_columns(_("The estimate lacks"))]
    table = Table(_("Estimates of every county and year"), _("County"), columns, slug="all")
    for country in countries:
        for county, measures in country.counties.items():
            figures = (_cell(measures, key) for key in keys)
            table.add(COUNTIES[county], Cell(county), Cell(str(country.year)), *figures, Cell(_lacks(country, county)))
    return table
