"""What is missing is missing, whatever stands in its place."""

import json
import re

import pytest

from basics.editing.permissions import OPERATOR
from factors.models import County
from inventory.compilation import SubmittedCompilation, compilation_of
from inventory.compilation.comparison import compare
from inventory.core.submissions.reading import read_record
from inventory.estimates.services import fill_years
from inventory.records.summaries import summary_text
from inventory.review import freezing
from inventory.review.integrity import damage_of
from reports.document.change import groups_that_moved
from reports.tables import build
from reports.tables.basis import BasisTables
from reports.tables.causes import Change
from tests.inventory.review.support import approved
from tests.support import MIAOLI, findings, inventory_of, line_of, load, load_bytes, report, report_after, row

pytestmark = pytest.mark.django_db
CHANGHUA, HUALIEN, PENGHU, KINMEN = "10007", "10015", "10016", "09020"
INDUSTRY, HOMES, SERVICES = "electricity.industry", "electricity.residential", "electricity.services"
OPEN = ("fuel.shipping", "fuel.aviation", "waste.compost", "waste.open_burning", "wastewater.industrial")
GRID = 0.494
"""Tonnes a MWh in 2023."""


def estimated(county=MIAOLI, key="NE"):
    """The report of 2023, with that year and 2019 filled from the estimate, and a key on what that leaves open."""
    fill_years(OPERATOR, County.objects.get(pk=county), [2019, 2023])
    County.objects.filter(pk=county).update(base_year=2019, public=True)
    load(*(keyed(source, key, county=county, year=year) for source in OPEN for year in (2019, 2023)))
    return report(county)


def keyed(source, key, **more):
    return row(source, key, reference="A reason", **more)


def included(source, host, **more):
    return keyed(source, "IE", **more), row(source, host, field="host", **more)


def stated(source, tonnes, **more):
    return row(source, round(tonnes, 3), "tCO2e", method="reported", field="co2e", **more)


def tonnes_of(result, source):
    return sum(each["co2e"] or 0 for each in result["lines"] if each["source"] == source)


def months(source, values, unit="MWh", **more):
    return [
        row(source, value, unit, period=f"2023-{n:02}", reference="Own", **more) for n, value in enumerate(values, 1)
    ]


def verdict(result):
    """Whether it is partial, and whether it states a change."""
    return result["coverage"]["partial"], result["base_year"]["change"] is not None


WHOLE, PARTIAL = (False, True), (True, False)


@pytest.mark.parametrize("value", ["NE", "C", "NO", "IE", 0, 1])
def test_changhuas_industrial_electricity_is_missing_under_any_name(value):
    before = estimated(CHANGHUA)
    result = report_after(row(INDUSTRY, value, "kWh", reference="A reason", county=CHANGHUA))
    assert (verdict(before), verdict(result), result["coverage"]["missing"][0]) == (WHOLE, PARTIAL, INDUSTRY)
    missing = tonnes_of(before, INDUSTRY) - tonnes_of(result, INDUSTRY)  # a figure leaves the sales outside the sectors
    assert result["coverage"]["share"] == pytest.approx(1 - missing / before["total"])


def test_one_month_of_next_to_nothing_leaves_the_others_missing_by_their_estimate():
    before = estimated(CHANGHUA)
    result = report_after(*months(INDUSTRY, [1], county=CHANGHUA))
    missing = line_of(before, INDUSTRY)["co2e"] * 11 / 12
    assert (verdict(result), result["coverage"]["share"]) == (PARTIAL, pytest.approx(1 - missing / before["total"]))


@pytest.mark.parametrize(("value", "count"), [(0, 5), ("NE", 2), ("C", 2), ("NO", 2), ("", 2)])
def test_months_without_a_figure_are_gaps_and_missing_by_their_share(value, count):
    before = estimated(CHANGHUA)
    industry = tonnes_of(before, INDUSTRY)
    values = [value] * count + [round(industry / GRID / 12, 3)] * (12 - count)
    result = report_after(*months(INDUSTRY, values, county=CHANGHUA))
    assert (verdict(result), len(findings(result, "missing-months"))) == (PARTIAL, 1)
    assert result["coverage"]["share"] == pytest.approx(1 - count / 12 * industry / before["total"])


