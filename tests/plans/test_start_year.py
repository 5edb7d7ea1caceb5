"""Where a county's projection starts, and what the command and the API make of it."""

import csv
import io
import json
from itertools import product

import pytest
from django.core.management import CommandError
from django.test import Client
from django.utils import translation

from basics.editing.permissions import OPERATOR
from factors.models import County
from inventory.compilation import compilation_of
from inventory.compilation.plan.projection_inputs import start_from
from inventory.core.engine.calculate import calculate
from inventory.core.engine.entries import ValueData
from inventory.core.engine.figures import Figures
from inventory.core.projection.measures import Activity, Cut, Measure, Scenario
from inventory.core.projection.projecting import project
from inventory.estimates.services import fill_years
from inventory.models import Calculation, Change, Inventory, Target
from plans.charts import wedge_chart
from plans.pathway import pathway_of, preview
from tanpan.accounts.services import issue_token
from tests.inventory.review.support import approved, whole_year
from tests.plans.railway import IN_2023, IN_2030, add_measure, in_2030, printed, railway
from tests.support import CASES, HSINCHU, MIAOLI, TAIPEI, TAIPEI_FILE, load, load_file, make_user, row, set_factor

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("made_up_county")]


def pathway(county=MIAOLI):
    return pathway_of(County.objects.get(pk=county))


def cautions(county=MIAOLI):
    return " ".join(map(str, pathway(county).cautions))


def test_the_command_prints_the_plan_in_each_format_and_stores_nothing():
    railway()
    before = list(Calculation.objects.values()), Change.objects.count()
    report = json.loads(printed("--format", "json"))
    assert (list(report), report["county"], report["start"]) == (["county", "start", "years", "bridge"], MIAOLI, 2023)
    assert list(report["years"]) == [str(year) for year in range(2023, 2051)]
    assert report["years"]["2030"] == {
        "baseline": pytest.approx(IN_2023),
        "grid": pytest.approx(IN_2023 - IN_2030),
        "measures": {"Lighter trains": pytest.approx(IN_2030 * 0.2)},
        "total": pytest.approx(IN_2030 * 0.8),
        "total_at_present_grid": pytest.approx(4670 * 0.8),
        "target": pytest.approx(IN_2023 / 2),
    }
    assert (report["years"]["2024"]["total"], report["years"]["2024"]["target"]) == (pytest.approx(4740), None)
    rows = {each["year"]: each for each in csv.DictReader(io.StringIO(printed("--format", "csv")))}
    assert float(rows["2030"]["measure:Lighter trains"]) == pytest.approx(638)
    text = printed()
    assert "A projection, not an inventory" in text
    assert "the 2030 target is missed by 82 tonnes" in text
    assert (list(Calculation.objects.values()), Change.objects.count()) == before


def test_the_api_gives_the_same_to_the_countys_readers_only():
    railway()

    def get(county, query=""):
        token = issue_token(make_user(f"viewer{county}{query}", "viewer", county), "test")
        return Client().get(f"/api/v1/pathways/{MIAOLI}{query}", headers={"Authorization": f"Bearer {token}"})

    with translation.override("zh-hant"):
        in_chinese = json.loads(printed("--format", "json"))
    assert get(MIAOLI).json() == in_chinese
    assert get(TAIPEI).status_code == 403
    assert get(MIAOLI, "?scenario=none").status_code == 422


def test_a_county_without_a_whole_year_is_told_so(officer):
    with pytest.raises(CommandError, match="no whole year to project from"):
        printed()
    inventory = load(row("electricity.rail", 1, "GWh")).years[0].inventory
    assert "no whole year to project from" in officer.get(inventory.url("pathway")).text


def test_a_later_partial_year_is_passed_over():
    railway()
    load(row("electricity.rail", 1, "GWh", year=2024))
    assert (pathway().start.year, list(pathway().actual)) == (2023, [2023])
    assert "2024: not whole yet" in cautions()


def test_measures_of_the_first_release_make_a_plan():
    load(*whole_year(10))
    # Its achieved tonnes have no year, so three of its five steps are taken to be in the inventory.
    add_measure("Lamps", area="Homes", expected=100, achieved=40, first_year=2021, last_year=2025, status="running")
    add_measure("Lamps", area="Shops", expected=10, first_year=None, last_year=None)
    add_measure("Given up", expected=500, status="stopped")
    add_measure("Long done", expected=500, first_year=2018, last_year=2020, status="done")
    add_measure("No figure")
    expected = {"Lamps (Homes)": 40, "Lamps (Shops)": 10, "Long done": 0, "No figure": 0}
    assert in_2030()["measures"] == pytest.approx(expected)


def test_an_approved_start_keeps_its_figures_when_its_factor_is_revised(officer, reviewer):
    approved(officer.user, reviewer.user, rail=10)
    set_factor("grid", 0.6, "kg/kWh", first_year=2023, last_year=2023)
    assert in_2030()["baseline"] == pytest.approx(IN_2023)
    assert in_2030()["total"] == pytest.approx(IN_2030)
    assert "not approved" not in cautions()


