import io
import smtplib

import pytest
from django.core.exceptions import PermissionDenied
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection, transaction

from basics.editing.permissions import OPERATOR
from basics.quantities.text import Refusal
from basics.sheets.cells import FileRefusal
from inventory.compilation import compilation_of
from inventory.core.engine.edits import Edit
from inventory.core.engine.entries import EntryKey, ValueData
from inventory.entering.services.entries import save_entries
from inventory.entering.services.evidence import attach_evidence
from inventory.models import Change, Entry, Notice, Operation, Submission, Upload, Value
from inventory.records import triggers
from inventory.records.conflicts import Frozen
from inventory.review.services import notices, workflow
from inventory.review.services.answers import answer_warnings
from inventory.review.services.submitting import seal_now, submit
from inventory.uploads.services.undo import undo_upload
from tanpan.accounts.models import Role, User
from tests.inventory.review.support import approved, submitted, whole_year
from tests.support import MIAOLI, findings, form_fields, inventory_of, load, report, row, set_factor, settle, workbook

pytestmark = pytest.mark.django_db

RAIL = EntryKey("electricity.rail")


def enter(actor, gigawatt_hours):
    save_entries(actor, inventory_of(), [Edit(RAIL, {("amount", ""): ValueData(str(gigawatt_hours), "GWh")})])
    settle()


def press_submit(client, **answers):
    inventory = inventory_of()
    url = inventory.url("review")
    fields = {
        name: answers.get("text", "") if name.startswith("answer") else value
        for name, value in form_fields(client.get(url), "answers").items()
    }
    return client.post(url, fields | {"submit": seal_now(inventory)}, follow=True).text


def test_an_error_blocks_submission(officer):
    load(*whole_year()[:-1])
    assert "Correct every error" in press_submit(officer)
    assert report()["status"] == "draft"


def test_a_warning_needs_an_answer_which_the_reviewer_sees(officer, reviewer, miaoli):
    assert "Answer every warning" in press_submit(officer)
    press_submit(officer, text="The base year will be restated <soon>.")
    assert (report()["status"], findings(report(), "gwp-mismatch")[0]["answer"]) == (
        "submitted",
        "The base year will be restated <soon>.",
    )
    assert "Miaoli County 2023" in reviewer.get("/queue/").text
    assert "restated &lt;soon&gt;." in reviewer.get(miaoli.url("submission", 1)).text


def test_an_answer_lapses_when_its_warning_changes(officer):
    load(*whole_year(40, year=2022), *whole_year(60))
    (jump,) = (each for each in compilation_of(inventory_of()).entry_findings if each.rule == "jump")
    answer_warnings(officer.user, inventory_of(), {(jump.topic, jump.wording): "A new line opened."})
    enter(officer.user, 70)
    (jump,) = (each for each in compilation_of(inventory_of()).findings if each.rule == "jump")
    assert (jump.blocks, jump.earlier_answer) == (True, "A new line opened.")


def test_submitting_freezes_fresh_lines_and_only_what_the_officer_saw(officer):
    load(*whole_year())
    seen = seal_now(inventory_of())
    set_factor("grid", 0.5, "kg/kWh", first_year=2023, last_year=2023)
    with pytest.raises(Refusal, match="changed after you looked"):
        submit(officer.user, inventory_of(), seen)
    settle()
    answers = {(each.topic, each.wording): "It is right." for each in compilation_of(inventory_of()).findings}
    answer_warnings(officer.user, inventory_of(), answers)
    submission = submit(officer.user, inventory_of(), seal_now(inventory_of()))
    assert compilation_of(inventory_of(), submission=submission).figures.total == 500


def test_an_officer_withdraws_until_it_is_decided(officer, reviewer):
    first = submitted(officer.user, rail=1)
    workflow.withdraw(officer.user, first)
    with pytest.raises(Refusal, match="decided or taken back"):
        workflow.approve(reviewer.user, first)
    second = approved(officer.user, reviewer.user)
    with pytest.raises(Refusal, match="decided or taken back"):
        workflow.withdraw(officer.user, second)
    assert (second.number, second.version, report()["status"]) == (2, 1, "approved")


