"""A month that is far from the same month of another year, in the library and in an inventory."""

import re

import pytest

from basics.editing.permissions import OPERATOR
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services.loading import plan_file
from tests.factors.support import figure, into_library, statistics_sheet
from tests.inventory.statistics.publisher import MONTHLY_KWH, sales
from tests.support import SHARED, load_bytes

pytestmark = pytest.mark.django_db

AUGUST = (2014, 8, "苗栗縣", "住宅")
SLIPPED = sales((2013, 2014, 2015), ["苗栗縣"], {AUGUST: 3 * MONTHLY_KWH})


def odd(plan):
    return [str(each) for each in plan.warnings if "One of them may be wrong" in str(each)]


@pytest.mark.parametrize("library", [True, False])
@pytest.mark.parametrize("year", [None, 2014])
def test_a_slip_is_named_once_by_its_cell_even_if_only_its_year_is_loaded(library, year):
    (warning,) = odd(load_bytes(SLIPPED, library=library, year=year))
    assert f"cell D{2 + (12 + 4) * 4}: " in warning  # after the heading, 2015 and four later months, of four rows each
    assert "300,000,000 kWh in 2014 Aug, far from 100,000,000 in 2013 Aug" in warning


def test_the_year_after_a_slip_is_not_blamed():
    assert odd(load_bytes(SLIPPED, year=2015)) == []


def test_a_slip_in_the_files_first_year_is_found_by_the_next():
    (warning,) = odd(load_bytes(sales((2014, 2015), ["苗栗縣"], {AUGUST: MONTHLY_KWH // 10})))
    assert "10,000,000 kWh in 2014 Aug" in warning


def test_twice_the_month_before_and_a_small_item_pass():
    farms = {(2013, 1, "苗栗縣", "農林漁牧"): 1000, (2014, 1, "苗栗縣", "農林漁牧"): 30_000}
    assert odd(load_bytes(sales((2013, 2014), ["苗栗縣"], {AUGUST: 2 * MONTHLY_KWH} | farms))) == []


def test_a_file_of_one_year_is_compared_with_the_countys_year_before():
    load_bytes(sales([2013], ["苗栗縣"]))
    assert len(odd(load_bytes(sales([2014], ["苗栗縣"], {AUGUST: 0})))) == 1


def test_a_month_is_compared_with_the_librarys():
    into_library(statistics_sheet("station_sales,diesel,苗栗縣,2014-11,17000,kL,A table"))
    assert len(odd(into_library(statistics_sheet("station_sales,diesel,苗栗縣,2015-11,17000,L,A table")))) == 1


def test_a_sum_with_a_slip_leaves_the_librarys_year_until_the_file_is_mended():
    into_library(statistics_sheet("electricity,residential,苗栗縣,2014,1234000000,kWh,Mended by hand"))
    (warning,) = odd(into_library(SLIPPED))
    assert (
        "keeps its 1,234,000,000 for the year (Mended by hand), and does not take the file's sum, 1,400,000,000"
        in warning
    )
    assert figure("electricity", "residential", year=2014) == 1_234_000_000
    into_library(sales((2013, 2014), ["苗栗縣"]))
    assert figure("electricity", "residential", year=2014) == 12 * MONTHLY_KWH


def test_a_year_that_the_library_lacks_is_loaded_with_its_slip():
    into_library(SLIPPED)
    assert figure("electricity", "residential", year=2014) == 14 * MONTHLY_KWH


@pytest.mark.shared
@pytest.mark.parametrize("library", [True, False])
@pytest.mark.parametrize(
    ("name", "slips"),
    [
        (
            "taipower-long-2023-2025.csv",
            {"11212,台南市,住宅", "11302,嘉義縣,農林漁牧", "11408,台東縣,住宅", "11412,新竹縣,工業"},
        ),
        ("taipower-wide.csv", set()),
    ],
)
def test_taipowers_files_give_their_known_slips_and_no_other(name, slips, library):
    content = (SHARED / "statistics" / name).read_bytes()
    lines = content.decode().splitlines()
    warnings = odd(plan_file(OPERATOR, name, content, Wanted(library=library)))
    rows = [lines[int(re.search(r"cell [A-Z](\d+)", each)[1]) - 1] for each in warnings]
    assert sorted(",".join(row.split(",")[:3]) for row in rows) == sorted(slips)


def test_a_file_of_one_year_is_compared_with_its_own_months_and_leaves_the_librarys_sum():
    into_library(statistics_sheet("electricity,residential,苗栗縣,2014,1234000000,kWh,Mended by hand"))
    (warning,) = odd(into_library(sales([2014], ["苗栗縣"], {AUGUST: 3 * MONTHLY_KWH})))
    assert ("in 2014 Aug, far from" in warning, figure("electricity", "residential", year=2014)) == (
        True,
        1_234_000_000,
    )


@pytest.mark.shared
@pytest.mark.parametrize(("year", "slips"), [("112", 1), ("113", 1), ("114", 2)])
def test_one_year_of_taipowers_file_gives_its_known_slips(year, slips):
    head, *lines = (SHARED / "statistics" / "taipower-long-2023-2025.csv").read_text().splitlines()
    content = "\n".join([head, *(line for line in lines if line.startswith(year))]).encode()
    warnings = odd(plan_file(OPERATOR, "sales.csv", content, Wanted(library=True)))
    assert len(warnings) == slips, warnings
