"""A total and its parts are never added, across columns or down rows."""

import pytest

from basics.editing.permissions import OPERATOR
from basics.sheets.reading import read_sheets
from factors.models import County
from inventory.core.engine.entries import Origin
from inventory.uploads.mapping.reading import from_json
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.recognition import read_file
from tests.basics.sheets import formats
from tests.inventory.uploads import samples
from tests.inventory.uploads.outcomes import Outcome, csv, outcome, proposal_for, rows
from tests.support import HSINCHU, MIAOLI

pytestmark = pytest.mark.django_db

PEOPLE = {("2023", "population"): 7000}
POPULATION = ("基本統計・人口數・人口數", "人")


def townships(date):
    table = f"""||中華民國{date}
    區域別|戶數合計|人口數||
    ||計|男|女
    苗栗縣|2500|7000|3600|3400
    苗栗市|1300|3500|1800|1700
    竹南鎮|700|2400|1250|1150
    三義鄉|500|1100|550|550"""
    return formats.xlsx({"苗栗縣": rows(table)}, ["A2:A3", "B2:B3", "C2:E2"])


@pytest.mark.parametrize("date", ["112年底", "112年12月底", "112年12月31日"])
def test_a_county_over_its_townships_by_sex_counts_once(date):
    found = outcome(townships(date))
    assert (found.values, found.asks, found.reading.warnings) == (PEOPLE, False, [])


@pytest.mark.parametrize(
    "table",
    [
        "年度|縣市|人口數|男性人口數|女性人口數|65歲以上人口數; 112|苗栗縣|7000|3600|3400|1400",
        "年度|縣市|男|女|總人口數|人口密度|戶數; 112|苗栗縣|3600|3400|7000|290|2500",
        "人口數; 年度|縣市|合計|0-14歲|15-64歲|65歲以上; 112|苗栗縣|7000|900|4700|1400",
        "年度|縣市|性別|人口數; 112|苗栗縣|計|7000; ||男|3600; ||女|3400",
        "年度|縣市|性別|人口數; 112||計|50; |新竹縣|男|30; ||女|20; ||計|7000; |苗栗縣|男|3600; ||女|3400",
        "年度|縣市|人口數|原住民人口數|人口數增加率; 112|苗栗縣|7000|110|0.5",
        "年度|縣市|人口數; 112|苗栗縣|7000; 112|苗栗市|4000; 112|竹南鎮|3000; 112|新竹縣|50; 112|竹北市|50",
        "年度|縣市|鄉鎮|人口數; 112|苗栗縣||7000; 112|苗栗縣|苗栗市|4000; 112|苗栗縣|竹南鎮|3000",
        "年度|縣市|鄉鎮|人口數; 112|苗栗縣|苗栗市|4000; 112|苗栗縣|竹南鎮|3000; 112|苗栗縣|苗栗縣|7000",
        "年度|縣市|鄉鎮|人口數; 112|苗栗縣|苗栗市|4000; ||竹南鎮|3000; ||苗栗縣合計|7000",
        "年度|縣市|鄉鎮|人口數; 112|苗栗縣|苗栗市|4000; ||中苗里|1500; ||北苗里|2500; ||竹南鎮|3000",
        "年度|縣市|鄉鎮|人口數; 112|苗栗縣|山線|4000; ||苗栗市|2500; ||三義鄉|1500; ||竹南鎮|3000",
        "年度|縣市|鄉鎮|人口數; 112|苗栗縣|苗栗市|4000; ||其中：市區|900; ||竹南鎮|3000",
        "年度|縣市|鄉鎮|人口數; 112|苗栗縣|合計|7000; ||苗栗市|4000; ||三義鄉|1100",
        "年度|縣市|性別|年齡|人口數; 112|苗栗縣|計|計|7000; 112|苗栗縣|男|計|3600; 112|苗栗縣|計|0-14|900",
        "年度|縣市|人口數; 112|苗栗縣|7000; 112|臺灣省|7000; 112|總計|7000",
        "統計年|區域別|年底人口數; 112|苗栗縣|7000; 112|苗栗市|4000",
        "統計年|區域別|年底人口數; 112|苗栗縣苗栗市|4000; 112|苗栗縣苗栗市中苗里|900; 112|苗栗縣竹南鎮|3000",
        "統計年|區域別|年底人口數; 112|苗栗縣|7000; 112|苗栗縣苗栗市|4000; 112|苗栗縣竹南鎮|…",
    ],
)
def test_the_total_is_read_alone(table):
    found = outcome(csv(table))
    assert (found.values, found.asks) == (PEOPLE, False), found.said


