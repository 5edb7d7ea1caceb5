"""A quantity that the library lacks is another year's. The shipped figures end in 2023, 2024 or 2025."""

import pytest

from basics.quantities.counties import ISLANDS, NATION
from inventory.core.engine.entries import EntryKey
from inventory.core.estimate.derivation import derivations_of
from inventory.core.estimate.estimating import estimate
from inventory.core.estimate.lookups import Lack
from tests.inventory.core.test_estimate_rules import SECTORS, SHIPPED, amount, kilowatt_hours, published, without
from tests.inventory.estimates.support import observed
from tests.support import MIAOLI


def carried_from(found, source):
    entries = [entry for key, entry in found.entries.items() if key.source == source]
    return {value.origin.carried_from for entry in entries for value in entry.values.values()}


def items(found, source):
    return {key.item for key in found.entries if key.source == source}


def registered(found, source):
    keys = [key for key in found.entries if key[:2] == (source, "")]
    return sum(float(found.entries[key].values["co2e", ""].number) for key in keys)


def test_a_year_that_has_all_its_statistics_carries_nothing():
    assert estimate(SHIPPED, MIAOLI, 2023).carried == ()


def test_a_quantity_is_the_latest_earlier_years_and_says_so():
    found = estimate(SHIPPED, MIAOLI, 2025)
    pigs = found.entries[EntryKey("livestock", "pig")]
    assert amount(found, "livestock", "pig") == published("livestock", "pig", year=2023)
    assert (carried_from(found, "livestock"), pigs.tier) == ({2023}, 3)
    assert list(map(str, derivations_of(pigs).assumptions)) == [
        "The figure for 2025 is not yet available, so that of 2023 is carried over."
    ]
    assert (Lack("livestock", "pig", 2025) in found.carried, found.lacks) == (True, [])


def test_a_carried_national_amount_is_shared_by_the_years_own_population():
    found = estimate(SHIPPED, MIAOLI, 2025)
    people = sum(float(each.number) for each in SHIPPED.by_county("population", "", 2025).values())
    lpg = published("energy_use", "residential.lpg", NATION, 2024)
    assert amount(found, "fuel.residential", "lpg") == pytest.approx(lpg * 531_172 / people)
    assert (carried_from(found, "fuel.residential"), carried_from(found, "electricity.residential")) == ({2024}, {0})


def test_a_quantity_is_carried_five_years_and_no_further():
    fifth, sixth = (estimate(SHIPPED, MIAOLI, year) for year in (2028, 2029))
    assert (amount(fifth, "waste.incineration"), fifth.lacks) == (published("waste_burnt", year=2023), [])
    assert sixth.missing["waste.incineration"] == (Lack("waste_burnt", "", 2029),)


def test_a_gap_is_filled_from_before_it_and_never_from_after():
    found = estimate(without("waste_burnt", "", MIAOLI, 2018, 2019), MIAOLI, 2019)
    assert amount(found, "waste.incineration") == published("waste_burnt", year=2017)
    assert Lack("waste_burnt", "", 2004) in estimate(SHIPPED, MIAOLI, 2004).lacks


def test_a_minor_fuel_is_not_carried_past_a_balance_that_lacks_it():
    """Farms' LPG is in the balances to 2017."""
    held = ["lpg" in items(estimate(SHIPPED, MIAOLI, year), "fuel.agriculture") for year in (2017, 2018)]
    assert held == [True, False]


def test_a_minor_fuel_is_carried_with_its_balance_and_from_no_older_one():
    older = SHIPPED.changed([observed("energy_use", "agriculture.lpg", NATION, 2023, 5, "toe")])
    assert items(estimate(older, MIAOLI, 2025), "fuel.agriculture") == {"diesel", "fuel_oil", "gasoline", "natural_gas"}


