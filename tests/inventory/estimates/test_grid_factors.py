"""Which grid factor a line takes: an island's, its tariff's, or for an estimate an earlier year's."""

import pytest

from basics.quantities.counties import KINMEN, LIENCHIANG, PENGHU
from factors.county_names import CountyNames
from factors.drafts import read_draft
from factors.models import County
from inventory.compilation import compilation_of
from inventory.compilation.plan.projection_inputs import project_plan
from inventory.core.engine.entries import EntryKey
from inventory.records.estimates import estimate_of
from inventory.review.factor_effects import effects_of
from inventory.uploads.export import export_file
from tests.inventory.estimates.support import fill, observed, revise
from tests.support import (
    MIAOLI,
    findings,
    inventory_of,
    line_of,
    load,
    load_bytes,
    report,
    report_after,
    row,
    set_factor,
)

pytestmark = pytest.mark.django_db

HOMES, SERVICES, UNIT = "electricity.residential", "electricity.services", "kgCO2e/kWh"
KINMEN_2019, KINMEN_2023 = 221_290 / 301, 206_980.84 / 316
"""Tonnes a GWh: its plants' direct emissions over its sales."""
HOMES_GWH = 1200.318628
"""Miaoli's of 2025."""


def a_gwh(county, year, source=HOMES):
    """The tonnes of the county's own entry."""
    return line_of(report_after(row(source, 1, "GWh", county=county, year=year)), source)["co2e"]


def near(tonnes):
    """An island's factor has six decimals."""
    return pytest.approx(tonnes, rel=1e-6)


def previewed(key, value, year, county=""):
    cells = {"key": key, "value": value, "unit": UNIT, "county": county, "first_year": year, "last_year": year}
    draft = read_draft(cells | {"publication": "A test", "reason": "A test"}, CountyNames())
    return {each.inventory.year: each.after - each.before for each in effects_of([draft], County.objects.all())}


@pytest.mark.parametrize(
    ("county", "year", "tonnes", "assumed"),
    [
        (KINMEN, 2019, KINMEN_2019, False),
        (KINMEN, 2014, 191_910 / 280, True),
        (KINMEN, 2025, KINMEN_2023, True),
        (LIENCHIANG, 2019, KINMEN_2019, True),
        (PENGHU, 2021, 278_530.12 / 454, False),
        (PENGHU, 2022, 495, False),
    ],
)
def test_an_islands_estimate_and_its_own_entries_take_its_plants_emissions_over_its_sales(
    county, year, tonnes, assumed
):
    assert a_gwh(county, year) == near(tonnes)
    estimate = estimate_of(county, year)
    kwh = float(estimate.estimate.entries[EntryKey(HOMES)].values["amount", ""].number)
    assert estimate.by_source[HOMES] == near(kwh / 1e6 * tonnes)
    facts = compilation_of(inventory_of(county, year)).inputs.factors
    assert (facts.get("grid:island") or facts["grid"]).assumed == assumed


def test_an_islands_factor_follows_the_library():
    a_gwh(KINMEN, 2019)
    revise(observed("electricity_sales", "", KINMEN, 2019, 400, "GWh"))
    assert report(KINMEN, 2019)["total"] == near(221_290 / 400)


def test_an_islands_explanation_shows_how_its_factor_is_worked_out(sign_in):
    a_gwh(LIENCHIANG, 2019)
    page = sign_in("officer", LIENCHIANG).get(
        inventory_of(LIENCHIANG, 2019).url("explain", source=HOMES, item="", name="")
    )
    assert "221,290 t CO₂e ÷ 301,000,000 kWh (2019)" in page.text
    assert "factor is assumed" in page.text


@pytest.mark.parametrize(("county", "year"), [(KINMEN, 2019), (KINMEN, 2025), (MIAOLI, 2025)])
def test_a_countys_own_factor_comes_first_and_its_preview_says_so(county, year):
    before = a_gwh(county, year)
    assert previewed("grid", "0.8", str(year), county) == {year: near(800 - before)}
    set_factor("grid", "0.8", UNIT, county=county, first_year=str(year), last_year=str(year))
    assert report(county, year)["total"] == 800