def test_two_months_not_estimated_in_miaoli_as_published_are_a_gap(miaoli):
    result = report_after(*months(INDUSTRY, [480] * 4 + ["NE"] * 2 + [480] * 6, "GWh"))
    assert (verdict(result), len(findings(result, "missing-months"))) == (PARTIAL, 1)


def test_zero_months_of_road_fuel_are_gaps():
    estimated()
    result = report_after(*months("fuel.road", [0] * 5 + [26_000] * 7, "kL", item="gasoline"))
    assert (verdict(result), findings(result, "missing-months")[0]["item"]) == (PARTIAL, "gasoline")


@pytest.mark.parametrize(("months_worth", "expected"), [(12, WHOLE), (6, PARTIAL)])
def test_a_fishery_may_pause_if_its_year_comes_to_the_estimate(months_worth, expected):
    diesel = line_of(estimated(PENGHU), "fuel.fishery", "diesel")["co2e"]
    values = [0] * 6 + [round(diesel / 12 * months_worth / 6)] * 6
    where = {"item": "diesel", "method": "reported", "field": "co2e", "county": PENGHU}
    result = report_after(*months("fuel.fishery", values, "tCO2e", **where))
    assert (verdict(result), findings(result, "missing-months")) == (expected, [])


def test_a_statistic_with_a_month_not_estimated_has_no_figure():
    result = report_after(*months("statistic", [5] * 11 + ["NE"], "千元", item="farm_output"))
    assert "farm_output" not in result["statistics"]


@pytest.mark.parametrize("value", ["NE", "C", "NO", "IE", 0])
def test_one_fuel_is_missing_by_its_own_estimate(value):
    before = estimated()
    result = report_after(row("fuel.road", value, "kL", item="diesel", reference="A reason"))
    assert (verdict(result), "(Diesel)" in findings(result, "partial")[0]["message"]) == (PARTIAL, True)
    diesel = line_of(before, "fuel.road", "diesel")["co2e"]
    assert result["coverage"]["share"] == pytest.approx(1 - diesel / before["total"])


def test_a_fuel_that_is_not_entered_is_missing():
    gasoline, diesel = (row("fuel.road", 250_000, "kL", item=item) for item in ("gasoline", "diesel"))
    assert "(Diesel)" in findings(report_after(gasoline), "partial")[0]["message"]
    assert "fuel.road" not in report_after(diesel)["coverage"]["missing"]


def test_a_plant_under_a_key_is_missing_by_what_the_others_leave():
    whole = tonnes_of(estimated(), INDUSTRY)
    result = report_after(row(INDUSTRY, round(whole / 2 / GRID), "MWh"), keyed(INDUSTRY, "C", name="Science park"))
    assert (verdict(result), result["coverage"]["missing"][0]) == (PARTIAL, INDUSTRY)


def test_a_source_without_an_estimate_is_weighed_by_the_other_years_figure():
    total = estimated()["total"]
    result = report_after(stated("fuel.aviation", total / 10, year=2019), keyed("fuel.aviation", "C"))
    assert verdict(result) == (False, False)
    assert verdict(report_after(keyed("fuel.aviation", "NO"))) == WHOLE  # the airport has closed


def test_a_published_group_is_not_compared_with_nothing(miaoli):
    keys = (keyed(key.source, "NE", item=key.item, name=key.name) for key in compilation_of(miaoli).figures.lines)
    assert verdict(report_after(*(each for each in keys if each["source"].startswith("process."))))[1] is False


def test_miaoli_as_published_is_whole(miaoli):
    result = report()
    assert (verdict(result), result["coverage"]["share"]) == (WHOLE, 1)
    assert result["coverage"]["missing"] == ["waste.open_burning"]


# Included elsewhere


