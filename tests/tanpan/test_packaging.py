"""Installed outside the checkout, from a wheel and from a git URL."""

import json
import re
import subprocess
import sys
import venv

import pytest

from tests.processes import environment, run, serving
from tests.support import MIAOLI_FILE, ROOT
from tests.tanpan.checkout import copy_checkout
from tests.tanpan.web import Session

pytestmark = pytest.mark.packaging


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    copy = copy_checkout(tmp_path_factory.mktemp("repository"))
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in (["init", "-q"], ["add", "."], [*identity, "commit", "-qm", "Test"]):
        subprocess.run(["git", *command], cwd=copy, check=True)
    return copy


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_the_installed_command_serves_loads_and_reports(origin, repository, tmp_path):
    requirement = f"git+{repository.as_uri()}"
    if origin == "wheel":
        subprocess.run(
            [sys.executable, "-m", "build", "-o", tmp_path / "dist", repository], check=True, capture_output=True
        )
        (requirement,) = (tmp_path / "dist").glob("*.whl")
    venv.create(tmp_path / "venv", with_pip=True)
    subprocess.run(
        [tmp_path / "venv/bin/pip", "install", "-q", "--no-compile", "-c", ROOT / "constraints.txt", requirement],
        check=True,
    )
    env, installed = environment(tmp_path / "home"), {"command": [tmp_path / "venv/bin/tanpan"], "cwd": tmp_path}

    assert run(env, "load", MIAOLI_FILE, **installed).returncode == 0
    report = ("report", "--county", "苗栗縣", "--year", "112", "--format")
    assert json.loads(run(env, *report, "json", **installed).stdout)["total"] == pytest.approx(7645876.014, abs=0.001)
    assert "7645876.01" in run(env, *report, "csv", **installed).stdout
    assert "各部門與範疇排放量" in run(env, *report, "text", **installed).stdout
    with serving(env, "--demo", **installed) as server:
        get = Session(server.url, "officer", server.password).get
        page = get("/10005/2023/").text
        assert (">7,645,876<" in page, "總覽" in page) == (True, True)
        assert {get(path).status for path in re.findall(r'(?:src|href)="(/(?:static|scripts)/[^"]+)"', page)} == {200}
        assert "承辦人操作指南" in get("/guide/").text
        assert get("/10005/2023/report/brief.pptx").content.startswith(b"PK")
        assert get("/10005/2023/template.xlsx").content.startswith(b"PK")
