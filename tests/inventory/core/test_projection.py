"""Projections worked out in the test."""

from math import exp

import pytest

from basics.quantities.text import Refusal
from inventory.core.engine.calculate import calculate
from inventory.core.engine.figures import Figures
from inventory.core.projection.checks import check_measure
from inventory.core.projection.measures import Activity, Cut, Measure, Renewables, Shift, Stated
from inventory.core.projection.results import costs
from inventory.core.projection.start import grid_path
from inventory.core.projection.trends import Parts, trends
from tests.inventory.core.projecting import (
    A_LITRE,
    CH4,
    COMPOST,
    DIESEL,
    GASOLINE,
    HOMES,
    LANDFILL,
    N2O,
    SHOPS,
    entry,
    flow,
    inputs,
    problems,
    projected,
    start_with,
)

CARS = [entry(GASOLINE, 1000, "kL"), entry(HOMES, 2_000_000, "kWh")]
SITE = [entry(LANDFILL, {2022: 2000, 2023: 1000}, "t")]


def by_2030(name, effect, **more):
    return Measure(name, effect, 2026, 2030, **more)


def test_the_grid_follows_the_registry_then_goes_straight_to_each_target_and_stays():
    path = grid_path(2023, {2022: 0.6, 2023: 0.5, 2025: 0.45}, {2024: 0.1, 2030: 0.3, 2040: 0.2})
    assert [path[year] for year in (2023, 2024, 2025, 2026, 2030, 2035, 2040, 2050)] == pytest.approx(
        [0.5, 0.475, 0.45, 0.42, 0.3, 0.25, 0.2, 0.2]
    )
    assert set(grid_path(2023, {2023: 0.5}, {}).values()) == {0.5}


def test_the_baseline_grows_by_group_and_the_grid_is_a_wedge_of_its_own():
    projection = projected(CARS, residential_commercial=2)
    kwh = 2_000_000 * 1.02**7
    assert projection.baseline[2023] == pytest.approx(1_000_000 * A_LITRE + 1000)
    assert projection.baseline[2030] == pytest.approx(1_000_000 * A_LITRE + kwh * 0.5 / 1000)
    assert projection.grid[2030] == pytest.approx(kwh * (0.5 - 0.29) / 1000)
    assert (projection.years[0], projection.years[-1], projection.grid[2023]) == (2023, 2050, 0)


def test_a_measure_ramps_up_from_its_first_year_to_its_last_and_holds():
    tonnes = projected(CARS, by_2030("cut", Cut((GASOLINE,), 50))).wedges["cut"].tonnes
    litres = [tonnes[year] / A_LITRE for year in (2025, 2026, 2028, 2030, 2050)]
    assert litres == pytest.approx([0, 100_000, 300_000, 500_000, 500_000])


def test_a_cut_and_a_shift_on_the_same_source():
    cut, shift = by_2030("cut", Cut((GASOLINE,), 20)), by_2030("shift", Shift((GASOLINE,), 30, HOMES, 2.5))
    projection = projected(CARS, cut, shift)

    def result(cut, shifted):
        left = 1_000_000 * (1 - cut)
        return left * (1 - shifted) * A_LITRE + (2_000_000 + left * shifted * 2.5) * 0.29 / 1000

    both = result(0.2, 0.3)
    of_cut, of_shift = result(0, 0.3) - both, result(0.2, 0) - both
    scale = (result(0, 0) - both) / (of_cut + of_shift)
    assert projection.total(2030) == pytest.approx(both)
    assert projection.wedges["cut"].tonnes[2030] == pytest.approx(of_cut * scale)
    assert projection.wedges["shift"].tonnes[2030] == pytest.approx(of_shift * scale)
    assert projection.wedges["shift"].marginal[2030] == pytest.approx(of_shift)
    assert flow(projection, GASOLINE).activity[2030] == pytest.approx(560_000)
    assert flow(projection, HOMES).activity[2030] == pytest.approx(2_000_000 + 240_000 * 2.5)


def methane_of(deposits, year):
    return sum(0.05 * tonnes * 100 * exp(-0.05 * (year - x)) * 0.0007 for x, tonnes in deposits.items() if x <= year)


def test_waste_moved_from_landfill_to_compost():
    measure = Measure("compost", Shift((LANDFILL,), 40, COMPOST, 1), 2025, 2026)
    projection = projected(SITE, measure)
    usual = {2022: 2000} | dict.fromkeys(range(2023, 2051), 1000)
    fewer = usual | {2025: 800} | dict.fromkeys(range(2026, 2051), 600)
    for year in (2024, 2025, 2030, 2050):
        composting = (usual[year] - fewer[year]) * (4 * CH4 + 0.3 * N2O) / 1000
        assert projection.baseline[year] == pytest.approx(methane_of(usual, year) * CH4)
        assert projection.total(year) == pytest.approx(methane_of(fewer, year) * CH4 + composting)
    # Compost emits at once, and the landfill would have taken years to.
    assert projection.wedges["compost"].tonnes[2025] < 0 < projection.wedges["compost"].tonnes[2030]


