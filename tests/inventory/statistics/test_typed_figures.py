"""A typed statistic or factor shows its effect before it is saved, and an impossible factor is refused."""

import re

import pytest

from basics.sheets.cells import FileRefusal
from factors.models import Revision
from inventory.records.estimates import estimate_of, estimates_of
from tests.factors.support import figure
from tests.inventory.statistics.test_library_pages import words
from tests.support import MIAOLI, form_fields, load, row, set_factor

pytestmark = pytest.mark.django_db

REVISE = f"/statistics/facilities/2023/revise/?item=industry&county={MIAOLI}"
GRID = {"unit": "kg/kWh", "tier": 1, "publication": "A notice", "first_year": 2023, "last_year": 2023}


@pytest.fixture
def steward(sign_in):
    return sign_in("steward")


def token(response):
    return {"confirm": re.search(r'name="confirm" value="(\w+)"', response.text)[1]}


def test_a_statistic_a_thousand_times_too_large_is_shown_with_its_effect(steward):
    tonnes, county = figure("facilities", "industry"), estimate_of(MIAOLI, 2023).total
    country = sum(each.total for each in estimates_of(2023).values())
    typed = form_fields(steward.get(REVISE), "form") | {"value": tonnes * 1000, "reason": "A new edition"}
    shown = steward.post(REVISE, typed)
    added = float(tonnes * 999)
    assert f"far from the library's {tonnes:,.0f}" in words(shown)
    assert f"Miaoli County 2023 {county:,.0f} {county + added:,.0f}" in words(shown)
    assert f"All 22 counties 2023 {country:,.0f} {country + added:,.0f}" in words(shown)
    steward.post(REVISE, typed | token(shown) | {"value": 5})  # not the figure whose effect was shown
    assert figure("facilities", "industry") == tonnes
    steward.post(REVISE, typed | token(shown))
    assert figure("facilities", "industry") == tonnes * 1000


def test_a_new_years_figure_is_compared_with_the_nearest_year(steward):
    typed = {"county": MIAOLI, "period": "2010", "value": "21096000", "unit": "hp", "publisher": "A yearbook"}
    assert "far from the library's 21,096 for 2016" in words(steward.post("/statistics/vessel_power/add/", typed))


def test_a_countys_factor_is_shown_with_the_estimate_that_saving_it_gives(steward):
    before, typed = estimate_of(MIAOLI, 2023).total, GRID | {"county": MIAOLI, "value": "0.0494"}
    shown = steward.post("/factors/add/?key=grid", typed)
    assert "far from the registry's" in words(shown)
    assert (estimate_of(MIAOLI, 2023).total, "Taipei City 2023" in words(shown)) == (before, False)
    steward.post("/factors/add/?key=grid", typed | token(shown))
    assert f"Miaoli County 2023 {before:,.0f} {estimate_of(MIAOLI, 2023).total:,.0f} " in words(shown)


def test_a_grid_factor_in_grams_is_refused_unless_its_unit_says_so(steward):
    typed = GRID | {"county": MIAOLI, "value": "467"}
    assert "cannot be above 2 kg CO₂e/kWh" in words(steward.post("/factors/add/?key=grid", typed))
    assert token(steward.post("/factors/add/?key=grid", typed | {"unit": "g/kWh"}))


@pytest.mark.parametrize(
    "own",
    [
        row("electricity.industry", 467, "kg/kWh", field="factor"),
        row("steam.industry", 250, "tCO2e/t", field="factor"),
        row("fuel.industry", 8_400_000, "kcal/L", item="diesel", field="heat"),
        row("fuel.industry", 74_100, "tCO2/TJ", item="diesel", field="ef_co2"),
    ],
)
def test_an_entrys_own_factor_cannot_be_impossible(own):
    with pytest.raises(FileRefusal, match="cannot be above"):
        load(own)


def test_an_impossible_factor_that_is_stored_can_be_withdrawn(steward):
    set_factor("grid", 0.467, "kg/kWh", county=MIAOLI)
    stored = Revision.objects.filter(factor__county=MIAOLI, factor__key="grid")
    url = f"/factors/{stored.get().factor_id}/revise/"
    typed = form_fields(steward.get(url), "form") | {"value": "467", "withdrawn": "on", "reason": "In grams"}
    steward.post(url, typed | token(steward.post(url, typed)))
    assert stored.latest("number").withdrawn