def test_returning_needs_a_comment_and_reopens_the_year(officer, reviewer):
    submission = submitted(officer.user, rail=1)
    with pytest.raises(Refusal, match="what must be corrected"):
        workflow.send_back(reviewer.user, submission, " ")
    workflow.add_comment(reviewer.user, inventory_of(), RAIL, "Is this MWh?")
    workflow.send_back(reviewer.user, submission, "See rail.")
    page = officer.get(inventory_of().url("review")).text
    assert ("See rail." in page, "Is this MWh?" in page, report()["status"]) == (True, True, "returned")
    enter(officer.user, 2)
    page = reviewer.get(submitted(officer.user).get_absolute_url()).text
    assert "<del>1 GWh</del> → <b>2 GWh</b>" in page


@pytest.mark.parametrize("hand", ["edits", "submits", "attaches", "sets a factor", "none"])
def test_nobody_approves_their_own_work(officer, reviewer, hand):
    Role.objects.create(user=reviewer.user, kind="officer", county_id=MIAOLI)
    load(*whole_year(), actor=officer.user)
    if hand == "edits":
        enter(reviewer.user, 2)
    elif hand == "attaches":
        attach_evidence(reviewer.user, inventory_of(), RAIL, "bill.pdf", b"bill")
    elif hand == "sets a factor":
        set_factor("grid", 0.4, "kg/kWh", reviewer.user, county=MIAOLI)
    submission = submitted(reviewer.user if hand == "submits" else officer.user)
    reviewer.post(submission.get_absolute_url(), {"decision": "approve"})
    assert report()["status"] == ("approved" if hand == "none" else "submitted")


def test_only_a_reviewer_of_the_county_decides(officer, sign_in):
    submission = submitted(officer.user, rail=1)
    for user in (officer.user, sign_in("reviewer", "63000").user, sign_in("administrator").user):
        with pytest.raises(PermissionDenied):
            workflow.approve(user, submission)


def test_nothing_changes_an_approved_report(officer, reviewer):
    load(*whole_year(2, year=2019))
    approved(officer.user, reviewer.user, rail=1)
    before, inventory = report(), inventory_of()
    with pytest.raises(Frozen):
        enter(OPERATOR, 5)
    with pytest.raises(FileRefusal, match="is approved and cannot be changed"):
        load(row("electricity.rail", 5, "GWh"))
    with pytest.raises(Frozen):
        undo_upload(officer.user, Upload.objects.latest("pk"))
    load(*whole_year(1))
    query, version = "?source=electricity.rail", Entry.objects.get(inventory=inventory, source=RAIL.source).version
    for page, fields in {
        "entry": {"v-amount-": "5"},
        "entry-remove": {},
        "entry-rename": {"name": "x"},
        "entry-add": {"name": "x"},
        "delete": {},
    }.items():
        response = officer.post(inventory.url(page) + query, fields | {"version": version}, follow=True)
        assert "is approved and cannot be changed" in response.text, page
    officer.post(inventory.url("settings"), {"gwp": "AR4", "base_year": 2023, "threshold": 3, "reason": "Why not"})
    set_factor("grid", 0.6, "kg/kWh", first_year=2023, last_year=2023)
    load(row("electricity.rail", 9, "GWh", year=2019))
    assert report() == before
    assert "the total would be 600 t" in officer.get(inventory.url("overview")).text
    assert "0.494" in officer.get(inventory.url("explain", **RAIL._asdict())).text


