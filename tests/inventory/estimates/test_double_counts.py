"""What counts twice or drops out beside a replaced estimate is held back or found."""

import pytest

from basics.editing.permissions import OPERATOR
from inventory.compilation.addresses import entry_url
from inventory.core.engine.entries import EntryKey
from inventory.estimates.services import undo_fill, undoable
from tests.inventory.entering.support import cells, grid
from tests.inventory.estimates.support import LARGE, entries, fill, load_register, version
from tests.support import MIAOLI_FILE, findings, inventory_of, load, load_file, report, row

pytestmark = pytest.mark.django_db

TOTAL = EntryKey("fuel.industry")


@pytest.fixture(autouse=True)
def _filled(db):
    fill()


def emitted(tonnes, name=""):
    return row("fuel.industry", tonnes, "tCO2e", field="co2e", name=name)


def rice(item, area=1000, **more):
    return row("rice", area, "ha", item=item, **more)


def test_a_total_typed_after_a_colleague_loaded_the_plants_is_an_error(officer):
    form = grid(officer)
    load(emitted(1000, "Works"))
    form.save(cells(TOTAL, v_co2e="3000"))
    (found,) = findings(report(), "double-count")
    assert (found["severity"], "Works" in found["message"]) == ("error", True)


def test_a_total_typed_after_a_colleague_loaded_the_register_is_held_back(officer):
    form = grid(officer)
    load_register(LARGE | {"Works": 100_000})
    assert "Your change is not saved" in form.save(cells(TOTAL, v_co2e="3000")).text
    assert entries()[TOTAL].estimated


def test_a_factorys_electricity_beside_the_countys_is_an_error_until_that_is_called_the_other_sites(officer):
    key = EntryKey("electricity.industry")
    load(row(key.source, 900, "GWh"), row(key.source, 100, "GWh", name="Fab"))
    assert [each["severity"] for each in findings(report(), "double-count")] == ["error"]
    assert "This figure is only the other sites" in officer.get(entry_url(inventory_of(), key)).text
    officer.post(entry_url(inventory_of(), key, "entry-overlay"), {"version": version(key), "choice": "beside"})
    assert not findings(report(), "double-count")


@pytest.mark.parametrize(
    ("rows", "twice", "one_missing"),
    [
        ([rice("first_crop"), rice("both_crops", 2000)], 1, 0),
        ([rice("first_crop", name="North"), rice("both_crops", 2000, name="South")], 0, 0),
        ([rice("first_crop"), rice("second_crop", 0)], 0, 0),
        ([rice("first_crop"), row("rice", "NO", item="second_crop", reference="Fallow")], 0, 0),
        ([rice("both_crops")], 0, 0),
        ([rice("first_crop")], 0, 1),
        ([rice("second_crop")], 0, 1),
    ],
)
def test_each_crop_of_rice_counts_once(rows, twice, one_missing):
    undo_fill(OPERATOR, inventory_of(), undoable(inventory_of()).get().pk)
    load(*rows)
    result = report()
    assert [each["severity"] for each in findings(result, "double-count")] == ["error"] * twice
    assert [each["severity"] for each in findings(result, "missing-crop")] == ["warning"] * one_missing


def test_no_crop_is_missing_from_the_estimate_or_from_miaolis_inventory():
    assert not findings(report(), "missing-crop")
    load_file(MIAOLI_FILE)
    assert not findings(report(), "missing-crop")
