"""Whatever the bytes, a reader gives sheets that the rest of the product can use, or a refusal.

TANPAN_TEST_EXAMPLES=5000 makes a longer run.
"""

import json
import os
import pickle
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from basics.sheets.cells import FileRefusal
from basics.sheets.delimited import read_delimited
from basics.sheets.dispatch import read_workbook
from basics.sheets.isolated import answer_to
from basics.sheets.kinds import kind_of
from basics.sheets.number_formats import number_format
from basics.sheets.records import read_json
from basics.sheets.web_page import read_web_page
from tests.basics.sheets import cell_styles, downloads, formats
from tests.basics.sheets.cell_styles import Raised, Thousands, Uncalculated

fuzzed = settings(max_examples=int(os.environ.get("TANPAN_TEST_EXAMPLES", 40)))
ROWS = [["縣市", "數值", "備註"], ["苗栗縣", Raised("12", "1"), Thousands(3400)], ["新竹縣", Uncalculated(), 5]]
PLAIN = {"": [["縣市", "數值"], ["苗栗縣", 12], ["新竹縣", 34]]}
SEEDS = {name: write(ROWS) for name, write in cell_styles.WRITERS.items()} | {
    "html": downloads.html(PLAIN, "big5"),
    "web archive": downloads.web_archive(PLAIN),
    "json": downloads.json_records(PLAIN),
    "xml records": downloads.xml_records(PLAIN),
}
SCRAPS = [
    b"",
    b"\0",
    b"\xff",
    b"\x81\x40",
    b"-1",
    b"0",
    b"99999999",
    b"nan",
    b"<",
    b'"',
    b"_xD800_",
    b"\\ud800",
    b"&#0;",
]
damages = st.lists(
    st.tuples(st.integers(0, 10**6), st.integers(0, 4), st.sampled_from(SCRAPS) | st.binary(max_size=4)), max_size=3
)


def damaged(content, damage):
    for place, length, scrap in damage:
        start = place % (len(content) + 1)
        content = content[:start] + scrap + content[start + length :]
    return content


def check(sheets):
    for sheet in sheets:
        sheet.name.encode()
        for row in sheet.rows:
            assert any(row.cells)
            assert b"\0" not in "".join(sheet.label(row, column) for column in range(len(row.cells) + 1)).encode()


def read_as_the_child_does(content):
    sheets, faults = pickle.loads(answer_to("read", content))
    if faults:
        assert str(FileRefusal(faults)).encode()
    else:
        check(sheets)


@pytest.mark.parametrize("kind", SEEDS)
@fuzzed
@given(damages, st.integers(0, 20))
def test_a_damaged_file_is_read_or_refused(kind, damage, part):
    content = SEEDS[kind]
    if content.startswith(b"PK"):  # damage to the zip itself would seldom reach the XML
        members = downloads.members_of(content)
        name = [*members][part % len(members)]
        content = downloads.zipped(members | {name: damaged(members[name].encode(), damage)})
    read_as_the_child_does(content)


@fuzzed
@given(damages)
def test_a_damaged_archive_gives_its_own_files_or_none(damage):
    files = {"成功.csv": b"a,b\n1,2", "b.csv": b"c,d\n3,4"}
    unpacked, _faults = pickle.loads(answer_to("unpack", damaged(downloads.zipped_on_windows(files), damage)))
    for name, content in unpacked.files if unpacked else ():
        assert name.encode()
        assert content in files.values()


@fuzzed
@given(st.binary(max_size=60), damages)
def test_what_runs_outside_the_child_only_ever_refuses(content, damage):
    for each in (
        content,
        damaged(formats.text(PLAIN, "cp950"), damage),
        damaged(formats.text(PLAIN, "utf-16"), damage),
    ):
        with suppress(FileRefusal):
            kind_of(each)
            check([read_delimited(each)])


TAGS = [
    "table",
    "tr",
    "td",
    "th",
    "td colspan=2",
    "td rowspan=3",
    "td rowspan=0",
    "tbody",
    "sup",
    "p",
    "br",
    "b hidden",
]
markup = st.sampled_from(
    [*(f"<{tag}>" for tag in TAGS), *(f"</{tag.split()[0]}>" for tag in TAGS), "1", "甲", "&nbsp;"]
)


@fuzzed
@given(st.lists(markup, max_size=40))
def test_tags_in_any_order_are_read(pieces):
    (sheet,) = read_web_page("<table><tr><td>a<td>b<tr>" + "".join(pieces) + "</html>")
    check([sheet])
    assert sheet.rows[0].cells == ["a", "b"]


names = st.sampled_from(["a", "b", "fields", "data", "unit", "", "\ud800"])
documents = st.recursive(
    st.none() | st.booleans() | st.floats() | names,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(names, inner, max_size=3),
)


@fuzzed
@given(documents)
def test_json_of_any_shape_is_read(document):
    check(read_json(json.dumps(document)))


@fuzzed
@given(st.text('0#?,.;%"\\!_*[]<>=eEymd 千-', max_size=12), st.floats())
def test_any_number_format_shows_any_number(code, number):
    assert number_format(code).text(number)


cells = st.text("甲許 1.,<>&\"'-_x", min_size=1, max_size=6).map(lambda text: f"甲{' '.join(text.split())}乙")
tables = st.lists(st.lists(cells, min_size=2, max_size=2), min_size=2, max_size=4)


@pytest.mark.parametrize("write", [downloads.html, downloads.web_archive, downloads.xml2003, downloads.json_rows])
@fuzzed
@given(tables)
def test_what_is_written_is_read_back(write, rows):
    assert [row.cells for row in read_workbook(write({"": rows}))[0].rows] == rows
