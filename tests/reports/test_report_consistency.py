"""The parts of a report agree with one another, and say what their figures rest on."""

import re

import pytest
from django.utils import translation

from basics.quantities.rounding import readable
from basics.quantities.years import years_in_prose
from basics.sheets.writing import text_width
from inventory.compilation import compilation_of
from inventory.models import Target
from reports.charts.analysis import by_effect
from reports.document.blocks import Tabulation
from reports.document.grids import FONT_SIZE, PADDING
from reports.tables import build
from reports.tables.causes import Change
from tests.inventory.estimates.support import LIENCHIANG, fill
from tests.inventory.review.support import whole_year
from tests.reports.printed import Printed
from tests.support import MIAOLI, TAIPEI, TAIPEI_FILE, inventory_of, load, load_file, row, settle

pytestmark = pytest.mark.django_db


def in_chinese(**which):
    with translation.override("zh-hant"):
        return Printed(**which)


def missing_sources(printed):
    """The summary's count, Chapter 3's, and how many Chapter 3 names."""
    counted, names = re.search(r"有 (\d+) 個未估算或資料不全：(.*?)。", printed.chapters["邊界與方法"]).groups()
    named = re.sub("（.*?）", "", names).split("、")
    return int(re.search(r"有 (\d+) 個", printed.chapters["摘要"])[1]), int(counted), len(named)


def test_a_year_of_published_totals_counts_its_gaps_once_and_has_tonnes_a_person():
    load_file(TAIPEI_FILE)
    printed = in_chinese(county=TAIPEI)
    assert len(set(missing_sources(printed))) == 1
    people = re.search(r"年底人口數為 ([\d,]+) 人", printed.text)[1]
    tonnes = 10_931_600 / int(people.replace(",", ""))
    assert f"平均每人 {tonnes:.1f} 公噸。人口數採第一章" in printed.chapters["摘要"]
    assert f"以人口 {people} 人計，平均每人 {tonnes:.2f} 公噸" in printed.text


def test_a_year_stated_in_another_gwp_set_says_so_throughout(miaoli):
    printed = in_chinese(year=2019)
    assert "全球暖化潛勢：IPCC AR4" in printed.document.cover
    assert all("全數沿用以 IPCC AR4" in printed.chapters[each] for each in ("摘要", "盤查標準與基準年"))
    assert "乘以 IPCC AR5" not in printed.text


def test_miaoli_has_one_name_for_one_figure_and_reads_as_chinese(miaoli):
    Target.objects.create(county_id=MIAOLI, year=2030, reduction=30, basis="縣務會議決議")
    printed = in_chinese()
    assert len(set(missing_sources(printed))) == 1
    name = "工業燃料・列管事業固定排放"
    assert printed.row("水準評估", name)["排放量 （公噸 CO₂e）"] == "975,943.734"
    assert f"「{name}」" in printed.chapters["數據品質"]
    assert any(name in chart.labels for chart in printed.charts)
    assert "基準年 108 年（2019）的排放量均以 AR4 計算" in printed.chapters["摘要"]
    assert re.fullmatch(r"\d\.\d\d", printed.rows("優先改善")[0]["不確定性可降低（百分點）"])
    assert {each["單位"] for each in printed.rows("活動數據與排放量") if "雞" in each["排放源"]} == {"隻"}
    assert not [each for each in printed.rows("排放係數一覽") if "雞" in each["係數"] and "頭" in each["數值"]]
    assert "119 年（2030）目標的依據或說明：縣務會議決議" in printed.text


def test_an_estimate_says_what_it_assumes_and_tabulates_nothing_that_is_not_there():
    fill(county=LIENCHIANG)
    printed = in_chinese(county=LIENCHIANG)
    assert "係依假設的售電比例" in printed.chapters["盤查結果"]
    assert not [each for each in printed.rows("活動數據與排放量") if re.search("^軌道|稻田", each["排放源"])]
    assert re.search("未列表的項目：[^。]*稻田", printed.text)
    assert all(said in printed.text for said in ("共 9 級", "經過年數＝"))
    assert "氧化比例" in [each["參數"] for each in printed.rows("其他計算參數")]


def test_activity_and_factor_stay_on_one_row_beside_a_draft_year():
    fill(2019, 2023, county="65000")
    tables = (each for each in in_chinese(county="65000").document.blocks if isinstance(each, Tabulation))
    (grid,) = next(each for each in tables if each.caption.title == "活動數據與排放量：燃料").grids
    assert "未核定" in grid.heads[2]
    assert grid.widths[1] >= text_width("公噸油當量") / 2 * FONT_SIZE + 2 * PADDING


def test_a_partial_year_is_not_set_against_a_later_base_year(miaoli):
    load(*(row("electricity.residential", 5, "GWh", year=year) for year in (2010, 2011)))
    printed = in_chinese(year=2011)
    assert len(set(missing_sources(printed))) == 1
    assert not re.search("共同排放源|共 1 項", printed.text)
    assert printed.rows("排放量的不確定性")[-1]["排放源"] == "不完整總量"
    assert [each["年度"] for each in printed.rows("歷年排放量")] == ["99年 (2010)", "100年 (2011)"]


@pytest.mark.parametrize(
    ("now", "said"), [(-250, "Removals up 150.00%"), (-99, "Removals down 1.00%"), (5, "Now a net source")]
)
def test_a_sinks_change_is_in_words(now, said):
    forest = {"item": "forest", "field": "co2e"}
    load(row("published", -100, "tCO2e", year=2019, **forest), row("published", now, "tCO2e", **forest))
    settle()
    assert build("base-year", compilation_of(inventory_of())).rows[-1].cells[-1].text == said


@pytest.mark.usefixtures("made_up_county")
def test_a_chart_of_causes_headlines_its_largest_bar():
    load(*whole_year(200, year=2019), *whole_year(100))
    settle()
    assert by_effect(Change(compilation_of(inventory_of()))).title.startswith("Activity lowered")


def test_a_sentence_has_one_form_of_year_and_no_idle_decimal():
    assert years_in_prose("與 108年 (2019) 不同，12年 (2019)") == "與 108 年（2019）不同，12年 (2019)"
    assert [readable(each).zh for each in (82_000_000, 10_932_000)] == ["8,200 萬公噸", "1,093.2 萬公噸"]


@pytest.mark.usefixtures("made_up_county")
def test_a_change_without_a_known_cause_follows_the_causes_and_names_its_group():
    steam = [
        row("steam.industry", t, "tCO2e", field="co2e", method="reported", year=y)
        for y, t in ((2019, 9000), (2023, 1000))
    ]
    load(*whole_year(200, year=2019), *whole_year(100), *steam)
    assert re.search(
        "可分析的原因中，用電.*。另工業類別中僅有排放量的項目減少 8,000 公噸", in_chinese().chapters["摘要"]
    )
