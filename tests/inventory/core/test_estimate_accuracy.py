"""The estimate, on the shipped figures, against what counties and the nation publish."""

from statistics import median

import pytest

from basics.quantities.counties import COUNTIES, NATION
from factors.county_names import CountyNames
from inventory.records.estimates import due_year, estimate_of, estimated_years, estimates_of
from tests.factors.support import figure
from tests.support import CASES, read_csv

pytestmark = pytest.mark.django_db


def test_the_median_error_against_published_totals_is_at_most_five_percent():
    names, errors = CountyNames(), {}
    for each in read_csv(CASES / "published-totals.csv"):
        total = estimate_of(names.find(each["county"]).code, int(each["year"])).total
        errors[each["county"], each["year"]] = total / float(each["tonnes"]) - 1
    print(*(f"{county} {year}: {error:+.1%}" for (county, year), error in errors.items()), sep="\n")
    assert len(errors) == 13
    assert median(map(abs, errors.values())) <= 0.05
    assert max(map(abs, errors.values())) <= 0.14


@pytest.mark.sweep
@pytest.mark.parametrize("year", range(2015, 2025))
def test_the_counties_add_up_to_nearly_all_of_the_nation(year):
    nation = float(figure("national_inventory", "total", NATION, year))
    share = sum(each.total for each in estimates_of(year).values()) / nation
    print(f"{year}: {share:.1%}")
    assert 0.925 <= share <= 0.955


@pytest.mark.sweep
@pytest.mark.parametrize("county", COUNTIES)
def test_every_county_has_a_total_in_every_year_from_2005_to_2025(county):
    years = estimated_years(county)
    assert (list(years), due_year(county)) == (list(range(2005, 2026)), 2025)
    for year, (total, reliance) in years.items():
        tonnes_a_person = total / float(figure("population", county=county, year=year))
        assert 1 < tonnes_a_person < 100, year
        assert reliance.is_rough(year) == (year < 2015)
        assert reliance.provisional == (not 2015 <= year <= 2023), year
