"""The rules, on the shipped figures and on made-up ones. No database is needed."""

from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from basics.quantities.counties import COUNTIES, ISLANDS, NATION, PENGHU
from basics.quantities.text import Refusal
from inventory.core.engine.edits import applied
from inventory.core.engine.entries import EntryKey, Origin
from inventory.core.engine.entry_layers import own_values
from inventory.core.estimate.derivation import derivations_of, read_derivation
from inventory.core.estimate.estimating import estimate
from inventory.core.estimate.filling import to_fill, to_update
from inventory.core.estimate.lookups import Lack
from inventory.core.estimate.rules import LEFT_TO_COUNTY
from tests.factors.support import shipped_library
from tests.inventory.estimates.support import KINMEN, LEFT, LIENCHIANG, observed
from tests.support import MIAOLI

SHIPPED = shipped_library()
SECTORS = ("residential", "services", "agriculture", "industry")


def amount(found, source, item=""):
    (value,) = found.entries[EntryKey(source, item)].values.values()
    return float(value.number)


def kilowatt_hours(found):
    entries = [entry for key, entry in found.entries.items() if key.source.startswith("electricity.")]
    return sum(float(entry.values["amount", ""].number) for entry in entries if not entry.notation)


def published(series, item="", county=MIAOLI, year=2023):
    return float(SHIPPED.figure(series, item, county, year).number)


def without(series, item, county, *periods):
    return SHIPPED.changed(without=[observed(series, item, county, each, 0, "").subject for each in periods])


def test_five_small_sources_are_left_to_the_county():
    assert set(LEFT_TO_COUNTY) == LEFT


def test_a_national_amount_is_shared_by_population_and_names_all_three_figures():
    found = estimate(SHIPPED, MIAOLI, 2023)
    entry = found.entries[EntryKey("fuel.residential", "lpg")]
    assert amount(found, "fuel.residential", "lpg") == pytest.approx(890_303 * 534_575 / 23_420_442)
    assert entry.tier == 3
    assert [(each.number, str(each.period), each.publisher) for each in derivations_of(entry).published] == [
        (890_303, "2023", "能源署 能源平衡表"),
        (534_575, "2023", "主計總處 縣市重要統計指標"),
        (23_420_442, "2023", "主計總處 縣市重要統計指標"),
    ]
    assert derivations_of(entry).assumptions == []


@pytest.mark.parametrize(
    ("key", "period"), [(EntryKey("fuel.fishery", "diesel"), "2016"), (EntryKey("fuel.road", "lpg"), "2025 Nov")]
)
def test_a_share_of_another_year_says_so(key, period):
    derived = derivations_of(estimate(SHIPPED, MIAOLI, 2023).entries[key])
    assert [str(each.period) for each in derived.published] == ["2023", period, period]
    assert f"assumed to be that of {period}" in str(derived.assumptions[0])


def test_a_share_comes_from_the_nearest_year_that_has_every_county():
    nearer = [observed("vessel_power", "", county, 2022, 1, "hp") for county in COUNTIES]
    national = published("energy_use", "fishery.diesel", NATION)
    whole, partial = (estimate(SHIPPED.changed(each), MIAOLI, 2023) for each in (nearer, nearer[:-1]))
    assert amount(whole, "fuel.fishery", "diesel") == pytest.approx(national / 22)
    assert amount(partial, "fuel.fishery", "diesel") == amount(
        estimate(SHIPPED, MIAOLI, 2023), "fuel.fishery", "diesel"
    )


def test_electricity_is_the_years_own_or_scaled_by_total_sales():
    """Sales by sector begin in 2016."""
    then, now = estimate(SHIPPED, MIAOLI, 2016), estimate(SHIPPED, MIAOLI, 2015)
    homes = published("electricity", "residential", year=2016)
    growth = published("electricity_sales", year=2015) / published("electricity_sales", year=2016)
    assert amount(then, "electricity.residential") == homes
    assert amount(now, "electricity.residential") == pytest.approx(homes * growth)
    assert [each.entries[EntryKey("electricity.residential")].tier for each in (then, now)] == [2, 3]


def test_eleven_months_of_electricity_are_not_a_year():
    months = [observed("electricity", "services", MIAOLI, f"2015-{month:02}", 100, "kWh") for month in range(1, 13)]
    usual = amount(estimate(SHIPPED, MIAOLI, 2015), "electricity.services")
    assert amount(estimate(SHIPPED.changed(months[:11]), MIAOLI, 2015), "electricity.services") == usual
    assert amount(estimate(SHIPPED.changed(months), MIAOLI, 2015), "electricity.services") == 1200