STATEMENTS = [
    "UPDATE inventory_value SET content = '9'",
    "DELETE FROM inventory_value",
    "UPDATE inventory_entry SET tier = 1",
    "INSERT INTO inventory_entry (inventory_id, source, item, name, method, tier, reference, note, version) SELECT id, 'rice', '', '', '', 1, '', '', 1 FROM inventory_inventory",
    "UPDATE inventory_evidence SET removed = true",
    "UPDATE inventory_inventory SET gwp = 'AR4'",
    "UPDATE inventory_inventory SET status = 'draft', submission_id = NULL",
    "UPDATE inventory_submission SET content = '{}'",
    "UPDATE inventory_submission SET state = 'returned'",
    "DELETE FROM inventory_submission",
    "UPDATE inventory_operation SET reason = 'x'",
    "DELETE FROM inventory_change",
    "UPDATE factors_revision SET value = '1'",
]


def test_the_database_itself_refuses(officer, reviewer):
    load(*whole_year())
    attach_evidence(officer.user, inventory_of(), RAIL, "bill.pdf", b"bill")
    approved(officer.user, reviewer.user)
    own = ["TRUNCATE inventory_change", "TRUNCATE inventory_value"]
    if connection.vendor == "sqlite":
        own = ["INSERT OR REPLACE INTO inventory_submission SELECT * FROM inventory_submission"]
    connection.check_constraints()
    for statement in [*STATEMENTS, *own]:
        refusal = "append-only|cannot be changed|only by a correction"
        with pytest.raises(DatabaseError, match=refusal), transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(statement)


def test_a_correction_is_a_new_version_with_a_reason(officer, reviewer):
    first = approved(officer.user, reviewer.user, rail=1)
    inventory = inventory_of()
    assert "needs a reason" in officer.post(inventory.url("review"), {"reason": ""}).text
    officer.post(inventory.url("review"), {"reason": "A meter was missed."})
    enter(officer.user, 2)
    second = approved(officer.user, reviewer.user)
    assert (second.version, second.frozen["correction"], report()["total"]) == (2, "A meter was missed.", 988)
    assert Submission.objects.get(pk=first.pk).state == "approved"
    assert "+100.0%" in officer.get(inventory.url("versions", old=1, new=2)).text
    assert ">494<" in officer.get(inventory.url("results", "summary", submission=1)).text
    assert "submission=1" in officer.get(inventory.url("results", "summary", submission=1)).text.split("<tbody>")[1]


def test_a_revision_shows_its_effect_first_and_leads_to_recalculating_the_base_year(officer, reviewer, sign_in):
    approved(officer.user, reviewer.user, rail=1, year=2022)
    load(*whole_year(2), row("waste.compost", 1, "tCO2e", field="co2e", name="x"))
    fields = {"value": "0.6", "unit": "kg/kWh", "tier": 1, "publication": "A survey", "county": MIAOLI}
    effect = officer.post("/factors/add/?key=grid", fields).text
    assert all(f">{figure}<" in effect for figure in ("495", "600", "989", "1,201"))
    factor = set_factor("grid", 0.6, "kg/kWh", county=MIAOLI).factor
    assert "0 / 2" in officer.get(factor.get_absolute_url()).text
    assert (report(year=2022)["total"], report()["total"]) == (495, 1201)
    assert "due for recalculation" in officer.get("/").text
    page = officer.get(inventory_of().url("recalculation"), follow=True).text
    assert all(part in page for part in (">495<", ">600<", "+21.2%", "<del>0.495 kg CO₂e/kWh</del>"))
    workflow.start_correction(officer.user, inventory_of(year=2022), "The county's own factor.")
    assert findings(report(), "base-year")
    approved(officer.user, reviewer.user, year=2022)
    assert (findings(report(), "base-year"), report()["base_year"]["total"]) == ([], 600)


def verify():
    errors = io.StringIO()
    try:
        call_command("verify", stdout=io.StringIO(), stderr=errors)
    except CommandError:
        return errors.getvalue()
    return None


