"""A third party's sample, findings and statement."""

import io
import zipfile
from collections import Counter
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from basics.quantities.text import Refusal
from basics.quantities.years import parse_day
from factors.models import County
from inventory.compilation import SubmittedCompilation, compilation_of
from inventory.core.analysis.sampling import sample_of
from inventory.core.engine.entries import EntryKey
from inventory.entering.forms.grid import row_id
from inventory.entering.services.evidence import attach_evidence
from inventory.models import Notice, Statement
from inventory.records.estimates import estimate_of
from inventory.review.services import verification, workflow
from reports.building import content_now, for_files
from reports.formats import document_of
from tests.inventory.review.support import approved, submitted, whole_year
from tests.reports.support import text_in
from tests.support import MIAOLI, TAIPEI, inventory_of, load, row, workbook

pytestmark = pytest.mark.usefixtures("made_up_county")
RAIL, PDF = EntryKey("electricity.rail"), b"%PDF-1.7 statement"


@pytest.fixture
def verifier(sign_in):
    return sign_in("verifier", MIAOLI)


def attach(client, submission, **more):
    fields = {
        "body": "查驗公司 <b>",
        "day": "113/5/2",
        "assurance": "limited",
        "file": SimpleUploadedFile("s.pdf", PDF),
    }
    return client.post(submission.inventory.url("verification", submission.number), fields | more)


def words(compilation):
    return " ".join(getattr(block, "text", "") for block in document_of(compilation).blocks)


def test_he_raises_she_answers_and_only_he_closes(officer, verifier):
    submission = submitted(officer.user, rail=1)
    url, line = submission.inventory.url("verification", 1), {"line": row_id(RAIL)}
    assert officer.post(url, line | {"step": "raised", "text": "Mine"}).status_code == 403
    verifier.post(url, line | {"step": "raised", "text": "Where is the bill?"})
    assert Notice.objects.filter(user=officer.user).get().url == url
    officer.post(url, line | {"step": "answered", "text": "It is attached."})
    assert officer.post(url, line | {"step": "closed"}).status_code == 403
    verifier.post(url, line | {"step": "closed"})
    assert [each.step for each in verification.findings_on(submission)[RAIL]] == ["raised", "answered", "closed"]
    assert "no open finding" in officer.post(url, line | {"step": "answered", "text": "Late"}, follow=True).text
    with pytest.raises(PermissionDenied):
        workflow.approve(verifier.user, submission)


def test_he_sees_no_draft_and_none_of_the_countys_own_comments(officer, verifier):
    load(*whole_year(7.777, year=2022))
    submission = submitted(officer.user, rail=1)
    workflow.add_comment(officer.user, submission.inventory, RAIL, "Between ourselves")
    draft_total = f"{compilation_of(inventory_of(year=2022)).figures.total:,.0f}"
    page = submission.get_absolute_url()
    assert all(each in officer.get(page).text for each in ("Between ourselves", draft_total))
    assert not any(each in verifier.get(page).text for each in ("Between ourselves", draft_total))
    assert submission.inventory.url("verification", 1) in verifier.get("/").text


@pytest.mark.django_db
def test_the_sample_is_repeatable_and_follows_the_tonnes():
    figures = estimate_of(MIAOLI, 2023).figures
    assert sample_of(figures, "a") == sample_of(figures, "a") != sample_of(figures, "b")
    samples = [sample_of(figures, str(seed), 5) for seed in range(3000)]
    assert {len({line.key for line, _tonnes in each}) for each in samples} == {5}
    drawn = Counter(line.key for each in samples for line, _tonnes in each)
    certain = {key for key, count in drawn.items() if count == 3000}
    assert EntryKey("electricity.industry") in certain
    rest = {line.key: tonnes for line, tonnes in figures.by_line() if tonnes and line.key not in certain}
    for key, tonnes in rest.items():
        assert drawn[key] / 3000 == pytest.approx((5 - len(certain)) * tonnes / sum(rest.values()), abs=0.03)
    assert len(sample_of(figures, "a", 200)) == len(rest) + len(certain)


