"""A gaseous fuel's heating value is for a cubic metre of gas, so a measure of the liquid is never read as one."""

import pytest

from basics.sheets.cells import FileRefusal
from inventory.compilation.addresses import entry_url
from inventory.core.engine.edits import Edit
from inventory.core.engine.entries import EntryKey, ValueData
from inventory.entering.services.entries import save_entries
from inventory.models import Inventory
from tests.forms import OpenPage
from tests.support import findings, inventory_of, load, report, report_after, row

pytestmark = pytest.mark.django_db
LNG = EntryKey("fuel.industry", "lng")
TONNES_A_CUBIC_METRE = 9000 * 4.1868e-9 * (56_100 + 92 * 28 + 3 * 265) / 1000  # table 6.0.4, under AR5


def lng(value, unit, **more):
    return row(LNG.source, value, unit, item="lng", **more)


@pytest.mark.parametrize("item", ["lng", "natural_gas"])
@pytest.mark.parametrize("unit", ["公秉", "kL", "公升", "L", "千公秉", "萬公升", "litres"])
def test_litres_in_a_file_are_refused_with_the_unit_to_use(item, unit):
    with pytest.raises(FileRefusal) as refusal:
        load(row(LNG.source, 2000, unit, item=item))
    assert "cubic metres of gas" in refusal.value.message.en
    assert not Inventory.objects.exists()


@pytest.mark.parametrize(("value", "unit"), [(2000, "m3"), (2000, "度"), (2, "千立方公尺")])
def test_cubic_metres_of_gas_are_counted(value, unit):
    assert report_after(lng(value, unit))["total"] == pytest.approx(2000 * TONNES_A_CUBIC_METRE)


def test_a_mass_converts_by_the_density_of_the_gas_and_not_of_the_liquid():
    liquid = report_after(lng(900, "t"), lng(0.45, "kg/L", field="density"))
    assert (liquid["total"], len(findings(liquid, "impossible"))) == (None, 1)
    gas = report_after(lng(0.75, "kg/m3", field="density"))
    assert gas["total"] == pytest.approx(900_000 / 0.75 * TONNES_A_CUBIC_METRE)


def test_litres_that_a_draft_holds_are_an_error_until_she_gives_cubic_metres(officer):
    load(lng(1, "m3"))
    save_entries(officer.user, inventory_of(), [Edit(LNG, {("amount", ""): ValueData("2000", "公秉")})])
    assert (report()["total"], len(findings(report(), "impossible"))) == (None, 1)
    page = OpenPage(officer, entry_url(inventory_of(), LNG), "entry")
    assert not page.post({"v-amount-": "2,100"}).says_saved
    (unit,) = page.named("u-amount")
    assert page.post({"v-amount-": "2,000", unit: "m3"}).says_saved
    assert report()["total"] == pytest.approx(2000 * TONNES_A_CUBIC_METRE)
