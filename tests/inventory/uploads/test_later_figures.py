"""A later figure for the same thing replaces the earlier one, and undoing takes back one upload and no more."""

from itertools import permutations

import pytest

from basics.editing.permissions import OPERATOR
from factors.models import County
from inventory.compilation.addresses import entry_url
from inventory.core.engine.entries import EntryKey
from inventory.entering.services.years import start_year
from inventory.models import Inventory
from inventory.uploads.planning.preview import preview_of
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services.loading import plan_file
from tests.forms import OpenPage
from tests.inventory.estimates.support import emitted, entries, undo
from tests.support import MIAOLI, findings, inventory_of, load, report, row, sheet

pytestmark = pytest.mark.django_db

HOMES, GRID_FACTOR = EntryKey("electricity.residential"), 0.494
KILN = {"item": "diesel", "name": "Kiln"}


def months(megawatt_hours, numbers=range(1, 13), **more):
    return [row(HOMES.source, megawatt_hours, "MWh", period=f"2023-{month:02}", **more) for month in numbers]


def type_in(client, key, typed):
    if not Inventory.objects.exists():
        start_year(OPERATOR, County.objects.get(pk=MIAOLI), 2023)
    return OpenPage(client, entry_url(inventory_of(), key), "entry").post(typed)


def type_year(client, megawatt_hours):
    return type_in(client, HOMES, {"v-amount-": str(megawatt_hours), "u-amount": "MWh", "reference": "Her own"})


def test_a_figure_loaded_under_another_method_counts_as_the_preview_says():
    load(row("fuel.industry", 400, "kL", **KILN))
    first, later = report()["total"], emitted("fuel.industry", 3000, **KILN)
    (year,) = preview_of(plan_file(OPERATOR, "later.csv", sheet(later), Wanted()), lambda _: None)["inventories"]
    assert (year["after"], [english for _, english in year["details"][0][1:]]) == (
        3000,
        ["Method", "Emission factor", "Reported emissions"],
    )
    load(later)
    assert report()["total"] == 3000
    undo()
    assert report()["total"] == first


def test_a_figure_typed_under_another_method_counts_as_the_page_says(officer):
    load(row("fuel.industry", 400, "kL", **KILN))
    page = type_in(officer, EntryKey("fuel.industry", **KILN), {"v-co2e-": "3000"})
    assert ("takes the place of the one above" in page.text, report()["total"]) == (True, 3000)


def test_twelve_loaded_months_replace_a_typed_year_until_they_are_undone(officer):
    type_year(officer, 5000)
    typed = entries()
    load(*months(100, reference="Taipower"))
    assert (report()["total"], entries()[HOMES].reference) == (pytest.approx(1200 * GRID_FACTOR), "Taipower")
    assert not findings(report(), "double-count")
    undo()
    assert entries() == typed


def test_some_months_beside_a_typed_year_are_an_error_and_are_not_credited_with_it(officer):
    type_year(officer, 5000)
    load(*months(100, range(1, 7), reference="Taipower"))
    assert [each["severity"] for each in findings(report(), "double-count")] == ["error"]
    assert (report()["total"], entries()[HOMES].reference) == (pytest.approx(5000 * GRID_FACTOR), "Her own")
    load(*months(100, range(7, 13), reference="Taipower"))
    assert report()["total"] == pytest.approx(1200 * GRID_FACTOR)
    undo()
    assert report()["total"] == pytest.approx(5000 * GRID_FACTOR)


def test_a_typed_year_replaces_the_months_and_outlives_their_undoing(officer):
    load(*months(100))
    type_year(officer, 5000)
    undo()
    assert (list(entries()[HOMES].values), report()["total"]) == ([("amount", "")], pytest.approx(5000 * GRID_FACTOR))


def test_a_typed_year_does_not_return_beside_the_months_of_a_second_upload(officer):
    type_year(officer, 5000)
    load(*months(100))
    load(*months(200))
    undo(0)
    assert (report()["total"], findings(report(), "double-count")) == (pytest.approx(2400 * GRID_FACTOR), [])
    undo(1)
    assert report()["total"] == pytest.approx(5000 * GRID_FACTOR)


def test_undoing_an_upload_leaves_what_its_corrected_copy_also_gave():
    load(*months(100), name="first.csv")
    load(*months(100, range(1, 12)), *months(150, [12]), name="corrected.csv")
    undo(0)
    assert report()["total"] == pytest.approx(1250 * GRID_FACTOR)
    assert {value.origin.file for value in entries()[HOMES].values.values()} == {"corrected.csv"}
    undo(1)
    assert not Inventory.objects.exists()


@pytest.mark.parametrize("order", list(permutations(range(3))))
@pytest.mark.parametrize("references", ["aaa", "abc"])
def test_a_value_that_three_uploads_gave_goes_with_the_last_to_be_undone(order, references):
    for number, reference in enumerate(references):
        load(row(HOMES.source, 100, "MWh", reference=reference), name=f"{number}.csv")
    for done, position in enumerate(order[:2], 1):
        undo(position)
        assert int(entries()[HOMES].values["amount", ""].origin.file[0]) in order[done:]
    undo(order[2])
    assert not Inventory.objects.exists()
