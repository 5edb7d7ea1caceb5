import io
import json
from math import hypot

import numpy as np
import pytest
from django.core.management import call_command
from django.db import IntegrityError, transaction

from basics.editing.permissions import OPERATOR
from basics.quantities.text import NOTHING
from inventory.compilation import compilation_of
from inventory.core.analysis.monte_carlo import Simulation, interval
from inventory.core.analysis.quantities import Quantity
from inventory.core.engine.entries import EntryKey
from inventory.models import ActivityRange, Uncertainty
from inventory.review.services.workflow import start_correction
from reports.services.ranges import save_ranges
from reports.services.uncertainties import uncertainty_of, worked_out
from tests.inventory.core.stating import stated
from tests.inventory.review.support import approved, submitted, whole_year
from tests.support import CASES, MIAOLI, inventory_of, load, load_file, row, set_factor, settle

pytestmark = pytest.mark.django_db
RAIL = EntryKey("electricity.rail")


def result(**which):
    settle()
    return worked_out(compilation_of(inventory_of(**which)))


def test_the_two_approaches_agree_on_a_linear_case():
    load(stated("fuel.road", 800, 2), stated("livestock", 200, 3))
    total = result()["total"]
    spread = hypot(40, 30, 120, 60)  # the activity at ±5 and ±15%, and the reporters' factors at ±15 and ±30%
    assert total["propagation"] == pytest.approx(spread / 1000)
    assert total["monte_carlo"] == pytest.approx([1000 - spread, 1000 + spread], abs=7.5)


def test_a_product_adds_its_ranges_in_squares():
    load(row("electricity.rail", 1, "GWh", tier=2))
    found = result()
    assert found["total"]["propagation"] == pytest.approx(hypot(0.05, 0.10))
    assert [(share, assumed) for _label, share, _minus, _plus, assumed in found["contributors"]] == [
        (pytest.approx(0.8), True),
        (pytest.approx(0.2), True),
    ]


@pytest.mark.parametrize(("own", "width"), [(False, 0.10), (True, 0.05)])
def test_a_hundred_entries_do_not_shrink_their_factors_uncertainty(own, width):
    names = [f"plant {n}" for n in range(100)]
    factors = [row("electricity.industry", 0.494, "kg/kWh", name=name, field="ef") for name in names if own]
    load(*(row("electricity.industry", 1, "GWh", name=name, tier=2) for name in names), *factors)
    total = result()["total"]
    assert total["propagation"] == pytest.approx(hypot(width, 0.05 / 10))
    assert total["monte_carlo"] == pytest.approx([49_400 * (1 - width), 49_400 * (1 + width)], rel=0.005)


def test_a_factor_of_both_years_cancels_in_their_change():
    set_factor("grid", 0.5, "kg/kWh", county=MIAOLI)
    load(row("electricity.rail", 10, "GWh", year=2020), row("electricity.rail", 8, "GWh"))
    change, width = result()["change"], 0.8 * hypot(0.05, 0.05)
    assert change["propagation"] == pytest.approx(width)
    assert change["monte_carlo"] == pytest.approx([-0.2 - width, -0.2 + width], abs=0.005)


def test_the_same_seed_gives_the_same_interval(miaoli):
    assert result() == result()
    quantity = Quantity(1, NOTHING, 0.1, 0.1, True)
    assert interval(Simulation(1).draw(quantity)) != interval(Simulation(2).draw(quantity))


@pytest.mark.parametrize(("minus", "plus"), [(0.385, 0.692), (0.5, 0.5), (0.1, 0), (0.75, 1.5)])
def test_a_skewed_or_wide_range_keeps_its_bounds_and_stays_positive(minus, plus):
    draws = Simulation(draws=200_000).draw(Quantity(1, NOTHING, minus, plus, False))
    assert interval(draws) == pytest.approx([1 - minus, 1 + plus], rel=0.02)
    assert np.median(draws) == pytest.approx(1, abs=0.01)
    assert draws.min() > 0


def test_every_waste_method_gives_an_interval_around_its_figure():
    for each in load_file(CASES / "waste.csv").years:
        figures = compilation_of(each.inventory).figures
        for key, band in result(county=each.county.code, year=each.year)["lines"]:
            low, high = band["monte_carlo"]
            assert low <= figures.co2e(figures.lines[EntryKey(*key)]) <= high


def test_what_to_improve_is_ranked_with_its_gains():
    load(stated("fuel.road", 800, 2), stated("livestock", 200, 3))
    first, second = result()["improvements"]
    assert first == [
        ["fuel.road", "", ""],
        "activity",
        pytest.approx(0.8 * 2),
        pytest.approx((hypot(40, 30, 120, 60) - hypot(16, 30, 120, 60)) / 1000),
    ]
    assert second[2:] == [
        pytest.approx(0.2 * 4),
        pytest.approx((hypot(40, 30, 120, 60) - hypot(40, 4, 120, 60)) / 1000),
    ]


def test_an_officers_range_is_used_and_a_wrong_one_keeps_the_form(officer):
    load(row("electricity.rail", 1, "GWh"))
    url, name = inventory_of().url("ranges"), "electricity.rail//"
    page = officer.post(url, {f"minus:{name}": "120", f"plus:{name}": "7"}).text
    assert all(text in page for text in ("from 0 to 100", 'value="120"'))
    uncertainty_of(compilation_of(inventory_of()))
    officer.post(url, {f"plus:{name}": "±２０%"})
    settle()
    found = uncertainty_of(compilation_of(inventory_of()))
    assert found["total"]["propagation"] == pytest.approx(hypot(0.2, 0.1))
    assert found["assumed"] == pytest.approx(0.2)


def test_a_submission_keeps_its_ranges_and_its_base_year(officer, reviewer):
    load(*whole_year(2, year=2020), *whole_year(1))
    approved(officer.user, reviewer.user, year=2020)
    save_ranges(OPERATOR, inventory_of(), {RAIL: (20, 20)})
    before = result()
    submitted(officer.user)
    start_correction(officer.user, inventory_of(year=2020), "A meter was missed.")
    save_ranges(OPERATOR, inventory_of(year=2020), {RAIL: (90, 90)})
    load(*whole_year(5, year=2020))
    assert result() == before
    with pytest.raises(IntegrityError), transaction.atomic():
        ActivityRange.objects.all().delete()


def test_a_page_leaves_the_work_to_the_worker(miaoli, officer, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        assert "Working out the uncertainty" in officer.get(miaoli.get_absolute_url()).text
        assert not Uncertainty.objects.exists()
    low = Uncertainty.objects.get().result["total"]["monte_carlo"][0]
    assert f"{low:,.0f}" in officer.get(miaoli.get_absolute_url()).text


def test_the_command_adds_the_analysis_only_when_asked(miaoli):
    def printed(**more):
        call_command("report", county=MIAOLI, year="2023", format="json", stdout=(output := io.StringIO()), **more)
        return json.loads(output.getvalue())

    assert "uncertainty" not in printed()
    report = printed(analysis=True)
    low, high = report["uncertainty"]["monte_carlo"]
    assert (high - low) / 2 / report["total"] == pytest.approx(report["uncertainty"]["propagation"], rel=0.1)
    assert report["key_categories"]["level"][0]["source"] == "electricity.industry"
    assert {each["group"] for each in report["key_categories"]["trend"]} >= {"process", "transport"}
