"""Tables of the kind that officers keep themselves, mapped as proposed. All are made up."""

import io
import json

import openpyxl
import pytest

from basics.editing.permissions import OPERATOR
from basics.sheets.cells import FileRefusal
from basics.sheets.reading import read_sheets
from factors.models import County
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services.loading import plan_file
from tests.basics.sheets import formats
from tests.inventory.uploads.outcomes import csv, outcome, proposal_for, rows
from tests.inventory.uploads.support import Uploading, stored
from tests.support import HSINCHU, MIAOLI, form_fields

pytestmark = pytest.mark.django_db

BURNT = "waste.incineration"


def miaoli():
    return County.objects.get(pk=MIAOLI)


@pytest.mark.parametrize("title", ["新竹縣歷年焚化量", "表3 新竹縣政府環境保護局 焚化量", "焚化量 Hsinchu County"])
def test_a_title_gives_the_county_and_is_refused_for_another(title):
    content = csv(f"{title}; 年度|焚化量(公噸); 112|500")
    assert outcome(content).of(HSINCHU) == {("2023", BURNT): 500}
    refused = outcome(content, county=miaoli())
    assert (refused.reading.rows, len(refused.reading.faults)) == ([], 1)
    assert "cell A1: The title says Hsinchu County" in refused.said


@pytest.mark.parametrize(("name", "corner"), [("a", "新竹縣垃圾"), ("新竹縣垃圾", "項目")])
def test_a_county_in_the_header_or_the_sheets_name_is_as_good_as_a_title(name, corner):
    content = formats.xlsx({name: rows(f"{corner}|112年; 焚化量(公噸)|500")})
    assert outcome(content).of(HSINCHU) == {("2023", BURNT): 500}
    assert "says Hsinchu County" in outcome(content, county=miaoli()).said


def test_a_title_that_names_a_township_is_pointed_out():
    assert "The title says “頭份市”, but" in outcome(csv("苗栗縣頭份市焚化量; 年度|焚化量(公噸); 112|500")).said


def test_a_book_of_several_counties_gives_the_one_that_is_wanted():
    def table(county):
        return rows(f"{county}焚化量; 年度|焚化量(公噸); 112|500")

    found = outcome(formats.xlsx({"a": table("新竹縣"), "b": table("苗栗縣")}), county=miaoli())
    assert (found.values, found.asks) == ({("2023", BURNT): 500}, False)
    assert "The title says Hsinchu County" in outcome(formats.xlsx({"苗栗縣": table("新竹縣")})).said


@pytest.mark.parametrize(("unit", "tonnes"), [("Gg", 500), ("Mt", 500_000), ("MT", None)])
@pytest.mark.parametrize("table", ["年度|縣市|焚化量({})", "單位：{}; 年度|縣市|焚化量"])
def test_a_gigagram_and_a_megatonne_are_taken_and_mt_is_asked(table, unit, tonnes):
    found = outcome(csv(table.format(unit) + "; 112|苗栗縣|0.5"))
    assert (found.values.get(("2023", BURNT)), "is not clear" in found.said) == (tonnes, not tonnes)


def by_entry(found, year):
    """Each entry's figure for the year as the table gives it, with its months added up."""
    figures = {}
    for row in (row for row in found.reading.rows if row.year == year):
        name = " ".join(filter(None, (row.key.source, row.key.item)))
        figures[name] = (figures.get(name, (0,))[0] + row.value.number, row.value.unit)
    return figures


def planned(table):
    return plan_file(OPERATOR, "a.csv", table if isinstance(table, bytes) else csv(table), Wanted())


WASTE_EMISSIONS = (
    "苗栗縣廢棄物部門溫室氣體排放量; 單位：公噸; 排放源|106年|107年; 掩埋|40000|39000; 焚化|16000|16500; 堆肥|600|620"
)