@pytest.mark.parametrize(("rail_toe", "rail_kwh"), [("0.817", 500), ("86", 1000)])
def test_rail_takes_at_most_the_sales_outside_the_sectors(rail_toe, rail_kwh):
    """0.817 toe is 9,500 kWh, or 500 for each of the main island's 19 counties. Each sells 1,000 kWh outside its four sectors."""
    library = SHIPPED.changed(
        [
            observed("energy_use", "rail.electricity", NATION, 2023, rail_toe, "toe"),
            *(observed("electricity_sales", "", county, 2023, 9000, "kWh") for county in COUNTIES),
            *(observed("electricity", each, county, 2023, 2000, "kWh") for county in COUNTIES for each in SECTORS),
        ]
    )
    found = estimate(library, MIAOLI, 2023)
    assert amount(found, "electricity.rail") == pytest.approx(rail_kwh)


def test_road_fuel_is_the_stations_sales_once_all_twelve_months_are_there():
    months = [observed("station_sales", "diesel", MIAOLI, f"2023-{month:02}", 10, "kL") for month in range(1, 13)]
    whole, short = (
        estimate(SHIPPED.changed(each), MIAOLI, 2023).entries[EntryKey("fuel.road", "diesel")]
        for each in (months, months[1:])
    )
    assert (whole.method, whole.tier, whole.values["amount", ""][:2]) == ("factor", 2, ("120", "kL"))
    assert (short.method, short.tier) == ("energy", 3)


def test_services_jet_fuel_and_gasoline_are_not_shared_out():
    more = [observed("energy_use", f"services.{fuel}", NATION, 2023, 1e6, "toe") for fuel in ("jet_fuel", "gasoline")]
    assert estimate(SHIPPED.changed(more), MIAOLI, 2023) == estimate(SHIPPED, MIAOLI, 2023)


def test_livestock_has_the_librarys_animals_and_names_the_others():
    goats = estimate(SHIPPED.changed([observed("livestock", "goat", MIAOLI, 2023, 7, "head")]), MIAOLI, 2023)
    assert amount(goats, "livestock", "goat") == 7
    assert ("Dairy cattle" in str(goats.notes[0]), "Goats" in str(goats.notes[0])) == (True, False)


def test_rice_is_by_crop_only_where_the_library_has_both():
    crops = [observed("rice", crop, MIAOLI, 2023, 5, "ha") for crop in ("first_crop", "second_crop")]
    one, both = (estimate(SHIPPED.changed(each), MIAOLI, 2023).entries for each in (crops[:1], crops))
    assert [key.item for key in one if key.source == "rice"] == ["both_crops"]
    assert [key.item for key in both if key.source == "rice"] == ["first_crop", "second_crop"]


@pytest.mark.parametrize(
    ("subject", "sources"),
    [
        (("waste_burnt", "", MIAOLI, 2023), {"waste.incineration"}),
        (("waste_landfilled", "", MIAOLI, 2011), {"waste.landfill"}),
        (("energy_use", "residential.lpg", NATION, 2023), {"fuel.residential"}),
        (("population", "", MIAOLI, 2023), {"wastewater.domestic", "statistic"}),
        (("livestock", "pig", MIAOLI, 2023), {"livestock"}),
        (("facilities", "industry", MIAOLI, 2023), {"fuel.industry"}),
    ],
)
def test_a_quantity_that_the_five_years_before_lack_too_is_named(subject, sources):
    *figure, year = subject
    found = estimate(without(*figure, *range(year - 5, year + 1)), MIAOLI, 2023)
    assert (set(found.missing), found.lacks) == (sources, [Lack(*figure[:2], year)])
    assert not sources & {key.source for key in found.entries}
    assert (EntryKey("process.production") in found.entries) == ("fuel.industry" not in sources)


def test_a_share_that_no_year_gives_is_named():
    assert estimate(without("vessel_power", "", KINMEN, 2016), MIAOLI, 2023).lacks == [Lack("vessel_power", "", None)]


def test_the_islands_say_that_they_make_their_own_power():
    places = [(KINMEN, 2023), (LIENCHIANG, 2023), (PENGHU, 2021), (PENGHU, 2022), (MIAOLI, 2023)]
    notes = [" ".join(map(str, estimate(SHIPPED, *each).notes)) for each in places]
    assert ["island's factor" in each for each in notes] == [True, True, True, False, False]


