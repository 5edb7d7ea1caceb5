"""PostgreSQL, Redis and a Celery worker in its own process."""

import sys

import pytest

from tests.processes import run, running, wait_for
from tests.support import row, sheet

pytestmark = pytest.mark.services
psycopg = pytest.importorskip("psycopg", exc_type=ImportError)

SAVE = """
from factors.access import OPERATOR
from inventory.engine.edits import Edit
from inventory.engine.entries import EntryKey, ValueData
from inventory.models import Inventory
from inventory.services.entries import save_entries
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
