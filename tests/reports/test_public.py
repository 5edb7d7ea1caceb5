"""What citizens read. A year is rail electricity alone: 0.509 kg/kWh in 2019, and 0.494 in 2023."""

import csv
import io
import re
from html import unescape

import pytest

from basics.editing.permissions import OPERATOR
from factors.models import County
from inventory.compilation import compilation_of
from inventory.core.engine.coverage import unanswered
from inventory.estimates.services import fill_years
from inventory.models import Inventory, Measure, Submission, Target
from inventory.review.services import workflow
from reports.public.published import Published
from reports.public.trend import against_targets
from reports.writers.plotly_figure import figure_of
from tests.inventory.review.support import approved, whole_year
from tests.support import MIAOLI, TAIPEI, inventory_of, load, row, settle

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("made_up_county")]
PAGE = f"/public/{MIAOLI}/"


@pytest.fixture
def visitor(client):
    client.cookies["tanpan_language"] = "en"
    return client


@pytest.fixture
def published(officer, reviewer):
    """101,800 t in 2019, and 74,100 t for 10,000 people in 2023."""
    County.objects.filter(pk=MIAOLI).update(public=True)
    Target.objects.create(county_id=MIAOLI, year=2030, reduction=50, basis="An <i>ordinance</i>")
    Measure.objects.create(county_id=MIAOLI, area="Transport", name="<b>Buses</b>")
    approved(officer.user, reviewer.user, rail=200, year=2019)
    load(row("statistic", 10_000, "person", item="population"))
    approved(officer.user, reviewer.user, rail=150)


def words(response):
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", response.text)).split())


def rows(client, address=f"{PAGE}data.csv"):
    return list(csv.DictReader(io.StringIO(client.get(address).content.decode("utf-8-sig"))))


def test_it_leads_with_four_figures_in_plain_words_and_shares_them(published, visitor):
    page = visitor.get(PAGE)
    lead = (
        "Miaoli County emitted 74,100 tonnes of greenhouse gases in 2023. That is 7.4 tonnes a person. "
        "The total is 27.2% less than in 2019, the base year. The target for 2030 is 50% below the base year."
    )
    assert re.search(rf'property="og:description"\s+content="{lead}"', page.text)
    # Half of 101,800 t is 50,900 t. Four years of eleven along the path stand at 83,291 t.
    for sentence in (
        lead,
        "That means 50,900 tonnes. Today's emissions are 23,200 tonnes above that level.",
        "9,191 t below the county's path",
    ):
        assert sentence in words(page)
    assert ("&lt;b&gt;Buses" in page.text, "<b>Buses" in page.text, "<i>ordinance" in page.text) == (True, False, False)
    visitor.cookies["tanpan_language"] = "zh-hant"
    assert "排放了 7.4 萬公噸溫室氣體" in words(visitor.get(PAGE))


def test_later_targets_measures_and_drafts_do_not_show(published, visitor):
    addresses = (PAGE, f"{PAGE}data.json", "/public/", "/public/data.csv")
    before = [words(visitor.get(each)) for each in addresses]
    Target.objects.update(reduction=70)
    Measure.objects.update(name="Trams")
    load(*whole_year(9, year=2024), *whole_year(3, county=TAIPEI))
    County.objects.update(public=True)
    assert [words(visitor.get(each)) for each in addresses] == before


def test_open_data_has_the_pages_figures(published, visitor):
    answer = visitor.get(f"{PAGE}data.json")
    data, table = answer.json(), rows(visitor)
    assert [(each["year"], each["total"], each["industry"]) for each in data["years"]] == [
        (2019, pytest.approx(101_800), None),
        (2023, pytest.approx(74_100), None),
    ]
    assert data["targets"][0]["level"] == pytest.approx(50_900)
    assert list(table[1]) == list(data["fields"]) == list(data["years"][1])
    assert (float(table[1]["per_person"]), table[1]["industry"]) == (pytest.approx(7.41), "")
    assert float(table[1]["change_from_base"]) == pytest.approx(74_100 / 101_800 - 1)
    assert (rows(visitor, "/public/data.csv"), answer["Access-Control-Allow-Origin"]) == (table, "*")
    assert [visitor.get(each).status_code for each in (f"{PAGE}data.xlsx", f"/public/{TAIPEI}/data.csv")] == [404, 404]


