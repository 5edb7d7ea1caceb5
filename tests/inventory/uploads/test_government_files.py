"""The government's real files. The check values are those of their README."""

import pytest

from factors.models import County
from inventory.models import Value
from tests.basics.sheets import formats
from tests.inventory.uploads.sample_files import gist, national, resaves
from tests.support import MIAOLI, SHARED, findings, load_file, report

pytestmark = [pytest.mark.shared, pytest.mark.django_db]

FOLDER = SHARED / "statistics"
FILES = [
    "taipower-wide.csv", "taipower-long-excerpt.csv", "fuel-stations-114-11.xlsx", "oil-balance-national.xlsx", "population-by-age.xls",
    "population-townships-112.csv", "municipal-waste.csv", "facilities-open-data.csv", "facilities-registry.csv", "rice-108-first-crop.csv", "fishing-vessels-105.ods",
]  # fmt: skip


def load(name, **more):
    return load_file(FOLDER / name, county=County.objects.get(pk=MIAOLI), **more)


def amount(year, source, item=""):
    values = Value.objects.filter(entry__inventory__year=year, entry__source=source, entry__item=item)
    return sum(float(value.content) for value in values)


def sales(year):
    return [amount(year, f"electricity.{use}") for use in ("residential", "services", "agriculture", "industry")]


def test_taipower_wide():
    assert load("taipower-wide.csv").warnings == []
    assert sales(2019) == [1_010_875_074, 720_818_534, 30_532_035, 4_936_033_485]
    assert len(findings(report(year=2021), "missing-months")) == 4


def test_taipower_long():
    assert load("taipower-long-excerpt.csv").warnings == []
    assert sales(2023) == [1_150_756_458, 682_685_038, 33_099_216, 5_648_560_784]
    warnings = list(map(str, load_file(FOLDER / "taipower-long-excerpt.csv").warnings))
    assert [each.split("sales of ")[1].split(",")[0] for each in warnings] == [
        "11302 嘉義縣 農林漁牧",
        "11212 台南市 住宅",
    ]


def test_petrol_stations():
    load("fuel-stations-114-11.xlsx")
    assert [amount(2025, "fuel.road", fuel) for fuel in ("gasoline", "diesel")] == [23_572, 16_960]
    assert set(Value.objects.values_list("period", "unit")) == {("2025-11", "公秉")}


def test_oil_balance():
    load("oil-balance-national.xlsx")
    assert [national(f"national.fuel.{use}", 2019) for use in ("residential.lpg", "fishery.diesel")] == [
        1_614_576,
        466_299,
    ]


def test_population_by_age():
    assert load("population-by-age.xls").warnings == []
    assert [report(year=year)["statistics"]["population"] for year in (2023, 2019)] == [534_575, 545_459]
    assert national("national.population", 2023) == 23_420_442


def test_population_by_township():
    load("population-townships-112.csv")
    first, last = (int(cell[1:]) for cell in Value.objects.get().cells.split(":"))
    assert (report()["statistics"]["population"], last - first + 1) == (534_575, 18)


def test_municipal_waste():
    load("municipal-waste.csv")
    assert (report()["statistics"], report()["total"]) == ({"waste_generated": 237_548, "food_waste": 14_086}, None)


def test_facilities_open_data():
    load("facilities-open-data.csv", year=2022)
    result, listed = report(year=2022), formats.cells_of((FOLDER / "facilities-open-data.csv").read_bytes())[""]
    electricity = {each[2]: float(each[17]) for each in listed if each[0] == "111" and each[5] == "苗栗縣"}
    power = result["apart"]["power_generation"]
    assert len([line for line in result["lines"] if line["source"].startswith("fuel.")]) == 25
    assert power + electricity["台灣電力股份有限公司通霄發電廠"] == pytest.approx(10_272_264.98, abs=0.01)
    assert result["total"] + power + sum(electricity.values()) == pytest.approx(
        14_451_807.50, abs=0.05
    )  # `tot` is rounded apart from the gases


def test_facilities_registry():
    load("facilities-registry.csv", year=2023)
    result = report()
    assert (len(result["lines"]), result["apart"]["power_generation"]) == (25, 9_409_395.33)
    assert result["total"] == result["groups"]["industry"] == pytest.approx(10_511_736.58 - 9_409_395.33)


def test_rice():
    load("rice-108-first-crop.csv", year=2019, answers={"crop": "first_crop"})
    assert amount(2019, "rice", "first_crop") == 6099


def test_fishing_vessels():
    load("fishing-vessels-105.ods", year=2016)
    assert (report(year=2016)["statistics"]["vessel_power"], national("national.vessel_power", 2016)) == (
        21_096,
        4_112_813.6,
    )


def test_the_factor_table_is_readable_and_agrees_with_the_registry():
    cells = {
        cell
        for rows in formats.cells_of((FOLDER / "factor-table-6.0.4.ods").read_bytes()).values()
        for each in rows
        for cell in each
    }
    for fuel, printed in {"gasoline": "2.263132872", "diesel": "2.606031792"}.items():
        assert printed in cells
        assert national(f"fuel.{fuel}.heat", 2023) * 4.1868e-9 * national(
            f"fuel.{fuel}.mobile.co2", 2023
        ) == pytest.approx(float(printed))


def in_big5(found):
    """Big5 lacks a few characters of facilities' names, and saving writes "?" for them."""

    def saved(key):
        return key._replace(name=key.name.encode("cp950", "replace").decode("cp950"))

    return {(county, year, saved(key), slot): value for (county, year, key, slot), value in found[0].items()}, found[1]


@pytest.mark.parametrize("name", FILES)
def test_each_file_saved_again_gives_the_same_for_every_county(name):
    content = (FOLDER / name).read_bytes()
    expected, sheets = gist(content), formats.cells_of(content)
    assert any(expected)
    for way, resave in resaves(sheets).items():
        assert gist(resave(sheets)) == (in_big5(expected) if "Big5" in way else expected), way