@pytest.mark.parametrize(
    "table",
    [
        WASTE_EMISSIONS,
        "苗栗縣碳排量(千公噸); 年度|掩埋|焚化; 107|39|16",
        "掩埋場甲烷產生量 單位：公噸; 年度|掩埋; 107|390",
        "畜牧溫室氣體排放量; 年度|豬|乳牛; 107|9000|4000",
        "年度|焚化排放量(公噸); 107|16500",
        "GHG emissions of waste (t); year|landfill|incineration; 2018|39000|16500",
        "住宅部門排放量; 年度|天然氣|液化石油氣; 107|60000|40000",
        "county|incinerationplant|sanitarylandfill; 苗栗縣|2|4; 彰化縣|3|1; 南投縣|0|6",
        "county|landfill sites|composting facilities; 苗栗縣|2|4",
        "縣市|焚化|掩埋; 苗栗縣|2|4",
        "垃圾處理量能 單位：座; 縣市|焚化|掩埋; 苗栗縣|2|4",
        "垃圾處理量; 項目|單位|107年; 掩埋|座|4",
        "自來水用量; 年度|住宅(度)|工業(度); 107|300|900",
        "年度|住宅(度)|工業(度); 107|300|900",
        "用電及天然氣用量; 年度|住宅(度)|工業(度); 107|300|900",
        "太陽光電發電量(度); 年度|住宅|工業; 107|300|900",
        "焚化廠底渣量(公噸); 年度|焚化; 107|300",
        "掩埋場滲出水量(公噸); 年度|總計; 107|300",
        "毛豬產值; 年度|毛豬; 107|300",
        "稻米產量; 年度|一期作|二期作; 107|300|200",
        "縣政府公務車油料使用量; 年度|車用汽油(公升); 107|300",
        "垃圾處理統計(公噸); 項目|107年; 焚化|300; 掩埋|5; 註：表列數值為二氧化碳當量",
        "節電量(度); 年度|住宅|工業; 107|300|900",
        "焚化廠設計處理量(公噸); 年度|焚化; 107|300",
    ],
)
def test_nothing_is_proposed_that_the_table_contradicts(table):
    _, series = proposal_for(read_sheets(csv(table)))
    assert series
    assert [(row.label, row.destination) for row in series if row.destination] == []


def test_emissions_can_be_mapped_as_emissions():
    chosen = {name: (f"{name}・排放量（未區分氣體種類）", "公噸") for name in ("掩埋", "焚化", "堆肥")}
    found = outcome(csv(WASTE_EMISSIONS), chosen=chosen)
    assert sum(tonnes for tonnes, _ in by_entry(found, 2018).values()) == 39000 + 16500 + 620
    assert {row.slot[0] for row in found.reading.rows} == {"co2e"}


@pytest.mark.parametrize("title", ["苗栗縣天然氣用量", "苗栗縣住宅及服務業天然瓦斯售氣量"])
def test_gas_in_du_is_cubic_metres_of_gas(title):
    found = outcome(csv(f"{title}; 年度|住宅(度)|服務業(度); 107|30000000|9000000"))
    assert by_entry(found, 2018) == {
        "fuel.residential natural_gas": (30_000_000, "度"),
        "fuel.services natural_gas": (9_000_000, "度"),
    }


TWO_LEVELS = {
    "blank under the group": """部門|項目|單位|106年|107年; 道路運輸|汽油|公秉|300000|310000; |柴油|公秉|190000|195000
        漁業|柴油|公秉|2000|2100; 住宅|用電|千度|1000000|1010000; 工業|用電|千度|5000000|5100000""",
    "the item first": """項目|部門|107年; 汽油(公秉)|道路|310000; 柴油(公秉)|道路|195000; |漁業|2100
        用電(千度)|住宅|1010000; |工業|5100000""",
    "three levels, numbered": """序號|部門|子部門|項目|提供機關|單位|2018; 1|能源|運輸|汽油|能源署|公秉|310000
        2|||柴油|能源署|公秉|195000; 3||漁業|柴油|漁業署|公秉|2100; 4||住宅|用電|台電|千度|1010000
        5||工業|用電|台電|千度|5100000""",
    "groups on rows of their own": """項目|單位|107年; 道路運輸; 汽油|公秉|310000; 柴油|公秉|195000; 漁業; 柴油|公秉|2100
        住宅; 用電|千度|1010000; 工業; 用電|千度|5100000""",
    "groups on their own rows and column": """部門|項目|單位|107年; 道路運輸; |汽油|公秉|310000; |柴油|公秉|195000; 漁業
        |柴油|公秉|2100; 住宅; |用電|千度|1010000; 工業; |用電|千度|5100000""",
    "a year a row, and a grand total": """年度|部門|項目|數量|單位; 107|道路運輸|汽油|310000|公秉; ||柴油|195000|公秉
        |漁業|柴油|2100|公秉; |住宅|用電|1010000|千度; |工業|用電|5100000|千度; ||合計|6110000|千度""",
}