def test_road_lpg_is_still_carried_when_the_stations_give_both_main_fuels():
    months = [f"2025-{month:02}" for month in range(1, 13)]
    sold = [
        observed("station_sales", fuel, MIAOLI, each, 10, "kL") for fuel in ("diesel", "gasoline") for each in months
    ]
    found = estimate(SHIPPED.changed(sold), MIAOLI, 2025)
    assert (amount(found, "fuel.road", "diesel"), items(found, "fuel.road")) == (120, {"diesel", "gasoline", "lpg"})
    assert [lack.item for lack in found.carried if lack.item.startswith("road.")] == ["road.lpg"]


@pytest.mark.parametrize("year", [2024, 2025])
def test_total_sales_grow_as_the_four_sectors_have(year):
    then, now = (sum(published("electricity", sector, year=each) for sector in SECTORS) for each in (2023, year))
    found = estimate(SHIPPED, MIAOLI, year)
    assert kilowatt_hours(found) == pytest.approx(7726e6 * now / then)
    assert carried_from(found, "electricity.rail") == {2023}
    assert Lack("electricity_sales", "", year) in found.carried


def test_a_year_without_any_sales_carries_the_sectors_and_one_with_a_total_scales_them():
    carried = estimate(SHIPPED, MIAOLI, 2026)
    assert (amount(carried, "electricity.residential"), carried.has_own_electricity) == (1_200_318_628, False)
    scaled = estimate(SHIPPED.changed([observed("electricity_sales", "", MIAOLI, 2026, 8000, "GWh")]), MIAOLI, 2026)
    assert amount(scaled, "electricity.residential") == pytest.approx(1_150_756_458 * 8000 / 7726)
    assert scaled.has_own_electricity


def test_facilities_and_removals_are_carried_back_from_their_first_years():
    found = estimate(SHIPPED, MIAOLI, 2005)
    assert registered(found, "fuel.industry") == pytest.approx(2_500_915.26)
    assert registered(found, "fuel.power") == pytest.approx(4_672_172.33)
    forests = {county: float(each.number) for county, each in SHIPPED.by_county("forest_area", "", 2015).items()}
    assert amount(found, "forest.growth") == pytest.approx(21_901_000 * forests[MIAOLI] / sum(forests.values()))
    assert (carried_from(found, "fuel.power"), carried_from(found, "forest.growth")) == ({2014}, {2015})
    assert "of 2015, is carried back" in " ".join(
        map(str, derivations_of(found.entries[EntryKey("forest.growth")]).assumptions)
    )


def test_a_landfill_goes_on_taking_its_last_deposit():
    deposits = estimate(SHIPPED, MIAOLI, 2025).entries[EntryKey("waste.landfill")].series("amount")
    last = [(deposits[str(year)].number, deposits[str(year)].origin.carried_from) for year in range(2022, 2026)]
    assert last == [(5084, 0), (2159, 0), (2159, 2023), (2159, 2023)]


def test_rice_by_crop_gives_way_to_a_later_area_of_both_crops():
    crops = SHIPPED.changed([observed("rice", crop, MIAOLI, 2022, 5, "ha") for crop in ("first_crop", "second_crop")])
    found = estimate(crops, MIAOLI, 2025)
    assert (items(found, "rice"), amount(found, "rice", "both_crops")) == ({"both_crops"}, published("rice"))


def test_nothing_is_carried_into_a_year_that_has_not_ended():
    assert estimate(SHIPPED, MIAOLI, 2026, ended=False).entries == {}
    running = estimate(SHIPPED, MIAOLI, 2025, ended=False)
    assert (running.carried, "livestock" in running.missing) == ((), True)


@pytest.mark.parametrize("island", ISLANDS)
def test_an_island_has_no_railway(island):
    entries = estimate(SHIPPED, island, 2025).entries
    rail = {key: entry.notation.content for key, entry in entries.items() if key.source.endswith(".rail")}
    assert rail == {EntryKey("electricity.rail"): "NO", EntryKey("fuel.rail"): "NO"}
