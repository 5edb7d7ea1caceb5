"""A measure's form, its tonnes, its sheet, and what a submission keeps of it."""

import json
import re
from pathlib import Path

import pytest

from inventory.compilation import compilation_of
from inventory.compilation.plan.stored_scenarios import find_scenario
from inventory.models import Measure, ScenarioMeasure, Target
from plans.services.measures import save_items
from reports.tables import build
from tests.forms import OpenPage
from tests.inventory.review.support import submitted
from tests.plans.measuring import GASOLINE, GRID_2030, HOMES, ROAD_TONNES, add_measure, typed, whole_county
from tests.processes import environment, run
from tests.reports.support import content, text_in
from tests.support import inventory_of, load, row, saved, workbook

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("made_up_county")]
RELEASED = Path(__file__).with_name("released")
CUT = {"name": "Buses", "kind": "cut", "sources": [GASOLINE], "size": "10", "first_year": "115", "last_year": "119"}
SHIFT = CUT | {"name": "Scooters", "kind": "shift", "size": "30%", "destination": HOMES, "ratio": "2"}
SHIFTED_TONNES = 0.3 * ROAD_TONNES - 300_000 * 2 * GRID_2030 / 1000
AS_RELEASED = [
    [
        "工業",
        "manufacturing",
        "=鍋爐汰換",
        "工商發展處(環境保護局)",
        2021,
        2027,
        1200.5,
        300,
        "running",
        100,
        85,
        "stated",
    ],
    ["運輸部門", "transport", "公共自行車", "", None, None, None, None, "done", None, 12, "stated"],
    ["教育宣導", "", "公共自行車", "", None, None, None, None, "stopped", 0, None, "stated"],
]
FIELDS = "area sector name agency first_year last_year central_budget county_budget status expected achieved kind"


def words(response):
    return " ".join(re.sub("<[^>]+>", " ", response.text).split())


def shown(client, **fields):
    return words(client.get(inventory_of().url("measure-effect"), typed(**fields)))


def test_the_tonnes_show_before_anything_is_stored(officer):
    whole_county()
    said = shown(officer, **SHIFT | {"name": ""})
    assert "Replace 30% of “Road fuel · Gasoline” with “Residential electricity” by 2030, at 2 kWh for each L" in said
    assert f"In 2030 it takes off {SHIFTED_TONNES:,.0f} t" in said
    assert "A projection, not an inventory" in said
    assert f"takes off {ROAD_TONNES / 4:,.0f} t" in shown(officer, **CUT | {"size": "250", "unit": "kL"})
    assert f"adds to emissions {300_000 * 20 * GRID_2030 / 1000 - 0.3 * ROAD_TONNES:,.0f} t" in shown(
        officer, **SHIFT | {"ratio": "20"}
    )
    assert not Measure.objects.exists()


def test_no_ratio_is_assumed(officer):
    whole_county()
    said = shown(officer, **SHIFT | {"ratio": ""})
    assert "How many kWh take the place of 1 L?" in said
    assert "takes off" not in said


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        (SHIFT | {"size": "130"}, "130% is more than there is"),
        (SHIFT | {"size": "1,001", "unit": "kL"}, "2023 has 1,000 kL"),
        (SHIFT | {"ratio": ""}, "There is no default"),
        (SHIFT | {"destination": GASOLINE}, "the source that it comes from"),
        (CUT | {"last_year": "114"}, "before the first year"),
        (CUT | {"last_year": ""}, "the year by which"),
        (CUT | {"size": "-5"}, "cannot be negative"),
        (CUT | {"unit": "kWh"}, "counted in L, not in kWh"),
        (CUT | {"kind": "renewables"}, "only a source of electricity"),
        (CUT | {"sources": [["fuel.road", "moonshine", ""]]}, "There is no source"),
        (CUT | {"sources": [[1]]}, "There is no source"),
        ({"name": "Nowhere"}, "Choose the sector"),
    ],
)
def test_what_is_impossible_is_refused_and_stays_typed(officer, fields, message):
    page = officer.post(whole_county().url("plan-item", "measure"), typed(**fields))
    assert message in words(page)
    assert f'value="{fields["name"]}"' in page.text
    assert not Measure.objects.exists()


def test_two_shifts_that_together_take_more_than_there_is_are_warned_of(officer):
    url = whole_county().url("plan-item", "measure")
    add_measure(officer, **SHIFT | {"size": "70"})
    page = officer.post(url, typed(**SHIFT | {"name": "Cars", "size": "50"}), follow=True)
    assert "together shift more" in page.text


