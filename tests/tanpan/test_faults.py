"""The shared server's own commands, with one part after another killed under them."""

import json
import re
import resource
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.processes import environment, run, wait_for
from tests.support import row, sheet
from tests.tanpan.shared_installation import make_accounts
from tests.tanpan.stack import COMPOSE, Stack
from tests.tanpan.web import Session

pytestmark = pytest.mark.services
psycopg = pytest.importorskip("psycopg", exc_type=ImportError)

CURRENT = """SELECT count(*) = 0 FROM inventory_inventory i LEFT JOIN inventory_calculation c ON c.inventory_id = i.id
WHERE c.revision IS DISTINCT FROM i.revision"""


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stack")
    with Stack(folder, TANPAN_SWEEP_SECONDS="1").up() as started:
        (folder / "rail.csv").write_bytes(sheet(row("electricity.rail", 1, "GWh")))
        run(started.env, "load", folder / "rail.csv").check_returncode()
        started.password = make_accounts(started.env, officer="officer")
        started.officer = Session(started.url, "officer", started.password)
        yield started


def becomes(stack, gigawatt_hours):
    """With nobody asking for it."""
    wait_for(lambda: stack.ask(CURRENT))
    assert f">{494 * gigawatt_hours:,}<" in stack.officer.get("/10005/2023/").text
    stack.wait_until_well()


@contextmanager
def caught_at(stack, table):
    """Holds whoever writes to that table, in the middle of its transaction."""
    with psycopg.connect(stack.env["DATABASE_URL"]) as connection:
        connection.execute(f"LOCK TABLE {table} IN EXCLUSIVE MODE")
        yield lambda: wait_for(
            lambda: stack.ask(f"SELECT count(*) FROM pg_locks WHERE NOT granted AND relation = '{table}'::regclass")
        )


def test_a_worker_killed_during_a_recomputation(stack):
    with caught_at(stack, "inventory_calculation") as caught:
        assert stack.officer.save_rail(2)
        caught()
        stack.kill("worker")
    assert not stack.ask(CURRENT)
    without_worker = {"status": "degraded", "database": True, "broker": True, "worker": False, "disk": True}
    wait_for(lambda: stack.health() == without_worker)
    stack.start("worker")
    becomes(stack, 2)


def test_a_worker_killed_during_an_upload(stack):
    content = sheet(*(row("fuel.industry", 1, "kL", item="diesel", name=n, year=2020) for n in range(300)))
    path = stack.officer.upload("/uploads/", content).path
    basis = wait_for(lambda: re.search(r'name="basis"\s+value="(\w+)"', stack.officer.get(path).text))[1]
    entries = "SELECT count(*) FROM inventory_entry WHERE source = 'fuel.industry'"
    with caught_at(stack, "inventory_value") as caught:
        stack.officer.post(path, {"basis": basis})
        caught()
        stack.kill("worker")
    assert (stack.ask(entries), stack.officer.get("/10005/2020/").status) == (0, 404)
    stack.start("worker")
    wait_for(lambda: stack.ask("SELECT bool_and(state = 'loaded') FROM inventory_upload"))
    assert (stack.ask(entries), stack.ask("SELECT count(*) FROM inventory_operation WHERE action = 'upload'")) == (
        300,
        2,
    )


def test_redis_stopped_and_emptied(stack):
    stack.kill("worker")
    assert stack.officer.save_rail(3)  # its job waits in the queue that is about to be lost
    stack.kill("broker")
    stack.start("worker")
    assert stack.officer.save_rail(4)
    assert not stack.health()["broker"]
    stack.start("broker")
    becomes(stack, 4)
    stack.kill("broker")  # now under a worker that is connected
    assert stack.officer.save_rail(5)
    stack.start("broker")
    becomes(stack, 5)


def test_postgresql_restarted(stack):
    assert stack.officer.save_rail(6)
    stack.kill("database")
    assert (stack.health()["status"], stack.officer.get("/10005/2023/").status) == ("down", 503)
    stack.start("database")
    becomes(stack, 6)
    assert stack.officer.save_rail(7)
    becomes(stack, 7)


