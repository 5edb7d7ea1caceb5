"""The estimate against what counties and the nation publish."""

from statistics import median

import pytest

from factors.county_names import CountyNames
from inventory.core.engine.selection import Selection
from inventory.records.estimates import estimable_years, estimate_of, estimates_of
from tests.factors.support import library_from_csv
from tests.inventory.estimates.support import revise
from tests.support import MIAOLI, SHARED, read_csv

pytestmark = [pytest.mark.django_db, pytest.mark.shared]


@pytest.fixture
def library():
    library = library_from_csv(SHARED / "statistics/library.csv")
    revise(*library)
    return library


def test_the_median_error_against_published_totals_is_at_most_five_percent(library):
    names, errors = CountyNames(), {}
    for each in read_csv(SHARED / "cases/published-totals.csv"):
        total = estimate_of(names.find(each["county"]).code, int(each["year"])).total
        errors[each["county"], each["year"]] = total / float(each["tonnes"]) - 1
    print(*(f"{county} {year}: {error:+.1%}" for (county, year), error in errors.items()), sep="\n")
    assert len(errors) == 13
    assert median(map(abs, errors.values())) <= 0.05
    assert max(map(abs, errors.values())) <= 0.125


def test_the_counties_add_up_to_nearly_all_of_the_nation(library):
    assert estimable_years(MIAOLI) == list(range(2015, 2024))
    for year in range(2015, 2024):
        nation = float(library.figure("national_inventory", "total", "", year).number)
        share = sum(each.total for each in estimates_of(year).values()) / nation
        print(f"{year}: {share:.1%}")
        assert 0.93 <= share <= 0.97, year


def test_a_year_of_which_only_some_statistics_are_out_has_no_total(library):
    estimate = estimate_of(MIAOLI, 2024)
    assert (estimate.total, estimate.per_person, estimate.sum(Selection("waste"))) == (None, None, None)
    assert {"population", "waste_burnt"} <= {lack.series for lack in estimate.estimate.lacks}
    assert estimate.sum(Selection(source="fuel.road")) > 0
