"""Revisions of factors that really cross other work, on PostgreSQL with a worker. No sweep comes to the rescue."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.processes import TANPAN, run, running, wait_for
from tests.support import ROOT, form_fields
from tests.tanpan.shared_installation import make_accounts
from tests.tanpan.stack import Stack
from tests.tanpan.web import Session

pytestmark = pytest.mark.services
psycopg = pytest.importorskip("psycopg", exc_type=ImportError)

PREAMBLE = """
from pathlib import Path
from django.db import transaction
from basics.editing.permissions import OPERATOR
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services import loading
from tests.processes import wait_for
from tests.inventory.review.support import whole_year
from tests.support import set_factor, sheet
"""


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    with Stack(tmp_path_factory.mktemp("stack"), TANPAN_SWEEP_SECONDS="3600").up() as started:
        started.officer = Session(started.url, "officer", make_accounts(started.env, officer="officer"))
        yield started


def shell(code):
    return "shell", "--no-imports", "-c", f"exec({PREAMBLE + code!r}, {{}})"


def do(stack, code):
    done = run(stack.env, *shell(code), cwd=ROOT)
    assert done.returncode == 0, done.stderr


def start(stack, year):
    """1 GWh of rail electricity, which is left to the worker to calculate."""
    do(stack, f"loading.load(OPERATOR, 'year.csv', sheet(*whole_year(1, year={year})), Wanted())")


def revision(year, kg_per_kwh):
    return f"set_factor('grid', {kg_per_kwh}, 'kg/kWh', first_year={year}, last_year={year})"


def stored_total_becomes(stack, year, tonnes):
    """With nobody asking for it."""
    query = f"""SELECT max((summary ->> 'total')::float) FROM inventory_calculation
        JOIN inventory_inventory i ON i.id = inventory_id WHERE year = {year}"""
    wait_for(lambda: stack.ask(query) == pytest.approx(tonnes), 120)


def test_a_year_started_while_a_factor_is_being_stored_takes_it(stack, tmp_path):
    stored, go = tmp_path / "stored", tmp_path / "go"
    slowly = f"""
with transaction.atomic():
    {revision(2023, 0.7)}
    Path({str(stored)!r}).touch()
    wait_for(Path({str(go)!r}).exists)
"""
    with running(stack.env, tmp_path / "log", *TANPAN, *shell(slowly), cwd=ROOT) as steward:
        wait_for(stored.exists)
        start(stack, 2023)
        stored_total_becomes(stack, 2023, 494)
        go.touch()
        assert steward.wait(120) == 0
    stored_total_becomes(stack, 2023, 700)


@pytest.mark.parametrize(
    ("year", "lock"),
    [(2021, "inventory_entry IN ACCESS EXCLUSIVE MODE"), (2022, "inventory_calculation IN EXCLUSIVE MODE")],
    ids=["before the factors are read", "as the result is stored"],
)
def test_a_factor_revised_while_the_worker_and_a_download_recalculate_is_not_lost(stack, year, lock):
    start(stack, year)
    do(stack, revision(year, 0.5))
    stored_total_becomes(stack, year, 500)
    downloading = "SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock'"
    with ThreadPoolExecutor(1) as pool:
        with psycopg.connect(stack.env["DATABASE_URL"]) as holder:
            holder.execute(f"LOCK TABLE {lock}")
            do(stack, revision(year, 0.6))
            wait_for(lambda: stack.ask(downloading))
            download = pool.submit(stack.officer.get, f"/10005/{year}/results.csv")
            wait_for(lambda: stack.ask(downloading) > 1)
            do(stack, revision(year, 0.7))
        assert download.result().status == 200
    stored_total_becomes(stack, year, 700)
    assert ">700<" in stack.officer.get(f"/10005/{year}/").text


def test_with_the_worker_behind_submit_freezes_only_the_total_that_was_shown(stack):
    review = "/10005/2019/review/"

    def press(page):
        fields = form_fields(page, "answers")
        answers = {name: "It is right." for name in fields if name.startswith("answer-")}
        seal = re.search(r'name="submit"\s+value="([^"]+)"', page.text)[1]
        return stack.officer.post(review, fields | answers | {"submit": seal})

    start(stack, 2019)
    stored_total_becomes(stack, 2019, 509)
    stack.kill("worker")
    do(stack, revision(2019, 0.6))
    page = stack.officer.get(review)
    assert "<b>600</b>" in page.text
    do(stack, revision(2019, 0.7))
    page = press(page)
    assert (stack.ask("SELECT count(*) FROM inventory_submission"), "<b>700</b>" in page.text) == (0, True)
    press(page)
    assert stack.ask("SELECT (summary::json ->> 'total')::float FROM inventory_submission") == pytest.approx(700)
    stack.start("worker")