def test_a_closed_landfill_decays_and_goes_on_recovering_the_same_share():
    made = methane_of({2010: 5000}, 2023)
    projection = projected([entry(LANDFILL, {2010: 5000}, "t", recovered=(made * 0.9, "t"))])
    assert projection.baseline[2050] == pytest.approx(methane_of({2010: 5000}, 2050) * 0.1 * CH4)


def test_a_year_is_what_the_engine_makes_of_that_years_entries():
    lpg = Activity("fuel.residential", "lpg")
    people = entry(Activity("statistic", "population"), 100)
    projection = projected(
        [*CARS, *SITE, people, entry(lpg, method="share")],
        Measure("stoves", Shift((lpg,), 50, HOMES, 4), 2024, 2024),
        Measure("less waste", Cut((LANDFILL,), 300, "t"), 2025, 2025),
        transport=10,
    )
    data = inputs(
        entry(GASOLINE, 1210, "kL"),
        entry(HOMES, 2_000_000 + 50_000 * 4, "kWh"),
        entry(lpg, 50_000, "L"),
        entry(LANDFILL, {2022: 2000, 2023: 1000, 2024: 1000, 2025: 700}, "t"),
        year=2025,
        grid=("0.44", "kgCO2e/kWh"),
    )
    assert projection.total(2025) == pytest.approx(Figures(calculate(data).lines, {}, "AR5").total)


def test_renewables_supply_what_is_shifted_to_their_source_too():
    shift, solar = by_2030("cars", Shift((GASOLINE,), 100, HOMES, 2)), by_2030("solar", Renewables((HOMES,), 25))
    assert projected(CARS, shift, solar).total(2030) == pytest.approx(4_000_000 * 0.75 * 0.29 / 1000)


def test_nothing_is_shifted_twice():
    first, second = by_2030("a", Shift((GASOLINE,), 100, DIESEL, 1)), by_2030("b", Shift((DIESEL,), 100, HOMES, 1))
    projection = projected([*CARS, entry(DIESEL, 10, "kL")], first, second)
    assert flow(projection, DIESEL).activity[2030] == pytest.approx(1_000_000)
    assert flow(projection, HOMES).activity[2030] == pytest.approx(2_010_000)


def test_shifts_that_ask_for_more_than_there_is_are_scaled_down_and_say_so():
    shifts = by_2030("a", Shift((GASOLINE,), 90, HOMES, 1)), by_2030("b", Shift((GASOLINE,), 60, SHOPS, 1))
    projection = projected(CARS, *shifts)
    assert [flow(projection, each).activity[2030] for each in (GASOLINE, SHOPS)] == pytest.approx([0, 400_000])
    # In 2029 they are at four fifths, 72% and 48%.
    assert [
        name for name, said in problems(projection) if said.startswith("From 2029 the measures together shift")
    ] == [
        "a",
        "b",
    ]


def test_units_of_an_amount_and_a_ratio_are_converted():
    shift = Shift((GASOLINE,), 100, HOMES, 3, "公秉", ("千度", "kL"))
    assert flow(projected(CARS, by_2030("a", shift)), HOMES).activity[2030] == pytest.approx(2_300_000)


def test_two_bans_on_one_fuel_share_it_and_other_measures_keep_their_own():
    bans = [by_2030(name, Cut((GASOLINE,), 100)) for name in "ab"]
    projection = projected(CARS, *bans, by_2030("trees", Stated(100)), by_2030("lamps", Cut((HOMES,), 10)))
    assert [each.tonnes[2030] for each in projection.wedges.values()] == pytest.approx(
        [500_000 * A_LITRE] * 2 + [100, 58]
    )


def test_what_a_measure_did_by_the_start_year_is_not_counted_again():
    projection = projected(
        CARS,
        Measure("half way", Cut((GASOLINE,), 40), 2020, 2027),
        Measure("over", Cut((HOMES,), 40), 2018, 2022),
        Measure("stated", Stated(100, achieved=((2023, 30),)), 2020, 2025),
        Measure("undated", Stated(5)),
    )
    # 20 of the first 100 litres are gone by 2023, so the other 20 are a quarter of what is left.
    assert [each.tonnes[2030] for each in projection.wedges.values()] == pytest.approx([250_000 * A_LITRE, 0, 70, 5])
    assert projection.of_measures(2023) == 0
    assert "was complete by 2023" in dict(problems(projection))["over"]


def test_stated_tonnes_do_not_take_the_total_below_zero():
    projection = projected(CARS, by_2030("too much", Stated(1e9)))
    assert projection.total(2030) == pytest.approx(0, abs=1e-9)
    assert "more than is left to emit" in problems(projection)[0][1]


