"""台 and 臺, width, case and spaces do not make another entry, by any way in."""

import pytest
from django.test import Client

from basics.quantities.text import Refusal
from basics.sheets.cells import FileRefusal
from inventory.compilation.addresses import entry_url
from inventory.core.engine.edits import Edit
from inventory.core.engine.entries import EntryKey, ValueData
from inventory.core.engine.landfill_history import LANDFILL
from inventory.entering.services.entries import remove_entry, restore, save_entries, split_entry
from inventory.models import Change, Entry
from inventory.records.entries import read_entries
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services.loading import plan_file
from tanpan.accounts.services import issue_token
from tests.forms import OpenPage
from tests.support import MIAOLI, findings, inventory_of, load, report, report_after, row, sheet

pytestmark = pytest.mark.django_db
FIRST, OTHER = "台青紙廠(二廠)", "臺青紙廠（二廠）"
PLANT = EntryKey("fuel.industry", "", FIRST)


def plant(name, tonnes, source=PLANT.source, **more):
    return row(source, tonnes, "tCO2e", name=name, field="co2e", **more)


def lines():
    return [(line["name"], line["co2e"]) for line in report()["lines"]]


def version(key):
    return read_entries(inventory_of()).versions[key]


@pytest.mark.parametrize(("first", "then"), [(FIRST, OTHER), ("TSMC Fab 5", "ｔｓｍｃ fab５")])
def test_a_later_file_replaces_the_figure_and_the_preview_says_so(officer, first, then):
    load(plant(first, 40_000))
    plan = plan_file(officer.user, "b.csv", sheet(plant(then, 41_000)), Wanted())
    assert plan.years[0].counts == {"changed": 1}
    assert any(f"{then} → {first}" in notice.en for notice in plan.notices)
    load(plant(then, 41_000))
    assert lines() == [(first, 41_000)]


def test_within_one_file_two_spellings_are_one_entry():
    with pytest.raises(FileRefusal) as refusal:
        load(plant(FIRST, 1), plant(OTHER, 2))
    assert "same value as" in refusal.value.message.en
    load(plant(FIRST, 1, period="2023-01"), plant(OTHER, 2, period="2023-02"))
    assert lines() == [(FIRST, 3)]


def test_the_api_replaces_the_figure(officer):
    load(plant(FIRST, 40_000))
    client = Client(headers={"Authorization": f"Bearer {issue_token(officer.user, 'test')}"})
    values = [{"source": PLANT.source, "name": OTHER, "field": "co2e", "value": 41_000, "unit": "tCO2e"}]
    client.post(f"/api/v1/inventories/{MIAOLI}/2023/values", {"values": values}, content_type="application/json")
    assert lines() == [(FIRST, 41_000)]


def test_adding_it_again_is_refused_and_its_page_leads_to_the_entry(officer):
    load(plant(FIRST, 1))
    added = officer.post(inventory_of().url("entry-add", source=PLANT.source), {"item": "", "name": OTHER})
    assert "This entry exists already" in added.text
    page = OpenPage(officer, entry_url(inventory_of(), PLANT), "entry")
    page.post({"v-co2e-": "2", "version": "0"}, to=entry_url(inventory_of(), PLANT._replace(name=OTHER)))
    assert ("This entry exists as" in page.text, page.fields["v-co2e-"]) == (True, ["2"])
    assert lines() == [(FIRST, 1)]


def test_the_service_holds_back_another_spelling(officer):
    load(plant(FIRST, 1))
    other = PLANT._replace(name=OTHER)
    assert save_entries(officer.user, inventory_of(), [Edit(other, {("co2e", ""): ValueData("2", "tCO2e")})]).held
    assert lines() == [(FIRST, 1)]


def test_an_entry_may_be_respelled_but_not_given_anothers_name(officer):
    load(plant(FIRST, 1), plant("B", 2))
    with pytest.raises(Refusal):
        remove_entry(officer.user, inventory_of(), PLANT._replace(name="B"), version(PLANT._replace(name="B")), OTHER)
    remove_entry(officer.user, inventory_of(), PLANT, version(PLANT), OTHER)
    assert lines() == [("B", 2), (OTHER, 1)]


def test_splitting_and_restoring_make_no_second_spelling(officer):
    load(plant(FIRST, 10), plant(OTHER, 5, "process.production"))
    with pytest.raises(Refusal):
        split_entry(officer.user, inventory_of(), PLANT, version(PLANT), "process.production", 50)
    remove_entry(officer.user, inventory_of(), PLANT, version(PLANT))
    removal = Change.objects.latest("pk")
    load(plant(OTHER, 11))
    with pytest.raises(Refusal):
        restore(officer.user, inventory_of(), removal, Change.objects.latest("pk").pk)
    assert report()["total"] == 11 + 5


def test_last_years_line_is_found_in_its_own_spelling(officer):
    result = report_after(plant(FIRST, 12_345, year=2022), plant(OTHER, 123_450))
    assert len(findings(result, "jump")) == 1
    assert 'data-label="2022">12,345' in officer.get(inventory_of().url("data", "energy")).text


def test_a_landfill_takes_over_its_history_in_another_spelling():
    load(row(LANDFILL, 5, "t", name="台中掩埋場", year=2022))
    load(row(LANDFILL, 6, "t", name="臺中掩埋場"))
    (site,) = read_entries(inventory_of()).values()
    assert {period: value.content for period, value in site.series("amount").items()} == {"2022": "5", "2023": "6"}


def test_a_draft_that_holds_both_spellings_keeps_them_with_an_error(officer):
    load(plant(FIRST, 1), plant("B", 2))
    Entry.objects.filter(name="B").update(name=OTHER)
    result = report_after(plant(OTHER, 3))
    assert (result["total"], [each["severity"] for each in findings(result, "double-count")]) == (1 + 3, ["error"])
    remove_entry(officer.user, inventory_of(), PLANT, version(PLANT))
    assert (lines(), findings(report(), "double-count")) == ([(OTHER, 3)], [])
