"""Removing a target or a measure asks first, and the audit trail restores it whole."""

import pytest

from inventory.compilation import compilation_of
from inventory.models import Change, Measure, MeasureYear, Scenario, ScenarioMeasure, Target
from inventory.review.authorship import authors_of
from plans.services.measures import save_items
from tests.plans.measuring import whole_county
from tests.support import MIAOLI, TAIPEI, inventory_of

pytestmark = pytest.mark.django_db


@pytest.fixture
def boilers(officer):
    save_items(officer.user, whole_county(), [measure := Measure(area="Energy", name="Boilers", expected=5200)])
    MeasureYear.objects.create(measure=measure, year=2023, result=40, budget=350, remark="On time")
    scenario = Scenario.objects.create(county_id=MIAOLI, name="Bold")
    ScenarioMeasure.objects.create(scenario=scenario, measure=measure, included=True, size=9999)
    return measure


def everything():
    """All that is stored of the plan, but for the numbers of rows and versions."""
    rows = (row for model in (Target, Measure, MeasureYear, ScenarioMeasure) for row in model.objects.values())
    return [{name: value for name, value in row.items() if name not in ("id", "version")} for row in rows]


def remove(client, what, item):
    """Removes it, and returns the address that restores it."""
    client.post(inventory_of().url("plan-item-remove", what, id=item.pk), {"version": item.version})
    return f"/trail/{Change.objects.latest('pk').pk}/restore-plan/"


def test_the_question_names_the_yearly_results_and_removes_nothing(officer, boilers):
    before = everything()
    page = officer.get(inventory_of().url("plan-item-remove", "measure", id=boilers.pk)).text
    assert ("Remove “Boilers”?" in page, "<li>2023</li>" in page, everything()) == (True, True, before)


def test_a_measure_comes_back_once_with_its_results_and_its_place_in_scenarios(officer, boilers):
    before = everything()
    address = remove(officer, "measure", boilers)
    assert (everything(), address in officer.get("/trail/").text) == ([], True)
    officer.post(address)
    assert everything() == before
    assert "exists already" in officer.post(address, follow=True).text
    Measure.objects.update(name="Renamed")
    assert "restored already" in officer.post(address, follow=True).text
    assert Measure.objects.count() == 1


def test_a_target_comes_back_unless_its_year_has_another(officer):
    save_items(officer.user, whole_county(), [target := Target(year=2030, reduction=40, basis="By law")])
    before, address = everything(), remove(officer, "target", target)
    save_items(officer.user, inventory_of(), [other := Target(year=2030, reduction=10)])
    assert "exists already" in officer.post(address, follow=True).text
    remove(officer, "target", other)
    officer.post(address)
    assert everything() == before


def test_what_a_colleague_changed_meanwhile_is_not_removed(officer, boilers):
    changed = Measure.objects.get()
    changed.expected = 1
    save_items(officer.user, inventory_of(), [changed])
    remove(officer, "measure", boilers)
    assert Measure.objects.get().expected == 1


def test_another_countys_officer_restores_nothing(officer, sign_in, boilers):
    assert sign_in("officer", TAIPEI).post(remove(officer, "measure", boilers)).status_code == 403


def test_its_author_stays_an_author_of_what_another_restores(officer, sign_in, boilers):
    colleague = sign_in("officer", MIAOLI)
    colleague.post(remove(colleague, "measure", boilers))
    assert officer.user.pk in authors_of(compilation_of(inventory_of()))
