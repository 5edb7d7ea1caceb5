"""Work that must not grow faster than a file does. `python -m benchmarks growth` times it."""

import tracemalloc

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from hypothesis import given
from hypothesis import strategies as st

from basics.editing.permissions import OPERATOR
from basics.sheets import cells
from basics.sheets.cells import FileRefusal, Sheet, SheetRow
from basics.sheets.dispatch import read_workbook
from basics.sheets.reading import read_sheets
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services import loading
from tests.basics.sheets import formats
from tests.inventory.uploads.large_files import landfills, merged_all_over
from tests.support import load, sheet


def test_the_year_before_is_read_once_for_all_landfills(db):
    load(*landfills(30, 2022))
    queries = []
    for count in (1, 3, 30):  # the first fills what a process remembers
        with CaptureQueriesContext(connection) as captured:
            plan = loading.plan_file(OPERATOR, "a.csv", sheet(*landfills(count, 2023)), Wanted())
        histories = [sorted(each.after.series("amount")) for each in plan.years[0].differences]
        assert histories == [["2022", "2023"]] * count + [["2022"]] * (30 - count)  # a new year takes every site
        queries.append(len(captured))
    assert queries[1] == queries[2]


def test_merged_ranges_take_no_memory_for_the_cells_that_they_cover():
    (read,) = read_sheets(merged_all_over(1, 5000))
    tracemalloc.start()
    labels = [read.label(read.rows[-1], column) for column in (99, 100)]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert labels == ["a", ""]
    assert peak < 5000 * 100 * 8, "less than a pointer a cell"


def test_too_many_merged_ranges_are_refused(monkeypatch):
    monkeypatch.setattr(cells, "MAX_MERGES", 1)
    with pytest.raises(FileRefusal, match="merged ranges"):
        read_workbook(formats.xlsx({"a": [["a", "", "b"]]}, ["A1:B1", "C1:D1"]))


@given(st.lists(st.tuples(st.integers(1, 12), st.integers(0, 20), st.integers(0, 4), st.integers(0, 9)), max_size=15))
def test_a_cell_shows_the_text_of_the_range_that_covers_it(corners):
    read, shown = Sheet("", [SheetRow(number, [""] * 31) for number in range(1, 18)]), {}
    for top, left, down, across in corners:
        area = {(y, x) for y in range(top, top + down + 1) for x in range(left, left + across + 1)}
        if area.isdisjoint(shown):
            read.rows[top - 1].cells[left] = f"{top} {left}"
            read.merged.append((top, left, top + down, left + across))
            shown |= dict.fromkeys(area, f"{top} {left}")
    assert {(each.number, x): text for each in read.rows for x in range(31) if (text := read.label(each, x))} == shown
    assert {(y, x): text for y in range(1, 18) for x in range(31) if (text := read.covered.text_at(y, x))} == shown
