"""Ways in which tonnes can leave the total while every source has an answer."""

import pytest

from basics.editing.permissions import OPERATOR
from factors.models import County
from inventory.compilation import SubmittedCompilation, compilation_of
from inventory.compilation.checks.slips import likely_slip
from inventory.compilation.comparison import compare
from inventory.entering.services.deleting import delete_year, is_deletion, restore_year
from inventory.estimates.services import fill_years
from inventory.models import Change, Inventory, Passage, Submission
from inventory.records.summaries import summaries, with_coverage
from reports.charts.results import per_person
from reports.waste.sector import trend
from tests.inventory.review.support import approved, submitted, whole_year
from tests.support import MIAOLI, findings, inventory_of, line_of, load, report, report_after, row

pytestmark = pytest.mark.django_db
OPEN = ("fuel.shipping", "fuel.aviation", "waste.compost", "waste.open_burning", "wastewater.industrial")


@pytest.fixture
def estimated(db):
    """The report of 2023, with that year and 2019 filled from the estimate."""
    fill_years(OPERATOR, County.objects.get(pk=MIAOLI), [2019, 2023])
    return report()


def keyed(source, key, **more):
    return row(source, key, reference="A reason", **more)


def test_a_source_marked_as_included_leads_the_reviewers_gaps(estimated, officer):
    load(keyed("electricity.industry", "IE"), *(keyed(source, "NO") for source in OPEN), actor=officer.user)
    largest = SubmittedCompilation(submitted(officer.user)).reconciliation[0]
    industry = sum(each["co2e"] for each in estimated["lines"] if each["source"] == "electricity.industry")
    assert (largest.yardstick, largest.tonnes) == (pytest.approx(industry), None)


def test_one_fuel_that_is_not_estimated_counts_as_missing(estimated):
    diesel = line_of(estimated, "fuel.road", "diesel")["co2e"]
    base = report(year=2019)
    result = report_after(keyed("fuel.road", "NE", item="diesel"))
    assert result["coverage"]["share"] == pytest.approx(1 - diesel / estimated["total"])
    assert (result["coverage"]["partial"], result["coverage"]["missing"][0]) == (True, "fuel.road")
    assert "(Diesel)" in findings(result, "partial")[0]["message"]
    common = (estimated["total"] - diesel) / (base["total"] - line_of(base, "fuel.road", "diesel")["co2e"]) - 1
    assert (result["base_year"]["change"], result["base_year"]["common_change"]) == (None, pytest.approx(common))


@pytest.mark.parametrize(("december", "raised"), [(51, True), (50, False)])
def test_a_month_that_towers_over_the_others_is_named(december, raised):
    months = [row("electricity.rail", 10 if n < 12 else december, "GWh", period=f"2023-{n:02}") for n in range(1, 13)]
    messages = [each["message"] for each in findings(report_after(*months), "unusual-value")]
    assert ["Dec" in message for message in messages] == ([True] if raised else [])


def test_a_whole_year_in_a_list_is_not_compared_with_a_thin_one(estimated):
    load(row("electricity.industry", 1, "GWh", year=2018))
    thin, _, whole = with_coverage(summaries(Inventory.objects.filter(year__gte=2018).order_by("year"))).values()
    assert (whole.partial, whole.change_from(thin)) == (False, None)


def test_a_year_that_was_only_begun_does_not_hide_a_dropped_source(estimated):
    load(row("waste.compost", 100, "t", year=2022))
    (found,) = findings(report_after(keyed("electricity.industry", "C")), "dropped-source")
    assert (found["source"], "in 2019" in found["message"]) == ("electricity.industry", True)


def test_the_reviewer_is_told_how_much_is_estimated(estimated, officer, reviewer):
    load(*(keyed(source, "NE") for source in OPEN), actor=officer.user)
    url = submitted(officer.user).get_absolute_url()
    assert "100.0% of the total is estimated" in reviewer.get(url).text
    assert "100.0% of the total is estimated" in reviewer.post(url, {"decision": "confirm"}).text


