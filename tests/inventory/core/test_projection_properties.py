"""What holds for any scenario."""

from math import fsum

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inventory.core.projection.measures import Activity, Cut, Measure, Renewables, Shift, Stated
from tests.inventory.core.projecting import A_LITRE, COMPOST, DIESEL, GASOLINE, HOMES, LANDFILL, SHOPS, entry, projected
from tests.sweeps import examples

UNITS = {GASOLINE: "L", DIESEL: "L", HOMES: "kWh", SHOPS: "kWh", LANDFILL: "t", COMPOST: "t"}
ROAD = Activity("fuel.road")

activities = st.sampled_from(list(UNITS))
amounts = st.integers(0, 10**6)
shares = st.sampled_from([0, 50, 100]) | st.integers(0, 100)
ratios = st.integers(0, 100).map(lambda tenths: tenths / 10)
effects = st.one_of(
    st.builds(Cut, st.lists(activities | st.just(ROAD), min_size=1, max_size=3).map(tuple), shares),
    st.builds(lambda source, size: Cut((source,), size, UNITS[source]), activities, amounts),
    st.builds(Shift, st.tuples(activities | st.just(ROAD)), shares, activities, ratios),
    st.builds(
        lambda a, size, to, ratio: Shift((a,), size, to, ratio, UNITS[a]), activities, amounts, activities, ratios
    ),
    st.builds(Renewables, st.tuples(st.sampled_from([HOMES, SHOPS])), shares),
    st.builds(Stated, amounts),
)
measures = st.lists(st.tuples(effects, st.integers(2018, 2040), st.integers(0, 15)), max_size=8).map(
    lambda drawn: [Measure(str(n), effect, first, first + more) for n, (effect, first, more) in enumerate(drawn)]
)
starts = st.dictionaries(activities, amounts, min_size=1).map(
    lambda drawn: [entry(each, amount, UNITS[each]) for each, amount in drawn.items()]
)
growths = st.dictionaries(st.sampled_from(["transport", "residential_commercial", "waste"]), st.integers(-10, 10))


@settings(max_examples=examples(80))
@given(starts, measures, growths)
def test_the_wedges_add_up_in_every_year_and_no_activity_is_negative(entries, measures, growth):
    projection = projected(entries, *measures, **growth)
    stated = [each for each in projection.wedges.values() if isinstance(each.measure.effect, Stated)]
    for year in projection.years:
        # The entries are calculated under all the measures at once, and know nothing of wedges.
        emitted = fsum(each.total[year] for each in projection.flows) - fsum(each.tonnes[year] for each in stated)
        wedges = fsum(each.tonnes[year] for each in projection.wedges.values())
        assert projection.baseline[year] - projection.grid[year] - wedges == pytest.approx(emitted, rel=1e-9, abs=1e-5)
        assert emitted > -1e-5
        assert all(each.activity[year] >= 0 for each in projection.flows)
    assert projection.total(2023) == projection.baseline[2023]


@given(starts, measures, growths, st.randoms(use_true_random=False))
def test_the_order_of_the_measures_changes_nothing(entries, measures, growth, random):
    """Their names are dealt anew too, since it is by name that they are calculated."""
    shuffled = random.sample(measures, len(measures))
    renamed = [Measure(str(n), each.effect, each.first_year, each.last_year) for n, each in enumerate(shuffled)]
    one, other = projected(entries, *measures, **growth), projected(entries[::-1], *renamed, **growth)
    for measure, twin in zip(shuffled, renamed, strict=True):
        assert other.wedges[twin.name].tonnes == pytest.approx(one.wedges[measure.name].tonnes, rel=1e-6, abs=1e-5)


@given(amounts, amounts, st.integers(-10, 10))
def test_without_measures_it_is_the_baseline_at_the_grids_path(litres, kwh, rate):
    projection = projected([entry(GASOLINE, litres, "L"), entry(HOMES, kwh, "kWh")], residential_commercial=rate)
    for year in projection.years:
        factor = max(0.29, 0.5 - 0.03 * (year - 2023))
        assert projection.total(year) == pytest.approx(
            litres * A_LITRE + kwh * (1 + rate / 100) ** (year - 2023) * factor / 1000
        )


@given(starts, st.lists(st.tuples(activities, shares, activities), max_size=6))
def test_shifts_at_one_for_one_neither_make_nor_lose_activity(entries, shifts):
    measures = [Measure(str(n), Shift((a,), size, to, 1), 2024, 2030) for n, (a, size, to) in enumerate(shifts)]
    flows = projected(entries, *measures).flows
    assert fsum(each.activity[2040] for each in flows) == pytest.approx(fsum(each.activity[2023] for each in flows))
