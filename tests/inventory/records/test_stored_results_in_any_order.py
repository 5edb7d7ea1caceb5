"""After any sequence of revisions, edits and reads, the pages are those of a new process with nothing stored."""

import json
import re

import pytest

from tests.homes import copy_of_home
from tests.processes import environment, run
from tests.support import ROOT

STEPS = 30


def calling(call):
    return (
        "shell",
        "--no-imports",
        "-c",
        f"import sys; sys.path.append({str(ROOT)!r}); from tests.inventory.records import sequences; sequences.{call}",
    )


@pytest.mark.sweep
@pytest.mark.parametrize("seed", range(2))
def test_every_page_equals_that_of_a_new_process_with_nothing_stored(tmp_path_factory, tmp_path, seed):
    env = environment(copy_of_home(tmp_path_factory, "three-years", *calling("install()")))
    for call in (f"work({seed}, {STEPS}, {str(tmp_path)!r})", f"read_anew({str(tmp_path)!r})"):
        done = run(env, *calling(call))
        assert done.returncode == 0, done.stderr
    worked, anew = (json.loads((tmp_path / f"{name}.json").read_text(encoding="utf-8")) for name in ("worked", "anew"))
    assert worked.keys() == anew.keys()
    assert len(worked) > 150
    assert "Biogas" in worked["/10005/2023/pathway/"]
    for address, page in worked.items():
        assert re.split("[<\n]", page) == re.split("[<\n]", anew[address]), address
