"""The government's layouts on their way into the library, on small tables of our own."""

import pytest

from basics.editing.permissions import OPERATOR
from basics.quantities.counties import COUNTIES
from basics.sheets.cells import FileRefusal
from factors.library import services
from factors.library.store import current_library, last_revisions
from inventory.models import Entry, Inventory
from inventory.uploads.reading.power_plants import is_power_plant
from tests.basics.sheets import formats
from tests.factors.support import BALANCE, figure, into_library
from tests.inventory.uploads import samples
from tests.inventory.uploads.sample_files import load_sample
from tests.support import HSINCHU, MIAOLI, TAIPEI, load, report, row

pytestmark = pytest.mark.django_db

IN_TOE = {"year": 2025, "answers": {"unit": "toe"}}
USES = {
    "light_industry.lpg": 100 - (1 + 2 + 4 + 8 + 16 + 32),
    "light_industry.diesel": 500 - 5 * 10,
    "light_industry.fuel_oil": 400 - 100 - 5 * 50,
    "light_industry.natural_gas": 1000 - 6 * 100,
    "road.lpg": 3,
    "road.gasoline": 5000,
    "road.diesel": 3000,
    "rail.diesel": 10,
    "rail.electricity": 129,
    "agriculture.diesel": 60,
    "fishery.diesel": 400,
    "services.lpg": 200,
    "services.diesel": 440,
    "services.fuel_oil": 90,
    "services.natural_gas": 410,
    "residential.lpg": 890,
    "residential.natural_gas": 745,
}
FACILITIES = "年度|管制編號|事業名稱|直接排放量(公噸CO2e)|能源間接排放量(公噸CO2e)|合計排放量(公噸CO2e)|縣市別|行業分類"


def uses(year=2025):
    return {each.item: each.number for each in current_library() if (each.series, each.year) == ("energy_use", year)}


def edited(sheets, old, new):
    return {
        name: [[new if cell.strip() == old else cell for cell in cells] for cells in rows]
        for name, rows in sheets.items()
    }


def facilities(*lines):
    return {"": [line.split("|") for line in (FACILITIES, *lines)]}


def test_the_balance_asks_for_its_year_and_unit():
    with pytest.raises(FileRefusal, match=r"Give --unit, --year"):
        into_library(BALANCE)
    with pytest.raises(FileRefusal, match="does not fit"):
        into_library(BALANCE, year=2025, answers={"unit": "kL"})


@pytest.mark.parametrize("way", ["as it is", "text", *formats.RESAVES])
def test_the_balance_counts_no_subtotal_subset_or_non_energy_use(way):
    resaves = formats.RESAVES | {"as it is": formats.xlsx, "text": lambda sheets: formats.text({"": sheets["總表"]})}
    into_library(resaves[way](BALANCE), **IN_TOE)
    assert uses() == USES


def test_the_balance_is_read_under_its_earlier_names_and_a_title():
    earlier = BALANCE
    for new, old in {
        "紡織成衣及服飾品製造業": "紡織成衣及服飾業",
        "化學材料及肥料製造業": "化學材料製造業",
        "基本金屬製造業": "金屬基本工業",
        "電子產品及電力設備製造業": "電腦通信及視聽電子產品製造業",
    }.items():
        earlier = edited(earlier, new, old)
    into_library({"總表": [["106年能源平衡表"], ["單位：千公秉油當量"], *earlier["總表"]]})
    assert {item: uses(2017)[item] for item in USES} == {item: number * 900 for item, number in USES.items()}


def test_chemical_materials_are_known_when_written_with_a_compatibility_ideograph():
    into_library(edited(BALANCE, "化學材料及肥料製造業", "化學材\uf9be及肥\uf9be製造業"), **IN_TOE)
    assert uses() == USES


def test_light_industry_names_its_cells_and_needs_every_heavy_branch():
    with pytest.raises(FileRefusal, match="no row for basic metals"):
        into_library(edited(BALANCE, "基本金屬製造業", "某業"), **IN_TOE)
    into_library(BALANCE, **IN_TOE)
    (lpg,) = current_library().figure("energy_use", "light_industry.lpg", "", 2025).observations
    assert (lpg.sheet, lpg.cells) == ("總表", "D4,D6:D8,D11:D13")


def test_light_industry_within_its_rounding_confirms_the_figure():
    into_library(BALANCE, **IN_TOE)
    assert into_library(edited(BALANCE, "32", "35"), **IN_TOE).library.changed == []
    assert len(into_library(edited(BALANCE, "32", "36"), **IN_TOE).library.changed) == 1


def test_a_zero_in_a_later_balance_corrects_the_figure():
    into_library(BALANCE, **IN_TOE)
    (warning,) = into_library(edited(BALANCE, "745", "0"), **IN_TOE).warnings
    assert "far from the library's 745" in str(warning)
    assert uses()["residential.natural_gas"] == 0


