"""Periods, marks, names and stacked tables, as statistics print them."""

import pytest

from tests.basics.sheets import formats
from tests.inventory.uploads.outcomes import csv, outcome, rows

pytestmark = pytest.mark.django_db

SALES, HOMES = "年月|縣市|用電性質|售電量(度)", "electricity.residential"
WASTE, STATIONS = "統計期|縣市別|一般廢棄物產生量|廚餘回收量", "縣市別|站數|汽油|柴油|合計"
GENERATED = ("2023", "waste_generated")


@pytest.mark.parametrize(
    "month",
    [
        *("2023M02", "2023m2", "112Y02M", "11202.0", "202302.0", '="11202"', "112.02", "1120228", "2023.02.01"),
        *("Feb 2023", "2023 Feb.", "February, 2023", "一一二年二月", "民國一百一十二年二月", "112年2月 Feb. 2023"),
        *("112年2月ⓟ", "11202(r)", "112年2月底", "2023/2/1 00:00"),
    ],
)
def test_months(month):
    assert outcome(csv(f"{SALES}; {month}|苗栗縣|住宅|81")).values == {("2023-02", HOMES): 81}


@pytest.mark.parametrize(
    "year", ["112年ⓟ", "112Y", "112年 2023", "2023(112)", "112年1-12月", "112年全年", "112年(註2)"]
)
def test_years(year):
    assert outcome(csv(f"{WASTE}; {year}|苗栗縣|900|80")).values[GENERATED] == 900


@pytest.mark.parametrize(
    ("written", "months"),
    [
        (["112.09", "112.1", "112.11"], [9, 10, 11]),
        (["112.01", "112.1"], [1, 10]),
        (["112.1", "112.2", "112.3"], [1, 2, 3]),
        (["112.1"], []),
        (["112.9", "112.1", "112.11"], [9, 11]),
    ],
)
def test_a_month_after_a_point_is_told_by_its_neighbours_or_refused(written, months):
    table = {"a": rows("; ".join([SALES, *(f"{each}|苗栗縣|住宅|81" for each in written)]))}
    found = outcome(formats.xlsx(table))
    assert [period for period, _ in found.values] == [f"2023-{month:02}" for month in months]
    assert ("could be January or October" in found.said) == (len(months) < len(written))


def test_months_after_a_point_across_a_header():
    found = outcome(formats.xlsx({"a": rows("捷運用電(度); 縣市|112.09|112.1; 苗栗縣|5|6")}))
    assert found.values == {("2023-09", "electricity.rail"): 5, ("2023-10", "electricity.rail"): 6}


@pytest.mark.parametrize(
    ("figure", "notice"),
    [
        *((each, "marked as revised") for each in ("ⓡ 1,234", "1234(r)", "r1,234", "1,234 ®", "1234（修正）")),
        *((each, "marked as provisional") for each in ("1234(p)", "ⓟ1234", "1,234 p", "[P] 1234", "1234ⓔ")),
        *((each, "with a note") for each in ("1234*", "1,234(註1)", "1234①", "※1234", "1234 (2)")),
    ],
)
def test_a_marked_figure_is_read_with_a_notice(figure, notice):
    found = outcome(csv(f"{WASTE}; 112年|苗栗縣|{figure}|80"))
    assert (found.values[GENERATED], notice in found.said) == (1234, True)


@pytest.mark.parametrize("figure", ["1234²", "12 34", "1234e", "(1,234)", "約1234", "<5", "1234~1300"])
def test_what_is_no_plain_figure_is_refused(figure):
    found = outcome(csv(f"{WASTE}; 112年|苗栗縣|{figure}|80"))
    assert (GENERATED in found.values, found.asks) == (False, True)


@pytest.mark.parametrize(
    "name",
    [
        "苗栗縣(註1)",
        "苗栗縣 Miaoli County",
        "Miaoli County 苗栗縣",
        "苗栗縣*",
        "苗栗縣¹",
        "苗栗縣 1)",
        "10005 苗栗縣",
        "苗栗縣（含外海）",
    ],
)
def test_a_countys_name_with_a_note(name):
    assert outcome(csv(f"{WASTE}; 112年|{name}|900|80")).values[GENERATED] == 900


@pytest.mark.parametrize(
    "names", [["苗栗縣 Taipei City"], ["苗栗縣(頭份市)"], ["苗栗縣", "苗栗縣(註1)"], ["苗栗縣", "苗栗縣 Miaoli"]]
)
def test_a_name_that_may_be_another_place_or_a_repetition_is_refused(names):
    found = outcome(csv("; ".join([WASTE, *(f"112年|{name}|900|80" for name in names)])))
    assert (found.values, found.asks) == ({}, True)


@pytest.mark.parametrize("figure", ["(1,234,567)", "（1234567）", "1,234,567-", "–1,234,567", "( 1,234,567.0 )"])
def test_accounts_negatives(figure):
    table = f"county|year|source|item|field|value|unit; 苗栗縣|2023|published|forest|co2e|{figure}|tCO2e"
    assert outcome(csv(table)).values == {("2023", "forest"): -1_234_567}


@pytest.mark.parametrize("figure", ["--", "－－", "---", "N/A", "NULL", ".."])
def test_a_sign_for_no_figure_is_not_zero(figure):
    found = outcome(csv(f"{SALES}; 11201|苗栗縣|住宅|81; 11202|苗栗縣|住宅|{figure}"))
    assert (found.values, found.asks) == ({("2023-01", HOMES): 81}, False)


