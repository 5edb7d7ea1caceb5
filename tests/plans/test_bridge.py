"""One answer to "will we meet the target", wherever it is given, and results that count once."""

import json
import random
import re
from dataclasses import replace
from datetime import date

import pytest
from django.test import Client
from hypothesis import given
from hypothesis import strategies as st

from basics.editing.permissions import OPERATOR
from basics.quantities.text import Refusal
from factors.models import County
from inventory.compilation import compilation_of
from inventory.compilation.plan.stored_scenarios import find_scenario, lineup_of
from inventory.core.projection import measures as core
from inventory.core.projection.measure_sources import size_by_year
from inventory.models import Measure, MeasureYear, PlanDocument, PlanStep, Scenario, Target
from plans.pathway import pathway_of
from plans.services.procedure import StepsForm, reminders
from plans.services.scenarios import add_scenario
from plans.services.yearly_results import parse_field
from plans.tables import cumulative_table
from reports.formats import document_of
from tanpan.accounts.services import issue_token
from tests.forms import OpenPage
from tests.inventory.estimates.support import KINMEN, fill
from tests.inventory.review.support import approved
from tests.plans.measuring import GASOLINE, whole_county
from tests.plans.railway import IN_2023, IN_2030, RAIL, add_measure, in_2030, printed, railway
from tests.plans.test_documents import draft, rows_of, said_in
from tests.support import MIAOLI, inventory_of, set_factor

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("made_up_county")]
STEPS = {
    "distance": "目前與目標的距離",
    "growth": "加：活動量成長",
    "grid": "減：電力係數下降",
    "measures": "減：地方的措施",
    "gap": "推估差距",
    "gap_at_present_grid": "電力係數維持現況時的推估差距",
}
PRESENT = 10 * 467
"""Tonnes of 10 GWh at the last published factor, 2025's."""


def random_plan(chance):
    for year in chance.sample([2028, 2030, 2035, 2050], chance.randint(1, 3)):
        Target.objects.create(county_id=MIAOLI, year=year, reduction=chance.uniform(1, 100))
    for number in range(chance.randint(1, 5)):
        first = chance.randint(2020, 2029)
        kinds = [
            {"kind": "cut", "sources": [GASOLINE], "size": chance.uniform(1, 60)},
            {"kind": "renewables", "sources": RAIL, "size": chance.uniform(1, 100)},
            {
                "kind": "shift",
                "sources": [GASOLINE],
                "size": 30,
                "destination": RAIL[0],
                "ratio": 2,
                "ratio_unit": "kWh/L",
            },
            {"expected": chance.uniform(1, 1500)},
        ]
        add_measure(
            f"M{number}",
            first_year=first,
            last_year=first + chance.randint(0, 9),
            status="running",
            **chance.choice(kinds),
        )
    Scenario.objects.create(county_id=MIAOLI, is_plan=True, growth={"transport": chance.uniform(-3, 3)})


def in_page(response, label):
    (cells,) = re.findall(
        rf"<th[^>]*>\s*{label}\s*</th>(.*?)</tr>", response.text.split("到各目標年", 1)[1].split("</table>")[0], re.S
    )
    return re.sub("<[^>]*>", " ", cells).split()


@pytest.mark.sweep
@pytest.mark.parametrize("seed", range(12))
def test_every_page_the_api_and_the_documents_give_one_bridge(seed, sign_in, officer, reviewer, settings):
    inventory, reader = whole_county(), sign_in("viewer", MIAOLI, language="zh-hant")
    random_plan(random.Random(seed))
    approved(officer.user, reviewer.user)
    County.objects.filter(pk=MIAOLI).update(public=True)
    token = {"Authorization": f"Bearer {issue_token(reader.user, 'test')}"}
    given = Client().get(f"/api/v1/pathways/{MIAOLI}", headers=token).json()
    for year, each in given["bridge"].items():
        assert each["distance"] + each["growth"] - each["grid"] - each["measures"] == pytest.approx(each["gap"])
        assert given["years"][year]["total"] - each["target"] == pytest.approx(each["gap"])
        assert given["years"][year]["total_at_present_grid"] - each["target"] == pytest.approx(
            each["gap_at_present_grid"]
        )
    pages = [reader.get(url) for url in (inventory.url("targets"), inventory.url("pathway"), f"/public/{MIAOLI}/")]
    from django.utils import translation

    with translation.override("zh-hant"):
        documents = [document_of(compilation_of(inventory_of())), draft("programme", 2026), draft("progress", 2025)]
    for name, label in STEPS.items():
        expected = [f"{round(each[name]):,}" for each in given["bridge"].values()]
        assert [in_page(page, label) for page in pages] == [expected] * 3, name
        assert [list(rows_of(each, "到各目標年")[label]) for each in documents] == [expected] * 3, name
    for text in (*(page.text for page in pages), *map(said_in, documents)):
        assert "媒體報導的國家目標" in text
        assert "若維持目前的 0.467" in text


