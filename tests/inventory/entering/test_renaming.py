"""A renamed entry keeps its history, and nobody saves it again under its old name."""

import html

import pytest

from inventory.core.engine.entries import EntryKey
from inventory.entering.forms.grid import row_id
from inventory.entering.services.entries import remove_entry
from inventory.records.entries import read_entries
from tests.forms import OpenPage
from tests.support import MIAOLI, inventory_of, load, report, row

ENTRY = f"/{MIAOLI}/2023/entry/?source=electricity.rail&name="


def rename(officer, old, new):
    key = EntryKey("electricity.rail", "", old)
    remove_entry(officer.user, inventory_of(), key, read_entries(inventory_of()).versions[key], new)


def test_a_change_typed_before_two_renames_goes_to_the_renamed_entry_once_she_agrees(officer):
    load(row("electricity.rail", 1, "GWh", name="A"))
    page = OpenPage(officer, ENTRY + "A", "entry")
    rename(officer, "A", "B")
    rename(officer, "B", "C")
    page.post({"v-amount-": "3"})
    assert "This entry has been renamed “Rail electricity · C”." in page.text
    assert (page.says_saved, page.fields["v-amount-"], report()["total"]) == (False, ["3"], pytest.approx(494))
    version = read_entries(inventory_of()).versions[EntryKey("electricity.rail", "", "C")]
    assert page.post({"force": version}, to=ENTRY + "C").says_saved
    assert [(line["name"], line["co2e"]) for line in report()["lines"]] == [("C", pytest.approx(3 * 494))]


def test_its_page_lists_the_changes_under_its_earlier_names(officer):
    for value in (1, 2):
        load(row("electricity.rail", value, "GWh", name="A"))
    rename(officer, "A", "B")
    text = html.unescape(officer.get(ENTRY + "B").text)
    assert "<del>Rail electricity · A</del> → <b>Rail electricity · B</b>" in text
    assert "<del>1 GWh</del> → <b>2 GWh</b>" in text


@pytest.mark.parametrize("old", ["A", ""])
def test_save_mine_over_it_in_the_grid_does_not_bring_the_old_name_back(officer, old):
    load(row("electricity.rail", 1, "GWh", name=old))
    page, line = (
        OpenPage(officer, f"/{MIAOLI}/2023/data/energy/", "grid"),
        row_id(EntryKey("electricity.rail", "", old)),
    )
    rename(officer, old, "B")
    page.post({f"{line}-v-amount": "3"})
    assert ("has been renamed" in page.text, "Save mine over it" in page.text) == (True, False)
    page.post({"force": f"{line}:0"})
    assert (page.says_saved, page.fields[f"{line}-v-amount"]) == (False, ["3"])
    assert [(line["name"], line["co2e"]) for line in report()["lines"]] == [("B", pytest.approx(494))]


def test_a_reload_of_its_page_shows_the_renamed_entry(officer):
    load(row("electricity.rail", 1, "GWh", name="A"))
    rename(officer, "A", "B")
    page = OpenPage(officer, ENTRY + "B", "entry").show(officer.get(ENTRY + "A", follow=True))
    assert ("has been renamed" in page.text, page.fields["v-amount-"]) == (True, ["1"])
    assert page.post({"v-amount-": "3"}).says_saved
    assert [(line["name"], line["co2e"]) for line in report()["lines"]] == [("B", pytest.approx(3 * 494))]


def test_a_corrected_file_with_the_old_name_replaces_the_renamed_entrys_figure(officer):
    load(row("electricity.rail", 1, "GWh", name="A"))
    rename(officer, "A", "B")
    rename(officer, "B", "C")
    load(row("electricity.rail", 3, "GWh", name="A"))
    assert [(line["name"], line["co2e"]) for line in report()["lines"]] == [("C", pytest.approx(3 * 494))]


def test_the_old_name_can_be_added_again_on_purpose(officer):
    load(row("electricity.rail", 1, "GWh", name="A"))
    rename(officer, "A", "B")
    officer.post(inventory_of().url("entry-add", source="electricity.rail"), {"name": "A"})
    load(row("electricity.rail", 2, "GWh", name="A"))
    assert report()["total"] == pytest.approx((1 + 2) * 494)
