"""What counts twice or drops out beside a replaced estimate is held back or found."""

import pytest

from inventory.engine.entries import EntryKey
from inventory.forms.grid import row_id
from tests.estimate.support import entries, fill
from tests.pages.test_entering import cells, grid
from tests.support import MIAOLI_FILE, findings, line_of, load, load_file, report, row

pytestmark = pytest.mark.django_db

TOTAL = EntryKey("fuel.industry")


@pytest.fixture(autouse=True)
def _filled(db):
    fill()


def emitted(tonnes, name=""):
    return row("fuel.industry", tonnes, "tCO2e", field="co2e", name=name)


def rice(item, area=1000, **more):
    return row("rice", area, "ha", item=item, **more)


def test_a_total_typed_after_a_colleague_loaded_the_plants_is_held_back_and_then_warned_of(officer):
    tonnes, form = round(line_of(report(), "fuel.industry")["co2e"]), grid(officer)
    load(emitted(tonnes, "Works"))
    assert "may count them twice" in form.post(cells(TOTAL, v_co2e=str(tonnes))).text
    assert TOTAL not in entries()
    form.post({"force": f"{row_id(TOTAL)}:0"})
    (found,) = findings(report(), "overlap")
    assert f"This unnamed {tonnes:,} t is added to {tonnes:,} t of named plants" in found["message"]


def test_an_unnamed_rest_beside_the_plants_is_no_overlap():
    tonnes = round(line_of(report(), "fuel.industry")["co2e"])
    load(emitted(tonnes // 2, "Works"), emitted(tonnes // 2))
    assert not findings(report(), "overlap")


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
    load(*rows)
    result = report()
    assert [each["severity"] for each in findings(result, "double-count")] == ["error"] * twice
    assert [each["severity"] for each in findings(result, "missing-crop")] == ["warning"] * one_missing


def test_no_crop_is_missing_from_the_estimate_or_from_miaolis_inventory():
    assert not findings(report(), "missing-crop")
    load_file(MIAOLI_FILE)
    assert not findings(report(), "missing-crop")