@pytest.mark.parametrize("holder", ["", "county"])
def test_a_stored_island_factor_serves_an_island_and_no_county_of_the_main_grid(holder):
    for county in (KINMEN, MIAOLI) if holder else ("",):
        set_factor("grid:island", "0.9", UNIT, county=county, first_year="2019", last_year="2019")
    assert (a_gwh(KINMEN, 2019), a_gwh(MIAOLI, 2019)) == (900, 509)


@pytest.mark.parametrize(("county", "year", "average"), [(KINMEN, 2019, 509), (MIAOLI, 2025, 467)])
def test_an_entry_may_choose_the_national_average_and_its_export_keeps_the_choice(county, year, average):
    a_gwh(county, year)
    assert report_after(row(HOMES, "grid", field="factor", county=county, year=year))["total"] == average
    assert load_bytes(export_file(inventory_of(county, year), "csv")).years[0].differences == []


def test_a_projection_starts_from_the_factor_with_which_an_island_was_calculated():
    """An earlier release calculated it with the main grid's."""
    a_gwh(KINMEN, 2019)
    now = compilation_of(inventory_of(KINMEN, 2019)).inputs
    then = now._replace(factors={"grid": now.factors["grid"]})
    starts = [project_plan(County.objects.get(pk=KINMEN), each, "AR5")[0].baseline[2019] for each in (now, then)]
    assert starts == [near(KINMEN_2019), near(509)]


def test_an_islands_own_railway_counts_in_spite_of_the_estimate():
    fill(2019, county=KINMEN)
    assert line_of(report(KINMEN, 2019), "electricity.rail")["notation"] == "NO"
    assert a_gwh(KINMEN, 2019, "electricity.rail") == near(KINMEN_2019)


def test_from_2025_homes_take_their_tariffs_factor_and_the_other_sectors_that_of_business():
    sources = [HOMES, SERVICES, "electricity.agriculture", "electricity.industry", "electricity.rail"]
    for year, expected in ((2024, [474] * 5), (2025, [471, 466, 466, 466, 466])):
        result = report_after(*(row(source, 1, "GWh", year=year) for source in sources))
        assert [line_of(result, source)["co2e"] for source in sources] == expected
    estimated = estimate_of(MIAOLI, 2025).by_source
    assert (estimated[HOMES], estimated["electricity.agriculture"]) == pytest.approx((HOMES_GWH * 471, 34.551112 * 466))


@pytest.fixture
def before_its_factor():
    """2026, whose homes' sales are out. Their line is estimated, and farms' is the county's own."""
    revise(observed("electricity", "residential", MIAOLI, 2026, 1000, "GWh"))
    fill(2026)
    load(row("electricity.agriculture", 1, "GWh", year=2026))


def test_only_an_estimated_line_takes_a_carried_factor(before_its_factor, officer):
    result = report(year=2026)
    homes, farms = line_of(result, HOMES), line_of(result, "electricity.agriculture")
    assert (homes["co2e"], homes["carried_from"], farms["co2e"], farms["carried_from"]) == (471_000, 2025, None, None)
    assert [each["source"] for each in findings(result, "missing-factor")] == ["electricity.agriculture"]
    for page in ("entry", "explain"):
        assert (
            "Carried from 2025" in officer.get(inventory_of(year=2026).url(page, source=HOMES, item="", name="")).text
        )


def test_the_real_factor_takes_the_carried_ones_place(before_its_factor):
    set_factor("grid", "0.45", UNIT, first_year="2026", last_year="2026")
    result = report(year=2026)
    homes, farms = line_of(result, HOMES), line_of(result, "electricity.agriculture")
    assert (homes["co2e"], homes["carried_from"], farms["co2e"]) == (450_000, None, 450)


def test_the_preview_of_a_factor_has_the_year_into_which_it_is_carried(before_its_factor):
    assert previewed("grid:residential", "0.5", "2025") == {2026: pytest.approx(1000 * (500 - 471))}


def test_an_island_carries_no_factor_since_it_has_its_own():
    set_factor("grid", "0.8", UNIT, county=KINMEN, first_year="2025", last_year="2025")
    fill(2026, county=KINMEN)
    assert a_gwh(KINMEN, 2026) == near(KINMEN_2023)