def test_the_sector_follows_the_source_and_the_area_follows_the_sector(officer):
    whole_county()
    measure = add_measure(officer, **SHIFT)
    assert (measure.sector, measure.area, measure.ratio_unit) == ("transport", "Transport", "kWh/L")
    page = OpenPage(officer, inventory_of().url("plan-item", "measure", id=measure.pk), "form")
    page.post({"sector": "energy", "kind": "stated", "expected": "50"})
    assert Measure.objects.values_list("area", "sources", "ratio", "expected").get() == ("Energy", [], None, 50)
    assert "Road fuel · Gasoline" in officer.get("/trail/").text


def test_a_county_without_a_whole_year_can_still_add_one(officer):
    load(row("electricity.rail", 1, "GWh"))
    assert "no whole year yet" in shown(officer, **CUT)
    assert add_measure(officer, **CUT).sources == [GASOLINE]


@pytest.mark.parametrize("language", ["zh-hant", "en"])
def test_every_kind_goes_through_the_sheet_and_back(officer, drop, language):
    url = whole_county().url("targets")
    add_measure(officer, **SHIFT, lower_is_better="yes", indicator="Litres", description="One.\nTwo.")
    add_measure(officer, **CUT | {"size": "250", "unit": "kL"})
    add_measure(
        officer, **CUT | {"name": "Solar", "kind": "renewables", "sources": [["electricity.rail", "", ""], HOMES]}
    )
    add_measure(officer, name="Trees", sector="agriculture", expected="5")
    columns = [field.name for field in Measure._meta.concrete_fields if field.name not in ("id", "version")]
    before = list(Measure.objects.values(*columns))
    officer.cookies["tanpan_language"] = language
    sheet = officer.get(inventory_of().url("measures-file", "xlsx")).content
    Measure.objects.all().delete()
    drop(sheet, url=url).confirm()
    assert list(Measure.objects.values(*columns)) == before


def test_a_sheet_is_refused_where_it_would_drop_a_figure_or_shift_too_much(officer, drop):
    url = whole_county().url("targets")
    add_measure(officer, **SHIFT)
    book = workbook(officer.get(inventory_of().url("measures-file", "xlsx")).content)
    book.active["I2"], book.active["S2"] = 400, 101
    page = drop(saved(book), url=url).page
    assert re.search("cell I2.*does not use this column", page)
    assert re.search("cell S2.*more than there is", page)


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
def test_the_released_sheet_still_loads(drop, kind):
    drop((RELEASED / f"measures.{kind}").read_bytes(), url=whole_county().url("targets")).confirm()
    assert [list(each) for each in Measure.objects.values_list(*FIELDS.split())] == AS_RELEASED


def test_released_measures_migrate_whole(tmp_path):
    """`released/` was written by the first release, and is never made again."""
    env = environment(tmp_path)
    run(env, "restore", RELEASED / "backup.zip").check_returncode()
    look = f"import json; print(json.dumps(list(Measure.objects.values_list(*{FIELDS.split()}))))"
    assert json.loads(run(env, "shell", "-v0", "-c", look).stdout) == AS_RELEASED


def test_a_submission_keeps_the_projected_tonnes_and_calls_them_so(officer):
    whole_county(2020)
    save_items(officer.user, whole_county(), [Target(year=2028, reduction=20), Target(year=2030, reduction=30)])
    add_measure(officer, **CUT, agency="Transport", co_agencies="Police")
    spare = add_measure(officer, name="Spare", sector="energy", expected="77")
    (plan := find_scenario(inventory_of().county)).save()
    ScenarioMeasure.objects.create(scenario=plan, measure=spare, included=False)
    submitted(officer.user)
    Measure.objects.update(size=90, name="Changed")

    frozen = compilation_of(inventory_of())
    still_expected = [each.measures for each in frozen.plan.steps.values()]
    assert still_expected == pytest.approx([0.1 * 3 / 5 * ROAD_TONNES, 0.1 * ROAD_TONNES])
    register = {each.label: each.cells for each in build("measures", frozen).rows}
    assert register["Buses *"][0].value == "Transport (Police)"
    assert register["Spare (not in the plan)"][5].value == 77
    assert register["Total"][5].value == pytest.approx(0.1 * ROAD_TONNES)
    assert text_in("odt", content("odt")).count("aprojection,notaninventory") == 1  # its base year is not approved
