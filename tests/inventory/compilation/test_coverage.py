"""A partial sum is called one, and years that cover different sources are not compared."""

import re

import pytest

from basics.editing.permissions import OPERATOR
from factors.models import County
from inventory.compilation import compilation_of
from inventory.compilation.comparison import compare
from inventory.core.engine.coverage import Scale, coverage_of
from inventory.core.engine.entries import AMOUNT, EntryKey, ValueData
from inventory.core.engine.tallies import Tally
from inventory.estimates.services import fill_years
from inventory.uploads.planning.planner import make_plan
from inventory.uploads.planning.preview import files_of, preview_of
from inventory.uploads.reading.rows import Reading, ValueRow, Wanted
from reports.charts import results
from reports.document.narrative import placeholders, share_in_prose
from reports.tables.targets import Progress
from reports.writers.csv_report import csv_of
from tests.inventory.review.support import approved, submitted, whole_year
from tests.support import MIAOLI, findings, inventory_of, load, report, report_after, row

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("made_up_county")]
ESTIMATES = {"fuel.road": 96, "rice": 3, "livestock": 1}


def coverage(*without, fragment=()):
    given = [Tally(code, "", tonnes) for code, tonnes in ESTIMATES.items() if code not in without]
    return coverage_of([*given, *fragment], Scale(2023, ESTIMATES, 3))


def published(year, tonnes):
    return row("published", tonnes, "tCO2e", item="transport", field="co2e", year=year)


def test_a_year_is_partial_only_beyond_the_threshold():
    assert not coverage("rice").partial
    beyond = coverage("livestock", "rice")
    assert (beyond.share, beyond.partial, beyond.missing[:2]) == (pytest.approx(0.96), True, ("rice", "livestock"))


def test_years_compare_when_they_lack_the_same_sources_altogether():
    absent, half = coverage("fuel.road"), coverage("fuel.road", fragment=[Tally("fuel.road", "", 48, absent_part=0.5)])
    assert absent.compares_with(absent)
    assert not absent.compares_with(coverage())
    assert (half.share, half.compares_with(half)) == (pytest.approx(0.52), False)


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
    assert results.trend(compilation_of(inventory_of())).title == "Emissions by year"


def test_other_estimates_change_nothing_on_an_approved_year(officer, reviewer, monkeypatch):
    approved(officer.user, reviewer.user, rail=1)
    before = compilation_of(inventory_of()).coverage
    monkeypatch.setattr("inventory.records.summaries.estimates_in_total", lambda *_: {"fuel.road": 1})
    assert before.estimate > 1
    assert compilation_of(inventory_of()).coverage == before


def test_a_partial_year_is_passed_over_as_the_base_year():
    load(published(2016, 1000), *whole_year(2, year=2019), *whole_year(1))
    assert report()["base_year"]["year"] == 2019


def test_an_upload_does_not_tick_a_year_with_months_missing():
    county, key, value = County.objects.get(pk=MIAOLI), EntryKey("electricity.rail"), ValueData("1", "GWh", 2, "")
    months = [(2023, month) for month in range(1, 13)] + [(2024, 1)]
    rows = [ValueRow(county, year, key, (AMOUNT, f"{year}-{month:02}"), value) for year, month in months]
    assert files_of([Reading(rows=rows, years={2023, 2024})])["usual_year"] == 2023


def test_a_statistic_counts_only_with_all_its_months():
    january, *rest = (row("statistic", 5, "千元", item="farm_output", period=f"2023-{n:02}") for n in range(1, 13))
    assert "farm_output" not in report_after(january)["statistics"]
    assert report_after(*rest)["statistics"]["farm_output"] == 12 * 5


def test_the_reviewer_is_told_of_a_partial_sum_at_every_step(officer, reviewer, sign_in):
    unestimated = [each | {"value": "NE"} for each in whole_year(1)[1:]]
    load(row("electricity.rail", 1, "GWh"), *unestimated, actor=officer.user)
    assert "Partial sum" in officer.get(inventory_of().url("data", "energy")).text
    url = submitted(officer.user).get_absolute_url()
    for page in (reviewer.get(url), reviewer.post(url, {"decision": "confirm"})):
        assert "This is a partial sum" in page.text
    assert "Partial sum" in reviewer.get("/queue/").text
    assert "Partial sum" in sign_in("steward").get("/counties/").text
    header, first, *_ = csv_of(compilation_of(inventory_of())).splitlines()
    assert (header.split(",")[-2], first.split(",")[-2]) == ("partial", "true")


def test_unlike_years_give_no_change_and_no_gap_to_a_target():
    load(*whole_year(2, year=2005), published(2023, 100))
    compilation = compilation_of(inventory_of())
    compared = compare(compilation.of_year(2005), compilation)
    assert (compared.total.difference, compared.total.change) == (None, None)
    assert "do not cover the same sources" in str(compared.unlike)
    assert {each.name.en: each.figure for each in placeholders(compilation)}["change"] == share_in_prose(None)
    assert [Progress(compilation).above(50, since) for since in (None, 2005)] == [None, None]


@pytest.mark.parametrize("county", [MIAOLI, "09007"])
def test_an_adopted_estimate_is_not_partial(county):
    fill_years(OPERATOR, County.objects.get(pk=county), [2023])
    assert not report(county)["coverage"]["partial"]


def test_a_preview_calls_a_partial_sum_one_and_it_moves_no_base_year():
    load(*whole_year(1))
    key, value = EntryKey("electricity.rail"), ValueData("1", "GWh", 2, "")
    earlier = ValueRow(County.objects.get(pk=MIAOLI), 2019, key, (AMOUNT, ""), value)
    plan = make_plan(OPERATOR, [Reading(rows=[earlier])], Wanted())
    assert preview_of(plan, lambda done: None)["inventories"][0]["partial"] == [False, True]
    assert plan.warnings == []


def test_the_public_page_names_what_is_missing_and_states_no_fall(officer, reviewer, client):
    County.objects.update(public=True)
    approved(officer.user, reviewer.user, rail=2, year=2019)
    load(row("electricity.rail", 1, "GWh"), *(each | {"value": "NE"} for each in whole_year(1)[1:]))
    approved(officer.user, reviewer.user)
    page = client.get(f"/public/{MIAOLI}/").text
    assert "缺少全年數值的有" in page
    # 1 GWh at 0.494 kg/kWh against 2 GWh at 0.509 would be 51.5% less.
    assert not re.search(r"51\.\d+%", page)