@pytest.mark.parametrize("case", TWO_LEVELS)
def test_rows_under_two_levels_of_headings_are_told_apart(case):
    found = outcome(csv(f"苗栗縣盤查活動數據; {TWO_LEVELS[case]}"))
    assert by_entry(found, 2018) == {
        "fuel.road gasoline": (310_000, "公秉"),
        "fuel.road diesel": (195_000, "公秉"),
        "fuel.fishery diesel": (2_100, "公秉"),
        "electricity.residential": (1_010_000, "千度"),
        "electricity.industry": (5_100_000, "千度"),
    }, found.said
    assert not found.asks


def test_a_workbook_of_her_own_is_proposed_with_all_its_years(officer, django_capture_on_commit_callbacks):
    table = """苗栗縣歷年溫室氣體盤查活動數據彙整表; 部門|項目|110年|111年|112年|資料來源
    能源-住商|住宅用電(度)|100|101|102|台電; |服務業用電(度)|70|71|72|台電; |小計|170|172|174
    能源-運輸|汽油(公秉)|30|31|32|能源署; 農業|豬(頭)|60|61|62|農業處; |水稻一期作(公頃)|6|7|8|農糧署
    廢棄物|焚化量(公噸)|13|14|15|環保局; 基本資料|人口數(人)|540|541|542|戶政"""
    content = formats.xlsx({"活動數據": rows(table)}, ["A1:F1", "A3:A5", "A7:A8"])
    sent = Uploading(officer, django_capture_on_commit_callbacks, [content])
    sent.map()
    choices = form_fields(officer.get(sent.url), "choices")
    assert sorted(choices["years"]) == ["2021", "2022", "2023"]
    sent.post(**choices).confirm()
    assert {what: figure for (_, year, what), (figure, _) in stored().items() if year == 2021} == {
        "electricity.residential": 100,
        "electricity.services": 70,
        "gasoline": 30,
        "pig": 60,
        "first_crop": 6,
        BURNT: 13,
        "population": 540,
    }
    assert len(stored()) == 7 * 3


COAL = ("工業燃料・燃料煤・燃料用量", "公噸")


@pytest.mark.parametrize(
    "headings",
    [
        "用煤量2022|用煤量2023",
        "111年用煤量|112年用煤量",
        "用煤量(2022)|用煤量(2023)",
        "用煤量_111|用煤量_112",
        "111年(基準年)用煤量|民國112年度 用煤量",
    ],
)
def test_a_list_of_plants_with_years_in_its_headings_is_added_up(headings):
    table = f"""管制編號|廠名|縣市|{headings}; K0000001|甲廠|苗栗縣|1000|1100; K0000002|乙廠|苗栗縣|2000|2200
    K0000003|丙廠|苗栗縣|500|400; E0000001|丁廠|高雄市|9000|9100"""
    found = outcome(csv(table), chosen={"用煤量": COAL}, county=miaoli())
    assert [by_entry(found, year) for year in (2022, 2023)] == [
        {"fuel.industry steam_coal": (1000 + 2000 + 500, "公噸")},
        {"fuel.industry steam_coal": (1100 + 2200 + 400, "公噸")},
    ], found.said


@pytest.mark.parametrize("base", ["95年(基準年)", "基準年(2006)", "95年 基準年"])
def test_a_base_year_is_read_and_the_forest_is_a_removal(base):
    table = f"""苗栗縣歷年統計(單位：公噸); 類別|{base}|102年|較95年增減(%)
    甲|900000|960000|6.7; 乙|5000000|5300000|6.0; 合計|5900000|6260000|6.1; 丙|1700000|1720000|1.2"""
    groups = {"甲": "住商", "乙": "工業", "丙": "林業"}
    found = outcome(
        csv(table), chosen={name: (f"已公布總量・{to}・排放量（未區分氣體種類）", "") for name, to in groups.items()}
    )
    assert (found.values["2006", "industry"], found.values["2013", "forest"]) == (5_000_000, -1_720_000)
    assert (found.asks, found.reading.warnings, len(found.values)) == (False, [], 6)


