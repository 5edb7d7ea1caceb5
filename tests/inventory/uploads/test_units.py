"""A unit that a table states is used, wherever it stands. Where it is not clear, the officer is asked."""

import pytest

from tests.basics.sheets import formats
from tests.inventory.uploads.outcomes import csv, outcome, rows

pytestmark = pytest.mark.django_db

HEAD, ROW = "統計期|縣市別|一般廢棄物產生量|廚餘回收量", "112年|苗栗縣|321.5|12.25"
TONNES = {("2023", "waste_generated"): 321_500, ("2023", "food_waste"): 12_250}
# The first is a recognised layout, and the second goes through the mapping page.
BOTH_WAYS = pytest.mark.parametrize("period", ["統計期", "資料年"])

CLEAR = [
    f"{HEAD}; ||千公噸|千公噸; {ROW}",
    f"{HEAD}; ||(千公噸)|(千公噸); {ROW}",
    f"{HEAD}; 單位||千公噸|千公噸; {ROW}",
    f"{HEAD}; 千公噸|千公噸||; {ROW}",
    f"{HEAD}; {ROW}; 單位||千公噸|千公噸",
    f"{HEAD}; ||千公噸|公斤; 112年|苗栗縣|321.5|12250000",
    f"{HEAD}|單位; {ROW}|千公噸",
    f"{HEAD}|Unit; {ROW}|1,000 t",
    f"{HEAD}|備註; {ROW}|單位：千公噸",
    "統計期|縣市別|單位|一般廢棄物產生量|廚餘回收量; 112年|苗栗縣|仟噸|321.5|12.25",
    "統計期|縣市別|一般廢棄物產生量|單位|廚餘回收量|單位別; 112年|苗栗縣|321.5|千公噸|12250|公噸",
    f"{HEAD}; {ROW}; 單位：千公噸",
    f"{HEAD}; {ROW}; |||單位：千公噸",
    f"{HEAD}; {ROW}; 註：1.單位：千公噸。2.本表經四捨五入。",
    f"{HEAD}; {ROW}; 說明：本表單位為千公噸。",
    f"{HEAD}; {ROW}; Unit: thousand tonnes",
    f"單位：|千公噸; {HEAD}; {ROW}",
    f"單位|千公噸; {HEAD}; {ROW}",
    f"統計表|||單位：千公噸; {HEAD}; {ROW}",
    f"|||千公噸; {HEAD}; {ROW}",
    f"填報單位：環境保護局; 單位：千公噸; {HEAD}; {ROW}",
    *(
        f"{title}; {HEAD}; {ROW}"
        for title in (
            "清理概況（千公噸）",
            "清理概況【千公噸】",
            "清理概況[單位:千公噸]",
            "清理概況〔千噸〕",
            "清理概況 千公噸",
            "單位：千公噸 Unit: 1000 t",
            "單位 Unit：千公噸 1,000 Tonnes",
            "單　位︰千 公 噸",
            "單位 千公噸",
            "單位：千公噸、%",
            "單位：千公噸/年",
            "單位：10³公噸",
            "Unit: kt",
            "表3 千公噸",
            "单位：千吨",
            "Units = 1,000 M.T.",
            "Waste (thousands of metric tons)",
        )
    ),
    *(
        f"統計期|縣市別|一般廢棄物產生量{unit}|廚餘回收量{unit}; {ROW}"
        for unit in ("(千公噸)", "［千公噸］", "_千公噸", "/千公噸", " 單位：千公噸", "(千公噸)(註1)", "(1000 t)")
    ),
]


@BOTH_WAYS
@pytest.mark.parametrize("table", CLEAR)
def test_a_stated_unit_is_used(table, period):
    found = outcome(csv(table.replace("統計期", period)))
    assert (found.values, found.asks) == (TONNES, False), found.said


UNCLEAR = [
    f"單位：公噸、千公噸; {HEAD}; {ROW}",
    f"單位：公噸; {HEAD}; {ROW}; 單位：千公噸",
    f"單位：千公噸; {HEAD}; ||公噸|公噸; {ROW}",
    f"單位：千; {HEAD}; {ROW}",
    f"單位：千公噸/月; {HEAD}; {ROW}",
    f"單位：車次; {HEAD}; {ROW}",
    f"單位：千元; {HEAD}; {ROW}",
    f"單位：產生量為千公噸; {HEAD}; {ROW}",
    f"單位：100公噸; {HEAD}; {ROW}",
    f"Unit: ten thousand tonnes; {HEAD}; {ROW}",
    f"Waste, billion tonnes; {HEAD}; {ROW}",
    f"Unit: 10^5 t; {HEAD}; {ROW}",
    f"單位：|台斤; {HEAD}; {ROW}",
    f"{HEAD}|單位; {ROW}|英噸",
    f"{HEAD}; {ROW}; ||千公噸|千公噸; 111年|苗栗縣|300|12",
    f"Waste, in thousands; {HEAD}; {ROW}",
    f"{HEAD}; ||千公噸|; {ROW}",
    f"{HEAD}; {ROW}; 註：本表數字以千公噸計。",
    f"{HEAD}; {ROW}; 註：112年起單位改為千公噸",
    f"{HEAD}|備註; {ROW}|本列以千公噸計",
    f"{HEAD}|單位; {ROW}|; 111年|苗栗縣|300|12|千公噸",
]


