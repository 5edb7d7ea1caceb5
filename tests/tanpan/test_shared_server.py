"""PostgreSQL, Redis and a Celery worker in its own process."""

import sys

import pytest
import redis

from tests.processes import run, running, wait_for
from tests.support import row, sheet

pytestmark = pytest.mark.services
psycopg = pytest.importorskip("psycopg", exc_type=ImportError)

SAVE = """
from basics.editing.permissions import OPERATOR
from inventory.core.engine.edits import Edit
from inventory.core.engine.entries import EntryKey, ValueData
from inventory.models import Inventory
from inventory.entering.services.entries import save_entries
edit = Edit(EntryKey("electricity.rail"), {("amount", ""): ValueData("%d", "GWh")})
save_entries(OPERATOR, Inventory.objects.get(), [edit])
"""


def stored_tonnes(env):
    with psycopg.connect(env["DATABASE_URL"]) as connection:
        (result,) = connection.execute("SELECT result FROM inventory_calculation").fetchone()
    return result["lines"][0]["results"]["factor"][0][1]


def test_a_real_worker_recomputes_what_is_saved_and_what_was_missed(shared_server, tmp_path):
    env, path = shared_server, tmp_path / "rail.csv"
    path.write_bytes(sheet(row("electricity.rail", 1, "GWh")))
    assert run(env, "load", path).returncode == 0
    without_broker = env | {"REDIS_URL": f"redis+socket://{tmp_path}/absent.sock"}
    assert run(without_broker, "shell", "-c", SAVE % 2).returncode == 0
    assert stored_tonnes(env) == 494
    with running(env, tmp_path / "worker.log", sys.executable, "-m", "celery", "-A", "tanpan", "worker", "-c", "2"):
        wait_for(lambda: stored_tonnes(env) == 988)
        assert run(env, "shell", "-c", SAVE % 3).returncode == 0
        wait_for(lambda: stored_tonnes(env) == 1482)


ORDER_FILES = """
from inventory.models import Inventory
from reports.building import order
for kind in ("ods", "xlsx", "odt"):
    order(Inventory.objects.get(), None, kind, "en")
"""
WAITING_FOR_A_LOCK = "SELECT 1 FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))"


def test_a_busy_worker_reserves_no_report_file_so_a_save_comes_next(shared_server, tmp_path):
    env, path = shared_server, tmp_path / "rail.csv"
    path.write_bytes(sheet(row("electricity.rail", 1, "GWh")))
    assert run(env, "load", path).returncode == 0
    assert run(env, "shell", "-c", ORDER_FILES).returncode == 0
    worker = (sys.executable, "-m", "celery", "-A", "tanpan", "worker", "-c", "1")
    with psycopg.connect(env["DATABASE_URL"]) as database, redis.Redis.from_url(env["REDIS_URL"]) as broker:
        database.execute("SELECT 1 FROM inventory_reportfile FOR UPDATE")  # so the first file keeps the worker busy
        with running(env, tmp_path / "worker.log", *worker):
            wait_for(lambda: database.execute(WAITING_FOR_A_LOCK).fetchone())
            assert run(env, "shell", "-c", SAVE % 2).returncode == 0
            unreserved = sum(map(broker.llen, broker.keys("celery*9")))  # the queue of the lowest priority
            database.rollback()
            wait_for(lambda: stored_tonnes(env) == 988)
    assert unreserved == 2