def test_a_withdrawn_base_year_leaves_no_figure_behind(published, visitor):
    Submission.objects.filter(inventory__year=2019).update(publication="withdrawn", publication_reason="A slip")
    shown = " ".join(visitor.get(each).text for each in (PAGE, f"{PAGE}data.json", "/public/data.csv"))
    assert not re.search(r"101,?800|102,000|50,?900|27\.2|0\.272|23,200", shown)
    assert "The target for 2030 is 50% below" in shown
    Submission.objects.update(publication="withdrawn")
    assert (rows(visitor), "Miaoli" in visitor.get("/public/").text) == ([], False)
    assert "A slip" in visitor.get(PAGE).text


def test_a_partial_sum_claims_no_progress(published, officer, reviewer, visitor):
    keys = (each | {"value": "NE"} for each in whole_year(year=2024)[1:])
    load(
        row("electricity.rail", 1, "GWh", year=2024),
        row("statistic", 10, "person", item="population", year=2024),
        *keys,
    )
    approved(officer.user, reviewer.user, year=2024)
    page = words(visitor.get(PAGE))
    assert "That is a partial sum, not its total." in page
    assert not re.search("less than in|must be cut|within that level|below the path|That is [\\d.]+ tonnes", page)
    latest = rows(visitor)[-1]
    assert [latest[name] for name in ("partial", "per_person", "change_from_base")] == ["true", "", ""]
    index = words(visitor.get("/public/"))
    assert ("Partial sum" in index, "Miaoli —" in index) == (True, True)


def test_the_index_lists_only_counties_that_publish(published, visitor):
    page = visitor.get("/public/?show=per-person")
    assert set(re.findall(r'href="/public/(\d+)/"', page.text)) == {MIAOLI}
    assert "Miaoli 7.4" in words(page)
    County.objects.update(public=False)
    assert "No county has published" in visitor.get("/public/").text


def description(page):
    return unescape(re.search(r'property="og:description"\s+content="([^"]*)"', page.text)[1])


def test_an_estimate_is_called_one_wherever_it_is_quoted(officer, reviewer, visitor):
    County.objects.filter(pk=MIAOLI).update(public=True)
    fill_years(OPERATOR, County.objects.get(pk=MIAOLI), [2023])
    settle()
    load(*(row(code, "NE", reference="No data") for code in unanswered(compilation_of(inventory_of()).figures)))
    approved(officer.user, reviewer.user)
    page, data = visitor.get(PAGE), rows(visitor)[0]
    assert "in 2023. 100.0% of the total is estimated from national statistics" in description(page)
    assert "Miaoli County All estimated" in words(visitor.get("/public/"))
    assert float(data["estimated_share"]) == pytest.approx(1)
    assert f"or not in full ({len(data['missing_sources'].split())}):" in words(page)


def test_a_change_from_another_gwp_set_has_its_caution(officer, reviewer, visitor):
    County.objects.filter(pk=MIAOLI).update(public=True)
    load(*whole_year(year=2019))
    Inventory.objects.update(gwp="AR4")
    load(row("fuel.shipping", 100, "tCO2e", field="co2e", year=2019))
    approved(officer.user, reviewer.user, year=2019)
    load(*whole_year())
    Inventory.objects.filter(year=2023).update(gwp="AR5")
    approved(officer.user, reviewer.user, rail=2)
    assert "the base year. Figures of the base year are in the GWP set AR4" in description(visitor.get(PAGE))


def test_a_corrections_reason_shows_once_it_is_approved(published, officer, reviewer, visitor):
    assert "Your reason is then public" in officer.get(inventory_of().url("review")).text
    workflow.start_correction(officer.user, inventory_of(), "A <meter> was missed.")
    assert "was missed" not in visitor.get(PAGE).text
    approved(officer.user, reviewer.user, rail=151)
    assert "A &lt;meter&gt; was missed." in visitor.get(PAGE).text


def test_the_columns_and_the_last_target_have_their_own_labels(officer, reviewer):
    Target.objects.create(county_id=MIAOLI, year=2050, reduction=100)
    for year in (2019, 2023):
        approved(officer.user, reviewer.user, rail=1, year=year)
    figure = figure_of(against_targets(Published(County.objects.get(pk=MIAOLI))))
    assert list(figure["layout"]["xaxis"]["tickvals"]) == [2019, 2023, 2030, 2040, 2050]