def months(year, month="{}月"):
    return "".join(f"; {month.format(each)}|{year - 100}" for each in range(1, 13))


@pytest.mark.parametrize(
    ("name", "title", "month"),
    [
        ("{}年", "", "{}月"),
        ("{}", "", "{}"),
        ("{}年度用電", "", "{}月份"),
        ("用電量_{}", "", "{}月"),
        ("", "{}年", "{}月"),
    ],
)
def test_a_sheet_a_year_with_months_down(name, title, month):
    book = {
        name.format(year) or f"表{year - 110}": rows(
            f"苗栗縣{title.format(year)}用電統計; 月份|住宅用電(度){months(year, month)}; 全年|{12 * (year - 100)}"
        )
        for year in (111, 112)
    }
    found = outcome(formats.xlsx(book))
    expected = {(f"{1911 + y}-{m:02}", "electricity.residential"): y - 100 for y in (111, 112) for m in range(1, 13)}
    assert (found.values, found.asks) == (expected, False), found.said


def test_small_figures_under_a_period_are_not_taken_for_dates():
    found = outcome(csv("苗栗縣加油站; 項目|112年1月|112年2月|112年合計; 汽油(公秉)|5|95|100"))
    assert found.values == {("2023-01", "gasoline"): 5000, ("2023-02", "gasoline"): 95_000}


def test_months_down_and_years_across():
    found = outcome(csv("苗栗縣住宅用電(度); 月份|111年|112年; 1月|5|7; 2月|6|8"))
    assert {period: kwh for (period, _), kwh in found.values.items()} == {
        "2022-01": 5,
        "2022-02": 6,
        "2023-01": 7,
        "2023-02": 8,
    }


def test_a_copied_sheet_whose_title_has_the_old_year_is_refused():
    found = outcome(formats.xlsx({"112年": rows(f"苗栗縣111年用電; 月份|住宅用電(度){months(112)}")}))
    assert found.values == {}
    assert "cell A1: The sheet's name says 2023, but its title says 2022" in found.said


@pytest.mark.parametrize(
    "table",
    [
        "日期|縣市|住宅部門售電量(度)|服務業部門售電量(度)|機關用電售電量(度)|合計售電量(度); 2018年01月|苗栗縣|80|45|12|137",
        "苗栗縣用電(度); 類別|107年; 住宅|80; 服務業|45; 機關用電|12; 總計|137",
        "苗栗縣107年; 部門|項目|數量; 能源|住宅用電(度)|80; |服務業用電(度)|45; |機關用電(度)|12; |小計|137; 農業|豬(頭)|500",
    ],
)
def test_series_that_fall_short_of_the_total_are_warned_of(table):
    (warning,) = map(str, outcome(csv(table)).reading.warnings)
    assert "add up to 125, which falls short of" in warning
    assert "機關用電" in warning.partition("137. Not taken")[2]
    assert outcome(csv(table.replace("|12", "|0").replace("137", "125"))).reading.warnings == []


def test_a_further_column_of_taipowers_is_named():
    table = "日期|縣市|住宅(度)|服務業(度)|機關用電(度)|農林漁牧(度)|工業(度); 2018年01月|苗栗縣|80|45|12|2|500"
    assert "cell E1: “機關用電(度)” is none of the four uses" in outcome(csv(table)).said


@pytest.mark.parametrize("township", ["※泰安鄉", "泰安鄉*", "△泰安鄉", "泰安鄉(山地原住民鄉)", "18.泰安鄉 Taian"])
def test_a_marked_township_is_still_a_township(township):
    table = "113年12月 鄉鎮戶數及人口數; 區域別|戶數|人口數; 苗栗縣|1100|3300; 苗栗市|600|1800; 頭份市|400|1200"
    found = outcome(csv(f"{table}; {township}|100|300"))
    assert (found.values, found.asks, found.reading.warnings) == ({("2024", "population"): 3300}, False, [])


