"""The Pathway page, its scenarios, and the steward's targets for the grid."""

import html
import json
import re

import pytest
from django.core.management import CommandError

from inventory.models import Change, Measure, Scenario
from inventory.records.trail import details_of, subject_of
from tests.plans.railway import IN_2023, IN_2030, RAIL, add_measure, in_2030, printed, railway
from tests.support import MIAOLI, TAIPEI, form_fields, workbook

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("made_up_county")]


@pytest.fixture
def inventory(db):
    return railway()


@pytest.fixture
def trains(inventory):
    return Measure.objects.get().pk


def title(page):
    return page.context["drawn"].title


def send(client, page, form="lineup", without=(), **typed):
    fields = {name: values for name, values in form_fields(page, form).items() if name not in without}
    address = f"{page.request['PATH_INFO']}?{page.request['QUERY_STRING']}"
    return client.post(address, fields | {name.replace("_", "-"): text for name, text in typed.items()}, follow=True)


def copy_as(officer, inventory, name, **typed):
    send(officer, officer.get(inventory.url("pathway")), choose="copy", copy=name, **typed)
    return Scenario.objects.get(name=name).pk


def test_the_title_says_whether_the_target_is_met_as_a_measure_is_tried(officer, inventory, trains):
    def tried(**query):
        return title(officer.get(inventory.url("pathway", **query)))

    assert tried() == "Projection: the 2030 target is missed by 82 tonnes"  # 3,190 × 0.8 − 2,470
    assert tried(**{f"size-{trains}": "50%"}) == "Projection: the 2030 target is met with 875 tonnes to spare"
    assert tried(**{f"use-{trains}": ""}) == "Projection: the 2030 target is missed by 720 tonnes"
    assert (Scenario.objects.count(), Measure.objects.get().size) == (0, 20)


def test_every_figure_of_the_tables_leads_to_an_explanation_of_that_figure(officer, inventory, trains):
    add_measure("Solar", kind="renewables", sources=RAIL, size=50, sector="energy")
    add_measure("Trees", expected=10, sector="")
    query = {f"size-{trains}": "35", "growth-transport": "1"}
    page, costs = (officer.get(inventory.url(route, **query)) for route in ("pathway", "pathway-costs"))
    rows = [*page.context["by_year"].rows, *costs.context["table"].rows]
    cells = [cell for row in rows for cell in row.cells[2:4] if cell.url]
    assert len(cells) == 9 * 2 + 1 + 1  # the path ends in 2030, and one measure has a budget
    for cell in cells:
        explanation = officer.get(cell.url).context["explanation"]
        assert explanation.value == pytest.approx(cell.value)
        for table in explanation.tables:
            if table.slug == "entries" and not explanation.measure:
                assert sum(row.cells[-1].value for row in table.rows[:-1]) == pytest.approx(cell.value)


def test_a_wedge_explains_how_it_is_shared(officer, inventory, trains):
    add_measure("Solar", kind="renewables", sources=RAIL, size=50)
    page = officer.get(inventory.url("pathway-figure", figure=f"measure-{trains}", of=2030))
    sharing, entries = page.context["explanation"].tables
    # Without each it would be 50% and 80% where it is 40%, and together they take 60%.
    assert [cell.value for cell in sharing.rows[0].cells] == pytest.approx(
        [IN_2030 * each for each in (0.1, 0.02, 0.12)]
    )
    assert [cell.text for cell in entries.rows[0].cells[:2]] == ["10,000,000 kWh", "8,000,000 kWh"]
    assert officer.get(entries.rows[0].url).status_code == 200


@pytest.mark.parametrize(
    "query", [{"figure": "measure-0"}, {"of": 2022}, {"of": "x"}, {"scenario": 99}, {"download": "x"}]
)
def test_what_the_pathway_lacks_is_not_found(officer, inventory, query):
    assert officer.get(inventory.url("pathway-figure", **query)).status_code == 404


def test_the_download_has_every_year_and_says_what_it_is(officer, inventory, trains):
    file = officer.get(inventory.url("pathway", download="projection", **{f"size-{trains}": 50}))
    rows = list(workbook(file.content).worksheets[0].values)
    totals = next(row for row in rows if row[0] == "Projected emissions")
    assert (len(totals), totals[1], totals[8]) == (29, pytest.approx(IN_2023), pytest.approx(IN_2030 / 2))
    assert all(said in str(rows) for said in ("A projection, not an inventory", "changes that are not saved"))