def test_a_countys_own_row_holds_where_only_some_townships_are_listed():
    found = outcome(csv("年度|縣市|人口數; 112|苗栗縣|7000; 112|苗栗市|4000; 112|三義鄉|1100"))
    assert found.values == PEOPLE
    assert "the total is 7,000, but its parts add up to 5,100. The total is taken." in found.said


TWO_TOWNSHIPS = "年度|縣市|鄉鎮|人口數; 112|苗栗縣|頭份鎮|4000; 112|苗栗縣|泰安鄉|3000"


@pytest.mark.parametrize("label", ["上年同期", "平均", "較上年增減", "山線地區", "原住民鄉", "山地鄉", "平地鄉鎮"])
def test_a_comparison_or_a_group_among_townships_is_left_out_with_a_warning(label):
    found = outcome(csv(f"{TWO_TOWNSHIPS}; 112|苗栗縣|{label}|3001"))
    assert (found.values, found.asks) == (PEOPLE, False)
    assert [label in str(warning) for warning in found.reading.warnings] == [True]


@pytest.mark.parametrize("label", ["客家鄉", "中港溪流域", "竹北市", "北區"])
def test_a_row_that_is_no_township_of_the_county_stops_the_sum_unless_the_county_has_its_own(label):
    table = f"{TWO_TOWNSHIPS}; 112|苗栗縣|{label}|3001"
    found = outcome(csv(table))
    assert found.values == {}
    assert f"{label}” is a part of Miaoli County" in found.said
    assert outcome(csv(f"{table}; 112|苗栗縣|合計|7000")).values == PEOPLE


@pytest.mark.parametrize("label", ["其他", "三義", "三義鄉 Sanyi"])
def test_a_remainder_and_a_township_in_another_spelling_are_added(label):
    assert outcome(csv(f"{TWO_TOWNSHIPS}; 112|苗栗縣|{label}|500")).values == {("2023", "population"): 7500}


def test_a_township_that_equals_the_others_together_is_no_total():
    assert outcome(csv(f"{TWO_TOWNSHIPS}; 112|苗栗縣|三義鄉|1000")).values == {("2023", "population"): 8000}


def test_another_countys_row_is_not_added_to_the_sheets_county():
    content = formats.xlsx({"苗栗縣": rows("年度|鄉鎮|人口數; 112|竹南鎮|3000; 112|三義鄉|1100; 112|新竹縣|50")})
    assert "This row is of “新竹縣”, not of Miaoli County" in outcome(content).said


TARIFFS = "日期|縣市|表燈非營業用電售電量(度)|表燈營業用電(住宅用)售電量(度)|表燈營業用電(住宅用)抄表戶數|合計; 2019年01月|苗栗縣|7000|500|12|7500"


@pytest.mark.parametrize(
    ("table", "proposed"),
    [
        (TARIFFS, []),
        (f"住宅用電 單位：度; {TARIFFS}", ["合計"]),
        ("年度|縣市|男性人口數|女性人口數; 112|苗栗縣|3600|3400", []),
        ("年度|縣市|焚化廠數|焚化量(公噸)|焚化率; 112|苗栗縣|1|150000|55", ["焚化量(公噸)"]),
        ("年度|縣市|毛豬飼養場數|毛豬在養頭數|毛豬屠宰頭數; 112|苗栗縣|150|60000|90000", ["毛豬在養頭數"]),
        ("年度|縣市|住宅用戶數|工業用電戶數; 112|苗栗縣|150|600", []),
        ("毛豬屠宰量; 年度|縣市|頭數; 112|苗栗縣|90000", []),
        ("65歲以上人口; 年度|縣市|人口數; 112|苗栗縣|1400", []),
        ("毛豬及山羊; 年度|縣市|合計|毛豬|山羊; 112|苗栗縣|600|500|100", ["毛豬", "山羊"]),
        ("年度|縣市|掩埋量(公噸)|掩埋處理量(公噸); 112|苗栗縣|600|500", []),
    ],
)
def test_only_a_whole_amount_is_proposed(table, proposed):
    _, series = proposal_for(read_sheets(csv(table)))
    assert [row.label for row in series if row.destination] == proposed


