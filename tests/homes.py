"""Data folders that take seconds to make. Each is made once for all parallel workers, and a test gets a copy."""

import os
import shutil

from filelock import FileLock

from tests.processes import environment, run

LOAD_DEMO = """
from inventory.models import ReportFile
from reports.building import build_file
from tanpan.demo import prepare_demo
prepare_demo()
for file in ReportFile.objects.all():
    build_file(file.pk)
"""


def copy_of_home(tmp_path_factory, name, *command, **settings):
    """A new data folder, as that `tanpan` command leaves an empty one. `name` stands for the command."""
    shared = tmp_path_factory.getbasetemp()
    shared = shared.parent if "PYTEST_XDIST_WORKER" in os.environ else shared
    original = shared / f"original-{name}"
    with FileLock(shared / f"{name}.lock"):
        if not original.exists():
            unfinished = tmp_path_factory.mktemp("unfinished")
            done = run(environment(unfinished, **settings), *command)
            assert done.returncode == 0, done.stderr
            unfinished.rename(original)
    return shutil.copytree(original, tmp_path_factory.mktemp(name), dirs_exist_ok=True)


def empty_home(tmp_path_factory):
    """With a migrated database, and no account."""
    return copy_of_home(tmp_path_factory, "empty", "shell", "-c", "pass")


def demo_home(tmp_path_factory):
    """With the demo loaded, and its approved reports built so that no server has to."""
    return copy_of_home(tmp_path_factory, "demo", "shell", "-c", LOAD_DEMO, TANPAN_DEMO="1")


def restored_home(tmp_path_factory, backup):
    return copy_of_home(tmp_path_factory, f"{backup.parent.name}-{backup.stem}", "restore", backup)