@given(st.integers(2015, 2030), st.integers(0, 10), st.floats(0, 1e6), st.sets(st.integers(2012, 2040)))
def test_a_result_that_is_as_planned_never_moves_the_projection(first, length, size, years):
    planned = {year: size * min(max(year - first + 1, 0) / (length + 1), 1) for year in years}
    measure = core.Measure("M", core.Stated(size), first, first + length)
    recorded = replace(measure, effect=core.Stated(size, tuple(planned.items())))
    assert size_by_year(recorded, range(2023, 2051)) == pytest.approx(
        size_by_year(measure, range(2023, 2051)), abs=1e-6
    )


@pytest.mark.parametrize(("year", "left"), [(2025, 300), (2023, 0)])
def test_only_tonnes_up_to_the_start_year_are_in_the_inventory(year, left):
    railway()
    measure = add_measure("Lamps", expected=300, first_year=2023, last_year=2023 + (year - 2023) * 2 + 1)
    MeasureYear.objects.create(measure=measure, year=year, achieved=300)
    share_by_2023 = 0 if year == 2023 else 300 / 6  # one of its six steps, whatever it achieves later
    assert in_2030()["measures"]["Lamps"] == pytest.approx(left - share_by_2023)


def test_the_total_at_the_present_grid():
    railway()
    assert (in_2030()["total"], in_2030()["total_at_present_grid"]) == pytest.approx((0.8 * IN_2030, 0.8 * PRESENT))
    assert json.loads(printed("--format", "json"))["years"]["2023"]["total_at_present_grid"] == pytest.approx(IN_2023)


def test_a_factor_without_a_last_year_leaves_the_national_target_and_its_preview_shows_pathways(sign_in):
    railway()
    set_factor("grid", 0.45, "kg/kWh", first_year=2026)
    assert (in_2030()["total"], in_2030()["total_at_present_grid"]) == pytest.approx((0.8 * IN_2030, 0.8 * 4500))
    typed = {
        "key": "grid",
        "value": "0.44",
        "unit": "kg/kWh",
        "first_year": 2027,
        "last_year": 2040,
        "tier": 2,
        "publication": "A test",
    }
    page = sign_in("steward").post("/factors/add/?key=grid", typed).text
    assert re.sub("<[^>]*>|\\s+", " ", page.split('id="pathways"')[1]).split().count("3,520") == 1  # 0.8 × 4,400


def test_an_islands_own_power_does_not_follow_the_national_grid():
    fill(county=KINMEN)
    assert in_2030(county=KINMEN)["grid"] == 0


def test_tonnes_without_a_year_are_kept_and_asked_for_and_then_printed_once(officer):
    inventory = railway()
    measure = add_measure("Lamps", expected=20_000, achieved=12_345, first_year=2024, status="running")
    assert "12,345 t achieved, but not in which year" in officer.get(inventory.url("targets")).text
    officer.post(inventory.url("measure-years", id=measure.pk), {"achieved_in": "113"})
    assert Measure.objects.get(pk=measure.pk).achieved is None
    assert ["12,345" in str(draft("progress", year).blocks) for year in (2024, 2025)] == [True, False]


def test_a_measure_that_has_not_begun_is_not_counted_as_under_way():
    railway()
    add_measure("Running", first_year=2024, status="running")
    add_measure("Only planned", first_year=None, last_year=None)
    assert "共推動 1 項，其中 1 項因未訂目標或尚未填報而無法評量；另有 1 項尚未開始" in said_in(draft("progress", 2025))


@pytest.mark.parametrize("dropping", [False, True])
def test_an_older_scenario_keeps_the_measures_added_since_unless_she_says_otherwise(officer, dropping):
    inventory = railway()
    older = add_scenario(OPERATOR, inventory, "Older", lineup_of(find_scenario(inventory.county)))
    newer = add_measure("Newer", expected=10)
    page = OpenPage(officer, inventory.url("pathway-scenario", scenario=older.pk), "form")
    assert "“Newer” was added since" in page.text
    page.post({"choose": "plan"} | ({"drop": str(newer.pk)} if dropping else {}))
    assert (find_scenario(inventory.county).name, "Newer" in in_2030()["measures"]) == ("Older", not dropping)


