"""Where a year says that it is provisional or rough, and what happens when its statistics arrive."""

import csv
import io
import json
import re

import pytest

from basics.editing.permissions import OPERATOR
from basics.quantities.text import Refusal
from factors.models import County
from inventory.compilation import compilation_of
from inventory.core.engine.entries import EntryKey
from inventory.estimates.services import pending_correction, pending_update, undo_fill, undoable, update_estimates
from inventory.models import Inventory
from inventory.records.estimates import due_year, estimable_years, estimate_of
from inventory.review.services import workflow
from inventory.uploads.export import export_file
from reports.estimate.report import report_of
from reports.estimate.trend import trend_over_estimates
from tests.factors.support import figure
from tests.inventory.estimates.support import LEFT, fill, observed, revise, withdraw
from tests.inventory.review.support import approved, whole_year
from tests.reports.support import content, text_in
from tests.support import (
    MIAOLI,
    form_fields,
    in_year,
    inventory_of,
    line_of,
    load,
    load_bytes,
    report,
    row,
    set_factor,
    settle,
)

pytestmark = pytest.mark.django_db

PROVISIONAL, ROUGH = "This year is provisional", "This year is rough"
UNDERSTATES = "The estimate of 2005 is rough and runs low, so a comparison with it understates a reduction."
PIGS, PUBLIC = EntryKey("livestock", "pig"), f"/public/{MIAOLI}/"


def answered(*years):
    """Fills the years, and gives a key to the five sources that the estimate leaves."""
    fill(*years)
    load(*(row(source, "NE", reference="No data", year=year) for source in LEFT for year in years))


def page(client, address):
    response = client.get(address)
    assert response.status_code == 200, address
    return " ".join(response.content.decode().split())


def says(document, sentence):
    return "".join(sentence.split()) in document


@pytest.fixture
def without_pigs():
    """2023, of which only the pigs are carried. Gives their number in 2022."""
    withdraw("livestock", "pig", MIAOLI, 2023)
    answered(2023)
    return figure("livestock", "pig", year=2022)


def pigs_arrive(heads):
    revise(observed("livestock", "pig", MIAOLI, 2023, heads, "head"))
    settle()


def update():
    update_estimates(OPERATOR, inventory_of(), pending_update(inventory_of()).token)


# The year that is due


@pytest.mark.parametrize(("today", "due", "last"), [(2026, 2025, 2025), (2027, 2025, 2026), (2040, 2025, 2028)])
def test_the_year_that_is_due_is_the_last_with_its_own_electricity(officer, today, due, last):
    """Waste is known to 2023, and is carried five years."""
    with in_year(today):
        assert (due_year(MIAOLI), estimable_years(MIAOLI)) == (due, list(range(2005, last + 1)))
        assert form_fields(officer.get("/start/"), "form")["year"] == [str(due)]


def test_the_start_form_suggests_the_year_that_is_due_until_it_is_started(officer):
    suggested = []
    for year in (2019, 2025):
        load(row("electricity.rail", 1, "GWh", year=year))
        suggested += form_fields(officer.get("/start/"), "form")["year"]
    assert suggested == ["2025", "2026"]


def test_a_year_that_has_not_ended_is_not_estimated(officer):
    with in_year(2026):
        assert estimate_of(MIAOLI, 2026).total is None
        with pytest.raises(Refusal, match="only a year that has ended is estimated"):
            fill(2026)
        officer.post("/start/", {"county": MIAOLI, "year": "2026", "structure": "estimate"})
    assert not Inventory.objects.exists()
    assert estimate_of(MIAOLI, 2026).reliance.provisional


# What is said


@pytest.mark.parametrize(
    ("year", "provisional", "rough"), [(2014, True, True), (2015, False, False), (2025, True, False)]
)
def test_an_estimate_says_whether_it_is_provisional_or_rough(officer, year, provisional, rough):
    result = report_of(estimate_of(MIAOLI, year))
    assert (result["provisional"], result["rough"], bool(result["carried"])) == (provisional, rough, provisional)
    shown = page(officer, f"/estimates/{MIAOLI}/{year}/")
    assert (PROVISIONAL in shown, ROUGH in shown) == (provisional and not rough, rough)