@pytest.mark.parametrize(
    ("field", "typed", "said"),
    [
        ("size", "130", "130% is more than there is"),
        ("size", "-1", "cannot be below 0"),
        ("size", "many", "is not a number"),
        ("growth-waste", "75", "A growth rate must be from"),
    ],
)
def test_an_impossible_value_is_kept_with_its_message_and_not_saved(officer, inventory, trains, field, typed, said):
    name = f"size-{trains}" if field == "size" else field
    page = send(officer, officer.get(inventory.url("pathway")), **{name: typed})
    assert said in page.text
    assert (form_fields(page, "lineup")[name], Scenario.objects.count()) == ([typed], 0)


def test_saving_the_plan_resizes_the_measure_itself_and_a_new_measure_joins_it(officer, inventory, trains):
    send(officer, officer.get(inventory.url("pathway")), growth_transport="2", **{f"size-{trains}": "40"})
    add_measure("Trees", expected=10)
    assert Measure.objects.get(pk=trains).size == 40
    assert in_2030()["total"] == pytest.approx(IN_2030 * 1.02**7 * 0.6 - 10)
    change = Change.objects.last()
    assert str(subject_of(change)) == "Scenario · The county's plan"
    assert [tuple(map(str, each)) for each in details_of(change)] == [("Transport · Growth a year (%)", "", "2")]
    assert officer.get("/trail/").status_code == 200


def test_saving_the_plan_moves_no_other_scenario_and_editing_a_measure_names_those_it_moves(officer, inventory, trains):
    copy_as(officer, inventory, "Same")
    send(officer, officer.get(inventory.url("pathway")), **{f"size-{trains}": "40"})
    assert in_2030("--scenario", "Same")["total"] == pytest.approx(IN_2030 * 0.8)
    copy_as(officer, inventory, "Follower")
    page = send(officer, officer.get(inventory.url("plan-item", "measure", id=trains)), "form", size="50")
    assert "have changed too: “Follower”." in page.text


def test_the_comparison_marks_the_plan_and_a_measure_without_tonnes(officer, inventory):
    add_measure("Campaign")
    Scenario.objects.create(county=inventory.county, name="Chosen", is_plan=True)
    table = officer.get(inventory.url("pathway-comparison")).context["table"]
    assert (table.columns[0].head, table.rows[-1].cells[0].value) == ("Chosen (the county's plan)", "Not quantified")


def test_a_copy_keeps_what_was_tried_and_leaves_the_plan_alone(officer, inventory, trains):
    copy_as(officer, inventory, "Bolder", **{f"size-{trains}": "60"})
    add_measure("Trees", expected=10)
    assert in_2030("--scenario", "bolder")["measures"] == pytest.approx({"Lighter trains": IN_2030 * 0.6})
    assert in_2030()["measures"] == pytest.approx({"Lighter trains": IN_2030 * 0.2, "Trees": 10})
    table = officer.get(inventory.url("pathway-comparison")).context["table"]
    row = next(row for row in table.rows if row.label == "2030")
    assert [cell.value for cell in row.cells] == pytest.approx([IN_2030 * 0.8 - 10, IN_2030 * 0.4])
    assert officer.get(inventory.url("pathway-comparison", download="scenarios", kind="csv")).status_code == 200
    with pytest.raises(CommandError, match="It has: The county's plan, Bolder"):
        printed("--scenario", "timid")


def test_a_scenarios_size_is_dropped_when_its_measure_changes_unit(officer, inventory, trains):
    copy_as(officer, inventory, "Bolder", **{f"size-{trains}": "60"})
    Measure.objects.update(size=1, unit="GWh")
    assert in_2030("--scenario", "Bolder")["measures"] == pytest.approx({"Lighter trains": 319})


@pytest.mark.parametrize("name", ["bolder", "The county's plan", ""])
def test_a_scenario_needs_a_name_of_its_own(officer, inventory, name):
    copy_as(officer, inventory, "Bolder")
    page = send(officer, officer.get(inventory.url("pathway")), choose="copy", copy=name)
    assert page.context["form"].errors["copy"]
    assert Scenario.objects.count() == 1


def test_another_plan_moves_no_scenarios_figures(officer, inventory, trains):
    bolder = copy_as(officer, inventory, "Bolder", **{f"size-{trains}": "60"})
    send(officer, officer.get(inventory.url("pathway-scenario-add")), "form", name="Same")
    send(officer, officer.get(inventory.url("pathway-scenario", scenario=bolder)), "form", choose="plan")
    assert Measure.objects.get().size == 60
    totals = [in_2030("--scenario", name)["total"] for name in ("", "Bolder", "Same", "The former plan")]
    assert totals == pytest.approx([IN_2030 * each for each in (0.4, 0.4, 0.8, 0.8)])


