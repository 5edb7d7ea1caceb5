import datetime
from math import exp

import openpyxl
import pytest
from django.utils import translation

from basics.sheets.cells import FileRefusal
from factors.models import County
from inventory.models import Change, Inventory, Upload, Value
from inventory.uploads.export import template_file
from tests.support import (
    COLUMNS,
    HSINCHU,
    MIAOLI,
    MIAOLI_FILE,
    line_of,
    load,
    load_bytes,
    load_file,
    make_user,
    report,
    report_after,
    row,
    saved,
    sheet,
    workbook,
)

pytestmark = pytest.mark.django_db

GOOD = row("electricity.rail", 1, "GWh")


@pytest.mark.parametrize(
    ("wrong", "fault"),
    [
        (row("electricity.industry", "abc", "kWh"), "I3: “abc” is not a number"),
        (row("electricity.industry", "NaN", "kWh"), "I3: “NaN” is not a number"),
        (row("electricity.industry", "-", "kg/kWh", field="factor"), "I3: “-” is no figure"),
        (row("electricity.industry", -1, "kWh"), "I3: Electricity used cannot be negative"),
        (row("electricity.industry", 1, "公秉"), "J3: The unit “公秉” does not fit"),
        (row("electricity.industry", 1, "furlong"), "J3: The unit “furlong” is not known"),
        (row("electricity.industry", 1, ""), "J3: “Electricity used” needs a unit"),
        (
            row("electricity.industry", 1, "kWh", period="2022-04"),
            "H3: The period “2022-04” is not in the inventory's year",
        ),
        (row("electricity.industry", 1, "kWh", tier=4), "K3: The tier must be 1, 2 or 3"),
        (row("electricity.industry", 1, "kWh", county="新竹"), "A3: “新竹” could be any of"),
        (row("electricity.industry", 1, "kWh", county=""), "A3: The county is missing"),
        (row("electricity.industry", 1, "kWh", year=112.7), "B3: “112.7” is not a year"),
        (
            row("electricty.industry", 1, "kWh"),
            "C3: The source “electricty.industry” is not known here. Try: electricity.industry",
        ),
        (row("electricity.industry", 1, "kWh", method="share"), "F3: The method “share” is not known"),
        (row("electricity.industry", 1, "kWh", field="days"), "G3: The field “days” is not known"),
        (row("fuel.road", 1, "L"), "D3: Name the item"),
        (row("fuel.road", 1, "度", item="diesel"), "J3: The unit “度” does not fit"),
        (row("fuel.road", 1, "t", item="diesel"), "I3: This fuel is measured in L. To use “t”, state its density"),
        (row("livestock", 1, "頭", item="pig", period="2023-01"), "H3: “Year-end stock” is not added up over months"),
        (row("waste.incineration", 101, "%", field="sold_share"), "I3: Share of power sold cannot be above 100%"),
        (row("waste.incineration", 76, "", field="sold_share"), "I3: .* give % as its unit"),
        (row("process.fugitive", 1, "t", field="hfcs"), "J3: .* A mixture has no single GWP"),
        (row("published", -1, "tCO2e", item="waste", field="co2e"), "I3: .* cannot be negative"),
        (row("electricity.rail", 1, "GWh"), "I3: This is the same value as cell I2"),
    ],
)
def test_an_error_names_cell_and_cause_and_stores_nothing(wrong, fault, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    with pytest.raises(FileRefusal, match=f"^cell {fault}"):
        load(GOOD, wrong)
    assert not any(model.objects.exists() for model in (Inventory, Value, Upload, Change))
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_every_error_is_reported_at_once():
    with pytest.raises(FileRefusal) as refusal:
        load(row("rice", "x1", "ha", item="first_crop"), GOOD, GOOD)
    assert [fault.cell for fault in refusal.value.faults] == ["I2", "I4"]


def test_two_methods_for_one_entry_are_refused():
    with pytest.raises(FileRefusal, match="method differs from that of the row of cell I2"):
        load(GOOD | {"method": "factor"}, row("electricity.rail", 1, "tCO2e", method="reported", field="co2e"))


def test_an_unquoted_thousands_separator_is_not_read_as_a_smaller_number():
    with pytest.raises(FileRefusal, match="more cells than the header"):
        load_bytes(b"county,year,source,unit,value\n10005,2023,electricity.rail,kWh,1,234\n")


def test_a_misspelt_heading_is_refused_and_a_foreign_one_is_noted():
    with pytest.raises(FileRefusal, match=r"“feild” is not known\. Is it “field”"):
        load_bytes(b"county,year,source,feild,value,unit\n10005,2023,waste.compost,recovered,1,t\n")
    assert "“checked by”" in str(load(GOOD | {"checked by": "A"}).notices[0])


def test_loading_again_replaces_and_a_blank_value_is_skipped():
    load(GOOD, row("waste.compost", 5, "tCO2e", field="co2e"))
    plan = load(GOOD | {"value": 2}, row("waste.compost", "", "tCO2e", field="co2e"))
    assert (report()["total"], dict(plan.years[0].counts)) == (988 + 5, {"changed": 1})


def test_adding_a_detail_keeps_the_entrys_method():
    load(
        *(
            row("rice", v, u, item="first_crop", method="daily", field=f)
            for f, v, u in [("amount", 1, "ha"), ("days", 90, "")]
        )
    )
    assert report_after(row("rice", 100, "day", item="first_crop", field="days"))["lines"][0]["method"] == "daily"


def test_county_and_year_select_from_the_file_or_supply_what_it_lacks():
    plan = load_file(MIAOLI_FILE, year=2019)
    assert (
        list(Inventory.objects.values_list("year", flat=True)),
        "other counties or years" in str(plan.notices[0]),
    ) == ([2019], True)
    load_bytes(b"source,value,unit\nelectricity.rail,1,GWh\n", county=County.objects.get(pk=HSINCHU), year=2020)
    assert report(HSINCHU, 2020)["total"] == 502


def test_a_file_is_never_loaded_into_another_year():
    with pytest.raises(FileRefusal, match="no values to load"):
        load(GOOD, year=2022)


def test_an_officer_loads_only_her_counties():
    with pytest.raises(FileRefusal, match="cell I3: You may not edit Hsinchu County"):
        load(GOOD, GOOD | {"county": HSINCHU}, actor=make_user("officer", "officer", MIAOLI))


@pytest.mark.parametrize("together", [True, False])
def test_a_new_year_takes_over_the_landfills_history(together):
    rows = [row("waste.landfill", 1000, "t", year=2022), row("waste.landfill", 300, "t")]
    for each in [rows] if together else zip(rows):
        load(*each)
    assert report()["total"] == pytest.approx(0.183 * 150 * 6.56e-4 * (1000 * exp(-0.183) + 300) * 28)


TEXT = '縣市,年度,排放源,項目,數值,單位\n苗栗縣,民國112年,道路運輸燃料,柴油,"1,000",公升\n'


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode(),
        TEXT.encode("utf-8-sig"),
        TEXT.encode("cp950"),
        TEXT.replace('"1,000"', "1000").replace(",", "\t").encode("utf-16"),
        TEXT.replace('"1,000"', "１０００").replace(",", ";").encode(),
        f"112年活動數據\n\n{TEXT},,,,,\n註：僅供測試\n".replace("\n", "\r\n").encode(),
    ],
)
def test_ordinary_text_files_give_the_same_result(content):
    load_bytes(content)
    assert report()["lines"][0]["gases"]["CO2"] == pytest.approx(2.606031792)


