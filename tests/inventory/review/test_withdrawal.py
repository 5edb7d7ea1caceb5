"""A withdrawal belongs to a version, and nothing public shows that version."""

import pytest

from basics.quantities.text import Refusal
from inventory.compilation import last_approved
from inventory.models import ReportFile, UnsavedForm
from inventory.review.services import workflow
from reports.building import build_file
from reports.services.publishing import mark_publication, save_passage, set_public
from tests.inventory.review.support import approved, submitted, whole_year
from tests.reports.support import content, text_in
from tests.support import MIAOLI, findings, form_fields, inventory_of, load, report

pytestmark = pytest.mark.django_db
PUBLIC = f"/public/{MIAOLI}/"
# Rail electricity in GWh, and its tonnes at that year's grid factor: 0.509, 0.495 and 0.494 kg/kWh.
YEARS = {2019: (13, "6,617"), 2022: (17, "8,415"), 2023: (11, "5,434")}


@pytest.fixture
def approve(officer, reviewer):
    def year_of(year, rail=None):
        version = approved(officer.user, reviewer.user, rail=rail or YEARS[year][0], year=year)
        set_public(officer.user, version.inventory, True)
        return version

    return year_of


def mark(user, year, publication="withdrawn"):
    inventory = inventory_of(year=year)
    mark_publication(user, inventory, publication, "Wrong pigs", last_approved(inventory).publication)


def public_address(version, kind="ods"):
    file = ReportFile.objects.get(approved=version, kind=kind, language="en")
    build_file(file.pk)
    return f"{PUBLIC}files/{file.pk}/"


def test_a_withdrawn_versions_files_stay_off_once_its_correction_is_approved(approve, officer, client):
    files = []
    for rail in (1, 2, 3):
        files.append(public_address(approve(2023, rail)))
        if rail == 2:
            assert client.get(files[0]).status_code == 200  # replaced, but not withdrawn
            mark(officer.user, 2023)
        workflow.start_correction(officer.user, inventory_of(), "Pigs.")
    assert [client.get(each).status_code for each in files] == [404, 404, 200]
    pages = [officer.get(inventory_of().url("report", submission=number)).text for number in (1, 2, 3)]
    states = ("Off the public page", "Withdrawn from publication", "Shown as approved")
    assert [[each for each in states if each in page] for page in pages] == [[each] for each in states]
    assert "Wrong pigs" not in client.get(PUBLIC).text


def test_a_replaced_version_is_withdrawn_from_its_own_page(approve, officer, client):
    first = public_address(approve(2023, 1))
    workflow.start_correction(officer.user, inventory_of(), "Pigs.")
    second = public_address(approve(2023, 2))
    fields = form_fields(officer.get(inventory_of().url("report", submission=1)), "publication")
    fields |= {"publication": "withdrawn", "reason": "It names a resident"}
    assert "It names a resident" in officer.post(inventory_of().url("publication"), fields, follow=True).text
    assert [client.get(each).status_code for each in (first, second)] == [404, 200]


@pytest.mark.parametrize(("withdrawn", "shown"), [(2019, 2022), (2022, 2019)], ids=["the base year", "the year before"])
def test_a_withdrawn_year_is_not_printed_in_the_next_report(approve, officer, client, withdrawn, shown):
    approve(2019), approve(2022)
    mark(officer.user, withdrawn)
    load(*whole_year(11))
    texts = [text_in("odt", content("odt"))]
    version = approve(2023)
    texts += [text_in(kind, client.get(public_address(version, kind)).content) for kind in ("odt", "ods")]
    assert [(YEARS[withdrawn][1] in text, YEARS[shown][1] in text) for text in texts] == [(False, True)] * 3
    assert ("waswithdrawnfrompublication" in texts[1]) == (withdrawn == 2019)


def test_a_placeholder_that_needs_a_withdrawn_base_year_is_an_error(approve, officer):
    approve(2019)
    load(*whole_year(11))
    save_passage(officer.user, inventory_of(), "en", "change", "It was {base_total} t.", "")
    assert not findings(report(), "text-base-year")
    mark(officer.user, 2019)
    assert findings(report(), "text-base-year")


def test_a_report_is_not_approved_with_a_year_that_was_withdrawn_while_it_waited(approve, officer, reviewer):
    approve(2019)
    waiting = submitted(officer.user, rail=11)
    mark(officer.user, 2019)
    for url in (inventory_of().url("review"), waiting.get_absolute_url()):
        page = reviewer.get(url).text
        assert ("figures of 2019, which are withdrawn" in page, 'value="confirm"' in page) == (True, False)
    with pytest.raises(Refusal, match="withdrawn"):
        workflow.approve(reviewer.user, waiting)
    workflow.send_back(reviewer.user, waiting, "Without 2019, please.")
    assert approve(2023).state == "approved"


def test_approving_shows_the_withdrawal_that_it_ends(approve, officer, reviewer):
    approve(2023)
    workflow.start_correction(officer.user, inventory_of(), "Pigs.")
    url = submitted(officer.user, rail=2).get_absolute_url()
    earlier = form_fields(reviewer.post(url, {"decision": "confirm"}), "confirm")
    mark(officer.user, 2023)
    asking = reviewer.post(url, earlier | {"decision": "approve"})
    assert inventory_of().status == "submitted"
    assert all(each in asking.text for each in ("Wrong pigs", "Version 1 stays withdrawn"))
    reviewer.post(url, form_fields(asking, "confirm") | {"decision": "approve"})
    assert inventory_of().status == "approved"


@pytest.mark.parametrize(("rail", "change"), [(13, pytest.approx(5434 / 6617 - 1)), (14, None)])
@pytest.mark.usefixtures("made_up_county")
def test_later_years_keep_their_change_while_the_base_years_figures_are_the_same(
    approve, officer, client, rail, change
):
    approve(2019), approve(2023)
    workflow.start_correction(officer.user, inventory_of(year=2019), "A misprint.")
    save_passage(officer.user, inventory_of(year=2019), "en", "profile", "Spelt rightly.", "")
    approve(2019, rail)
    assert client.get(f"{PUBLIC}data.json").json()["years"][-1]["change_from_base"] == change
    assert ("−17.9%" in client.get(PUBLIC).text) == (change is not None)


def test_a_reason_of_spaces_is_refused_and_leaves_no_kept_form(officer, reviewer):
    submission = approved(officer.user, reviewer.user, rail=1)
    fields = form_fields(reviewer.get(submission.inventory.url("report")), "publication")
    posted = fields | {"publication": "withdrawn", "reason": "  "}
    assert "notice error" in reviewer.post(submission.inventory.url("publication"), posted, follow=True).text
    submission.refresh_from_db()
    assert (submission.unpublished, UnsavedForm.objects.exists()) == (False, False)