def test_a_scenario_is_removed_only_as_it_was_seen_and_the_plan_never(officer, inventory):
    address = inventory.url("pathway-scenario", scenario=copy_as(officer, inventory, "Bolder"))
    opened = officer.get(address)
    send(officer, opened, "form", name="Boldest")
    assert "Someone changed" in send(officer, opened, "form", remove="1").text
    assert "cannot be removed" in send(officer, officer.get(inventory.url("pathway-scenario")), "form", remove="1").text
    send(officer, officer.get(address), "form", remove="1")
    assert not Scenario.objects.exists()


def test_two_editors_of_a_scenario_lose_nothing(officer, inventory, trains):
    first, second, third = (officer.get(inventory.url("pathway")) for _ in range(3))
    send(officer, first, growth_transport="2")
    send(officer, second, without=[f"use-{trains}"])
    assert in_2030()["total"] == pytest.approx(IN_2030 * 1.02**7)
    held = send(officer, third, growth_transport="3")
    assert (held.context["form"].held, Scenario.objects.get().growth) == ((("Transport", "2"),), {"transport": 2})


def test_without_scripts_an_officer_and_a_viewer_can_redraw(officer, sign_in, inventory, trains):
    viewer, missed = sign_in("viewer", MIAOLI), "Projection: the 2030 target is missed by 720 tonnes"
    off = [f"use-{trains}"]
    assert title(send(officer, officer.get(inventory.url("pathway")), without=off, choose="redraw")) == missed
    fields = form_fields(viewer.get(inventory.url("pathway")), "lineup")
    assert (
        title(viewer.get(inventory.url("pathway"), {name: each for name, each in fields.items() if name not in off}))
        == missed
    )
    assert not Scenario.objects.exists()


def test_another_countys_scenario_is_not_found(officer, inventory):
    theirs = Scenario.objects.create(county_id=TAIPEI, name="Theirs").pk
    for route in ("pathway", "pathway-scenario", "pathway-scenario-add"):
        assert officer.post(inventory.url(route, scenario=theirs), {"remove": "1"}).status_code == 404


def test_names_stay_text_and_many_measures_are_drawn_by_sector(officer, inventory):
    name = "<b>{0}</b></script>"
    add_measure(name, expected=500, county_budget=1)
    for route in ("pathway", "pathway-costs", "pathway-comparison", "pathway-figure"):
        page = officer.get(inventory.url(route))
        assert name not in page.text
        assert html.escape(name) in page.text
    for number in range(8):
        add_measure(f"Small {number}", expected=1 + number, sector="energy")

    def areas(**query):
        script = re.search(r'application/json">(.*?)</script>', officer.get(inventory.url("pathway", **query)).text)
        return {each["name"]: each["y"][-1] for each in json.loads(script[1])["data"] if "stackgroup" in each}

    assert list(areas()) == ["Projected emissions", "Energy", "Transport", "The cleaner grid"]
    assert areas(by="measure")["Other measures"] == 1 + 2 + 3 + 4
    assert sum(areas().values()) == sum(areas(by="measure").values()) == pytest.approx(IN_2023)


def test_the_steward_keeps_the_grids_targets(sign_in, inventory):
    steward = sign_in("steward")
    assert "as the press reports it" in steward.get("/factors/grid-targets/").text
    adding, editing = "/factors/grid-targets/edit/", "/factors/grid-targets/edit/?year=2030"

    def saved(address, **typed):
        return send(steward, steward.get(address), "form", **typed).text

    assert "from 0 to 2 kg" in saved(adding, year="129", factor="119", publication="A test")
    assert "has a target already" in saved(adding, year="119", factor="0.1", publication="A test")
    saved(adding, year="129", factor="0.167", publication="A test")
    stale = steward.get(editing)
    saved(editing, factor="0.3")
    assert in_2030()["grid"] == pytest.approx(IN_2023 - 3000)
    assert "Someone changed" in send(steward, stale, "form", remove="1").text
    saved(editing, remove="1")
    # A third of the way from the registry's 0.467 in 2025 to 0.167 in 2040.
    assert in_2030()["grid"] == pytest.approx(IN_2023 - 3670)
    assert "target for 2030" in steward.get("/trail/").text
