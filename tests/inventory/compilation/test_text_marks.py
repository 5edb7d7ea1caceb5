"""How an officer's text is read."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from basics.quantities.text import Refusal
from inventory.compilation.narrative.marks import (
    PastedRow,
    PastedTable,
    PlacedPicture,
    Prose,
    Span,
    Subheading,
    from_plain,
    parts_of,
)
from inventory.compilation.narrative.texts import check_tables, tidy_marked


def plain(text, item=False):
    return Prose((Span(text),), item)


@pytest.mark.parametrize(
    ("text", "part"),
    [
        ("## 產業", Subheading("產業")),
        ("＃＃\u3000產業", Subheading("產業")),
        ("##產業", Subheading("產業")),
        ("####", plain("####")),
        ("\u3000\u3000本縣", plain("\u3000\u3000本縣")),
        ("\u3000\u3000## 產業", Subheading("產業")),
        ("#1 機組", plain("#1 機組")),
        ("以**製造業**為主", Prose((Span("以"), Span("製造業", True), Span("為主")))),
        ("- ＊＊甲＊＊", Prose((Span("甲", True),), item=True)),
        ("2**3", plain("2**3")),
        ("****", plain("****")),
        ("\\## **甲**", plain("## **甲**")),
        ("[圖片 3] 位置圖", PlacedPicture(3, "位置圖")),
        ("［圖片３］", PlacedPicture(3, "")),
        ("[Picture 12] Map", PlacedPicture(12, "Map")),
        ("見 [圖片 3]", plain("見 [圖片 3]")),
        ("[表] 沒有表格", plain("[表] 沒有表格")),
    ],
)
def test_one_line(text, part):
    assert parts_of(text) == [part]


def test_cells_copied_from_excel_make_a_table():
    copied = '\t"用電\r\n""度"""\t\t備註\r\n住宅\t1,204.50\t\t5" 管\r\n\t\t\t\r\n**合計**\t1,204.50\t\t\r\n'
    rows = [PastedRow(["住宅", "1,204.50", '5" 管']), PastedRow(["合計", "1,204.50", ""], bold=True)]
    heads = ["", '用電\n"度"', "備註"]
    assert parts_of(f"前文\n[表] 用電\n{copied}後文") == [
        plain("前文"),
        PastedTable("用電", heads, rows),
        plain("後文"),
    ]
    assert parts_of(tidy_marked(copied)) == [PastedTable("", heads, rows)]


def test_a_title_row_is_the_title_and_not_the_head():
    table = PastedTable("用電 單位：度", ["部門", "111", "112"], [PastedRow(["住宅", "1", "2"])])
    assert parts_of("用電\t\t\n\t\t單位：度\n部門\t111\t112\n住宅\t1\t2") == [table]
    assert parts_of("用電\t\n部門\t度\n住宅\t1")[0].title == "用電"
    assert parts_of("部門\t\n住宅\t1\n工業\t2")[0].heads == ["部門", ""]


def test_a_first_cell_of_two_lines_stays_in_its_row():
    assert parts_of('"甲\n乙"\t丙\n1\t2') == [PastedTable("", ["甲\n乙", "丙"], [PastedRow(["1", "2"])])]


def test_a_row_of_ten_thousand_tabs_keeps_only_its_filled_columns():
    (table,) = parts_of("a" + "\t" * 10_000 + "b\n" + "c\td\n" * 2000)
    assert (table.heads, table.rows[0].cells, len(table.rows)) == (["a", "", "b"], ["c", "d", ""], 2000)


def test_short_rows_are_not_filled_out_to_thousands_of_columns_before_the_refusal():
    parts = parts_of("a\t" * 5000 + "\n" + "c\td\n" * 2000)
    assert len(parts[0].rows[0].cells) == 31
    with pytest.raises(Refusal, match="30 columns"):
        check_tables(parts)


def test_blank_cells_count_towards_the_limit_of_all_tables_together():
    def table(rows):
        return parts_of("a\t" * 20 + "\n" + "c\td\n" * (rows - 1))

    check_tables(table(500) + table(500))
    with pytest.raises(Refusal, match="20,000 cells"):
        check_tables(table(500) + table(501))


def test_a_typed_table_has_bars():
    assert parts_of("| 年 | 量 |\n|---|--:|\n| 112 | 5 |") == [PastedTable("", ["年", "量"], [PastedRow(["112", "5"])])]


@pytest.mark.parametrize(
    "text", ["\t第一段\n\t第二段", "1.\t甲\n2.\t乙", "（一）\t甲\n（二）\t乙", "•\t甲\n•\t乙", "甲\t乙"]
)
def test_lists_and_indented_paragraphs_from_word_are_no_table(text):
    assert parts_of(text) == [plain(line.strip()) for line in text.splitlines()]


def test_a_filled_placeholder_is_never_a_mark():
    assert parts_of("{x}", lambda text: text.replace("{x}", "## **a**")) == [plain("## **a**")]


PIECES = ["#", "## ", "**", "＊＊", "- ", "\\", "\t", "\n", "|", '"', " ", "甲", "1", "[圖片 1]", "[表]"]


@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join))
@example('"甲\n乙"\t丙\n"甲\n乙"\t丙')
@example('1\t"甲\n乙"\n1\t"甲\n乙"')
def test_text_of_the_first_release_reads_as_it_did(text):
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    assert parts_of(from_plain(text)) == [plain(line.removeprefix("- "), line.startswith("- ")) for line in lines]


@given(st.lists(st.sampled_from(PIECES), max_size=40).map("".join))
def test_no_word_is_lost(text):
    assert repr(parts_of(text)).count("甲") == text.count("甲")


def test_ordinary_text_of_the_first_release_is_shown_unchanged():
    assert from_plain("第一段 {人口}\n\n- 甲") == "第一段 {人口}\n\n- 甲"
