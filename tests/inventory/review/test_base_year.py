"""An approved report is compared only with an approved base year."""

import json

import pytest

from basics.quantities.text import Refusal
from inventory.models import Operation, ReportFile, Submission
from inventory.review.services import workflow
from inventory.review.services.submitting import seal_now, submit
from reports.building import for_files
from reports.document.report import report_of
from reports.services.publishing import set_public
from tests.inventory.review.support import answered, approved, submitted, whole_year
from tests.support import MIAOLI, findings, form_fields, inventory_of, load, report, row

pytestmark = pytest.mark.django_db

BASE_TOTAL = "1,018"  # 2 GWh at 2019's 0.509 kg/kWh


def press_together(officer):
    for year in (2019, 2023):
        answered(officer.user, year)
    url = inventory_of().url("review")
    fields = form_fields(officer.get(url), "answers")
    return officer.post(url, fields | {"together": seal_now(inventory_of())}, follow=True).text


def statuses():
    return inventory_of(year=2019).status, inventory_of().status


@pytest.fixture
def two_drafts(officer, made_up_county):
    load(*whole_year(2, year=2019), *whole_year(1), actor=officer.user)


def test_a_draft_base_year_is_left_out_of_all_that_is_published(officer, reviewer, two_drafts, client):
    assert findings(report(), "base-year-unapproved")[0]["severity"] == "warning"
    assert report()["base_year"]["total"] == 1018
    submission = approved(officer.user, reviewer.user)
    set_public(officer.user, inventory_of(), True)
    assert (report()["base_year"]["total"], report()["base_year"]["change"]) == (None, None)
    assert json.loads(submission.content)["base"]["result"] is None
    document = repr(report_of(for_files(inventory_of(), "pdf")))
    assert "was not approved when this year was submitted, so no comparison is made" in document
    inventory = inventory_of()
    pages = [inventory.url("overview"), inventory.url("results", "base-year"), inventory.url("results", "trends")]
    shown = [document, client.get(f"/public/{MIAOLI}/").text, *(officer.get(page).text for page in pages)]
    assert not [each for each in shown if BASE_TOTAL in each]
    assert "so no comparison is made" in shown[2]
    approved(officer.user, reviewer.user, year=2019)
    assert report()["base_year"]["change"] is None
    page = client.get(f"/public/{MIAOLI}/").text
    assert (BASE_TOTAL in page, "51.47" in page, "51.5" in page) == (True, False, False)  # 494 t against 1,018 t
    workflow.start_correction(officer.user, inventory_of(), "To bring the comparison in.")
    approved(officer.user, reviewer.user)
    assert "51.47%" in client.get(f"/public/{MIAOLI}/").text


def test_an_approved_years_trend_gains_no_year_loaded_or_approved_later(officer, reviewer):
    approved(officer.user, reviewer.user, rail=2, year=2019)
    load(
        *(each for each in whole_year(1) if each["source"] != "waste.compost"), row("waste.compost", 5, "t", name="Old")
    )
    approved(officer.user, reviewer.user)
    inventory = inventory_of()
    pages = [inventory.url("table-file", slug, "csv") for slug in ("trend", "per-person", "targets")]
    pages.append(inventory.url("waste", "sector", download="waste-trend", kind="csv"))
    pages.append(inventory.url("analysis", "change", download="causes", kind="csv"))
    before = [officer.get(page).content for page in pages]
    load(*whole_year(3, year=2021), row("waste.compost", 5, "t", year=2021, name="New"), *whole_year(3, year=2024))
    approved(officer.user, reviewer.user, rail=4, year=2022)
    assert [officer.get(page).content for page in pages] == before
    assert [line[:4] for line in before[0].decode("utf-8-sig").splitlines()[1:4]] == ["2019", "2023", ""]


def test_a_base_year_under_correction_is_compared_as_it_was_approved(officer, reviewer):
    approved(officer.user, reviewer.user, rail=2, year=2019)
    workflow.start_correction(officer.user, inventory_of(year=2019), "A meter was missed.")
    load(*whole_year(3, year=2019), *whole_year(1))
    assert not findings(report(), "base-year-unapproved")
    approved(officer.user, reviewer.user)
    assert report()["base_year"]["total"] == 1018


def test_both_years_are_submitted_for_one_decision(officer, reviewer, two_drafts):
    assert "The years are submitted" in press_together(officer)
    assert (statuses(), findings(report(), "base-year-unapproved")) == (("submitted", "submitted"), [])
    url = inventory_of().submission.get_absolute_url()
    page = reviewer.get(url).text
    assert all(part in page for part in ("One decision holds", ">2019</a>", BASE_TOTAL))
    reviewer.post(url, {"decision": "approve"})
    assert statuses() == ("approved", "approved")
    assert report()["base_year"]["change"] == pytest.approx(494 / 1018 - 1)
    assert Operation.objects.filter(action="approve").get().changes.count() == 2
    assert set(ReportFile.objects.values_list("inventory__year", flat=True)) == {2019, 2023}


@pytest.mark.parametrize("year", [2019, 2023])
def test_returning_or_taking_back_either_does_so_for_both(officer, reviewer, two_drafts, year):
    press_together(officer)
    workflow.send_back(reviewer.user, inventory_of(year=year).submission, "See rail.")
    assert statuses() == ("returned", "returned")
    press_together(officer)
    workflow.withdraw(officer.user, inventory_of(year=year).submission)
    assert statuses() == ("draft", "draft")


def test_neither_is_submitted_unless_both_can_be(officer, two_drafts):
    answered(officer.user, 2019)
    seen = {2019: seal_now(inventory_of(year=2019))}
    with pytest.raises(Refusal, match="changed after you looked"):
        submit(officer.user, inventory_of(), "another page", seen)
    load(row("electricity.rail", 2.1, "GWh", year=2019))
    with pytest.raises(Refusal, match=r"Miaoli County 2019.*changed after you looked"):
        submit(officer.user, inventory_of(), seal_now(inventory_of()), seen)
    load(row("rice", 1, "ha", item="first_crop", method="daily", year=2019))
    with pytest.raises(Refusal, match=r"Miaoli County 2019.*Correct every error"):
        submit(officer.user, inventory_of(), seal_now(inventory_of()), {2019: seal_now(inventory_of(year=2019))})
    assert (statuses(), Submission.objects.count()) == (("draft", "draft"), 0)
    page = officer.get(inventory_of().url("review")).text
    assert ("Settle them first" in page, 'name="together"' in page) == (True, False)


def test_a_base_year_that_waits_for_its_own_review_is_not_approved(officer, reviewer, two_drafts):
    submitted(officer.user, year=2019)
    assert findings(report(), "base-year-unapproved")
    approved(officer.user, reviewer.user)
    assert (statuses(), report()["base_year"]["total"]) == (("submitted", "approved"), None)
