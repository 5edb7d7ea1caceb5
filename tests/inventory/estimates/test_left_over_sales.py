"""The electricity that is sold outside the four sectors, as a line of its own."""

import pytest

from factors.library.store import current_library
from inventory.core.engine.entries import LEFT_OVER, EntryKey
from inventory.estimates.services import pending_update
from inventory.records.estimates import estimate_of
from tests.inventory.estimates.support import KINMEN, fill, undo
from tests.support import MIAOLI, TAIPEI, inventory_of, load, report, row

pytestmark = pytest.mark.django_db
T_PER_KWH = 0.494 / 1000


def sold(series, item="", county=MIAOLI):
    return float(current_library().figure(series, item, county, 2023).number)


def left_over():
    lines = [each["co2e"] for each in report()["lines"] if each["name"] == LEFT_OVER.zh]
    return lines[0] / T_PER_KWH if lines else None


@pytest.mark.parametrize(("county", "sector"), [(MIAOLI, "industry"), (TAIPEI, "services"), (KINMEN, "services")])
def test_it_goes_to_the_sector_that_buys_more_and_makes_up_the_total_sales(county, sector):
    entries = estimate_of(county, 2023).estimate.entries
    amounts = {key: each.values["amount", ""] for key, each in entries.items() if key.source.startswith("electricity.")}
    assert [key.source for key in amounts if key.name] == [f"electricity.{sector}"]
    assert amounts[EntryKey(f"electricity.{sector}")].number == sold("electricity", sector, county)
    counted = sum(float(each.number) for each in amounts.values() if each.is_number)
    assert counted == pytest.approx(sold("electricity_sales", county=county))


@pytest.mark.parametrize("estimate_first", [True, False])
def test_taipowers_own_figure_moves_no_total(estimate_first):
    steps = [fill, lambda: load(row("electricity.industry", sold("electricity", "industry"), "kWh"))]
    for step in steps if estimate_first else steps[::-1]:
        step()
    assert report()["total"] == pytest.approx(estimate_of(MIAOLI, 2023).total)
    assert pending_update(inventory_of()) is None


def test_what_she_gives_above_the_estimate_is_taken_out_of_it_down_to_zero():
    fill()
    whole, total = left_over(), report()["total"]
    load(row("electricity.services", sold("electricity", "services") + 1_000_000, "kWh"))
    assert (left_over(), report()["total"]) == pytest.approx((whole - 1_000_000, total))
    load(row("electricity.industry", sold("electricity", "industry") + whole, "kWh"))
    assert (left_over(), report()["total"]) == pytest.approx((0, total + 1_000_000 * T_PER_KWH))
    undo()
    undo(0)
    assert left_over() == whole


def test_a_named_plant_comes_out_of_its_sector_alone():
    fill()
    whole, total = left_over(), report()["total"]
    load(row("electricity.industry", 5, "GWh", name="A plant"))
    assert (left_over(), report()["total"]) == pytest.approx((whole, total))


def test_her_figure_on_that_line_replaces_it_alone():
    fill()
    whole, total = left_over(), report()["total"]
    load(row("electricity.industry", 1000, "kWh", name=LEFT_OVER.zh))
    assert report()["total"] == pytest.approx(total - (whole - 1000) * T_PER_KWH)


def test_reported_emissions_of_the_whole_source_set_it_aside():
    fill()
    load(row("electricity.industry", 3_000_000, "tCO2e", field="co2e"))
    assert left_over() is None
