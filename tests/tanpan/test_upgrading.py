"""Making the database ready: after a start that was killed, and on an old SQLite."""

import json
import sqlite3
import sys
from contextlib import closing

import pytest

from tests.homes import empty_home
from tests.processes import environment, run, running, wait_for
from tests.support import row, sheet

KILLED_AFTER_THE_LAST_MIGRATION = """
import os
from django.db.models.signals import post_migrate
from tanpan.cli import main
def die(**signal):
    os._exit(9)
post_migrate.connect(die)
main()
"""
WITH_SQLITE = """
import sqlite3
from tanpan.cli import main
sqlite3.dbapi2.sqlite_version_info = {version}
main()
"""
"""Django chooses its SQL by this version, so it then asks no more of SQLite than that version could do."""


def python(program):
    return sys.executable, "-c", program


def triggers(home, drop=False):
    with closing(sqlite3.connect(home / "tanpan.sqlite3")) as database:
        names = {name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")}
        for name in names if drop else ():
            database.execute(f"DROP TRIGGER {name}")
    return names


def test_a_kill_after_the_last_migration_is_mended_at_the_next_start(tmp_path, tmp_path_factory):
    env = environment(tmp_path)
    assert run(env, "verify", command=python(KILLED_AFTER_THE_LAST_MIGRATION)).returncode == 9
    assert triggers(tmp_path) == set()
    assert run(env, "verify").returncode == 0
    assert triggers(tmp_path) == triggers(empty_home(tmp_path_factory)) != set()


def test_dropped_triggers_are_reported_by_verify_and_put_back_by_any_other_command(tmp_path_factory):
    home = empty_home(tmp_path_factory)
    env, dropped = environment(home), triggers(home, drop=True)
    assert run(env, "verify").returncode == 1
    assert f"lacked {len(dropped)} of its triggers" in run(env, "shell", "-c", "pass").stderr
    assert triggers(home) == dropped


@pytest.mark.services
def test_a_shared_servers_worker_mends_a_killed_migration(shared_server, tmp_path):
    import psycopg  # which the default tests do without, like the embedded mode

    assert run(shared_server, "migrate", command=python(KILLED_AFTER_THE_LAST_MIGRATION)).returncode == 9
    with psycopg.connect(shared_server["DATABASE_URL"], autocommit=True) as database:

        def guarded():
            return database.execute("SELECT count(*) FROM pg_trigger WHERE tgname LIKE 'tanpan%'").fetchone()[0]

        assert not guarded()
        with running(shared_server, tmp_path / "log", sys.executable, "-m", "celery", "-A", "tanpan", "worker", "-c1"):
            wait_for(lambda: database.execute("SELECT 1 FROM factors_factor").fetchone())
        assert guarded()


def test_sqlite_that_returns_no_ids_of_inserted_rows_installs_loads_and_reports(tmp_path):
    env, old = environment(tmp_path), python(WITH_SQLITE.format(version=(3, 31, 0)))
    (tmp_path / "rail.csv").write_bytes(sheet(row("electricity.rail", 1, "GWh")))
    assert (loaded := run(env, "load", tmp_path / "rail.csv", command=old)).returncode == 0, loaded.stderr
    printed = run(env, "report", "--county", "10005", "--year", 2023, "--format", "json", command=old)
    assert json.loads(printed.stdout)["total"] == 1_000_000 * 0.494 / 1000


@pytest.mark.parametrize("arguments", [["serve"], ["migrate"], ["restore", "backup.zip"]])
def test_an_older_sqlite_is_refused_plainly(tmp_path, arguments):
    old = python(WITH_SQLITE.format(version=(3, 26, 0)))
    refused = run(environment(tmp_path, TANPAN_LANGUAGE="en"), *arguments, command=old)
    assert refused.returncode == 1
    assert refused.stderr.startswith("Tanpan needs SQLite 3.31 or later, and this Python has 3.26.0.")
