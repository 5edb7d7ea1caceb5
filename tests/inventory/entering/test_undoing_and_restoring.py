"""Undoing an upload and restoring from the trail keep later work, and neither double nor lose tonnes."""

from decimal import Decimal

import pytest

from basics.editing.permissions import OPERATOR
from basics.quantities.text import Refusal
from inventory.core.engine.edits import Edit
from inventory.core.engine.entries import EntryKey
from inventory.entering.services.entries import remove_entry, restore, save_entries, split_entry
from inventory.entering.services.evidence import attach_evidence
from inventory.models import Change, Inventory, Upload
from inventory.records.conflicts import Conflict
from inventory.records.entries import read_entries
from inventory.review.services.workflow import add_comment
from inventory.uploads.services.undo import undo_upload
from reports.services.ranges import save_ranges
from tests.support import inventory_of, load, report, row

pytestmark = pytest.mark.django_db
RAIL, RICE = EntryKey("electricity.rail"), EntryKey("rice", "first_crop")
PLANT, PROCESS = EntryKey("fuel.industry", "", "Plant"), EntryKey("process.production", "", "Plant")


def edit(key, **attributes):
    save_entries(OPERATOR, inventory_of(), [Edit(key, **attributes)])


def entries():
    return read_entries(inventory_of())


def undo(upload=None):
    return undo_upload(OPERATOR, upload or Upload.objects.latest("pk"))


LATER_WORK = {
    "tier, reference and note": lambda user: edit(RICE, tier=1, reference="The survey", note="Checked"),
    "tier": lambda user: edit(RICE, tier=1),
    "reference": lambda user: edit(RICE, reference="The survey"),
    "note": lambda user: edit(RICE, note="Checked"),
    "method": lambda user: edit(RICE, method="daily"),
    "evidence": lambda user: attach_evidence(user, inventory_of(), RICE, "survey.pdf", b"survey"),
    "range": lambda user: save_ranges(user, inventory_of(), {RICE: (5, 5)}),
    "comment": lambda user: add_comment(user, inventory_of(), RICE, "Is this right?"),
}


@pytest.mark.parametrize("work", LATER_WORK)
def test_undoing_an_upload_keeps_an_entry_that_was_worked_on_since(officer, work):
    load(row("rice", 10, "ha", item="first_crop", tier=2), row(RAIL.source, 1, "GWh"))
    LATER_WORK[work](officer.user)
    worked_on = entries()[RICE]
    assert undo() == 1
    assert entries() == {RICE: worked_on}


def test_undoing_a_replacement_keeps_a_value_that_was_given_a_reference_since():
    load(row(RAIL.source, 1, "GWh"))
    load(row(RAIL.source, 2, "GWh"))
    edit(RAIL, reference="The bill for 2 GWh")
    assert (undo(), report()["total"]) == (1, 2 * 494)


def test_undoing_does_not_hide_a_later_figure_under_the_earlier_notation_key():
    load(row(RAIL.source, "NE", reference="Not asked yet"))
    load(row(RAIL.source, 1, "GWh", period="1月"))
    january = Upload.objects.latest("pk")
    load(row(RAIL.source, 2, "GWh", period="2月"))
    undo(january)
    assert report()["total"] == 2 * 494


def test_uploads_undone_from_the_last_to_the_first_leave_nothing():
    load(row(RAIL.source, 1, "GWh", period="1月", reference="January", tier=1))
    load(row(RAIL.source, 2, "GWh", period="2月", reference="February", tier=3))
    assert [undo(each) for each in Upload.objects.order_by("-pk")] == [0, 0]
    assert not Inventory.objects.exists()


def plant(tonnes, name="Plant", **more):
    load(row(PLANT.source, tonnes, "tCO2e", name=name, **{"field": "co2e"} | more))


def split(percent, into=PROCESS.source):
    split_entry(OPERATOR, inventory_of(), PLANT, entries().versions[PLANT], into, Decimal(percent))


def rename(key, name):
    remove_entry(OPERATOR, inventory_of(), key, entries().versions[key], name)


def last_change(key):
    return Change.objects.filter(kind="entry", **key._asdict()).latest("pk")


def take_back(change):
    return restore(OPERATOR, inventory_of(), change, Change.objects.latest("pk").pk)


def tonnes():
    return {(line["source"], line["name"]): line["co2e"] for line in report()["lines"]}


@pytest.mark.parametrize("half", [PLANT, PROCESS])
def test_restoring_half_of_a_split_takes_back_all_of_it(half):
    plant(1000)
    split(40)
    take_back(last_change(half))
    assert tonnes() == {("fuel.industry", "Plant"): 1000}
    take_back(last_change(half))
    assert tonnes() == {("fuel.industry", "Plant"): 600, ("process.production", "Plant"): 400}


@pytest.mark.parametrize("half", ["Plant", "Works"])
def test_restoring_half_of_a_rename_brings_back_the_name_with_all_that_the_entry_has_now(half):
    plant(1000)
    rename(PLANT, "Works")
    change = last_change(PLANT._replace(name=half))
    plant(1200, "Works")
    attach_evidence(OPERATOR, inventory_of(), PLANT._replace(name="Works"), "bill.pdf", b"bill")
    take_back(change)
    assert (tonnes(), inventory_of().evidence.get().name) == ({("fuel.industry", "Plant"): 1200}, "Plant")


LATER_MOVES = {
    "a second split": lambda: split(50, "process.fugitive"),
    "a rename of one half": lambda: rename(PLANT, "Works"),
    "a rename of the other": lambda: rename(PROCESS, "Kiln"),
}


@pytest.mark.parametrize("move", LATER_MOVES)
def test_a_split_is_restored_only_after_the_moves_that_followed_it(move):
    plant(1000)
    split(40)
    first = last_change(PLANT)
    LATER_MOVES[move]()
    second = Change.objects.latest("pk")
    with pytest.raises(Refusal, match=f"#{second.operation_id}"):
        take_back(first)
    assert report()["total"] == 1000
    take_back(second)
    take_back(first)
    assert tonnes() == {("fuel.industry", "Plant"): 1000}


@pytest.mark.parametrize("move", [lambda: split(40), lambda: rename(PLANT, "Works")])
def test_a_figure_from_before_a_move_is_not_restored_beside_what_was_moved(move):
    plant(1000)
    plant(1200)
    change = last_change(PLANT)
    move()
    with pytest.raises(Refusal, match="split or renamed afterwards"):
        take_back(change)
    assert report()["total"] == 1200


def test_a_note_from_before_a_split_can_be_restored():
    plant(1000)
    edit(PLANT, note="Wrong")
    change = last_change(PLANT)
    split(40)
    take_back(change)
    assert (entries()[PLANT].note, report()["total"]) == ("", 1000)


def test_a_split_is_not_restored_over_an_unseen_change_of_its_other_half():
    plant(1000)
    split(40)
    change, seen = last_change(PLANT), Change.objects.latest("pk").pk
    edit(PROCESS, note="Measured")
    with pytest.raises(Conflict):
        restore(OPERATOR, inventory_of(), change, seen)
