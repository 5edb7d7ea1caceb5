"""The `tanpan` command as real processes, with nothing set but its folder."""

import json
import os
import urllib.request
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.processes import environment, run, serving
from tests.support import MIAOLI_FILE, TAIPEI_FILE


def test_commands_make_their_own_database_even_when_started_together(tmp_path):
    env = environment(tmp_path / "new folder")
    with ThreadPoolExecutor() as pool:
        loads = list(pool.map(lambda path: run(env, "load", path), (MIAOLI_FILE, TAIPEI_FILE)))
    assert [(each.returncode, each.stderr) for each in loads] == [(0, "")] * 2
    result = run(env, "report", "--county", "台北市", "--year", "113", "--format", "json")
    assert json.loads(result.stdout)["total"] == pytest.approx(10538100)
    (tmp_path / "bad.csv").write_text("source,value,unit\nelectricity.rail,-1,kWh\n", encoding="ascii")
    refused = run(env, "load", tmp_path / "bad.csv", "--county", "10005", "--year", "2023")
    assert (refused.returncode, refused.stdout, "儲存格 B2" in refused.stderr) == (1, "", True)


def without_psycopg(folder):
    """A path on which importing psycopg fails, as it does where there is no libpq."""
    folder.mkdir()
    (folder / "psycopg.py").write_text("raise ImportError('no pq wrapper available')", encoding="ascii")
    return os.fspath(folder)


@pytest.mark.long
def test_the_demo_and_a_real_installation_share_nothing_and_need_no_psycopg(tmp_path):
    env = environment(tmp_path, PYTHONPATH=without_psycopg(tmp_path / "packages"))
    passwords = []
    for _ in range(2):
        with serving(env | {"DATABASE_URL": f"sqlite:///{tmp_path}/real.db"}, "--demo") as demo:
            passwords.append(demo.password)
    assert passwords[0] != passwords[1]
    assert not (tmp_path / "real.db").exists()
    with serving(env) as real, urllib.request.urlopen(real.printed(r"administrator at (\S+)\s")) as page:
        assert "建立第一位管理員" in page.read().decode()
    assert run(env, "report", "--county", "10005", "--year", "2023").returncode == 1