@pytest.mark.parametrize(
    ("figure", "said"), [("#DIV/0!", "holds the error"), ("約5", "not a number"), ("", "without a figure")]
)
def test_a_first_row_without_its_figure_is_not_taken_for_the_header(figure, said):
    table = f"日期|縣市|捷運用電(度); 2023-01|苗栗縣|{figure}; 2023-02|苗栗縣|6; 2023-03|苗栗縣|7"
    assert said in outcome(csv(table)).said


def test_figures_that_are_kept_as_text_by_a_formula():
    assert outcome(csv(f'{SALES}; ="11201"|苗栗縣|住宅|="8100"')).values == {("2023-01", HOMES): 8100}


@pytest.mark.parametrize("empty", ["NULL|NULL|NULL", "null||", "-|-|-", "-||-"])
def test_empty_rows_are_passed_over(empty):
    table = "; ".join(["日期|縣市|合計售電量(度)", "2019年12月|苗栗縣|24", *[empty] * 3, "2019年11月|苗栗縣|26", empty])
    found = outcome(csv(table), chosen={"合計售電量(度)": ("住宅用電・用電量", "度")})
    assert (found.values, found.asks) == ({("2019-12", HOMES): 24, ("2019-11", HOMES): 26}, False)


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        (["108Y12M"], {("2019", "population"): 5000}),
        (["108Y11M", "108Y12M"], {("2019", "population"): 5001}),
        (["108Y6M"], {}),
    ],
)
def test_a_stock_is_that_of_december(dates, expected):
    lines = [f"苗栗縣|{5000 + index}|{date}" for index, date in enumerate(dates)]
    found = outcome(csv("; ".join(["COUNTY|P_CNT|INFO_TIME", "縣市名稱|人口數|資料時間", *lines])))
    assert (found.values, "counted at the year's end" in found.said) == (expected, not expected)


def test_a_population_by_age_at_midyear_is_not_the_years():
    found = outcome(csv("人口數; 112年6月底; 區域別|性別|總計; 總計|計|900; 苗栗縣|計|900"))
    assert (found.values, found.reading.national, found.asks) == ({}, [], True)


SPANS = [
    *("114年1月至11月", "114年1-11月", "114年1～11月份", "114年1月至114年11月", "113年12月至114年11月", "114年1、2月"),
    *(
        "114年11月累計",
        "114年截至11月",
        "114年11月止",
        "114年第3季",
        "114年上半年",
        "114年前11月",
        "一一四年一月至十一月",
    ),
    "114年 Jan.-Nov.",
]


@pytest.mark.parametrize("span", SPANS)
@pytest.mark.parametrize(
    "table",
    [
        f"{{}}各縣市銷售量; {STATIONS}; 苗栗縣|100|2600|1800|4400",
        "{}焚化量(公噸); 縣市|數量; 苗栗縣|2600",
        "{}焚化量(公噸); 年度|縣市|數量; 114|苗栗縣|2600",
        "期間|縣市|焚化量(公噸); {}|苗栗縣|2600",
    ],
)
def test_a_range_of_months_is_neither_its_first_month_nor_the_year(table, span):
    found = outcome(csv(table.format(span)), {"year": "2025", "month": "1"})
    assert (found.values, found.asks) == ({}, True)


@pytest.mark.parametrize(
    ("title", "period"),
    [
        ("114年1月至12月", "2025"),
        ("114年全年", "2025"),
        ("114年十一月", "2025-11"),
        ("114年各縣市銷售量(11月)", "2025-11"),
        ("114年11月 製表日期：115年1月5日", "2025-11"),
    ],
)
def test_a_titles_period(title, period):
    assert outcome(csv(f"{title}; {STATIONS}; 苗栗縣|100|26|18|44")).values[period, "gasoline"] == 26_000


OCTOBER = f"114年10月份銷售量統計表; {STATIONS}; 苗栗縣|100|24|17|41"
NOVEMBER = f"114年11月份銷售量統計表; {STATIONS}; 苗栗縣|100|23|16|39"


@pytest.mark.parametrize(
    "table",
    [
        f"{OCTOBER}; ; {NOVEMBER}",
        f"{OCTOBER}; {NOVEMBER}",
        f"{OCTOBER}; 資料來源：測試; {NOVEMBER}",
        f"{OCTOBER}; ; 114年11月份銷售量統計表; 縣市別|柴油|汽油|站數; 苗栗縣|16|23|100",
        f"{OCTOBER}; 單位：公秉; ; 114年11月份; 單位：公升; {STATIONS}; 苗栗縣|100|23000|16000|39000",
        f"{OCTOBER}; 114年10月份銷售量統計表(續); {STATIONS}; 臺北市|1|1|1|2; ; {NOVEMBER}",
        f"{OCTOBER}; ; {NOVEMBER}; ; 站數分析; 縣市別|5以下|5至10|10以上; 苗栗縣|7|8|9",
    ],
)
def test_stacked_tables_are_read_each_under_its_own_title(table):
    found = outcome(csv(table))
    kilolitres = {where: litres / 1000 for where, litres in found.values.items()}
    assert not found.asks, found.said
    assert kilolitres == {
        ("2025-10", "gasoline"): 24,
        ("2025-10", "diesel"): 17,
        ("2025-11", "gasoline"): 23,
        ("2025-11", "diesel"): 16,
    }


def test_a_stacked_table_of_another_series_is_not_read_by_the_first_ones_mapping():
    table = "毛豬在養量; 縣市|111|112; 苗栗縣|500|600; ; 焚化量; 縣市|109|110; 苗栗縣|7000|8000"
    found = outcome(csv(table))
    assert found.values == {("2022", "pig"): 500, ("2023", "pig"): 600}
    assert "on the same sheet are not read: row 5" in found.said
