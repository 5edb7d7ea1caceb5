"""Writing the report: the whole command against a bare `django.setup()`, and each format in a worker."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.measuring import apart, at_most, generated_rows, paired_ratio, timed
from reports.building import for_files
from reports.formats import FILES, SLIDES, file_content
from tests import processes
from tests.support import HSINCHU, MIAOLI, MIAOLI_FILE, TAIPEI, inventory_of, load, load_file

PAIRS, RUNS = 9, 3
BARE = (sys.executable, "-c", "import django; from django.conf import settings; settings.configure(); django.setup()")
"""Python and Django with no application and no database."""


def command(folder):
    """The first pair is left out. It compiles the modules, and works out the uncertainty, which is stored."""
    env = processes.environment(folder)
    processes.run(env, "load", MIAOLI_FILE).check_returncode()
    report = (*processes.TANPAN, "report", "--county", MIAOLI, "--year", "2023", "-o", folder / "report.json")
    starts = [partial(subprocess.run, each, env=env, check=True) for each in (report, BARE)]
    _first, *pairs = [[timed(start) for start in starts] for _ in range(1 + PAIRS)]
    seconds, bare = map(median, zip(*pairs, strict=True))
    at_most(f"`tanpan report` as JSON, {seconds:.2f} s against a bare setup's {bare:.2f} s", paired_ratio(pairs), 3)


def in_a_worker(kind, county):
    """Each run is a new process, so that it finds no writer imported, and no fonts or uncertainty cached."""
    return apart(lambda: file_content(kind, for_files(inventory_of(county), kind))).seconds


def run():
    with tempfile.TemporaryDirectory() as folder:
        command(Path(folder))
    load_file(MIAOLI_FILE)
    load(*generated_rows(150, HSINCHU), *generated_rows(1500, TAIPEI))
    for kind in (*FILES, SLIDES):
        at_most(f".{kind} of Miaoli in a worker", median(in_a_worker(kind, MIAOLI) for _ in range(RUNS)), 3, "s")
        at_most(f".{kind} of 1,500 entries against 150", in_a_worker(kind, TAIPEI) / in_a_worker(kind, HSINCHU), 12)
