"""The library in memory."""

from decimal import Decimal

import pytest

from basics.quantities.counties import COUNTIES
from basics.quantities.text import Refusal
from factors.library.observations import Library, Observation, Subject
from factors.library.series import SERIES, find_series
from inventory.core.methods.catalog import SOURCES
from tests.factors.support import shipped_library

MIAOLI = "10005"


def monthly(series, item, unit, months):
    return [Observation(series, item, MIAOLI, f"2023-{month:02d}", str(month), unit, "Agency") for month in months]


def test_a_flow_needs_all_twelve_months():
    eleven = Library(monthly("station_sales", "diesel", "kL", range(1, 12)))
    line = ("station_sales", "diesel", MIAOLI)
    assert eleven.figure(*line, 2023) is None
    assert (eleven.years(*line), eleven.years(*line, partial=True)) == ((), (2023,))
    assert eleven.months(*line, 2023) == tuple(range(1, 12))
    assert eleven.over_months(*line, 2023, [2, 3]).number == 5
    assert eleven.over_months(*line, 2023, [11, 12]) is None

    twelve = eleven.changed(monthly("station_sales", "diesel", "L", [12]))
    figure = twelve.figure(*line, 2023)
    assert (figure.number, figure.unit, len(figure.observations)) == (Decimal("66.012"), "kL", 12)
    assert twelve.changed(without=[Subject(*line, "2023-01")]).figure(*line, 2023) is None


def test_a_stock_is_its_december_and_the_year_itself_comes_first():
    months = Library(monthly("population", "", "人", [11, 12]))
    assert months.figure("population", "", MIAOLI, 2023).number == 12
    stated = months.changed([Observation("population", "", MIAOLI, "2023", "0.5", "萬人", "Agency")])
    assert stated.figure("population", "", MIAOLI, 2023).number == 5000


@pytest.mark.parametrize(("number", "unit", "toe"), [(2, "ktoe", 2000), (10, "公秉油當量", 9), (1, "GWh", 86)])
def test_energy_converts_to_tonnes_of_oil_equivalent(number, unit, toe):
    assert SERIES["energy_use"].convert("rail.electricity", Decimal(number), unit) == toe


def test_a_unit_of_another_kind_and_an_unknown_name_are_refused():
    with pytest.raises(Refusal):
        SERIES["energy_use"].convert("road.diesel", Decimal(1), "kL")
    with pytest.raises(Refusal):
        find_series("weather")
    with pytest.raises(Refusal):
        find_series("人口數").item("men")


def test_the_shipped_counties_add_up_to_the_nations_population():
    counties = shipped_library().by_county("population", "", 2023)
    assert list(counties) == list(COUNTIES)
    assert counties[MIAOLI].number == 534_575
    assert sum(figure.number for figure in counties.values()) == 23_420_442


def test_the_library_knows_the_same_animals_as_the_methods():
    ours = {item.code: item.label for item in SERIES["livestock"].items}
    assert ours == {item.code: item.label for item in SOURCES["livestock"].items}