def test_the_zip_has_every_file_by_line_but_no_other_countys(officer, verifier):
    load(*whole_year(1), name="ours.csv", actor=officer.user)
    load(
        row("fuel.offroad", 5, "kL", item="diesel"),
        row("fuel.offroad", 9, "kL", item="diesel", county=TAIPEI),
        name="both.csv",
    )
    attach_evidence(officer.user, inventory_of(), RAIL, "../bill.pdf", b"bill")
    submission = submitted(officer.user)
    archive = zipfile.ZipFile(io.BytesIO(verifier.get(submission.inventory.url("verifier-package", 1)).content))
    rows = {each[0]: each for each in workbook(archive.read("index.xlsx")).active.values}
    rail = rows["Rail electricity"]
    assert (rail[2], archive.read(rail[7])) == ("✓", b"bill")
    assert any(rail[6].startswith(name) for name in archive.namelist() if name.endswith("ours.csv"))
    assert not [name for name in archive.namelist() if "both" in name or ".." in name]
    assert any("other counties" in (each[6] or "") for each in rows.values())
    cells = (cell for sheet in workbook(archive.read("workbook.xlsx")) for each in sheet.values for cell in each)
    assert any(str(cell).startswith("=") for cell in cells)


def test_a_statement_changes_nothing_and_is_cited_afterwards(officer, reviewer, verifier):
    County.objects.filter(pk=MIAOLI).update(public=True)
    submission = approved(officer.user, reviewer.user, rail=1)
    kept, sha256 = content_now(SubmittedCompilation(submission), "odt"), submission.sha256
    assert attach(verifier, submission).status_code == 302
    submission.refresh_from_db()
    assert (content_now(SubmittedCompilation(submission), "odt"), submission.sha256) == (kept, sha256)
    about = dict(workbook(content_now(SubmittedCompilation(submission), "crf"))["eCRF_1"].values)
    assert (about["Name of auditor/verifier"], about["Year of audit/verification"]) == (
        "查驗公司 <b> (limited assurance, 2024-05-02)",
        2024,
    )
    load(*whole_year(2, year=2024))
    assert "Version 1 of 2023 was verified by 查驗公司 <b>" in words(for_files(inventory_of(year=2024), "pdf"))
    statement = Statement.objects.get()
    address = f"/public/{MIAOLI}/statements/{statement.pk}/"
    assert "查驗公司 &lt;b&gt;" in Client().get(f"/public/{MIAOLI}/").text
    assert Client().get(address).content == PDF
    url = submission.inventory.url("verification", 1)
    assert officer.post(url, {"remove": statement.pk}).status_code == 403
    verifier.post(url, {"remove": statement.pk})
    assert Client().get(address).status_code == 404


def test_a_statement_is_not_public_before_approval_and_bad_ones_are_refused(officer, verifier):
    County.objects.filter(pk=MIAOLI).update(public=True)
    submission = submitted(officer.user, rail=1)
    assert "must be a PDF" in attach(verifier, submission, file=SimpleUploadedFile("s.pdf", b"<html>")).text
    assert "after the reporting year" in attach(verifier, submission, day="2023-06-01").text
    assert "is not a date" in attach(verifier, submission, day="113/2/30").text
    attach(verifier, submission)
    assert Client().get(f"/public/{MIAOLI}/statements/{Statement.objects.get().pk}/").status_code == 404


@pytest.mark.parametrize("typed", ["115/3/2", "2026-03-02", "１１５．３．２", "民國115年3月2日", "1150302", "20260302"])
def test_a_date_is_read_in_either_calendar(typed):
    assert parse_day(typed) == date(2026, 3, 2)
    with pytest.raises(Refusal):
        parse_day(typed + "9x")


def test_an_open_finding_outlives_a_return_and_bars_the_countys_own_statement(officer, reviewer, verifier):
    first = submitted(officer.user, rail=1)
    verification.add_step(verifier.user, first, RAIL, "raised", "Where is the bill?")
    workflow.withdraw(officer.user, first)
    second = submitted(officer.user, rail=2)
    confirming = reviewer.post(second.get_absolute_url(), {"decision": "confirm"})
    assert "findings that are not closed: 1" in confirming.text
    attaching = (officer.user, second, "A body", date(2024, 5, 2), "limited", "s.pdf", b"%PDF-")
    with pytest.raises(Refusal, match="still open"):
        verification.attach_statement(*attaching)
    url = second.inventory.url("verification", 2)
    officer.post(url, {"step": "answered", f"text-{row_id(RAIL)}": "Attached now."})
    verifier.post(url, {"step": "closed", "line": row_id(RAIL)})
    assert [each.step for each in verification.findings_on(second)[RAIL]] == ["raised", "answered", "closed"]
    workflow.approve(reviewer.user, second)
    assert "supplied by the county" in verification.attach_statement(*attaching).citation.en
    assert "Abody" in text_in("odt", officer.get(second.inventory.url("citing-report", "odt")).content)