@pytest.mark.parametrize(
    ("tamper", "found"),
    [
        (
            lambda: Submission.objects.update(content=Submission.objects.get().content.replace("494.0", "400.0")),
            "does not match its hash",
        ),
        (lambda: Value.objects.filter(content="1").update(content="2"), "entries differ from the frozen ones"),
        (lambda: inventory_of().evidence.get().file.delete(save=False), "bill.pdf is missing or altered"),
    ],
)
def test_verify_finds_what_was_changed_behind_the_guards(officer, reviewer, tamper, found):
    load(*whole_year())
    attach_evidence(officer.user, inventory_of(), RAIL, "bill.pdf", b"bill")
    approved(officer.user, reviewer.user)
    set_factor("grid", 0.6, "kg/kWh", first_year=2023, last_year=2023)
    assert verify() is None
    triggers.remove()
    assert "lacks its guard" in verify()
    tamper()
    triggers.install()
    assert found in verify()


def test_verify_recalculates_from_the_frozen_inputs(officer, reviewer, monkeypatch):
    approved(officer.user, reviewer.user, rail=1)
    monkeypatch.setattr("inventory.core.methods.electricity.KG_PER_T", 907)
    assert "Rail electricity gives another result" in verify()


def test_notices_reach_the_other_side_in_the_product_and_by_mail(officer, reviewer, settings, mailoutbox, monkeypatch):
    settings.EMAIL_URL, settings.PUBLIC_URL = "smtp://set", "https://tanpan.example"
    User.objects.update(email="someone@example.invalid")
    submission = submitted(officer.user, rail=1)
    assert [notice.user for notice in Notice.objects.all()] == [reviewer.user]
    assert 'class="count">1<' in reviewer.get("/").text
    assert "Miaoli County 2023 is submitted" in reviewer.get("/notices/").text
    assert 'class="count"' not in reviewer.get("/").text

    def unreachable(*args):
        raise smtplib.SMTPServerDisconnected

    with monkeypatch.context() as patch:
        patch.setattr(notices, "send_mail", unreachable)
        notices.mail_notices()
    notices.mail_notices()
    notices.mail_notices()
    (mail,) = mailoutbox
    assert f"https://tanpan.example{submission.get_absolute_url()}" in mail.body


def test_the_trail_has_one_operation_an_action_and_filters_exports_and_restores(officer, sign_in):
    load(row("electricity.rail", 1, "GWh"), row("waste.compost", 1, "t"), row("waste.compost", 1, "t", year=2022))
    enter(officer.user, 2)
    enter(officer.user, 3)
    assert list(Operation.objects.order_by("pk").values_list("action", flat=True)) == ["upload", "edit", "edit"]
    _, *rows = workbook(
        officer.get("/trail.xlsx", {"who": "officer", "source": RAIL.source, "year": "112"}).content
    ).active.values
    assert [(each[2], *each[8:10]) for each in rows] == [("officer", "2 GWh", "3 GWh"), ("officer", "1 GWh", "2 GWh")]
    first_edit, latest = Change.objects.filter(operation__action="edit").order_by("pk")
    url = inventory_of().url("change-restore", first_edit.pk)
    assert url in officer.get("/trail/").text
    assert "Someone changed this entry" in officer.post(url, {"seen": first_edit.pk}, follow=True).text
    officer.post(url, {"seen": latest.pk})
    assert (report()["groups"]["transport"], Operation.objects.latest("pk").action) == (494, "restore")


def test_a_removed_entry_is_restored_whole(officer):
    load(
        row("rice", 10, "ha", item="first_crop", method="daily", tier=1, note="Mine"),
        row("rice", 90, item="first_crop", field="days", tier=1),
    )
    before, inventory = report(), inventory_of()
    officer.post(
        inventory.url("entry-remove", source="rice", item="first_crop"), {"version": Entry.objects.get().version}
    )
    removal = Change.objects.latest("pk")
    officer.post(inventory.url("change-restore", removal.pk), {"seen": removal.pk})
    assert (report(), Entry.objects.get().note) == (before, "Mine")
