"""The recognised layouts, on small tables of our own."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from basics.editing.permissions import OPERATOR
from basics.sheets.cells import FileRefusal, Sheet, SheetRow
from factors.county_names import CountyNames
from factors.registry import factors_for
from inventory.core.engine.entries import Origin
from inventory.models import Inventory, Value
from inventory.uploads.mapping.proposal import propose_header, propose_shape
from inventory.uploads.mapping.series import destinations
from inventory.uploads.mapping.shape import Table
from inventory.uploads.mapping.targets import propose_targets
from inventory.uploads.planning.planner import make_plan
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.recognition import read_file
from tests.inventory.uploads import samples
from tests.inventory.uploads.sample_files import ANSWERS, content_of, gist, load_sample, national, resaves
from tests.support import HSINCHU, MIAOLI, TAIPEI, line_of, load, make_user, report, row

pytestmark = pytest.mark.django_db

SAMPLES = {
    name: getattr(samples, name)
    for name in ("WIDE", "LONG", "BALANCE", "BY_AGE", "TOWNSHIPS", "WASTE", "OPEN_DATA", "REGISTRY", "RICE", "VESSELS")
}
SAMPLES["STATIONS"] = samples.stations(3)


@pytest.mark.parametrize("name", SAMPLES)
def test_a_table_saved_in_any_ordinary_way_gives_the_same(name):
    expected = gist(content_of(SAMPLES[name]))
    assert any(expected)
    for way, resave in resaves(SAMPLES[name]).items():
        assert gist(resave(SAMPLES[name])) == expected, way


def test_taipowers_months_add_up_without_the_total_rows():
    assert load_sample(samples.WIDE).warnings == []
    assert report(HSINCHU, 2022)["groups"]["industry"] == pytest.approx(12 * 4000 * 0.495 / 1000)
    assert Inventory.objects.count() == 3


def test_a_value_that_disagrees_with_its_share_is_warned_of():
    (warning,) = load_sample(samples.LONG).warnings
    assert str(warning).startswith("cell D6: the sales of 11201 台南市 住宅")
    assert report()["total"] == pytest.approx(1000 * 0.494)


def test_loading_a_month_again_replaces_only_that_month():
    for month, gasoline in [(1, 100), (2, 200), (1, 150)]:
        load_sample(samples.stations(month, gasoline))
    assert line_of(report(), "fuel.road", "gasoline")["gases"]["CO2"] == pytest.approx(350 * 2.263132872)


def test_rows_that_disagree_with_their_total_are_warned_of():
    (warning,) = load_sample(samples.stations(1, total=999)).warnings
    assert str(warning) == "sheet “銷售統計表”, cell C6: the total is 999, but its parts add up to 110."


def test_population_is_that_of_both_sexes_and_merged_counties_are_added():
    assert load_sample(samples.BY_AGE).warnings == []
    assert [report(county, 2009)["statistics"]["population"] for county in (MIAOLI, "66000")] == [2500, 7500]
    assert national("national.population", 2022) == 10000


def test_townships_are_added_but_a_part_of_the_nation_is_not_the_nation():
    plan = load_sample(samples.TOWNSHIPS)
    assert (report(HSINCHU, 2022)["statistics"], plan.factors) == ({"population": 3000}, [])
    assert Value.objects.get(content="3000").cells == "C3:C4"


def test_a_county_with_a_township_missing_is_refused_not_undercounted():
    rows = [[cell.replace("1,000", "…") for cell in each] for each in samples.TOWNSHIPS[""]]
    with pytest.raises(FileRefusal, match=r"cell C4: .* cannot be added up"):
        load_sample({"": rows})


def test_statistics_alone_do_not_move_the_base_year():
    load(row("electricity.rail", 1, "GWh"))
    load_sample(samples.BY_AGE)
    assert report()["base_year"]["year"] == 2023
    assert "moves it from 2023 to 2022" in str(load_sample(samples.WIDE).warnings[0])


def test_generated_waste_emits_nothing():
    load_sample(samples.WASTE)
    assert (report()["statistics"], report()["total"]) == ({"waste_generated": 900, "food_waste": 80}, None)


@pytest.mark.parametrize("as_officer", [True, False])
def test_fuels_are_allocated_from_the_balance_and_the_population_alone(as_officer):
    actor = make_user("officer", "officer", MIAOLI) if as_officer else OPERATOR
    load(row("fuel.fishery", 1, "tCO2e", field="co2e", year=2022))
    plan = load_sample(samples.BALANCE, actor=actor, allocate=True)
    load_sample(samples.BY_AGE, actor=actor)
    result = report(year=2022)
    assert [line["source"] for line in result["lines"]] == ["fuel.residential", "fuel.fishery"]
    assert (result["lines"][0]["gases"]["CO2"], result["lines"][0]["score"]) == (
        pytest.approx(12000 / 4 * 1.7528812758),
        6,
    )
    assert "fewer than 12 months are left out: 2023" in " ".join(map(str, plan.notices))
    assert bool(factors_for(TAIPEI, 2022, ["national.population"])) != as_officer


def test_facilities_count_once_without_their_electricity_and_power_plants_stay_apart():
    load_sample(samples.OPEN_DATA)
    result = report(HSINCHU, 2022)
    assert (result["total"], result["apart"]["power_generation"], [line["tier"] for line in result["lines"]]) == (
        1200,
        70000,
        [2, 1, 1, 1],
    )
    load_sample(samples.REGISTRY)
    assert (report(HSINCHU, 2022)["total"], len(report(HSINCHU, 2022)["lines"])) == (1200.5, 4)


def test_a_split_facility_is_not_loaded_over(sign_in):
    inventory = load_sample(samples.REGISTRY).years[0].inventory
    entry = inventory.entries.get(source="fuel.industry")
    form = {"version": entry.version, "percent": "40%", "source": "process.production"}
    sign_in("officer", HSINCHU).post(inventory.url("entry-split", source=entry.source, name=entry.name), form)
    assert "not loaded again" in str(load_sample(samples.REGISTRY).warnings[0])
    groups = report(HSINCHU, 2022)["groups"]
    assert (groups["industry"], groups["process"]) == (600.3, 400.2)


def test_facilities_beside_an_industrial_total_are_warned_of():
    load(row("fuel.industry", 5, "tCO2e", field="co2e", county=HSINCHU, year=2022))
    assert "count twice" in str(load_sample(samples.REGISTRY).warnings[0])


def test_a_file_that_does_not_say_its_year_or_crop_is_asked():
    with pytest.raises(FileRefusal, match=r"does not say its crop, year\. Give --crop, --year"):
        load_sample(samples.RICE, name="rice-108-first-crop.csv")
    load_sample(samples.RICE, answers={"crop": "second_crop"}, year=2023)
    assert report()["total"] == pytest.approx(100 * 0.1157 * 28)


def test_vessels_take_each_countys_first_total():
    load_sample(samples.VESSELS, year=2016)
    assert [report(county, 2016)["statistics"]["vessel_power"] for county in (MIAOLI, HSINCHU)] == [400, 0]
    assert national("national.vessel_power", 2016) == 400


def test_a_national_file_fills_only_the_counties_that_one_may_edit():
    plan = load_sample(samples.WIDE, actor=make_user("officer", "officer", MIAOLI, HSINCHU))
    assert set(Inventory.objects.values_list("county", flat=True)) == {MIAOLI, HSINCHU}
    assert "may not edit are left out: Hualien County" in str(plan.notices[0])


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("苗栗縣", "新竹", "cell B2: “新竹” could be any of"),
        ("900", "#REF!", "cell C2: The cell holds the error #REF!"),
        ("900", "9OO", "cell C2: “9OO” is not a number"),
        ("112", "11二", "cell A2: “11二” is not a year"),
    ],
)
def test_a_wrong_cell_is_named(old, new, fault):
    with pytest.raises(FileRefusal, match=fault):
        load_sample({"": [[new if cell == old else cell for cell in each] for each in samples.WASTE[""]]})


def test_a_county_that_comes_twice_is_not_added_to_itself():
    with pytest.raises(FileRefusal, match="cell C3: This is the same value as cell C2"):
        load_sample({"": [*samples.WASTE[""], samples.WASTE[""][1]]})


ODD = st.sampled_from(
    [
        "",
        "-",
        "…",
        "0",
        "-1",
        "1e14",
        "50%",
        "合計",
        "計",
        "新竹",
        "苗栗縣",
        "112年13月",
        "2100",
        "0000-01",
        "NE",
        "公頃",
        "單位：度",
        "汽油(頭)",
        "x" * 300,
    ]
)


@given(
    st.sampled_from(sorted(SAMPLES)),
    st.lists(st.tuples(st.integers(0, 8), st.integers(0, 8), ODD | st.text(max_size=4)), max_size=12),
)
def test_a_damaged_table_is_read_or_refused_but_never_crashes(name, damage):
    sheets = [
        Sheet(title, [SheetRow(n, list(cells)) for n, cells in enumerate(rows, 1)])
        for title, rows in SAMPLES[name].items()
    ]
    for y, x, cell in damage:
        cells = sheets[0].rows[y % len(sheets[0].rows)].cells
        cells[x % len(cells)] = cell
    plan = make_plan(
        OPERATOR, [read_file(OPERATOR, sheets, Wanted(), Origin(), ANSWERS | {"month": "1", "fuel": "lpg"})], Wanted()
    )
    assert all(new.number >= 0 for year in plan.years for each in year.differences for _, _, new in each.values())
    start, header_rows = propose_header(sheets[0])
    table = Table(sheets[0], start, propose_shape(sheets[0], start, header_rows, CountyNames()), CountyNames())
    targets = propose_targets(table).values()
    assert all(not each or (each.source, each.item, each.field) in destinations() for each in targets)