def test_the_documents_say_that_a_year_and_its_base_are_estimates():
    fill(2005, 2023, 2025)
    Target.objects.create(county_id=MIAOLI, year=2030, reduction=30)
    for said in (said_in(draft("programme", 2026)), said_in(draft("progress", 2025))):
        assert "完整的盤查" not in said
        assert all(each in said for each in ("總排放量推估為", "暫定值", "為粗估值", "總量的 100.0%"))


def test_both_editions_have_one_period(officer):
    url = railway().url("plan-document", "programme", year=2026, language="en")
    officer.post(url, {"last_year": "2032", "seen": "2030"})
    assert "至 121 年（2032）止" in said_in(draft("programme", 2026))


def test_a_report_goes_to_the_council_and_a_reviewer_publishes_it(officer, reviewer):
    inventory = railway()
    add_measure("Running", first_year=2024, status="running")
    County.objects.filter(pk=MIAOLI).update(public=True)
    url, today = inventory.url("plan-document", "progress", year=2024), date(2025, 9, 1)
    OpenPage(officer, inventory.url("plan-chapter", "progress", "review", year=2024), "chapter").post({"text": "檢討"})
    OpenPage(officer, url, "finalise").post()
    assert reminders([inventory], today)
    assert officer.post(url, {"publish": "1"}).status_code == 403
    assert "The law asks first for" in reviewer.post(url, {"publish": "1"}).text
    assert (
        "cannot be before"
        in OpenPage(officer, url, "steps").post({"council": "114/8/2", "published": "114/8/1", "steps": "1"}).text
    )
    assert OpenPage(officer, url, "steps").post({"council": "114/8/2", "steps": "1"}).says_saved
    reviewer.post(url, {"publish": "1"})
    (address, *_others) = re.findall(r"/public/10005/documents/\d+/", Client().get(f"/public/{MIAOLI}/").text)
    assert (Client().get(address).content[:4], reminders([inventory], today)) == (b"%PDF", [])
    reviewer.post(url, {"publish": "0"})
    assert (Client().get(address).status_code, len(reminders([inventory], today))) == (404, 1)
    OpenPage(officer, url, "steps").post({"published": "114/8/20", "published-place": "縣府網站", "steps": "1"})
    assert (PlanStep.objects.count(), reminders([inventory], today)) == (2, [])


def test_the_cumulative_tonnes():
    railway()
    Target.objects.update(year=2025, reduction=10)
    (row,) = cumulative_table(pathway_of(inventory_of().county)).rows
    emitted, allowed = 4740 + 4670, IN_2023 * (0.95 + 0.9)
    assert [cell.value for cell in row.cells] == pytest.approx([emitted, allowed, emitted - allowed])


@pytest.mark.parametrize(("result", "in_2026"), [(0, 0), (300, 100), (700, 500)])
def test_a_result_after_the_start_year_does_not_change_what_that_year_held(result, in_2026):
    """700 t in seven steps from 2024, of which 2025's inventory holds two."""
    sizes = size_by_year(core.Measure("Lamps", core.Stated(700, ((2026, result),)), 2024, 2030), range(2025, 2031))
    assert (sizes[0], sizes[1], sizes[-1]) == pytest.approx((0, in_2026, 500))


def test_only_the_latest_whole_years_report_gives_a_verdict():
    fill(2019, 2023, 2024)
    Target.objects.create(county_id=MIAOLI, year=2030, reduction=30)
    reports = [said_in(document_of(compilation_of(inventory_of(year=year), with_inputs=True))) for year in (2023, 2024)]
    assert ["Projection: the 2030 target" in each for each in reports] == [False, True]
    assert "projected from the latest whole year" in reports[0]


def test_achieved_tonnes_in_kilograms_are_refused():
    fill(2023)
    row = MeasureYear(measure=add_measure("Lamps", expected=300_000), year=2024)
    assert parse_field(row, "achieved", "300,000") == 300_000
    with pytest.raises(Refusal, match="not kilograms"):
        parse_field(row, "achieved", "9,000,000")
    with pytest.raises(Refusal, match="286 times"):
        parse_field(MeasureYear(measure=add_measure("Biogas", expected=5000), year=2024), "achieved", "1,429,000")


@pytest.mark.parametrize("typed", [{"published": "114/8/1"}, {"council": "113/3/1", "published": "113/4/1"}])
def test_a_report_is_not_published_before_the_council_or_within_its_year(typed):
    document = PlanDocument(county_id=MIAOLI, kind="progress", year=2024, language="zh-hant")
    assert "council" in StepsForm(typed, document).errors
    assert StepsForm({"council": "114/7/1", "published": "114/8/1"}, document).is_valid()
