"""The reviewer's pages, and taking one year off the public page."""

import re

import pytest

from inventory.compilation import compilation_of
from inventory.models import Change, ReportFile, Submission
from inventory.records.trail import details_of
from inventory.review.services import workflow
from inventory.review.services.answers import answer_warnings
from inventory.review.services.submitting import seal_now, submit
from reports.building import build_file
from reports.services.publishing import set_public
from tests.inventory.review.support import approved, submitted, whole_year
from tests.support import MIAOLI, form_fields, inventory_of, load, row

pytestmark = pytest.mark.django_db

PUBLIC = f"/public/{MIAOLI}/"


@pytest.mark.parametrize("page", ["overview", "review"])
def test_approve_and_return_stand_on_the_page_that_she_opens(officer, reviewer, page):
    submission = submitted(officer.user, rail=1)
    url = inventory_of().url(page)
    shown = reviewer.get(url).text
    assert all(part in shown for part in ('value="confirm"', 'value="return"', submission.get_absolute_url()))
    assert 'name="decision"' not in officer.get(url).text
    workflow.approve(reviewer.user, submission)
    assert 'name="decision"' not in reviewer.get(url).text


def test_approving_asks_for_confirmation_with_the_total_and_loses_no_text(officer, reviewer):
    url = submitted(officer.user, rail=1).get_absolute_url()
    box = next(name for name in form_fields(reviewer.get(url), "texts") if name.startswith("text-"))
    asking = reviewer.post(url, {"decision": "confirm", "comment": "Looks right.", box: "Not <sent> yet"})
    assert ("Approve 494 t CO₂e" in asking.text, inventory_of().status) == (True, "submitted")
    fields = form_fields(asking, "confirm")
    back = reviewer.post(url, fields | {"decision": "back"}).text
    assert ("Looks right." in back, "Not &lt;sent&gt; yet" in back, inventory_of().status) == (True, True, "submitted")
    assert "Not &lt;sent&gt; yet" in reviewer.post(url, fields | {"decision": "approve"}, follow=True).text
    assert (inventory_of().status, inventory_of().submission.comment) == ("approved", "Looks right.")


def test_the_confirmation_has_both_totals_of_two_years_submitted_together(officer, reviewer):
    load(*whole_year(2, year=2019), *whole_year(1))
    years = inventory_of(), inventory_of(year=2019)
    for each in years:
        answers = {(finding.topic, finding.wording): "It is right." for finding in compilation_of(each).findings}
        answer_warnings(officer.user, each, answers)
    submission = submit(officer.user, years[0], seal_now(years[0]), {2019: seal_now(years[1])})
    asking = reviewer.post(submission.get_absolute_url(), {"decision": "confirm"}).text
    assert all(re.search(rf">\s*{total}\s*<", asking) for total in ("494", "1,018"))


def test_lines_show_their_activity_data(officer, reviewer):
    months = [row("electricity.services", 10, "MWh", period=f"2023-{month:02}") for month in range(1, 13)]
    history = [row("waste.landfill", tonnes, "t", period=year) for year, tonnes in ((2022, 700), (2023, 800))]
    given = ("electricity.services", "waste.landfill", "livestock")
    load(*(each for each in whole_year() if each["source"] not in given))
    load(*months, *history, row("livestock", 1500, "head", item="pig"))
    page = reviewer.get(submitted(officer.user).get_absolute_url()).text
    shown = ("Electricity used: 1 GWh", "120,000 kWh", "2023 · years given: 2: 800 t", "1,500 head", "None here")
    assert [each for each in shown if each not in page] == []


def test_the_page_leads_with_tonnes_a_person_and_the_largest_gaps(officer, reviewer):
    load(*whole_year(2, year=2022), *whole_year(1), row("statistic", 100, item="population"))
    submission = submitted(officer.user)
    page = reviewer.get(submission.get_absolute_url())
    assert "<b>4.94</b>" in page.text
    rows = {str(each.row.label): each for each in page.context["reconciled"]}
    assert (rows["Rail electricity"].last_year, rows["Rail electricity"].row.tonnes) == (990, 494)
    assert next(iter(rows)) == "Industrial electricity · Taipower's sales"
    workflow.approve(reviewer.user, submission)
    after = reviewer.get(submission.get_absolute_url()).context["reconciled"]
    assert ([each.row for each in after], {each.last_year for each in after}) == (
        [each.row for each in rows.values()],
        {None},
    )


def mark(client, publication, reason="The pig count was wrong.", seen="", year=2023):
    fields = {"publication": publication, "reason": reason, "seen": seen}
    return client.post(inventory_of(year=year).url("publication"), fields, follow=True).text


@pytest.fixture
def published(officer, reviewer):
    approved(officer.user, reviewer.user, rail=2, year=2019)
    approved(officer.user, reviewer.user, rail=1)
    set_public(officer.user, inventory_of(), True)
    file = ReportFile.objects.get(inventory__year=2023, kind="ods", language="en")
    build_file(file.pk)
    return f"{PUBLIC}files/{file.pk}/"


def test_one_year_is_withdrawn_with_a_reason_and_put_back(published, reviewer, client):
    assert "Give the reason" in mark(reviewer, "withdrawn", reason=" ")
    assert ">494<" in client.get(PUBLIC).text
    mark(reviewer, "withdrawn", "The <b>pig</b> count was wrong.")
    page = client.get(PUBLIC).text
    assert (">494<" in page, ">1,018<" in page, "The &lt;b&gt;pig" in page) == (False, True, True)
    assert client.get(published).status_code == 404
    change = Change.objects.latest("pk")
    assert (change.operation.reason, str(details_of(change)[0].after)) == (
        "The <b>pig</b> count was wrong.",
        "Withdrawn from publication",
    )
    mark(reviewer, "", "It was right after all.", seen="withdrawn")
    assert (">494<" in client.get(PUBLIC).text, client.get(published).status_code) == (True, 200)


def test_a_year_under_correction_stays_with_a_notice_until_its_next_version(published, officer, reviewer, client):
    mark(officer, "correcting")
    mark(reviewer, "withdrawn", seen="")  # from a page that she opened before
    page = client.get(PUBLIC).text
    assert (">494<" in page, "The pig count was wrong." in page) == (True, True)
    workflow.start_correction(officer.user, inventory_of(), "Pigs.")
    approved(officer.user, reviewer.user, rail=3)
    page = client.get(PUBLIC).text
    assert (">1,482<" in page, "The pig count was wrong." in page) == (True, False)


def test_only_the_countys_staff_mark_a_year_and_only_an_approved_one(published, officer, sign_in):
    load(*whole_year(year=2022))
    for user, year in ((sign_in("viewer", MIAOLI), 2023), (sign_in("reviewer", "63000"), 2023), (officer, 2022)):
        mark(user, "withdrawn", year=year)
        assert not Submission.objects.exclude(publication="").exists()