@pytest.mark.parametrize(("held", "missing"), [(1, 0), (0.95, 0), (0.3, 0.7), (0, 1)])
@pytest.mark.parametrize("named", [True, False])
def test_an_included_source_is_covered_as_far_as_its_host_has_room(held, missing, named):
    before = estimated()
    homes, services = tonnes_of(before, HOMES), tonnes_of(before, SERVICES)
    keys = included(SERVICES, HOMES) if named else [keyed(SERVICES, "IE")]
    result = report_after(*keys, stated(HOMES, homes + held * services))
    assert result["coverage"]["share"] == pytest.approx(1 - missing * services / before["total"])
    assert verdict(result) == (PARTIAL if missing else WHOLE)


def test_only_the_named_host_counts_and_its_room_is_given_once():
    before = estimated()
    homes, services, industry = (tonnes_of(before, each) for each in (HOMES, SERVICES, INDUSTRY))
    assert verdict(report_after(keyed(HOMES, "IE"), stated(INDUSTRY, industry + homes))) == PARTIAL
    assert verdict(report_after(row(HOMES, "工業用電", field="列於何處"))) == WHOLE
    exclusions = BasisTables(compilation_of(inventory_of())).exclusions()
    assert exclusions.rows[0].cells[0].value == "IE Included elsewhere · Industrial electricity"
    both = report_after(*included(SERVICES, INDUSTRY))
    assert both["coverage"]["share"] == pytest.approx(1 - services / before["total"])


def test_two_sources_cannot_hold_each_other():
    estimated()
    assert verdict(report_after(*included(HOMES, SERVICES), *included(SERVICES, HOMES))) == PARTIAL


def test_a_fuel_may_be_included_in_another_of_its_source():
    before = estimated()
    both = sum(line_of(before, "fuel.road", item)["co2e"] for item in ("gasoline", "diesel"))
    result = report_after(keyed("fuel.road", "IE", item="diesel"), stated("fuel.road", both, item="gasoline"))
    assert (verdict(result), result["coverage"]["share"]) == (WHOLE, 1)


def test_a_group_that_is_included_in_one_year_is_compared_with_its_host():
    estimated(HUALIEN)
    facilities = sum(
        each["co2e"]
        for each in report(HUALIEN, 2019)["lines"]
        if (each["source"], each["item"]) == ("fuel.industry", "")
    )
    where = {"county": HUALIEN, "year": 2019}
    load(stated("fuel.industry", facilities - 1_700_000, **where), stated("process.production", 1_700_000, **where))
    then, now = report(HUALIEN, 2019)["groups"], report(HUALIEN)["groups"]
    together = now["industry"] - then["industry"] - then["process"]
    year, label = compilation_of(inventory_of(HUALIEN)), "Industry and Industrial processes"
    assert (then["process"], now["process"], year.change is None) == (1_700_000, None, False)
    assert (label in groups_that_moved(year).en, "工業製程減少 170" in groups_that_moved(year).zh) == (True, False)
    for table, column in ((build("base-year", year), 2), (Change(year).table(), 0)):
        rows = {each.label: each.cells[column].value for each in table.rows}
        assert (rows[label], "Industrial processes" in rows) == (pytest.approx(together), False)
    for slug in ("six-sectors", "key-trend"):
        changes = [
            each.cells[-1].value for each in build(slug, year).rows if "processes" in each.label and label != each.label
        ]
        assert not any(changes)
    moved = {each.label.en: each.difference for each in compare(year.of_year(2019), year).groups}
    assert moved[label] == pytest.approx(together)


# What truly does not occur


def test_an_island_without_a_railway_is_whole():
    estimated(PENGHU)
    rail = (
        keyed(key.source, "NO", item=key.item, county=PENGHU)
        for key in compilation_of(inventory_of(PENGHU)).figures.lines
    )
    assert verdict(report_after(*(each for each in rail if each["source"].endswith(".rail")))) == WHOLE


def test_an_island_without_piped_gas_is_whole_if_it_burns_lpg_instead():
    before, sources = estimated(KINMEN), ("fuel.residential", "fuel.services")
    no_gas = [keyed(each, "NO", item="natural_gas", county=KINMEN) for each in sources]
    assert verdict(report_after(*no_gas)) == PARTIAL
    lpg = [stated(each, tonnes_of(before, each), item="lpg", county=KINMEN) for each in sources]
    assert verdict(report_after(*lpg)) == WHOLE