def test_twelve_months_become_the_year_and_fewer_stay_months():
    head = ["日期", "縣市", "住宅部門售電量", "服務業部門售電量", "農林漁牧售電量", "工業部門售電量"]
    months = [(2019, month) for month in range(1, 13)] + [(2021, 1), (2021, 2)]
    into_library({"": [head, *([f"{y}年{m:02}月", "苗栗縣", str((m + 10) * 10**7), "1", "1", "1"] for y, m in months)]})
    library = current_library()
    (year,) = library.figure("electricity", "residential", MIAOLI, 2019).observations
    assert (year.number, year.revision, year.cells) == (198 * 10**7, 2, "C2:C13")
    assert library.months("electricity", "residential", MIAOLI, 2021) == (1, 2)


def test_each_other_layout_gives_its_series_for_every_county():
    for sheets in (samples.BY_AGE, samples.WASTE, samples.BALANCE, samples.stations(3)):
        into_library(sheets)
    into_library(samples.VESSELS, year=2017)
    into_library(samples.RICE, year=2023, answers={"crop": "second_crop"})
    assert [figure("population", "", place, 2009) for place in (MIAOLI, "66000", "")] == [2500, 7500, 10_000]
    assert [figure("waste_generated"), figure("food_waste"), figure("rice", "second_crop")] == [900, 80, 100]
    assert [figure("vessel_power", "", place, 2017) for place in (MIAOLI, HSINCHU, TAIPEI, "")] == [400, 0, 0, 400]
    assert figure("fuel_use", "residential.lpg", "", 2022) == 12_000_000
    assert current_library().over_months("station_sales", "gasoline", TAIPEI, 2023, [3]).number == 10
    assert not Inventory.objects.exists()


@pytest.mark.parametrize(
    ("name", "power"),
    [
        ("台灣電力股份有限公司通霄發電廠", True),
        ("臺灣電力(股)公司協和發電廠", True),
        ("麥寮汽電股份有限公司", True),
        ("森霸電力公司豐德電廠", True),
        ("台灣汽電共生股份有限公司官田廠", False),
        ("甲汽電股份有限公司甲發電廠", False),
        ("乙能源股份有限公司", False),
    ],
)
def test_a_supplier_is_a_power_plant_or_cogeneration(name, power):
    assert is_power_plant(name, "電力供應業") == power


@pytest.fixture
def no_register():
    """Without the shipped facilities, beside which a small list would be an extract."""
    shipped = [last for (subject, _), last in last_revisions().items() if subject.series in ("facilities", "sites")]
    services.save_revisions(OPERATOR, [services.reversal(last, None, "A test") for last in shipped])


LISTED = facilities(
    "114|A1|甲化工|100.25|5|105.25|新竹縣|基本化學材料製造業",
    "114|A2|乙汽電共生股份有限公司|2000||2000|新竹縣|電力供應業",
    "114|A3|新桃電力股份有限公司|30000||30000|新竹縣|電力供應業",
    "114|A4|丙紙廠|7||7|苗栗縣|紙板製造業",
)


@pytest.mark.usefixtures("no_register")
def test_cogeneration_is_industry_in_the_library_and_in_an_inventory():
    into_library(LISTED)
    found = [
        figure("facilities", item, county, 2025)
        for county in (HSINCHU, MIAOLI, TAIPEI)
        for item in ("industry", "power")
    ]
    assert found == [2100.25, 30_000, 7, 0, None, None]  # an extract says nothing of Taipei
    load_sample(LISTED)
    assert (report(HSINCHU, 2025)["total"], report(HSINCHU, 2025)["apart"]["power_generation"]) == (2100.25, 30_000)


def test_loading_again_moves_a_cogeneration_plant_that_an_earlier_release_set_apart():
    where = {"county": HSINCHU, "year": 2025, "name": "乙汽電", "field": "co2e"}
    load(row("fuel.power", 2000, "tCO2e", reference="環境部 管制編號 A2", **where))
    load_sample(LISTED)
    assert (report(HSINCHU, 2025)["total"], report(HSINCHU, 2025)["apart"]["power_generation"]) == (2100.25, 30_000)
    assert Entry.objects.filter(source="fuel.power").count() == 1


@pytest.mark.usefixtures("no_register")
def test_a_national_list_gives_zero_to_a_county_without_facilities():
    into_library(
        facilities(*(f"114|A{code}|甲|1||1|{name.zh}|紙板製造業" for code, name in COUNTIES.items() if code != TAIPEI))
    )
    assert (figure("facilities", "industry", TAIPEI, 2025), figure("facilities", "industry", MIAOLI, 2025)) == (0, 1)


@pytest.mark.usefixtures("no_register")
def test_gases_add_up_without_electricity_voluntary_rows_or_incinerators():
    into_library({"": [["114" if cell == "111" else cell for cell in cells] for cells in samples.OPEN_DATA[""]]})
    assert figure("facilities", "industry", HSINCHU, 2025) == 900 + 60 + 40
    assert [figure(series, "J001", HSINCHU, 2025) for series in ("sites", "sites_indirect")] == [900 + 60 + 40, 5000]


def test_services_jet_fuel_and_gasoline_are_not_shared_out():
    sheet = [["7" if cell == "0" else cell for cell in cells] for cells in samples.BALANCE["液化石油氣"]]
    load_sample(
        dict.fromkeys(("航空燃油-煤油型", "車用汽油", "柴油"), sheet), allocate=True, counties=frozenset([MIAOLI])
    )
    assert list(Entry.objects.filter(source="fuel.services").values_list("item", flat=True)) == ["diesel"]
