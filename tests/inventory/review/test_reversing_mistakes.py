"""Ways out of steps that were taken by mistake."""

import pytest

from basics.quantities.text import Refusal
from inventory.compilation import compilation_of
from inventory.core.engine.edits import Edit
from inventory.core.engine.entries import EntryKey, ValueData
from inventory.entering.forms.grid import row_id
from inventory.entering.services.deleting import delete_year
from inventory.entering.services.entries import save_entries
from inventory.entering.services.evidence import attach_evidence
from inventory.entering.services.years import start_year
from inventory.models import Answer, Change, Comment, Inventory, Upload
from inventory.records.conflicts import Frozen
from inventory.records.entries import read_entries
from inventory.review.services import workflow
from inventory.review.views.comments import box_name
from inventory.uploads.services.undo import undo_upload
from reports.services.publishing import save_passage
from reports.services.ranges import save_ranges
from tests.inventory.review.support import approved, submitted, whole_year
from tests.support import MIAOLI, findings, inventory_of, load, make_user, report, row

pytestmark = pytest.mark.django_db

RAIL = EntryKey("electricity.rail")


def years():
    return list(Inventory.objects.order_by("year").values_list("year", flat=True))


def all_of(inventory):
    return {
        "gwp": inventory.gwp,
        "entries": dict(read_entries(inventory)),
        "evidence": [(each.key, each.filename, each.read()) for each in inventory.evidence.all()],
        "comments": list(inventory.comments.values_list("source", "author", "created", "text")),
        "text": list(inventory.passages.values_list("language", "section", "text")),
        "ranges": list(inventory.ranges.values_list("source", "minus", "plus")),
        "answers": list(inventory.answers.values_list("topic", "wording", "text")),
    }


def test_a_new_year_that_inherited_a_value_can_be_deleted(officer):
    load(row("waste.landfill", 700, "t", year=2022))
    started = start_year(officer.user, inventory_of(year=2022).county, 2023)
    assert "is deleted" in officer.post(started.url("delete"), follow=True).text
    assert years() == [2022]


def test_a_deleted_year_is_restored_whole_from_the_trail(officer):
    load(row("electricity.rail", 1, "GWh", reference="A bill", gwp="AR4"), row("waste.landfill", 700, "t", name="Site"))
    inventory, user = inventory_of(), officer.user
    attach_evidence(user, inventory, RAIL, "bill.pdf", b"bill")
    workflow.add_comment(user, inventory, RAIL, "Is this MWh?")
    save_passage(user, inventory, "en", "profile", "Hills and coast.", "")
    save_ranges(user, inventory, {RAIL: (1, 2)})
    Answer.objects.create(inventory=inventory, topic="a", wording="b", text="It is right.")
    before, total = all_of(inventory), report()["total"]
    assert all(before.values())
    delete_year(user, inventory)
    url = f"/trail/{Change.objects.latest('pk').pk}/restore-year/"
    assert (years(), url in officer.get("/trail/").text) == ([], True)
    start_year(user, inventory.county, 2023)
    assert "exists again" in officer.post(url, follow=True).text
    delete_year(user, inventory_of())
    assert "is restored" in officer.post(url, follow=True).text
    assert (all_of(inventory_of()), report()["total"]) == (before, total)


def test_a_year_that_was_ever_submitted_is_not_deleted(officer):
    workflow.withdraw(officer.user, submitted(officer.user, rail=1))
    with pytest.raises(Refusal, match="has been submitted"):
        delete_year(officer.user, inventory_of())


def test_a_year_with_only_statistics_and_shares_stays_out_of_lists_and_comparisons(officer):
    load(*whole_year(2, year=2019), *whole_year(1))
    for year in (2016, 2022):
        shared = {"item": "diesel", "method": "share", "year": year}
        load(
            row("statistic", 5000, "hp", item="vessel_power", year=year),
            row("fuel.fishery", 1000, "kL", field="national", **shared),
            row("fuel.fishery", 50_000, "hp", field="whole", **shared),
        )
    compilation = compilation_of(inventory_of())
    assert (compilation.base_year, list(compilation.year_summaries), compilation.previous[0]) == (
        2019,
        [2019, 2023],
        2019,
    )
    table, others = officer.get("/").text.split("Years with only statistics")
    assert (f"/{MIAOLI}/2016/" in table, f"/{MIAOLI}/2016/" in others) == (False, True)
    assert f"/{MIAOLI}/2016/" not in officer.get(inventory_of().url("overview")).text
    assert report(year=2016)["total"] > 0
    load(row("electricity.rail", 1, "GWh", year=2022))
    assert compilation_of(inventory_of()).previous[0] == 2022


def test_an_upload_is_undone_for_its_open_years_when_another_is_approved(officer, reviewer):
    load(*whole_year(2, year=2022), *whole_year(1), actor=officer.user)
    upload = Upload.objects.get()
    approved(officer.user, reviewer.user, year=2022)
    page = officer.post(f"/uploads/{upload.pk}/undo/", follow=True).text
    assert ("undone in the years that are open" in page, "except in these years" in page) == (True, True)
    assert (years(), report(year=2022)["total"]) == ([2022], 990)
    with pytest.raises(Frozen):
        undo_upload(officer.user, upload)
    load(*whole_year(1))
    workflow.start_correction(officer.user, inventory_of(year=2022), "The wrong file.")
    undo_upload(officer.user, upload)
    assert (report(year=2022)["total"], report()["total"]) == (None, 494)
    assert Upload.objects.get(pk=upload.pk).state == "undone"


def test_clearing_a_value_leaves_no_error_and_keeps_the_reference(officer):
    load(*whole_year(), row("fuel.road", 5, "kL", item="diesel", reference="Stations"))
    diesel = EntryKey("fuel.road", "diesel")
    save_entries(officer.user, inventory_of(), [Edit(diesel, {("amount", ""): None})])
    assert (findings(report(), "missing-term"), report()["complete"]) == ([], True)
    assert read_entries(inventory_of())[diesel].reference == "Stations"
    save_entries(officer.user, inventory_of(), [Edit(diesel, reference="Stations, revised")])
    assert not findings(report(), "missing-term")
    save_entries(officer.user, inventory_of(), [Edit(diesel, {("amount", ""): ValueData("5", "kL")})])
    assert report()["groups"]["transport"] > 494


def test_returning_sends_the_comments_typed_on_lines(officer, reviewer):
    url = submitted(officer.user, rail=1).get_absolute_url()
    typed = {box_name(row_id(EntryKey("electricity.rail"))): "Is this MWh?", "decision": "return"}
    assert "Is this MWh?" in reviewer.post(url, typed).text  # refused without a reason, and still in its box
    assert not Comment.objects.exists()
    page = reviewer.post(url, typed | {"comment": "See the line."}, follow=True).text
    assert (Comment.objects.get().source, "not sent yet" in page) == ("electricity.rail", False)
    assert "Is this MWh?" in officer.get(inventory_of().url("review")).text


def test_whoever_wrote_a_corrections_reason_cannot_approve_it(officer, reviewer):
    approved(officer.user, reviewer.user, rail=1)
    both = make_user("both", "officer", MIAOLI)
    both.roles.create(kind="reviewer", county_id=MIAOLI)
    workflow.start_correction(both, inventory_of(), "The last director got it wrong.")
    waiting = submitted(officer.user, rail=2)
    with pytest.raises(Refusal, match="another reviewer"):
        workflow.approve(both, waiting)
    workflow.approve(reviewer.user, waiting)
    workflow.start_correction(officer.user, inventory_of(), "Pigs.")
    assert approved(officer.user, both, rail=3).version == 3