@pytest.mark.parametrize(("count", "warned"), [(999, False), (1000, True), (1001, False)])
def test_any_list_that_stops_at_a_thousand_rows_is_warned_of(count, warned):
    plants = "".join(f"; 112|苗栗縣|第{number}廠|1" for number in range(count))
    found = outcome(csv(f"年度|縣市|廠名|焚化量(公噸){plants}"))
    assert (found.values, "exactly 1,000 rows" in found.said) == ({("2023", BURNT): count}, warned)


@pytest.mark.parametrize(
    "document",
    [
        {
            "2022": {"Name": "垃圾焚化量", "Unit": "公噸", "苗栗縣": "120500", "彰化縣": "270300"},
            "2023": {"Name": "垃圾焚化量", "Unit": "公噸", "苗栗縣": "121400", "彰化縣": "268900"},
        },
        {"title": "焚化量", "unit": "公噸", "data": {"苗栗縣": {"111年": 120500, "112年": 121400}}},
        {"2022": {"苗栗縣": {"焚化量(公噸)": 120500}}, "2023": {"苗栗縣": {"焚化量(公噸)": 121400}}},
        {"title": "苗栗縣焚化量(公噸)", "values": {"2022": 120500, "2023": 121400}},
    ],
)
def test_json_whose_keys_are_years_or_counties_can_be_mapped(document):
    found = outcome(json.dumps(document).encode())
    assert found.values == {("2022", BURNT): 120_500, ("2023", BURNT): 121_400}, found.said


def test_a_unit_that_does_not_fit_is_refused_at_its_own_cell():
    table = "年度|縣市|焚化量|單位; 111|苗栗縣|5|公噸; 112|苗栗縣|6|公頃"
    assert [fault.cell for fault in outcome(csv(table)).reading.faults] == ["D3"]


GASES = "county|year|source|name|method|field|value|unit" + "".join(
    f"; 苗栗縣|2014|fuel.industry|甲廠|reported|{each}" for each in ("co2|1000|t", "ch4|{}", "co2e|{}")
)


@pytest.mark.parametrize(
    ("methane", "co2e", "warned"),
    [
        ("1|t", "1028|tCO2e", True),  # 1,000 + 1 × 28
        ("10000|kg", "1.25|千公噸CO2e", True),  # 1,000 + 10 × 25, by AR4
        ("500|tCO2e", "1500|tCO2e", True),
        ("1|t", "300|tCO2e", False),
    ],
)
def test_a_co2e_that_is_the_sum_of_its_gases_is_warned_of(methane, co2e, warned):
    warnings = planned(GASES.format(methane, co2e)).warnings
    assert any("equals the sum of the gases" in str(each) for each in warnings) == warned


def test_a_value_hidden_under_a_merge_is_not_loaded():
    table = "縣市|年度|排放源|期間|數值|單位" + "".join(
        f"; 苗栗縣|2022|electricity.residential|2022-0{month}|2000000|度" for month in (1, 2)
    )
    book = openpyxl.load_workbook(io.BytesIO(formats.xlsx({"a": rows(table)})))
    book.active.merged_cells.add("E2:E3")  # which, unlike merge_cells, leaves E3 its value
    assert book.active["E3"].value == 2_000_000
    (reading,) = planned(formats.saved(book)).readings
    assert [row.slot for row in reading.rows] == [("amount", "2022-01")]


def test_an_activity_sheet_takes_a_date_of_the_republic_and_megatonnes():
    table = """county|year|source|item|field|period|value|unit; 苗栗縣|2023|electricity.residential|||112/05/25|1000|度
    苗栗縣|2014|published|industry|co2e||5.2|MtCO2e"""
    plan = planned(table)
    assert plan.readings[0].rows[0].slot == ("amount", "2023-05")
    assert plan.years[0].figures_after().total == 5_200_000


@pytest.mark.parametrize("value", ["NO,IE", "NE/NO", "N0", "無機場"])
@pytest.mark.parametrize("source", ["fuel.aviation", "electricity.rail"])
def test_what_is_neither_a_number_nor_one_key_is_refused_at_its_cell(source, value):
    with pytest.raises(FileRefusal, match=r"cell E2: .* give one of NO, NE, IE and C"):
        planned(f"county|year|source|item|value|unit; 苗栗縣|2023|{source}||{value}|")
