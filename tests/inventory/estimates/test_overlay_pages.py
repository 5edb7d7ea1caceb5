"""Typing and clearing figures over the estimate, and what the pages say of it."""

import pytest

from basics.editing.permissions import OPERATOR
from inventory.compilation.addresses import entry_url
from inventory.core.engine.entries import EntryKey
from inventory.entering.services.entries import remove_entry, restore
from inventory.estimates import services as estimates
from inventory.models import Change
from inventory.records.entries import read_entries
from inventory.uploads.planning.planner import make_plan
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services.loading import plan_file
from tests.inventory.entering.support import cells, grid
from tests.inventory.estimates.support import REGISTERED, emitted, entries, fill, version
from tests.inventory.uploads.outcomes import csv, outcome
from tests.support import inventory_of, line_of, load, report, row, sheet

pytestmark = pytest.mark.django_db

TOTAL, DIESEL = EntryKey("fuel.industry"), EntryKey("fuel.industry", "diesel")
COAL = EntryKey("fuel.industry", "bituminous_coal")


@pytest.fixture(autouse=True)
def _filled(db):
    fill()


def remove(key):
    return remove_entry(OPERATOR, inventory_of(), key, read_entries(inventory_of()).versions[key])


def test_a_fuel_says_how_many_tonnes_it_takes_out_and_clearing_it_gives_them_back(officer):
    before, form = entries(), grid(officer)
    said = form.save(cells(COAL, v_amount="100", u_amount="t")).text
    tonnes = f"({line_of(report(), 'fuel.industry', COAL.item)['co2e']:,.0f} t CO₂e in all)"
    assert f"Your figures {tonnes} are taken out" in said
    assert f"These estimates {tonnes} count again" in form.save(cells(COAL, v_amount="")).text
    assert entries() == before


def test_a_file_that_replaces_an_estimate_with_far_less_is_warned_of():
    def warnings(tonnes):
        plan = plan_file(OPERATOR, "a.csv", sheet(emitted("fuel.industry", tonnes)), Wanted())
        return " ".join(map(str, plan.warnings))

    assert "no longer count" in warnings(3700)
    assert "no longer count" not in warnings(2_000_000)


def test_a_short_list_of_plants_leaves_the_rest_of_the_estimate():
    plants = csv("廠名|縣市|用煤量2023; 甲廠|苗栗縣|3700")
    reading = outcome(plants, chosen={"用煤量": ("工業燃料・燃料煤・燃料用量", "公噸")}).reading
    (year,) = make_plan(OPERATOR, [reading], Wanted()).years
    assert year.differences
    assert year.figures_after().total == pytest.approx(year.figures_before().total)


def test_the_rest_is_shown_as_other_sites_with_its_subtraction(officer):
    whole = entries()[TOTAL].values["co2e", ""].number
    load(emitted("fuel.industry", 500_000, name="Works"))
    assert "Other sites" in officer.get(inventory_of().url("data", "energy")).text
    page = officer.get(inventory_of().url("explain", source="fuel.industry", item="", name="")).text
    assert f"max(0, {whole:,f} t CO₂e − 500,000 t CO₂e)" in page.replace("\u00a0", " ")
    assert "Emissions entered separately: Works" in page


def test_these_are_all_of_them_sets_the_rest_aside_until_she_takes_it_back(officer):
    total = report()["total"]
    load(emitted("fuel.industry", 50_000, name="Works"))
    address = entry_url(inventory_of(), TOTAL, "entry-overlay")
    assert "These are all of them" in officer.get(entry_url(inventory_of(), TOTAL)).text
    officer.post(address, {"version": version(TOTAL) - 1, "choice": "all"})
    assert report()["total"] == pytest.approx(total)
    officer.post(address, {"version": version(TOTAL), "choice": "all"})
    assert report()["total"] == pytest.approx(total - REGISTERED + 50_000)
    assert "Estimate set aside" in officer.get(inventory_of().url("data", "energy")).text
    officer.post(address, {"version": version(TOTAL), "choice": ""})
    assert report()["total"] == pytest.approx(total)


def test_removing_her_entry_leaves_the_estimate_under_it(officer):
    before = entries()
    grid(officer).save(cells(DIESEL, v_amount="7"))
    remove(DIESEL)
    assert entries() == before


@pytest.mark.parametrize(
    ("sector", "key"),
    [
        ("energy", TOTAL),
        ("energy", DIESEL),
        ("agriculture", EntryKey("rice", "first_crop")),
        ("waste", EntryKey("waste.landfill")),
    ],
)
def test_a_figure_typed_and_cleared_leaves_the_estimate_as_it_was(officer, sector, key):
    before, form = entries(), grid(officer, sector)
    cell = "v_co2e" if key == TOTAL else "v_amount"
    form.save(cells(key, **{cell: "100"}))
    assert entries() != before
    form.save(cells(key, **{cell: ""}))
    assert entries() == before


def test_a_published_total_that_is_removed_gives_its_group_back():
    before = entries()
    load(row("published", 5, "tCO2e", field="co2e", item="transport"))
    remove(EntryKey("published", "transport"))
    assert entries() == before


def test_her_figure_on_another_estimated_line_does_not_keep_the_total_away(officer):
    form = grid(officer)
    form.save(cells(DIESEL, v_amount="7"))
    before = entries()
    form.save(cells(COAL, v_amount="100"))
    form.save(cells(COAL, v_amount=""))
    assert entries() == before


def test_an_estimate_that_she_removed_herself_stays_away(officer):
    remove(TOTAL)
    before, form = entries(), grid(officer)
    form.save(cells(COAL, v_amount="100"))
    form.save(cells(COAL, v_amount=""))
    assert entries() == before


def test_nothing_returns_from_a_fill_that_was_undone(officer):
    grid(officer).save(cells(COAL, v_amount="100"))
    estimates.undo_fill(OPERATOR, inventory_of(), estimates.undoable(inventory_of()).get().pk)
    remove(COAL)
    assert entries() == {}


def test_restoring_a_cleared_figure_covers_the_estimate_again(officer):
    form = grid(officer)
    form.save(cells(DIESEL, v_amount="100"))
    typed = entries()
    form.save(cells(DIESEL, v_amount=""))
    last = Change.objects.latest("pk")
    restore(OPERATOR, inventory_of(), last, last.pk)
    assert entries() == typed