def test_the_json_names_the_carried_lines_and_their_share(without_pigs):
    result = report()
    assert {each["source"]: each["carried_from"] for each in result["lines"] if each["carried_from"]} == {
        "livestock": 2022
    }
    assert (result["provisional"], result["rough"]) == (True, False)
    assert result["provisional_share"] == pytest.approx(line_of(result, *PIGS)["co2e"] / result["total"])


def test_a_year_is_provisional_for_a_line_apart_from_its_total(officer):
    withdraw("national_inventory", "removals", "", 2023)
    fill()
    assert (report()["provisional"], report()["provisional_share"]) == (True, 0)
    assert "lines apart from the total are estimated" in page(officer, f"/{MIAOLI}/2023/estimate/")


def test_the_countys_own_figure_ends_it(without_pigs):
    load(row("livestock", 5, item="pig"))
    assert report()["provisional"] is False


def test_a_landfill_is_provisional_until_each_carried_deposit_is_replaced():
    fill(2025)
    carried = []
    for period in (2025, 2024):
        load(row("waste.landfill", 9, "t", year=2025, period=period))
        carried.append(line_of(report(year=2025), "waste.landfill")["carried_from"])
    assert carried == [2023, None]


def test_an_early_year_of_the_countys_own_figures_is_not_rough():
    load(*whole_year(year=2005))
    assert (report(year=2005)["rough"], report(year=2005)["provisional"]) == (False, False)


def test_a_provisional_year_says_so_from_the_grid_to_the_open_data(officer, reviewer):
    answered(2025)
    County.objects.filter(pk=MIAOLI).update(public=True)
    year = f"/{MIAOLI}/2025/"
    assert page(officer, f"{year}data/agriculture/").count("Carried from 2023") == 2  # pigs and rice
    assert re.search(r'class="tag warning"\s*>Provisional<', page(officer, year))
    approved(officer.user, reviewer.user, year=2025)
    for address in (f"{year}submissions/1/", f"{year}tables/trend.csv", PUBLIC):
        assert PROVISIONAL in page(reviewer, address), address
    assert "All estimated · Provisional" in page(officer, "/public/")
    document = text_in("docx", content("docx", year=2025))
    assert (says(document, PROVISIONAL), says(document, "Total emissions (provisional)")) == (True, True)
    (listed,) = csv.DictReader(io.StringIO(officer.get(f"{PUBLIC}data.csv").content.decode("utf-8-sig")))
    assert (listed["provisional"].lower(), listed["rough"].lower()) == ("true", "false")
    assert re.search(r'"provisional": ?true', page(officer, f"{PUBLIC}data.json"))


def test_a_comparison_with_a_rough_base_year_says_that_it_understates_a_reduction(officer, reviewer):
    answered(2005, 2023)
    County.objects.filter(pk=MIAOLI).update(base_year=2005, public=True)
    assert re.search(r'class="tag warning"\s*>Rough<', page(officer, f"/{MIAOLI}/2005/"))
    approved(officer.user, reviewer.user, year=2005)
    approved(officer.user, reviewer.user)
    for part in ("", "submissions/1/", "results/base-year/", "tables/trend.csv"):
        assert UNDERSTATES in page(reviewer, f"/{MIAOLI}/2023/{part}"), part
    assert (UNDERSTATES in page(officer, PUBLIC), PROVISIONAL in page(officer, PUBLIC)) == (True, False)
    assert says(text_in("docx", content("docx")), UNDERSTATES)
    listed = csv.DictReader(io.StringIO(officer.get(f"{PUBLIC}data.csv").content.decode("utf-8-sig")))
    assert {each["year"]: each["rough"].lower() for each in listed} == {"2005": "true", "2023": "false"}