def book_of(*rows):
    book = openpyxl.Workbook()
    book.active.title = "說明"
    book.active.append(["Notes, left active"])
    data = book.create_sheet("廢棄物")
    data.append(COLUMNS)
    for each in rows:
        data.append([each.get(column) for column in COLUMNS])
    return book, data


def test_a_workbooks_dates_percentages_and_codes_are_read_as_meant():
    book, data = book_of(
        row("waste.incineration", 1000, "t", county=9007, period=datetime.datetime(2023, 4, 1)),
        row("waste.incineration", 0.75, "%", county=9007, field="sold_share"),
    )
    data["I3"].number_format = "0%"
    plan = load_bytes(saved(book))
    assert report("09007")["total"] == pytest.approx(1000 * 0.25 * 0.2977 * 0.4607 * 44 / 12)
    assert Value.objects.filter(period="2023-04", sheet="廢棄物", cells="I2").exists()
    assert "“說明”" in str(plan.notices[0])


@pytest.mark.parametrize(
    ("cell", "cause"),
    [("#DIV/0!", "holds the error #DIV/0!"), ("=1+1", "formula with no stored value"), (True, "not a number")],
)
def test_an_unusable_cell_is_named_with_its_sheet(cell, cause):
    with pytest.raises(FileRefusal, match=f"sheet “廢棄物”, cell I2: .*{cause}"):
        load_bytes(saved(book_of(GOOD | {"value": cell})[0]))


@pytest.mark.parametrize(
    "content", [b"", b"PK\x03\x04 broken", b"\x89PNG\x00\xff", b"\xd0\xcf\x11\xe0" + bytes(600), b"a,b\n1,2\n", sheet()]
)
def test_a_file_of_the_wrong_kind_is_refused(content):
    with pytest.raises(FileRefusal):
        load_bytes(content)


@pytest.mark.parametrize("language", ["zh-hant", "en"])
def test_every_row_of_the_template_loads_once_it_has_a_value(language):
    with translation.override(language):
        book = workbook(template_file(Inventory(county_id=MIAOLI, year=2023), "xlsx"))
    tabs = book.worksheets[:6]
    assert language == "en" or [tab.title for tab in tabs] == [
        "能源",
        "工業製程",
        "農業",
        "林業",
        "廢棄物",
        "基本統計與其他",
    ]
    cells = [each[8] for tab in tabs for each in tab.iter_rows(min_row=2)]
    for cell in cells:
        assert cell.value is None
        cell.value = 2
    plan = load_bytes(saved(book))
    assert (plan.years[0].counts["new"], plan.notices) == (len(cells), [])
    assert line_of(report(), "fuel.road", "diesel")["gases"]["CO2"] == pytest.approx(2 * 2.606031792)


def test_a_dash_is_zero_and_an_ellipsis_is_no_figure_and_both_are_told():
    plan = load(GOOD | {"value": "-"}, row("waste.compost", "…", "t"), row("waste.digestion", "NULL", "t"))
    assert [line["co2e"] for line in report()["lines"]] == [0]
    assert list(map(str, plan.notices)) == [
        "“-” is read as 0: cell I2.",
        "Cells without a figure are left out: cell I3, cell I4.",
    ]
