"""A partial sum is called one, and years that cover different sources are not compared."""

import pytest

from inventory.compilation import Compilation
from inventory.engine.coverage import Lacking, Scale, comparable, coverage_of
from inventory.estimates import Yardstick
from reports import charts
from tests.review.support import approved
from tests.support import findings, inventory_of, load, report, report_after, row

pytestmark = pytest.mark.django_db
SCALE = Scale({"large": 96, "three": 3, "one": 1}, 3)


def published(year, tonnes):
    return row("published", tonnes, "tCO2e", item="transport", field="co2e", year=year)


def test_a_year_is_partial_only_beyond_the_threshold():
    assert not coverage_of(Lacking(("three", "unestimated")), SCALE).partial
    beyond = coverage_of(Lacking(("one", "three")), SCALE)
    assert (beyond.share, beyond.partial, beyond.missing) == (pytest.approx(0.96), True, ("three", "one"))


def test_years_compare_when_they_lack_the_same_sources_altogether():
    absent, fragment = Lacking(("large",)), Lacking(("large",), ("large",))
    assert comparable(absent, absent, SCALE)
    assert not comparable(absent, Lacking(), SCALE)
    assert not comparable(fragment, fragment, SCALE)


def test_miaoli_compares_with_its_published_totals(miaoli):
    result = report()
    assert (result["coverage"]["partial"], findings(result, "partial")) == (False, [])
    assert result["base_year"]["change"] == pytest.approx(-0.100, abs=0.0005)


def test_a_source_that_is_not_estimated_is_no_fall():
    load(published(2019, 1000), row("fuel.road", "NE", item="gasoline", reference="No data"))
    result = report_after(row("electricity.rail", 1, "GWh"))
    assert (result["base_year"]["change"], "fuel.road" in result["coverage"]["missing"]) == (None, True)
    assert findings(result, "partial")


def test_a_thin_base_year_gives_only_the_change_of_the_common_sources():
    load(published(2019, 1000), published(2023, 944))
    compared = report_after(row("electricity.industry", 1, "GWh"))["base_year"]
    assert (compared["change"], compared["common_change"]) == (None, pytest.approx(944 / 1000 - 1))


def test_home_calls_a_partial_sum_one(officer):
    load(published(2023, 136_887))
    assert "Partial sum" in officer.get("/").text


def test_a_newly_started_year_is_no_fall_in_the_trend(miaoli):
    load(row("electricity.rail", 1, "kWh", year=2024))
    assert charts.trend(Compilation(inventory_of())).title == "Emissions by year"


def test_other_estimates_change_nothing_on_an_approved_year(officer, reviewer, monkeypatch):
    approved(officer.user, reviewer.user, rail=1)
    before = Compilation(inventory_of()).scale
    monkeypatch.setattr("inventory.estimates._yardsticks", lambda *_: {"fuel.road": Yardstick(2023, 1)})
    assert len(before.estimates) > 1
    assert Compilation(inventory_of()).scale == before
