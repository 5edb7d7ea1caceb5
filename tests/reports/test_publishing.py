"""The report's text, its kept files, and who sees them."""

from datetime import timedelta

import pytest
from django.db import IntegrityError, transaction
from django.test import Client
from django.utils import timezone

from inventory.models import Passage, ReportFile, Upload
from inventory.review.integrity import damage_of, departures_of
from inventory.review.services import workflow
from inventory.tasks import sweep
from inventory.uploads.services.undo import undo_upload
from reports import building
from tests.inventory.review.support import approved, submitted, whole_year
from tests.reports.support import build_waiting, content, pages_of, text_in
from tests.support import MIAOLI, TAIPEI, inventory_of, load, row, set_factor, settle

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("made_up_county")]
PUBLIC = f"/public/{MIAOLI}/"


def write(client, text, seen="", year=2023):
    url = inventory_of(year=year).url("passage", "profile", language="en")
    return client.post(url, {"text": text, "seen": seen}, follow=True)


def test_placeholders_are_filled_and_the_text_carries_over(officer):
    load(*whole_year(1), *whole_year(2, year=2024))
    page = write(officer, "We emitted {total} t, {運輸占比} of it by rail. {totl}").text
    assert "We emitted 494.000 t, 100.00% of it by rail. {totl}" in page
    assert "printed as typed: {totl}" in page
    assert "Weemitted948.000t" in text_in("odt", content("odt", year=2024))  # 2 GWh × 0.474
    write(officer, "New words", "We emitted {total} t, {運輸占比} of it by rail. {totl}", 2024)
    assert "Newwords" not in text_in("odt", content("odt"))


def test_a_second_editor_loses_nothing(officer):
    load(*whole_year())
    write(officer, "First")
    page = write(officer, "Second").text
    assert all(text in page for text in ("Someone changed", "First", "Second"))
    assert Passage.objects.get().text == "First"


def test_the_text_is_frozen_with_the_submission(officer):
    load(*whole_year(year=2022), *whole_year(2))
    write(officer, "As submitted", year=2022)
    submitted(officer.user)
    write(officer, "Changed later", "As submitted", 2022)
    assert "cannot be changed" in write(officer, "Too late", "Changed later").text
    assert "Assubmitted" in text_in("odt", content("odt"))
    with pytest.raises(IntegrityError), transaction.atomic():
        Passage.objects.create(inventory=inventory_of(), language="en", section="purpose", text="x")


def test_an_approved_report_is_unchanged_after_a_factor_revision(officer, reviewer):
    submission = approved(officer.user, reviewer.user, rail=1)
    assert submission.report_files.count() == 10
    build_waiting(language="en")
    before = {kind: content(kind) for kind in ("pdf", "docx", "odt", "xlsx", "ods")}
    assert all("Version1" in "".join(page.split()) and "DRAFT" not in page for page in pages_of(before["pdf"]))
    assert submission.sha256 in "".join(pages_of(before["pdf"])[-1].split())
    set_factor("grid", 0.9, "kg/kWh", county=MIAOLI)
    officer.post(inventory_of().url("report-files", language="en"), {"kind": "pdf"})
    build_waiting(language="en")
    assert {kind: content(kind) for kind in before} == before
    build_waiting(kind="ods")
    assert "494.000" in text_in("ods", ReportFile.objects.get(kind="ods", language="zh-hant").read())
    kept = ReportFile.objects.filter(kind="pdf", language="en")
    for change in (kept.delete, lambda: kept.update(sha256="")):
        with pytest.raises(IntegrityError), transaction.atomic():
            change()
    assert not [*damage_of(submission), *departures_of(submission)]
    kept.get().file.storage.delete(kept.get().file.name)
    assert "missing or altered" in str(next(damage_of(submission)))


def test_a_drafts_file_is_withheld_once_the_figures_move(officer):
    load(*whole_year())
    page = inventory_of().url("report")
    officer.post(inventory_of().url("report-files"), {"kind": "ods"})
    assert "Being built" in officer.get(page).text
    build_waiting()
    assert "Download .ods" in officer.get(page).text
    load(*whole_year(2))
    assert "Changed since it was built" in officer.get(page).text


def test_a_lost_job_is_swept_up_and_a_failure_is_shown(officer, django_capture_on_commit_callbacks, monkeypatch):
    load(*whole_year())
    building.order(inventory_of(), None, "ods", "zh-hant")
    ReportFile.objects.update(heartbeat=timezone.now() - timedelta(minutes=2))
    with django_capture_on_commit_callbacks(execute=True):
        sweep()
    assert ReportFile.objects.get().state == "ready"
    monkeypatch.setattr(building, "file_content", lambda *arguments: 1 / 0)
    building.order(inventory_of(), None, "ods", "zh-hant")
    build_waiting()
    assert "could not be built" in officer.get(inventory_of().url("report")).text


def test_the_public_page_shows_approved_years_and_nothing_of_a_draft(officer, reviewer):
    approved(officer.user, reviewer.user, rail=1, year=2021)
    load(*whole_year(7, year=2022), *whole_year(9, year=2024))  # 3,465 t and 4,266 t
    approved(officer.user, reviewer.user, rail=2)
    workflow.start_correction(officer.user, inventory_of(), "A slip")
    load(*whole_year(3))  # 1,482 t
    building.order(inventory_of(), None, "odt", "zh-hant")
    build_waiting(kind__in=("odt", "xlsx", "ods"), language="zh-hant", inventory__year=2023)
    visitor, files = Client(), ReportFile.objects.filter(state="ready")
    assert visitor.get(PUBLIC).status_code == 404
    assert {visitor.get(f"{PUBLIC}files/{file.pk}/").status_code for file in files} == {404}
    officer.post(inventory_of().url("switch-public"), {"public": "on"})
    answers = {file: visitor.get(f"{PUBLIC}files/{file.pk}/") for file in files}
    served = {file: answer.content for file, answer in answers.items() if answer.status_code == 200}
    assert sorted((file.kind, bool(file.approved)) for file in served) == [("ods", True), ("odt", True)]
    for text in (visitor.get(PUBLIC).text, *(text_in(file.kind, body) for file, body in served.items())):
        assert ">988<" in text or "988.000" in text
        assert not any(draft in text for draft in ("3,465", "4,266", "1,482"))
    assert visitor.get(f"/public/{TAIPEI}/").status_code == 404


def test_all_counties_are_compared_under_one_gwp_set(sign_in):
    load(*whole_year(1), *whole_year(4, county=TAIPEI), row("statistic", 100, "person", item="population"))
    settle()
    steward = sign_in("steward")
    page = steward.get("/counties/").text
    assert "Taipei City has the largest total" in page
    assert "4.94 t a person" in page
    lines = steward.get("/counties/?kind=csv").content.decode("utf-8-sig").splitlines()
    assert [line.split(",")[2] for line in lines[1:3]] == ["1976.0", "494.0"]
    assert steward.get("/counties/?year=1999").status_code == 404


def test_undoing_the_upload_that_started_a_year_keeps_its_text(officer):
    load(*whole_year(), actor=officer.user)
    write(officer, "Mine")
    undo_upload(officer.user, Upload.objects.get())
    assert Passage.objects.get().text == "Mine"


def test_an_officer_is_told_when_nobody_could_approve(officer, sign_in):
    load(*whole_year())
    assert "Nobody else is a reviewer" in officer.get(inventory_of().url("review")).text
    sign_in("reviewer", MIAOLI)
    assert "Nobody else is a reviewer" not in officer.get(inventory_of().url("review")).text