def test_adding_columns_is_a_choice():
    content, both = csv("年度|縣市|男|女; 112|苗栗縣|3600|3400"), {"男": POPULATION, "女": POPULATION}
    assert "To add them up, tick the box" in outcome(content, chosen=both).said
    assert outcome(content, chosen=both, add_series=True).values == PEOPLE


@pytest.mark.parametrize("total", ["計", "全體"])
def test_a_total_cannot_be_added_to_its_part_even_by_choice(total):
    content = csv(f"年度|縣市|{total}|男|女; 112|苗栗縣|7000|3600|3400")
    found = outcome(content, chosen={total: POPULATION, "男": POPULATION}, add_series=True)
    assert found.errors == [f"This series is a part of “{total}”, and cannot be added to it. Keep only one of them."]


def test_a_mapping_of_the_first_release_that_adds_a_total_to_its_parts_gives_the_total():
    target = {"source": "statistic", "item": "population", "field": "amount", "unit": ""}
    shape = {"header_rows": 1, "county": ":縣市", "period": ":年度", "month": "", "category": "", "add_up": False}
    stored = {
        "shape": shape | {"left_out": []},
        "signature": "|人口數|女性人口數|年度|男性人口數|縣市",
        "targets": dict.fromkeys(["人口數", "男性人口數", "女性人口數"], target),
        "tier": 2,
        "reference": "",
        "name": "人口",
    }
    sheets = read_sheets(csv("年度|縣市|人口數|男性人口數|女性人口數; 112|苗栗縣|7000|3600|3400"))
    found = Outcome(read_file(OPERATOR, sheets, Wanted(), Origin(), {}, [from_json(stored)]), [])
    assert (found.values, len(found.reading.warnings)) == (PEOPLE, 2)


@pytest.mark.parametrize(("months", "periods"), [(12, 12), (3, 1)])
def test_a_year_is_not_kept_beside_its_months(months, periods):
    table = "期間|縣市|捷運用電(度); 112年|苗栗縣|120" + "".join(f"; {n + 1}月|苗栗縣|10" for n in range(months))
    values = outcome(csv(table)).values
    assert (sum(values.values()), len(values)) == (120, periods)


def test_months_across_are_proposed_before_their_total():
    found = outcome(csv("112年捷運用電 單位：度; 縣市|1月|2月|合計; 苗栗縣|5|6|11"))
    assert found.values == {("2023-01", "electricity.rail"): 5, ("2023-02", "electricity.rail"): 6}


def test_a_total_printed_as_a_dash_is_no_disagreement():
    table = "112年1月銷售量; 縣市別|站數|汽油|柴油|合計; 苗栗縣|3|100|50|-; 合計|-|-|-|-"
    assert outcome(csv(table)).reading.warnings == []


def test_warnings_are_only_of_the_chosen_counties_and_years():
    def warnings(sheets, **wanted):
        return len(outcome(formats.xlsx(sheets), **wanted).reading.warnings)

    tainan, miaoli, hsinchu = (County.objects.get(pk=code) for code in ("67000", MIAOLI, HSINCHU))
    assert [warnings(samples.LONG, county=each) for each in (tainan, miaoli)] == [1, 0]
    wrong_total = samples.stations(1, total=999)
    assert [warnings(wrong_total, year=year) for year in (2023, 2022)] == [1, 0]
    assert warnings(wrong_total, county=hsinchu) == 0
    mapped = {"a": rows("年度|縣市|毛豬(頭); 111|苗栗縣|5; 111|總計|900; 112|苗栗縣|5; 112|總計|5")}
    assert [warnings(mapped, year=year) for year in (2022, 2023)] == [1, 0]
