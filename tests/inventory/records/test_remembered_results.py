"""What a process remembers of lines, factors and sums must equal what it would work out afresh."""

import itertools
import math
from decimal import ROUND_HALF_UP, Decimal

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from basics.quantities.numbers import fixed
from inventory.compilation import compilation_of
from inventory.core.engine import calculate as engine
from inventory.core.engine.decay import curve
from inventory.core.engine.selection import Selection
from inventory.records.entries import read_entries
from inventory.records.recomputation import with_factors
from tests.support import HSINCHU, MIAOLI, inventory_of, line_of, load, report, row, set_factor

pytestmark = pytest.mark.django_db


def rail(county=MIAOLI, year=2023):
    return line_of(report(county, year), "electricity.rail")["co2e"]


def test_equal_entries_follow_their_own_year_county_and_revised_factor():
    places = [(MIAOLI, 2023), (MIAOLI, 2019), (HSINCHU, 2023)]
    load(*(row("electricity.rail", 1, "GWh", county=county, year=year) for county, year in places))
    assert [rail(*each) for each in places] == pytest.approx([494, 509, 494])
    set_factor("grid", 0.1, "kgCO2e/kWh", county=HSINCHU, first_year=2023, last_year=2023)
    assert [rail(*each) for each in places] == pytest.approx([494, 509, 100])


def test_a_line_follows_the_statistic_that_it_borrows():
    def tonnes_with(population):
        fuel = row("fuel.residential", 1000, "kL", item="lpg", method="share", field="national")
        load(fuel, row("statistic", population, "person", item="population"))
        return line_of(report(), "fuel.residential", "lpg")["co2e"]

    assert tonnes_with(200_000) * 2 == pytest.approx(tonnes_with(400_000))


@given(st.integers(-(10**14), 10**14), st.integers(0, 8), st.integers(0, 4))
@example(1005, 3, 2)
@example(-4, 4, 3)
@example(-25, 1, 0)
def test_the_quick_way_of_rounding_is_still_half_up(digits, decimals, places):
    number = Decimal(digits).scaleb(-decimals)
    expected = number.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)
    assert fixed(float(number), places) == f"{expected + 0:,f}"


def test_the_index_of_sums_agrees_with_a_search_of_every_emission(miaoli):
    figures = compilation_of(miaoli).figures
    catalogue = figures.catalogue
    narrowings = [{"scope": "1"}, {"gas": "CH4"}, {"part": "manure"}, {"item": "diesel"}, {"name": ""}, {}]
    starts = [
        Selection(),
        *map(Selection, catalogue.places),
        *(Selection(sector=code) for code in catalogue.sectors),
        *(Selection(category=code) for code in catalogue.categories),
        *(Selection(gpc=code) for code in catalogue.gpc_totals),
    ]
    for start, more in itertools.product(starts, narrowings):
        selection = start.narrowed(**more)
        found = [
            (line, emission, emission.tonnes * emission.weight(figures.gwp))
            for line in figures.lines.values()
            for emission in line.emissions or ()
            if selection.takes_line(line) and selection.takes(emission) and selection.takes_gpc(line, emission.place)
        ]
        assert list(figures.emissions(selection)) == found
        assert figures.sum(selection) == (math.fsum(co2e for _, _, co2e in found) if found else None)
        with_figures = [line for line, co2e in figures.by_line(selection) if co2e is not None]
        assert [line.key for line in with_figures] == list(dict.fromkeys(line.key for line, _, _ in found))


def test_stored_lines_come_back_as_they_were_calculated(miaoli):
    months = [row("electricity.rail", 9 * (m != 3), "kWh", name='甲"站', period=f"2023-{m:02}") for m in range(1, 12)]
    own_factor = row("electricity.rail", 1.9, "kgCO2e/kWh", name="乙站", field="factor")
    both = [row("electricity.rail", 1, "kWh", name="乙站", period=period) for period in ("", "2023-01")]
    load(*months, own_factor, *both)
    calculated = engine.calculate(with_factors(MIAOLI, 2023, read_entries(miaoli)))
    assert all(any(getattr(line, name) for line in calculated.lines) for name in ("gaps", "overlaps", "own_factors"))
    assert list(compilation_of(miaoli).figures.lines.values()) == list(calculated.lines)


def test_a_county_stops_sharing_the_nations_factors_once_it_has_its_own():
    load(*(row("electricity.rail", 1, "GWh", county=county) for county in (MIAOLI, HSINCHU)))
    set_factor("grid", 0.1, "kgCO2e/kWh", county=MIAOLI, first_year=2023, last_year=2023)
    load(*(row("electricity.rail", 2, "GWh", county=county) for county in (MIAOLI, HSINCHU)))
    assert [rail(MIAOLI), rail(HSINCHU)] == pytest.approx([200, 988])


def test_a_landfills_curve_follows_its_deposits_and_its_factors():
    def methane_in_2030(tonnes, *more):
        load(*(row("waste.landfill", tonnes, "t", period=year) for year in (2022, 2023)), *more)
        inputs = compilation_of(inventory_of()).inputs
        (entry,) = inputs.entries.values()
        return curve(entry, entry.counted, inputs)[2030][1]

    first = methane_in_2030(1000)
    assert methane_in_2030(1000) == first > 0
    assert methane_in_2030(2000) == pytest.approx(2 * first)
    own = [row("waste.landfill", 50, "m3/t", field="l0"), row("waste.landfill", 100, "m3/t", field="l0")]
    assert 2 * methane_in_2030(2000, own[0]) == pytest.approx(methane_in_2030(2000, own[1]))
