"""The statistics sheet, and the command that loads and exports it."""

import io

import pytest
from django.core.management import CommandError, call_command
from django.utils import translation

from basics.editing.permissions import OPERATOR
from basics.sheets.cells import FileRefusal
from factors.library.observations import Observation
from factors.library.store import current_library
from factors.statistics_sheet import export_file
from inventory.models import Inventory
from tests.basics.sheets import formats
from tests.factors.support import figure, into_library, people, save_figures, stated, statistics_sheet
from tests.support import MIAOLI, load_bytes, make_user, row, sheet, without_codes

pytestmark = pytest.mark.django_db

SHIPPED_PEOPLE = 532_854
"""Miaoli's of 2024."""
SHEET = statistics_sheet(
    "population,,苗栗縣,2024,530000,人,A census",
    "energy_use,residential.lpg,全國,2024,880.5,ktoe,A balance",
    "station_sales,diesel,Miaoli,2024-03,17000,公秉,A survey",
)


def values(plan):
    return {each.observation.subject: each.observation.number for each in plan.library.statistics}


def test_a_sheet_loads_with_its_cells_and_makes_no_inventory():
    into_library(SHEET, name="mine.csv")
    (found,) = current_library().figure("energy_use", "residential.lpg", "", 2024).observations
    assert (found.number, found.publisher, found.file, found.cells) == (880_500, "A balance", "mine.csv", "E3")
    assert not Inventory.objects.exists()
    assert into_library(SHEET).library.changed == []


def test_chinese_headings_labels_and_years_of_the_republic():
    head = "備註,數列,項目,縣市,期間,數值,單位,發布機關"
    into_library(
        statistics_sheet(
            'x,人口數,,苗栗,113年,"５３",萬人,普查',
            "x,加油站售油量,柴油,台北市,11303,-,kL,調查",
            "x,rice,,10005,113,…,ha,調查",
            head=head,
        )
    )
    library = current_library()
    assert (figure("population", year=2024), figure("rice", year=2024)) == (530_000, None)
    assert library.over_months("station_sales", "diesel", "63000", 2024, [3]).number == 0


@pytest.mark.parametrize("way", formats.RESAVES | formats.TEXT_RESAVES)
def test_a_sheet_saved_again_says_the_same(way):
    resave = (formats.RESAVES | formats.TEXT_RESAVES)[way]
    assert values(into_library(resave(formats.cells_of(SHEET)))) == values(into_library(SHEET))


@pytest.mark.parametrize(("kind", "language"), [("csv", "en"), ("xlsx", "en"), ("xlsx", "zh-hant")])
def test_an_export_loads_back_unchanged(kind, language):
    odd = [
        people("0.12345678901234567890", year=1950, publisher="=HYPERLINK(\"x\"), 'quoted' <b>"),
        people(1, year=1951, publisher="'@007"),
        Observation("fuel_use", "services.natural_gas", "", "2023-02", "7", "千立方公尺", "0012"),
    ]
    save_figures(OPERATOR, odd)
    with translation.override(language):
        plan = into_library(export_file(current_library(), kind))
    assert plan.library.changed == []
    assert stated(each.observation for each in plan.library.statistics) == stated(current_library())


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("weather,,苗栗縣,2024,1,人,P", "A3: No series is called “weather”"),
        (",,,,(人),,", "A3: Name the series"),
        ("electricity,,苗栗縣,2024,1,度,P", "B3: Electricity sales by sector needs an item"),
        ("population,men,苗栗縣,2024,1,人,P", "B3: Population has no items"),
        ("population,,新竹,2024,1,人,P", "C3: “新竹” could be any of"),
        ("population,,,2024,1,人,P", "C3: Name a county"),
        ("energy_use,road.diesel,苗栗縣,2024,1,toe,P", "C3: National energy use is national"),
        ("population,,苗栗縣,2024-13,1,人,P", "D3: “2024-13” is not a year or a month"),
        ("population,,苗栗縣,2025,many,人,P", "E3: “many” is not a number"),
        ("population,,苗栗縣,2025,-1,人,P", "E3: A statistic cannot be negative"),
        ("population,,Miaoli,113,1,人,P", "E3: This is the same value as cell E2"),
        ("energy_use,road.diesel,全國,2024,1,kL,P", "F3: The unit “kL” does not fit"),
        ("rice,,苗栗縣,2024,1,,P", "F3: The unit is missing"),
        ("population,,苗栗縣,2025,1,人,", "G3: Name the publisher"),
        ("population,,苗栗縣,2025,1,234,人,P", "H3: This row has more cells"),
    ],
)
def test_a_wrong_row_is_named_by_its_cell_and_nothing_is_stored(line, message):
    with pytest.raises(FileRefusal, match=message):
        into_library(statistics_sheet("population,,苗栗縣,2024,1,人,P", line))
    assert figure("population", year=2024) == SHIPPED_PEOPLE


def test_a_missing_column_is_named_once():
    lines = ["population,苗栗縣,2024,1,人", "population,臺北市,2024,1,人"]
    with pytest.raises(FileRefusal) as refused:
        into_library(statistics_sheet(*lines, head="series,county,period,value,unit"))
    assert str(refused.value) == "cell A1: The header has no column “publisher”."


def test_a_likely_wrong_unit_and_overruled_months_are_warned_of():
    months = [f"waste_burnt,,苗栗縣,2023-{month:02},1,t,P" for month in range(1, 13)]
    plan = into_library(statistics_sheet("electricity_sales,,苗栗縣,2024,7900,kWh,P", *months))
    unit, overruled = map(str, plan.warnings)
    assert "cell E2" in unit
    assert "Check its unit" in unit
    assert "in place of the months' 12" in overruled


def test_each_kind_of_sheet_keeps_to_its_own_home():
    with pytest.raises(FileRefusal, match="only a factor steward"):
        load_bytes(SHEET, actor=make_user("officer", "officer", MIAOLI))
    with pytest.raises(FileRefusal, match="a county's own data"):
        into_library(sheet(row("electricity.rail", 1, "GWh")))


def command(*arguments):
    output = io.StringIO()
    call_command("statistics", *map(str, arguments), stdout=output, stderr=output)
    return output.getvalue()


def test_the_command_loads_and_exports(tmp_path):
    (tmp_path / "new.csv").write_bytes(SHEET)
    assert "Population 2024: 0 new, 1 changed" in command(tmp_path / "new.csv", "--dry-run")
    assert figure("population", year=2024) == SHIPPED_PEOPLE
    command(tmp_path / "new.csv", "--export", tmp_path / "all.csv")
    lines = without_codes((tmp_path / "all.csv").read_bytes()).decode().splitlines()
    assert lines[0] == "series,item,county,period,value,unit,publisher,name,kind,industry"
    assert {
        "population,,苗栗縣,2024,530000,人,A census,,,",
        "station_sales,diesel,苗栗縣,2024-03,17000,公秉,A survey,,,",
    } < set(lines)
    assert len(lines) == len(current_library()) + 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [((), "Name the files"), (("--export", "x.pdf"), "must end in"), (("nowhere.csv",), "Nothing was stored")],
)
def test_the_command_says_what_is_wrong(arguments, message):
    with pytest.raises(CommandError, match=message):
        command(*arguments)
