"""Clearing the county's own figure brings back the estimates that it replaced."""

import pytest

from factors.access import OPERATOR
from inventory.engine.entries import EntryKey
from inventory.models import Change
from inventory.review.addresses import entry_url
from inventory.services import estimates
from inventory.services.entries import remove_entry, restore
from inventory.storage.entries import read_entries
from tests.estimate.support import entries, fill, lines
from tests.pages.test_entering import cells, grid
from tests.support import inventory_of, line_of, load, report, row

pytestmark = pytest.mark.django_db

TOTAL, DIESEL = EntryKey("fuel.industry"), EntryKey("fuel.industry", "diesel")
COAL = EntryKey("fuel.industry", "bituminous_coal")


@pytest.fixture(autouse=True)
def _filled(db):
    fill()


def remove(key):
    return remove_entry(OPERATOR, inventory_of(), key, read_entries(inventory_of()).versions[key])


def test_a_typo_says_how_many_tonnes_it_removed_and_clearing_it_brings_them_back(officer):
    before, form = entries(), grid(officer)
    tonnes = f"({line_of(report(), 'fuel.industry')['co2e']:,.0f} t CO₂e in all)"
    for _again in range(2):
        assert f"{tonnes} are removed" in form.post(cells(COAL, v_amount="100")).text
        assert TOTAL not in entries()
        assert f"{tonnes} are back" in form.post(cells(COAL, v_amount="")).text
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
    form.post(cells(key, **{cell: "100"}))
    assert entries() != before
    form.post(cells(key, **{cell: ""}))
    assert entries() == before


def test_the_estimate_returns_with_the_last_of_the_plants_that_replaced_it(officer):
    before = entries()
    load(*(row("fuel.industry", 5, "tCO2e", field="co2e", name=name) for name in "AB"))
    remove(TOTAL._replace(name="A"))
    assert TOTAL not in entries()
    last = TOTAL._replace(name="B")
    version = read_entries(inventory_of()).versions[last]
    page = officer.post(entry_url(inventory_of(), last, "entry-remove"), {"version": version}, follow=True)
    assert ("are back" in page.text, entries()) == (True, before)


def test_a_published_total_that_is_removed_gives_its_group_back():
    before = entries()
    load(row("published", 5, "tCO2e", field="co2e", item="transport"))
    remove(EntryKey("published", "transport"))
    assert entries() == before


def test_her_figure_on_another_estimated_line_does_not_keep_the_total_away(officer):
    form = grid(officer)
    form.post(cells(DIESEL, v_amount="7"))
    before = entries()
    form.post(cells(COAL, v_amount="100"))
    form.post(cells(COAL, v_amount=""))
    assert entries() == before


def test_an_estimate_that_she_removed_herself_stays_away(officer):
    remove(TOTAL)
    before, form = entries(), grid(officer)
    form.post(cells(COAL, v_amount="100"))
    form.post(cells(COAL, v_amount=""))
    assert entries() == before


def test_nothing_returns_from_a_fill_that_was_undone(officer):
    grid(officer).post(cells(COAL, v_amount="100"))
    estimates.undo_fill(OPERATOR, inventory_of(), estimates.undoable(inventory_of()).get().pk)
    remove(COAL)
    assert entries() == {}


def test_restoring_the_cleared_figure_replaces_the_estimate_again(officer):
    form = grid(officer)
    form.post(cells(COAL, v_amount="100"))
    typed = lines("fuel.industry")
    form.post(cells(COAL, v_amount=""))
    restore(
        OPERATOR, inventory_of(), Change.objects.filter(item=COAL.item).latest("pk"), Change.objects.latest("pk").pk
    )
    assert lines("fuel.industry") == typed
