"""A correction that was opened by mistake is cancelled."""

import pytest

from basics.quantities.text import Refusal
from inventory.compilation import DraftCompilation
from inventory.core.engine.coverage import unanswered
from inventory.core.engine.entries import EntryKey
from inventory.entering.services.evidence import attach_evidence, remove_evidence
from inventory.entering.services.years import change_settings
from inventory.models import Change
from inventory.records.change_names import with_deeds
from inventory.records.entries import read_entries
from inventory.review.integrity import damage_of, departures_of
from inventory.review.services import workflow
from inventory.review.services.cancelling import cancel_correction, latest_change
from reports.services.publishing import save_passage
from reports.services.ranges import save_ranges
from tests.inventory.estimates.support import fill
from tests.inventory.review.support import approved, submitted, whole_year
from tests.support import form_fields, inventory_of, load, report, row, settle

pytestmark = pytest.mark.django_db
RAIL = EntryKey("electricity.rail")


def cancel(client):
    url = inventory_of().url("review")
    return client.post(url, form_fields(client.get(url), "cancel-correction"), follow=True).text


def stored():
    settle()
    year = inventory_of()
    draft, evidence = DraftCompilation(year), list(year.evidence.filter(removed=False))
    return dict(read_entries(year)), draft.figures.total, draft.marked_passages, draft.ranges, evidence, year.gwp


def test_an_untouched_correction_is_cancelled_and_another_can_follow(officer, reviewer):
    version = approved(officer.user, reviewer.user, rail=1)
    workflow.start_correction(officer.user, inventory_of(), "The wrong year.")
    assert "The correction is cancelled" in cancel(officer)
    year = inventory_of()
    assert (year.status, year.submission, year.correction) == ("approved", version, "")
    assert with_deeds([Change.objects.latest("pk")])[0][1] == "Cancelled a correction"
    assert officer.get("/trail/").status_code == 200
    workflow.start_correction(officer.user, year, "Trains.")
    assert approved(officer.user, reviewer.user, rail=2).version == 2


def test_cancelling_undoes_all_that_was_changed_even_after_a_return(officer, reviewer):
    user = officer.user
    load(*whole_year(1))
    bill = attach_evidence(user, inventory_of(), RAIL, "bill.txt", b"1 GWh")
    save_passage(user, inventory_of(), "en", "profile", "As approved", "")
    save_ranges(user, inventory_of(), {RAIL: (1, 2)})
    version, before = approved(user, reviewer.user), stored()
    workflow.start_correction(user, inventory_of(), "Trains.")
    load(row("electricity.rail", 5, "GWh", reference="Another"), row("statistic", 100, item="population"))
    remove_evidence(user, bill)
    attach_evidence(user, inventory_of(), RAIL, "other.txt", b"5 GWh")
    save_passage(user, inventory_of(), "en", "profile", "Changed", "As approved")
    save_passage(user, inventory_of(), "en", "purpose", "Added", "")
    save_ranges(user, inventory_of(), {RAIL: (3, 4)}, {RAIL: (1, 2)})
    change_settings(user, inventory_of(), "AR6", None, 3, "")
    workflow.send_back(reviewer.user, submitted(user), "It was right before.")
    assert all(now != then for now, then in zip(stored(), before, strict=True))
    cancel(officer)
    assert (stored(), report()["total"]) == (before, 494)
    assert [*damage_of(inventory_of().submission), *departures_of(inventory_of().submission)] == []
    assert inventory_of().submission == version


def test_cancelling_puts_back_the_estimates_under_the_countys_figures(officer, reviewer):
    fill()
    load(*(row(each, "NO", reference="None here") for each in unanswered(DraftCompilation(inventory_of()).figures)))
    load(row("electricity.rail", 130, "GWh"), row("electricity.industry", 90, "GWh", name="A mill"))
    version, before = approved(officer.user, reviewer.user), stored()
    workflow.start_correction(officer.user, inventory_of(), "Mills.")
    load(row("electricity.industry", 5000, "GWh"), row("fuel.road", 1, "kL", item="diesel", name="Buses"))
    cancel(officer)
    assert (stored(), [*damage_of(inventory_of().submission), *departures_of(inventory_of().submission)]) == (
        before,
        [],
    )
    assert inventory_of().submission == version


def test_a_colleagues_newer_work_is_not_undone_unseen(officer, reviewer):
    approved(officer.user, reviewer.user, rail=1)
    workflow.start_correction(officer.user, inventory_of(), "Trains.")
    url = inventory_of().url("review")
    fields = form_fields(officer.get(url), "cancel-correction")
    load(row("electricity.rail", 2, "GWh"))
    officer.post(url, fields)
    assert (inventory_of().status, report()["total"]) == ("draft", 2 * 494)
    assert reviewer.post(url, {"cancel": latest_change(inventory_of())}).status_code == 403


def test_a_year_that_was_never_approved_has_no_correction_to_cancel(officer):
    load(*whole_year(1))
    with pytest.raises(Refusal, match="not being corrected"):
        cancel_correction(officer.user, inventory_of(), latest_change(inventory_of()))