@pytest.mark.parametrize(
    "text",
    [
        "yes",
        "[]",
        "[" * 5000,
        '[["a","a"],"NaN","t",["",""],"","","",[],["",""]]',
        '[["a","a"],"1","furlong",["",""],"","","",[],["",""]]',
        '[["a","a"],"1",7,["",""],"","","",[],["",""]]',
        '[["a","a"],"1","t",["",""],"","","",[],["",""],true]',
        '[["a","a"],"1","t",["",""],"","","",[],["",""],"2023"]',
        '[["a","a"],"1","t",["",""],"","","",[],["",""],2022,2023]',
        '[[1,2],"1","t",["",""],"","","",[],["",""]]',
        '[["a","a"],"1","t",["",""],"","","scale",[[["a","a"],"1","t",["",""],"","","",[],["",""]]],["",""]]',
    ],
    ids=range(11),
)
def test_a_damaged_derivation_is_refused(text):
    with pytest.raises(Refusal, match="cannot be read"):
        read_derivation(text)


SHARED_OUT = [
    ("fuel.residential", "natural_gas", ("energy_use", "residential.natural_gas"), ("population", "", 2023, "person")),
    ("fuel.services", "diesel", ("energy_use", "services.diesel"), ("population", "", 2023, "person")),
    ("fuel.agriculture", "diesel", ("energy_use", "agriculture.diesel"), ("farm_output", "", 2023, "千元")),
    ("fuel.fishery", "fuel_oil", ("energy_use", "fishery.fuel_oil"), ("vessel_power", "", 2020, "hp")),
    ("fuel.road", "diesel", ("energy_use", "road.diesel"), ("station_sales", "diesel", "2024-03", "kL")),
    ("fuel.road", "lpg", ("energy_use", "road.lpg"), ("station_sales", "gasoline", "2023-01", "kL")),
    ("fuel.industry", "lpg", ("energy_use", "light_industry.lpg"), ("electricity", "industry", 2023, "kWh")),
    ("forest.growth", "", ("national_inventory", "removals"), ("forest_area", "", 2023, "ha")),
]


@settings(max_examples=8)
@given(
    nationals=st.lists(st.decimals(0, 10**8, places=3), min_size=len(SHARED_OUT), max_size=len(SHARED_OUT)),
    weights=st.lists(st.integers(0, 10**7), min_size=22, max_size=22).filter(any),
)
def test_shared_out_lines_add_up_to_the_national_amount(nationals, weights):
    changes = []
    for (_, _, national, (series, item, period, unit)), number in zip(SHARED_OUT, nationals, strict=True):
        changes.append(observed(*national, NATION, 2023, number, "toe" if national[0] == "energy_use" else "tCO2e"))
        changes += [
            observed(series, item, c, period, weight, unit) for c, weight in zip(COUNTIES, weights, strict=True)
        ]
    library = SHIPPED.changed(changes)
    every = [estimate(library, county, 2023) for county in COUNTIES]
    for (source, item, _, _), number in zip(SHARED_OUT, nationals, strict=True):
        assert sum(amount(each, source, item) for each in every) == pytest.approx(float(number), rel=1e-10), source


def test_the_main_islands_railways_add_up_to_the_nations():
    every = [estimate(SHIPPED, county, 2023) for county in COUNTIES if county not in ISLANDS]
    kwh, diesel = (
        published("energy_use", "rail.electricity", NATION) * 1e7 / 860,
        published("energy_use", "rail.diesel", NATION),
    )
    assert sum(amount(each, "electricity.rail") for each in every) == pytest.approx(kwh)
    assert sum(amount(each, "fuel.rail", "diesel") for each in every) == pytest.approx(diesel)


@pytest.mark.parametrize("county", COUNTIES)
def test_every_kilowatt_hour_sold_is_counted_once(county):
    # Total sales are published in whole GWh, so a small county's sectors can add up to a little more.
    assert kilowatt_hours(estimate(SHIPPED, county, 2023)) == pytest.approx(
        published("electricity_sales", county=county), abs=1e6
    )


@given(county=st.sampled_from(list(COUNTIES)), year=st.sampled_from([2005, 2023, 2025]), data=st.data())
def test_filling_twice_changes_nothing_and_spares_what_was_entered(county, year, data):
    found, other = estimate(SHIPPED, county, year), estimate(SHIPPED, MIAOLI, 2019)
    own = {
        key: entry._replace(values={slot: value._replace(origin=Origin("her")) for slot, value in entry.values.items()})
        for key, entry in other.entries.items()
        if data.draw(st.booleans())
    }
    filled = applied(own, to_fill(own, found, Origin("first")))
    assert to_fill(filled, found, Origin("second")) == to_update(filled, found, Origin("second")) == []
    assert {key: own_values(filled[key]) for key in own} == {key: entry.values for key, entry in own.items()}


def test_a_stored_figure_is_that_of_its_derivation():
    for entry in estimate(SHIPPED, MIAOLI, 2025).entries.values():
        for value in entry.values.values():
            assert value.is_key or read_derivation(value.origin.estimate).number == Decimal(value.content)
