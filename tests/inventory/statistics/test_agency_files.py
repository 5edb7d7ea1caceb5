"""The agencies' own files give the library the observations that the shipped compilation has, where both have them."""

from decimal import Decimal

import pytest

from basics.editing.permissions import OPERATOR
from factors.library.observations import Library
from factors.library.store import current_library
from factors.statistics_sheet import export_file
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services.loading import plan_file
from tests.basics.sheets import formats
from tests.factors.support import into_library, library_from_csv, stated
from tests.support import MIAOLI, SHARED

pytestmark = [pytest.mark.shared, pytest.mark.django_db]

FOLDER = SHARED / "statistics"
COMPILED = SHARED / "reference/statistics-2005-2025.csv"
ANSWERS = {
    "energy-balance-2023.xlsx": {"year": "2023", "unit": "toe"},
    "fishing-vessels-105.ods": {"year": "2016"},
    "rice-108-first-crop.csv": {"year": "2019", "crop": "first_crop"},
}


def observed(name, content=None):
    content = content or (FOLDER / name).read_bytes()
    plan = plan_file(OPERATOR, name, content, Wanted(library=True), ANSWERS.get(name))
    return Library(each.observation for each in plan.library.statistics)


def pairs(name):
    compiled = library_from_csv(COMPILED)
    return {
        each.subject: (each.number, other.number) for each in observed(name) if (other := compiled.get(each.subject))
    }


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("taipower-wide.csv", 22 * 4 * 5),
        ("fuel-stations-114-11.xlsx", 22 * 2),
        ("population-by-age.xls", 22 * 20),
        ("population-townships-112.csv", 22),
        ("facilities-registry.csv", 22 * 2 * 10),
        ("fishing-vessels-105.ods", 22),
    ],
)
def test_a_file_gives_the_same_observations(name, count):
    both = pairs(name)
    assert {subject: pair for subject, pair in both.items() if pair[0] != pair[1]} == {}
    assert len(both) == count


def test_the_balance_gives_the_same_observations():
    """Light industry is a difference of seven cells, each rounded to a whole toe, so it can be 3 away."""
    both = pairs("energy-balance-2023.xlsx")
    allowed = {subject: 3 if subject.item.startswith("light_industry") else 0 for subject in both}
    assert [subject for subject, (ours, theirs) in both.items() if abs(ours - theirs) > allowed[subject]] == []
    assert len(both) == 23


def test_the_other_list_of_facilities_agrees_but_where_the_ministrys_two_lists_differ():
    """The compilation follows the registry, which rounds each facility to whole tonnes."""
    both = pairs("facilities-open-data.csv")
    differing = {subject[1:] for subject, (ours, theirs) in both.items() if abs(ours - theirs) > theirs / 200}
    assert len(both) == 22 * 2 * 9
    assert differing == {
        ("industry", "66000", "2017"),
        ("power", "65000", "2017"),
        ("power", "10013", "2018"),
        ("power", "64000", "2019"),
    }


@pytest.mark.parametrize(
    ("name", "line", "expected"),
    [
        ("taipower-long-excerpt.csv", ("electricity", "industry", MIAOLI, 2023), 5_648_560_784),
        ("oil-balance-national.xlsx", ("fuel_use", "residential.lpg", "", 2019), 1_614_576_000),
        ("municipal-waste.csv", ("waste_generated", "", MIAOLI, 2023), 237_548),
        ("rice-108-first-crop.csv", ("rice", "first_crop", MIAOLI, 2019), Decimal("6099.00")),
    ],
)
def test_a_file_that_the_compilation_lacks_gives_its_check_value(name, line, expected):
    assert observed(name).figure(*line).number == expected


def test_the_balance_saved_again_gives_the_same():
    name = "energy-balance-2023.xlsx"
    sheets, expected = formats.cells_of((FOLDER / name).read_bytes()), stated(observed(name))
    for way, resave in formats.RESAVES.items():
        assert stated(observed(name, resave(sheets))) == expected, way


def test_the_compilation_loads_whole_and_exports_as_it_came():
    into_library(COMPILED.read_bytes())
    assert stated(library_from_csv(COMPILED)).items() <= stated(current_library()).items()
    assert into_library(export_file(current_library(), "xlsx")).library.changed == []
