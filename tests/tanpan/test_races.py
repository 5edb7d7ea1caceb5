"""Requests that really cross, against a server on PostgreSQL."""

import json
import re
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.inventory.review.support import whole_year
from tests.processes import run, serving
from tests.support import form_fields, sheet
from tests.tanpan.shared_installation import make_accounts
from tests.tanpan.web import Session

pytestmark = pytest.mark.services
psycopg = pytest.importorskip("psycopg", exc_type=ImportError)

YEARS = range(2005, 2025, 2)


def together(*requests):
    barrier = threading.Barrier(len(requests))
    with ThreadPoolExecutor(len(requests)) as pool:
        return list(pool.map(lambda request: (barrier.wait(), request())[1], requests))


def answer_warnings(officer, page):
    shown = officer.get(page)
    boxes = re.findall(r'<textarea\s+name="([^"]+)"', shown.text)
    fields = form_fields(shown, "answers")
    officer.post(page, fields | {name: "It is right." for name in boxes if name in fields})


def race_one_year(year, editor, submitter, first, second):
    page, entry = f"/10005/{year}/review/", f"/10005/{year}/entry/?source=electricity.rail"
    edit = form_fields(editor.get(entry), "entry") | {"v-amount-": f"{year}.5"}
    answer_warnings(submitter, page)
    seen = {"submit": re.search(r'name="submit"\s+value="([^"]+)"', submitter.get(page).text)[1]}
    edited, submitted = together(lambda: editor.post(entry, edit), lambda: submitter.post(page, seen))
    assert (edited.status, submitted.status) == (200, 200)
    assert ("notice success" in edited.text) != ("notice success" in submitted.text)
    if "notice success" in edited.text:
        again = submitter.post(page, {"submit": re.search(r'name="submit"\s+value="([^"]+)"', submitted.text)[1]})
        assert "notice success" in again.text, re.findall(r"(?:notice|finding) [^>]*>.*", again.text)
    url = f"/10005/{year}/submissions/1/"
    rival = {"decision": "approve" if year % 4 == 1 else "return", "comment": "No."}
    decisions = together(lambda: first.post(url, {"decision": "approve"}), lambda: second.post(url, rival))
    assert sorted((each.status, "notice success" in each.text) for each in decisions) == [(200, False), (200, True)]
    return f"{year}.5" if "notice success" in edited.text else str(year)


def test_an_edit_racing_a_submission_and_two_decisions_leave_one_outcome(shared_server, tmp_path):
    env, path = shared_server, tmp_path / "years.csv"
    rows = (each for year in YEARS for each in whole_year(year, year=year))
    path.write_bytes(sheet(*(each | {"unit": each["unit"].replace("GWh", "MWh")} for each in rows)))
    run(env, "load", path).check_returncode()
    password = make_accounts(env, a="officer", b="officer", c="reviewer", d="reviewer")
    with serving(env) as server:
        sessions = [Session(server.url, name, password) for name in "abcd"]
        expected = {year: race_one_year(year, *sessions) for year in reversed(YEARS)}
    with psycopg.connect(env["DATABASE_URL"]) as connection:
        query = "SELECT year, status, state, content FROM inventory_submission s JOIN inventory_inventory i ON i.id = s.inventory_id"
        rows = connection.execute(query).fetchall()
        decisions = connection.execute(
            "SELECT count(*) FROM inventory_operation WHERE action IN ('approve', 'return')"
        ).fetchone()
    assert (len(rows), decisions) == (len(YEARS), (len(YEARS),))
    for year, status, state, content in rows:
        (rail,) = (entry for entry in json.loads(content)["inputs"]["entries"] if entry[0][0] == "electricity.rail")
        assert (status, rail[5][0][2]) == (state, expected[year])
    assert run(env, "verify").returncode == 0
