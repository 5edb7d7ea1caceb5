"""A county's published years go to the reviewer together, alone or with the current year."""

import re

import pytest

from basics.quantities.text import Refusal
from inventory.compilation import compilation_of
from inventory.models import Inventory, Notice, Operation, Submission
from inventory.review.integrity import damage_of
from inventory.review.services import workflow
from reports.building import for_files
from reports.document.report import report_of
from reports.services.publishing import set_public
from tests.inventory.review.support import answered, submitted, whole_year
from tests.support import MIAOLI, form_fields, inventory_of, load, load_bytes, make_user, row

pytestmark = pytest.mark.django_db
PAST = """苗栗縣歷年排放量(公噸CO2e)
部門,107年,108年,109年
住商,100,200,300
運輸,400,500,900
資料來源：A yearbook
"""
NOTE = "As published, and not recalculated: 2018–2020, in A yearbook."


@pytest.fixture(autouse=True)
def past(officer, made_up_county):
    load_bytes(PAST.encode(), actor=officer.user)


def open_page(officer, year):
    page = officer.get(inventory_of(year=year).url("review"))
    return form_fields(page, "answers") | {"together": page.context["seal"]}


def press_together(officer, year, posted=None):
    return officer.post(inventory_of(year=year).url("review"), posted or open_page(officer, year), follow=True).text


def statuses():
    return list(Inventory.objects.order_by("year").values_list("status", flat=True))


def totals_shown(year):
    return {each: summary.total for each, summary in compilation_of(inventory_of(year=year)).year_summaries.items()}


def test_they_go_alone_with_no_answer_and_one_approval(officer, reviewer, client):
    assert compilation_of(inventory_of(year=2020)).findings  # transport jumps by 80%
    press_together(officer, 2020)
    assert statuses() == ["submitted"] * 3
    (listed,) = reviewer.get("/queue/").context["waiting"]
    assert (listed[0].inventory.year, listed[0].others) == (2020, 2)
    asking = reviewer.post(listed[0].get_absolute_url(), {"decision": "confirm"}).text
    assert all(re.search(rf">\s*{total}\s*<", asking) for total in ("500", "700", "1,200"))
    assert ("As published" in asking, "A yearbook" in asking) == (True, True)
    reviewer.post(listed[0].get_absolute_url(), {"decision": "approve"})
    assert statuses() == ["approved"] * 3
    assert (Operation.objects.filter(action__in=("submit", "approve")).count(), Notice.objects.count()) == (2, 2)
    assert totals_shown(2019) == {2018: 500, 2019: 700}
    assert not [damage for each in Submission.objects.all() for damage in damage_of(each)]
    set_public(officer.user, inventory_of(year=2020), True)
    client.cookies["tanpan_language"] = "en"
    assert NOTE in client.get(f"/public/{MIAOLI}/").text


@pytest.mark.parametrize("base", [2018, 2019, 2023])
def test_they_stand_in_the_report_of_the_year_that_they_went_with(officer, reviewer, base):
    load(*whole_year(1))
    type(inventory_of().county).objects.filter(pk=MIAOLI).update(base_year=base)
    answered(officer.user)
    press_together(officer, 2023)
    workflow.approve(reviewer.user, inventory_of(year=2019).submission)
    assert totals_shown(2023) == {2018: 500, 2019: 700, 2020: 1200, 2023: 494}  # 1 GWh at 0.494 kg/kWh
    assert compilation_of(inventory_of(year=2020)).base.total == {2018: 500, 2019: 700, 2023: 494}[base]
    assert NOTE in repr(report_of(for_files(inventory_of(), "pdf")))


def test_the_page_says_which_earlier_years_the_report_will_leave_out(officer):
    load(*whole_year(1), *whole_year(2, year=2021))
    page = " ".join(officer.get(inventory_of().url("review")).text.split())
    assert "not approved or are withdrawn: 2021." in page
    assert "submitted alone, its report leaves out 2018–2020." in page
    submitted(officer.user)
    assert list(totals_shown(2023)) == [2023]


def test_a_year_that_changed_after_she_looked_stops_them_all(officer):
    posted = open_page(officer, 2020)
    load(row("published", 101, "tCO2e", item="residential_commercial", field="co2e", year=2018))
    assert re.search("Miaoli County 2018: Something changed after you looked", press_together(officer, 2020, posted))
    assert (statuses(), Submission.objects.count()) == (["draft"] * 3, 0)


def test_a_year_that_is_no_longer_as_published_does_not_go(officer):
    posted = open_page(officer, 2020)
    load(row("waste.compost", 5, "t", year=2019))
    assert "changed after you looked" in press_together(officer, 2020, posted)
    press_together(officer, 2020)
    assert statuses() == ["submitted", "draft", "submitted"]


def test_whoever_shaped_one_of_them_approves_none(officer):
    both = make_user("both", "reviewer", MIAOLI)
    both.roles.create(kind="officer", county_id=MIAOLI)
    load(row("published", 201, "tCO2e", item="residential_commercial", field="co2e", year=2019), actor=both)
    press_together(officer, 2020)
    with pytest.raises(Refusal, match="another reviewer"):
        workflow.approve(both, inventory_of(year=2020).submission)


def test_returning_one_returns_them_all_and_they_can_go_again(officer, reviewer):
    press_together(officer, 2020)
    workflow.send_back(reviewer.user, inventory_of(year=2019).submission, "See transport.")
    assert statuses() == ["returned"] * 3
    press_together(officer, 2020)
    assert compilation_of(inventory_of(year=2020)).history == [(2018, 2), (2019, 2)]