@BOTH_WAYS
@pytest.mark.parametrize("table", UNCLEAR)
def test_an_unclear_unit_is_asked(table, period):
    found = outcome(csv(table.replace("統計期", period)))
    assert (found.values, found.asks) == ({}, True)


def test_the_answer_gives_the_unit():
    content = csv(f"{HEAD}; {ROW}; 註：本表數字以千公噸計。")
    asked = outcome(content)
    assert "The unit of “廚餘回收量” is not clear: the file says “千公噸”." in asked.said
    assert outcome(content, dict.fromkeys(asked.reading.unanswered, "千公噸")).values == TONNES
    assert outcome(content, {"unit": "kt"}).values == TONNES


def test_a_unit_that_is_given_on_the_mapping_page_settles_the_doubt():
    content = csv("年度|縣市|焚化量; 112|苗栗縣|150; 註：本表數字以千公噸或公噸計。")
    assert "Give it here" in outcome(content).said
    found = outcome(content, chosen={"焚化量": ("焚化・焚化量", "千公噸")})
    assert found.values == {("2023", "waste.incineration"): 150_000}


def test_a_mapping_cannot_contradict_the_stated_unit():
    found = outcome(csv("單位：千公噸; 年度|縣市|焚化量; 112|苗栗縣|150"), chosen={"焚化量": ("焚化・焚化量", "t")})
    assert found.errors == ["The file gives this series in “千公噸”, not in “t”."]


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (
            "年月|縣市|用電性質|售電量; |||(千度); 11201|苗栗縣|住宅|81.25",
            {("2023-01", "electricity.residential"): 81_250},
        ),
        (
            "年月|縣市|用電性質|售電量|單位; 11201|苗栗縣|住宅|8|萬度; 11202|苗栗縣|住宅|7|; 11203|苗栗縣|住宅|6|MWh",
            {(f"2023-0{n}", "electricity.residential"): kwh for n, kwh in ((1, 80_000), (2, 70_000), (3, 6000))},
        ),
        ("年月|縣市|用電性質|售電量; 11201|苗栗縣|住宅(千度)|8", {("2023-01", "electricity.residential"): 8000}),
        ("年度|縣市|毛豬; 112|苗栗縣|61.5; 單位：千頭", {("2023", "pig"): 61_500}),
        ("單位：戶；千人; 年度|縣市|戶數|人口數; 112|苗栗縣|200|530.5", {("2023", "population"): 530_500}),
        (
            "年度|縣市|人口數; 112|苗栗縣|530; 註：面積2.38平方公里，離島(0.45平方公里)，新生地(30公頃)，每千人有3床，10萬人以上者另列。",
            {("2023", "population"): 530},
        ),
    ],
)
def test_units_of_other_kinds(table, expected):
    assert outcome(csv(table)).values == expected


def test_a_unit_in_a_merged_heading_or_the_sheets_name_is_used():
    merged = formats.xlsx({"a": rows(f"{HEAD}; ||千公噸|; {ROW}")}, ["C2:D2"])
    named = formats.xlsx({"清理量(千公噸)": rows(f"{HEAD}; {ROW}")})
    assert [outcome(each).values for each in (merged, named)] == [TONNES, TONNES]


def test_a_unit_on_a_sheet_of_notes_or_above_another_table_is_asked_about():
    notes = formats.xlsx({"說明": [["單位：千公噸"]], "a": rows(f"{HEAD}; {ROW}")})
    stacked = csv(f"甲表; 單位：千公噸; {HEAD}; {ROW}; ; 乙表; {HEAD}; 111年|苗栗縣|300|12")
    assert [bool(outcome(each).reading.unanswered) for each in (notes, stacked)] == [True, True]


def test_a_unit_of_another_kind_is_refused():
    found = outcome(csv(f"{HEAD}; ||千元|千元; {ROW}"))
    assert (found.values, "“千元” does not fit" in found.said) == ({}, True)
