"""Runs one workload on today's code and on the first release's, in turns, so that both meet the same machine.

A workload is a module of `benchmarks.workloads`. It has `prepare()`, and `measure(*arguments)`, which returns JSON.
It may use only names that the first release had.
"""

import importlib
import io
import json
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

from benchmarks.database import fresh_database

COMMIT = "de0e055"
ROOT = Path(__file__).resolve().parent.parent


def unpack_release(folder):
    """Writes the release's code there, with today's benchmarks. False if Git's history does not have it."""
    if not shutil.which("git"):
        return False
    archive = subprocess.run(["git", "archive", COMMIT], cwd=ROOT, capture_output=True, check=False)
    if archive.returncode:
        return False
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    shutil.copytree(ROOT / "benchmarks", folder / "benchmarks", dirs_exist_ok=True)
    for source in folder.glob("*/locale/*/LC_MESSAGES/*.po"):
        with source.open("rb") as text, source.with_suffix(".mo").open("wb") as compiled:
            write_mo(compiled, read_po(text))
    return True


class Version:
    """A process that runs a workload on the code in one folder."""

    def __init__(self, process):
        self.process = process

    def answer(self):
        line = self.process.stdout.readline()
        assert line, "The workload failed."
        return json.loads(line)

    def measure(self, *arguments):
        print(json.dumps(arguments), file=self.process.stdin, flush=True)
        return self.answer()


@contextmanager
def both_versions(workload):
    """Gives today's `Version` and the release's, both prepared. Without the release's code, it gives only today's."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        versions = []
        for tree in [ROOT, folder] if unpack_release(folder) else [ROOT]:
            process = subprocess.Popen(
                [sys.executable, "-m", "benchmarks.released", workload],
                cwd=tree,
                env=os.environ | {"PYTHONPATH": str(tree)},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                text=True,
            )
            versions.append(Version(stack.enter_context(process)))
        if len(versions) == 1:
            print(f"  not compared with the first release, because Git does not have commit {COMMIT} here")
        for version in versions:
            version.answer()
        yield versions


def _serve(name):
    with fresh_database():
        workload = importlib.import_module(f"benchmarks.workloads.{name}")
        print(json.dumps(workload.prepare()), flush=True)
        for line in sys.stdin:
            print(json.dumps(workload.measure(*json.loads(line))), flush=True)


if __name__ == "__main__":
    _serve(sys.argv[1])