def test_a_closed_plant_is_a_fall_once_the_register_says_so():
    estimated(HUALIEN)
    closed = report_after(stated("fuel.industry", 0, county=HUALIEN))
    assert (verdict(closed), "statistics library" in findings(closed, "partial")[0]["message"]) == (PARTIAL, True)
    load_bytes(
        f"series,item,county,period,value,unit,publisher\nfacilities,industry,{HUALIEN},2023,0,tCO2e,The register\n".encode()
    )
    assert (verdict(report(HUALIEN)), report(HUALIEN)["base_year"]["change"] < -0.5) == (WHOLE, True)


# Approved years


def approve_both(officer, reviewer):
    approved(officer.user, reviewer.user, year=2019)
    return approved(officer.user, reviewer.user)


def test_the_public_page_names_the_largest_missing_source_first(officer, reviewer, client):
    estimated()
    load(keyed(INDUSTRY, "C"))
    approve_both(officer, reviewer)
    page = client.get(f"/public/{MIAOLI}/").text
    assert re.findall("(?:缺少全年數值的有|未估算或資料不全：)(.{4})", page) == ["工業用電"] * 2


def test_no_later_rule_moves_a_submissions_verdict(officer, reviewer, monkeypatch):
    estimated()
    load(keyed(INDUSTRY, "C"))
    submission = approve_both(officer, reviewer)
    before = report()
    read_record.cache_clear()
    monkeypatch.setattr("inventory.core.engine.coverage.beyond", lambda share, threshold: False)
    year = SubmittedCompilation(submission)
    assert (year.partial, year.change, year.coverage.share) == (True, None, before["coverage"]["share"])


@pytest.fixture
def in_format_2(monkeypatch):
    """Freezes years as the second release did, which stored no coverage."""

    def dumps(content, **options):
        for year in (content, content["base"]):
            year.pop("coverage", None)
        return json.dumps(content | {"format": 2}, **options)

    def summary(content):
        summed = json.loads(summary_text(content))
        kept = {name: each for name, each in summed.items() if name not in ("tallies", "coverage")}
        return json.dumps(kept | {"lacking": [[], []], "scale": [{}, 3]})

    with monkeypatch.context() as patch:
        patch.setattr("inventory.review.services.submitting.summary_text", summary)
        patch.setattr(freezing, "json", type("Json", (), {"dumps": staticmethod(dumps)}))
        yield patch


def test_a_year_approved_in_format_2_keeps_what_it_stated(officer, reviewer, client, in_format_2):
    before = estimated()
    load(keyed(INDUSTRY, "C"))
    submission = approve_both(officer, reviewer)
    result, left = report(), before["total"] - tonnes_of(before, INDUSTRY)
    change = left / before["base_year"]["total"] - 1
    assert (result["coverage"]["share"], result["base_year"]["change"]) == (1, pytest.approx(change))
    assert f"{-change:.1%}" in client.get(f"/public/{MIAOLI}/").text
    assert list(damage_of(submission)) == []


def test_a_new_year_is_not_compared_with_a_format_2_year_that_hid_a_source(officer, reviewer, in_format_2):
    estimated()
    load(keyed(INDUSTRY, "C", year=2019))
    approved(officer.user, reviewer.user, year=2019)
    in_format_2.undo()
    assert (report(year=2019)["coverage"]["partial"], verdict(report())) == (False, (False, False))
    approved(officer.user, reviewer.user)
    assert verdict(report()) == (False, False)


@pytest.mark.parametrize(("count", "expected"), [(3, WHOLE), (5, PARTIAL)])
def test_months_with_a_digit_dropped_are_questioned_and_missing_once_the_year_falls_well_short(count, expected):
    month = line_of(estimated(), INDUSTRY)["co2e"] / GRID / 12
    result = report_after(*months(INDUSTRY, [round(month / 10)] * count + [round(month)] * (12 - count)))
    assert (verdict(result), len(findings(result, "unusual-value"))) == (expected, 1)