def test_tasks_delivered_twice_and_out_of_order(stack):
    assert stack.officer.save_rail(8)
    becomes(stack, 8)
    counts = "SELECT (SELECT count(*) FROM inventory_change), (SELECT max(finished) FROM inventory_calculation)"
    before = stack.ask(f"SELECT t::text FROM ({counts}) t")
    again = """
from inventory.tasks import recompute_task, upload_task
for pk in (2, 1, 2, 1, 99):
    recompute_task.delay(pk)
    for job in (2, 1, 3):
        upload_task.delay(pk, job)
"""
    run(stack.env, "shell", "-c", again).check_returncode()
    wait_for(
        lambda: run(stack.env, "-p", stack.ports["broker"], "llen", "celery", command=["redis-cli"]).stdout == "0\n"
    )
    assert stack.ask(f"SELECT t::text FROM ({counts}) t") == before
    assert stack.officer.save_rail(9)
    becomes(stack, 9)


def test_no_room_on_the_disk_for_an_upload(stack):
    """A limit on file size stands in for a full disk: either way the write fails part of the way through."""
    master, files = stack.processes["web"].pid, stack.folder / "home/files/sourcefile"
    workers = list(map(int, Path(f"/proc/{master}/task/{master}/children").read_text().split()))
    before = (stack.ask("SELECT count(*) FROM inventory_upload"), set(files.iterdir()))
    for size in (1_500_000, 4_000_000):  # the larger is spooled to disk while it arrives
        for pid in workers:
            resource.prlimit(pid, resource.RLIMIT_FSIZE, (1_000_000, resource.RLIM_INFINITY))
        answer = stack.officer.upload("/uploads/", b"x" * size)
        for pid in workers:
            resource.prlimit(pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
        assert (answer.status, "磁碟已滿" in answer.text) == (507, True)
    assert (stack.ask("SELECT count(*) FROM inventory_upload"), set(files.iterdir())) == before


def test_a_backup_of_the_running_server_opens_on_sqlite(stack, tmp_path):
    assert stack.officer.save_rail(10)
    run(stack.env, "backup", tmp_path / "b.zip").check_returncode()
    laptop = environment(tmp_path / "laptop")
    run(laptop, "restore", tmp_path / "b.zip").check_returncode()
    assert (
        json.loads(run(laptop, "report", "--county", "10005", "--year", "2023", "--format", "json").stdout)["total"]
        == 4940
    )


def test_logs_have_request_ids_and_no_secrets(stack):
    stack.officer.get("/reset/MQ/a-secret-token/?code=0a1b2c3d")
    log = stack.log("web")
    assert re.search(r"INFO \[[0-9a-f]{16}\] tanpan.requests: POST /sign-in/ 302", log)
    assert not any(secret in log for secret in (stack.password, stack.officer.token, "a-secret-token", "0a1b2c3d"))


def test_the_compose_file_follows_its_schema(stack):
    checked = run(
        stack.env,
        "--builtin-schema",
        "vendor.compose-spec",
        COMPOSE,
        command=[sys.executable, "-m", "check_jsonschema"],
    )
    assert checked.returncode == 0, checked.stdout
    assert all("healthcheck" in service for name, service in stack.services.items() if name != "migrate")


def test_schemathesis_finds_no_fault_in_the_api(stack):
    issue = "from tanpan.accounts.services import *; print(issue_token(User.objects.get(username='officer'), 'test'))"
    token = run(stack.env, "shell", "-v0", "-c", issue).stdout.strip()
    # A well-formed request may still name a source that does not exist, so not all valid data is accepted.
    options = ["--exclude-checks", "positive_data_acceptance", "--max-examples", 20, "--seed", 1]
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{stack.url}/api/v1/openapi.json"]
    fuzzed = run(stack.env, "-H", f"Authorization: Bearer {token}", *options, command=command, cwd=stack.folder)
    assert fuzzed.returncode == 0, fuzzed.stdout