def test_a_published_total_can_be_cut_by_a_share_and_no_further():
    transport = Activity("published", "transport")
    projection = projected(
        [entry(transport, co2e=(1000, "tCO2e"))],
        by_2030("share", Cut((transport,), 10)),
        by_2030("amount", Cut((transport,), 10, "t")),
        by_2030("gasoline", Cut((GASOLINE,), 10)),
    )
    assert (projection.total(2030), projection.grid[2030]) == (pytest.approx(900), 0)
    assert "has emissions but no activity" in dict(problems(projection))["amount"]
    assert "known only as a published total" in dict(problems(projection))["gasoline"]


def test_reported_emissions_follow_the_grid_and_imply_their_activity():
    plant, works = Activity("fuel.industry", "diesel", "A plant"), Activity("electricity.industry")
    reported = [entry(each, method="reported", co2e=(1000, "tCO2e")) for each in (plant, works)]
    projection = projected(reported, by_2030("boiler", Shift((plant,), 100, works, 1)))
    assert projection.grid[2030] == pytest.approx(1000 * (1 - 0.29 / 0.5))
    assert projection.total(2030) == pytest.approx((2_000_000 + 1000 / A_LITRE) * 0.29 / 1000)
    assert [each.impossible for each in projection.problems] == [False]


def test_a_fuel_cannot_be_told_apart_in_what_facilities_report():
    whole, diesel = Activity("fuel.industry"), Activity("fuel.industry", "diesel")
    reported = [entry(whole, method="reported", co2e=(1000, "tCO2e"))]
    projection = projected(reported, by_2030("all", Cut((whole,), 10)), by_2030("diesel", Cut((diesel,), 10)))
    assert projection.total(2030) == pytest.approx(900)
    assert "“Industrial fuel” is not itemised" in dict(problems(projection))["diesel"]


def test_an_entrys_own_grid_factor_falls_in_step_with_the_nations():
    projection = projected([entry(HOMES, 1000, "kWh", factor=(0.4, "kgCO2e/kWh"))])
    assert projection.total(2030) == pytest.approx(0.4 * 0.29 / 0.5)


@pytest.mark.parametrize(
    ("measure", "said"),
    [
        (Measure("", Stated(1), 2030, 2025), "The last year, 2025, is before the first, 2030."),
        (by_2030("", Shift((GASOLINE,), 120, HOMES, 1)), "120% is more than there is"),
        (by_2030("", Shift((GASOLINE,), 1500, HOMES, 1, "kL")), "1,500 kL is more than there is: 2023 has 1,000 kL"),
        (by_2030("", Cut((GASOLINE,), 5, "kWh")), "is counted in L, not in kWh"),
        (by_2030("", Cut((GASOLINE,), float("nan"))), "cannot be below 0"),
        (by_2030("", Cut((), 5)), "Choose the source"),
        (by_2030("", Cut((Activity("nothing"),), 5)), "There is no source"),
        (by_2030("", Renewables((GASOLINE,), 5)), "only a source of electricity"),
        (by_2030("", Shift((GASOLINE,), 5, GASOLINE, 1)), "the source that it comes from"),
        (by_2030("", Shift((GASOLINE,), 5, Activity("fuel.rail"), 1)), "Choose the item"),
        (by_2030("", Shift((GASOLINE,), 5, Activity("steam.industry"), 1)), "nothing can be shifted to it"),
        (by_2030("", Shift((GASOLINE,), 5, HOMES, -1)), "ratio cannot be below 0"),
    ],
)
def test_impossible_measures_are_refused(measure, said):
    with pytest.raises(Refusal) as refused:
        check_measure(measure, start_with(*CARS))
    assert said in refused.value.message.en
    assert min(min(each.activity.values()) for each in projected(CARS, measure).flows) >= 0


def test_measures_rank_by_dollars_a_tonne_over_their_years():
    projection = projected(
        CARS,
        by_2030("dear", Stated(100), cost=600_000),
        by_2030("useless", Stated(0), cost=1),
        by_2030("no budget", Stated(100)),
        Measure("begun", Stated(30), 2021, 2026, cost=12_000),
    )
    ranked = [(each.measure.name, each.per_tonne) for each in costs(projection)]
    assert ranked == [
        ("begun", pytest.approx(6000 / (5 + 10 + 15))),  # half its budget and half its 30 t lie before the start
        ("dear", pytest.approx(600_000 / 300)),
        ("useless", None),
    ]


def test_a_trend_leaves_out_the_grid_where_it_can():
    years = {
        2005: {"industry": Parts(1, 0)},
        2021: {"industry": Parts(100, 60), "transport": Parts(100, None)},
        2023: {"industry": Parts(108.9, 50), "transport": Parts(81, 0), "waste": Parts(5, 0)},
    }
    assert trends(years, 2023, {2021: 0.6, 2023: 0.5}) == {
        "industry": (pytest.approx(10), 2021, False),  # 40 + 50 at the later factor, and 90 × 1.1² = 108.9
        "transport": (pytest.approx(-10), 2021, True),
    }
