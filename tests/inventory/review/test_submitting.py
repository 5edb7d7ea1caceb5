"""Submit freezes what the officer's page showed, or nothing."""

import re

import pytest

from factors.models import County
from inventory.compilation import compilation_of
from inventory.models import Answer, Cover, Measure, Passage, Submission, Target
from inventory.review.services import workflow
from reports.document.narrative import Narrative
from tests.inventory.review.support import answered, approved, submitted, whole_year
from tests.support import HSINCHU, MIAOLI, findings, form_fields, inventory_of, load, report, row, set_factor

pytestmark = pytest.mark.django_db
REVIEW = f"/{MIAOLI}/2023/review/"


def profile_text():
    narrative = Narrative(compilation_of(inventory_of()))
    return narrative.fill(narrative.source("profile"))


def open_page(officer, button="submit"):
    """What pressing the button would post, once each empty box has an answer."""
    page = officer.get(REVIEW)
    fields = form_fields(page, "answers")
    answers = {name: "It is right." for name, text in fields.items() if name.startswith("answer-") and text == [""]}
    return fields | answers | {button: re.search(rf'name="{button}"\s+value="([^"]+)"', page.text)[1]}


def write(text, year=2023, language="en"):
    Passage.objects.update_or_create(
        {"text": text}, inventory=inventory_of(year=year), language=language, section="profile"
    )


def revise_grid(kg_per_kwh):
    set_factor("grid", kg_per_kwh, "kg/kWh", first_year=2023, last_year=2023)


def county():
    return County.objects.filter(pk=MIAOLI)


@pytest.fixture
def two_years(db, made_up_county):
    load(*whole_year(2, year=2019), *whole_year(1))


CHANGES = {
    "the base year": lambda: county().update(base_year=2023),
    "the threshold": lambda: county().update(threshold=9),
    "targets or measures": lambda: Target.objects.create(county_id=MIAOLI, year=2030, reduction=50),
    "or measures": lambda: Measure.objects.create(county_id=MIAOLI, name="Buses", area="Transport", expected=5),
    "cover": lambda: Cover.objects.create(county_id=MIAOLI, bureau_en="Another bureau"),
    "text": lambda: write("Carried over from an earlier year.", year=2019),
    "a factor": lambda: revise_grid(0.4),
    "the data": lambda: load(row("electricity.rail", 1.01, "GWh")),
}


@pytest.mark.parametrize("button", ["submit", "together"])
@pytest.mark.parametrize("what", CHANGES)
def test_a_change_after_she_looked_is_named_and_nothing_is_frozen(officer, two_years, what, button):
    for year in (2019, 2023):
        answered(officer.user, year)
    posted = open_page(officer, button)
    CHANGES[what]()
    page = officer.post(REVIEW, posted).text
    assert re.search(rf"changed after you looked: [^<]*{what}", page)
    assert not Submission.objects.exists()
    officer.post(REVIEW, open_page(officer))
    assert inventory_of().status == "submitted"


def test_the_page_of_a_refusal_can_be_submitted_at_once(officer, two_years):
    posted = open_page(officer)
    county().update(threshold=9)
    page = officer.post(REVIEW, posted)
    officer.post(REVIEW, form_fields(page, "answers") | {"submit": page.context["seal"]})
    assert compilation_of(inventory_of()).threshold == 9
    assert inventory_of().status == "submitted"


def test_a_colleagues_answer_is_not_frozen_unseen(officer, two_years):
    answered(officer.user)
    posted = open_page(officer)
    Answer.objects.update(text="Something else.")
    assert "changed after you looked: an answer to a warning" in officer.post(REVIEW, posted).text
    assert not Submission.objects.exists()


def test_what_would_not_be_frozen_does_not_stop_her(officer, two_years):
    posted = open_page(officer)
    set_factor("grid", 0.4, "kg/kWh", county=HSINCHU)
    officer.cookies["tanpan_language"] = "zh-hant"
    officer.post(REVIEW, posted)
    assert inventory_of().status == "submitted"


def test_with_the_worker_behind_the_page_shows_the_total_that_is_frozen(officer, two_years):
    revise_grid(0.4)  # no task runs, since the test's transaction is never committed
    assert "<b>400</b>" in officer.get(REVIEW).text
    officer.post(REVIEW, open_page(officer))
    assert (inventory_of().status, compilation_of(inventory_of()).figures.total) == ("submitted", 400)


@pytest.mark.parametrize("seal", ["", "1", "a-b-c"])
def test_a_post_without_the_pages_seal_is_refused(officer, two_years, seal):
    assert "changed after you looked" in officer.post(REVIEW, open_page(officer) | {"submit": seal}).text
    assert not Submission.objects.exists()


@pytest.mark.parametrize("placeholder", ["{base_total}", "{change}", "{較基準年增減情形}"])
def test_a_placeholder_that_only_the_draft_can_fill_is_an_error(officer, two_years, placeholder):
    posted = open_page(officer)
    write(f"Against the base year: {placeholder}")
    assert "—" not in profile_text()
    (error,) = findings(report(), "text-base-year")
    assert (error["severity"], placeholder in error["message"]) == ("error", True)
    assert 'name="submit"' not in officer.get(REVIEW).text
    officer.post(REVIEW, posted | {"submit": officer.get(REVIEW).context["seal"]})
    assert not Submission.objects.exists()


def test_submitting_both_years_fills_the_base_years_placeholders(officer, reviewer, two_years):
    write("From {base_total} t")
    answered(officer.user, 2019)
    officer.post(REVIEW, open_page(officer, "together"))
    workflow.approve(reviewer.user, inventory_of().submission)
    assert profile_text() == "From 1,018.000 t"  # 2 GWh × 0.509


def test_the_placeholder_waits_for_the_base_years_approval(officer, reviewer, two_years):
    write("From {base_total} t")
    base = submitted(officer.user, year=2019)
    assert findings(report(), "text-base-year")
    workflow.approve(reviewer.user, base)
    assert not findings(report(), "text-base-year")


def test_a_base_year_may_name_itself(officer, reviewer):
    load(*whole_year(1))
    write("From {base_total} t")
    approved(officer.user, reviewer.user)
    assert profile_text() == "From 494.000 t"