def test_the_estimate_of_every_year_is_behind_the_trend_and_in_nothing_that_is_handed_on(
    officer, reviewer, made_up_county
):
    County.objects.filter(pk=MIAOLI).update(public=True)
    approved(officer.user, reviewer.user, rail=200, year=2019)
    approved(officer.user, reviewer.user, rail=150)
    chart, _ = trend_over_estimates(compilation_of(inventory_of()))
    rail, line = chart.series
    assert (chart.labels, line.behind) == (list(range(2005, 2026)), True)
    assert {year: each for year, each in zip(chart.labels, rail.values, strict=True) if each} == {
        2019: 200 * 509,
        2023: 150 * 494,
    }
    assert line.values == [estimate_of(MIAOLI, year).total for year in chart.labels]

    whole = int(estimate_of(MIAOLI, 2010).total) // 10
    marks = [str(whole), f"{whole * 10:,}"[:-1], "Estimate, not an inventory", "The estimate of every year"]
    year, trends = f"/{MIAOLI}/2023/", f"/{MIAOLI}/2023/results/trends/"
    assert all(each in page(officer, trends) for each in marks[1:])
    assert marks[0] in page(officer, f"{trends}?download=estimated-years&kind=csv").replace(",", "")
    addresses = [f"{trends}?submission=1", f"{year}report/", f"{year}tables/trend.csv", f"{year}results.csv"]
    handed_on = {each: page(officer, each) for each in (*addresses, PUBLIC, f"{PUBLIC}data.json")}
    handed_on |= {kind: text_in(kind, content(kind)) for kind in ("docx", "xlsx")} | {"json": json.dumps(report())}
    for name, text in handed_on.items():
        assert [each for each in marks if says("".join(text.split()), each)] == [], name


# When the statistics arrive


def test_a_real_figure_equal_to_the_carried_one_still_ends_it_through_the_update(without_pigs, officer):
    total = report()["total"]
    assert pending_update(inventory_of()) is None
    pigs_arrive(without_pigs)
    assert (report()["provisional"], 'id="estimate-update"' in page(officer, f"/{MIAOLI}/2023/")) == (True, True)
    update()
    assert (report()["provisional"], report()["total"], pending_update(inventory_of())) == (False, total, None)


def test_an_approved_provisional_year_shows_the_correction_and_stays_as_it_is(without_pigs, officer, reviewer):
    approved(officer.user, reviewer.user)
    before = report()
    pigs = line_of(before, *PIGS)["co2e"]
    assert pending_correction(compilation_of(inventory_of())) is None
    pigs_arrive(2 * without_pigs)
    assert f"from {before['total']:,.0f} to {before['total'] + pigs:,.0f}" in page(officer, f"/{MIAOLI}/2023/")
    correction = pending_correction(compilation_of(inventory_of()))
    assert correction.lines == [(PIGS, pigs, pytest.approx(2 * pigs))]
    assert "What a correction would change" in page(officer, f"/{MIAOLI}/2023/estimate/")
    officer.post(f"/{MIAOLI}/2023/estimate/", {"update": correction.token})
    assert report() == before

    workflow.start_correction(officer.user, inventory_of(), "The pigs are counted")
    update()
    assert (report()["total"], report()["provisional"]) == (pytest.approx(before["total"] + pigs), False)


def test_an_approved_year_that_is_not_provisional_is_offered_no_correction(officer, reviewer):
    answered(2023)
    approved(officer.user, reviewer.user)
    pigs_arrive(1)
    assert 'id="estimate-update"' not in page(officer, f"/{MIAOLI}/2023/")


def test_an_approved_year_with_a_carried_factor_shows_its_total_under_the_real_one(officer, reviewer):
    answered(2026)
    approved(officer.user, reviewer.user, year=2026)
    before = report(year=2026)
    for key, value in {"grid": "0.467", "grid:industry": "0.466", "grid:residential": "0.371"}.items():
        set_factor(key, value, "kgCO2e/kWh", first_year="2026", last_year="2026")
    assert report(year=2026) == before
    assert f"{before['total'] - 1200.318628 * (471 - 371):,.0f}" in page(officer, f"/{MIAOLI}/2026/")


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_exported_provisional_year_loads_back_as_provisional(kind):
    fill(2025)
    before, exported = report(year=2025), export_file(inventory_of(year=2025), kind)
    assert load_bytes(exported, f"export.{kind}").years[0].differences == []
    undo_fill(OPERATOR, inventory_of(year=2025), undoable(inventory_of(year=2025)).get().pk)
    assert not Inventory.objects.exists()
    load_bytes(exported, f"export.{kind}")
    assert (report(year=2025)["lines"], report(year=2025)["provisional"]) == (before["lines"], True)
    assert pending_update(inventory_of(year=2025)) is None