def test_an_animal_without_an_estimate_is_not_missed(estimated):
    assert report_after(keyed("livestock", "NE", item="goose"))["coverage"] == estimated["coverage"]


def test_a_raised_threshold_is_pointed_out_where_it_decides(estimated):
    County.objects.update(threshold=50)
    assert not findings(report(), "threshold")
    result = report_after(keyed("fuel.road", "NE"))
    assert "only a partial sum" in findings(result, "threshold")[0]["message"]
    assert not result["coverage"]["partial"]


def test_a_raised_threshold_that_lets_a_thin_base_year_count_is_pointed_out(estimated):
    County.objects.update(threshold=50)
    load(keyed("fuel.road", "NE", year=2019))
    assert "not be compared" in findings(report(), "threshold")[0]["message"]


@pytest.mark.parametrize(("times", "raised"), [(2, True), (0.79, True), (1.19, False)])
def test_the_population_is_held_against_the_library(times, raised):
    result = report_after(row("statistic", round(534_575 * times), item="population"))
    assert bool(findings(result, "population")) == raised


def test_a_withdrawn_base_year_is_pointed_out(officer, reviewer):
    approved(officer.user, reviewer.user, rail=2, year=2019)
    assert not findings(report_after(*whole_year(1)), "base-year-in-doubt")
    Submission.objects.filter(inventory__year=2019).update(publication="withdrawn", publication_reason="Wrong pigs")
    assert "Wrong pigs" in findings(report(), "base-year-in-doubt")[0]["message"]
    assert "Wrong pigs" in officer.get(inventory_of(year=2019).get_absolute_url()).text
    assert "Withdrawn from publication" in officer.get("/").text


def test_a_partial_version_is_no_base_for_a_change(estimated, officer):
    load(keyed("fuel.road", "NE"), *(keyed(source, "NO") for source in OPEN), actor=officer.user)
    thin = submitted(officer.user)
    officer.post(inventory_of().url("review"), {"withdraw": thin.number})
    load(row("fuel.road", 250_000, "kL", item="gasoline"))
    compared = compare(SubmittedCompilation(thin), compilation_of(inventory_of()))
    assert (compared.total.change, "two versions" in str(compared.unlike)) == (None, True)


def test_a_partial_sum_gives_no_title_of_tonnes_a_person():
    load(row("waste.compost", 100, "t"), row("statistic", 534_575, item="population"))
    chart = per_person(compilation_of(inventory_of()))
    assert (chart.title, chart.notes) == ("Per person", ["Partial sums: 2023."])


def test_deleting_the_chosen_base_year_brings_back_the_default_until_it_is_restored():
    load(*whole_year(3, year=2014), *whole_year(2, year=2019), *whole_year(1))
    County.objects.update(base_year=2014)
    delete_year(OPERATOR, inventory_of(year=2014))
    assert report()["base_year"]["year"] == 2019
    restore_year(OPERATOR, next(filter(is_deletion, Change.objects.all())))
    assert County.objects.get(pk=MIAOLI).base_year == 2014


def test_the_waste_trend_gives_no_share_of_a_partial_sum():
    load(row("waste.compost", 100, "t"))
    chart, table = trend(compilation_of(inventory_of()))
    assert (table.rows[0].cells[-1].value, "%" in chart.title) == (None, False)
    assert table.notes == ["Partial sums: 2023."]


@pytest.mark.parametrize(
    ("text", "raised"), [("為{總排放量公噸", 1), ("為總排放量}公噸", 1), ("總排放量為{總排放量}", 0)]
)
def test_a_placeholder_needs_both_braces(text, raised):
    load(*whole_year(1))
    Passage.objects.create(inventory=inventory_of(), language="zh-hant", section="purpose", text=text)
    assert len(findings(report(), "text")) == raised


@pytest.mark.parametrize(
    ("times", "said"), [(1100, "differ about 1,000 times"), (4300, "may be wrong by 10,000 times")]
)
def test_a_slip_is_not_stated_more_exactly_than_it_is_known(times, said):
    assert said in str(likely_slip(times, 1))