def test_a_start_from_the_estimate_can_be_shifted_and_says_what_it_is():
    county = County.objects.get(pk=HSINCHU)
    fill_years(OPERATOR, county, [2023])
    found = pathway(HSINCHU)
    assert found.projection.baseline[2023] == pytest.approx(found.start.compilation.figures.total)
    assert "The start year, 2023: 100.0% of the total is estimated" in cautions(HSINCHU)
    fuels = [each for each in found.start.start.streams if each.key.source.startswith("fuel.") and each.key.item]
    assert fuels
    assert all(each.unit and not each.implied for each in fuels)
    lpg = next(each for each in fuels if each.key.item == "lpg")
    wedge, problems = preview(found.start, Measure("", Cut((Activity(*lpg.key),), lpg.activity / 2, "L")))
    assert (wedge.tonnes[2030], problems) == (pytest.approx(lpg.tonnes / 2), [])


def test_published_totals_give_a_trend_and_no_grid_wedge():
    load_file(TAIPEI_FILE)
    found = pathway(TAIPEI)
    assert (found.start.year, found.projection.grid[2030]) == (2024, 0)
    assert "known only as published totals" in cautions(TAIPEI)
    assert "the cleaner grid does not lower them" in wedge_chart(found).notes[-1]
    then, now = (found.start.summaries[year].places["transport"] for year in (2014, 2024))
    assert found.start.trends["transport"] == (pytest.approx(((now / then) ** 0.1 - 1) * 100), 2014, True)


def test_targets_are_not_set_against_a_partial_base_year():
    railway()
    load(row("electricity.rail", 1, "GWh", year=2019))
    County.objects.filter(pk=MIAOLI).update(base_year=2019)
    assert Target.objects.exists()
    assert in_2030()["target"] is None
    assert "The base year, 2019, has no whole inventory" in cautions()


def test_every_waste_method_gives_what_the_engine_gives_for_a_later_year():
    """Each site takes its last deposit again for three years, and every other entry stays as it is."""
    load_file(CASES / "waste.csv")
    compared = set()
    for inventory in Inventory.objects.all():
        data = compilation_of(inventory, with_inputs=True).inputs
        workings = [(each, code) for each in calculate(data).lines for code in each.results]
        for line, method in workings:
            entry = data.entries[line.key]._replace(method=method)
            if line.place != "waste" or entry.counted.code in ("net_balance", "reported"):
                continue
            entry = entry._replace(values={slot: each for slot, each in entry.values.items() if slot[0] != "recovered"})
            others = {key: each for key, each in data.entries.items() if key.source == "statistic"}
            alone = data._replace(entries=others | {entry.key: entry})
            later, last = alone, entry.values.get(("amount", str(data.year)), ValueData("0", "t"))
            if entry.counted.cumulative:
                deposits = dict.fromkeys(product(["amount"], map(str, range(data.year + 1, data.year + 4))), last)
                later = data._replace(
                    year=data.year + 3, entries={entry.key: entry._replace(values=entry.values | deposits)}
                )
            projection = project(start_from(inventory.county, alone, "AR5"), Scenario())
            assert projection.total(data.year + 3) == pytest.approx(Figures(calculate(later).lines, {}, "AR5").total)
            compared.add(method)
    assert {"decay", "fod", "mass_balance", "fossil_carbon"} <= compared


@pytest.mark.parametrize("frozen", [False, True], ids=["draft", "approved"])
def test_a_measure_follows_the_factor_of_a_source_that_the_start_year_does_not_have(officer, reviewer, frozen):
    """1,000 t go from composting, at 4 g of CH4 and 0.3 g of N2O a kg, to digestion."""
    compost = [row("waste.compost", 1000, "t"), row("waste.compost", 4, "g/kg", field="ef_ch4")]
    compost.append(row("waste.compost", 0.3, "g/kg", field="ef_n2o"))
    others = (each for each in whole_year(0) if each["source"] != "waste.compost")
    load(*others, *compost, row("waste.digestion", "NO", reference="None here"))
    shift = {"sources": [["waste.compost", "", ""]], "destination": ["waste.digestion", "", ""], "ratio": 1}
    add_measure("Biogas", kind="shift", size=100, ratio_unit="t/t", **shift)
    if frozen:
        approved(officer.user, reviewer.user)
    for grams in (2, 20):
        set_factor("digestion.ch4", grams, "g/kg")
        assert in_2030()["total"] == pytest.approx(grams * 28)
    if not frozen:
        (measure,) = approved(officer.user, reviewer.user).frozen["plan"]["measures"]
        assert measure["expected"] == pytest.approx(4 * 28 + 0.3 * 265 - 20 * 28)
